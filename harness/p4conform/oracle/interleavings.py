"""The runs of one packet: a search through the ways in which its copies can take turns.

It lists no more than it must. A thread that shares nothing with the others runs at once, a thread
is given up when it can no longer send what is wanted, and a state is expanded only once.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from p4conform.oracle.demands import Sending
from p4conform.oracle.machinery import Machinery
from p4conform.oracle.races import Race, races
from p4conform.oracle.threads import Footprint, Step, Thread, Threads, frozen
from p4interp.arch.passes import Pass, check_passes
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Origin, Scalar
from p4interp.values.symbolic import evaluate

_COST_OF_A_PASS = 20
_COST_OF_A_QUESTION = 500
_COST_OF_AN_ORDER = 1_000
"""For each rival, to find an order of whole passes. The search of their steps covers the rest."""
_ROUNDS_AT_ONCE = 3


class Effort:
    """What a search may spend. One step between known threads costs 1."""

    def __init__(self, limit: int) -> None:
        self.limit, self.spent = limit, 0

    def spend(self, cost: int) -> None:
        self.spent += cost
        if self.spent > self.limit:
            raise BoundReached("the copies of a packet can run in too many ways to search")


class Turns(Enum):
    PASSES = auto()
    """One pass runs after another."""
    STEPS = auto()
    """Passes interleave."""
    UNRELATED = auto()
    """Each step finds anything in the memory. That covers every run from every state, and more."""


class Run(NamedTuple):
    sending: Sending
    memory: Memory
    facts: tuple[Scalar, ...]
    failed: str = ""
    """An `assert` that fails. Its pass sends nothing, and others may not have run."""


class _State(NamedTuple):
    live: tuple[Thread, ...]
    memory: Memory
    changes: Hashable = frozenset()
    """What tells the memory from the others of this search."""
    ended: tuple[Thread, ...] = ()
    results: frozenset[int] = frozenset()
    """What tells the threads that have ended from others."""


class Search:
    def __init__(
        self,
        machinery: Machinery,
        threads: Threads,
        turns: Turns,
        effort: Effort,
        required: Collection[int] = (),
        schedules: bool = False,
    ) -> None:
        """`required` has the ports on which something must be sent.

        With `schedules`, a race that has no closed form goes to the solver if it can.
        """
        self._schedules = schedules
        self._machinery, self._threads = machinery, threads
        self._turns, self._effort, self._required = turns, effort, frozenset(required)
        self.origins: set[Origin] = set()
        """The rules that left open in which order the threads run, if that mattered."""
        self.tries_orders = False
        """Whether it has had to try those orders one by one."""
        self.postponed: deque[_State] = deque()
        """States of a packet that has gone round often, which wait so that others have a turn."""
        self._first = Memory()
        self._steps: dict[Hashable, list[tuple[Step, Hashable]]] = {}
        self._children: dict[Thread, tuple[Thread, ...] | None] = {}
        self._results: dict[Hashable, int] = {}
        self._result_of: dict[Thread, int] = {}
        self._rivals: dict[tuple[Footprint, frozenset[Footprint]], set[Footprint]] = {}
        self._order = Origin(machinery.architecture.copy_order, NOWHERE)
        self._interleaves = turns is Turns.STEPS and machinery.interleaves

    def runs(self, arrive: Callable[[], None], memory: Memory) -> Iterator[Run]:
        """Raises `BoundReached` if there may be others than those given by then."""
        self._first, self._threads.incomplete = memory, ""
        first = self._threads.start(Pass(arrive, False), alone=True)
        assert first is not None
        stack, seen = [iter([_State((first,), memory)])], set()
        while stack or self.postponed:
            if not stack:
                stack.append(self._following(self.postponed.popleft()))
            state = next(stack[-1], None)
            if state is None:
                stack.pop()
                continue
            self._effort.spend(1)
            key = frozenset(state.live), state.changes, state.results
            if key in seen:
                continue
            seen.add(key)
            last = state.ended[-1].ending if state.ended else None
            if not state.live or (last and last.failed):
                yield _run(state)
            if not state.live:
                continue
            if (
                not (state.ended and _is_open_round(state.ended[-1]))
                or sum(map(_is_open_round, state.ended)) < _ROUNDS_AT_ONCE
            ):
                stack.append(self._following(state))
            else:
                self.postponed.append(state)
        if self._threads.incomplete:
            raise BoundReached(self._threads.incomplete)

    def _following(self, state: _State) -> Iterator[_State]:
        rivals = self._rivals_of_first(state.live)
        if len(rivals) > 1:
            self.origins |= {self._order, Origin(INTERLEAVING, NOWHERE)}
            if not self.tries_orders:
                own = self._own_ports(state, rivals)
                found = races(self._machinery, self._threads, own, state.memory, self._schedules)
                if found is not None:
                    yield from (self._after_race(state, rivals, each) for each in found)
                    return
                self.tries_orders = True
                if self._turns is Turns.PASSES:
                    self._effort.limit = self._effort.spent + _COST_OF_AN_ORDER * len(rivals)
        whole = not self._interleaves or (len(rivals) == 1 and not rivals[0].views)
        if not self._machinery.any_order:
            waiting = [each for each in rivals if not each.views][1:]
            rivals = [each for each in rivals if each not in waiting]
        moves = (
            (thread, *step) for thread in rivals for step in self._steps_of(thread, state, whole)
        )
        for thread, step, changes in moves if whole else sorted(moves, key=_urgency(state)):
            if after := self._moved(state, thread, step, changes):
                yield after

    def _rivals_of_first(self, live: tuple[Thread, ...]) -> list[Thread]:
        """Threads one of which can be taken to go next, whatever the others do."""
        first = next((each for each in live if not each.pass_.stateful), live[0])
        if len(live) == 1 or self._turns is Turns.UNRELATED:
            return [first]
        if not first.pass_.stateful or first.future.is_private:
            return [first]
        key = first.future.footprint, frozenset(each.future.footprint for each in live)
        if key not in self._rivals:
            self._rivals[key] = _connected(*key)
        return [t for t in live if t is first or t.future.footprint in self._rivals[key]]

    def _own_ports(self, state: _State, rivals: list[Thread]) -> dict[Thread, set[int]]:
        """For each, the required ports on which no other thread may send."""
        ports = [each.ports for each in (*state.ended, *state.live)]
        senders = Counter(port for each in ports for port in each or ())
        alone = set() if None in ports else {n for n in self._required if senders[n] == 1}
        return {each: alone.intersection(each.ports or ()) for each in rivals}

    def _after_race(self, state: _State, rivals: list[Thread], race: Race) -> _State:
        ended, memory = race
        return _State(
            tuple(each for each in state.live if each not in rivals),
            memory,
            changes_in(memory, self._first),
            (*state.ended, *ended),
            state.results.union(map(self._result, ended)),
        )

    def _steps_of(
        self, thread: Thread, state: _State, whole: bool
    ) -> Iterator[tuple[Step, Hashable]]:
        key, threads = (thread, state.changes, whole), self._threads
        if key not in self._steps:
            before = threads.runs
            self._machinery.flow.tick = partial(self._effort.spend, _COST_OF_A_QUESTION)
            if self._turns is Turns.UNRELATED:
                steps = [s._replace(memory=state.memory) for s in threads.finishes(thread, None)]
            else:
                steps = list((threads.finishes if whole else threads.steps)(thread, state.memory))
            steps.sort(key=lambda step: bool(step.thread.ending and step.thread.ending.spawned))
            self._steps[key] = [(step, changes_in(step.memory, self._first)) for step in steps]
            self._effort.spend(_COST_OF_A_PASS * (threads.runs - before))
        return iter(self._steps[key])

    def _moved(self, state: _State, old: Thread, step: Step, changes: Hashable) -> _State | None:
        new, memory = step
        if new.ending is None:
            live = tuple(new if each is old else each for each in state.live)
            after = state._replace(live=live, memory=memory, changes=changes)
        else:
            others = tuple(each for each in state.live if each is not old)
            children = self._spawned(new, state, others)
            if children is None:
                return None
            results = state.results | {self._result(new)}
            after = _State(others + children, memory, changes, (*state.ended, new), results)
        if new.ending and new.ending.failed:
            return after
        if self._required and new.ports != old.ports and not self._can_reach_all(after):
            return None
        # Only a choice can make a run impossible early enough to be worth a question.
        is_choice = len(state.live) > 1 and new.ending and (len(new.facts) > 1 or self.tries_orders)
        if _is_open_round(new):
            return after if self._is_possible(after.ended) else None
        threads = after.ended if self.tries_orders else [new]
        return after if not is_choice or self._is_possible(threads) else None

    def _spawned(
        self, thread: Thread, state: _State, others: tuple[Thread, ...]
    ) -> tuple[Thread, ...] | None:
        assert thread.ending is not None
        spawned = thread.ending.spawned
        if spawned and thread not in self._children:
            forking = sum(bool(each.ending and each.ending.spawned) for each in state.ended)
            check_passes(len(state.ended) + len(others) + len(spawned), forking)
            alone = len(spawned) == 1 and not others
            started = [self._threads.start(each, alone) for each in spawned]
            self._children[thread] = tuple(filter(None, started)) if all(started) else None
        return self._children.get(thread, ())

    def _result(self, thread: Thread) -> int:
        if thread not in self._result_of:
            result = thread.first_unknown, thread.facts, frozen(thread.ending)
            self._result_of[thread] = self._results.setdefault(result, len(self._results))
        return self._result_of[thread]

    def _can_reach_all(self, state: _State) -> bool:
        missing = set(self._required)
        for thread in (*state.ended, *state.live):
            if (ports := thread.ports) is None:
                return True
            missing -= ports
        return not missing

    def _is_possible(self, threads: Sequence[Thread]) -> bool:
        if all(each == 1 for each in threads[-1].facts):
            return True
        facts = [fact for each in threads for fact in each.facts]
        if all(evaluate(facts, lambda variable: 0)):
            return True
        self._effort.spend(_COST_OF_A_QUESTION)
        return self._machinery.flow.solve_anywhere(*facts) is not None


def changes_in(memory: Memory, earlier: Memory) -> Hashable:
    return frozenset((key, frozen(value)) for key, value in memory.changes_from(earlier).items())


def _is_open_round(thread: Thread) -> bool:
    """Whether it has led to further passes by a choice among unknown values."""
    return bool(thread.ending and thread.ending.spawned) and len(thread.facts) > 1


def _connected(first: Footprint, footprints: frozenset[Footprint]) -> set[Footprint]:
    """Those that conflict with it, or with one that does. That may be itself, in another thread."""
    found: set[Footprint] = set()
    pending = [first]
    while pending:
        one = pending.pop()
        new = {each for each in footprints - found if one.spoils(each) or each.spoils(one)}
        found |= new
        pending += new
    return found


def _urgency(state: _State) -> Callable[[tuple[Thread, Step, Hashable]], tuple[bool, bool]]:
    """First a read that shows in a packet, since what it needs may soon be overwritten. Then a
    thread that has started, since most threads are not overtaken."""

    def key(move: tuple[Thread, Step, Hashable]) -> tuple[bool, bool]:
        old, (new, _), changes = move
        shows = not new.ending and 0 < new.future.openness < old.future.openness
        return not (shows and changes == state.changes), not old.views

    return key


def _run(state: _State) -> Run:
    endings = [each.ending for each in state.ended if each.ending]
    sending = Sending(
        tuple(each for ending in endings for each in ending.sending.departures),
        tuple(each for ending in endings for each in ending.sending.empty),
    )
    facts = tuple(fact for each in (*state.ended, *state.live) for fact in each.facts)
    failed = next((each.failed for each in endings if each.failed), "")
    return Run(sending, state.memory, facts, failed)
