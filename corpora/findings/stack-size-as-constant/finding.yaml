format: 1
key: 'p4c rejects-valid in TypeInference: Cannot evaluate initializer compile-time constant; size, stack'
title: The size of a header stack is refused as the value of a constant
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(5): [--Werror=type-error] error: x.size:
    Cannot evaluate initializer to a compile-time constant'
  message: |-
    program.p4(5): [--Werror=type-error] error: x.size: Cannot evaluate initializer to a compile-time constant
        const bit<32> N = x.size;
                          ^^^^^^
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(5): [--Wwarn=unused] warning: ''N'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { }

    action c() {
        H[1] x;
        const bit<32> N = x.size;
    }
public_report: https://github.com/p4lang/p4-spec/issues/1057
notes: The specification lists the `size` of a header stack among the local compile-time known values.
  It is refused as a width too. The public report is a question to the specification.
origin: aimed
