format: 1
key: 'bmv2 rejects-valid in SpecializeGenericFunctions: declaration not found; action, function'
title: A generic function cannot be called from a top-level action
verdict: rejects-valid
targets:
- bmv2
evidence:
  summary: 'the compiler refuses a valid program: [--Werror=not-found] error: swap_0: declaration not
    found'
  message: |-
    [--Werror=not-found] error: swap_0: declaration not found
    program.p4(6): [--Werror=type-error] error: swap_0: Cannot resolve declaration
        swap(x);
        ^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: 'SpecializeGenericFunctions is the first pass that makes it ill-typed: swap_0 is not declared.'
  pass_name: SpecializeGenericFunctions
  before: |-
    action go(inout bit<1> x) {
        swap<bit<1>>(x);
    }
  after: |-
    action go(inout bit<1> x) {
        swap_0(x);
    }
public_report: none
notes: The compiler specializes the function, and then does not find the result. From a function or a
  control the same call compiles.
