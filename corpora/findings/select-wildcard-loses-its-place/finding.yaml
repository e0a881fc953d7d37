format: 1
key: 'bmv2 violation: select (select-wildcard-loses-its-place)'
title: A select case that matches everything loses to a later case
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '01020304'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  allowed:
  - - port: 0
      data: '01020311'
  observed:
  - port: 0
    data: '01020322'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0x11'
    observed: '0x22'
    differs: true
  trace:
  - '         4 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 16  state first
  - line 17  hdr.data.d = 0x11
  - line 31  control Deparse
  - line 33  hdr.data
  - '         sent to port 0'
  rules:
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: none
notes: The first case that holds the key wins ("Select expressions"). `(_, _)` and `0 &&& 0` are compiled
  as the default transition, which bmv2 tries last.
