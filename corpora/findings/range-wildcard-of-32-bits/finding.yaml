format: 1
key: 'bmv2 violation: constant entry, range key, table'
title: The entry _ for a range key of 32 bits matches only 0
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '00'
  packet_fields:
  - name: hdr.data.d
    value: '0x00'
  allowed:
  - - port: 0
      data: ee
  observed:
  - port: 0
    data: '00'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0xee'
    observed: '0x00'
    differs: true
  trace:
  - '         1 bytes arrive on port 0'
  - line 6   parser P
  - line 7   state start
  - line 8   extract hdr.data = {d = 0x0}
  - line 13  control In
  - line 17  table In.t hits entry 1 on 32w5 = 0x5
  - line 14  action In.hit
  - line 15  hdr.data.d = 0xee
  - line 32  control C1
  - line 34  emit hdr.data
  - '         sent to port 0'
  rules:
  - table.apply
  - table.constant-entry
  - table.hit
  - table.match.range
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
notes: The back end computes the upper bound as `(1 << width) - 1` in a C++ `int`.
