format: 1
key: 'p4c accepts-invalid: type.cast.sign-or-width'
title: A cast that changes both the sign and the width of a constant is accepted
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: cannot cast bit<16> to int<8> at once'
  diagnostic: 'line 3: cannot cast bit<16> to int<8> at once'
  rules:
  - type.cast.sign-or-width
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/5301
notes: The same cast of a variable is refused.
origin: aimed
