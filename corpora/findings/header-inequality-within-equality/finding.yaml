format: 1
key: 'bmv2 crash in SimplifyComparisons: typeMap.cpp Could not find type for LNot; !=, =='
title: An inequality of headers as an operand of == crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Could not find type for <LNot>(166913)'
  message: |-
    In file: frontends/p4/typeMap.cpp:107
    Compiler Bug: Could not find type for <LNot>(166913)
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
    header h_t { bit<1> a; bit<8> d; }

    struct S { h_t o; h_t p; }

    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            transition reject;
        }
    }

    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        apply {
            hdr.o.d = (bit<8>)(bit<1>)((hdr.o != hdr.p) == (hdr.o.a == 1w1));
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply @hidden { } }

    control C(inout S hdr, inout S meta) { apply @hidden { } }

    control C1(packet_out pkt, in S hdr) { apply @hidden { } }

    V1Switch<S, S>(P(), C(), In(), Out(), C(), C1()) main;
public_report: none
notes: The pass that expands comparisons of headers asks for the type of a negation that it has just made.
