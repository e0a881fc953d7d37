format: 1
key: 'p4c rejects-valid in TypeInference: with type cannot compared; switch'
title: A member of an enum whose underlying type is a typedef is refused as the label of a number
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(8): [--Werror=type-error] error: ''x'' with
    type ''bit<8>'' cannot be compared to ''E.R'' with type ''E'''
  message: |-
    program.p4(8): [--Werror=type-error] error: 'x' with type 'bit<8>' cannot be compared to 'E.R' with type 'E'
            switch (x) {
                    ^
    program.p4(9)
                E.R: {
                ^^^
    program.p4(4)
    enum Byte E { R = 1 }
              ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 1300291
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    typedef bit<8> Byte;

    enum Byte E { R = 8w1 }

    control c(inout Byte x) {
        apply {
            switch (x) {
                E.R: {
                    x = (bit<8>)8w2;
                }
            }
        }
    }

    control Block(inout Byte x);

    package Top(Block b);

    Top(c()) main;
notes: With `enum bit<8> E` the label is cast implicitly, as "Switch statement" allows, and the program
  compiles.
origin: generated
