format: 1
key: 'bmv2 crash: constantFolding.cpp expected constant'
title: A select on a number that is cast to a serializable enum crashes constant folding
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(9): (<Type_SerEnum>(11216))1;: expected a constant'
  message: |-
    In file: frontends/common/constantFolding.cpp:1046
    Compiler Bug: program.p4(9): (<Type_SerEnum>(11216))1;: expected a constant
            transition select((E)1) {
                              ^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 900053
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    struct S { }

    struct M { }

    enum bit<1> E { A = 1w1 }

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            transition select((E)1w1) {
                E.A: accept;
            }
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M m) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, M>(P(), C(), In(), In(), C(), D()) main;
notes: A serializable enum may hold any value of its underlying type. `setContains` expects a member or
  a number, and the cast is neither (frontends/common/constantFolding.cpp:1046).
origin: generated
