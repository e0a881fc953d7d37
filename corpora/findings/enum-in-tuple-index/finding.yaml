format: 1
key: 'bmv2 rejects-valid: Tuple index must constant'
title: A member of a serializable enum, cast to its underlying type, is refused as the index of a tuple
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(17): [--Werror=type-error] error: Tuple index
    (bit<1>)E.A must be constant'
  message: |-
    program.p4(17): [--Werror=type-error] error: Tuple index (bit<1>)E.A must be constant
            hdr.h.a = { 1, 1 }[(bit)E.A];
                               ^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
seed: 900069
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { bit<8> a; }

    struct S { H h; }

    struct M { }

    enum bit<1> E { A = 1w1 }

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            pkt.extract(hdr.h);
            transition accept;
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) {
        apply {
            hdr.h.a = { 1, 1 }[(bit<1>)E.A];
        }
    }

    control Eg(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M m) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch(P(), C(), In(), Eg(), C(), D()) main;
notes: An index must be a local compile-time known value ("Operations on tuple expressions"), and a cast
  of an enum's member is one.
origin: generated
