format: 1
key: 'bmv2 crash: crash.cpp Exiting with SIGSEGV'
title: A constant entry with a bool argument crashes the back end
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Exiting with SIGSEGV'
  message: |-
    In file: lib/crash.cpp:288
    Compiler Bug: Exiting with SIGSEGV
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
public_report: none
notes: A target may refuse `bool` action data, and this one means to, but it follows a null pointer first.
origin: aimed
