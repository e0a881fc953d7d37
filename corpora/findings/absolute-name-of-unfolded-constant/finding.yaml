format: 1
key: 'bmv2 crash: uniqueNames.cpp renaming absolute path'
title: A top-level constant that is named with a dot, and is not folded early, crashes the renaming of
  symbols
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(18): K;: renaming absolute path'
  message: |-
    In file: frontends/p4/uniqueNames.cpp:108
    Compiler Bug: program.p4(18): K;: renaming absolute path
            hdr.h.a = .K;
                       ^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 800331
blame:
  explanation: The compiler stops in RemoveParserIfs.
  pass_name: RemoveParserIfs
  before: |-
    header H { bit<8> a; }

    struct S { H h; }

    struct M { }

    const bit<8> K = (bit<8>){ 1, 8w1 }[1];

    parser P(packet_in pkt, out S hdr, inout M m, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.h);
            if (hdr.h.a == (bit<8>)1) {
                hdr.h.a = (bit<8>)8w1;
            }
            transition accept;
        }
    }

    control In(inout S hdr, inout M m, inout standard_metadata_t sm) {
        apply {
            hdr.h.a = .K;
        }
    }

    control Eg(inout S hdr, inout M m, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M m) { apply { } }

    control D(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, M>(P(), C(), In(), Eg(), C(), D()) main;
notes: An `if` in a parser makes p4c rename symbols before constants are folded. It then renames the top-level
  constant too, since a local variable has its name, and stops at the absolute path (frontends/p4/uniqueNames.cpp:108).
origin: generated
