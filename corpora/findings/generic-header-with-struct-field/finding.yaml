format: 1
key: 'p4c rejects-valid in FlattenHeaders: declaration not found'
title: A generic header that has a field of a struct type is refused
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: program.p4(2): [--Werror=not-found] error: T: declaration
    not found'
  message: |-
    program.p4(2): [--Werror=not-found] error: T: declaration not found
    header H<T> { T a; S b; }
             ^
    program.p4(2): [--Werror=type-error] error: T: Cannot resolve type
    header H<T> { T a; S b; }
             ^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'MidEnd_23_FlattenHeaders is the first pass that makes it ill-typed: T is not declared.'
  pass_name: FlattenHeaders
  before: header H<T> { T a; S b; }
  after: header H { T _a0; }
public_report: none
notes: A header may be generic, and may hold a struct. Either alone is accepted.
