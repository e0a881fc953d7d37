format: 1
key: 'p4c accepts-invalid: type.binary.equality'
title: Two control instances can be compared with ==
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: C has no equality'
  diagnostic: 'line 7: C has no equality'
  rules:
  - type.binary.equality
  warnings:
  - 'program.p4(7): [--Wwarn=unused] warning: ''same'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: The specification defines no equality of controls. Two value sets can be compared too.
origin: aimed
