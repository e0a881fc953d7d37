format: 1
key: 'p4c rejects-valid: Unexpected entry key expression'
title: p4test refuses two entries for a ternary key of an enum type
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(26): [--Werror=unexpected] error: kind_t.A
    Unexpected entry key expression'
  message: |-
    program.p4(26): [--Werror=unexpected] error: kind_t.A Unexpected entry key expression
                kind_t.A: set(1);
                ^^^^^^
    program.p4(27): [--Werror=unexpected] error: kind_t.B Unexpected entry key expression
                kind_t.B: set(2);
                ^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 1
blame:
  explanation: The compiler stops in CheckTableEntries.
  pass_name: CheckTableEntries
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    enum kind_t { A, B }

    struct headers_t { data_t data; }

    struct meta_t { kind_t kind; }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @noWarn("unused") @name(".NoAction") action NoAction_1() { }
        @name(".In.set") action set_1(@name("v") bit<8> v) {
            hdr.data.b = v;
        }
        @name(".In.t") table t_0 {
            key = { meta.kind: ternary @name("meta.kind"); }
            actions = { set_1(); @defaultonly NoAction_1(); }
            const entries = {
                kind_t.A: set_1(8w1);
                kind_t.B: set_1(8w2);
            }
            default_action = NoAction_1();
        }
        apply {
            meta.kind = kind_t.B;
            t_0.apply();
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: CheckTableEntries, in midend/checkTableEntries.cpp, compares ternary entries and knows only numbers,
  masks and Booleans. Keys of type `error` fail in the same way. One entry is accepted, and p4c-bm2-ss
  compiles the program.
origin: generated
