format: 1
key: 'bmv2 rejects-valid in TypeInference: with type cannot compared; function, if'
title: A new type with a structured annotation cannot be compared with itself
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(22): [--Werror=type-error] error: ''(Id)1w1''
    with type ''Id'' cannot be compared to ''same((Id)1w1)'' with type ''Id'''
  message: |-
    program.p4(22): [--Werror=type-error] error: '(Id)1w1' with type 'Id' cannot be compared to 'same((Id)1w1)' with type 'Id'
            if ((Id)1 == same((Id)1));
                ^^^^^
    program.p4(3)
    @note[1] type bit Id;
                      ^^
    program.p4(22)
            if ((Id)1 == same((Id)1));
                         ^^^^^^^^^^^
    program.p4(3)
    @note[1] type bit Id;
                      ^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 930883
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    @note[1] type bit<1> Id;

    Id same(Id v) {
        return v;
    }

    struct S { }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            transition accept;
        }
    }

    control C(inout S hdr, inout M meta) { apply { } }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            if ((Id)1w1 == same((Id)1w1)) {
                ;
            }
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch(P(), C(), In(), Out(), C(), D()) main;
notes: Annotations do not change a type, and the program compiles without this one. `TypeMap::equivalent`
  (frontends/p4/typeMap.cpp:139) compares two new types as nodes of the tree, annotations and all, and
  the result of the call has a copy of the declaration.
origin: generated
