"""A baseline: the findings that are accepted for now, each with the case that shows it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import yaml

import p4stf
from p4conform.case import Case
from p4conform.documents import BlockDumper, Value, read_document
from p4conform.files import write_whole
from p4interp.frontend import SourceOptions

VERSION = 1
_HEADING = "# Findings that do not fail a run. `--update-baseline` writes this file.\n"


@dataclass(frozen=True, slots=True)
class Accepted:
    key: str
    status: str
    title: str
    targets: tuple[str, ...] = ()
    reproducer: Case | None = None
    """Every run judges it again, to tell a finding that is fixed from one that was not met."""
    note: str = ""
    case: str = ""
    """Without a reproducer: the name of the case that showed it."""

    @property
    def case_name(self) -> str:
        return f"baseline: {self.key}" if self.reproducer else self.case


def load_baseline(path: Path) -> dict[str, Accepted]:
    """By key. Raises `DocumentError` or `OSError`."""
    top = read_document(path, VERSION).fields(optional=("version", "findings"))
    entries = map(_accepted, top["findings"].items() if "findings" in top else ())
    return {entry.key: entry for entry in entries}


def write_baseline(path: Path, entries: Iterable[Accepted]) -> None:
    findings = [_plain(entry) for entry in sorted(entries, key=lambda entry: entry.key)]
    document = {"version": VERSION, "findings": findings}
    text = yaml.dump(document, Dumper=BlockDumper, sort_keys=False, width=100)
    write_whole(path, _HEADING + text)


def _accepted(item: Value) -> Accepted:
    keys = item.fields(
        ("key",), ("status", "title", "targets", "note", "case", "std", "define", "program", "test")
    )
    text = {name: keys[name].text() for name in keys.keys() - {"targets", "define"}}
    reproducer = None
    if "program" in text:
        try:
            script = p4stf.parse(text.get("test", ""))
        except p4stf.StfError as error:
            raise keys["test"].error(f"in `test`, {error}") from None
        defines = keys["define"].texts() if "define" in keys else ()
        std = keys["std"].choice(("p4-16", "p4-14")) if "std" in keys else "p4-16"
        reproducer = Case("program", text["program"], script, SourceOptions((), defines, std))
    return Accepted(
        text["key"],
        text.get("status", ""),
        text.get("title", text["key"]),
        keys["targets"].texts() if "targets" in keys else (),
        reproducer,
        text.get("note", ""),
        text.get("case", ""),
    )


def _plain(entry: Accepted) -> dict[str, object]:
    record: dict[str, object] = {
        "key": entry.key,
        "status": entry.status,
        "title": entry.title,
        "targets": list(entry.targets),
        "note": entry.note,
        "case": entry.case,
    }
    if case := entry.reproducer:
        record["std"] = case.options.std
        record["define"] = list(case.options.defines)
        record["program"] = case.source
        record["test"] = p4stf.render(case.script)
    return {name: value for name, value in record.items() if value}
