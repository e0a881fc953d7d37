format: 1
key: 'bmv2 crash: last, next, stack'
title: Reading a bool field of stack.last crashes the switch or gives a wrong value
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch died of SIGSEGV'
  message: simple_switch died of SIGSEGV
  packet:
    port: 0
    data: '0002'
  packet_fields:
  - name: hdr.s.next.f
    value: '0x0'
  - name: hdr.s.next.g
    value: '0x00'
  - name: payload
    value: '02'
  allowed:
  - - port: 0
      data: '02'
  trace:
  - '         2 bytes arrive on port 0'
  - line 7   parser P
  - line 8   state start
  - line 9   extract hdr.s.next = {f = false, g = 0x0}
  - line 10  hdr.data.d = 0x0
  - line 17  control C1
  - '         sent to port 0'
  rules:
  - cast.keep-bits
  - header.write-invalid
  - stack.last
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end converts every other `bool` field from its stored bit, but not one reached through
  `last`.
