format: 1
key: 'p4c accepts-invalid: type.nesting.tuple'
title: A tuple that holds an `int` is accepted
verdict: accepts-invalid
targets:
- p4c
evidence:
  summary: 'the compiler accepts an invalid program: a tuple cannot hold int'
  diagnostic: 'line 3: a tuple cannot hold int'
  rules:
  - type.nesting.tuple
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  p4conform: 0.1.0
seed: 1101093
notes: '"Type nesting rules" allows `int` in a list, and not in a struct or a tuple.'
origin: generated
