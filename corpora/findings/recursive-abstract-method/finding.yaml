format: 1
key: 'p4c crash: function, no assignment (recursive-abstract-method)'
title: An abstract method that calls itself through this kills the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: p4test died of SIGSEGV'
  message: p4test died of SIGSEGV
  rules:
  - type.abstract.recursion
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4-spec/issues/973
notes: The program is invalid, since P4 has no recursion, but it should get a diagnostic. The public report
  is a question to the specification.
