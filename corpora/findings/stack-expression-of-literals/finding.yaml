format: 1
key: 'bmv2 crash: terminate called after throwing instance requires objectValue nullValue died SIGABRT'
title: A header stack expression with a literal element aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: terminate called after throwing an instance of ''Json::LogicError'''
  message: |-
    terminate called after throwing an instance of 'Json::LogicError'
      what():  in Json::Value::find(begin, end): requires objectValue or nullValue
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '11'
  allowed:
  - - port: 0
      data: '1101'
  trace:
  - line 9   extract hdr.data = {a = 0x11}
  - line 16  hdr.s = {{a = 0x1}}
  - '         sent to port 0'
  rules:
  - expression.header
  - expression.stack
  - statement.assign
  - statement.assign-compound-value
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end writes the list of fields where the switch expects the name of a header.
origin: aimed
