format: 1
key: 'p4c accepts-invalid: type.call.table'
title: A table is applied in the initializer of a control's variable
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: cannot call table t among a control''s declarations'
  diagnostic: 'line 7: cannot call table t among a control''s declarations'
  rules:
  - type.call.table
  warnings:
  - 'program.p4(7): [--Wwarn=unused] warning: ''hit'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: The table of calls says that no table is called at the top level of a control.
origin: aimed
