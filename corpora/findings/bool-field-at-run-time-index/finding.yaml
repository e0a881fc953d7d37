format: 1
key: 'bmv2 violation: next, run-time index, stack'
title: A write to a bool field of a stack element at a run-time index is lost
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.s[1].f
  packet:
    port: 0
    data: '010000'
  allowed:
  - - port: 0
      data: 010080
  observed:
  - port: 0
    data: '010000'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.s[0].f
    allowed: '0x0'
    observed: '0x0'
    differs: false
  - name: hdr.s[0].g
    allowed: '0x00'
    observed: '0x00'
    differs: false
  - name: hdr.s[1].f
    allowed: '0x1'
    observed: '0x0'
    differs: true
  - name: hdr.s[1].g
    allowed: '0x00'
    observed: '0x00'
    differs: false
  trace:
  - line 10  extract hdr.data = {a = 0x1}
  - line 11  extract hdr.s.next = {f = false, g = 0x0}
  - line 12  extract hdr.s.next = {f = false, g = 0x0}
  - line 19  hdr.s[hdr.data.a].f = true
  - '         sent to port 0'
  rules:
  - stack.run-time-index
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
notes: The back end wraps the l-value in a conversion from bool, and the switch stores into the temporary
  result.
origin: aimed
repository: p4lang/p4c
