format: 1
key: 'bmv2 crash: Assertion failed file line died SIGABRT'
title: stack.next as the out argument of a sub-parser aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Assertion ''Default switch case should not be reachable'' failed, file
    ''include/bm/bm_sim/actions.h'' line ''362''.'
  message: |-
    Assertion 'Default switch case should not be reachable' failed, file 'include/bm/bm_sim/actions.h' line '362'.
    simple_switch died of SIGABRT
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
  - name: h.f
    value: '0x11'
  - name: h.f
    value: '0x22'
  - name: payload
    value: '3344'
  allowed:
  - - port: 0
      data: '01020304223344'
  trace:
  - '         8 bytes arrive on port 0'
  - line 17  parser Parse
  - line 19  state start
  - line 20  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 6   parser Parse.fill
  - line 7   state start
  - line 8   h = {f = 0x11}
  - line 6   parser Parse.fill
  - line 7   state start
  - line 8   h = {f = 0x22}
  - line 32  control Deparse
  - line 34  hdr.data, hdr.s[0]
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.out-parameter
  - call.parser
  - stack.next
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: '`next` is an l-value ("L-values"). The back end compiles it only as the argument of `extract`.'
