format: 1
key: 'bmv2 crash: def_use.h definitions found for'
title: A select on a parameter of a sub-parser that is given a constant crashes def-use analysis
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: no definitions found for <Type_Boolean>(90582) bool hdr/hdr.h.$valid'
  message: |-
    In file: frontends/p4/def_use.h:522
    Compiler Bug: no definitions found for <Type_Boolean>(90582) bool hdr/hdr.h.$valid
  warnings:
  - 'program.p4(24): [--Wwarn=invalid-header] warning: accessing a field of a potentially invalid header
    hdr.h'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 800122
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    header H { bit<8> a; }

    struct S { H h; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.h);
            transition Q_start;
        }
        state Q_start {
            transition start_0;
        }
        state Q_one {
            hdr.h.a = 8w1;
            transition start_0;
        }
        state start_0 {
            transition accept;
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) { apply @hidden { } }

    control C(inout S hdr, inout M m) { apply @hidden { } }

    control D(packet_out pkt, in S hdr) { apply @hidden { } }

    V1Switch<S, M>(P(), C(), In(), In(), C(), D()) main;
notes: Inlining makes the key constant, so a state can no longer be reached, and the analysis has no definitions
  there. An `if` on the parameter does the same. The crash needs a field of a header as the other argument.
  The warning is wrong too, since that header has just been extracted.
origin: generated
