format: 1
key: 'p4c rejects-valid: Cannot evaluate initializer for constant; not minimized'
title: A constant of type error is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(3): [--Werror=invalid] error: error.NoError:
    Cannot evaluate initializer for constant'
  message: |-
    program.p4(3): [--Werror=invalid] error: error.NoError: Cannot evaluate initializer for constant
    const error K = error.NoError;
                    ^^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
seed: 2
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    const error K = error.NoError;

    control c(out error e) {
        apply {
            e = K;
        }
    }

    control Block(out error e);

    package Top(Block b);

    Top(c()) main;
notes: Identifiers declared in an `error` declaration are local compile-time known values ("Compile-time
  known and local compile-time known values").
origin: generated
