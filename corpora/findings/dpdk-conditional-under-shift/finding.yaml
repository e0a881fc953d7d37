format: 1
key: 'dpdk rejects-valid: conditional under shift'
title: A conditional on the left of ++, or under a slice, is refused for a shift that the program does
  not have
verdict: rejects-valid
targets:
- dpdk
evidence:
  summary: 'the compiler refuses a valid program: [--Werror=type-error] error: 4: The right operand of
    shift must be either an expression of type bit<S> or a compile-time known value that is a non-negative
    integer, but is int'
  message: '[--Werror=type-error] error: 4: The right operand of shift must be either an expression of
    type bit<S> or a compile-time known value that is a non-negative integer, but is int'
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: '`LowerExpressions` makes a shift by a constant that it does not mark as known at compile time.
  Once the conditional is taken out, the shift is checked again.'
