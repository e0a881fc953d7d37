"""Packets that take the path of one which the solver found, with other values in their fields."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, lru_cache

import p4stf
from p4conform.case import Case
from p4conform.reference import Undefined
from p4conform.testgen.headers import Dissector, Field, Mend, mend_for, with_most
from p4conform.testgen.runs import Bench, without_inputs
from p4conform.testgen.search import Search
from p4conform.testgen.suite import Scope, Suite
from p4interp.semantics.observers import Part, PartKind

_ENTRIES = 64
"""Of more entries, only about so many are aimed at."""


class Example:
    def __init__(self, packet: p4stf.Packet, bench: Bench, dissector: Dissector) -> None:
        self.packet, self._bench, self._dissector = packet, bench, dissector
        self.path = self._path(packet)
        """The parts that it reaches, and how many packets leave. None if it fails the condition."""

    @cached_property
    def fields(self) -> list[Field]:
        """The payload is the last."""
        fields = self._dissector.parse(self.packet).fields
        end = max((each.offset + each.width for each in fields), default=0)
        rest = 8 * len(self.packet.data) - end
        return [*fields, Field("payload", end, rest)] if rest > 0 else fields

    def varied(self, values: Mapping[Field, int]) -> p4stf.Packet:
        """With each of the values that leaves it on its path, and its checksums mended."""
        return with_most(self.packet, values, lambda p: self._path(p) == self.path, self._mend)

    @cached_property
    def _mend(self) -> Mend:
        parsed = self._dissector.parse(self.packet)
        return mend_for(self.packet, parsed, lambda each: (self._path(each) == self.path,), False)

    def _path(self, packet: p4stf.Packet) -> tuple[frozenset[Part], int] | None:
        if not self._dissector.allows(packet):
            return None
        run = self._bench.run(packet, self._bench.start)
        parts = (
            frozenset(goal for goal in run.met if isinstance(goal, Part)) if run else frozenset()
        )
        return parts, run.copies if run else 0


@lru_cache(maxsize=8)
def examples(case: Case, condition: str, seconds: float) -> tuple[list[list[Example]], Dissector]:
    """By their paths through the code, under the case's entries. Its own packets are among them."""
    plain = without_inputs(case)
    suite = Suite(plain, Scope(False, False, condition, with_faults=True))
    entries = list(suite.entries.values())
    spared = set(entries) - set(entries[:: len(entries) // _ENTRIES + 1])
    wanted = [part for part in suite.parts if part not in spared]
    Search(suite, wanted).run(seconds, 0)
    bench = Bench(plain, Undefined.ZERO, with_faults=False)
    found = [
        packet
        for draft in suite.drafts
        for each in (draft.packets, *draft.branches)
        for packet in each
    ]
    by_path: dict[object, list[Example]] = {}
    for packet in dict.fromkeys((*found, *(each for each in case.script.packets if each.data))):
        if (example := Example(packet, bench, suite.dissector)).path:
            code = frozenset(part for part in example.path[0] if part.kind is not PartKind.ENTRY)
            by_path.setdefault((code, example.path[1]), []).append(example)
    return list(by_path.values()), suite.dissector
