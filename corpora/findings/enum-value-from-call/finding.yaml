format: 1
key: 'p4c accepts-invalid: type.call.run-time'
title: The value of a member of an unused enum may be a call
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: cannot call f at the top level'
  diagnostic: 'line 2: cannot call f at the top level'
  rules:
  - type.call.run-time
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
notes: The values of a serializable enum must be compile-time known ("Enumeration types").
origin: mutant
