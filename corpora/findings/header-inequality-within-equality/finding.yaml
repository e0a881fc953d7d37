format: 1
key: 'bmv2 crash in SimplifyComparisons: typeMap.cpp Could not find type for LNot; !=, =='
title: An inequality of headers as an operand of == crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <LNot>(186910)'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <LNot>(186910)
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyComparisons.
  pass_name: SimplifyComparisons
  before: |-
    header h_t { bit<8> f; }

    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; h_t o; h_t p; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.d = (bit<8>)(bit<1>)((hdr.o != hdr.p) == (hdr.data.a == 8w1));
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            {
                pkt.emit<data_t>(hdr.data);
                pkt.emit<h_t>(hdr.o);
                pkt.emit<h_t>(hdr.p);
            }
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: The pass that expands comparisons of headers asks for the type of a negation that it has just made.
