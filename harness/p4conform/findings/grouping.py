"""Keys that put the hits of one fault together, and keep those of two faults apart.

A key holds no route, path, version or line number, so that it carries over between machines.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from p4conform.case import Case
from p4conform.findings.finding import Blame
from p4conform.findings.symptom import Symptom, symptom_of
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets.protocol import Stage


def family(target: str) -> str:
    """The name of a target without its route or folder."""
    return Path(target).stem if target.endswith((".yaml", ".yml")) else target.partition(":")[0]


def hit_key(targets: Sequence[str], judgement: Judgement, case: Case) -> str | None:
    """The key of a hit that names its own cause. None if only experiments can tell, as for a
    wrong packet."""
    symptom = symptom_of(judgement, case.source)
    if symptom.cause or symptom == Symptom(Verdict.TIMEOUT, Stage.COMPILER):
        return f"{_opening(targets, judgement)}: {symptom.cause or 'compiler'}"
    return None


def reduced_key(
    targets: Sequence[str], judgement: Judgement, constructs: Sequence[str], blame: Blame | None
) -> str:
    """The key of any other hit: what its minimal case is made of, and the pass at fault."""
    guilty = f" in {blame.pass_name}" if blame and blame.pass_name else ""
    return f"{_opening(targets, judgement)}{guilty}: {', '.join(constructs)}"


def may_be(
    key: str, targets: Sequence[str], judgement: Judgement, constructs: Sequence[str]
) -> bool:
    """Whether `reduced_key` gives this key for some blame."""
    opening, _, listed = key.partition(": ")
    same_kind = opening.partition(" in ")[0] == _opening(targets, judgement)
    return same_kind and listed == ", ".join(constructs)


def _opening(targets: Sequence[str], judgement: Judgement) -> str:
    return f"{'/'.join(sorted(map(family, targets)))} {judgement.verdict.value}"
