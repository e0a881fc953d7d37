format: 1
key: 'bmv2 crash: Attempt assign negative value unsigned type exited with status'
title: A constant entry with a negative mask for an lpm key crashes the back end
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Attempt to assign a negative value to an unsigned type.'
  message: |-
    Attempt to assign a negative value to an unsigned type.
    p4c-bm2-ss exited with status 1
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
public_report: none
notes: '`-1` is a mask of all ones for a key of type `int<8>` ("Masks"). The back end ends with an exception
  of its number library.'
