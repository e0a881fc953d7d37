"""Known deviations of targets: what matches, why, a link, and which features to turn down."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from p4conform.documents import Value, read_document
from p4conform.generate.features import Feature
from p4conform.oracle.verdicts import Verdict
from p4conform.shipped import corpora_folder
from p4conform.triage.keys import family
from p4interp.catalog import all_rules

VERSION = 1


@dataclass(frozen=True, slots=True)
class Evidence:
    """What is known of a finding. The program and the pass are known once it is minimized."""

    target: str
    verdict: Verdict
    message: str
    rules: frozenset[str]
    program: str | None = None
    blamed_pass: str | None = None
    features: frozenset[str] | None = None
    """The generator's features in the original program, if it made all of it."""


@dataclass(frozen=True, slots=True)
class Deviation:
    id: str
    targets: tuple[str, ...]
    why: str
    link: str
    verdicts: frozenset[Verdict]
    message: re.Pattern[str] | None
    rule: str | None
    program: tuple[re.Pattern[str], ...]
    blamed_pass: re.Pattern[str] | None
    turn_down: frozenset[Feature]

    def concerns(self, target: str) -> bool:
        """`bmv2` covers `bmv2:native` and `bmv2:docker`; a YAML target goes by its file's stem."""
        return target in self.targets or family(target) in self.targets

    def matches(self, evidence: Evidence) -> bool:
        return (
            self.concerns(evidence.target)
            and evidence.verdict in self.verdicts
            and (self.rule is None or self.rule in evidence.rules)
            and _found(self.message, evidence.message)
            and _found(self.blamed_pass, evidence.blamed_pass)
            and all(_found(pattern, evidence.program) for pattern in self.program)
            and not self._is_ruled_out(evidence.features)
        )

    def is_invited(self, features: frozenset[str] | None) -> bool:
        """Whether the generator turned on a feature that leads to it."""
        return any(feature.value in (features or ()) for feature in self.turn_down)

    def _is_ruled_out(self, features: frozenset[str] | None) -> bool:
        """A pattern in the program also fits other bugs in that construct, but a program without
        the deviation's features cannot show it. A message speaks for itself."""
        is_guarded = features is not None and bool(self.turn_down) and self.message is None
        return is_guarded and not self.is_invited(features)


def first_match(deviations: Iterable[Deviation], evidence: Evidence) -> Deviation | None:
    return next((deviation for deviation in deviations if deviation.matches(evidence)), None)


def shipped_files() -> tuple[Path, ...]:
    return tuple(sorted((corpora_folder() / "deviations").glob("*.yaml")))


def load_deviations(path: Path) -> list[Deviation]:
    """Raises `DocumentError` or `OSError`."""
    top = read_document(path, VERSION).fields(optional=("version", "deviations"))
    deviations: dict[str, Deviation] = {}
    for item in top["deviations"].items() if "deviations" in top else ():
        deviation = _deviation(item)
        if deviations.setdefault(deviation.id, deviation) is not deviation:
            raise item.error(f"there is already a deviation `{deviation.id}`")
    return list(deviations.values())


def _deviation(item: Value) -> Deviation:
    fields = item.fields(("id", "targets", "why", "match"), ("link", "turn_down"))
    match = fields["match"].fields(("verdict",), ("message", "rule", "program", "pass"))
    verdicts = [verdict.value for verdict in Verdict if verdict.is_finding]
    features = [feature.value for feature in Feature]
    program = tuple(map(Value.pattern, match["program"].items() if "program" in match else ()))
    if not program and match.keys() <= {"verdict", "program"}:
        raise fields["match"].error(
            "a verdict alone would hide every finding of its kind; "
            "add `message`, `rule`, `program` or `pass`"
        )
    turn_down = fields["turn_down"].items() if "turn_down" in fields else []
    return Deviation(
        id=fields["id"].text(),
        targets=fields["targets"].texts(),
        why=fields["why"].text().strip(),
        link=fields["link"].text() if "link" in fields else "",
        verdicts=frozenset(Verdict(name.choice(verdicts)) for name in match["verdict"].items()),
        message=match["message"].pattern() if "message" in match else None,
        rule=match["rule"].choice(all_rules()) if "rule" in match else None,
        program=program,
        blamed_pass=match["pass"].pattern() if "pass" in match else None,
        turn_down=frozenset(Feature(name.choice(features)) for name in turn_down),
    )


def _found(pattern: re.Pattern[str] | None, text: str | None) -> bool:
    return pattern is None or (text is not None and pattern.search(text) is not None)
