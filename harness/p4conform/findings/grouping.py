"""Keys that put the hits of one fault together, and keep those of two faults apart.

A key holds no route, path, version or line number, so that it carries over between machines.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from p4conform.case import Case
from p4conform.findings.constructs import suspects
from p4conform.findings.finding import Blame
from p4conform.minimize.goals import last_packet_alone, up_to_failure
from p4conform.minimize.symptom import Symptom, symptom_of
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.targets import kind_of
from p4conform.targets.protocol import Stage

_UNSETTLED = "not minimized"
_VAGUE = re.compile(
    r"^(typeMap|ir-generated|readOnlyTypeInference|visitor|node|crash)\.|\bNull\b|Unhandled|"
    r"Cannot (cast|unify|evaluate)|Could not|not found|bad json|Invalid reference|terminate called"
)
"""Checks of p4c and bmv2 that trip over the damage of many a fault."""
_LEAST_WORDS = 3
"""A shorter message says too little."""
_DEVIATION = "known deviation "


def family(target: str) -> str:
    """The name of a target without its route or folder."""
    return Path(target).stem if kind_of(target) == "yaml" else kind_of(target)


def hit_key(targets: Sequence[str], judgement: Judgement, case: Case) -> str | None:
    """The key of a hit that names its own cause.

    None if only experiments can tell, as for a wrong packet or a message that many faults share.
    """
    symptom = symptom_of(judgement, case.source)
    if symptom == Symptom(Verdict.TIMEOUT, Stage.COMPILER):
        return f"{_opening(targets, judgement)}: compiler"
    is_rule = symptom.stage is None and symptom.cause
    if is_rule or (len(symptom.cause.split()) >= _LEAST_WORDS and not _VAGUE.search(symptom.cause)):
        return f"{_opening(targets, judgement)}: {symptom.cause}"
    return None


def reduced_key(
    targets: Sequence[str],
    judgement: Judgement,
    case: Case,
    constructs: Sequence[str],
    blame: Blame | None = None,
) -> str:
    """The key of any other hit: the pass at fault, and what its minimal case is made of."""
    guilty = f" in {blame.pass_name}" if blame and blame.pass_name else ""
    parts = filter(None, (symptom_of(judgement, case.source).cause, ", ".join(constructs)))
    return f"{_opening(targets, judgement)}{guilty}: {'; '.join(parts)}"


def unsettled_key(targets: Sequence[str], judgement: Judgement, case: Case) -> str:
    """For a hit that is flaky or too large to tell: its constructs are there by chance."""
    return reduced_key(targets, judgement, case, [_UNSETTLED])


def key_to_accept(key: str, case: Case) -> str:
    """One that names no cause is tied to its case: in a baseline it would hide other bugs."""
    if not key.endswith(_UNSETTLED):
        return key
    return f"{key} ({hashlib.sha256(case.source.encode(errors='replace')).hexdigest()[:8]})"


def deviation_key(targets: Sequence[str], judgement: Judgement, deviation: str) -> str:
    """It stands apart, so that another fault in the same construct is not counted under it."""
    return f"{_opening(targets, judgement)}: {_DEVIATION}{deviation}"


def deviation_named_by(key: str) -> str:
    return key.partition(f": {_DEVIATION}")[2]


@dataclass(frozen=True, slots=True)
class Sketch:
    """What can be told of a hit's key with no experiment."""

    stem: str
    """The key without a pass and without constructs."""
    constructs: frozenset[str]
    """Those that may have had a part."""

    def resembles(self, key: str) -> bool:
        opening, _, rest = key.partition(": ")
        unblamed = f"{opening.partition(' in ')[0]}: {rest}"
        named = unblamed.removeprefix(self.stem).removeprefix("; ").split(", ")
        return unblamed.startswith(self.stem) and self.constructs.issuperset(named)


def sketch(targets: Sequence[str], judgement: Judgement, case: Case) -> Sketch:
    subject = last_packet_alone(up_to_failure(case, judgement, Undefined.ANY))
    return Sketch(reduced_key(targets, judgement, case, ()), suspects(subject))


def _opening(targets: Sequence[str], judgement: Judgement) -> str:
    return f"{'/'.join(sorted(map(family, targets)))} {judgement.verdict.value}"
