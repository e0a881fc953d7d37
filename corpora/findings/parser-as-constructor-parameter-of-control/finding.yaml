format: 1
key: 'p4c accepts-invalid: type.parameter.constructor-type'
title: A control that is never instantiated may take a parser as a constructor parameter
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: a control''s constructor cannot take Any'
  diagnostic: 'line 11: a control''s constructor cannot take Any'
  rules:
  - type.parameter.constructor-type
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/5257
notes: The table in "Restrictions on compile time and run time calls" forbids it. The public report, now
  closed, is about a package in the same place.
