format: 1
key: 'spec: sub-parser-reject-copy-out'
title: Are a sub-parser's out parameters copied out when it rejects?
verdict: portability
targets:
- bmv2
evidence:
  summary: packet 1 differs from the all-zero reading in length, hdr.data.a, as unspecified.copy-out.reject
    allows
  packet:
    port: 0
    data: 001199
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    `Sub` extracts a header into its `out` parameter and then fails a `verify`. Is the header valid
    in the caller's `hdr.data` afterwards? In v1model the packet goes on to ingress, so the answer
    decides whether its first two bytes are sent or vanish.
  sections:
  - Sub-parsers
  - 'Calling convention: call by copy in/copy out'
  - Exit statement
  text: |-
    The calling convention copies `out` arguments back "on function return". The section on
    sub-parsers identifies the callee's `reject` state with the caller's, so control never comes
    back to the call site, and it says nothing of copy-out. For `exit`, the other way of leaving a
    callee early, the text says in so many words that copy-out still happens.
  readings:
  - 'Rejecting is like `exit`: every pending copy-out is done. The packet sent is `001199`.'
  - Rejecting is a jump that skips the copy-out. `hdr.data` stays invalid, and the packet sent is `99`.
  affected: |-
    Programs that split their parser into sub-parsers and forward, mirror or count packets with
    parser errors. p4c follows both readings: with the second `sub.apply` deleted, which this packet
    never reaches, bmv2 sends `001199`.
  proposal: |-
    Add to "Sub-parsers":

    > When a sub-parser reaches `reject`, its `out` and `inout` parameters are copied out as on `accept`,
    > before the current parser reaches its own `reject` state.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 99 on port 1
  - target: the reference
    does: allows 001199 or 99
public_report: https://github.com/p4lang/p4c/issues/5524
