"""Control planes as people keep them. Each format has a reader, and all become STF commands."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4stf.parser import read_lines

STF = "stf"
P4RUNTIME_BINARY = "p4runtime-binary"
COPY_BEGINS = "# A copy of the given entries. `--entries` takes its place."
COPY_ENDS = "# End of the copy."
"""The lines around them in a test that `testgen` writes."""


class Format(NamedTuple):
    ending: str
    reader: str
    """The module whose `read(file, configuration)` takes it."""


FORMATS = {
    "cli": Format(".txt", "switch_cli"),
    "json": Format(".json", "tutorials"),
    "p4runtime": Format(".txtpb", "p4runtime"),
    P4RUNTIME_BINARY: Format(".binpb", "p4runtime"),
}


class Entries(NamedTuple):
    script: p4stf.Script
    warnings: tuple[str, ...] = ()
    """Each names a line that was skipped or changed, and why."""


@dataclass(frozen=True, slots=True)
class EntriesFile:
    path: Path
    format: str = ""
    """`stf` or one of `FORMATS`. Without it the ending decides, and any other ending is STF."""
    p4info: Path | None = None

    @property
    def kind(self) -> str:
        endings = {each.ending: name for name, each in FORMATS.items()}
        return self.format or endings.get(self.path.suffix.lower(), STF)

    def read(self, case: Case) -> Entries:
        """Raises `StfError` for a file that is malformed or does not fit the case's program."""
        if self.kind == STF:
            return Entries(p4stf.parse_file(self.path))
        if self.kind not in FORMATS:
            raise ValueError(f"the format is one of {', '.join((STF, *FORMATS))}, not {self.kind}")
        return read_together([self], case)


def read_together(files: Iterable[EntriesFile], case: Case) -> Entries:
    """Files in any of `FORMATS`, given to one switch in turn, as the tutorials' runner does."""
    from p4conform.entries.configuration import Configuration

    configuration = Configuration(case)
    for file in files:
        if file.kind == "json":
            configuration.load_again(f"the program is loaded anew for {file.path}")
        configuration.filename = str(file.path)
        import_module(f"{__name__}.{FORMATS[file.kind].reader}").read(file, configuration)
    return Entries(configuration.script(), tuple(configuration.warnings))


def under(entries: p4stf.Script, test: p4stf.Script) -> p4stf.Script:
    """The entries, and then the test without the copy of earlier ones that it may hold."""
    path = Path(test.filename)
    lines = read_lines(path) if path.is_file() else []
    if COPY_BEGINS in lines and COPY_ENDS in lines:
        copy = range(lines.index(COPY_BEGINS) + 1, lines.index(COPY_ENDS) + 1)
        test = replace(test, commands=tuple(c for c in test.commands if c.line not in copy))
    return test.after(entries)
