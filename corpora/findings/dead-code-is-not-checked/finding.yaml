format: 1
key: 'p4c accepts-invalid: type.assignment.type'
title: Code that a constant condition makes dead is not type-checked
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: the assigned value must be bit<1>, not bool'
  diagnostic: 'line 4: the assigned value must be bit<1>, not bool'
  rules:
  - type.assignment.type
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: 'Constants are folded before types are checked. `true ? 8w1 : false` and `false && x`, with x a
  bit<8>, are accepted too.'
origin: aimed
