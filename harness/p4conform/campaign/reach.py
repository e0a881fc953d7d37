"""Which rules of the language, and which parts of its program, a case reaches."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from p4conform.campaign.items import OnDisk
from p4conform.campaign.suites import pointed_to, prepared
from p4conform.case import Case
from p4conform.entries import EntriesFile
from p4conform.reference import Reference, Undefined
from p4interp.catalog import all_rules
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError, TableState
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Coverage, Part
from p4stf import StfError
from p4stf.pcap import names_capture, read_packets


@dataclass(frozen=True, slots=True)
class Reach:
    rules: frozenset[str]
    parts: Mapping[Part, int] = field(default_factory=dict)
    """How often packets came to each part of the program."""
    problem: str = ""
    """Why the test did not run to its end."""
    warnings: tuple[str, ...] = ()


def rules_reached(case: Case, coverage: Coverage) -> frozenset[str]:
    """Those that `coverage` saw executed, and those that accepted or refused the program."""
    rules = set(coverage.rules)
    with suppress(UnsupportedError):
        try:
            program = case.checked()
            rules |= program.rules | {departure.rule.id for departure in program.departures}
        except ProgramError as error:
            rules |= {diagnostic.rule.id for diagnostic in error.diagnostics}
    return frozenset(rules)


@dataclass(frozen=True, slots=True)
class Measuring:
    undefined: Undefined
    entries: EntriesFile | None = None
    port: int | None = None
    """Where captures enter."""
    untested: bool = False
    """Whether the parts of a program with no test are wanted."""

    def measure(self, item: OnDisk) -> Reach:
        """Check a program and run its test, if it has one, on the reference."""
        try:
            case = Case.read(pointed_to(item.program), None, item.source)
            if item.test:
                port = self.port if names_capture(item.test) else None
                case = replace(case, script=read_packets(item.test, port))
        except (OSError, StfError, ProgramError, UnsupportedError) as error:
            return Reach(frozenset(), problem=str(error))
        coverage = Coverage()
        problem = ""
        warnings: tuple[str, ...] = ()
        try:
            if item.test:
                cases, warnings = prepared(case, self.entries)
            else:
                # No packets are made here: they would count as the user's tests.
                script, warnings = self.entries.read(case) if self.entries else (case.script, ())
                cases = [replace(case, script=script)]
            for each in cases:
                if each.script.commands:
                    self._run(each, coverage)
                elif self.untested:
                    coverage.parts |= _parts(case)
        except (ProgramError, UnsupportedError, BoundReached, ControlPlaneError, StfError) as error:
            problem = str(error)
        parts = {part: coverage.hits[part] for part in coverage.parts if part.position.line}
        return Reach(rules_reached(case, coverage), parts, problem, warnings)

    def _run(self, case: Case, coverage: Coverage) -> None:
        reference = Reference(case, undefined=self.undefined, observer=coverage)
        entries, machine = reference.control.entry_parts, reference.switch.machine

        def count(table: TableState) -> None:
            if part := entries.get((table.name, machine.store[table.entry_cell])):
                coverage.reach(part)

        for table in reference.switch.tables.values():
            table.on_hit.append(count)
        deque(reference.steps(), maxlen=0)
        coverage.parts.update(entries.values())
        coverage.rules |= _latitudes_reached(case, self.undefined, coverage.rules)


def _parts(case: Case) -> set[Part]:
    """None of a program that cannot run."""
    coverage = Coverage()
    with suppress(ProgramError, UnsupportedError):
        entries = Reference(case, observer=coverage).control.entry_parts
        return coverage.parts | set(entries.values())
    return set()


def _latitudes_reached(case: Case, undefined: Undefined, reached: set[str]) -> set[str]:
    """Rules that apply only to a target that claims them take a second run, as such a target."""
    architectures = {rule.partition(".")[0] for rule in reached}
    latitude = frozenset(
        rule for rule in all_rules() if rule.partition(".latitude.")[0] in architectures
    )
    coverage = Coverage(parts=False)
    if latitude:
        with suppress(UnsupportedError, BoundReached):
            reference = Reference(case, undefined=undefined, latitude=latitude, observer=coverage)
            deque(reference.steps(), maxlen=0)
    return coverage.rules & latitude
