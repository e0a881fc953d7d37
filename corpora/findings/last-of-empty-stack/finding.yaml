format: 1
key: 'bmv2 crash: stacks.cpp const ShiftImpl Assertion failed died SIGABRT'
title: Reading last of an empty stack aborts the switch
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: simple_switch: src/bm_sim/stacks.cpp:234: const
    T &bm::Stack<bm::Header, bm::detail::StackP4_16<Header>>::get_last() const [T = bm::Header, ShiftImpl
    = bm::detail::StackP4_16<Header>]: Assertion `next > 0 && "stack empty"'' failed.'
  message: |-
    simple_switch: src/bm_sim/stacks.cpp:234: const T &bm::Stack<bm::Header, bm::detail::StackP4_16<Header>>::get_last() const [T = bm::Header, ShiftImpl = bm::detail::StackP4_16<Header>]: Assertion `next > 0 && "stack empty"' failed.
    simple_switch died of SIGABRT
  packet:
    port: 0
    data: '0102030411223344'
  packet_fields:
  - name: hdr.data.a
    value: '0x01'
  - name: hdr.data.b
    value: '0x02'
  - name: hdr.data.c
    value: '0x03'
  - name: hdr.data.d
    value: '0x04'
  - name: payload
    value: '11223344'
  allowed:
  - - port: 0
      data: 010203ee11223344
  trace:
  - '         8 bytes arrive on port 0'
  - line 9   parser Parse
  - line 10  state start
  - line 11  hdr.data = {a = 0x1, b = 0x2, c = 0x3, d = 0x4}
  - line 12  reject with error.StackOutOfBounds
  - line 17  control In
  - line 19  then
  - line 20  hdr.data.d = 0xee
  - line 29  control Deparse
  - line 31  hdr.data
  - '         sent to port 0'
  rules:
  - equal.scalar
  - stack.last
  - stack.out-of-bounds
  - v1model.parser-error
  - statement.assign
  - statement.if
versions:
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
  p4conform: 0.1.0
blame:
  explanation: The compiler finishes, so the back end or the switch is at fault.
public_report: none
notes: The parser must reject with `StackOutOfBounds` ("Operations on header stacks").
