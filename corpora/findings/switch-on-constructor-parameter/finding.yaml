format: 1
key: 'bmv2 crash: simplifySwitch.cpp Unexpected comparison with'
title: A switch on a cast of a constructor parameter crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(7): Unexpected comparison 0 with (bit<2>)k;'
  message: |-
    In file: frontends/p4/simplifySwitch.cpp:25
    Compiler Bug: program.p4(7): Unexpected comparison 0 with (bit<2>)k;
                0: {
                ^
    program.p4(6)
            switch ((bit<2>)k) {
                    ^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in SimplifySwitch.
  pass_name: SimplifySwitch
  before: |-
    control C(inout bit<8> r)(bit<8> k) {
        apply {
            switch ((bit<2>)k) {
                2w0: {
                    r = 8w1;
                }
            }
        }
    }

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
        @name("c") C(8w4) c_0;
        apply {
            c_0.apply(hdr.data.d);
        }
    }

    control Out(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) { apply { } }

    control Verify(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Update(inout headers_t hdr, inout meta_t meta) { apply { } }

    control Deparse(packet_out pkt, in headers_t hdr) {
        apply {
            pkt.emit<headers_t>(hdr);
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: https://github.com/p4lang/p4c/issues/5313
notes: The expression is compile-time known, but has no value yet when the compiler tries to choose the
  case. The public report shows it with a directionless parameter of a function.
