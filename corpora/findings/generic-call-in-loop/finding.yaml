format: 1
key: 'bmv2 crash: resolveReferences.cpp Cannot find declaration for'
title: A call of log_msg in a loop crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(11): Cannot find declaration for log_msg'
  message: |-
    In file: frontends/common/resolveReferences/resolveReferences.cpp:278
    Compiler Bug: program.p4(11): Cannot find declaration for log_msg
            for (; true;) log_msg("i {}", {});
                          ^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in LocalCopyPropagation.
  pass_name: LocalCopyPropagation
  before: |-
    struct S { }

    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            transition reject;
        }
    }

    struct tuple_0 { }

    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name(".In.go") action go() {
            for (; true;) {
                log_msg<tuple_0>("i {}", (tuple_0){});
            }
        }
        apply {
            go();
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout S meta) { apply { } }

    control C1(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, S>(P(), C(), In(), Out(), C(), C1()) main;
public_report: none
notes: The compiler loses the declaration of the callee.
