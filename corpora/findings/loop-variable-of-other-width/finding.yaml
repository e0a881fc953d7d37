format: 1
key: 'p4c accepts-invalid: type.for.collection'
title: A loop over an array is accepted with a variable of another width
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: bit<8>[2] holds no bit<1>'
  diagnostic: 'line 3: bit<8>[2] holds no bit<1>'
  rules:
  - type.for.collection
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: No implicit cast leads from `bit<8>` to `bit<1>`. A range of another width is refused.
origin: aimed
