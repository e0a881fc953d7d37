"""A baseline: the findings that are accepted for now, and the corpus tests that agreed."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from p4conform.case import Case
from p4conform.documents import Value, read_document
from p4conform.edit.languages import language_of
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.triage import records
from p4conform.triage.keys import family
from p4conform.triage.records import SECTIONS, VERSION, KnownBug, example_digest, read_records
from p4interp.diagnostics import Diagnostic, ProgramError, UnsupportedError

_OF_VALID_PROGRAMS = frozenset({Verdict.VIOLATION, Verdict.PORTABILITY, Verdict.REJECTS_VALID})
_OF_PACKETS = frozenset({Verdict.VIOLATION, Verdict.PORTABILITY})


@dataclass(frozen=True, slots=True)
class Baseline:
    records: tuple[KnownBug, ...] = ()
    agreed: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """By the family of a target, the names of the corpus tests that agreed on it."""
    doubts: Mapping[str, str] = field(default_factory=dict)
    """By key, an error to give in place of `fixed`: its program may have been valid once."""

    def has_agreed(self, target: str, name: str) -> bool:
        return name in self.agreed.get(family(target), ())

    @property
    def digest(self) -> str:
        agreed = sorted((target, sorted(names)) for target, names in self.agreed.items())
        text = repr((records.digest(self.records), agreed))
        return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def load_baseline(path: Path) -> Baseline:
    """Raises `DocumentError`, also for an entry whose program is damaged, or `OSError`."""
    document = read_document(path, VERSION)
    entries, doubts = {}, {}
    for record, item in read_records(document):
        entries[record.id] = record
        if (
            record.is_accepted
            and record.example
            and (doubt := _check(record, record.example, item))
        ):
            doubts[record.id] = doubt
    top = document.fields(optional=SECTIONS)
    listed = top["agreed"].pairs() if "agreed" in top else ()
    agreed = {
        target.text(): frozenset(() if names.is_empty() else names.texts())
        for target, names in listed
    }
    return Baseline(tuple(entries.values()), agreed, doubts)


def refusal_of(case: Case) -> Diagnostic | None:
    """Why the reference finds a program invalid, if it does."""
    try:
        case.checked()
    except ProgramError as error:
        return error.diagnostics[0]
    except UnsupportedError:
        pass
    return None


def _check(record: KnownBug, example: Case, item: Value) -> str:
    """Both sides refuse a damaged program, and that would read as a bug that is fixed."""
    keys = {key.text(): value for key, value in item.pairs()}

    def damaged(why: str) -> Exception:
        return item.error(
            f"the entry `{record.id}` {why}. Restore it, or delete the entry and accept the "
            "finding again"
        )

    if "digest" in keys and keys["digest"].text() != example_digest(example):
        raise damaged(
            "has a program or test that was cut or changed (if on purpose, delete `digest`)"
        )
    statuses, refusal = record.match.statuses, refusal_of(example)
    if refusal is None:
        if statuses and statuses <= _OF_PACKETS and not example.script.packets:
            raise damaged("has no packet in its `test`")
        if record.needs_switch and not keys.keys() & {"test", "digest"}:
            return str(damaged("has no `test`, though its bug showed at run time"))
        if "test" in keys and "digest" not in keys and _is_cut(example, keys["test"].text()):
            return str(damaged("has a `test` that the reference does not pass"))
        return ""
    why = f"has a program that does not check (line {refusal.position.line}: {refusal.message})"
    if "invalid" in keys or refusal.rule.id in record.id:
        return ""
    if "digest" in keys or (statuses and statuses <= _OF_VALID_PROGRAMS):
        raise damaged(why)
    if Verdict.ACCEPTS_INVALID in statuses and not _parses(example):
        raise damaged(why)
    # Version 1 does not say whether the program of a crash was valid.
    return str(damaged(why))


def _is_cut(example: Case, test: str) -> bool:
    """Version 1 has no digest, but each packet is followed by what the reference sent for it."""
    is_whole = test.endswith("\n") and not example.script.expectations
    return not is_whole and run_test(example, strict=True).status is Status.FAIL


def _parses(case: Case) -> bool:
    try:
        language_of(case).parse(case)
    except (ProgramError, UnsupportedError):
        return False
    return True
