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
    data: '04'
  allowed:
  - - port: 0
      data: '00'
  observed:
  - port: 0
    data: '04'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0x00'
    observed: '0x04'
    differs: true
  trace:
  - line 9   extract hdr.data = {d = 0x4}
  - line 17  extern In.r.read
  - '         sent to port 0'
  rules:
  - call.copy-out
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
notes: A slice is an l-value, and so may be an `out` argument ("L-values"). The back end passes the switch
  a temporary and never copies it back.
origin: aimed
repository: p4lang/p4c
