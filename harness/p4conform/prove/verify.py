"""Properties of one program, for every packet."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4conform.prove.attempt import AllSettled, Attempt, outcomes
from p4conform.prove.determinism import check_determinism
from p4conform.prove.hazards import Check, Hazard, Hazards
from p4conform.prove.invariant import INVARIANT, Induction
from p4conform.prove.results import Conclusion, Result, undecided
from p4conform.prove.setting import Setting, next_world
from p4conform.symbolic.exploration import Path, all_ways
from p4conform.symbolic.world import Precision, World, every, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.values.scalar import Scalar

_FIRST_BATCH = 4
_REPLAYS = 6
_ABOUT_STATE = (Check.DETERMINISM.value, INVARIANT)
"""The claims that cannot be proved of registers that are forgotten."""


def verify(case: Case, checks: Collection[Check], setting: Setting) -> list[Result]:
    """One result for each check, and one for the invariant.

    Raises `ProgramError`, `StfError`, and `ValueError` for a malformed invariant.
    """
    claims = left = [check.value for check in checks] + [INVARIANT] * bool(setting.invariant)
    results: dict[str, Result] = {}
    world: World | None = World(setting.seconds, precision=Precision(inductive=True))
    while world is not None and left:
        try:
            verification = _Verification(case, left, setting, world)
            results |= verification.results()
        except (BoundReached, UnsupportedError) as error:
            results |= {claim: undecided(claim, error) for claim in left}
            break
        left = [claim for claim in left if results[claim].conclusion is Conclusion.INCONCLUSIVE]
        world = verification.next_world(left)
        if world is not None and world.precision.forgotten:
            left = [claim for claim in left if claim not in _ABOUT_STATE]
    if setting.invariant and results[INVARIANT].conclusion is not Conclusion.PROVED:
        results = {claim: _without_its_premise(result) for claim, result in results.items()}
    return [results[claim] for claim in claims]


def _without_its_premise(result: Result) -> Result:
    if result.conclusion is not Conclusion.PROVED:
        return result
    message = "it holds wherever the invariant does, but that is not proved"
    return Result(result.claim, Conclusion.INCONCLUSIVE, message)


class _Verification:
    def __init__(self, case: Case, claims: list[str], setting: Setting, world: World) -> None:
        self._claims = claims
        self._attempt = Attempt(case, claims, setting, world, self._note)
        self._induction = Induction(self._attempt) if setting.invariant else None
        self._attempt.assumptions.append(
            "an extern with no implementation changes only its arguments"
        )
        self._has_assumptions = self._attempt.observer.has_assumptions
        if self._has_assumptions:
            self._attempt.assumptions.append("every `assume` holds")
        self._stopped = False
        self._pending: list[Hazard] = []
        self._seen: set[tuple[Check, Scalar]] = set()
        self._batch = _FIRST_BATCH

    def results(self) -> dict[str, Result]:
        attempt = self._attempt
        try:
            self._examine()
        except AllSettled:
            pass
        except (BoundReached, UnsupportedError) as error:
            self._stopped = True
            return {claim: undecided(claim, error) for claim in self._claims} | attempt.settled
        return {claim: attempt.result(claim) for claim in self._claims}

    def next_world(self, left: list[str]) -> World | None:
        doubted = any(claim in self._attempt.doubts for claim in left)
        return None if self._stopped else next_world([self._attempt.run], doubted, may_forget=True)

    def _examine(self) -> None:
        attempt, forwarding = self._attempt, Check.FORWARDING.value
        if forwarding in attempt.open and attempt.run.switch.architecture.package != "V1Switch":
            message = "this check is for v1model, where an undecided packet goes to port 0"
            attempt.settle(Result(forwarding, Conclusion.UNSUPPORTED, message))
        if self._induction and INVARIANT in attempt.open:
            self._induction.check_start()
        for way in all_ways([attempt.run]):
            attempt.way = way
            paths = self._checked_paths()
            if Check.DETERMINISM.value in attempt.open:
                check_determinism(attempt, paths)
            if attempt.open <= attempt.doubts.keys():
                break

    def _checked_paths(self) -> list[Path]:
        attempt, observer = self._attempt, self._attempt.observer
        paths: list[Path] = []
        try:
            for path in attempt.run.paths(attempt.way):
                paths.append(replace(path, condition=path.condition & observer.assumed))
                self._check_hazards(paths[-1].condition if self._has_assumptions else 1)
                observer.assumed = 1
                if self._induction and INVARIANT in attempt.open:
                    self._induction.check_step(paths[-1])
        except (BoundReached, UnsupportedError):
            # What was met before the bound may still be refuted.
            self._check_hazards(observer.assumed)
            raise
        self._check_hazards(observer.assumed)
        return paths

    def _note(self, hazard: Hazard) -> None:
        if hazard.check.value not in self._attempt.open:
            return
        condition = hazard.condition & every(self._attempt.run.flow.path)
        if self._has_assumptions or (hazard.check, condition) not in self._seen:
            self._seen.add((hazard.check, condition))
            self._pending.append(hazard._replace(condition=condition))
        # A large program is often refuted early, and then need not be run to its end.
        if len(self._pending) >= self._batch and not self._has_assumptions:
            self._batch *= 4
            self._check_hazards(1)

    def _check_hazards(self, assumed: Scalar) -> None:
        pending, self._pending = self._pending, []
        for check in dict.fromkeys(hazard.check for hazard in pending):
            if check.value in self._attempt.open:
                self._refute([hazard for hazard in pending if hazard.check is check], assumed)

    def _refute(self, suspects: list[Hazard], assumed: Scalar) -> None:
        """They are all of one check."""
        attempt, check = self._attempt, suspects[0].check
        for _ in range(_REPLAYS):
            condition = assumed & some(hazard.condition for hazard in suspects)
            if (example := attempt.example(condition, attempt.run.asked())) is None:
                return
            met = [hazard for hazard in suspects if example.model[hazard.condition]]
            attempt.doubt(check.value, f"{met[0].message} at {met[0].position}")
            if (script := example.script) is None:
                return
            if found := self._replayed(script, check):
                refuted = Result(
                    check.value, Conclusion.REFUTED, found.message, found.position, (script,)
                )
                attempt.settle(refuted)
                return
            suspects = [hazard for hazard in suspects if hazard not in met]

    def _replayed(self, script: p4stf.Script, check: Check) -> Hazard | None:
        def stop(hazard: Hazard) -> None:
            if hazard.check is check:
                raise _Met(hazard)

        try:
            outcomes(self._attempt.reference(script, Hazards(stop)))
        except _Met as met:
            return met.hazard
        return None


class _Met(Exception):
    def __init__(self, hazard: Hazard) -> None:
        self.hazard = hazard
