format: 1
key: 'p4c accepts-invalid: type.function.result'
title: An extern function may return an extern object
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: an extern function or method cannot return E'
  diagnostic: 'line 4: an extern function or method cannot return E'
  rules:
  - type.function.result
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
notes: An extern call returns only a value type. p4c's own tests factory1.p4, factory2.p4 and hashext.p4
  rely on this.
