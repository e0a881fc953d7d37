format: 1
key: 'p4c accepts-invalid: type.function.returns'
title: A function that does not return its result is accepted if nothing calls it
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: f can end without returning a bit<1>'
  diagnostic: 'line 1: f can end without returning a bit<1>'
  rules:
  - type.function.returns
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
public_report: https://github.com/p4lang/p4c/issues/3200
notes: The function is removed before its paths are checked. With a call it is refused. The public report
  was closed with that explanation.
