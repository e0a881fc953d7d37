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
    data: '0102'
  allowed:
  - - port: 0
      data: '0102'
  trace:
  - line 9   extract hdr.data = {a = 0x1}
  - line 10  extract hdr.s.next = {a = 0x2}
  - line 19  table In.t misses
  - '         action NoAction'
  - '         sent to port 0'
  rules:
  - table.apply
  - table.miss
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: Within an expression the switch expects action data as `local`, and the back end writes `runtime_data`.
  See backends/bmv2/common/expression.cpp:651.
origin: aimed
