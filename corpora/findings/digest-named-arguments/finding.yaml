format: 1
key: 'bmv2 crash: parameterSubstitution.cpp Two parameters with the same name substitution'
title: digest with named arguments crashes the bmv2 compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: Two parameters with the same name receiver in a substitution'
  message: |-
    In file: frontends/p4/parameterSubstitution.cpp:17
    Compiler Bug: Two parameters with the same name receiver in a substitution
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 8
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
notes: Any call may name its arguments ("Calling convention").
origin: generated
