format: 1
key: 'p4c accepts-invalid: type.name.unique'
title: A package or a control may be overloaded
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: Top is already declared'
  diagnostic: 'line 2: Top is already declared'
  rules:
  - type.name.unique
  warnings:
  - 'program.p4(2): [--Wwarn=unused] warning: ''package Top'' is unused'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/5089
notes: '"Extern objects" says that parsers, controls and packages cannot be overloaded. p4c''s own tests
  issue1334.p4, issue3379.p4 and issue3379-1.p4 rely on this.'
origin: aimed
