"""A finding's folder: `program.p4`, `program.stf`, `report.md`, `finding.yaml` and `original/`."""

from __future__ import annotations

import hashlib
import re
from dataclasses import MISSING, fields, is_dataclass, replace
from enum import Enum
from itertools import chain
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

import yaml

import p4stf
from p4conform.case import Case
from p4conform.documents import BlockDumper, DocumentError, Value, comments_in, read_document
from p4conform.files import Writer, WriteRefused, inside, write_beside, write_whole
from p4conform.findings.finding import Finding, FindingError, Frame
from p4conform.includes import find_includes, really_read
from p4conform.report.markdown import render_report
from p4conform.report.sendable import sendable
from p4interp.frontend import BUILT_IN_INCLUDES, SourceOptions
from p4interp.syntax.source import read_source

FORMAT = 1
RECORD = "finding.yaml"
REPORT = "report.md"
PROGRAM = "program"
ORIGINAL = "original"
_DIGESTS = ".p4conform-report"
"""Those of the case that was judged and of the report that was written, to tell edits by."""
_BYTES = re.compile(r"([0-9a-fA-F*]{2})*")
_EDITED = (
    "> The program or its test was edited after it was judged, so the rest may be out of date."
)


def write_finding(
    finding: Finding, folder: Path, writer: Writer | None = None, playground: str = ""
) -> Path:
    """Write a folder, and return the path of its report. Raises `WriteRefused`.

    It may replace an earlier run of the same finding, or of the same `writer`, and keeps the notes.
    """
    writer = writer or Writer(f"finding {finding.key}")
    finding = sendable(finding)
    check_record(folder, writer)
    files = finding.case.files(folder, PROGRAM)
    if finding.original:
        files |= finding.original.files(inside(folder, folder / ORIGINAL), PROGRAM)
    old = _found_in(folder)
    if old and (old.key == finding.key or writer.wrote(folder / RECORD, _unannotated(old))):
        notes, link = old.notes or finding.notes, old.public_report or finding.public_report
        finding = replace(finding, notes=notes, public_report=link)
    writer.write(files)
    _write_report(folder, render_report(finding, playground), _case_digest(folder), writer.force)
    writer.remember(folder / RECORD, _unannotated(finding))
    # Written last: a folder with a record is complete.
    _write_record(finding, folder)
    return folder / REPORT


def check_record(folder: Path, writer: Writer) -> None:
    """Raise `WriteRefused` unless the record and the report in a folder may be replaced."""
    if not (folder / RECORD).exists():
        writer.check([folder / REPORT])
        return
    old = _found_in(folder)
    if not writer.force and not (old and writer.wrote(folder / RECORD, _unannotated(old))):
        raise WriteRefused(
            f"{folder} holds another finding, or one that was edited in more than its notes; "
            "write elsewhere, or use --force to replace it"
        )


def refresh_finding(
    folder: Path,
    count: int | None = None,
    playground: str = "",
    force: bool = False,
    met_on: tuple[str, ...] = (),
) -> tuple[Finding, list[str]]:
    """Write the report again from what the folder holds, with the hits and their targets if given.

    Gives warnings too: of a key that means nothing, and of a report that stays as it is.
    """
    warnings: list[str] = []
    finding = read_finding(folder, warnings)
    also = met_on[len(finding.targets) :]
    if count is not None and (count, also) != (finding.count, finding.also_on):
        finding = replace(finding, count=count, also_on=also)
        if not warnings:
            _write_record(finding, folder)
    judged, _ = _digests(folder)
    if judged and judged != _case_digest(folder):
        finding = replace(finding, notes=f"{_EDITED}\n\n{finding.notes}")
    warnings += _write_report(folder, render_report(sendable(finding), playground), judged, force)
    return finding, warnings


def _write_report(folder: Path, report: str, judged: str, force: bool) -> list[str]:
    """A report that was or may have been edited stays, and the new one goes beside it."""
    path, (_, written) = inside(folder, folder / REPORT), _digests(folder)
    fresh, warnings = hashlib.sha256(report.encode(errors="replace")).hexdigest(), []
    if not force and path.is_file() and _digest(path) not in (written, fresh):
        warnings = [write_beside(path, report)]
    else:
        write_whole(path, report)
        written = _digest(path)
    if judged:
        write_whole(inside(folder, folder / _DIGESTS), f"format 1\n{judged}\n{written}\n")
    return warnings


def _digests(folder: Path) -> tuple[str, str]:
    """Empty for a folder that has none, as a shipped one."""
    path = inside(folder, folder / _DIGESTS)
    lines = path.read_text("ascii", "replace").splitlines() if path.is_file() else []
    return (lines[1], lines[2]) if len(lines) == 3 else ("", "")


def _case_digest(folder: Path) -> str:
    return _digest(*(inside(folder, folder / f"{PROGRAM}{end}") for end in (".p4", ".stf")))


def _digest(*files: Path) -> str:
    """Line ends do not count, since git may change them."""
    content = b"".join(file.read_bytes() for file in files if file.is_file())
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def read_finding(folder: Path, warnings: list[str] | None = None) -> Finding:
    """Raises `FindingError`, `OSError` or `StfError`, and `WriteRefused` for a link out.

    With `warnings`, a key that means nothing is noted there, and is no error.
    """
    try:
        top = read_document(inside(folder, folder / RECORD), FORMAT, "format")
        hints = get_type_hints(Finding)
        known = [name for name in hints if name not in ("case", "original")]
        try:
            keys = top.fields(["format"], [*known, "options"])
        except DocumentError as error:
            if warnings is None:
                raise
            keys = top.fields(["format"], [key.text() for key, _ in top.pairs()])
            warnings.append(str(error).replace(": error:", ":", 1))
        options = _typed(SourceOptions, keys["options"]) if "options" in keys else SourceOptions()
        typed = {name: _typed(hints[name], keys[name]) for name in known if name in keys}
        typed["case"] = _read_case(folder, folder, options)
        if (folder / ORIGINAL / f"{PROGRAM}.p4").exists():
            typed["original"] = _read_case(folder, folder / ORIGINAL, options)
        finding: Finding = _built(Finding, typed, top)
    except DocumentError as error:
        raise FindingError(str(error).replace(": error:", ":", 1)) from None
    return finding


def finding_folders(root: Path) -> list[Path]:
    """Every finding's folder at or under `root`, in order of name."""
    return sorted(record.parent for record in root.rglob(RECORD))


def _found_in(folder: Path) -> Finding | None:
    try:
        return read_finding(folder)
    except (FindingError, OSError, p4stf.StfError):
        return None


def _read_case(top: Path, folder: Path, options: SourceOptions) -> Case:
    program, test = (inside(top, folder / f"{PROGRAM}{suffix}") for suffix in (".p4", ".stf"))
    script = p4stf.parse_file(test) if test.exists() else p4stf.Script()
    case = Case(PROGRAM, read_source(program), script, options, program)
    if _reads_outside(top, case):
        # Version 0.1.0 recorded `-I` folders in place of the files.
        case = replace(case, options=replace(options, include_dirs=()))
        if outside := _reads_outside(top, case):
            raise FindingError(f"{program} includes {outside}, which is outside its folder")
    return case


def _reads_outside(top: Path, case: Case) -> Path | None:
    """A folder from elsewhere must not bring a private file into a report."""
    folder, options = Path(case.filename).parent, case.options
    named = find_includes(case.source, folder, options.include_dirs, options.defines)
    read = really_read(case.source, folder, options)
    for path in chain(read, (include.path for include in named if include.path)):
        real = path.resolve()
        if not any(real.is_relative_to(each.resolve()) for each in (top, BUILT_IN_INCLUDES)):
            return real
    return None


def _write_record(finding: Finding, folder: Path) -> None:
    """Comments are kept, at the top."""
    path = folder / RECORD
    comments = comments_in(read_source(path)) if path.is_file() else []
    write_whole(path, "\n".join([*comments, _record(finding)]))


def _unannotated(finding: Finding) -> str:
    """The record without what users add and what later hits change."""
    return _record(replace(finding, notes="", public_report="", count=1, also_on=()))


def _record(finding: Finding) -> str:
    record = {"format": FORMAT, **_plain(replace(finding, original=None), skip="case")}
    if options := _plain(finding.case.options):
        record["options"] = options
    return yaml.dump(record, Dumper=BlockDumper, sort_keys=False, width=100)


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


def _typed(kind: Any, value: Value) -> Any:
    """The reverse of `_plain`, for a value of the annotated `kind`."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is UnionType:
        present = next(part for part in parts if part is not NoneType)
        return None if value.is_empty() else _typed(present, value)
    if origin is tuple:
        return tuple(_typed(parts[0], item) for item in value.items())
    if origin is dict:
        return {name.text(): item.text() for name, item in value.pairs()}
    if is_dataclass(kind):
        hints = get_type_hints(kind)
        keys = value.fields((), hints)
        if kind is Frame and "data" in keys and not _BYTES.fullmatch(str(keys["data"].raw())):
            raise keys["data"].error("`data` needs two hex digits for each byte")
        return _built(kind, {name: _typed(hints[name], keys[name]) for name in keys}, value)
    if issubclass(kind, Enum):
        return kind(value.choice([member.value for member in kind]))
    return value.flag() if kind is bool else value.natural() if kind is int else kind(value.raw())


def _built(kind: Any, typed: dict[str, Any], value: Value) -> Any:
    """A key with no value reads as absent, which for a field that may be None is None."""
    for field in fields(kind):
        if field.name not in typed and field.default is field.default_factory is MISSING:
            if NoneType not in get_args(get_type_hints(kind)[field.name]):
                raise value.error(f"{value.name} needs `{field.name}`")
            typed[field.name] = None
    return kind(**typed)
