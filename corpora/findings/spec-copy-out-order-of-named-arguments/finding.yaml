format: 1
key: 'spec: copy-out-order-of-named-arguments'
title: In which order are named arguments copied out?
verdict: agree
targets:
- bmv2
evidence:
  summary: 1 packets as allowed
  packet:
    port: 0
    data: '0000'
  warnings:
  - 'program.p4(22): [--Wwarn=ordering] warning: second = hdr.data.a: ''out'' argument has fields in common
    with hdr.data.a'
  - 'program.p4(22): [--Wwarn=ordering] warning: first = hdr.data.a: ''out'' argument has fields in common
    with hdr.data.a'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The call names its two `out` arguments in the opposite order to the parameters, and both are the
    same field. Which value is copied last?
  sections:
  - 'Calling convention: call by copy in/copy out'
  - Method invocations and function calls
  text: |-
    Step 1 of the calling convention evaluates arguments from left to right "as they appear in the
    function call expression". Step 6 copies the temporaries back "in order from left to right"
    without those words, and the temporaries are those of the rewritten call, which is positional.
  readings:
  - 'Left to right as written in the call: `first` is copied last, and the packet sent is `1100`.'
  - 'Left to right in the parameter list: `second` is copied last, and the packet sent is `2200`.'
  affected: |-
    Writers of compilers and tools that turn named arguments into positional ones early, which
    silently picks the second reading. Programs are affected where two arguments overlap, such as a
    header and one of its fields.
  proposal: |-
    In step 6 of "Calling convention: call by copy in/copy out", replace "in order from left to right" with:

    > in the order in which the arguments appear in the function call expression, from left to right,

    p4c already does this for functions, actions and controls, except in a call that leaves a
    parameter to its default value.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 1100 on port 1
  - target: the reference
    does: allows 1100 or 2200
