format: 1
key: 'bmv2 crash: Invalid expression bad json exited with status (header-stored-at-run-time-index)'
title: Assigning a header to a stack element at a run-time index aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid ''type'' in expression: '''''
  message: "Invalid 'type' in expression: ''\nbad json:\n{\n\t\"left\" : \n\t{\n\t\t\"type\" : \"header_stack\"\
    ,\n\t\t\"value\" : \"s\"\n\t},\n\t\"op\" : \"dereference_header_stack\",\n\t\"right\" : \n\t{\n\t\t\
    \"type\" : \"field\",\n\t\t\"value\" : \n\t\t[\n\t\t\t\"data\",\n\t\t\t\"a\"\n\t\t]\n\t}\n}\nsimple_switch\
    \ exited with status 1"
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
  - name: hdr.o.f
    value: '0x11'
  - name: payload
    value: '223344'
  allowed:
  - - port: 0
      data: '010203041111223344'
  trace:
  - '         8 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  hdr.o = {f = 0x11}
  - line 17  control In
  - line 19  hdr.s[hdr.data.a] = {f = 0x11}
  - line 27  control Deparse
  - line 29  hdr.data, hdr.s[1], hdr.o
  - '         sent to port 0'
  rules:
  - stack.run-time-index
  - statement.assign
  - statement.assign-compound-value
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: https://github.com/p4lang/behavioral-model/issues/1125
notes: The compiler accepts the program and writes JSON that the switch cannot load. Reading a whole element
  works.
