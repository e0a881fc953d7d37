format: 1
key: 'bmv2 violation: select (select-wildcard-loses-its-place)'
title: A select case that matches everything loses to a later case
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.a
  packet:
    port: 0
    data: '0102'
  allowed:
  - - port: 0
      data: '1102'
  observed:
  - port: 0
    data: '0102'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x11'
    observed: '0x01'
    differs: true
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  trace:
  - line 9   extract hdr.data = {a = 0x1, b = 0x2}
  - line 16  hdr.data.a = 0x11
  - '         sent to port 0'
  rules:
  - parser.select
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
notes: The first case that holds the key wins ("Select expressions"). `(_, _)` and `0 &&& 0` are compiled
  as the default transition, which bmv2 tries last. See backends/bmv2/common/parser.cpp:458.
origin: aimed
repository: p4lang/p4c
