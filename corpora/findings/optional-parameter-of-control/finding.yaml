format: 1
key: 'p4c accepts-invalid: type.parameter.optional'
title: A control with a body may have an optional parameter
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: b cannot be optional'
  diagnostic: 'line 3: b cannot be optional'
  rules:
  - type.parameter.optional
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
notes: Only control types, which have no body, may have one. p4c's own test issue3051.p4 relies on this.
