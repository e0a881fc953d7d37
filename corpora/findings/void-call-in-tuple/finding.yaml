format: 1
key: 'p4c crash: def_use.h Null element'
title: A call of a void function inside a tuple expression crashes the compiler
verdict: crash
targets:
- p4c
evidence:
  summary: 'the compiler crashed: Compiler Bug: frontends/p4/def_use.h:169: Null element'
  message: |-
    In file: frontends/p4/def_use.h:169
    Compiler Bug: frontends/p4/def_use.h:169: Null element
  rules:
  - type.nesting.tuple
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
notes: The program is invalid, since a tuple cannot hold void, but it should get a diagnostic.
