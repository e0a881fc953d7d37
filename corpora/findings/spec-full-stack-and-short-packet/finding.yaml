format: 1
key: 'spec: full-stack-and-short-packet'
title: Which error does extract(stack.next) give when the stack is full and the packet is too short?
verdict: portability
targets:
- bmv2
evidence:
  summary: packet 1 differs from the all-zero reading in hdr.data.a, as unspecified.full-stack-short-packet
    allows
  packet:
    port: 0
    data: '0000010203'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    At the last `extract` the stack is full, and only one byte of the packet is left. Is the error
    `StackOutOfBounds` (the program sends `55...`) or `PacketTooShort` (`77...`)?
  sections:
  - Operations on header stacks
  - Fixed-width extraction
  text: |-
    Evaluating `hs.next` on a full stack rejects with `StackOutOfBounds`, and arguments are
    evaluated before the call. The pseudo-code of `extract` has its own test for a full stack, and
    puts it after the test of the packet's length, and even after the write to the header.
  readings:
  - The argument is evaluated first, so the error is `StackOutOfBounds`. The test in the pseudo-code can
    then never fail.
  - The pseudo-code gives the order, so the error is `PacketTooShort`.
  affected: |-
    Programs that treat the two errors differently, and test generators that must predict
    `parser_error` for truncated packets with MPLS or VLAN stacks.
  proposal: |-
    Delete the test for a full stack from the pseudo-code of both forms of `extract`, and add to "Fixed-width extraction":

    > The argument is evaluated before the call. If it is `next` of a full stack, the error is therefore
    > `StackOutOfBounds`, however many bits are left in the packet.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 5500010203 on port 1
  - target: the reference
    does: allows 5500010203 or 7700010203
