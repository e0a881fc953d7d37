format: 1
key: 'bmv2 crash: resolveReferences.cpp Cannot find declaration for'
title: A call of log_msg in a loop crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(18): Cannot find declaration for log_msg'
  message: |-
    In file: frontends/common/resolveReferences/resolveReferences.cpp:278
    Compiler Bug: program.p4(18): Cannot find declaration for log_msg
                log_msg("i {}", { i });
                ^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in LocalCopyPropagation.
  pass_name: LocalCopyPropagation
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

    struct tuple_0 { bit<8> f0; }

    control In(inout headers_t hdr, inout meta_t meta, inout standard_metadata_t sm) {
        @name(".In.i") bit<8> i_0;
        @name(".In.go") action go() {
            for (i_0 = 8w0; i_0 < 8w1; i_0 = i_0 + 8w1) {
                log_msg<tuple_0>("i {}", (tuple_0){ f0 = i_0 });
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
            {
                pkt.emit<data_t>(hdr.data);
            }
        }
    }

    V1Switch<headers_t, meta_t>(Parse(), Verify(), In(), Out(), Update(), Deparse()) main;
public_report: none
notes: The compiler loses the declaration of the callee.
