"""Random entries and packets, for a program on which the solver has run out of time."""

from __future__ import annotations

import time
from collections.abc import Collection
from dataclasses import replace

import p4stf
from p4conform.generate.choices import SeededChoices
from p4conform.generate.entries import entries_for
from p4conform.generate.inputs import packet_for
from p4conform.testgen.headers import SHORTEST_FRAME
from p4conform.testgen.suite import Candidate, Suite
from p4interp.semantics.observers import Part

_MOST = 256


def guess(suite: Suite, wanted: Collection[Part], seed: int, seconds: float) -> None:
    """Offer the suite those that reach a wanted part. It tries one at least."""
    deadline = time.process_time() + seconds
    draft, choices = suite.blank(), SeededChoices(seed, "guesses")
    program = draft.bench.switch.machine.program
    if suite.scope.entries:
        draft.install(Candidate((), ((None, entries_for(program, choices)),)))
    added = tuple(c for c in (*draft.bench.given, *draft.setup) if isinstance(c, p4stf.Add))
    for _ in range(_MOST):
        packet = packet_for(program, added, choices)
        packet = replace(packet, data=packet.data.ljust(SHORTEST_FRAME, b"\0"))
        run = draft.bench.run(packet, draft.state)
        if run and (aims := (run.met - suite.met).intersection(wanted)):
            suite.offer(Candidate((packet,), draft=draft), aims)
        if time.process_time() >= deadline:
            return
