format: 1
key: 'bmv2 crash: simplifyDefUse.cpp locations known for ListExpression'
title: A tuple expression passed to a control that indexes it crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: no locations known for <ListExpression>(149260)'
  message: |-
    In file: frontends/p4/simplifyDefUse.cpp:339
    Compiler Bug: no locations known for <ListExpression>(149260)
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyDefUse.
  pass_name: SimplifyDefUse
  before: |-
    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.d = { hdr.data.a }[0];
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply @hidden { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply @hidden { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply @hidden { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: Inlining leaves an index on the expression itself, which def-use analysis does not expect.
