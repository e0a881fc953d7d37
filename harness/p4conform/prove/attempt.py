"""One attempt at some claims about a program: which are open, and how an example is replayed."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.prove.hazards import Hazard, Hazards
from p4conform.prove.results import Conclusion, Result, unconfirmed
from p4conform.prove.setting import Setting, any_control_plane
from p4conform.reference import Reference
from p4conform.symbolic.exploration import Asked, Exploration
from p4conform.symbolic.questions import Question
from p4conform.symbolic.reentries import Way
from p4conform.symbolic.world import World
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.outcomes import Outcome
from p4interp.values.scalar import Scalar
from p4interp.values.solver import Model


class AllSettled(Exception):
    """No claim is open, so the rest of the program need not be run."""


class Example(NamedTuple):
    model: Model
    script: p4stf.Script | None
    """None if it is of a packet that has come back to ingress, which no script can send."""


class Attempt:
    def __init__(
        self,
        case: Case,
        claims: Iterable[str],
        setting: Setting,
        world: World,
        report: Callable[[Hazard], None],
    ) -> None:
        self.setting, self.world = setting, world
        self.observer = Hazards(report, world.check_time)
        self.run = Exploration(case, world, self.observer)
        self.observer.watch(self.run.switch.machine)
        self.assumptions = any_control_plane(self.run, setting.entries)
        self.open = set(claims)
        self.settled: dict[str, Result] = {}
        self.doubts: dict[str, str] = {}
        """Why a claim that is still open cannot be called proved."""
        self.way: Way | None = None
        """How the packet in hand came to ingress, if not from outside."""
        self._needs_value_set = False
        """Whether the latest example does."""
        self._given: Scalar = 1
        self._given_questions: tuple[Question, ...] = ()

    def assume(self, condition: Scalar, text: str) -> None:
        """Of the registers before the packet."""
        self._given, self._given_questions = condition, self.run.asked().questions
        self.assumptions.append(text)

    def settle(self, result: Result) -> None:
        self.settled[result.claim] = result
        self.open.discard(result.claim)
        if not self.open:
            raise AllSettled

    def doubt(self, claim: str, what: str) -> None:
        self.doubts[claim] = unconfirmed(f"that {what}", self._needs_value_set)

    def example(self, condition: Scalar, asked: Asked, short: bool = True) -> Example | None:
        run, from_outside = self.run, self.way is None
        solve = self.world.example if short else self.world.solve
        model = solve([self._given, condition], run.wishes(asked) if from_outside else ())
        if model is None or not from_outside:
            return None if model is None else Example(model, None)
        self._needs_value_set = not model[asked.outside_value_sets]
        commands = run.commands(model, (*self._given_questions, *asked.questions))
        return Example(model, p4stf.Script((*commands, run.packet(model, asked))))

    def reference(self, script: p4stf.Script, observer: Hazards | None = None) -> Reference:
        observer = observer or Hazards()
        reference = Reference(replace(self.run.case, script=script), observer=observer)
        observer.watch(reference.switch.machine)
        return reference

    def result(self, claim: str) -> Result:
        """At the end of the attempt."""
        if claim in self.settled:
            return self.settled[claim]
        if gap := self.run.incomplete or self.doubts.get(claim):
            return Result(claim, Conclusion.INCONCLUSIVE, gap)
        return Result(claim, Conclusion.PROVED, assumptions=tuple(self.assumptions))


def outcomes(reference: Reference) -> list[Outcome]:
    """Of the first packet of its script, or none if that cannot be run."""
    try:
        return next(reference.steps())[1]
    except (BoundReached, p4stf.StfError):
        return []
