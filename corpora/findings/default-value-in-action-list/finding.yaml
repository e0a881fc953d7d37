format: 1
key: 'bmv2 crash: syntacticEquivalence.cpp Unexpected expression'
title: An argument with ... in both the actions list and the default action crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(21): ...: Unexpected expression'
  message: |-
    In file: frontends/p4/typeChecking/syntacticEquivalence.cpp:93
    Compiler Bug: program.p4(21): ...: Unexpected expression
            actions = { go({ ... }); }
                             ^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    struct s_t { bit<8> x; }

    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract(hdr.data);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        action go(in s_t p) {
            hdr.data.d = p.x;
        }
        table t {
            actions = { go({ ... }); }
            default_action = go({ ... });
        }
        apply {
            t.apply();
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit(hdr);
        }
    }

    V1Switch(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: 'The check that the two expressions are identical does not know `...`. It does not know `{#}` either:
  https://github.com/p4lang/p4c/issues/5494.'
