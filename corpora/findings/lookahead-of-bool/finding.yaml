format: 1
key: 'bmv2 crash: Invalid expression bad json exited with status (lookahead-of-bool)'
title: lookahead<bool>, or a lookahead stored in a slice, stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid ''type'' in expression: ''lookahead'''
  message: "Invalid 'type' in expression: 'lookahead'\nbad json:\n{\n\t\"type\" : \"lookahead\",\n\t\"\
    value\" : \n\t[\n\t\t0,\n\t\t1\n\t]\n}\nsimple_switch exited with status 1"
  packet:
    port: 0
    data: 01020304ff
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
    value: ff
  allowed:
  - - port: 0
      data: 010203eeff
  trace:
  - '         5 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 11  then
  - line 12  hdr.data.d = 0xee
  - line 23  control Deparse
  - line 25  hdr.data
  - '         sent to port 0'
  rules:
  - packet.lookahead
  - statement.assign
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end nests the lookahead in an expression, where the switch does not allow one.
