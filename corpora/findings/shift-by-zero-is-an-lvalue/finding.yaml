format: 1
key: 'p4c accepts-invalid: type.argument.lvalue'
title: x << 0 is accepted as an inout argument
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: argument x of f must be an l-value, but it is a computed
    value'
  diagnostic: 'line 8: argument x of f must be an l-value, but it is a computed value'
  rules:
  - type.argument.lvalue
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: 'The shift is simplified away before l-values are checked. `true ? x : x` is accepted too.'
origin: aimed
