format: 1
key: 'spec: failed-extract-of-valid-header'
title: Does a failed extract invalidate a header that was valid?
verdict: agree
targets:
- bmv2
evidence:
  summary: 1 packets as allowed
  packet:
    port: 0
    data: '010203'
versions:
  p4test: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  p4c-bm2-ss: '1.2.5.16 (SHA: 34b86e9bac BUILD: Release)'
  simple_switch: 1.15.5 (commit 9674187)
  p4c-bm2-psa: '0.0.1 (SHA: 34b86e9bac)'
  psa_switch: 1.15.5 (commit 9674187)
  p4conform: 0.1.0
question:
  question: |-
    The second `extract` into `hdr.data` finds only one byte left and fails with `PacketTooShort`.
    Is `hdr.data` still valid, with the bytes of the first `extract`?
  sections:
  - Fixed-width extraction
  - 'Calling convention: call by copy in/copy out'
  text: |-
    The pseudo-code of `extract` checks the length before it touches the header, which leaves the
    header as it was. But the header is passed as an `out` parameter, and the calling convention
    sets an `out` header to invalid on entry. Whether that invalid header is copied back when the
    call rejects is not said.

    In p4-spec 880 the working group agreed that the architecture defines, or leaves undefined, what a
    parser's outputs hold after `reject`. The text does not say so yet, and neither do v1model and PSA.
  readings:
  - 'The pseudo-code is the whole story: the header keeps its value. The packet sent is `010203`.'
  - The parameter is invalidated on entry and copied out on the reject. The packet sent is `03`.
  affected: |-
    Parsers that extract into one header repeatedly, as when skipping options or keeping the
    innermost of several tags. It also matters to any rule for copy-out on a reject: one that copies
    everything out picks the second reading unless it excepts `extract`.
  proposal: |-
    Add to "Fixed-width extraction", after the pseudo-code:

    > A call of `extract` that ends in `reject` does not copy out its argument. What the parser's own
    > parameters then hold is for the architecture to specify.

    Add to the parser's description in PSA and in v1model:

    > A call of `extract` that fails leaves its header as it was.
  behaviours:
  - target: p4c
    does: accepts the program
  - target: bmv2
    does: sends 010203 on port 1
  - target: the reference
    does: allows 010203 or 03
public_report: https://github.com/p4lang/p4-spec/issues/880
