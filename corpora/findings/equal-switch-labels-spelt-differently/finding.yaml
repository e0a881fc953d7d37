format: 1
key: 'p4c accepts-invalid: type.switch.distinct'
title: Two switch labels with one value are accepted if one is an int and one has a width
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: this label is repeated'
  diagnostic: 'line 10: this label is repeated'
  rules:
  - type.switch.distinct
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: 'Labels are compared before their implicit casts. `1` and `257` on a bit<8>, and two members of
  an enum with one value, are accepted too. Labels that are spelt alike were reported and mended: https://github.com/p4lang/p4c/issues/5254.'
origin: aimed
