format: 1
key: 'bmv2 crash: Unsupported input type for calculation bad json null exited with status'
title: A bool in the data of a hash stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Unsupported input type ''expression'' for calculation ''calc'''
  message: "Unsupported input type 'expression' for calculation 'calc'\nbad json:\n{\n\t\"type\" : \"\
    expression\",\n\t\"value\" : \n\t{\n\t\t\"left\" : null,\n\t\t\"op\" : \"d2b\",\n\t\t\"right\" : \n\
    \t\t{\n\t\t\t\"type\" : \"field\",\n\t\t\t\"value\" : \n\t\t\t[\n\t\t\t\t\"scalars\",\n\t\t\t\t\"\
    tmp\"\n\t\t\t]\n\t\t}\n\t}\n}\nsimple_switch exited with status 1"
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.d
    value: '0x0203'
  - name: payload
    value: '0411223344'
  allowed:
  - - port: 0
      data: 0180010411223344
  trace:
  - '         8 bytes arrive on port 0'
  - line 8   parser Parse
  - line 9   state start
  - line 10  hdr.data = {a = 0x1, d = 0x203}
  - line 15  control In
  - line 17  extern hash
  - line 25  control Deparse
  - line 27  hdr.data
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - equal.scalar
  - v1model.hash
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end writes a conversion in the calculation, where the switch allows only fields and constants.
