format: 1
key: 'bmv2 crash: log_msg'
title: log_msg with a format that starts with {} ends the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch exited with status 1'
  message: simple_switch exited with status 1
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
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: '0102030411223344'
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 15  control In
  - line 17  extern log_msg
  - line 25  control Deparse
  - line 27  hdr.data
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.extern
  - expression.struct
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The search for placeholders starts at the second character, so the switch counts too few and exits.
