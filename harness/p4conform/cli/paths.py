"""argparse types for paths, so that a wrong one is refused before any work is done or lost."""

import os
import re
from argparse import ArgumentTypeError
from contextlib import suppress
from pathlib import Path

from p4conform.files import is_stream

_INPUTS = (".p4", ".stf", ".h", ".py", ".yaml", ".yml", ".pcap", ".pcapng", ".sqlite")
_REPORTS = (".xml", ".info", ".lcov", ".sarif")
_REPORT_BEGINS = re.compile(
    rb"\Z|<\?xml|<testsuite|(TN|SF):|\{[^}]*sarif-"
    rb"|([^#\n][^\n]*\.(stf|p4|pcap|pcapng|cap|gz)|seed-\d+|baseline: .*)\n"
)
"""An empty file, JUnit, LCOV, SARIF, or a list of tests."""


def program(text: str) -> str:
    if text.endswith((".stf", ".pcap", ".pcapng")):
        raise ArgumentTypeError(f"{text} holds packets; name the P4 program first")
    return text


def output_folder(text: str) -> Path:
    path = Path(text)
    for place in (path, *path.parents):
        if os.path.exists(place) and not os.path.isdir(place):
            raise ArgumentTypeError(f"{place} is a file, not a folder")
    return path


def output_file(text: str) -> Path:
    """With the name forgotten, `--junit *.p4` would take a program for it."""
    path = Path(text)
    if os.path.isdir(path):
        raise ArgumentTypeError(f"{path} is a folder, not a file")
    if os.path.isfile(path) and not is_stream(path) and not _is_report(path.resolve()):
        raise ArgumentTypeError(f"this would overwrite {path}; name a file for the output")
    output_folder(str(path.parent))
    return path


def _is_report(path: Path) -> bool:
    if path.suffix in (*_INPUTS, *_REPORTS):
        return path.suffix in _REPORTS
    with suppress(OSError), path.open("rb") as file:
        return bool(_REPORT_BEGINS.match(file.read(4096)))
    return False
