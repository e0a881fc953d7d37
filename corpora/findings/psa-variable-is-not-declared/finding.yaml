format: 1
key: 'bmv2 crash: Invalid reference object type with name exited status; not minimized'
title: For PSA, a variable that is no number or bool is not declared to the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid reference to object of type ''header'' with name ''copy_0'''
  message: |-
    Invalid reference to object of type 'header' with name 'copy_0'
    psa_switch exited with status 1
  packet:
    port: 0
    data: '01'
  allowed:
  - []
  trace:
  - line 15  extract hdr.data = {a = 0x1}
  - line 25  copy = {a = 0x1}
  - line 26  then
  - line 27  hdr.data.a = 0x1
  - '         dropped after ingress'
  rules:
  - header.is-valid
  - statement.if
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: None)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
seed: 2000028
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
notes: '`InspectPsaProgram::preorder(Declaration_Variable)` in `backends/common/psaProgramStructure.cpp`,
  line 140, notes only `bit<W>`, `int<W>` and `bool`. The compiler says nothing, and the switch refuses
  its output. A variable of type `error` fares the same, and so does a copy that the compiler makes of
  an argument.'
origin: generated
