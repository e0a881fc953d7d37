"""Runs a case on its targets, and says what is to be reported of them and of their differences."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import p4stf
from p4conform.case import Case
from p4conform.minimize.goals import judge_together
from p4conform.minimize.symptom import Symptom, symptom_of
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Judgement, Status, Verdict
from p4conform.reference import Undefined, without_halts
from p4conform.targets.protocol import Accepted, Crashed, Ran, Stage, Target, TimedOut
from p4conform.triage.keys import Basis, Cause, Key
from p4conform.triage.messages import is_specific
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.observers import Observer


@dataclass(frozen=True)
class Hit:
    """Something to report, before it is known which finding it belongs to."""

    targets: tuple[str, ...]
    status: Verdict | Status
    """A `Status` for a test that breaks no rule and yet fails, or that cannot be read."""
    text: str
    case: Case | None = None
    judgement: Judgement | None = None
    """None if the status is no verdict."""
    name: str = ""
    """What the campaign calls the case."""
    regressed: bool = False
    """The baseline says that this test agreed on this target."""
    unread: tuple[tuple[str, bytes], ...] = ()
    """If there is no case since it cannot be read: the suffix and content of each file."""

    @staticmethod
    def of(targets: tuple[str, ...], case: Case, judgement: Judgement) -> Hit:
        return Hit(targets, judgement.verdict, judgement.summary, case, judgement)

    def on(self, case: Case, judgement: Judgement) -> Hit:
        """The hit that a variant of its case gives."""
        return replace(
            Hit.of(self.targets, case, judgement), name=self.name, regressed=self.regressed
        )

    @property
    def is_lawful(self) -> bool:
        return self.status is Verdict.PORTABILITY

    @property
    def message(self) -> str:
        """What the target printed, and why the reference refuses the program."""
        if (judgement := self.judgement) is None:
            return ""
        refusal = judgement.diagnostic.message if judgement.diagnostic else ""
        return "\n".join(filter(None, (getattr(judgement.observation, "message", ""), refusal)))

    @property
    def rules(self) -> set[str]:
        """Those that leave its result open, or by which its program is invalid."""
        if (judgement := self.judgement) is None:
            return set()
        broken = [judgement.diagnostic.rule.id] if judgement.diagnostic else []
        return {*broken, *(origin.rule for origin in judgement.origins)}

    @cached_property
    def symptom(self) -> Symptom | None:
        if self.case is None or self.judgement is None:
            return None
        return symptom_of(self.judgement, self.case.source)

    def fails_like(self, other: Hit) -> bool:
        """Whether they have one symptom, once the names of both programs are left out."""
        if not (self.case and self.judgement and other.case and other.judgement):
            return False
        sources = self.case.source, other.case.source
        return symptom_of(self.judgement, *sources) == symptom_of(other.judgement, *sources)

    @property
    def names_its_cause(self) -> bool:
        """Whether it says what is wrong: by its test's name, its rule, or a specific message."""
        if (symptom := self.symptom) is None:
            return True
        if self.status in (Verdict.CRASH, Verdict.REJECTS_VALID):
            return bool(symptom.assertion) or is_specific(symptom.cause)
        return self.is_lawful and bool(symptom.cause)

    @property
    def own_key(self) -> Key | None:
        """The key that it has as a new finding, if that takes no experiment to tell."""
        if (symptom := self.symptom) is None:
            return self.key(Cause(Basis.TEST, (self.name,)))
        if symptom == Symptom(Verdict.TIMEOUT, Stage.COMPILER):
            return self.key(Cause(Basis.SYMPTOM, (Stage.COMPILER.value,)))
        is_plain = self.names_its_cause or self.status is Verdict.ACCEPTS_INVALID
        return self.key(Cause(Basis.SYMPTOM)) if is_plain else None

    def key(self, cause: Cause, blamed_pass: str = "") -> Key:
        symptom = self.symptom if cause.basis is not Basis.DEVIATION else None
        said = (symptom.cause, symptom.assertion, symptom.subject) if symptom else ()
        return Key(self.targets, self.status, cause, " ".join(filter(None, said)), blamed_pass)

    @property
    def responses(self) -> list[tuple[object, list[tuple[int, str]]]]:
        """What the target answered to each packet and reading."""
        seen = self.judgement.observation if self.judgement else None
        return [
            (each.reading, sorted((sent.port, sent.data.hex()) for sent in each.sent))
            for each in getattr(seen, "responses", ())
        ]

    @property
    def mark(self) -> str:
        """Equal for two hits only if the same case fails in the same way, on every packet."""
        case = given_to_target(self.case) if self.case else self.name
        said = self.symptom and (self.symptom.cause, self.symptom.stage)
        return short_digest(repr((case, self.status.value, said, self.responses)))


def given_to_target(case: Case) -> tuple[str, str]:
    """The program, and the test without what it expects."""
    given = (c for c in case.script.commands if not isinstance(c, p4stf.Expectation))
    return case.source.rstrip("\n"), p4stf.render(p4stf.Script(tuple(given)))


def short_digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def judge_targets(
    case: Case,
    targets: Mapping[str, Target],
    undefined: Undefined,
    observer: Observer | None = None,
) -> tuple[dict[str, Judgement], list[Hit]]:
    """Each target's judgement by its name, and the hits: their own faults, and one difference."""
    judgements, shown = {}, {}
    for name, target in targets.items():
        seen = target.run(case)
        judged = judge(case, seen, undefined=undefined, latitude=target.latitude, observer=observer)
        found = _past_a_stop(case, judged, target, undefined)
        shown[name], judgements[name] = found or _on_all_packets(case, judged, target)
    lawful = {
        name: judgement
        for name, judgement in judgements.items()
        if judgement.verdict in (Verdict.AGREE, Verdict.PORTABILITY)
        and isinstance(judgement.observation, Ran)
    }
    hits = [Hit.of((n,), shown[n], one) for n, one in judgements.items() if one.verdict.is_finding]
    if len(lawful) > 1:
        together = judge_together(case, lawful, [targets[name] for name in lawful])
        if together.verdict.is_finding:
            # That one of them also differs from the all-zero reading is the same finding.
            hits = [hit for hit in hits if hit.targets[0] not in lawful]
            hits.append(Hit.of(tuple(lawful), case, together))
    return judgements, hits


def _past_a_stop(
    case: Case, judgement: Judgement, target: Target, undefined: Undefined
) -> tuple[Case, Judgement] | None:
    """A fault among the other packets, if one has rightly stopped the switch."""
    if judgement.verdict.is_finding or not isinstance(judgement.observation, Crashed | TimedOut):
        return None
    with suppress(UnsupportedError):
        if (rest := without_halts(case)).script != case.script:
            again = judge(rest, target.run(rest), undefined=undefined, latitude=target.latitude)
            first, newline, more = again.summary.partition("\n")
            summary = f"{first} (leaving out the packets that stop the switch){newline}{more}"
            return (rest, replace(again, summary=summary)) if again.verdict.fails() else None
    return None


def _on_all_packets(case: Case, judgement: Judgement, target: Target) -> tuple[Case, Judgement]:
    """A target that validates p4c's passes may find a packet of its own."""
    agrees = judgement.verdict is Verdict.AGREE and isinstance(judgement.observation, Accepted)
    if not (agrees and hasattr(target, "with_witness")):
        return case, judgement
    from p4conform.prove.passes import for_all_packets

    return for_all_packets(case, judgement, target)
