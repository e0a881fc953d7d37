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
    data: 0080
  allowed:
  - - port: 0
      data: 0180
  trace:
  - line 9   extract hdr.data = {f = false, g = 0x0}
  - line 10  extract hdr.s.next = {f = true, g = 0x0}
  - line 11  hdr.data.g = 0x1
  - '         sent to port 0'
  rules:
  - cast.keep-bits
  - header.write-invalid
  - stack.last
  - statement.assign
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end converts every other `bool` field from its stored bit, but not one reached through
  `last`.
origin: generated
