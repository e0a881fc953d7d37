format: 1
key: 'p4c accepts-invalid: type.argument.type'
title: Action data is accepted for a parameter of type int
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: argument index of count must be int, not bit<8>'
  diagnostic: 'line 7: argument index of count must be int, not bit<8>'
  rules:
  - type.argument.type
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
notes: No implicit cast leads from bit<8> to int, and no run-time value has that type. p4c's own test
  extern-int-arg1.p4 relies on this.
