format: 1
key: 'bmv2 crash: terminate called after throwing instance requires objectValue nullValue died SIGABRT;
  hash'
title: A tuple within the data of a hash aborts the switch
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
    data: '00'
  allowed:
  - - port: 0
      data: 1b
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 16  extern hash
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - header.write-invalid
  - v1model.hash
  - expression.struct
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The compiler accepts the program, and writes a calculation that the switch cannot read. It should
  flatten the tuple or refuse it.
