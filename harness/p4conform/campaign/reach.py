"""Which rules of the language, and which parts of its program, a case reaches."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from p4conform.campaign.items import OnDisk
from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4interp.catalog import all_rules
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Coverage, Part
from p4stf import StfError


@dataclass(frozen=True, slots=True)
class Reach:
    rules: frozenset[str]
    parts: Mapping[Part, int] = field(default_factory=dict)
    """How often packets came to each part of the program."""
    problem: str = ""
    """Why the test did not run to its end."""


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


def measure(undefined: Undefined, item: OnDisk) -> Reach:
    """Check a program and run its test, if it has one, on the reference."""
    try:
        case = Case.read(item.program, item.test, item.source)
    except (OSError, StfError, ProgramError, UnsupportedError) as error:
        return Reach(frozenset(), problem=str(error))
    coverage = Coverage()
    problem = ""
    try:
        if case.script.commands:
            deque(Reference(case, undefined=undefined, observer=coverage).steps(), maxlen=0)
            coverage.rules |= _latitudes_reached(case, undefined, coverage.rules)
    except (ProgramError, UnsupportedError, BoundReached, ControlPlaneError, StfError) as error:
        problem = str(error)
    parts = {part: coverage.hits[part] for part in coverage.parts if part.position.line}
    return Reach(rules_reached(case, coverage), parts, problem)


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
