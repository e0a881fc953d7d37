format: 1
key: 'spec: parser-writes-before-reject'
title: Do a parser's writes to its out parameters survive a reject?
verdict: violation
targets:
- bmv2
evidence:
  summary: packet 1 differs in hdr.data.b
  packet:
    port: 0
    data: '0000'
  packet_fields:
  - name: hdr.data.a
    value: '0x00'
  - name: hdr.data.b
    value: '0x00'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5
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
    State that reaching `reject` copies out the parser's parameters as they stand, exactly as
    reaching `accept` does.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 0000 on port 1
  - target: tofino
    does: sends 0011 on port 1
  - target: the reference
    does: allows 0011
