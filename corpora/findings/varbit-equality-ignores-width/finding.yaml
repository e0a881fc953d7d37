format: 1
key: 'bmv2 violation: ==, varbit'
title: Varbits of different dynamic widths compare as equal
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.x.d
  packet:
    port: 0
    data: '0004000000'
  allowed:
  - - port: 0
      data: '0004000000'
  observed:
  - port: 0
    data: 00ee000000
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.x.v
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.x.d
    allowed: '0x04'
    observed: '0xee'
    differs: true
  - name: hdr.y.v
    allowed: '0x0000'
    observed: '0x0000'
    differs: false
  - name: hdr.y.d
    allowed: '0x00'
    observed: '0x00'
    differs: false
  trace:
  - line 9   extract hdr.x = {v = 0x0 (8 bits), d = 0x4}
  - line 10  extract hdr.y = {v = 0x0 (16 bits), d = 0x0}
  - line 17  else
  - '         sent to port 0'
  rules:
  - equal.varbit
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
notes: Two varbits are equal only if their dynamic widths are ("Operations on variable-size bit types").
  bmv2 compares them as numbers.
origin: aimed
repository: p4lang/behavioral-model
