format: 1
key: 'bmv2 crash: interpreter.cpp unexpected type; not minimized'
title: With --loopsUnroll, a comparison of errors in a parser crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: parser_error: unexpected type'
  message: |-
    In file: midend/interpreter.cpp:963
    Compiler Bug: parser_error: unexpected type
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2110058
blame:
  explanation: The compiler stops in ParsersUnroll.
  pass_name: ParsersUnroll
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            hdr.data.a = (bit<8>)(bit<1>)(sm.parser_error == error.NoError);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<data_t>(hdr.data);
        }
    }

    @command_line("--loopsUnroll") V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: The symbolic interpreter compares numbers and Booleans, and has no case for an `error` (midend/interpreter.cpp:963).
origin: generated
