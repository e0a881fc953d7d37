format: 1
key: 'bmv2 violation: header union, next, pop_front, stack'
title: pop_front leaves a valid member in the last element of a stack of unions
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in length, payload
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
  - name: hdr.u.next.x.f
    value: '0x11'
  - name: hdr.u.next.y.f
    value: '0x22'
  - name: payload
    value: '3344'
  allowed:
  - - port: 0
      data: '01020304223344'
  observed:
  - port: 0
    data: '0102030422113344'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: length
    allowed: 7 bytes
    observed: 8 bytes
    differs: true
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
  - name: hdr.u[0].y.f
    allowed: '0x22'
    observed: '0x22'
    differs: false
  - name: payload
    allowed: '0x3344'
    observed: '0x1133'
    differs: true
  trace:
  - '         8 bytes arrive on port 0'
  - line 10  parser Parse
  - line 11  state start
  - line 12  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 13  hdr.u.next.x = {f = 0x11}
  - line 14  hdr.u.next.y = {f = 0x22}
  - line 19  control In
  - line 21  hdr.u.pop_front(1)
  - line 29  control Deparse
  - line 31  hdr.data, hdr.u[0].y
  - '         sent to port 0'
  rules:
  - stack.pop-front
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
notes: The last `count` elements become invalid ("Operations on header stacks"). bmv2 rotates the elements,
  and its operation that makes a union invalid does nothing.
