format: 1
key: 'bmv2 crash in ConstantFolding: crash.cpp Exiting with SIGSEGV; masked case'
title: A member of a serializable enum in a range of a select on a constant crashes constant folding
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Exiting with SIGSEGV'
  message: |-
    In file: lib/crash.cpp:288
    Compiler Bug: Exiting with SIGSEGV
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 800100
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    struct S { }

    struct M { }

    enum bit<8> E { A = 8w1 }

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            transition select(8w1) {
                E.A .. (bit<8>)1: accept;
            }
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M m) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, M>(P(), C(), In(), In(), C(), D()) main;
notes: The member is cast implicitly to its underlying type, and the same case compiles if the key is
  a field. A mask crashes too. `setContains` (frontends/common/constantFolding.cpp:1064) takes each end
  for a number.
origin: generated
