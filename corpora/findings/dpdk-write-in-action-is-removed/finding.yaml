format: 1
key: 'dpdk violation: stale read'
title: A write in an action is removed if the action read the variable before it
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in tmp.res.r15
  packet:
    port: 0
    data: '0000'
  allowed:
  - - port: 1
      data: f8d5
  observed:
  - port: 1
    data: f8f8
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: tmp.res.r11
    allowed: '0xf8'
    observed: '0xf8'
    differs: false
  - name: tmp.res.r15
    allowed: '0xd5'
    observed: '0xf8'
    differs: true
  trace:
  - line 11  extract hdr.res = {r11 = 0x0, r15 = 0x0}
  - line 17  w3 = 0xf8
  - '         action send_to_port'
  - '         meta.egress_port = 0x1'
  - '         meta.multicast_group = 0x0'
  - '         meta.drop = false'
  - line 22  table In.t1 misses
  - line 18  action In.act1
  - line 19  hdr.res.r11 = 0xf8
  - line 20  w3 = 0xd5
  - line 29  hdr.res.r15 = 0xd5
  - '         sent to port 1'
  rules:
  - statement.assign
  - call.copy-in
  - call.copy-out
  - table.apply
  - table.miss
  - psa.send
  - psa.unicast
  - call.action
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: None)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 4408
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
notes: The action's `mov` is not in the output, so the control still reads the old value after the table.
  The likely cause is that `CopyPropagationAndElimination` counts the uses of a variable in each action
  by itself. See backends/dpdk/dpdkAsmOpt.cpp.
origin: generated
