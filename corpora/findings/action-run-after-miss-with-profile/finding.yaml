format: 1
key: 'bmv2 violation: action_run, switch'
title: After a miss in a table with an action profile, a switch on action_run takes no case
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.h.b
  packet:
    port: 0
    data: '00'
  packet_fields:
  - name: hdr.h.b
    value: '0x00'
  allowed:
  - - port: 0
      data: '07'
  observed:
  - port: 0
    data: '00'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.h.b
    allowed: '0x07'
    observed: '0x00'
    differs: true
  trace:
  - '         1 bytes arrive on port 0'
  - line 6   parser P
  - line 7   state start
  - line 8   extract hdr.h = {b = 0x0}
  - line 13  control In
  - line 14  table In.t misses
  - '         action NoAction'
  - line 20  case
  - line 21  hdr.h.b = 0x7
  - line 30  control D
  - line 32  emit hdr.h
  - '         sent to port 0'
  rules:
  - switch.action-run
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
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: https://github.com/p4lang/p4c/issues/5101
notes: The default action, here `NoAction`, runs after a miss, and `action_run` names it ("Match-action
  unit invocation"). The back end leaves out the default action of such a table, which the public report
  asks to change; it does not mention `action_run`.
