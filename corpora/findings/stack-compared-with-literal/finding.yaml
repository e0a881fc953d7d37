format: 1
key: 'bmv2 rejects-valid in TypeInference: with type cannot compared; aggregate equality'
title: A header stack expression with no type is refused in a comparison with a stack
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(15): [--Werror=type-error] error: ''hdr.s''
    with type ''header H[2]'' cannot be compared to ''{ {}, {} }'' with type ''tuple<tuple<>, tuple<>>'''
  message: |-
    program.p4(15): [--Werror=type-error] error: 'hdr.s' with type 'header H[2]' cannot be compared to '{ {}, {} }' with type 'tuple<tuple<>, tuple<>>'
            if (hdr.s != { {}, {} });
                ^^^^^
    program.p4(4)
    struct S { H[2] s; }
               ^^^^
    program.p4(15)
            if (hdr.s != { {}, {} });
                         ^^^^^^^^^^
    program.p4(15)
            if (hdr.s != { {}, {} });
                         ^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 910050
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { }

    struct S { H[2] s; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            transition accept;
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) {
        apply {
            if (hdr.s != { {}, {} }) {
                ;
            }
        }
    }

    control Eg(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M m) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch(P(), C(), In(), Eg(), C(), D()) main;
notes: '"Header stack expressions" lets the type be left out where the context gives it, and p4c infers
  it so for a header or a struct in a comparison. The one example in the text is an initializer, so the
  text could be read as not asking for this.'
origin: mutant
