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
    data: '01'
  allowed:
  - - port: 0
      data: '01'
  trace:
  - '         1 bytes arrive on port 0'
  - line 7   parser P
  - line 8   state start
  - line 13  control In
  - line 17  table In.t misses
  - '         action NoAction'
  - line 27  control C1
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
origin: aimed
