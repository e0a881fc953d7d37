format: 1
key: 'p4c rejects-valid: Value too large for long'
title: p4test refuses a loop whose counter starts above 64 bits
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(3): [--Werror=overlimit] error: 128w0x10000000000000000:
    Value too large for long'
  message: |-
    program.p4(3): [--Werror=overlimit] error: 128w0x10000000000000000: Value too large for long
            for (bit<128> i = 0x10000000000000000; i != 1; i = 1) x = 1;
                              ^^^^^^^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in UnrollLoops.
  pass_name: UnrollLoops
  before: |-
    control c(inout bit<8> x) {
        @name(".c.i") bit<128> i_0;
        apply {
            {
                i_0 = 128w0x10000000000000000;
                x = 8w1;
                i_0 = 128w1;
            }
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: The compiler puts the counter in a C++ `long`, though the loop is valid and runs once.
