format: 1
key: 'p4c accepts-invalid: type.slice.bounds'
title: A slice past the width of a constant is accepted
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: bit<8> has no bit 8'
  diagnostic: 'line 3: bit<8> has no bit 8'
  rules:
  - type.slice.bounds
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/5302
notes: The same slice of a variable is refused.
origin: aimed
