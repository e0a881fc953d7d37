"""A solver for many easy questions that share most of their conditions."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import z3

from p4interp.values.scalar import Scalar
from p4interp.values.solver import DEFAULT_EFFORT, Model, Solver, Undecided

_QUICK_EFFORT = 1_000_000
_BLASTING = ("simplify", "ackermannize_bv", "bit-blast", "sat")


class IncrementalSolver(Solver):
    """Z3 takes in each condition once, until it finds a question hard.

    What it has kept then slows it down, so later questions are put afresh: first straight to
    the SAT solver, which is quickest when there is a model, and then with all preprocessing.
    """

    def __init__(self, like: Solver) -> None:
        super().__init__(DEFAULT_EFFORT, like.deadline)
        self.define = like.define
        self._kept: Any = z3.SimpleSolver()
        self._kept.set("rlimit", _QUICK_EFFORT)
        self._switches: dict[Scalar, Any] = {}

    def solve(self, conditions: Iterable[Scalar], effort: int | None = None) -> Model | None:
        conditions = [each for each in conditions if each != 1]
        if 0 in conditions:
            return None
        if effort not in (None, self.effort):
            return super().solve(conditions, effort)
        if self._kept is not None:
            answer = self._kept.check(*map(self._switch, conditions))
            if answer != z3.unknown:
                return Model(self, self._kept.model()) if answer == z3.sat else None
            self._kept = None
        with suppress(Undecided):
            formulas = list(map(self.formula, conditions))
            return self._check(z3.Then(*_BLASTING).solver(), formulas, self.effort // 2)
        return super().solve(conditions, effort)

    def _switch(self, condition: Scalar) -> Any:
        if condition not in self._switches:
            switch = self._switches[condition] = z3.Bool(f"holds {len(self._switches)}")
            self._kept.add(z3.Implies(switch, self.formula(condition)))
        return self._switches[condition]
