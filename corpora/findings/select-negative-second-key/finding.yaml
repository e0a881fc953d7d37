format: 1
key: 'bmv2 violation: select (select-negative-second-key)'
title: A negative value for a later select key borrows from the key before it
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: 01ff
  allowed:
  - - port: 0
      data: eeff
  observed:
  - port: 0
    data: 01ff
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0xee'
    observed: '0x01'
    differs: true
  - name: hdr.data.b
    allowed: '0xff'
    observed: '0xff'
    differs: false
  trace:
  - line 9   extract hdr.data = {a = 0x1, b = 0xff}
  - line 15  hdr.data.a = 0xee
  - '         sent to port 0'
  rules:
  - keyset.product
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
notes: The back end joins the keys by shifting and adding signed numbers, so `(1, -1)` becomes `0x00ff`.
  A negative mask has the same effect. See backends/bmv2/common/parser.cpp:393.
origin: aimed
repository: p4lang/p4c
