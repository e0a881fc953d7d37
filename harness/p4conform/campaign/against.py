"""Keep of a case's hits only those that another target, such as an earlier build, does not have."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.triage.hits import Hit

NOT_RIGHT_THERE = "not right on the target of --against either"


def only_here(
    judgements: Mapping[str, Judgement],
    hits: Sequence[Hit],
    there: Judgement,
    hits_there: Sequence[Hit],
) -> tuple[dict[str, Judgement], list[Hit]]:
    """What is kept is a regression, so no known bug excuses it."""
    is_lawful = there.verdict in (Verdict.AGREE, Verdict.PORTABILITY)
    is_right = is_lawful and all(hit.is_lawful for hit in hits_there)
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
