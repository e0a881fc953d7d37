format: 1
key: 'p4c rejects-valid: unexpected type argument'
title: lookahead of a tuple type is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(11): [--Werror=unexpected] error: tuple<bit<8>,
    bit<8>>: unexpected type in lookahead argument'
  message: |-
    program.p4(11): [--Werror=unexpected] error: tuple<bit<8>, bit<8>>: unexpected type in lookahead argument
            tuple<bit<8>, bit<8>> s = pkt.lookahead<tuple<bit<8>, bit<8>>>();
            ^^^^^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in ExpandLookahead.
  pass_name: ExpandLookahead
  before: |-
    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name("Parse.s") tuple<bit<8>, bit<8>> s_0;
        bit<16> tmp;
        state start {
            pkt.extract<data_t>(hdr.data);
            {
                tmp = pkt.lookahead<bit<16>>();
            }
            hdr.data.d = s_0[1];
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: https://github.com/p4lang/p4c/pull/4264
notes: '`T` may be any type with a fixed width ("Lookahead"), and a tuple of bit-strings has one ("Compile-time
  size determination").'
