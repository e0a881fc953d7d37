format: 1
key: 'bmv2 rejects-valid: Width must specified for least one'
title: A conditional of two integers is refused when its condition uses the size of a type
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(16): [--Werror=type-error] error: Width must
    be specified for at least one of 1 or 1'
  message: |-
    program.p4(16): [--Werror=type-error] error: Width must be specified for at least one of 1 or 1
            hdr.data.a = H1.minSizeInBytes() > 1 ? 1 : 1;
                                                   ^
    program.p4(16)
            hdr.data.a = H1.minSizeInBytes() > 1 ? 1 : 1;
                                                       ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H1 { bit<8> a; }

    struct S { H1 data; }

    struct S1 { }

    parser P(packet_in pkt, out S hdr, inout S1 meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract(hdr.data);
            transition accept;
        }
    }

    control In(inout S hdr, inout S1 meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = false ? 1 : 1;
        }
    }

    control Out(inout S hdr, inout S1 meta, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout S1 meta) { apply { } }

    control C1(packet_out pkt, in S hdr) { apply { } }

    V1Switch(P(), C(), In(), Out(), C(), C1()) main;
notes: '"Conditional operator" allows two branches of type `int` if the condition is known at compile
  time, and `minSizeInBytes()` is a local compile-time known value. p4c types the conditional before it
  folds the size.'
origin: generated
