format: 1
key: 'spec: mask-on-exact-key'
title: May an entry give a mask for an exact key?
verdict: unsupported
targets:
- bmv2
evidence:
  summary: 'program.p4(19): [--Werror=unsupported] error: 16 &&& 254: unsupported exact key expression'
  packet:
    port: 0
    data: '1100'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The entry `0x10 &&& 0xFE` stands for two values of an `exact` key. Is the program valid, and
    does `0x11` match?
  sections:
  - Keys
  - Entries
  text: |-
    For `exact`, the value in the table "specifies exactly the value" that the key must have. But
    the only typing rule for an entry is that the element type of each set is the type of its key,
    and "Entries" adds that a key set "may define one or multiple entries", which the compiler
    synthesizes. No table says which forms of set go with which match kind.
  readings:
  - The entry is invalid, and every compiler must refuse it.
  - It is valid and stands for the entries `0x10` and `0x11`, so the packet sent is `11ee`. A target that
    cannot expand it refuses it as a limit of its own.
  affected: |-
    Authors who check programs with `p4test`, and tools that turn constant entries into P4Runtime
    entries, where an exact match has no mask.
  proposal: |-
    Add to "Entries":

    > The key set for an `exact` key must be a single value. That for an `lpm` key may also be `_`, or a
    > mask of ones followed by zeros. That for a `ternary` key may also be `_` or any mask. An
    > architecture specifies the key sets of its own match kinds.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: 'refuses it as a limit of the target: unsupported exact key expression'
  - target: the reference
    does: accepts the program as a departure, and then allows 11ee
public_report: https://github.com/p4lang/p4c/issues/5529
