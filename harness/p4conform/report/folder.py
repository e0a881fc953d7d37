"""A finding's folder: `program.p4`, `program.stf`, `report.md`, `finding.yaml` and `original/`."""

from __future__ import annotations

from dataclasses import fields, is_dataclass, replace
from enum import Enum
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

import yaml

import p4stf
from p4conform.case import Case
from p4conform.documents import BlockDumper
from p4conform.files import write_whole
from p4conform.findings.finding import Finding, FindingError
from p4conform.report.markdown import render_report
from p4interp.frontend import SourceOptions
from p4interp.syntax.source import read_source

FORMAT = 1
RECORD = "finding.yaml"
REPORT = "report.md"
PROGRAM = "program"


def write_finding(finding: Finding, folder: Path) -> Path:
    """Write or update a folder, and return the path of its report."""
    record = {"format": FORMAT, **_plain(replace(finding, original=None), skip="case")}
    if options := _plain(finding.case.options):
        record["options"] = options
    if finding.original:
        _write_case(finding.original, folder / "original")
    _write_case(finding.case, folder)
    write_whole(folder / REPORT, render_report(finding))
    # Written last: a folder with a record is complete.
    write_whole(folder / RECORD, yaml.dump(record, Dumper=BlockDumper, sort_keys=False, width=100))
    return folder / REPORT


def read_finding(folder: Path) -> Finding:
    """Raises `FindingError`, `OSError` or `StfError`."""
    path = folder / RECORD
    try:
        record = yaml.safe_load(path.read_bytes())
    except yaml.YAMLError as error:
        raise FindingError(f"{path}: not valid YAML: {error}") from None
    if not isinstance(record, dict) or not isinstance(version := record.pop("format", None), int):
        raise FindingError(f"{path}: not a finding: it has no `format` number")
    if version > FORMAT:
        raise FindingError(
            f"{path}: format {version} is newer than this p4conform reads ({FORMAT}); upgrade it"
        )
    options = _typed(SourceOptions, record.pop("options", {}), f"{path}: options")
    record["case"] = _read_case(folder, options)
    if (folder / "original" / f"{PROGRAM}.p4").exists():
        record["original"] = _read_case(folder / "original", options)
    finding: Finding = _typed(Finding, record, str(path))
    return finding


def with_notes_from(folder: Path, finding: Finding) -> Finding:
    """With what a user has added to the finding that it is to replace, if there is one."""
    if not (folder / RECORD).exists():
        return finding
    old = read_finding(folder)
    notes, link = old.notes or finding.notes, old.public_report or finding.public_report
    return replace(finding, notes=notes, public_report=link)


def finding_folders(root: Path) -> list[Path]:
    """Every finding's folder at or under `root`, in order of name."""
    return sorted(record.parent for record in root.rglob(RECORD))


def _read_case(folder: Path, options: SourceOptions) -> Case:
    program, test = folder / f"{PROGRAM}.p4", folder / f"{PROGRAM}.stf"
    script = p4stf.parse_file(test) if test.exists() else p4stf.Script()
    return Case(PROGRAM, read_source(program), script, options, program)


def _write_case(case: Case, folder: Path) -> None:
    write_whole(folder / f"{PROGRAM}.p4", case.source)
    write_whole(folder / f"{PROGRAM}.stf", p4stf.render(case.script))


def _plain(value: Any, skip: str = "") -> Any:
    """What YAML can hold. Fields that have their default value are left out."""
    if is_dataclass(value):
        return {
            field.name: _plain(item)
            for field in fields(value)
            if field.name != skip and (item := getattr(value, field.name)) != field.default
        }
    match value:
        case Enum():
            return value.value
        case tuple():
            return [_plain(item) for item in value]
        case Path():
            return str(value)
    return value


def _typed(kind: Any, value: Any, where: str) -> Any:
    """The reverse of `_plain`, for a value of the annotated `kind`."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is UnionType:
        present = next(part for part in parts if part is not NoneType)
        return None if value is None else _typed(present, value, where)
    if origin is tuple and isinstance(value, list):
        return tuple(_typed(parts[0], item, where) for item in value)
    if origin is dict and isinstance(value, dict):
        return {str(name): str(item) for name, item in value.items()}
    if origin is None and isinstance(value, kind):
        return value
    if origin is None and is_dataclass(kind) and isinstance(value, dict):
        return _record(kind, value, where)
    if origin is None and issubclass(kind, Enum | Path) and isinstance(value, str):
        try:
            return kind(value)
        except ValueError:
            pass
    raise FindingError(f"{where}: {value!r} is not a valid value here")


def _record(kind: Any, value: dict[Any, Any], where: str) -> Any:
    hints = get_type_hints(kind)
    if unknown := [name for name in value if name not in hints]:
        raise FindingError(f"{where}: unknown key `{unknown[0]}`; known are {', '.join(hints)}")
    typed = {name: _typed(hints[name], item, f"{where}: {name}") for name, item in value.items()}
    try:
        return kind(**typed)
    except TypeError as error:
        raise FindingError(f"{where}: {str(error).partition('() ')[2]}") from None
