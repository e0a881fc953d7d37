format: 1
key: 'bmv2 crash: ir-generated.cpp Null ifTrue ifTrue; not minimized'
title: With --ndebug, an assert that is all of a branch crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: ir/ir-generated.cpp:7852: Null ifTrue'
  message: |-
    In file: ir/ir-generated.cpp:7852
    Compiler Bug: ir/ir-generated.cpp:7852: Null ifTrue
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2102051
blame:
  explanation: The compiler stops in RemoveAssertAssume.
  pass_name: RemoveAssertAssume
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply @hidden { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            if (hdr.data.a == 8w1) {
                assert(hdr.data.b == 8w2);
            }
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply @hidden { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    @command_line("--ndebug") V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: The pass deletes the statement and leaves the `if` with no branch. Braces make no difference, since
  the front end has dropped them. A `static_assert` with no braces crashes in the same way, with no option.
origin: generated
