format: 1
key: 'spec: set-valid-on-valid-header'
title: Does setValid() on a valid header keep its fields?
verdict: agree
targets:
- bmv2
evidence:
  summary: 1 packets as allowed
  packet:
    port: 0
    data: '1122'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: '`hdr.data` is valid when `setValid()` is called on it. Are its fields still those of the
    packet?'
  sections:
  - Operations on headers
  - Reading uninitialized values and writing fields of invalid headers
  - Operations on header unions
  text: |-
    `setValid()` only "sets the header's validity bit". A read is unspecified if the field "has not
    been initialized since the header was last made valid", and it is not said whether a second
    `setValid()` makes a header valid anew. For a member of a union, the text has every member
    unspecified after `setValid()`, with no exception for the one that was valid already.
  readings:
  - The call changes nothing, and the packet sent is `1122`.
  - The call makes the header valid anew, so both bytes are unspecified, and a compiler may remove earlier
    writes to them.
  affected: |-
    The many programs that call `setValid()` in an action without knowing whether the parser has
    extracted the header, and then write only some of its fields.
  proposal: |-
    In "Operations on headers", add to the item on `setValid()`:

    > If the header is valid already, the call has no effect, also where the header is a member of a
    > header union.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 1122 on port 1
  - target: the reference
    does: allows any two bytes, and so each reading
