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
  - line 9   extract hdr.data = {d = 0x0}
  - line 18  table In.t misses
  - line 15  action In.set
  - line 16  hdr.data.d = 0xffff
  - '         sent to port 0'
  rules:
  - cast.sign-extend
  control:
  - after: 0
    text: table_set_default In.t In.set 0xff
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: none
notes: A cast from `int<8>` to `int<16>` extends the sign ("Explicit casts"). The JSON gives action parameters
  no signedness, and the back end adds no conversion.
origin: aimed
repository: p4lang/p4c
