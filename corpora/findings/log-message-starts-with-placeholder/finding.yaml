format: 1
key: 'bmv2 crash: log_msg'
title: log_msg with a format that starts with {} ends the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch exited with status 1'
  message: simple_switch exited with status 1
  packet:
    port: 0
    data: '01'
  allowed:
  - - port: 0
      data: '01'
  trace:
  - line 14  extern log_msg
  - '         sent to port 0'
  rules:
  - call.copy-in
  - call.extern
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
notes: The search for placeholders starts at the second character, so the switch counts too few and exits.
origin: aimed
