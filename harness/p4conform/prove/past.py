"""Whether earlier packets can lead to a state in which something happens, and which ones do.

A program is run once, from any state. Facts rule states out. To reach one, the terms of that run
are copied for each earlier packet, and what each reads is tied to what those before it wrote.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import NamedTuple, Protocol, cast

from p4conform.prove.facts import Fact
from p4conform.prove.steps import Hop, Step, Stimulus
from p4conform.symbolic.state import Access, AnyState
from p4conform.symbolic.world import NEAR_BYTES, World, all_equal, every, some
from p4interp.semantics.flow import BoundReached
from p4interp.values.scalar import Scalar, equal, less, select
from p4interp.values.solver import Model
from p4interp.values.symbolic import Form, Substitution, Term

_NEAR, _FAR = (1, 2), (4, 8, 16)
"""How many earlier packets the solver may choose."""
REPEATS = 1024
"""How often one or two packets are sent again, for a state that takes long to reach."""


class History(Protocol):
    def facts(self, thorough: bool) -> Iterator[list[Fact]]:
        """They hold whenever a packet arrives. Those of a `thorough` search cost more to find."""

    def steps(self) -> Sequence[Step]:
        """What earlier packets can do. Their terms may be of another world."""

    def followed(self) -> Collection[str]:
        """The stores that only those steps have changed since the start, each in one go."""

    def scripted(self) -> Sequence[Stimulus]:
        """The packets that the user's script has sent by now."""


@dataclass(frozen=True, slots=True)
class Example:
    model: Model
    stimuli: Callable[[], list[Stimulus]]
    firsts: Callable[[], list[Access]]
    """What the registers start with, where that is open."""
    conditions: Sequence[Scalar] = ()
    """Those that the model meets. None are given for a guess, which it need not."""

    def shorten(self, world: World, wishes: Sequence[Scalar]) -> bool:
        return bool(self.conditions) and world.shorten(self.model, self.conditions, wishes)


class _Copy(NamedTuple):
    """A step, as one of the earlier packets."""

    step: Step
    renamed: Substitution
    taken: Scalar

    def hops(self) -> Iterator[tuple[Scalar, Hop]]:
        def moved(access: Access) -> Access:
            name, index, cells, when, *_ = access
            renamed = self.renamed
            return Access(name, renamed(index), tuple(map(renamed, cells)), renamed(when))

        for readings, writes in self.step.hops:
            yield self.taken, Hop(tuple(map(moved, readings)), tuple(map(moved, writes)))

    def stimulus(self, model: Model) -> Stimulus:
        return self.step.stimulus(cast(Model, _View(model, self.renamed)))


@dataclass(frozen=True, slots=True)
class _View:
    model: Model
    renamed: Substitution

    def __getitem__(self, value: Scalar) -> int:
        return self.model[self.renamed(value)]


class Past:
    def __init__(self, world: World, states: Sequence[AnyState], history: History) -> None:
        self._world, self._history = world, history
        self._stores = {s.key(each): (s, each) for s in reversed(states) for each in s.stores}
        self._facts: list[Fact] = []
        self._more_facts = history.facts(False), history.facts(True)
        self.needs_state = False
        """Whether the latest examples were of a state that the start is not."""

    def start(self, store: str, index: Scalar) -> Access:
        state, found = self._stores[store]
        return state.at_start(found, index)

    def known(self, readings: Sequence[Access]) -> Scalar:
        """What has been proved so far of these readings."""
        start = cache(self.start)
        return every(each.assumed(readings, start) for each in self._facts)

    def allows(
        self, condition: Scalar, readings: Sequence[Access], thorough: bool = True
    ) -> Model | None:
        """None if no state that can arise meets the condition. Raises `BoundReached`."""
        more_facts = chain(*self._more_facts[: 1 + thorough])
        while model := self._world.solve([condition, self.known(readings)]):
            if self._are_open(readings) or (more := next(more_facts, None)) is None:
                break
            self._facts = list(dict.fromkeys((*self._facts, *more)))
        return model

    def examples(self, goal: Step, wishes: Sequence[Scalar]) -> Iterator[Example]:
        """There is none if no state that can arise meets the goal. Each needs a replay."""
        world, readings = self._world, [each for hop in goal.hops for each in hop.readings]
        self.needs_state = False
        if readings and world.solve([goal.condition, self.known(readings)]) is None:
            return
        if first := self._after([], goal, wishes):
            yield first
        # Between two hops, another copy may change even a cell that starts open.
        if self._are_open(readings) and not (readings and goal.hops[1:]):
            return

        def is_ruled_out(thorough: bool) -> bool:
            if self.allows(goal.condition, readings, thorough) is None:
                return True
            return first is None and self._is_never_enabled(goal, readings)

        if is_ruled_out(thorough=False):
            return
        self.needs_state = first is None
        if near := self._within(_NEAR, goal, wishes):
            yield near
        elif is_ruled_out(thorough=True):
            return
        model = world.solve([goal.condition, self.known(readings)], wishes)
        assert model is not None
        last = goal.stimulus(model)
        if not near and self._history.steps():
            yield _guess(model, [*self._history.scripted(), last])
            yield from (_guess(model, each) for each in self._repeated(goal, wishes))
            if far := self._within(_FAR, goal, wishes):
                yield far
        yield _guess(model, [last] * REPEATS)

    def _are_open(self, readings: Sequence[Access]) -> bool:
        return all(self.start(each.store, each.at).is_unset == 1 for each in readings)

    def _is_never_enabled(self, goal: Step, readings: Sequence[Access]) -> bool:
        """Whether no step leads from a state in which the goal's packet does not meet it to one in
        which it does. If it does not at the start, it then never does."""
        if not {each.store for each in readings}.issubset(self._history.followed()):
            return False
        steps = self._history.steps()
        if any(each.is_unset != 0 for step in steps for each in step.hops[-1].writes):
            return False

        def rename(term: Term) -> Scalar | None:
            is_state = term.form is Form.VARIABLE and any(n in str(term) for n in self._stores)
            return self._world.domain.variable(f"before: {term}", term.width) if is_state else None

        before, copies = _Copy(goal, Substitution(rename), 1), self._copies(0)
        hops = [hop for each in (before, *copies) for hop in each.hops()] + [(1, goal.hops[0])]
        conditions = [
            before.renamed(goal.condition) ^ 1,
            *(each.taken ^ 1 | each.renamed(each.step.condition) for each in copies),
            *(taken ^ 1 | self.known(hop.readings) for taken, hop in hops),
            self._tied(hops, from_any_state=True)[0],
            goal.condition,
        ]
        with suppress(BoundReached), self._world.within(1 / 2):
            return self._world.solve(conditions) is None
        return False

    def _within(
        self, depths: Sequence[int], goal: Step, wishes: Sequence[Scalar]
    ) -> Example | None:
        """After at most so many earlier packets, for the least of the depths that will do."""
        places: list[list[_Copy]] = []
        for depth in depths if self._history.steps() else ():
            places += map(self._copies, range(len(places), depth))
            with suppress(BoundReached), self._world.within(1 / 4):
                if found := self._after(places, goal, wishes):
                    return found
        return None

    def _copies(self, number: int) -> list[_Copy]:
        domain, steps = self._world.domain, self._history.steps()

        def rename(term: Term) -> Scalar | None:
            is_variable = term.form is Form.VARIABLE
            return domain.variable(f"{number}: {term}", term.width) if is_variable else None

        chosen = domain.variable(f"{number}: step", len(steps).bit_length())
        renamed = Substitution(rename)
        return [_Copy(each, renamed, equal(chosen, n)) for n, each in enumerate(steps, 1)]

    def _sendable(self, copies: Sequence[_Copy]) -> Scalar:
        length = copies[0].renamed(self._world.length)
        meets = every((each.taken ^ 1) | each.renamed(each.step.condition) for each in copies)
        return meets & less(0, length) & less(length, NEAR_BYTES + 1)

    def _after(
        self, places: Sequence[Sequence[_Copy]], goal: Step, wishes: Sequence[Scalar]
    ) -> Example | None:
        """With at most one earlier packet for each place."""
        copies = [each for place in places for each in place]
        hops = [*(hop for each in copies for hop in each.hops()), *((1, hop) for hop in goal.hops)]
        tied, firsts = self._tied(hops)
        conditions = [goal.condition, tied, *map(self._sendable, places), _in_order(places)]
        plain = [place[0].renamed(each) for place in places for each in self._world.realistic]
        idle = [every(each.taken ^ 1 for each in place) for place in places[len(places) // 2 :]]
        model = self._world.solve(conditions, [*idle, *wishes, every(plain)])
        if model is None:
            return None
        for place in places:
            model.lower(cast(Term, place[0].renamed(self._world.length)), conditions)

        def stimuli() -> list[Stimulus]:
            return [*(c.stimulus(model) for c in copies if model[c.taken]), goal.stimulus(model)]

        def open_cells() -> list[Access]:
            return [
                Access(each.store, model[each.at], tuple(model[cell] for cell in each.cells))
                for each in firsts
                if model[each.when]
            ]

        return Example(model, stimuli, open_cells, conditions)

    def _tied(
        self, hops: Sequence[tuple[Scalar, Hop]], from_any_state: bool = False
    ) -> tuple[Scalar, list[Access]]:
        """That each hop reads what those before it left. Gives too the open cells that are read."""
        log: list[Access] = []
        firsts: list[Access] = []
        tied: Scalar = 1
        for taken, (readings, writes) in hops:
            self._world.check_time()
            for reading in readings:
                start, first = self.start(reading.store, reading.at), reading
                if len(hops) > 1:
                    state, store = self._stores[reading.store]
                    first = state.first_content(store, reading.at, "first")
                is_set = taken & reading.when & start.is_unset & (reading.is_unset ^ 1)
                firsts.append(first._replace(when=is_set))
                cells = _either(start.is_unset | from_any_state, first.cells, start.cells)
                for write in (each for each in log if each.store == reading.store):
                    cells = _either(write.when & equal(write.at, reading.at), write.cells, cells)
                tied &= (
                    (taken ^ 1)
                    | start.is_unset & int(len(hops) == 1)
                    | all_equal(reading.cells, cells)
                )
            log += (each._replace(when=each.when & taken) for each in writes)
        return tied, firsts

    def _repeated(self, goal: Step, wishes: Sequence[Scalar]) -> Iterator[list[Stimulus]]:
        """A packet that changes what the goal reads, over and over, in turn with the goal's."""
        copies = self._copies(0)
        hops = [hop for each in copies for hop in each.hops()]
        readings = [each for hop in goal.hops for each in hop.readings]
        changes = some(
            taken
            & write.when
            & each.when
            & equal(write.at, each.at)
            & (all_equal(write.cells, self.start(each.store, each.at).cells) ^ 1)
            & (self.start(each.store, each.at).is_unset ^ 1)
            for taken, hop in hops
            for write in hop.writes
            for each in readings
            if each.store == write.store
        )
        conditions = [goal.condition, self._sendable(copies), self._tied(hops)[0], changes]
        if model := self._world.solve([*conditions, self.known(readings)], wishes):
            model.lower(cast(Term, copies[0].renamed(self._world.length)), conditions)
            last = goal.stimulus(model)
            earlier = next(each for each in copies if model[each.taken]).stimulus(model)
            yield [earlier._replace(phase=last.phase), last] * REPEATS


def _guess(model: Model, stimuli: list[Stimulus]) -> Example:
    return Example(model, lambda: stimuli, list)


def _either(condition: Scalar, then: Sequence[Scalar], otherwise: Sequence[Scalar]) -> list[Scalar]:
    return [select(condition, a, b) for a, b in zip(then, otherwise, strict=True)]


def _in_order(places: Sequence[Sequence[_Copy]]) -> Scalar:
    """No packet meets an earlier state of the control plane than one before it did."""
    return every(
        (first.taken & second.taken) ^ 1
        for number, place in enumerate(places)
        for first in place
        for later in places[number + 1 :]
        for second in later
        if second.step.phase < first.step.phase
    )
