format: 1
key: 'p4c rejects-valid in ConstantFolding: Cannot evaluate initializer for constant; =='
title: Comparing two match kinds in a constant is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(4): [--Werror=invalid] error: exact == lpm:
    Cannot evaluate initializer for constant'
  message: |-
    program.p4(4): [--Werror=invalid] error: exact == lpm: Cannot evaluate initializer for constant
        const bool SAME = exact == lpm;
                          ^^^^^^^^^^^^
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''c'' is unused'
  - 'program.p4(4): [--Wwarn=unused] warning: ''SAME'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: The compiler stops in ConstantFolding.
  pass_name: ConstantFolding
  before: |-
    action c() {
        const bool SAME = exact == lpm;
    }
public_report: none
notes: The section "Operations on `match_kind` types" gives such a constant as its example.
origin: aimed
