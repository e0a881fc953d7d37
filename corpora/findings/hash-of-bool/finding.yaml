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
    data: '00'
  allowed:
  - - port: 0
      data: '00'
  trace:
  - line 9   extract hdr.data = {a = 0x0}
  - line 16  extern hash
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - header.write-invalid
  - v1model.hash
  - expression.struct
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end writes a conversion in the calculation, where the switch allows only fields and constants.
origin: aimed
