format: 1
key: 'p4c accepts-invalid: type.call.method'
title: An extern's constructor is accepted as a method of an instance
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: E has no method E'
  diagnostic: 'line 8: E has no method E'
  rules:
  - type.call.method
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: A constructor is evaluated at compile time and makes an instance; it is not a method.
origin: aimed
