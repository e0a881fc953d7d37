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
    data: '0000000500'
  allowed:
  - - port: 0
      data: 00000005ee
  observed:
  - port: 0
    data: '0000000500'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x00000005'
    observed: '0x00000005'
    differs: false
  - name: hdr.data.d
    allowed: '0xee'
    observed: '0x00'
    differs: true
  trace:
  - line 9   extract hdr.data = {a = 0x5, d = 0x0}
  - line 18  table In.t hits entry 1 on hdr.data.a = 0x5
  - line 15  action In.hit
  - line 16  hdr.data.d = 0xee
  - '         sent to port 0'
  rules:
  - keyset.universal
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
notes: The back end computes the upper bound as `(1 << width) - 1` in a C++ `int`. See backends/bmv2/common/control.h:527.
origin: aimed
repository: p4lang/p4c
