"""Properties of one program, for every packet of its life."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from p4conform.case import Case
from p4conform.prove.attempt import Attempt, Findings, Site
from p4conform.prove.determinism import check_determinism
from p4conform.prove.hazards import Check
from p4conform.prove.invariant import INVARIANT, Induction
from p4conform.prove.life import Life
from p4conform.prove.property import PROPERTY, check_property
from p4conform.prove.results import Conclusion, Result, undecided
from p4conform.prove.setting import Setting, next_world
from p4conform.prove.sites import Sites
from p4conform.prove.waivers import Waiver, waivers_in
from p4conform.symbolic.world import Precision, World
from p4interp.diagnostics import NOWHERE, Position, UnsupportedError
from p4interp.semantics.flow import BoundReached

_DETERMINISM, _FORWARDING = Check.DETERMINISM.value, Check.FORWARDING.value
_ABOUT_STATE = (_DETERMINISM, INVARIANT)
"""The claims that cannot be proved of registers that are forgotten."""
_ADVICE = "try a longer --time, or narrow the claim with --entries or --assume"


def verify(case: Case, checks: Collection[Check], setting: Setting) -> list[Result]:
    """One result for each check, one for the invariant, and one for the property.

    Raises `ProgramError`, `StfError`, and `ValueError` for a malformed condition or waiver.
    """
    claims = [check.value for check in checks]
    claims += [INVARIANT] * bool(setting.invariant) + [PROPERTY] * bool(setting.property)
    budget = World(setting.seconds, precision=Precision(inductive=True))
    verification = _Verification(Life(case, setting.phases(), setting))
    if _FORWARDING in claims and Check.FORWARDING not in usual_checks(case):
        message = "this check is for v1model, where an undecided packet goes to port 0"
        verification.gaps[_FORWARDING] = Result(_FORWARDING, Conclusion.UNSUPPORTED, message)
    apart = [[claim] for claim in (PROPERTY, _DETERMINISM) if claim in claims]
    together = [each for each in claims if [each] not in apart and each not in verification.gaps]
    groups = [group for group in (together, *apart) if group]
    for group in groups:
        with budget.within(1 if group is groups[-1] else 2 / 3):
            verification.decide(group, budget)
    results = verification.results(claims)
    if setting.invariant and not results[claims.index(INVARIANT)].is_proved:
        return list(map(_without_its_premise, results))
    return results


def usual_checks(case: Case) -> list[Check]:
    """All that apply to the program's architecture."""
    is_v1model = case.instantiated().main.type.name == "V1Switch"
    return [each for each in Check if is_v1model or each is not Check.FORWARDING]


def _without_its_premise(result: Result) -> Result:
    if not result.is_proved:
        return result
    message = "it holds wherever the invariant does, but that is not proved"
    return Result(result.claim, Conclusion.INCONCLUSIVE, message)


class _Verification:
    def __init__(self, life: Life) -> None:
        self._life, self._findings = life, Findings()
        self._assumptions = life.setting.assumptions()
        self._doubts: dict[Site, str] = {}
        self.gaps: dict[str, Result] = {}
        """Why a claim was not examined to the end."""

    def decide(self, claims: list[str], budget: World) -> None:
        """In each phase, look ever more closely while that can settle more."""
        for phase in range(len(self._life.phases)):
            precision = Precision(inductive=claims != [PROPERTY])
            world: World | None = budget.again(precision)
            left, gaps = claims, dict[str, Result]()
            while world is not None and left:
                doubts = self._findings.doubts
                self._findings.doubts = {s: why for s, why in doubts.items() if s.claim not in left}
                earlier = {each: gap for each, gap in gaps.items() if each not in left}
                gaps, left, world = self._attempted(left, phase, world)
                gaps = earlier | gaps
            self._doubts |= self._findings.doubts
            self.gaps = gaps | self.gaps

    def _attempted(
        self, claims: list[str], phase: int, world: World
    ) -> tuple[dict[str, Result], list[str], World | None]:
        """Why claims were not examined to the end, and which are worth another attempt, where."""
        attempt, findings = None, self._findings
        try:
            attempt = Attempt(self._life, phase, world, findings)
            self._examine(attempt, claims)
        except UnsupportedError as error:
            return {claim: undecided(claim, error) for claim in claims}, [], None
        except BoundReached as error:
            at = attempt.observer.latest if attempt else NOWHERE
            return _stopped(claims, str(error), at), [], None
        why = attempt.run.incomplete
        gaps = _stopped(claims, why, attempt.observer.cut_at) if why else {}
        doubted = {site.claim for site in findings.doubts if site not in findings.refuted}
        left = [claim for claim in claims if why or claim in doubted]
        may_forget = any(claim not in _ABOUT_STATE for claim in left)
        following = next_world([attempt.run], bool(doubted.intersection(left)), may_forget)
        if following is not None and following.precision.forgotten:
            left = [claim for claim in left if claim not in _ABOUT_STATE]
        return gaps, left, following

    def _examine(self, attempt: Attempt, claims: Sequence[str]) -> None:
        induction = Induction(attempt) if attempt.life.setting.invariant else None
        if induction:
            self._assumptions.append(f"the registers satisfy `{attempt.life.setting.invariant}`")
        if attempt.observer.has_assumptions:
            self._assumptions.append("every `assume` holds")
        if check := _APART.get(claims[0]):
            check(attempt)
            return
        if induction and INVARIANT in claims:
            induction.check_start()
        sites = Sites(attempt, claims)
        for _ in attempt.ways():
            for path in sites.paths():
                if induction and INVARIANT in claims:
                    induction.check_step(path)

    def results(self, claims: Sequence[str]) -> list[Result]:
        refuted = self._findings.refuted
        sites = refuted | {
            site: Result(site.claim, Conclusion.INCONCLUSIVE, why, site.position)
            for site, why in self._doubts.items()
            if site not in refuted
        }
        case = self._life.case
        waivers = list(waivers_in(case)) if sites or "@waive" in case.source else []
        ordered = sorted(sites.values(), key=lambda each: (not each.position.line, each.position))
        marked = [_waived(each, waivers) for each in ordered]
        return [self._result(claim, [s for s in marked if s.claim == claim]) for claim in claims]

    def _result(self, claim: str, sites: list[Result]) -> Result:
        counted = [each for each in sites if not each.waiver]
        worst = [each for each in counted if each.conclusion is Conclusion.REFUTED]
        gap = self.gaps.get(claim)
        if worst and gap:
            sites = [*sites, replace(gap, message=f"there may be more sites: {gap.message}")]
        if first := next(iter(worst), gap) or next(iter(counted), None):
            return replace(first, sites=tuple(sites))
        for emptiness, is_met in self._findings.is_met.items():
            if not is_met and emptiness.claim in ("", claim):
                return Result(claim, Conclusion.INCONCLUSIVE, emptiness.message)
        waived = (f"{claim} is waived at {each.position}: {each.waiver}" for each in sites)
        assumptions = tuple(dict.fromkeys((*self._assumptions, *waived)))
        return Result(claim, Conclusion.PROVED, assumptions=assumptions, sites=tuple(sites))


_APART: dict[str, Callable[[Attempt], None]] = {
    _DETERMINISM: check_determinism,
    PROPERTY: check_property,
}
"""The claims that need runs of their own."""


def _stopped(claims: Sequence[str], why: str, at: Position) -> dict[str, Result]:
    message = why if "; " in why else f"{why}; {_ADVICE}"
    return {claim: Result(claim, Conclusion.INCONCLUSIVE, message, at) for claim in claims}


def _waived(site: Result, waivers: Sequence[Waiver]) -> Result:
    reasons = (each.reason for each in waivers if each.covers(site.claim, site.position))
    return replace(site, waiver=next(reasons, ""))
