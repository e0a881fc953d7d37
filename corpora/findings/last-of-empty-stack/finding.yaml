format: 1
key: 'bmv2 crash: stacks.cpp const ShiftImpl Assertion failed died SIGABRT'
title: Reading last of an empty stack aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: bm_sim/stacks.cpp:234: const T& bm::Stack<T, ShiftImpl>::get_last()
    const [with T = bm::Header; ShiftImpl = bm::detail::StackP4_16<bm::Header>]: Assertion `next > 0 &&
    "stack empty"'' failed.'
  message: |-
    simple_switch: bm_sim/stacks.cpp:234: const T& bm::Stack<T, ShiftImpl>::get_last() const [with T = bm::Header; ShiftImpl = bm::detail::StackP4_16<bm::Header>]: Assertion `next > 0 && "stack empty"' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '01'
  allowed:
  - - port: 0
      data: '01'
  trace:
  - line 9   extract hdr.data = {a = 0x1}
  - line 10  reject with error.StackOutOfBounds
  - '         sent to port 0'
  rules:
  - stack.last
  - stack.out-of-bounds
  - v1model.parser-error
  - statement.assign
  warnings:
  - 'program.p4(10): [--Wwarn=uninitialized-use] warning: hdr.s.last.a may be uninitialized'
  - 'program.p4(10): [--Wwarn=invalid-header] warning: accessing a field of an invalid header hdr.s.last'
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The parser must reject with `StackOutOfBounds` ("Operations on header stacks").
origin: aimed
