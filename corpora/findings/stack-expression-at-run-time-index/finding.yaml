format: 1
key: 'bmv2 crash: expression.cpp Unhandled case; not minimized'
title: A stack expression that is indexed at run time crashes the bmv2 compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: {(header data_t {'
  message: |-
    In file: backends/bmv2/common/expression.cpp:741
    Compiler Bug: {(header data_t {
      bit<8> a;
      bit<8> b; }[2]){hdr.data, hdr.other};: Unhandled case
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 3000349
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
notes: It also happens when the expression is the argument of a control that indexes its parameter. A
  constant index compiles.
origin: generated
