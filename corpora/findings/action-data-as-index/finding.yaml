format: 1
key: 'bmv2 crash: Invalid expression bad json exited with status (action-data-as-index)'
title: Action data used as a stack index stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid ''type'' in expression: ''runtime_data'''
  message: "Invalid 'type' in expression: 'runtime_data'\nbad json:\n{\n\t\"type\" : \"runtime_data\"\
    ,\n\t\"value\" : 0\n}\nsimple_switch exited with status 1"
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
    value: '0x11'
  - name: hdr.s.next.f
    value: '0x22'
  - name: payload
    value: '3344'
  allowed:
  - - port: 0
      data: '0102032211223344'
  trace:
  - '         8 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  hdr.s.next = {f = 0x11}
  - line 13  hdr.s.next = {f = 0x22}
  - line 18  control In
  - line 22  table In.t misses
  - line 19  action In.get
  - line 20  hdr.data.d = 0x22
  - line 35  control Deparse
  - line 37  hdr.data, hdr.s[0], hdr.s[1]
  - '         sent to port 0'
  rules:
  - stack.run-time-index
  - table.apply
  - table.miss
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
notes: Within an expression the switch expects action data as `local`, and the back end writes `runtime_data`.
