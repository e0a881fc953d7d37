format: 1
key: 'bmv2 crash: terminate called after throwing instance Type not convertible string died SIGABRT; =='
title: Comparing a header with a conditional expression aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: terminate called after throwing an instance of ''Json::LogicError'''
  message: |-
    terminate called after throwing an instance of 'Json::LogicError'
      what():  Type is not convertible to string
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '010100'
  allowed:
  - - port: 0
      data: '020100'
  trace:
  - line 9   extract hdr.data = {a = 0x1}
  - line 10  extract hdr.p = {a = 0x1}
  - line 11  extract hdr.q = {a = 0x0}
  - line 18  then
  - line 18  hdr.data.a = 0x2
  - '         sent to port 0'
  rules:
  - equal.header
  - equal.scalar
  - header.write-invalid
  - unspecified.invalid-header
  - expression.conditional
  - statement.assign
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The compiler expands the comparison field by field, selects the fields from the conditional itself,
  and writes JSON that the switch cannot load.
origin: generated
