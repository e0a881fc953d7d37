"""One pass of a packet as a thread, which can be advanced a step at a time.

A step is a call of an extern that holds shared state, or an atomic region with such calls. There is
one store, so a thread cannot be set aside. It is run again from its start instead, and given the
memories that its earlier steps saw. After the new step it runs on to its end in a memory that
holds anything, which tells what it may still touch and send.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Set
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import count
from typing import Any, NamedTuple

from p4conform.oracle.demands import Sending
from p4conform.oracle.machinery import Machinery
from p4conform.oracle.unknowns import anything
from p4interp.arch.architecture import Departure
from p4interp.arch.passes import Pass, check_passes, is_shared
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.externs import Extern
from p4interp.semantics.flow import BoundReached, Halt, Thunk
from p4interp.semantics.hooks import Region
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import Unreachable
from p4interp.values.scalar import Scalar, equal

_UNKNOWNS_OF_A_THREAD = 1 << 24
_LOOKAHEAD_PATHS = 64
_EVERY_KEY = object()


class Footprint(NamedTuple):
    """The keys of the memory that a thread may still read and write."""

    reads: frozenset[Hashable] = frozenset()
    writes: frozenset[Hashable] = frozenset()

    def spoils(self, other: Footprint) -> bool:
        """Whether it may write what the other reads or writes."""
        touched = other.reads | other.writes
        if not self.writes or not touched:
            return False
        return _EVERY_KEY in self.writes or _EVERY_KEY in touched or bool(self.writes & touched)


_ANYTHING = Footprint(frozenset([_EVERY_KEY]), frozenset([_EVERY_KEY]))


class Future(NamedTuple):
    """All that a thread may still do, and perhaps more."""

    footprint: Footprint = _ANYTHING
    """With that of the passes that it leads to."""
    is_private: bool = False
    """Whether it makes no further step itself."""
    ports: frozenset[int] | None = None
    """That it may send on. None for any."""
    openness: int = 0
    """How many alternatives and open fields there are in what it sends."""


class Ending(NamedTuple):
    sending: Sending = Sending()
    spawned: tuple[Pass, ...] = ()
    failed: str = ""
    """Which `assert` fails, if one does."""


@dataclass(frozen=True, slots=True, eq=False)
class Thread:
    pass_: Pass
    first_unknown: int
    is_alone: bool
    views: tuple[Memory, ...] = ()
    """The memory that each of its steps found."""
    decisions: tuple[int, ...] = ()
    facts: tuple[Scalar, ...] = ()
    """What must hold of the unknowns for it to have come this way."""
    future: Future = field(default_factory=Future)
    ending: Ending | None = None
    successors: dict[Hashable, Thread | None] = field(default_factory=dict)
    """By what a step saw and decided, so that equal threads are one object."""

    @property
    def ports(self) -> frozenset[int] | None:
        """That it has sent on, or may. None for any."""
        if self.ending is None:
            return self.future.ports
        sending = self.ending.sending
        ports = [*(each.port for each in sending.departures), *sending.empty]
        known = frozenset(port for port in ports if isinstance(port, int))
        return known if known.issuperset(ports) else None

    def may_send_on(self, ports: Set[int]) -> bool:
        return self.ports is None or self.ports >= ports


class Step(NamedTuple):
    thread: Thread
    memory: Memory


class _Goal(Enum):
    """How far a pass is run."""

    STEP = auto()
    """Up to the step after its new one."""
    FUTURE = auto()
    """From there on too, in a memory that holds anything."""
    END = auto()
    """To its end, as one step or in a memory that holds anything."""
    TRACE = auto()
    """To its end in one memory, with its steps counted."""


class _Suspended(Exception):
    """The thread has come to a step that is not its turn."""


@dataclass(slots=True)
class _Path:
    """One run of a thread's pass."""

    seen: list[Hashable] = field(default_factory=list)
    """What the new step read."""
    pause: tuple[Memory, tuple[int, ...], tuple[Scalar, ...]] | None = None
    """The memory, the decisions and the facts after the new step."""
    has_ended: bool = False
    """Whether that was the last."""
    reads: set[Hashable] = field(default_factory=set)
    writes: set[Hashable] = field(default_factory=set)
    endings: list[tuple[Scalar, Ending]] = field(default_factory=list)


class _Watched(Memory):
    """Stands for a memory during one call, and notes what is done with it."""

    def __init__(self, memory: Memory, path: _Path) -> None:
        self._memory, self._path = memory, path

    def get(self, key: Hashable, default: Any = None) -> Any:
        value = self._memory.get(key, default)
        self._note(key, value)
        return value

    def contents(self) -> dict[Hashable, Any]:
        contents = self._memory.contents()
        self._note(_EVERY_KEY, list(contents.items()))
        return contents

    def __setitem__(self, key: Hashable, value: Any) -> None:
        if self._path.pause:
            self._path.writes.add(key)
        self._memory[key] = value

    def _note(self, key: Hashable, value: object) -> None:
        if self._path.pause:
            self._path.reads.add(key)
        else:
            self._path.seen.append(frozen(value))


def frozen(value: object) -> Hashable:
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value


class Threads:
    """The machine's scheduler."""

    def __init__(self, machinery: Machinery, atomic: Region, widens: bool) -> None:
        """No step is made inside a region of the kind `atomic`."""
        self._machinery, self._atomic, self._widens = machinery, atomic, widens
        self._m = machinery.switch.machine
        self._m.scheduler = self
        self._numbers = count(1)
        self.admits: Callable[[Departure], Scalar] = lambda departure: 1
        """A thread is given up as soon as it can only send what this rules out."""
        self.runs = 0
        """Of passes, so far."""
        self.incomplete = ""
        """Why some ways were left out, if any were: a loop was cut."""
        self.log: list[Any] = []
        """For the caller's notes on the current run of a pass."""
        self._views: tuple[Memory, ...] = ()
        self._path, self._goal = _Path(), _Goal.STEP
        self._first_unknown = self._turns = 0
        self._inside = self._has_turn = False

    def fresh_unknowns(self) -> int:
        """A count from which no unknowns have been drawn."""
        return next(self._numbers) * _UNKNOWNS_OF_A_THREAD

    @property
    def step(self) -> int:
        """The number of the step that is being made."""
        return self._turns - 1

    def variable(self, name: str, width: int) -> Scalar:
        """One of the running thread's own. Its unknowns stay those of its other runs."""
        return self._machinery.domain.variable(f"{name}/{self._first_unknown}/{width}", width)

    def start(self, pass_: Pass, alone: bool) -> Thread | None:
        """None if it is sure to send what is ruled out. One that runs `alone` needs no future."""
        thread = Thread(pass_, self.fresh_unknowns(), alone)
        paths = None if alone else self._looking_ahead(thread, ())
        if paths is None:
            return thread
        future = self._future(paths)
        return future and replace(thread, future=future)

    def steps(self, thread: Thread, memory: Memory) -> list[Step]:
        """Each way in which it can make its next step."""
        views = (*thread.views, memory)
        paths = self._looking_ahead(thread, views)
        groups: dict[tuple[int, ...], list[_Path]] = {}
        for path in self._paths(thread, views, _Goal.STEP) if paths is None else paths:
            assert path.pause is not None
            groups.setdefault(path.pause[1], []).append(path)
        return [step for group in groups.values() for step in self._after(thread, views, group)]

    def finishes(self, thread: Thread, memory: Memory | None) -> Iterator[Step]:
        """Each way in which a new thread can run to its end with no other in between.

        With no memory, each of its steps may find anything.
        """
        return self._ends(thread, () if memory is None else (memory,), _Goal.END)

    def traced(self, thread: Thread, memory: Memory) -> Iterator[Step]:
        """`finishes`, for a caller that asks which `step` each call of an extern is in."""
        return self._ends(thread, (memory,), _Goal.TRACE)

    def _ends(self, thread: Thread, views: tuple[Memory, ...], goal: _Goal) -> Iterator[Step]:
        for path in self._paths(thread, views, goal):
            for condition, ending in path.endings:
                if (admitted := condition & self._admitted(ending)) != 0:
                    facts = (*self._machinery.flow.path, admitted)
                    ended = replace(thread, facts=facts, ending=ending, successors={})
                    yield Step(ended, self._m.memory)

    def _after(
        self, thread: Thread, views: tuple[Memory, ...], group: list[_Path]
    ) -> Iterator[Step]:
        first = group[0]
        assert first.pause is not None
        memory, decisions, facts = first.pause
        moved = replace(thread, views=views, decisions=decisions, facts=facts)
        for number, (condition, ending) in enumerate(
            first.endings if first.has_ended else [(1, None)]
        ):
            key = (tuple(first.seen), decisions, number)
            if key not in thread.successors:
                made: Thread | None = None
                if ending is None and (future := self._future(group)):
                    made = replace(moved, future=future, successors={})
                elif ending is not None and (admitted := condition & self._admitted(ending)) != 0:
                    made = replace(moved, facts=(*facts, admitted), ending=ending, successors={})
                thread.successors[key] = made
            if successor := thread.successors[key]:
                yield Step(successor, memory)

    def _admitted(self, ending: Ending) -> Scalar:
        condition: Scalar = 1
        for departure in ending.sending.departures:
            condition &= self.admits(departure)
        return condition

    def _future(self, paths: list[_Path]) -> Future | None:
        if not any(path.endings for path in paths):
            return Future()
        endings = [
            ending
            for path in paths
            for condition, ending in path.endings
            if condition & self._admitted(ending) != 0
        ]
        if not endings:
            return None
        reads = frozenset(key for path in paths for key in path.reads)
        writes = frozenset(key for path in paths for key in path.writes)
        departures = [each for ending in endings for each in ending.sending.departures]
        ports = [each.port for each in departures]
        ports += (port for ending in endings for port in ending.sending.empty)
        known = frozenset(port for port in ports if isinstance(port, int))
        goes_on = any(ending.spawned or ending.failed for ending in endings)
        pieces = (piece for each in departures for piece in each.pieces)
        return Future(
            _ANYTHING if goes_on else Footprint(reads, writes),
            not reads and not writes,
            None if goes_on or not known.issuperset(ports) else known,
            len(paths) + sum(not isinstance(piece.bits, int) for piece in pieces),
        )

    def _looking_ahead(self, thread: Thread, views: tuple[Memory, ...]) -> list[_Path] | None:
        """None where that tells nothing: a memory that holds anything may lead anywhere."""
        if not self._machinery.can_forget:
            return None
        flow = self._machinery.flow
        most, flow.max_paths = flow.max_paths, _LOOKAHEAD_PATHS
        try:
            return list(self._paths(thread, views, _Goal.FUTURE))
        except (BoundReached, UnsupportedError):
            return None
        finally:
            flow.max_paths = most

    def _paths(self, thread: Thread, views: tuple[Memory, ...], goal: _Goal) -> Iterator[_Path]:
        machinery, m = self._machinery, self._m
        flow = machinery.flow

        def run() -> _Path | None:
            self.runs += 1
            self._views, self._goal, self._turns, self.log = views, goal, 0, []
            self._first_unknown = thread.first_unknown
            self._inside = self._has_turn = goal is _Goal.END and bool(views)
            # Between the steps of a loop, other threads could change what its rounds do.
            flow.widens = machinery.state if self._widens and goal is _Goal.END else None
            path = self._path = _Path()
            m.memory = views[0].fork() if views else anything()
            if not views:
                self._pause()
            try:
                path.endings = self._endings(thread)
            except _Suspended:
                return path
            except Unreachable:
                return None
            finally:
                if flow.cut != 0:
                    if goal is _Goal.FUTURE:
                        raise BoundReached(flow.incomplete)
                    self.incomplete = flow.incomplete
            if not path.pause:
                path.has_ended = True
                self._pause()
            return path

        flow.domain.count, flow.forced = thread.first_unknown, thread.decisions
        return filter(None, flow.explore(run))

    def _endings(self, thread: Thread) -> list[tuple[Scalar, Ending]]:
        """Paths are merged, so that one run may both fail an `assert` and get past it."""
        architecture, flow = self._machinery.architecture, self._machinery.flow
        endings: list[tuple[Scalar, Ending]] = []

        def run() -> None:
            departures, spawned = architecture.one_pass(thread.pass_.run)
            # A packet that goes round by itself can be widened like a loop, within one run.
            for passes in count(1) if flow.widens and thread.is_alone else ():
                if departures or len(spawned) != 1:
                    break
                check_passes(passes, passes)
                departures, spawned = architecture.one_pass(spawned[0].run)
            empty = [architecture.empty_is_open and self._is_empty(each) for each in departures]
            sending = Sending(
                tuple(each for each, no in zip(departures, empty, strict=True) if not no),
                tuple(each.port for each, no in zip(departures, empty, strict=True) if no),
            )
            endings.append((flow.guard & (flow.cut ^ 1), Ending(sending, tuple(spawned))))

        flow.catching(Halt, run)()
        fails = (endings[0][0] | flow.cut if endings else flow.cut) ^ 1
        return endings + [(fails, Ending(failed=architecture.halt_reason))] * (fails != 0)

    def _is_empty(self, departure: Departure) -> bool:
        empty: Scalar = 1
        for piece in departure.pieces:
            empty &= equal(piece.length, 0)
        return self._machinery.flow.decide(empty)

    def queuing(self, run: Thunk) -> Thunk:
        return run

    def region(self, kind: Region, run: Thunk) -> Value:
        return self._indivisibly(run) if kind is self._atomic else run()

    def call(self, extern: object, run: Thunk) -> Value:
        m = self._m
        if (
            not isinstance(extern, Extern)
            or not is_shared(extern)
            or isinstance(m.memory, _Watched)
        ):
            return run()

        def watched() -> Value:
            if not self._has_turn:
                self._take_turn()
            memory = m.memory
            is_old = self._turns < len(self._views)
            m.memory = _Watched(memory, _Path() if is_old else self._path)
            try:
                return run()
            finally:
                m.memory = memory

        return self._indivisibly(watched)

    def _indivisibly(self, run: Thunk) -> Value:
        if self._inside:
            return run()
        self._inside = True
        try:
            return run()
        finally:
            self._inside = self._has_turn = False

    def _take_turn(self) -> None:
        turn, self._has_turn = self._turns, True
        self._turns += 1
        if self._goal is _Goal.TRACE:
            return
        if turn >= len(self._views):
            self._pause()
            if self._goal is _Goal.STEP:
                raise _Suspended
            self._m.memory = anything()
        elif turn:
            self._m.memory = self._views[turn].fork()

    def _pause(self) -> None:
        flow = self._machinery.flow
        self._path.pause = self._path.pause or (self._m.memory, flow.taken, tuple(flow.path))
