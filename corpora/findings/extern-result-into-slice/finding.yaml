format: 1
key: 'bmv2 violation: read, slice as l-value, write'
title: A register read into a slice is lost
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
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
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: '0102032411223344'
  observed:
  - port: 0
    data: '0102030411223344'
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
    allowed: '0x24'
    observed: '0x04'
    differs: true
  - name: payload
    allowed: '0x11223344'
    observed: '0x11223344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 18  extern In.r.write
  - line 19  extern In.r.read
  - line 27  control Deparse
  - line 29  hdr.data
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - slice.write
  - v1model.register.read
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
notes: A slice is an l-value, and so may be an `out` argument ("L-values"). The back end passes the switch
  a temporary and never copies it back.
