format: 1
key: 'spec: loop-over-changing-stack'
title: Does a for-in loop see writes to the stack that it iterates over?
verdict: unsupported
targets:
- bmv2
evidence:
  summary: 'program.p4(19): [--Werror=unsupported] error: BMV2 does not support for-in loops'
  packet:
    port: 0
    data: '000011002200'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The first iteration overwrites the second element of the stack. Does the loop variable then take
    the old element or the new one?
  sections:
  - For statement
  text: |-
    The loop runs once for "each element in a list expression, array or header stack". The next
    sentence has "the list or range expression" evaluated once, before the first iteration, and
    leaves arrays and stacks out. Nor is it said whether invalid elements, or those past
    `nextIndex`, are visited.
  readings:
  - The stack is copied before the loop, like a list. The packet sent is `22001100ee00`.
  - Each element is read when its iteration starts, as unrolling the loop would have it. The packet sent
    is `ee001100ee00`.
  affected: |-
    Programs that shift, compact or sort a stack in a loop, and back ends that have yet to implement
    these loops: the first reading costs a copy of the whole stack.
  proposal: |-
    In "For statement", replace "The list or range expression itself will only be evaluated once, before the first iteration of the loop." with:

    > The range, list, array or header stack is evaluated once, before the first iteration of the loop,
    > and the loop variable takes its values from that copy. Every element of a header stack is
    > visited, whether or not it is valid.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: 'refuses it as a limit of the target: BMV2 does not support for-in loops'
  - target: the reference
    does: allows 22001100ee00 or ee001100ee00
