format: 1
key: 'dpdk crash: constant compared first'
title: A comparison with a constant on the left gives an instruction that DPDK does not load
verdict: crash
targets:
- dpdk
evidence:
  summary: 'the switch crashed: DPDK refuses the compiler''s output: a jump compares a number, where its
    first operand must be a field'
  message: 'DPDK refuses the compiler''s output: a jump compares a number, where its first operand must
    be a field'
  packet:
    port: 0
    data: '0202'
  allowed:
  - - port: 1
      data: '0201'
  trace:
  - line 10  extract hdr.h = {a = 0x2, b = 0x2}
  - line 22  extern send_to_port
  - line 23  then
  - line 24  hdr.h.b = 0x1
  - '         sent to port 1'
  rules:
  - operator.order
versions:
  p4c-dpdk: '0.1 (SHA: 34b86e9bac BUILD: Release)'
  dpdk: 22.11.11
  p4conform: 0.1.0
origin: generated
repository: p4lang/p4c
notes: The first operand of `jmpeq`, `jmpneq`, `jmplt` and `jmpgt` must be a field.
