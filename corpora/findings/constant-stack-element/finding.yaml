format: 1
key: 'p4c rejects-valid in TypeInference: Cannot evaluate initializer compile-time constant; run-time
  index, stack'
title: An element of a constant stack or array is refused as the value of a constant
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(4): [--Werror=type-error] error: { { f =
    8w1 }, { f = 8w2 } }[1].f: Cannot evaluate initializer to a compile-time constant'
  message: |-
    program.p4(4): [--Werror=type-error] error: { { f = 8w1 }, { f = 8w2 } }[1].f: Cannot evaluate initializer to a compile-time constant
        const bit<8> N = ((H[2]){ { 1 }, { 2 } })[1].f;
                         ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''N'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in TypeInference.
  pass_name: TypeInference
  before: |-
    header H { bit<8> f; }

    action c() {
        const bit<8> N = ((H[2]){ (H){ f = 8w1 }, (H){ f = 8w2 } })[1].f;
    }
public_report: none
notes: The specification lists indexing a known stack with a known index among the local compile-time
  known values.
origin: aimed
