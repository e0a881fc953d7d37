format: 1
key: 'p4c timeout: compiler'
title: Comparing the calls of two void functions hangs the compiler
verdict: timeout
targets:
- p4c
evidence:
  summary: 'the compiler timed out: p4test did not finish in 10 seconds'
  message: p4test did not finish in 10 seconds
  diagnostic: 'line 7: void has no equality'
  rules:
  - type.binary.equality
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: The program is invalid, since void has no values, but it should get a diagnostic.
origin: aimed
