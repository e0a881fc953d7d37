"""A packet that meets a fault is often dropped with it and without it, for another reason.

It then gets the fields of a packet that is sent, as far as it still meets the fault.
"""

from __future__ import annotations

from dataclasses import replace

import p4stf
from p4conform.bitfields import bits_at
from p4conform.testgen.headers import mend_for, with_most
from p4conform.testgen.probe import Goal
from p4conform.testgen.suite import Candidate, Draft, Suite


def cross(suite: Suite, draft: Draft, packet: p4stf.Packet, fault: Goal) -> None:
    """Offer the suite the result."""

    def meets(packet: p4stf.Packet) -> bool:
        run = suite.dissector.allows(packet) and draft.bench.run(packet, draft.state, roughly=True)
        return bool(run and fault in run.met)

    sent = [run for owner, run in suite.runs if owner is draft and run.copies]
    own = draft.bench.run(packet, draft.state)
    if own is None or fault not in own.met or not sent:
        return
    donor = max(sent, key=lambda run: (len(run.met & own.met), len(run.met))).packet
    if meets(moved := replace(packet, port=donor.port)):
        packet = moved
    parsed = suite.dissector.parse(donor)
    inside = (each for each in parsed.fields if each.offset + each.width <= 8 * len(packet.data))
    values = {field: bits_at(donor.data, field.offset, field.width) for field in inside}
    mend = mend_for(packet, suite.dissector.parse(packet), lambda each: (meets(each),), cuts=False)
    suite.offer(Candidate((with_most(packet, values, meets, mend),), draft=draft), [fault])
