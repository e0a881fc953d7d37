format: 1
key: 'bmv2 violation: read, write'
title: A negative value read from a register of int<W> loses its sign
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
  - line 17  extern In.r.write
  - line 18  extern In.r.read
  - line 19  hdr.data.d = 0xffff
  - line 26  control C1
  - line 28  emit hdr.data
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - cast.sign-extend
  - v1model.register.read
  - v1model.register.write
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
notes: simple_switch documents registers of `int<W>`. Here -1 is written, read back into an `int<8>` and
  widened, and comes out as 255.
