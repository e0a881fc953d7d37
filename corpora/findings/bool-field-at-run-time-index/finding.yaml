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
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: hdr.s.next.f
    value: '0x0'
  - name: hdr.s.next.g
    value: '0x11'
  - name: hdr.s.next.f
    value: '0x0'
  - name: hdr.s.next.g
    value: '0x22'
  - name: payload
    value: '3344'
  allowed:
  - - port: 0
      data: 0102030411a23344
  observed:
  - port: 0
    data: '0102030411223344'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.a
    allowed: '0x01'
    observed: '0x01'
    differs: false
  - name: hdr.data.b
    allowed: '0x02'
    observed: '0x02'
    differs: false
  - name: hdr.data.c
    allowed: '0x03'
    observed: '0x03'
    differs: false
  - name: hdr.data.d
    allowed: '0x04'
    observed: '0x04'
    differs: false
  - name: hdr.s[0].f
    allowed: '0x0'
    observed: '0x0'
    differs: false
  - name: hdr.s[0].g
    allowed: '0x11'
    observed: '0x11'
    differs: false
  - name: hdr.s[1].f
    allowed: '0x1'
    observed: '0x0'
    differs: true
  - name: hdr.s[1].g
    allowed: '0x22'
    observed: '0x22'
    differs: false
  - name: payload
    allowed: '0x3344'
    observed: '0x3344'
    differs: false
  trace:
  - '         8 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  hdr.s.next = {f = false, g = 0x11}
  - line 13  hdr.s.next = {f = false, g = 0x22}
  - line 18  control In
  - line 20  hdr.s[hdr.data.a].f = true
  - line 28  control Deparse
  - line 30  hdr.data, hdr.s[0], hdr.s[1]
  - '         sent to port 0'
  rules:
  - stack.run-time-index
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
notes: The back end wraps the l-value in a conversion from bool, and the switch stores into the temporary
  result.
