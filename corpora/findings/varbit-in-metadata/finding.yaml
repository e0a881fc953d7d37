format: 1
key: 'bmv2 crash: Invalid reference object type with name exited status (varbit-in-metadata)'
title: A varbit field in user metadata stops the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: Invalid reference to object of type ''header'' with name ''userMetadata.t'''
  message: |-
    Invalid reference to object of type 'header' with name 'userMetadata.t'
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
  - line 15  control Out
  - line 17  hdr.y.v = 0x0 (0 bits)
  - line 22  control C1
  - '         sent to port 0'
  rules:
  - header.write-invalid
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
public_report: none
notes: The compiler accepts the program, and refers to a header that it does not declare.
origin: aimed
