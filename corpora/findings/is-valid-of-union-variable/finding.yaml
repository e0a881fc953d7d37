format: 1
key: 'bmv2 crash: Invalid reference object type with name exited status (is-valid-of-union-in-stack)'
title: isValid() of a union in a stack or in a variable stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid reference to object of type ''header'' with name ''userMetadata.u[0]'''
  message: |-
    Invalid reference to object of type 'header' with name 'userMetadata.u[0]'
    simple_switch exited with status 1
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
  - line 15  else
  - line 21  control C1
  - '         sent to port 0'
  rules:
  - union.is-valid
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
notes: The back end names the union as if it were a header.
