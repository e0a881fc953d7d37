"""Keep of a case's hits only those that another target, such as an earlier build, does not have."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.refusals import require_working
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.targets import kind_of
from p4conform.targets.bmv2.target import Bmv2Target
from p4conform.targets.protocol import Accepted, Observation, Refused, Target, Unsupported
from p4conform.triage.baseline import refusal_of
from p4conform.triage.hits import Hit

NOT_RIGHT_THERE = "not right on the target of --against either"
NEW_LIMIT = "the target of --against has no such limit"
Judged = tuple[dict[str, Judgement], list[Hit]]
_LAWFUL = (Verdict.AGREE, Verdict.PORTABILITY)


def unchanged(
    case: Case, targets: Mapping[str, str], against: str | None
) -> dict[str, Observation]:
    """The targets that need run no packet, by location: the other would do just the same."""
    other = worker_target(against) if against and case.script.packets else None
    if not isinstance(other, Bmv2Target):
        return {}
    opened = {location: worker_target(location) for location in targets.values()}
    return {location: Accepted() for location, each in opened.items() if other.matches(each, case)}


def only_here(
    case: Case,
    judged: Judged,
    targets: Mapping[str, str],
    against: str | None,
    judge_there: Callable[[Mapping[str, str]], Judged],
) -> Judged:
    """What the other gets right is a regression, so no known bug excuses it.

    Raises `EnvironmentProblem` if the other is broken, and so would excuse everything.
    """
    left, hits = dict(judged[0]), judged[1]
    limits = {
        name: Judgement(
            Verdict.REJECTS_VALID, f"{NEW_LIMIT}: {each.summary}", Refused(each.summary)
        )
        for name, each in left.items()
        if isinstance(each.observation, Unsupported) and are_kin(targets[name], against)
    }
    if not (against and (hits or limits)):
        return judged
    judgements_there, hits_there = judge_there({against: against})
    is_shared = not all(hit.is_lawful for hit in hits_there)
    is_right = judgements_there[against].verdict in _LAWFUL and not is_shared
    if is_shared:
        require_working(against, case.options.std)
    elif is_right and not refusal_of(case):
        left |= limits
        hits = [*hits, *(Hit.of((name,), case, each) for name, each in limits.items())]
    kept = []
    for hit in hits:
        if not (is_shared or (hit.is_lawful and hits_there)):
            kept.append(replace(hit, regressed=is_right))
            continue
        verdict = Verdict.AGREE if hit.is_lawful else Verdict.INCONCLUSIVE
        summary = hit.text if hit.is_lawful else f"{NOT_RIGHT_THERE}: {hit.text}"
        for name in hit.targets:
            left[name] = replace(left[name], verdict=verdict, summary=summary)
    return left, kept


def are_kin(location: str, against: str | None) -> bool:
    """Two builds of one tool have the same limits."""
    return against is not None and kind_of(location) == kind_of(against) != "yaml"


def for_experiments(
    locations: Sequence[str], against: str | None, undefined: Undefined
) -> list[Target]:
    """The targets of a hit. Its reduction must not slide to a bug that the other has too."""
    targets = list(map(worker_target, locations))
    if against and len(targets) == 1:
        return [_Regressed(targets[0], worker_target(against), undefined)]
    return targets


class _Regressed:
    """A target that fails only where the other is right."""

    def __init__(self, target: Target, other: Target, undefined: Undefined) -> None:
        self._target, self._other, self._undefined = target, other, undefined
        self.name, self.profile, self.latitude = target.name, target.profile, target.latitude
        for optional in ("pass_dumps", "pass_log", "with_witness"):
            if hasattr(target, optional):
                setattr(self, optional, getattr(target, optional))

    def versions(self) -> dict[str, str]:
        return self._target.versions()

    def run(self, case: Case) -> Observation:
        return self._unless_shared(case, lambda target: target.run(case))

    def run_lean(self, case: Case) -> Observation:
        return self._unless_shared(case, lambda each: getattr(each, "run_lean", each.run)(case))

    def close(self) -> None:
        """Both stay open for the worker."""

    def _unless_shared(self, case: Case, run: Callable[[Target], Observation]) -> Observation:
        seen = run(self._target)
        is_limit = isinstance(seen, Unsupported) and are_kin(self.name, self._other.name)
        if not (is_limit or self._verdict(case, self._target, seen).fails()):
            return seen
        there = self._verdict(case, self._other, run(self._other))
        if isinstance(seen, Unsupported) and there in _LAWFUL:
            return Refused(seen.message)
        return Unsupported(NOT_RIGHT_THERE) if there.fails() else seen

    def _verdict(self, case: Case, target: Target, seen: Observation) -> Verdict:
        return judge(case, seen, undefined=self._undefined, latitude=target.latitude).verdict
