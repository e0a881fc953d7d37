format: 1
key: 'p4c accepts-invalid: type.operator.logical'
title: false || 1 is accepted, and has the value 1
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: an operand of || must be bool, not int'
  diagnostic: 'line 3: an operand of || must be bool, not int'
  rules:
  - type.operator.logical
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: '"Expressions on Booleans" gives `||` only Boolean operands. The expression is folded before its
  type is checked.'
