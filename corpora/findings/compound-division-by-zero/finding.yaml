format: 1
key: 'p4c accepts-invalid: type.binary.division'
title: x /= 0 is accepted where x is dead
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: the divisor is zero'
  diagnostic: 'line 6: the divisor is zero'
  rules:
  - type.binary.division
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: '`x /= 0` means `x = x / 0`, which is refused.'
origin: aimed
