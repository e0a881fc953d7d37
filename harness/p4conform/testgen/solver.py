"""A solver for many easy questions that share most of their conditions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import z3

from p4interp.values.scalar import Scalar, equal
from p4interp.values.solver import DEFAULT_EFFORT, Model, Solver, Undecided
from p4interp.values.symbolic import Form, Substitution, Term, bounds, terms_in

_QUICK_EFFORT = 2_000_000
_MOST_BITS = 150_000
"""In the terms that Z3 takes in at once. It rewrites them then, and no limit stops that."""
_BLASTING = ("simplify", "ackermannize_bv", "bit-blast", "sat")


class Values(Model):
    """The variables of a model, with all else computed from them once. So hashes are real."""

    def __init__(self, variables: Model) -> None:
        self._value = Substitution(lambda t: variables[t] if t.form is Form.VARIABLE else None)

    def __getitem__(self, value: Scalar) -> int:
        return bounds(self._value(value))[0]


class IncrementalSolver(Solver):
    """Z3 takes in each condition once, until it finds a question hard.

    What it has kept then slows it down, so later questions are put afresh: first straight to
    the SAT solver, which is quickest when there is a model, and then with all preprocessing.
    """

    def __init__(self, like: Solver) -> None:
        super().__init__(DEFAULT_EFFORT, like.deadline)
        self.define = like.define
        self._pins: Mapping[Term, int] = {}
        self._with_pins = Substitution(self._pins.get)
        self.start_afresh({})

    def start_afresh(self, pins: Mapping[Term, int]) -> None:
        """The next questions share little with those so far, and have these variables so."""
        self._kept: Any = z3.SimpleSolver()
        self._kept.set("rlimit", _QUICK_EFFORT)
        self._switches: dict[Scalar, Any] = {}
        if pins != self._pins:
            self._pins, self._with_pins = pins, Substitution(pins.get)

    def solve(self, conditions: Iterable[Scalar], effort: int | None = None) -> Model | None:
        conditions = [each for each in map(self._with_pins, conditions) if each != 1]
        # A variable that is in no formula is 0 in a model.
        conditions += (equal(variable, value) for variable, value in self._pins.items() if value)
        if 0 in conditions:
            return None
        if effort not in (None, self.effort):
            return super().solve(conditions, effort)
        new = terms_in(each for each in conditions if each not in self._switches)
        if self._kept is not None and sum(each.width for each in new) <= _MOST_BITS:
            answer = self._kept.check(*map(self._switch, conditions))
            if answer != z3.unknown:
                return Model(self, self._kept.model()) if answer == z3.sat else None
            self._kept = None
        with suppress(Undecided):
            formulas = list(map(self.formula, conditions))
            return self._check(z3.Then(*_BLASTING).solver(), formulas, self.effort // 2)
        return super().solve(conditions, effort)

    def solve_truly(self, conditions: Iterable[Scalar]) -> Model | None:
        """Most conditions hold whatever the hashes are, and then one question is enough."""
        conditions = list(conditions)
        if (model := self.solve(conditions)) is None:
            return None
        values = Values(model)
        if all(values[each] for each in conditions):
            return values
        return super().solve_truly(conditions)

    def _switch(self, condition: Scalar) -> Any:
        if condition not in self._switches:
            switch = self._switches[condition] = z3.Bool(f"holds {len(self._switches)}")
            self._kept.add(z3.Implies(switch, self.formula(condition)))
        return self._switches[condition]
