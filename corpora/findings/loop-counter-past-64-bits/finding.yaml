format: 1
key: 'p4c rejects-valid: Value too large for long'
title: p4test refuses a loop whose counter starts above 64 bits
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(17): [--Werror=overlimit] error: 128w0x10000000000000000:
    Value too large for long'
  message: |-
    program.p4(17): [--Werror=overlimit] error: 128w0x10000000000000000: Value too large for long
            for (bit<128> i = 0x10000000000000000; i != 0x10000000000000001; i += 1) {
                              ^^^^^^^^^^^^^^^^^^^
    program.p4(17): [--Werror=overlimit] error: 128w0x10000000000000001: Value too large for long
            for (bit<128> i = 0x10000000000000000; i != 0x10000000000000001; i += 1) {
                                                        ^^^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in UnrollLoops.
  pass_name: UnrollLoops
  before: |-
    header data_t { bit<8> a; bit<8> b; bit<8> c; bit<8> d; }

    struct headers_t { data_t data; }

    struct meta_t { }

    parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<data_t>(hdr.data);
            transition accept;
        }
    }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.i") bit<128> i_0;
        @name(".In.go") action go() {
            {
                i_0 = 128w0x10000000000000000;
            }
        }
        apply {
            go();
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<data_t>(hdr.data);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: The compiler puts the counter in a C++ `long`, though the loop is valid and runs once.
