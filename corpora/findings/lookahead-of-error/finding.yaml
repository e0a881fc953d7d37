format: 1
key: 'p4c accepts-invalid: type.library.lookahead'
title: lookahead is accepted for types that have no width
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: error has no fixed width'
  diagnostic: 'line 5: error has no fixed width'
  rules:
  - type.library.lookahead
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: The type must have a fixed width. `string` and an enum with no underlying type are accepted too.
origin: aimed
