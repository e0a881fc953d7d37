format: 1
key: 'bmv2 crash: resolveReferences.cpp Cannot find declaration for'
title: A call of an overloaded function in a loop crashes the compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(16): Cannot find declaration for log_msg'
  message: |-
    In file: frontends/common/resolveReferences/resolveReferences.cpp:278
    Compiler Bug: program.p4(16): Cannot find declaration for log_msg
            for (bit<8> i = 0; i < hdr.data.a; i = i + 1) log_msg("i {}", { i });
                                                          ^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in LocalCopyPropagation.
  pass_name: LocalCopyPropagation
  before: |-
    header H { bit<8> a; }

    struct S { H data; }

    struct M { }

    parser P(packet_in pkt, out S hdr, inout M meta, inout standard_metadata_t sm) {
        state start {
            pkt.extract<H>(hdr.data);
            transition accept;
        }
    }

    struct tuple_0 { bit<8> f0; }

    control In(inout S hdr, inout M meta, inout standard_metadata_t sm) {
        @name(".In.i") bit<8> i_0;
        @name(".In.go") action go() {
            for (i_0 = 8w0; i_0 < hdr.data.a; i_0 = i_0 + 8w1) {
                log_msg<tuple_0>("i {}", (tuple_0){ f0 = i_0 });
            }
        }
        apply {
            go();
        }
    }

    control Out(inout S hdr, inout M meta, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout M meta) { apply { } }

    control D(packet_out pkt, in S hdr) {
        apply {
            {
                pkt.emit<H>(hdr.data);
            }
        }
    }

    V1Switch<S, M>(P(), C(), In(), Out(), C(), D()) main;
public_report: none
notes: The compiler loses the declaration of the callee.
origin: generated
