"""Keep of a case's hits only those that another target, such as an earlier build, does not have."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from p4conform.campaign.open_targets import worker_target
from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.targets.bmv2.target import Bmv2Target
from p4conform.targets.protocol import Accepted, Observation, Target, Unsupported
from p4conform.triage.hits import Hit

NOT_RIGHT_THERE = "not right on the target of --against either"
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
    judgements: Mapping[str, Judgement],
    hits: Sequence[Hit],
    there: Judgement,
    hits_there: Sequence[Hit],
) -> tuple[dict[str, Judgement], list[Hit]]:
    """What is kept is a regression, so no known bug excuses it."""
    is_right = there.verdict in _LAWFUL and all(hit.is_lawful for hit in hits_there)
    kept, left = [], dict(judgements)
    for hit in hits:
        if is_right and not (hit.is_lawful and hits_there):
            kept.append(replace(hit, regressed=True))
            continue
        verdict = Verdict.AGREE if hit.is_lawful else Verdict.INCONCLUSIVE
        summary = hit.text if hit.is_lawful else f"{NOT_RIGHT_THERE}: {hit.text}"
        for name in hit.targets:
            left[name] = replace(left[name], verdict=verdict, summary=summary)
    return left, kept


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
        if not self._verdict(case, self._target, seen).fails():
            return seen
        there = self._verdict(case, self._other, run(self._other))
        return seen if there in _LAWFUL else Unsupported(NOT_RIGHT_THERE)

    def _verdict(self, case: Case, target: Target, seen: Observation) -> Verdict:
        return judge(case, seen, undefined=self._undefined, latitude=target.latitude).verdict
