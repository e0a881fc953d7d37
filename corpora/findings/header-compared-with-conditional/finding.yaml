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
  - name: hdr.o.f
    value: '0x11'
  - name: hdr.p.f
    value: '0x22'
  - name: payload
    value: '3344'
  allowed:
  - - port: 0
      data: '0102030411223344'
  trace:
  - '         8 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  extract hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  extract hdr.o = {f = 0x11}
  - line 13  extract hdr.p = {f = 0x22}
  - line 18  control In
  - line 20  else
  - line 30  control Deparse
  - line 32  emit hdr.data, hdr.o, hdr.p
  - '         sent to port 0'
  rules:
  - equal.header
  - equal.scalar
  - expression.conditional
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
notes: The compiler expands the comparison field by field, selects the fields from the conditional itself,
  and writes JSON that the switch cannot load.
