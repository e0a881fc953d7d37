format: 1
key: 'p4c rejects-valid: slice index values must constants'
title: A named constant is refused as the bound of a slice that is assigned
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(7): [--Werror=type-error] error: K: slice
    bit index values must be constants'
  message: |-
    program.p4(7): [--Werror=type-error] error: K: slice bit index values must be constants
            x[K:0] = 1;
              ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
seed: 308
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    const int K = 2;

    control c(inout bit<8> x) {
        apply {
            x[K:0] = 1;
        }
    }

    control Block(inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
notes: The bounds must be local compile-time known values, which constants are ("Compile-time known and
  local compile-time known values"). The same slice is accepted where it is read.
origin: generated
