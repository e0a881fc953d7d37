format: 1
key: 'p4c accepts-invalid: type.parameter.default'
title: A default value of the wrong type is accepted if no call uses it
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: the default of x must be bit<8>, not bool'
  diagnostic: 'line 3: the default of x must be bit<8>, not bool'
  rules:
  - type.parameter.default
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/1831
notes: The default is checked only where it is filled in.
origin: aimed
