format: 1
key: 'bmv2 rejects-valid: Cannot evaluate initializer for constant; not minimized'
title: A comparison of two constant structs is refused as the value of a constant
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: program.p4(7): [--Werror=invalid] error: {'
  message: |-
    program.p4(7): [--Werror=invalid] error: {
      x:1; } == {
      x:1; }: Cannot evaluate initializer for constant
    const bool SAME = K == K;
                      ^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 73
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    header data_t { bit<8> a; bit<8> b; }

    struct pair_t { bit<8> x; }

    const pair_t K = (pair_t){ x = 8w1 };

    const bool SAME = (pair_t){ x = 8w1 } == (pair_t){ x = 8w1 };

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control Nothing(inout headers_t hdr, inout meta_t meta) { apply { } }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        apply {
            hdr.data.a = (bit<8>)(bit<1>)SAME;
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Nothing(), In(), Out(), Nothing(), Deparse()) main;
notes: An operator on values that are known at compile time gives one too ("Compile-time known and local
  compile-time known values"). The same comparison is accepted in a statement.
origin: generated
