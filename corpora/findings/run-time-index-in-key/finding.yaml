format: 1
key: 'bmv2 crash: terminate called after throwing instance requires arrayValue died SIGABRT'
title: A table key at a run-time stack index aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: terminate called after throwing an instance of ''Json::LogicError'''
  message: |-
    terminate called after throwing an instance of 'Json::LogicError'
      what():  in Json::Value::operator[](ArrayIndex)const: requires arrayValue
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '0011'
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  - name: hdr.s.next.a
    value: '0x11'
  allowed:
  - - port: 0
      data: '0011'
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 10  extract hdr.s.next = {a = 0x11}
  - line 16  table In.t misses on hdr.s[hdr.data.a].a = 0x11
  - '         action NoAction'
  - '         sent to port 0'
  rules:
  - stack.run-time-index
  - table.apply
  - table.miss
  - unspecified.invalid-header
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The compiler takes the key for a plain field, and writes JSON that the switch cannot load.
origin: aimed
