format: 1
key: 'spec: parser-writes-before-reject'
title: Do a parser's writes to its out parameters survive a reject?
verdict: portability
targets:
- bmv2
evidence:
  summary: packet 1 differs from the all-zero reading in hdr.data.b, as unspecified.write-before-reject
    allows
  packet:
    port: 0
    data: '0000'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The parser writes `0x11` to a field, fails a `verify`, and would have written `0x22` after it.
    What does the next block see in that field?
  sections:
  - The Parser abstract machine
  - verify
  - 'Calling convention: call by copy in/copy out'
  text: |-
    `verify` causes "an immediate transition to `reject`", and an architecture may pass such a
    packet on to its next block. Nothing says what the parser's `out` and `inout` parameters then
    hold. The calling convention speaks only of copy-out on return.

    In p4-spec 880 the working group agreed that the architecture defines, or leaves undefined, what a
    parser's outputs hold after `reject`. The text does not say so yet, and neither do v1model and PSA.
  readings:
  - The parameters hold what they held at the moment of the reject. The packet sent is `0011`, and p4c
    is wrong to remove the first write as dead.
  - After a reject the parameters hold nothing defined, so a compiler may remove the write. No program
    could then use the headers that were extracted before the error.
  affected: |-
    Every v1model and PSA program that looks at `parser_error` and at what was parsed so far, for
    instance a metadata field that records how far the parser got. bmv2 keeps the extracted header
    but loses the write, which fits neither reading well.
  proposal: |-
    Add to "The Parser abstract machine", after the paragraph on what an architecture must specify:

    > The values of a parser's `out` and `inout` parameters in the `reject` state are unspecified, unless
    > the architecture specifies them.

    Add to the parser's description in PSA and in v1model:

    > When a parser reaches `reject`, its parameters are copied out with the values that they have at
    > that moment.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 0000 on port 1
  - target: the reference
    does: 'allows 0011, or the loss of a write that the parser would overwrite: 0000'
public_report: https://github.com/p4lang/p4-spec/issues/880
