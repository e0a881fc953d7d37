"""JUnit XML, as CI systems read it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from xml.etree import ElementTree

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Mark(Enum):
    """How a test ended, by the name of its XML element."""

    PASSED = ""
    FAILED = "failure"
    ERROR = "error"
    SKIPPED = "skipped"


@dataclass(frozen=True, slots=True)
class Entry:
    suite: str
    name: str
    mark: Mark
    status: str = ""
    """The status or verdict behind the mark."""
    text: str = ""
    seconds: float = 0.0


def write_junit(path: Path, entries: Iterable[Entry]) -> None:
    """To a file that the user named, which may be a link or a device."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(render_junit(entries))


def render_junit(entries: Iterable[Entry]) -> bytes:
    suites: dict[str, list[Entry]] = {}
    for entry in entries:
        suites.setdefault(entry.suite, []).append(entry)
    everything = [entry for members in suites.values() for entry in members]
    root = ElementTree.Element("testsuites", _totals("p4conform", everything))
    for name, members in suites.items():
        suite = ElementTree.SubElement(root, "testsuite", _totals(name, members))
        suite.extend(map(_test_case, members))
    ElementTree.indent(root)
    text: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return text


def _totals(name: str, entries: list[Entry]) -> dict[str, str]:
    marks = [entry.mark for entry in entries]
    return {
        "name": _legal(name),
        "tests": str(len(entries)),
        "failures": str(marks.count(Mark.FAILED)),
        "errors": str(marks.count(Mark.ERROR)),
        "skipped": str(marks.count(Mark.SKIPPED)),
        "time": f"{sum(entry.seconds for entry in entries):.3f}",
    }


def _test_case(entry: Entry) -> ElementTree.Element:
    case = ElementTree.Element(
        "testcase",
        classname=_legal(entry.suite),
        name=_legal(entry.name),
        time=f"{entry.seconds:.3f}",
    )
    if entry.mark is not Mark.PASSED:
        message = _legal(entry.text.partition("\n")[0] or entry.status)
        detail = ElementTree.SubElement(case, entry.mark.value, type=entry.status, message=message)
        detail.text = _legal(entry.text)
    return case


def _legal(text: str) -> str:
    """XML 1.0 cannot hold most control characters, even escaped."""
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)
