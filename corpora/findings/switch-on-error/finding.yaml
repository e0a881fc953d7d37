format: 1
key: 'p4c rejects-valid: type'
title: A switch on a value of type error is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: e: ''switch''
    type can''t be error'
  message: |-
    program.p4(5): [--Werror=type-error] error: e: 'switch' type can't be error
            switch (e) {
                    ^
    p4include/core.p4(14)
    error {
    ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    control c(in error e, inout bit<8> x) {
        apply {
            switch (e) {
                error.NoError: {
                    x = (bit<8>)8w1;
                }
            }
        }
    }

    control Block(in error e, inout bit<8> x);

    package Top(Block b);

    Top(c()) main;
public_report: none
notes: '`error` is one of the four types listed in "Switch statement with integer or enumerated type expression".'
origin: aimed
