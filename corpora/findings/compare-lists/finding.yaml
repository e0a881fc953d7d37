format: 1
key: 'bmv2 crash: expression.cpp Unhandled case; list expression'
title: A comparison of two lists passes the type checker and crashes the bmv2 compiler
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the compiler crashed: Compiler Bug: program.p4(18): list<bit<8>>{hdr.data.a};: Unhandled case'
  message: |-
    In file: backends/bmv2/common/expression.cpp:741
    Compiler Bug: program.p4(18): list<bit<8>>{hdr.data.a};: Unhandled case
            hdr.data.a = (list<bit<8>>){ hdr.data.a } == (list<bit<8>>){} ? 1 : 8w0;
                                       ^^^^^^^^^^^^^^
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 1000277
blame:
  explanation: The front end and the mid end finish, so the back end is at fault.
notes: '"Operations on lists" defines no comparison, so a refusal would be right too.'
origin: mutant
