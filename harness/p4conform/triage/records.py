"""The one record of a known bug, and its reader, for files of deviations and for baselines."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path

import p4stf
from p4conform.case import Case
from p4conform.documents import Value, read_document
from p4conform.findings.finding import Evidence, FieldComparison
from p4conform.generate.features import Feature
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.phrases import suggestion
from p4conform.rewrite import TRIGGERS
from p4conform.shipped import corpora_folder
from p4conform.targets import STANDARD_NAMES, kind_of
from p4conform.triage.keys import family
from p4conform.triage.wording import wrong_fields
from p4interp.catalog import all_rules
from p4interp.frontend import SourceOptions

VERSION = 2
EXAMPLE_CASE = "baseline: "
"""How the name of a case begins, if it is the example of an entry."""
SECTIONS = ("version", "deviations", "findings", "agreed")
STATUSES: dict[str, Verdict | Status] = {
    **{verdict.value: verdict for verdict in Verdict if verdict.is_finding},
    **{status.value: status for status in (Status.FAIL, Status.ERROR)},
}
_EXAMPLE = ("example", "program", "test", "std", "define", "digest", "invalid", "wrong")
_SHARED = ("note", "link", "match", "trigger", "turn_down", "marks", *_EXAMPLE)
_TIED_TO_PROGRAM = re.compile(r"not minimized \(([0-9a-f]{8})\)$")
"""Version 1 has the mark of an entry's one program in its key."""
_WRONG_IN_TITLE = re.compile(r" gives (\S+ = \S+) instead of ")
_BUILT_IN_TARGETS = (*STANDARD_NAMES, "bmv2", "p4c:passes")


@dataclass(frozen=True, slots=True)
class Match:
    """What must hold of a hit besides. It only narrows what a record covers."""

    statuses: frozenset[Verdict | Status] = frozenset()
    """Empty for any."""
    message: re.Pattern[str] | None = None
    rule: str | None = None
    program: tuple[re.Pattern[str], ...] = ()
    blamed_pass: re.Pattern[str] | None = None


@dataclass(frozen=True, slots=True)
class ExampleFile:
    """An example that is read when it is needed: a program, with its test beside it."""

    program: Path
    options: SourceOptions


@dataclass(frozen=True, slots=True)
class WrongResult:
    """How a target got an example's packet wrong when the record was made."""

    fields: tuple[str, ...]
    is_whole: bool = True
    """Version 1 has only the first field, in the title."""

    def is_still(self, fields: tuple[str, ...]) -> bool:
        return self.fields == (fields if self.is_whole else fields[:1])


@dataclass(frozen=True, slots=True)
class KnownBug:
    id: str
    """In a baseline, the key of the finding that was accepted."""
    targets: tuple[str, ...] = ()
    """Empty for any."""
    why: str = ""
    link: str = ""
    match: Match = Match()
    given_example: Case | ExampleFile | None = None
    triggers: tuple[str, ...] | None = None
    """The names of those whose rewrites cure it. None if they are to be found from the example."""
    turn_down: frozenset[Feature] = frozenset()
    wrong: WrongResult | None = None
    marks: frozenset[str] = frozenset()
    """Those of the hits that were accepted with it."""
    is_accepted: bool = False
    """Whether it is an entry of a baseline."""
    title: str = ""
    case: str = ""
    """For an entry with no example: the name of the test that showed it."""
    place: str = field(default="", compare=False, repr=False)
    """Its file and line."""

    @property
    def example(self) -> Case | None:
        given = self.given_example
        return _read(given) if isinstance(given, ExampleFile) else given

    @property
    def variants(self) -> list[Case]:
        """Other forms of the same bug, which lie in `variants/` beside the example's program."""
        if not isinstance(given := self.given_example, ExampleFile):
            return []
        programs = sorted(given.program.parent.glob("variants/*.p4"))
        is_its_folder = given.program.stem == "program"
        return [_read(replace(given, program=each)) for each in programs if is_its_folder]

    @property
    def case_name(self) -> str:
        """What a campaign calls the case that tells whether an entry is fixed."""
        return f"{EXAMPLE_CASE}{self.id}" if self.given_example else self.case

    @property
    def is_of_a_seed(self) -> bool:
        return re.fullmatch(r"seed-\d+", self.case) is not None

    @property
    def needs_switch(self) -> bool:
        """Whether its bug shows only in a running program. Of a crash, the title alone says so."""
        of_packets = self.match.statuses & {Verdict.VIOLATION, Verdict.PORTABILITY}
        return bool(of_packets) or " at run time" in self.title

    def is_of_language(self, std: str) -> bool:
        """A record with no example is of any."""
        return self.given_example is None or self.given_example.options.std == std

    def features_off(self, std: str) -> frozenset[Feature]:
        """Features are turned down only where no rewrite can steer, and P4_14 has none."""
        is_needed = std == "p4-14" or (not self.triggers and self.is_of_language(std))
        return self.turn_down if is_needed else frozenset()

    def concerns(self, target: str) -> bool:
        """`bmv2` covers `bmv2:native` and `bmv2:docker`; a YAML target goes by its file's stem."""
        if self.is_accepted:
            return not self.targets or family(target) in map(family, self.targets)
        # p4c-dpdk shares its front end, and much of its mid end, with p4test.
        shared = family(target) == "dpdk" and any(family(each) == "p4c" for each in self.targets)
        return shared or target in self.targets or family(target) in self.targets


def shipped_files() -> tuple[Path, ...]:
    return tuple(sorted((corpora_folder() / "deviations").glob("*.yaml")))


def shipped_records() -> tuple[KnownBug, ...]:
    return tuple(record for path in shipped_files() for record in load_records(path))


def load_records(path: Path) -> list[KnownBug]:
    """Raises `DocumentError` or `OSError`."""
    return [record for record, _ in read_records(read_document(path, VERSION))]


def read_records(document: Value) -> Iterator[tuple[KnownBug, Value]]:
    """Each with the part of the file that it was read from."""
    top = document.fields(optional=SECTIONS)
    ids = set()
    for item in top["deviations"].items() if "deviations" in top else ():
        record = _record(item, item.fields(("id", "targets", "why"), _SHARED))
        if record.id in ids:
            raise item.error(f"there is already a deviation `{record.id}`")
        ids.add(record.id)
        yield record, item
    items = top["findings"].items() if "findings" in top else []
    optional = ("status", "title", "targets", "case", *_SHARED)
    entries = [_record(item, item.fields(("key",), optional)) for item in items]
    for entry, key, item in zip(entries, distinct([e.id for e in entries]), items, strict=True):
        yield replace(entry, id=key), item


def distinct(keys: Sequence[str]) -> list[str]:
    """The ids of entries. A merge of two baselines may leave two with one key."""
    ids: list[str] = []
    for key in keys:
        ids.append(free_id(key, {*keys, *ids}) if key in ids else key)
    return ids


def free_id(key: str, taken: Collection[str]) -> str:
    numbered = (f"{key} ({number})" for number in range(2, len(taken) + 3))
    return next(each for each in (key, *numbered) if each not in taken)


def digest(records: Iterable[KnownBug]) -> str:
    """Changes when what the records cover may have changed."""
    total = hashlib.sha256()
    for record in records:
        match, example = record.match, record.given_example
        patterns = [each and each.pattern for each in (match.message, match.blamed_pass)]
        parts = (
            (record.id, record.targets, record.triggers, sorted(record.marks), record.case),
            record.wrong,
            (sorted(status.value for status in match.statuses), match.rule, patterns),
            [each.pattern for each in match.program],
            example and record.example and example_digest(record.example),
            *map(example_digest, record.variants),
        )
        total.update(repr(parts).encode(errors="replace"))
    return total.hexdigest()[:16]


def example_digest(case: Case) -> str:
    """Blind to layout, which editors and version control change."""
    text = "".join(f"{case.source}{p4stf.render(case.script)}".split())
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def misspelt_targets(records: Iterable[KnownBug], running: Sequence[str]) -> list[str]:
    """A warning for each name in `targets` that is neither built in nor a target of this run."""
    names = {*_BUILT_IN_TARGETS, *running, *map(family, running)}
    warnings: dict[str, str] = {}
    for record in records:
        for target in record.targets:
            if kind_of(target) == "yaml":
                # A file may well be that of another run.
                meant = family(target) not in names and get_close_matches(family(target), names)
                is_known = not meant and (record.is_accepted or target in names)
            else:
                is_known = target in names or target.startswith(("tofino:fault=", "bmv2:native="))
            if not is_known:
                warnings.setdefault(
                    target,
                    f"{record.place}: warning: `{target}` is no target of this run and is not "
                    f"built in, so the record is not used for it; {suggestion(target, names)}",
                )
    return list(warnings.values())


def _record(item: Value, keys: dict[str, Value]) -> KnownBug:
    def text(*names: str) -> str:
        return next((keys[name].text() for name in names if name in keys), "")

    def listed(name: str) -> list[Value]:
        return keys[name].items() if name in keys else []

    example = _example(keys)
    match = _match(keys["match"]) if "match" in keys else Match()
    if "id" in keys and example is None and match == Match(match.statuses):
        raise keys.get("match", item).error(
            "a verdict alone would hide every finding of its kind; give an `example`"
        )
    status, wrong = text("status"), None
    if isinstance(example, ExampleFile) and not (match.statuses and "trigger" in keys):
        status, wrong = _as_found(example) or (status, wrong)
    if not match.statuses and status in STATUSES:
        match = replace(match, statuses=frozenset({STATUSES[status]}))
    if listed("trigger") and example is None:
        raise keys["trigger"].error("a record with a `trigger` needs an `example` too")
    wrong = WrongResult(keys["wrong"].texts()) if "wrong" in keys else wrong
    if not wrong and (first := _WRONG_IN_TITLE.search(text("title"))):
        wrong = WrongResult((first[1],), is_whole=False)
    features = [feature.value for feature in Feature]
    triggers = tuple(name.choice(TRIGGERS) for name in listed("trigger"))
    return KnownBug(
        id=text("id", "key"),
        targets=tuple(name.text() for name in listed("targets")),
        why=text("why", "note").strip(),
        link=text("link"),
        match=match,
        given_example=example,
        triggers=triggers if "trigger" in keys else None,
        turn_down=frozenset(Feature(name.choice(features)) for name in listed("turn_down")),
        wrong=wrong,
        marks=frozenset(text("marks").split() + _TIED_TO_PROGRAM.findall(text("key"))),
        is_accepted="key" in keys,
        title=text("title", "key", "id"),
        case=text("case"),
        place=f"{item.path}:{item.node.start_mark.line + 1}",
    )


def _match(value: Value) -> Match:
    keys = value.fields(optional=("verdict", "message", "rule", "program", "pass"))
    verdicts = [verdict.value for verdict in Verdict if verdict.is_finding]
    named = keys["verdict"].items() if "verdict" in keys else ()
    return Match(
        statuses=frozenset(Verdict(name.choice(verdicts)) for name in named),
        message=keys["message"].pattern() if "message" in keys else None,
        rule=keys["rule"].choice(all_rules()) if "rule" in keys else None,
        program=tuple(map(Value.pattern, keys["program"].items() if "program" in keys else ())),
        blamed_pass=keys["pass"].pattern() if "pass" in keys else None,
    )


def _example(keys: dict[str, Value]) -> Case | ExampleFile | None:
    defines = keys["define"].texts() if "define" in keys else ()
    std = keys["std"].choice(("p4-16", "p4-14")) if "std" in keys else "p4-16"
    options = SourceOptions((), defines, std)
    if "example" in keys:
        if "program" in keys:
            raise keys["example"].error("give an `example` in a file or a `program`, not both")
        path = keys["example"].file()
        program = path / "program.p4" if path.is_dir() else path
        if not program.is_file():
            raise keys["example"].error(f"there is no {program}; it is relative to this file")
        return ExampleFile(program.absolute(), options)
    if "program" not in keys:
        return None
    try:
        script = p4stf.parse(keys["test"].text() if "test" in keys else "")
    except p4stf.StfError as error:
        raise keys["test"].error(f"in `test`, {error}") from None
    return Case("program", keys["program"].text(), script, options)


def rules_of(record: KnownBug) -> tuple[str, ...]:
    """Those at stake, if its example is a finding that was triaged, and so has an origin."""
    given = record.given_example
    top = _finding_of(given) if isinstance(given, ExampleFile) else {}
    evidence = _parts(top["evidence"]) if "evidence" in top else {}
    is_sure = "rules" in evidence and "guessed" not in evidence and "origin" in top
    return tuple(each.text() for each in evidence["rules"].items()) if is_sure else ()


def _finding_of(example: ExampleFile) -> dict[str, Value]:
    """Empty unless the example is in the folder of a finding."""
    path = example.program.with_name("finding.yaml")
    is_there = example.program.name == "program.p4" and path.is_file()
    return _parts(read_document(path, 1, "format")) if is_there else {}


def _parts(value: Value) -> dict[str, Value]:
    return {key.text(): part for key, part in value.pairs()}


def _as_found(example: ExampleFile) -> tuple[str, WrongResult | None] | None:
    """The verdict and the wrong fields, if the example is in the folder of a finding."""
    if not (top := _finding_of(example)):
        return None
    listed = _parts(top["evidence"]).get("fields") if "evidence" in top else None
    rows = (
        (each.fields(("name", "allowed", "observed", "differs")) for each in listed.items())
        if listed
        else ()
    )
    fields = tuple(
        FieldComparison(row["name"].text(), "", row["observed"].text(), row["differs"].flag())
        for row in rows
    )
    wrong = wrong_fields(Evidence("", fields=fields))
    return top["verdict"].text() if "verdict" in top else "", WrongResult(wrong) if wrong else None


def _read(example: ExampleFile) -> Case:
    test = example.program.with_suffix(".stf")
    return Case.read(example.program, test if test.is_file() else None, example.options)
