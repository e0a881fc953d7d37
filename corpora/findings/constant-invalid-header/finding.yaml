format: 1
key: 'p4c rejects-valid in ConstantFolding: InvalidHeader Cannot evaluate initializer for constant; {#}'
title: A constant cannot be initialized with {#}
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(4): [--Werror=invalid] error: InvalidHeader:
    Cannot evaluate initializer for constant'
  message: |-
    program.p4(4): [--Werror=invalid] error: InvalidHeader: Cannot evaluate initializer for constant
        const H NONE = {#};
                       ^^^
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''NONE'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    header H { }

    action c() {
        const H NONE = (H){#};
    }
public_report: none
notes: The specification lists `{#}` among the local compile-time known values.
origin: aimed
