format: 1
key: 'dpdk crash: switch on no action'
title: A switch with the label NoAction gives an instruction that DPDK does not load
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the switch crashed: DPDK refuses the compiler''s output: a jump tests for an action that is
    not declared'
  message: 'DPDK refuses the compiler''s output: a jump tests for an action that is not declared'
  packet:
    port: 0
    data: '0202'
  allowed:
  - - port: 1
      data: '0201'
  trace:
  - line 10  extract hdr.h = {a = 0x2, b = 0x2}
  - line 26  extern send_to_port
  - line 21  table Main.t misses on hdr.h.a = 0x2
  - '         action NoAction'
  - line 28  case
  - line 29  hdr.h.b = 0x1
  - '         sent to port 1'
  rules:
  - switch.action-run
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: The action is declared as `NoAction`, and `jmpa` names it with the suffix of its copy.
