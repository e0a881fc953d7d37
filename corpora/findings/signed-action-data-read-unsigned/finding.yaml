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
    data: '0000'
  packet_fields:
  - name: hdr.data.d
    value: '0x0000'
  allowed:
  - - port: 0
      data: ffff
  observed:
  - port: 0
    data: 00ff
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0xffff'
    observed: '0x00ff'
    differs: true
  trace:
  - '         2 bytes arrive on port 0'
  - line 6   parser P
  - line 7   state start
  - line 8   extract hdr.data = {d = 0x0}
  - line 13  control In
  - line 17  table In.t misses
  - line 14  action In.set
  - line 15  hdr.data.d = 0xffff
  - line 28  control C1
  - line 30  emit hdr.data
  - '         sent to port 0'
  rules:
  - cast.sign-extend
  - table.apply
  - table.miss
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
