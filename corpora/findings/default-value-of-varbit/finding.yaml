format: 1
key: 'p4c rejects-valid: default values for types'
title: '... is refused for a varbit'
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=unsupported] error:  default
    values for varbit types'
  message: |-
    program.p4(5): [--Werror=unsupported] error:  default values for varbit types
            varbit<8> v = ...;
                          ^^^
  rules:
  - type.braces.default
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in DefaultValues.
  pass_name: DefaultValues
  before: |-
    control c() {
        apply {
            varbit<8> v = ...;
        }
    }

    control Block();

    package Top(Block b);

    Top(c()) main;
notes: '"Default values" gives a varbit the string of zero bits as its default.'
