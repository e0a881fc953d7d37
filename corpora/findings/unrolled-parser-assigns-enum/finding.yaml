format: 1
key: 'p4c crash: interpreter.h evaluation for'
title: With --loopsUnroll, p4test crashes on a parser that assigns a member of an enum
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(12): no evaluation for kind_t'
  message: |-
    In file: midend/interpreter.h:163
    Compiler Bug: program.p4(12): no evaluation for kind_t
            meta.kind = kind_t.A;
                        ^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 3200098
blame:
  explanation: The compiler stops in ParsersUnroll.
  pass_name: ParsersUnroll
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    enum kind_t { A, B }

    struct headers_t { data_t data; }

    struct meta_t { kind_t kind; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            meta.kind = kind_t.A;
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
notes: The symbolic interpreter has no value for the name of the type in `kind_t.A` (midend/interpreter.h:163).
  p4c-bm2-ss has turned enums into numbers by then, and compiles it.
origin: generated
