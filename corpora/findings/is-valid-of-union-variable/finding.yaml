format: 1
key: 'bmv2 crash: Invalid reference object type with name exited status (is-valid-of-union-in-stack)'
title: isValid() of a union in a stack or in a variable stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid reference to object of type ''header'' with name ''u[0]'''
  message: |-
    Invalid reference to object of type 'header' with name 'u[0]'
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
  - name: hdr.u.next.x.f
    value: '0x11'
  - name: payload
    value: '223344'
  allowed:
  - - port: 0
      data: 010203ee11223344
  trace:
  - '         8 bytes arrive on port 0'
  - line 10  parser Parse
  - line 11  state start
  - line 12  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 13  hdr.u.next.x = {f = 0x11}
  - line 18  control In
  - line 20  then
  - line 21  hdr.data.d = 0xee
  - line 30  control Deparse
  - line 32  hdr.data, hdr.u[0].x
  - '         sent to port 0'
  rules:
  - union.is-valid
  - statement.assign
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end names the union as if it were a header.
