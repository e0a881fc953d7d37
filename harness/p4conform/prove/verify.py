"""Properties of one program, for every packet."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import product

import p4stf
from p4conform.case import Case
from p4conform.prove.hazards import Check, Hazard, Hazards
from p4conform.prove.invariant import Invariant
from p4conform.prove.outputs import same_bits, same_outputs, same_pieces, same_state
from p4conform.prove.results import Conclusion, Result
from p4conform.prove.setting import Setting, any_control_plane
from p4conform.reference import Reference
from p4conform.symbolic.exploration import Asked, Exploration, Path
from p4conform.symbolic.world import World, every, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.outcomes import Outcome
from p4interp.values.concrete import parts
from p4interp.values.scalar import Origin, Scalar

INVARIANT = "invariant"
_FIRST_BATCH = 4
_REPLAYS = 6


class _AllSettled(Exception):
    pass


class _Met(Exception):
    def __init__(self, hazard: Hazard) -> None:
        self.hazard = hazard


def verify(case: Case, checks: Collection[Check], setting: Setting) -> list[Result]:
    """One result for each check, and one for the invariant.

    Raises `ProgramError`, `StfError`, and `ValueError` for a malformed invariant.
    """
    claims = [check.value for check in checks] + [INVARIANT] * bool(setting.invariant)
    results: dict[str, Result] = {}
    try:
        world = World(setting.seconds)
        if _Verification(case, checks, setting, world, results).run():
            left = [check for check in checks if check.value not in results]
            if incomplete := _Verification(case, left, setting, world.deepened(), results).run():
                raise BoundReached(incomplete)
    except _AllSettled:
        pass
    except (BoundReached, UnsupportedError) as error:
        reached = isinstance(error, BoundReached)
        conclusion = Conclusion.INCONCLUSIVE if reached else Conclusion.UNSUPPORTED
        for claim in claims:
            results.setdefault(claim, Result(claim, conclusion, str(error)))
    return [results[claim] for claim in claims]


class _Verification:
    def __init__(
        self,
        case: Case,
        checks: Collection[Check],
        setting: Setting,
        world: World,
        results: dict[str, Result],
    ) -> None:
        self._case, self._setting, self._results = case, setting, results
        self._open = {check.value for check in checks}
        self._world = world
        self._observer = Hazards(self._note, self._world.check_time)
        self._run = Exploration(case, self._world, self._observer)
        self._observer.watch(self._run.switch.machine)
        self._assumptions = any_control_plane(self._run, setting.entries)
        self._pending: list[Hazard] = []
        self._seen: set[tuple[Check, Scalar]] = set()
        self._batch = _FIRST_BATCH
        self._given: Scalar = 1
        self._given_questions = self._run.asked().questions
        self._doubts: dict[str, Result] = {}

    def run(self) -> str:
        """If some inputs were given up, it says why, and nothing is proved."""
        run, invariant = self._run, None
        if Check.FORWARDING.value in self._open and run.switch.architecture.package != "V1Switch":
            message = "this check is for v1model, where an undecided packet goes to port 0"
            self._settle(Result(Check.FORWARDING.value, Conclusion.UNSUPPORTED, message))
        if self._setting.invariant:
            self._open.add(INVARIANT)
            invariant = Invariant(self._setting.invariant, run.switch)
            self._check_first_state()
            self._given = invariant.holds(run.memory.fork())
            self._given_questions = run.asked().questions
            self._assumptions.append(f"the registers satisfy `{self._setting.invariant}`")
        self._assumptions.append("an extern with no implementation changes only its arguments")
        if self._observer.has_assumptions:
            self._assumptions.append("every `assume` holds")
        paths: list[Path] = []
        try:
            for path in run.paths():
                path = replace(path, condition=path.condition & self._observer.assumed)
                self._check_hazards(path.condition if self._observer.has_assumptions else 1)
                self._observer.assumed = 1
                if invariant and INVARIANT in self._open:
                    self._check_step(invariant, path)
                paths.append(path)
        except (BoundReached, UnsupportedError):
            # What was met before the bound may still be refuted.
            self._check_hazards(self._observer.assumed)
            raise
        if Check.DETERMINISM.value in self._open:
            self._check_determinism(paths)
        if run.flow.incomplete:
            return run.flow.incomplete
        for claim in self._open:
            proved = Result(claim, Conclusion.PROVED, assumptions=tuple(self._assumptions))
            self._results[claim] = self._doubts.get(claim, proved)
        return ""

    def _settle(self, result: Result) -> None:
        self._results[result.claim] = result
        self._open.discard(result.claim)
        if not self._open:
            raise _AllSettled

    def _doubt(self, claim: str, what: str) -> None:
        message = f"the solver finds that {what}, but its example does not replay"
        self._doubts[claim] = Result(claim, Conclusion.INCONCLUSIVE, message)

    def _note(self, hazard: Hazard) -> None:
        if hazard.check.value not in self._open:
            return
        condition = hazard.condition & every(self._run.flow.path)
        assumes = self._observer.has_assumptions
        if assumes or (hazard.check, condition) not in self._seen:
            self._seen.add((hazard.check, condition))
            self._pending.append(hazard._replace(condition=condition))
        # A large program is often refuted early, and then need not be run to its end.
        if len(self._pending) >= self._batch and not assumes:
            self._batch *= 4
            self._check_hazards(1)

    def _check_hazards(self, assumed: Scalar) -> None:
        pending, self._pending = self._pending, []
        for check in dict.fromkeys(hazard.check for hazard in pending):
            suspects = [hazard for hazard in pending if hazard.check is check]
            for _ in range(_REPLAYS):
                if check.value not in self._open:
                    break
                condition = assumed & some(hazard.condition for hazard in suspects)
                found = self._counterexample(condition, self._run.asked(), suspects)
                if found is None:
                    break
                script, met = found
                if confirmed := self._replay_hazard(script, check):
                    result = Result(check.value, Conclusion.REFUTED, confirmed.message)
                    self._settle(
                        replace(result, position=confirmed.position, counterexamples=(script,))
                    )
                self._doubt(check.value, f"{met[0].message} at {met[0].position}")
                suspects = [hazard for hazard in suspects if hazard not in met]

    def _counterexample(
        self, condition: Scalar, asked: Asked, suspects: Iterable[Hazard] = ()
    ) -> tuple[p4stf.Script, list[Hazard]] | None:
        model = self._world.solve([self._given, condition], self._run.wishes(asked))
        if model is None:
            return None
        asked = replace(asked, questions=(*self._given_questions, *asked.questions))
        return self._run.script(model, asked), [h for h in suspects if model[h.condition]]

    def _replay(self, script: p4stf.Script, observer: Hazards | None = None) -> list[Outcome]:
        try:
            reference = Reference(replace(self._case, script=script), observer=observer)
            if observer:
                observer.watch(reference.switch.machine)
            return next(reference.steps())[1]
        except (BoundReached, p4stf.StfError):
            return []

    def _replay_hazard(self, script: p4stf.Script, check: Check) -> Hazard | None:
        def stop(hazard: Hazard) -> None:
            if hazard.check is check:
                raise _Met(hazard)

        try:
            self._replay(script, Hazards(stop, lambda: None))
        except _Met as met:
            return met.hazard
        return None

    def _check_first_state(self) -> None:
        script = self._setting.entries or p4stf.Script()
        setup = tuple(each for each in script.commands if isinstance(each, p4stf.RegisterWrite))
        first = replace(script, commands=setup)
        reference = Reference(replace(self._case, script=first))
        invariant = Invariant(self._setting.invariant, reference.switch)
        list(reference.steps())
        if invariant.holds(reference.states[0]) != 1:
            message = "it does not hold before the first packet"
            self._settle(Result(INVARIANT, Conclusion.REFUTED, message, counterexamples=(first,)))

    def _check_step(self, invariant: Invariant, path: Path) -> None:
        broken = path.condition & path.alive & (invariant.holds(path.memory) ^ 1)
        if (found := self._counterexample(broken, path.asked)) is None:
            return
        script = found[0]
        reference = Reference(replace(self._case, script=script))
        concrete = Invariant(self._setting.invariant, reference.switch)
        if any(concrete.holds(each.memory) != 1 for each in next(reference.steps())[1]):
            message = "a packet takes the registers from a state that meets it to one that does not"
            self._settle(Result(INVARIANT, Conclusion.REFUTED, message, counterexamples=(script,)))
        self._doubt(INVARIANT, "a packet breaks it")

    def _check_determinism(self, paths: list[Path]) -> None:
        """Run the program again with other unknowns, and ask whether it sends anything else."""
        claim, domain = Check.DETERMINISM.value, self._world.domain
        if not domain.origins:
            return
        self._open.discard(claim)
        watched, self._open = self._open, set()
        domain.count = len(domain.origins) + 1
        try:
            others = list(self._run.paths())
        finally:
            self._open = watched | {claim}
        switch = self._run.switch
        for path, other in product(paths, others):
            for same_packet in (same_pieces, same_bits):
                same = same_outputs(path, other, same_packet)
                same &= same_state(self._world, (switch, path), (switch, other), {})
                found = self._counterexample(
                    path.condition & other.condition & (same ^ 1), path.asked
                )
                if found is None:
                    break
                if origin := _varying(
                    self._replay(found[0], Hazards(lambda hazard: None, lambda: None))
                ):
                    message = f"what is sent or stored depends on {origin.rule}"
                    result = Result(claim, Conclusion.REFUTED, message, origin.position, found[:1])
                    self._settle(result)
                    return
                if same_packet is same_bits:
                    self._doubt(claim, "an output depends on an unknown value")


def _varying(outcomes: list[Outcome]) -> Origin | None:
    """Something that leaves the result of a packet open."""
    origins: set[Origin] = set()
    for outcome in outcomes:
        for output in outcome.outputs:
            origins |= parts(output.port)[2]
            origins.update(origin for span in output.fields for origin in span.origins)
        stored = outcome.memory.contents().values()
        origins.update(origin for value in stored for origin in _stored_origins(value))
    sent = {frozenset((o.port, o.data) for o in outcome.outputs) for outcome in outcomes}
    if len(sent) > 1 or any(not each.memory.same_as(outcomes[0].memory) for each in outcomes):
        origins.update(origin for outcome in outcomes for origin in outcome.choices)
    return min(origins, key=lambda origin: (not origin.position.line, origin), default=None)


def _stored_origins(value: object) -> Iterable[Origin]:
    if isinstance(value, list | tuple):
        return [origin for each in value for origin in _stored_origins(each)]
    origins: Iterable[Origin] = getattr(value, "origins", ())
    return origins
