format: 1
key: 'p4c accepts-invalid: type.nesting.list'
title: list<void> is accepted as the type of a parameter
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: a list cannot hold void'
  diagnostic: 'line 2: a list cannot hold void'
  rules:
  - type.nesting.list
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: The table in "Type nesting rules" forbids it.
