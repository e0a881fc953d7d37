format: 1
key: 'bmv2 crash: Invalid reference object type with name exited status (varbit-in-metadata)'
title: A varbit field in user metadata stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid reference to object of type ''header'' with name ''userMetadata.t'''
  message: |-
    Invalid reference to object of type 'header' with name 'userMetadata.t'
    simple_switch exited with status 1
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: hdr.x.v
    value: '0x11'
  - name: hdr.y.v
    value: '0x2233'
  - name: payload
    value: '44'
  allowed:
  - - port: 0
      data: '01020304111144'
  trace:
  - '         8 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  hdr.x = {v = 0x11 (8 bits)}
  - line 13  hdr.y = {v = 0x2233 (16 bits)}
  - line 18  control In
  - line 20  meta.t = 0x11 (8 bits)
  - line 24  control Out
  - line 26  hdr.y.v = 0x11 (8 bits)
  - line 33  control Deparse
  - line 35  hdr.data, hdr.x.v, hdr.y.v
  - '         sent to port 0'
  rules:
  - statement.assign
  - statement.assign-compound-value
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The compiler accepts the program, and refers to a header that it does not declare.
