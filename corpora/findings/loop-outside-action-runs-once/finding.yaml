format: 1
key: 'bmv2 violation: +, <, for'
title: A for loop in an apply block runs its body exactly once
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.d
  packet:
    port: 0
    data: '04'
  allowed:
  - - port: 0
      data: '06'
  observed:
  - port: 0
    data: '05'
  fields:
  - name: port
    allowed: '0'
    observed: '0'
    differs: false
  - name: hdr.data.d
    allowed: '0x06'
    observed: '0x05'
    differs: true
  trace:
  - line 9   extract hdr.data = {d = 0x4}
  - line 16  i = 0x0
  - line 16  hdr.data.d = 0x5
  - line 16  i = 0x1
  - line 16  hdr.data.d = 0x6
  - line 16  i = 0x2
  - '         sent to port 0'
  rules:
  - statement.for
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
public_report: none
notes: 'The bmv2 back end compiles loops only within actions. Elsewhere it drops the initialiser, the
  condition and the update, and prints no diagnostic: the builder of the control flow graph has no case
  for a loop. See backends/bmv2/common/controlFlowGraph.cpp:165.'
origin: aimed
repository: p4lang/p4c
