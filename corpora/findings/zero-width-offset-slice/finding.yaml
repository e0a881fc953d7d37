format: 1
key: 'p4c rejects-valid: Value too large for unsigned Attempt assign negative value type'
title: A slice [L+:0] is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: [--Werror=overlimit] error: -1: Value too large for
    unsigned int'
  message: |-
    [--Werror=overlimit] error: -1: Value too large for unsigned int
    Attempt to assign a negative value to an unsigned type.
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(3): [--Wwarn=unused] warning: ''y'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in StrengthReduction.
  pass_name: StrengthReduction
  before: |-
    action c() {
        bit<1> x;
        bit<0> y = x[0 +: 0];
    }
public_report: https://github.com/p4lang/p4c/issues/5734
notes: 'The width of such a slice must only be non-negative, and `bit<0>` is a type. Do not send this
  report: a later version mends the fault, in https://github.com/p4lang/p4c/pull/5745.'
origin: aimed
