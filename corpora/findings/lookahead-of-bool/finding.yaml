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
    data: '01'
  allowed:
  - - port: 0
      data: '01'
  trace:
  - '         sent to port 0'
  rules:
  - packet.lookahead
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The back end nests the lookahead in an expression, where the switch does not allow one.
origin: aimed
