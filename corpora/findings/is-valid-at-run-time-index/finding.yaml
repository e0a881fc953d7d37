format: 1
key: 'bmv2 crash: terminate called after throwing instance Type not convertible string died SIGABRT (is-valid-at-run-time-index)'
title: isValid() of a stack element at a run-time index aborts the switch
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
    data: '00'
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  allowed:
  - - port: 0
      data: '00'
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 16  else
  - '         sent to port 0'
  rules:
  - header.is-valid
  - stack.run-time-index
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
notes: The compiler accepts the program, and writes an expression where the switch expects the name of
  a header.
origin: aimed
