format: 1
key: 'bmv2 violation: constant entry, lpm key, mask, table'
title: An lpm key whose width is no multiple of 8 matches on too few bits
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
      data: '0000'
  observed:
  - port: 0
    data: 00ee
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x0'
    observed: '0x0'
    differs: false
  - name: hdr.data.b
    allowed: '0x0'
    observed: '0x0'
    differs: false
  - name: hdr.data.d
    allowed: '0x00'
    observed: '0xee'
    differs: true
  trace:
  - line 9   extract hdr.data = {a = 0x0, b = 0x0, d = 0x0}
  - line 18  table In.t misses on hdr.data.a = 0x0
  - '         action NoAction'
  - '         sent to port 0'
  rules:
  - table.match.lpm
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: https://github.com/p4lang/behavioral-model/issues/1331
notes: bmv2 counts the prefix from the top of the padded bytes, so the whole of a 4-bit key, as a prefix
  of length 4, tests only padding. Entries from the control plane do the same. See src/bm_sim/match_units.cpp:457.
origin: aimed
repository: p4lang/behavioral-model
