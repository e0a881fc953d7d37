"""A finding as it may leave the machine: its case whole, and no folder of the user's named."""

import os
import re
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from p4conform.findings.finding import Finding
from p4conform.targets import kind_of

_FOLDERS = re.compile(r"(?<![\w.:/*)\]>-])(?:(?:\.\./)*tree)?/(?:[\w.+@~-]+/)+(?=[\w.])")
_IN_SOURCE = re.compile(r"(?<=/)(?:frontends|midend|backends|control-plane|ir|lib|targets)/.*")
"""An assertion's place in the source of p4c or bmv2 is worth keeping."""


def sendable(finding: Finding) -> Finding:
    cases = [case for case in (finding.case, finding.original) if case]
    known = [path for case in cases for path in case.options.include_dirs]
    known += [case.path.parent for case in cases if case.path]
    known += [Path(name).parent for name in finding.targets if kind_of(name) == "yaml"]
    # These are taken out by name, since they may hold spaces.
    folders = sorted({os.path.abspath(path) for path in known} - {"/"}, key=len, reverse=True)

    def cleaned(value: Any) -> Any:
        if isinstance(value, str):
            for folder in folders:
                value = re.sub(rf"(?<![\w.]){re.escape(folder)}/", "", value)
            return _FOLDERS.sub(_part_in_source, value)
        if isinstance(value, tuple):
            return tuple(map(cleaned, value))
        if isinstance(value, dict):
            return {name: cleaned(item) for name, item in value.items()}
        if is_dataclass(value) and not isinstance(value, type):
            return replace(
                value, **{f.name: cleaned(getattr(value, f.name)) for f in fields(value)}
            )
        return value

    said = ("title", "targets", "evidence", "versions", "blame", "question")
    return replace(
        finding,
        case=finding.case.standalone(),
        original=finding.original and finding.original.standalone(),
        **{name: cleaned(getattr(finding, name)) for name in said},
    )


def _part_in_source(folders: re.Match[str]) -> str:
    found = _IN_SOURCE.search(folders[0])
    is_source = re.match(r"[\w-]+\.(cpp|cc|h|hpp|def)\b", folders.string[folders.end() :])
    return found[0] if found and is_source else ""
