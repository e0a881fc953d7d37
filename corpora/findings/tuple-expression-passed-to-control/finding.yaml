format: 1
key: 'bmv2 crash: simplifyDefUse.cpp locations known for ListExpression'
title: Indexing a tuple expression, as inlining a control may do, crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: no locations known for <ListExpression>(80264)'
  message: |-
    In file: frontends/p4/simplifyDefUse.cpp:339
    Compiler Bug: no locations known for <ListExpression>(80264)
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    header H1 { bit<8> a; bit<8> d; }

    struct S { H1 data; }

    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            transition reject;
        }
    }

    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.d = { hdr.data.a }[0];
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply @hidden { } }

    control C(inout S hdr, inout S meta) { apply @hidden { } }

    control C1(packet_out pkt, in S hdr) { apply @hidden { } }

    V1Switch<S, S>(P(), C(), In(), Out(), C(), C1()) main;
public_report: none
notes: Inlining leaves an index on the expression itself, which def-use analysis does not expect.
