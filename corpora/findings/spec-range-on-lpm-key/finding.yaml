format: 1
key: 'spec: range-on-lpm-key'
title: What does a range mean in an entry for an lpm key?
verdict: unsupported
targets:
- bmv2
evidence:
  summary: 'program.p4(19): [--Werror=unsupported] error: 1 .. 2: unsupported LPM key expression'
  packet:
    port: 0
    data: '0200'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The range `1 .. 2` is no prefix. Is it a valid entry for an `lpm` key, and if so, what is its
    length when it competes with other entries?
  sections:
  - Keys
  - Entries
  text: |-
    An `lpm` entry is a value and a mask of leading ones, and a longer mask wins. "Entries" lets a
    key set define several entries, depending on the match kind, and does not say for which kinds a
    range may do so, or how it is cut up.
  readings:
  - The entry is invalid.
  - It stands for the fewest prefixes that cover it, here `1/8` and `2/8`. The packet sent is `02ee`.
  - It stands for one full-length prefix for each value. That gives the same packet here, but a range
    such as `0 .. 127` then beats the prefix `0/2`, to which it loses under the second reading.
  affected: |-
    Authors who write address ranges as constant entries, and back ends that expand ranges: two
    valid expansions can choose different winners.
  proposal: |-
    Add to "Entries":

    > The key set for an `lpm` key must not be a range.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: 'refuses it as a limit of the target: unsupported LPM key expression'
  - target: the reference
    does: accepts the program as a departure, and then allows 02ee, with either length for the range
public_report: https://github.com/p4lang/p4c/issues/5384
