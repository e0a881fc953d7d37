"""The tests so far. A packet that reaches something new goes into the first that it fits."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

import p4stf
from p4conform.case import Case
from p4conform.reference import Undefined
from p4conform.testgen.facts import Asking, Facts, are_consistent
from p4conform.testgen.headers import Dissector, mend_for
from p4conform.testgen.probe import Fault, Goal
from p4conform.testgen.runs import Bench, Cell, Check, Run
from p4interp.semantics.flow import nothing
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Part

MOST_REPEATS = 2048
_CHANCES = 6
"""Packets on which a fault is tried, of those that were not made for it."""


@dataclass(frozen=True, slots=True)
class Scope:
    """What a test is free to choose."""

    entries: bool
    defaults: bool
    condition: str = ""
    with_faults: bool = False
    shortest: int = 0
    """The bytes that a frame needs in order to enter or leave."""


@dataclass(frozen=True, slots=True)
class Candidate:
    packets: tuple[p4stf.Packet, ...]
    """The last is to reach something, and the others prepare the state."""
    commands: tuple[tuple[object, Sequence[p4stf.Command]], ...] = ()
    """For each of the facts that needs any. Those for None set the first state."""
    facts: Facts = field(default_factory=dict)
    lead: p4stf.Packet | None = None
    """It is sent first, as often as it takes."""
    draft: Draft | None = None
    """The only test that it is for, if it rests on that one's entries or state."""
    only_if_firm: bool = False


@dataclass(frozen=True, slots=True)
class Exchange:
    run: Run
    checks: Sequence[Check | p4stf.CheckDigest] = ()

    @property
    def commands(self) -> tuple[p4stf.Command, ...]:
        return self.run.packet, *self.run.expectations, *self.checks


@dataclass(slots=True)
class Test:
    __test__ = False

    setup: list[p4stf.Command]
    """What it adds to the given control plane."""
    exchanges: list[Exchange] = field(default_factory=list)


class Draft:
    """A test that is being written."""

    def __init__(self, bench: Bench) -> None:
        self.bench, self.state = bench, bench.start
        self.facts: dict[Asking, tuple[int, ...]] = {}
        self.setup: list[p4stf.Command] = []
        self.packets: list[p4stf.Packet] = []
        self.branches: list[tuple[p4stf.Packet, ...]] = []
        """Sequences that start afresh, and whose last packet leaves a port or the state open."""
        self.watched: dict[p4stf.Packet, list[Cell]] = defaultdict(list)
        """Cells that a packet must leave alone, and would change if the program had a fault."""

    @property
    def is_blank(self) -> bool:
        return not (self.facts or self.packets or self.setup)

    def fits(self, candidate: Candidate) -> bool:
        if any(fact is None for fact, _ in candidate.commands):
            return self.is_blank
        new = (c for fact, some in candidate.commands if fact not in self.facts for c in some)
        added = Counter(each.table for each in new if isinstance(each, p4stf.Add))
        has_room = all(count <= self.bench.room(table) for table, count in added.items())
        return (has_room or self.is_blank) and are_consistent(self.facts, candidate.facts)

    def install(self, candidate: Candidate) -> None:
        for fact, commands in candidate.commands:
            if fact not in self.facts:
                before = chain(self.bench.given, self.setup)
                self.setup += self.bench.install(_numbered(commands, before))
        self.facts.update(candidate.facts)

    def replay(self, packets: Sequence[p4stf.Packet], state: Memory | None) -> list[Run]:
        """It ends after a run that is not firm, and before one that cannot be a test."""
        runs: list[Run] = []
        for packet in packets:
            if state is None or (run := self.bench.run(packet, state)) is None:
                break
            runs.append(run)
            state = run.after if run.is_firm else None
        return runs

    def noticed(self, run: Run, goals: Collection[Goal]) -> set[Fault]:
        """The faults among them that would fail the test at this run."""
        found = set()
        for fault in (each for each in goals if isinstance(each, Fault) and each in run.met):
            if (cells := self.bench.telltales(run, fault)) is not None:
                self.watched[run.packet] += cells
                found.add(fault)
        return found

    def tests(self, with_digests: bool) -> Iterator[Test]:
        """Run again from the start, since entries have come in between the packets."""

        def exchange(run: Run, checks: Sequence[Check] = ()) -> Exchange:
            return Exchange(run, (*checks, *run.digests) if with_digests else checks)

        bench, main = self.bench, Test(self.setup)
        state = checked = bench.start
        for packet, following in zip(self.packets, [*self.packets[1:], None], strict=False):
            if (run := bench.run(packet, state)) and run.after and run.is_firm:
                checks: Sequence[Check] = ()
                if packet != following:
                    checks = bench.checks(replace(run, before=checked), self.watched[packet])
                    checked = run.after
                main.exchanges.append(exchange(run, checks))
                state = run.after
        shared, others = Test(self.setup) if bench.stores else main, []
        for branch in dict.fromkeys(self.branches):
            if len(runs := self.replay(branch, bench.start)) < len(branch):
                continue
            after = runs[-1].after
            if not bench.stores or (after and bench.contents(after) == bench.contents(bench.start)):
                shared.exchanges += map(exchange, runs)
            else:
                others.append(Test(self.setup, list(map(exchange, runs))))
        tests = [main, shared, *others] if bench.stores else [main]
        return (test for test in tests if test.exchanges)


class Suite:
    def __init__(self, case: Case, scope: Scope, extends: bool = False) -> None:
        """With `extends` it is one test that goes on from the case's own, and expects nothing."""
        self.case, self.scope, self.extends = case, scope, extends
        self.dissector = Dissector(case, scope.condition)
        self.drafts: list[Draft] = []
        bench = self.blank().bench
        self.parts, self.faults, self.entries = bench.probe.parts, bench.probe.faults, bench.entries
        self.met: set[Goal] = set(bench.already_met)
        """A fault is here once a test would notice it."""
        self.maybe: set[Goal] = set()
        self.runs: list[tuple[Draft, Run]] = []
        """Those that were kept for what they reach."""
        self.tick = nothing
        """It may raise `BoundReached`."""
        self._reviewed = 0
        self._chances: Counter[Fault] = Counter()

    def blank(self) -> Draft:
        if not self.drafts or not (self.drafts[-1].is_blank or self.extends):
            undefined = Undefined.ZERO if self.extends else Undefined.ANY
            bench = Bench(self.case, undefined, self.scope.with_faults, self.scope.shortest)
            self.drafts.append(Draft(bench))
        return self.drafts[-1]

    def offer(self, candidate: Candidate, aims: Collection[Goal]) -> Run | None:
        """The run of its last packet, if that reaches one of the aims and is kept."""
        for draft in self._drafts_for(candidate):
            draft.install(candidate)
            runs = self._reaching(draft, candidate, aims)
            is_wanted = runs and (runs[-1].is_firm or not candidate.only_if_firm)
            if is_wanted and self._keep(draft, runs, aims):
                return runs[-1]
        return None

    def mended(self, draft: Draft, packet: p4stf.Packet, aims: Collection[Goal]) -> p4stf.Packet:
        """As realistic as it can be while it reaches the aims."""

        def score(packet: p4stf.Packet) -> tuple[int, ...]:
            run = self.dissector.allows(packet) and draft.bench.run(
                packet, draft.state, roughly=True
            )
            if not run:
                return ()
            reached = len(run.met.intersection(aims)), len(run.maybe.intersection(aims))
            return *reached, run.is_firm, bool(run.copies), run.has_right_checksums

        mend = mend_for(packet, self.dissector.parse(packet), score)
        return replace(packet, data=mend(packet.data))

    def leaves_a_wrong_checksum(self, candidate: Candidate, aims: Collection[Goal]) -> bool:
        """One that the program verifies, after its packet is mended."""
        for draft in self._drafts_for(candidate):
            draft.install(candidate)
            run = draft.bench.run(
                self.mended(draft, candidate.packets[-1], aims), draft.state, roughly=True
            )
            return run is not None and not (run.has_right_checksums and run.met.issuperset(aims))
        return False

    def review(self) -> None:
        """Find the faults that the packets since the last review notice by the way."""
        for draft, run in self.runs[self._reviewed :]:
            self.tick()
            faults = (each for each in run.met - self.met if isinstance(each, Fault))
            tried = [each for each in faults if self._chances[each] < _CHANCES]
            self._chances.update(tried)
            self.met |= draft.noticed(run, tried)
        self._reviewed = len(self.runs)

    def tests(self) -> list[Test]:
        kinds = [False]
        if any(run.digests != (p4stf.CheckDigest(None),) for _, run in self.runs):
            # No switch of another architecture shows digests, so they get tests of their own.
            kinds = [True] if self.drafts[0].bench.is_v1model else [False, True]
        return [test for each in kinds for draft in self.drafts for test in draft.tests(each)]

    def _drafts_for(self, candidate: Candidate) -> Iterator[Draft]:
        """Without state, a packet does the same in every test that it fits."""
        if candidate.draft:
            yield candidate.draft
            return
        has_state = bool(self.drafts[0].bench.stores)
        fitting = [draft for draft in self.drafts if draft.fits(candidate)]
        yield from fitting if has_state else fitting[:1]
        is_settled = any(not (has_state and draft.packets) for draft in fitting)
        if not is_settled and not self.extends:
            yield self.blank()

    def _reaching(self, draft: Draft, candidate: Candidate, aims: Collection[Goal]) -> list[Run]:
        *first, last = candidate.packets
        if not (first or candidate.lead):
            last = self.mended(draft, last, aims)
        led: list[Run] = []
        state, contents = draft.state, draft.bench.contents
        for _ in range(MOST_REPEATS):
            self.tick()
            runs = draft.replay([*first, last], state)
            if len(runs) > len(first) and not runs[-1].maybe.isdisjoint(aims):
                allowed = all(map(self.dissector.allows, {run.packet for run in (*led, *runs)}))
                return [*led, *runs] if allowed else []
            run = candidate.lead and draft.bench.run(candidate.lead, state)
            if not (run and run.after and run.is_firm) or contents(run.after) == contents(state):
                break
            led.append(run)
            state = run.after
        return []

    def _keep(self, draft: Draft, runs: list[Run], aims: Collection[Goal]) -> bool:
        if not runs[-1].is_firm and not (runs := self._branch(draft, runs, aims)):
            return False
        last = runs[-1]
        gained: set[Goal] = {goal for goal in last.met - self.met if not isinstance(goal, Fault)}
        gained |= draft.noticed(last, aims)
        glimpsed = {goal for goal in last.maybe - self.maybe if isinstance(goal, Part)}
        if gained.isdisjoint(aims) and glimpsed.isdisjoint(aims):
            return False
        if last.is_firm and last.after:
            draft.packets += (run.packet for run in runs)
            draft.state = last.after
        else:
            draft.branches.append(tuple(run.packet for run in runs))
        self.met |= gained
        self.met.update(goal for run in runs for goal in run.met if isinstance(goal, Part))
        self.maybe |= glimpsed
        self.runs.append((draft, last))
        return True

    def _branch(self, draft: Draft, runs: list[Run], aims: Collection[Goal]) -> list[Run]:
        """The runs as a test of their own, with the draft's packets before them only if need be."""
        reached = runs[-1].maybe.intersection(aims)
        for before in ([], draft.packets) if draft.bench.stores else ([],):
            again = draft.replay([*before, *(run.packet for run in runs)], draft.bench.start)
            if len(again) == len(before) + len(runs) and again[-1].maybe >= reached:
                return again
        return []


def _numbered(
    commands: Sequence[p4stf.Command], before: Iterator[p4stf.Command]
) -> Iterator[p4stf.Command]:
    """Each association is of the node just made, whose handle depends on the nodes before it."""
    nodes = sum(isinstance(each, p4stf.McNodeCreate) for each in before)
    for command in commands:
        nodes += isinstance(command, p4stf.McNodeCreate)
        yield (
            p4stf.McNodeAssociate(command.group, nodes - 1)
            if isinstance(command, p4stf.McNodeAssociate)
            else command
        )
