format: 1
key: 'p4c rejects-valid: Value too large for long'
title: p4test refuses a loop whose counter starts above 64 bits
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(11): [--Werror=overlimit] error: 128w0x10000000000000000:
    Value too large for long'
  message: |-
    program.p4(11): [--Werror=overlimit] error: 128w0x10000000000000000: Value too large for long
            for (bit<128> i = 0x10000000000000000; i != 1; i = 1);
                              ^^^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in UnrollLoops.
  pass_name: UnrollLoops
  before: |-
    struct S { }

    parser P(packet_in pkt, out S hdr, inout S meta, inout standard_metadata_t sm) {
        state start {
            transition reject;
        }
    }

    control In(inout S hdr, inout S meta, inout standard_metadata_t sm) {
        @name(".In.i") bit<128> i_0;
        @name(".In.go") action go() {
            {
                i_0 = 128w0x10000000000000000;
                ;
                i_0 = 128w1;
            }
        }
        apply {
            go();
        }
    }

    control Out(inout S hdr, inout S meta, inout standard_metadata_t sm) { apply { } }

    control C(inout S hdr, inout S meta) { apply { } }

    control C1(packet_out pkt, in S hdr) { apply { } }

    V1Switch<S, S>(P(), C(), In(), Out(), C(), C1()) main;
public_report: none
notes: The compiler puts the counter in a C++ `long`, though the loop is valid and runs once.
