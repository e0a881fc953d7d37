format: 1
key: 'p4c accepts-invalid: type.extern.abstract-overload'
title: An extern may declare two abstract methods of one name
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: f is overloaded'
  diagnostic: 'line 5: f is overloaded'
  rules:
  - type.extern.abstract-overload
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: none
notes: '"Extern objects" says that abstract methods cannot be overloaded.'
origin: aimed
