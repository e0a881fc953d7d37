format: 1
key: 'dpdk violation: stale read'
title: A constant that is stored once is lost if its one use is a test
verdict: violation
targets:
- dpdk
evidence:
  summary: packet 1 differs in hdr.res.r8
  packet:
    port: 0
    data: '00'
  allowed:
  - - port: 1
      data: '01'
  observed:
  - port: 1
    data: '00'
  fields:
  - name: port
    allowed: '1'
    observed: '1'
    differs: false
  - name: hdr.res.r8
    allowed: '0x01'
    observed: '0x00'
    differs: true
  trace:
  - line 9   extract p.res = {r8 = 0x0}
  - line 10  q.m1 = true
  - line 23  extern send_to_port
  - line 17  action act
  - line 18  to = true
  - line 26  hdr.res.r8 = 0x1
  - '         sent to port 1'
  rules:
  - statement.assign
  - call.copy-in
  - call.copy-out
  - call.extern
  - call.out-parameter
  - cast.keep-bits
  - pna.send
  - call.action
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: None)'
  dpdk: 22.11.11
  p4conform: 0.1.0
seed: 3217
blame:
  explanation: No pass of the front end or the mid end changes the result, so the back end or the switch
    is at fault.
notes: The `mov` of the constant is not in the output, and the jump still reads the field. The likely
  cause is that `CopyPropagationAndElimination` removes it, though it puts no constant in the first operand
  of a jump. See backends/dpdk/dpdkAsmOpt.cpp.
origin: generated
