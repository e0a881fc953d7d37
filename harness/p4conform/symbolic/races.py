"""Whether the copies of a packet can do more by interleaving than by running one after another.

They can only if one of them makes two steps that each meet another copy in a cell, with a write.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count
from typing import NamedTuple

from p4conform.symbolic.world import some
from p4interp.arch.passes import Queued, is_shared
from p4interp.arch.switch import Switch
from p4interp.core.types import Bits, Type
from p4interp.semantics.externs import Extern
from p4interp.semantics.flow import Thunk
from p4interp.semantics.hooks import Region
from p4interp.semantics.layout import Value
from p4interp.semantics.surroundings import report
from p4interp.values.scalar import Scalar, equal


class Stepping:
    """A scheduler that is told of each pass, and of each step that other passes can see."""

    def __init__(self, switch: Switch) -> None:
        assert isinstance(switch.architecture, Queued)
        self.machine, self.architecture = switch.machine, switch.architecture
        self.machine.scheduler = self
        self._inside = self._has_begun = False

    def queuing(self, run: Thunk) -> Thunk:
        """What runs in place of a pass that is being queued."""
        raise NotImplementedError

    def begin_step(self) -> None:
        raise NotImplementedError

    def region(self, kind: Region, run: Thunk) -> Value:
        if self._inside or kind is not Region.ATOMIC:
            return run()
        self._inside = True
        try:
            return run()
        finally:
            self._inside = self._has_begun = False

    def call(self, extern: object, run: Thunk) -> Value:
        def step() -> Value:
            if not self._has_begun:
                self._has_begun = True
                self.begin_step()
            return run()

        is_step = isinstance(extern, Extern) and is_shared(extern)
        return self.region(Region.ATOMIC, step) if is_step else run()


class Use(NamedTuple):
    store: str
    at: Scalar
    when: Scalar
    writes: bool


class _Made(NamedTuple):
    use: Use
    thread: tuple[int, ...]
    """The passes that led to it, and then its own."""
    step: int


class Races(Stepping):
    """The uses of the stores on one path, in which the passes run one after another."""

    def __init__(self, switch: Switch) -> None:
        super().__init__(switch)
        self.is_running = False
        self.is_traced = False
        """Whether each pass is an effect, as the uses that are given to `trace` are."""
        self.begin_path()

    @property
    def may_race(self) -> bool:
        return self.architecture.contended

    def begin_path(self) -> None:
        self._made: list[_Made] = []
        self._thread: tuple[int, ...] = ()
        self._passes, self._step = count(1), 0
        self._traced_in_step: Scalar = 0

    def queuing(self, run: Thunk) -> Thunk:
        parent = self._thread

        def noted() -> None:
            self._thread = (*parent, next(self._passes))
            if self.is_traced:
                report(self.machine, "steps", "", [(Bits(32), each) for each in self._thread])
            run()

        return noted

    def begin_step(self) -> None:
        self._step, self._traced_in_step = self._step + 1, 0

    def note(self, use: Use) -> None:
        self._made.append(_Made(use, self._thread, self._step))

    def trace(self, use: Use, type_: Type, value: Value) -> None:
        """Programs that make the same steps, whatever they read, interleave alike."""
        how = int.from_bytes(use.store.encode()), use.at, int(use.writes), self._traced_in_step
        told: list[tuple[Type, Value]] = [(Bits(64), each) for each in how]
        report(self.machine, "steps", "", [*told, (type_, value)], use.when)
        self._traced_in_step |= use.when

    def found(self) -> tuple[Scalar, set[str]]:
        """When the passes so far race, and the stores in which they meet."""
        steps: dict[tuple[int, ...], dict[int, Scalar]] = {}
        stores: set[str] = set()
        for pair, when in self._meetings() if self.may_race else ():
            for use, thread, step in pair:
                own = steps.setdefault(thread, {})
                own[step] = own.get(step, 0) | when
                stores.add(use.store)
        twice = (a & b for own in steps.values() for a, b in combinations(own.values(), 2))
        return some(twice), stores

    def _meetings(self) -> Iterator[tuple[tuple[_Made, _Made], Scalar]]:
        for first, later in combinations(self._made, 2):
            a, b = first.use, later.use
            is_cause = later.thread[: len(first.thread)] == first.thread
            may_meet = a.store == b.store and (a.writes or b.writes) and not is_cause
            if may_meet and (when := a.when & b.when & equal(a.at, b.at)) != 0:
                yield (first, later), when
