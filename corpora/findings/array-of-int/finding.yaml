format: 1
key: 'p4c accepts-invalid: type.nesting.array'
title: A variable that is an array of int or of string is accepted
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: an array cannot hold int'
  diagnostic: 'line 3: an array cannot hold int'
  rules:
  - type.nesting.array
  warnings:
  - 'program.p4(3): [--Wwarn=unused] warning: ''x'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: The table in "Type nesting rules" forbids an array of `int`. It also forbids arrays of `string`,
  of `error` and of tuples, which are accepted too.
origin: aimed
