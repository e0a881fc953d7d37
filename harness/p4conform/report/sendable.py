"""Results as they may leave the machine: each case whole, and no folder of the user's named."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import fields, is_dataclass, replace
from pathlib import Path
from typing import Any

from p4conform.findings.finding import Finding
from p4conform.targets import kind_of

_BEGINS = r"(?:(?<![\w./*)\]>-])|(?<=(?<!\w)-[A-Za-z])|(?<=file://))"
"""Where a path may: not in a word, a web address or a division, but after an option such as -I."""
_FOLDERS = re.compile(rf"{_BEGINS}(?:(?:\.\./)*tree)?/(?:[\w.+@~-]+/)+(?=[\w.])")
_IN_SOURCE = re.compile(r"(?<=/)(?:frontends|midend|backends|control-plane|ir|lib|targets)/.*")
"""An assertion's place in the source of p4c or bmv2 is worth keeping."""


def sendable(finding: Finding) -> Finding:
    cases = [case for case in (finding.case, finding.original) if case]
    known = [path for case in cases for path in case.options.include_dirs]
    known += [case.path.parent for case in cases if case.path]
    cleaned = cleaner(finding.targets, known)
    said = ("title", "targets", "evidence", "versions", "blame", "question")
    return replace(
        finding,
        case=finding.case.standalone(),
        original=finding.original and finding.original.standalone(),
        **{name: cleaned(getattr(finding, name)) for name in said},
    )


def cleaner(targets: Sequence[str], known: Iterable[Path]) -> Callable[[Any], Any]:
    """Takes the folders out of every text in a value. The `known` ones may hold spaces."""
    labels = _labels(targets)
    known = [*known, *(Path(name).parent for name in targets if kind_of(name) == "yaml")]
    folders = sorted({os.path.abspath(path) for path in known} - {"/"}, key=len, reverse=True)

    def cleaned(value: Any) -> Any:
        if isinstance(value, str) and "/" in value:
            for name, label in labels.items():
                value = value.replace(name, label)
            for folder in folders:
                named = rf"{_BEGINS}(?:tree)?{re.escape(folder)}(?:(/)|(?![\w.+@~-]))"
                value = re.sub(named, lambda found: "" if found[1] else ".", value)
            return _FOLDERS.sub(_part_in_source, value)
        if type(value) in (tuple, list):
            return type(value)(map(cleaned, value))
        if isinstance(value, dict):
            (same_kind := copy(value)).clear()
            dict.update(same_kind, ((cleaned(key), cleaned(item)) for key, item in value.items()))
            return same_kind
        if is_dataclass(value) and not isinstance(value, type):
            return replace(
                value, **{f.name: cleaned(getattr(value, f.name)) for f in fields(value)}
            )
        return value

    return cleaned


def _labels(targets: Sequence[str]) -> dict[str, str]:
    """For those with an absolute path: the shortest ends of the paths that keep them apart."""
    placed = [name for name in sorted(targets, key=len, reverse=True) if re.search("(^|=)/", name)]
    labels: dict[str, str] = {}
    for kept in range(1, max(map(len, placed), default=0)):
        for name in placed:
            kind, _, path = name.partition("/")
            labels[name] = kind + "/".join(Path(path).parts[-kept:])
        if len({labels.get(name, name) for name in targets}) == len(set(targets)):
            break
    return labels


def _part_in_source(folders: re.Match[str]) -> str:
    found = _IN_SOURCE.search(folders[0])
    is_source = re.match(r"[\w-]+\.(cpp|cc|h|hpp|def)\b", folders.string[folders.end() :])
    return found[0] if found and is_source else ""
