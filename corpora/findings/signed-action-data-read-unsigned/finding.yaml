format: 1
key: 'bmv2 violation: entry, exact key, table'
title: Action data of type int<W> is read as unsigned
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '010000'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.d
    value: '0x0000'
  allowed:
  - - port: 0
      data: 01ffff
  observed:
  - port: 0
    data: 0100ff
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.d
    allowed: '0xffff'
    observed: '0x00ff'
    differs: true
  trace:
  - '         3 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, d = 0x0}
  - line 15  control In
  - line 19  table In.t hits entry 1 on hdr.data.a = 0x1
  - line 16  action In.set
  - line 17  hdr.data.d = 0xffff
  - line 32  control Deparse
  - line 34  hdr.data
  - '         sent to port 0'
  rules:
  - cast.sign-extend
  - table.apply
  - table.hit
  - table.match.exact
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
notes: A cast from `int<8>` to `int<16>` extends the sign ("Explicit casts"). The JSON gives action parameters
  no signedness, and the back end adds no conversion.
