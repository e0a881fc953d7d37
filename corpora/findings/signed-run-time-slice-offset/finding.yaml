format: 1
key: 'p4c accepts-invalid: type.slice.offset'
title: A signed run-time offset of a slice is accepted
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: a run-time offset cannot be int<4>'
  diagnostic: 'line 3: a run-time offset cannot be int<4>'
  rules:
  - type.slice.offset
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: 'An offset that is not compile-time known must be a bit<W>. Its type is not checked at all: `x[exact+:1]`
  is accepted too.'
origin: aimed
