format: 1
key: 'bmv2 violation: !=, parser_error, varbit'
title: A second extract into a varbit header fails with HeaderTooShort
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in length, hdr.data.d
  packet:
    port: 0
    data: 01020304aabbccddeeff11223344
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
    value: '0xaabbcc'
  - name: hdr.x.v
    value: '0xddee'
  - name: payload
    value: ff11223344
  allowed:
  - - port: 0
      data: 01020304ddeeff11223344
  observed:
  - port: 0
    data: 010203eeaabbccddeeff11223344
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 11 bytes
    observed: 14 bytes
    differs: true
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
    allowed: '0x04'
    observed: '0xee'
    differs: true
  - name: hdr.x.v
    allowed: '0xddee'
    observed: '0xaabb'
    differs: true
  - name: payload
    allowed: '0xff11223344'
    observed: '0xccddeeff11'
    differs: true
  trace:
  - '         14 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  hdr.x = {v = 0xaabbcc (24 bits)}
  - line 13  hdr.x = {v = 0xddee (16 bits)}
  - line 18  control In
  - line 20  else
  - line 30  control Deparse
  - line 32  hdr.data, hdr.x.v
  - '         sent to port 0'
  rules:
  - equal.scalar
  - statement.if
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
notes: bmv2 adds the new size to the header's current size, and not to that of its fixed part ("Variable-width
  extraction").
