"""Packets for the edges of entries, made without the solver from a packet that looks up the table.

A key is usually a field of the packet, or a copy of one, so a field that has its value is changed.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import combinations, islice, product

import p4stf
from p4conform.bitfields import bits_at, with_bits
from p4conform.testgen.headers import Field
from p4conform.testgen.probe import Goal, Lookup
from p4conform.testgen.runs import Run
from p4conform.testgen.suite import Candidate, Draft, Suite
from p4interp.semantics.entries import Entry, KeyFormat
from p4interp.semantics.keysets import Interval, Match
from p4interp.values.concrete import parts
from p4interp.values.scalar import ones

_Keys = tuple[int, ...]
_PORT = Field("", -1, 0)
_FEW_ENTRIES = 32
"""In a table with no more, each bit of a mask and each overlap gets a packet."""
_TRIES = 3
_GUESSES = 4


class Aimer:
    def __init__(self, suite: Suite, wanted: Collection[Goal], edges: bool) -> None:
        """Without `edges`, one packet an entry is enough."""
        self._suite, self._wanted, self._edges = suite, wanted, edges
        self._seen = 0
        self._done: set[tuple[str, int]] = set()
        self._failures: Counter[tuple[str, int]] = Counter()

    def catch_up(self) -> None:
        """Start from each packet that the suite has gained from elsewhere."""
        for draft, run in self._suite.runs[self._seen :]:
            lookups = (goal for goal in run.met if isinstance(goal, Lookup))
            known = [each for each in lookups if all(isinstance(key, int) for key in each.keys)]
            for lookup in sorted(known):
                self._aim(draft, run, lookup)
        self._seen = len(self._suite.runs)

    def _aim(self, draft: Draft, run: Run, lookup: Lookup) -> None:
        suite, table = self._suite, draft.bench.switch.tables[lookup.table]
        entries = [e for e in table.entries if suite.entries.get((table.name, e.number))]
        base, is_small = tuple(parts(key)[0] for key in lookup.keys), len(entries) <= _FEW_ENTRIES
        sources: list[list[Field]] = []
        for entry in entries:
            name = table.name, entry.number
            part = suite.entries[name]
            if name in self._done or self._failures[name] >= _TRIES or part not in self._wanted:
                continue
            sources = sources or self._sources(run.packet, table.formats, base)
            inside = tuple(map(_inside, entry.matches, base))
            if not self._edges:
                self._send(draft, run.packet, lookup, sources, inside, part)
                continue
            probes = [*_edges(entry, table.formats, inside, is_small)]
            probes += _overlaps(entry, entries, inside) if is_small and table.needs_priority else ()
            sent = [self._send(draft, run.packet, lookup, sources, keys) for keys in probes]
            if all(sent):
                self._done.add(name)
            self._failures[name] += 1

    def _sources(
        self, packet: p4stf.Packet, formats: tuple[KeyFormat, ...], keys: _Keys
    ) -> list[list[Field]]:
        """For each key, the fields that it may come from. One of its name comes first."""
        fields, found = self._suite.dissector.parse(packet).fields, []
        for key, value in zip(formats, keys, strict=True):
            alike = [f for f in fields if bits_at(packet.data, f.offset, f.width) == value]
            alike = [each for each in alike if each.width == key.width or value >> 8]
            alike += [_PORT] * (packet.port == value and "port" in key.name.lower())
            tail = key.name.partition(".")[2]
            found.append(sorted(alike, key=lambda each: each.name.partition(".")[2] != tail))
        return found

    def _send(
        self,
        draft: Draft,
        packet: p4stf.Packet,
        lookup: Lookup,
        sources: list[list[Field]],
        keys: _Keys,
        aim: Goal | None = None,
    ) -> bool:
        aim = aim or Lookup(lookup.table, keys)
        if aim in self._suite.met:
            return True
        changed = [place for place, key in enumerate(keys) if key != lookup.keys[place]]
        for fields in islice(product(*(sources[place] for place in changed)), _GUESSES):
            aimed = packet
            for (_, offset, width), value in zip(fields, (keys[p] for p in changed), strict=True):
                data = with_bits(aimed.data, offset, width, value) if width else aimed.data
                aimed = replace(aimed, data=data, port=aimed.port if width else value)
            if self._suite.offer(Candidate((aimed,), draft=draft), [aim]):
                return True
        return False


def _ends(match: Match) -> tuple[int, int]:
    return parts(match[0])[0], parts(match[1])[0]


def _inside(match: Match, near: int) -> int:
    """A key that matches, with the free bits of another."""
    first, second = _ends(match)
    if isinstance(match, Interval):
        return near if first <= near <= second else first
    return first & second | near & ~second


def _edges(
    entry: Entry, formats: tuple[KeyFormat, ...], inside: _Keys, every_bit: bool
) -> Iterator[_Keys]:
    """The lowest and the highest keys that match, and those just outside in one field."""
    lowest, highest, outside = list(inside), list(inside), []
    for place, (match, key) in enumerate(zip(entry.matches, formats, strict=True)):
        first, second = _ends(match)
        if isinstance(match, Interval):
            lowest[place], highest[place] = first, second
            outside += [(place, end & ones(key.width)) for end in (first - 1, second + 1)]
        elif second and key.kind != "exact":
            lowest[place], highest[place] = first & second, first | ones(key.width) & ~second
            cared = [1 << bit for bit in range(key.width) if second >> bit & 1]
            is_mask = every_bit and key.kind == "ternary" and len(cared) <= 16
            flipped = cared if is_mask else {cared[0], cared[-1 if key.kind == "ternary" else 0]}
            outside += [(place, inside[place] ^ bit) for bit in sorted(flipped)]
    yield from (tuple(lowest), tuple(highest))
    yield from ((*inside[:place], value, *inside[place + 1 :]) for place, value in outside)


def _overlaps(entry: Entry, entries: list[Entry], inside: _Keys) -> Iterator[_Keys]:
    """Keys that it shares with another entry, where the priorities decide."""
    for first, second in combinations(entries, 2):
        if first is entry and first.rank != second.rank and entry.overlaps(second):
            yield tuple(map(_inside, second.matches, inside))
