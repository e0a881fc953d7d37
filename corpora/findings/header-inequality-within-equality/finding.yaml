format: 1
key: 'bmv2 crash in SimplifyComparisons: typeMap.cpp Could not find type for LNot; !=, =='
title: An inequality of headers as an operand of == crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <LNot>(181333)'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <LNot>(181333)
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifyComparisons.
  pass_name: SimplifyComparisons
  before: |-
    header H { bit<8> a; }

    struct S { H data; H p; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.data);
            pkt.extract<H>(hdr.p);
            transition accept;
        }
    }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = (bit<8>)(bit<1>)((hdr.data != hdr.p) == (hdr.data.a == 8w1));
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M meta) { apply { } }

    control D(packet_out pkt, in S hdr) {
        apply {
            {
                pkt.emit<H>(hdr.data);
                pkt.emit<H>(hdr.p);
            }
        }
    }

    V1Switch<S, M>(P(), C(), In(), Out(), C(), D()) main;
public_report: none
notes: The pass that expands comparisons of headers asks for the type of a negation that it has just made.
origin: generated
