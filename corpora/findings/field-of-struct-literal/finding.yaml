format: 1
key: 'bmv2 crash: terminate called after throwing instance Type not convertible string died SIGABRT (field-of-struct-literal)'
title: Selecting a field of a structure-valued expression aborts the switch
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
    data: '0102'
  allowed:
  - - port: 0
      data: '0202'
  trace:
  - line 10  extract hdr.data = {a = 0x1, b = 0x2}
  - line 17  hdr.data.a = 0x2
  - '         sent to port 0'
  rules:
  - header.write-invalid
  - unspecified.invalid-header
  - expression.struct
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: Such an expression may be used in a field selection ("Operations on structure-valued expressions").
  As the left operand of `==` it fails in the same way.
origin: aimed
