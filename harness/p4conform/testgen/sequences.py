"""Packets that bring a switch into the state that another needs, found from the last one back."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from p4conform.symbolic.state import Access, element
from p4conform.symbolic.world import all_equal, every, some
from p4conform.testgen.model import Behaviour, Route, behind, digests, found_in
from p4conform.testgen.probe import Goal
from p4conform.testgen.suite import MOST_REPEATS, Candidate, Draft, Suite
from p4interp.semantics.layout import value_and_mask
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Part
from p4interp.values.scalar import Scalar, less
from p4interp.values.solver import Model
from p4interp.values.symbolic import Form, Substitution, Term

LONGEST = 12
"""Different packets in a sequence."""
_REPEATED = 2
"""Of the last packets of a sequence, how many are also tried again and again."""


class Sequencer:
    def __init__(self, behaviour: Behaviour, suite: Suite, draft: Draft) -> None:
        self._behaviour, self._suite, self._draft = behaviour, suite, draft

    def reach(self, route: Route, aims: Collection[Goal]) -> bool:
        goal, sequence = route.meets(aims), Candidate(())
        model = self._solve(route, goal & self._providable(), sequence)
        if (model := model or self._solve(route, goal, sequence)) is None:
            return False
        for length in range(LONGEST):
            step = self._behaviour.candidate(route, model)
            sequence = self._before(step, sequence)
            tries = [sequence]
            if length < _REPEATED:
                tries.append(replace(sequence, lead=sequence.packets[0]))
            if any(self._suite.offer(each, aims) for each in tries):
                return True
            if not (needs := self._unmet(model)):
                break
            if (earlier := self._provider(needs, sequence)) is None:
                break
            route, model = earlier
        return False

    def _before(self, step: Candidate, rest: Candidate) -> Candidate:
        draft, packet = self._draft, step.packets[0]
        new = tuple(each for each in step.commands if each[0] not in rest.facts)
        joined = Candidate((), (*rest.commands, *new), {**rest.facts, **step.facts}, draft=draft)
        draft.install(joined)
        run = draft.bench.run(packet, draft.state)
        path = [goal for goal in run.met if isinstance(goal, Part)] if run else []
        return replace(joined, packets=(self._suite.mended(draft, packet, path), *rest.packets))

    def _readings(self) -> dict[Access, Scalar]:
        return self._behaviour.readings(self._draft, self._draft.state)

    def _solve(self, route: Route, goal: Scalar, rest: Candidate) -> Model | None:
        """With as much of the present state as will do, and otherwise with small numbers."""
        behaviour, readings = self._behaviour, self._readings()
        agreed = behaviour.agrees(route, self._draft, rest.facts)
        conditions = [*behaviour.sendable(route), behaviour.unspecified_is_zero, *agreed, goal]
        cells = [cell for access in readings for cell in access.cells]
        small = [every(less(cell, limit) for cell in cells) for limit in (MOST_REPEATS, LONGEST)]
        wishes = [*readings.values(), *small, *behaviour.plain(route)]
        return behaviour.world.solve(conditions, wishes)

    def _unmet(self, model: Model) -> list[Access]:
        """What the model's packet, and those after it, need of the state and do not find."""
        differing = (access for access, same in self._readings().items() if not model[same])
        return list(dict.fromkeys(found_in(model, each) for each in differing))

    def _provider(self, needs: list[Access], rest: Candidate) -> tuple[Route, Model] | None:
        """A packet after which the state is as needed, and before which it was not."""
        behaviour = self._behaviour
        for route in behaviour.outside():
            before, after = (
                every(self._holds(need, memory) for need in needs)
                for memory in (behaviour.run.memory, route.path.memory)
            )
            goal = after & (before ^ 1)
            known = every(behaviour.is_known(each.at) for each in self._writes(route))
            if goal != 0 and (model := self._solve(route, goal & known, rest)):
                return route, model
        return None

    def _writes(self, route: Route) -> list[Access]:
        return list(self._behaviour.run.plane.state.writes(route.path.memory, 1))

    def _providable(self) -> Scalar:
        """That where a hash leads to a changed element, another packet hashes the same data.

        A firewall lets in a reply only from an address to which a request can be routed.
        """
        behaviour, offers = self._behaviour, []
        for route in behaviour.outside():
            for write in (each for each in self._writes(route) if digests([each.at])):
                held = every([*behaviour.sendable(route), *self._readings().values()])
                held, *told = _of_another([held, _hashed(write), *write.cells])
                offers.append((write.store, held, told))
        return every(
            same
            | some(
                held & all_equal(told, [_hashed(access), *access.cells])
                for store, held, told in offers
                if store == access.store
            )
            for access, same in self._readings().items()
            if digests([access.at])
        )

    def _holds(self, need: Access, memory: Memory) -> Scalar:
        cells = element(self._behaviour.stores[need.store], memory, need.at)
        return all_equal([value_and_mask(each)[0] for each in cells], need.cells)


def _hashed(access: Access) -> Scalar:
    return behind(access.at, lambda digest: digest.operands[1], 0)


def _of_another(values: list[Scalar]) -> list[Scalar]:
    """The same terms over other variables."""

    def renamed(term: Term) -> Scalar | None:
        if term.form is not Form.VARIABLE:
            return None
        return term.domain.variable(f"earlier {term.operands[0]}", term.width)

    return list(map(Substitution(renamed), values))
