format: 1
key: 'p4c accepts-invalid: type.typedef.base'
title: A typedef of match_kind or of string is accepted
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: typedef cannot name match_kind'
  diagnostic: 'line 1: typedef cannot name match_kind'
  rules:
  - type.typedef.base
  warnings:
  - 'program.p4(1): [--Wwarn=unused] warning: ''Kind'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/5256
notes: The second table of "Type nesting rules" marks both as errors.
origin: mutant
