"""What must hold of two parsers when both have finished."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from p4conform.prove.parsers.automaton import Automaton
from p4conform.prove.parsers.fields import SharedFields, members
from p4conform.symbolic.conditions import Condition, as_written
from p4interp.core.types import Type, VarBits, is_header
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.layout import Cell
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar, equal, select
from p4stf import StfError

_SIDES = ("a", "b")


@dataclass(frozen=True, slots=True)
class Claim:
    """Conditions are P4, over `a.PARAMETER.FIELD` and `b.PARAMETER.FIELD`."""

    names: tuple[str, str] = ("", "")
    """Of the parsers."""
    filters: tuple[str, str] = ("", "")
    """A packet that a parser accepts counts as rejected unless this holds."""
    relation: str = ""
    """It must hold if both accept. With none, the fields that both have must be the same."""


class _OverResults:
    def __init__(self, text: str, automata: Sequence[Automaton], sides: Sequence[int]) -> None:
        self._automata = automata
        self._known = {
            f"{_SIDES[side]}.{written}": (side, type_, cell)
            for side in sides
            for written, type_, cell in automata[side].results.values()
        }
        self._atoms: list[tuple[int, Type, int]] = []
        self._machine = automata[sides[0]].machine
        """The errors and enums go by its numbers."""
        self._condition = Condition(text, self._machine, self._atom)

    def _atom(self, node: t.Node) -> str | None:
        text = render(node)
        if text in self._known:
            self._atoms.append(self._known[text])
            type_ = self._known[text][1]
            if isinstance(type_, VarBits):
                raise StfError(f"`{text}` is a varbit, which cannot be used here")
            return "bool" if is_header(type_) else as_written(type_)
        if isinstance(node, t.Name) and text in _SIDES:
            some = ", ".join(list(self._known)[:4])
            raise StfError(f"that is not a field that can be used here, such as {some}")
        return None

    def holds(self, stores: Sequence[list[Cell]]) -> Scalar:
        return self._condition.holds([self._read(stores, *each) for each in self._atoms])

    def _read(self, stores: Sequence[list[Cell]], side: int, type_: Type, cell: int) -> Scalar:
        m, base = self._automata[side].machine, self._machine.program.program
        given: Scalar = m.read(stores[side][cell], NOWHERE)
        value = given
        own = members(type_, m.program.program.errors)
        shared = [*members(base.types.get(str(type_), type_), base.errors), *own]
        for number, name in enumerate(own):
            value = select(equal(given, number), shared.index(name), value)
        return value


class Goal:
    def __init__(self, claim: Claim, automata: Sequence[Automaton]) -> None:
        """Raises `ValueError` for a malformed condition."""
        self._filters = [
            _OverResults(text, automata, [side]) if text else None
            for side, text in enumerate(claim.filters)
        ]
        self._relation = _OverResults(claim.relation, automata, [0, 1]) if claim.relation else None
        self._fields = SharedFields(automata)
        self._compares_lengths = claim.relation.strip("() ") != "true"
        self.is_empty = not (claim.relation or self._fields.compared)
        """Whether it would compare fields, and there are none."""
        self.left_out = [] if claim.relation else self._fields.left_out

    def is_set(self, start: Sequence[list[Cell]], end: Sequence[list[Cell]]) -> bool:
        """Whether either parser has changed a field that is compared."""
        sides = zip(self._fields.cells, start, end, strict=True)
        return any(old[cell] != new[cell] for cells, old, new in sides for cell in cells)

    def kept(self, accepted: Sequence[bool], stores: Sequence[list[Cell]]) -> list[Scalar]:
        """For each parser, whether it accepts and its filter lets the packet through."""
        return [
            (condition.holds(stores) if condition else 1) if accepts else 0
            for accepts, condition in zip(accepted, self._filters, strict=True)
        ]

    def is_broken(
        self, accepted: Sequence[bool], stores: Sequence[list[Cell]], level: bool
    ) -> Scalar:
        """`level` says whether both cursors are at the same place."""
        a, b = self.kept(accepted, stores)
        if a == 0 or b == 0:
            return a | b
        same = self._relation.holds(stores) if self._relation else self._fields.same(stores)
        return (a ^ b) | (a & ((same & int(level or not self._compares_lengths)) ^ 1))
