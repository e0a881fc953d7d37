format: 1
key: 'bmv2 crash: stacks.cpp const ShiftImpl Assertion failed died SIGABRT'
title: Reading last of an empty stack aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: bm_sim/stacks.cpp:234: const T &bm::Stack<bm::Header, bm::detail::StackP4_16<Header>>::get_last()
    const [T = bm::Header, ShiftImpl = bm::detail::StackP4_16<Header>]: Assertion `next > 0 && "stack
    empty"'' failed.'
  message: |-
    simple_switch: bm_sim/stacks.cpp:234: const T &bm::Stack<bm::Header, bm::detail::StackP4_16<Header>>::get_last() const [T = bm::Header, ShiftImpl = bm::detail::StackP4_16<Header>]: Assertion `next > 0 && "stack empty"' failed.
    simple_switch died of SIGABRT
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
  - line 9   reject with error.StackOutOfBounds
  - line 16  control C1
  - '         sent to port 0'
  rules:
  - stack.last
  - stack.out-of-bounds
  - v1model.parser-error
  - statement.assign
  warnings:
  - 'program.p4(9): [--Wwarn=uninitialized-use] warning: hdr.s.last.f may be uninitialized'
  - 'program.p4(9): [--Wwarn=invalid-header] warning: accessing a field of an invalid header hdr.data'
  - 'program.p4(9): [--Wwarn=invalid-header] warning: accessing a field of an invalid header hdr.s.last'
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
