"""The parts that `--reach` means by the name of a table, an action or a state, or by a line."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from p4interp.core import tree as c
from p4interp.diagnostics import Position
from p4interp.instantiation import Instantiated
from p4interp.semantics.observers import Part, PartKind
from p4stf.entries import nearest


def parts_named(written: str, parts: Sequence[Part], program: Instantiated) -> list[Part]:
    """Raises `ValueError` if there is none."""
    if place := re.fullmatch(r"(?:(.+):)?([0-9]{1,9})", written):
        return _on_line(place[1], int(place[2]), parts, program)
    owned: dict[str, list[Part]] = defaultdict(list)
    for part in parts:
        owner, _, rest = part.label.partition(" -> " if part.kind is PartKind.TRANSITION else ": ")
        if part.kind in (PartKind.TRANSITION, PartKind.TABLE_ACTION, PartKind.ENTRY):
            owned[owner].append(part)
        if part.kind is PartKind.TABLE_ACTION or rest in ("accept", "reject"):
            owned[rest].append(part)
    for action in _actions(program):
        places = set(_positions(action.body))
        owned[action.name] += (part for part in parts if part.position in places)
    found = [p for name, own in owned.items() if f".{name}".endswith(f".{written}") for p in own]
    if not found:
        names = [name for name, own in owned.items() if own]
        raise ValueError(
            f"no table, action or state in use is named `{written}`; {nearest(written, names)}"
        )
    return found


def _on_line(
    file: str | None, line: int, parts: Sequence[Part], program: Instantiated
) -> list[Part]:
    file = file or program.main.position.file
    in_file = [part for part in parts if f"/{part.position.file}".endswith(f"/{file}")]
    if found := [part for part in in_file if part.position.line == line]:
        return found
    near = min((part.position.line for part in in_file), key=lambda n: abs(n - line), default=0)
    advice = f"; the nearest is on line {near}" if near else ""
    raise ValueError(f"no statement, transition or entry starts at {file}:{line}{advice}")


def _actions(program: Instantiated) -> Iterator[c.Action]:
    local = (each for i in program.instances if i.block for each in i.block.locals)
    return (each for each in (*program.program.declarations, *local) if isinstance(each, c.Action))


def _positions(block: c.Block) -> Iterator[Position]:
    for statement in block.statements:
        yield from _positions(statement) if isinstance(statement, c.Block) else [statement.position]
