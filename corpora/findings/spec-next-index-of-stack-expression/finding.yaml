format: 1
key: 'spec: next-index-of-stack-expression'
title: What is the nextIndex of a header stack expression?
verdict: crash
targets:
- bmv2
evidence:
  summary: 'the switch crashed: terminate called after throwing an instance of ''Json::LogicError'''
  packet:
    port: 0
    data: '01012222'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The parser fills one element of a stack, assigns the stack an expression with one valid and one
    invalid element, and extracts into `next`. Which element is written?
  sections:
  - Header stack expressions
  - Operations on header stacks
  text: |-
    Assigning a stack copies all of it, "as well as `nextIndex`". A stack expression is a stack, so
    it has a `nextIndex`, but the text gives it no value.
  readings:
  - It is 0, as in a fresh stack. Element 0 is overwritten, and the packet sent is `2222`.
  - It is the number of leading valid elements, or the assignment is one of elements only and leaves the
    counter at 1. The packet sent is `11112222`.
  - It is the size of the stack, and the `extract` fails with `StackOutOfBounds`.
  affected: |
    Parsers that reset or preload a stack. The reference gives `11112222` for the program as
    `p4test` leaves it after its mid end, so p4c takes the second reading. That keeps the counter of the target, which a value cannot know. So
    the proposal takes the first, the only one in which the expression has one value wherever it stands.
  proposal: |-
    Add to "Header stack expressions":

    > The `nextIndex` of the value of a header stack expression is 0.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: crashes before any packet, through a bug with every stack expression that has a literal
  - target: the reference
    does: allows any nextIndex from 0 to the size, and so each reading
