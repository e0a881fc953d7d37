format: 1
key: 'bmv2 rejects-valid in SpecializeGenericFunctions: declaration not found; action, function'
title: A generic function cannot be called from a top-level action
verdict: rejects-valid
targets:
- p4c
evidence:
  summary: 'the compiler refuses a valid program: [--Werror=not-found] error: copy_0: declaration not
    found'
  message: |-
    [--Werror=not-found] error: copy_0: declaration not found
    program.p4(6): [--Werror=type-error] error: copy_0: Cannot resolve declaration
        copy(x, 8w1);
        ^^^^^^^^^^^^
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4conform: 0.1.0
blame:
  explanation: 'SpecializeGenericFunctions is the first pass that makes it ill-typed: copy_0 is not declared.'
  pass_name: SpecializeGenericFunctions
  before: |-
    action go(out bit<8> x) {
        copy<bit<8>>(x, 8w1);
    }
  after: |-
    action go(out bit<8> x) {
        copy_0(x, 8w1);
    }
public_report: none
notes: The compiler specializes the function, and then does not find the result. From a function or a
  control the same call compiles.
origin: generated
