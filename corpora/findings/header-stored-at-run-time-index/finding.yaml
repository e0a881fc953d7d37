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
    data: '00'
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  allowed:
  - - port: 0
      data: '0000'
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 16  hdr.s[hdr.data.a] = {a = 0x0}
  - '         sent to port 0'
  rules:
  - stack.run-time-index
  - statement.assign
  - statement.assign-compound-value
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: https://github.com/p4lang/behavioral-model/issues/1125
notes: The compiler accepts the program and writes JSON that the switch cannot load. Reading a whole element
  works.
origin: aimed
