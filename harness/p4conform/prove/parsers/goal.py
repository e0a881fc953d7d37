"""What must hold of two parsers when both have finished."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from p4conform.prove.conditions import Condition
from p4conform.prove.parsers.automaton import Automaton
from p4conform.symbolic.world import every
from p4interp.core.types import Type, VarBits, is_header
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.layout import Cell, value_and_mask
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar, equal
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
        self._atoms: list[tuple[int, int]] = []
        self._condition = Condition(text, automata[0].machine, self._atom)

    def _atom(self, node: t.Node) -> str | None:
        text = render(node)
        if text in self._known:
            side, type_, cell = self._known[text]
            self._atoms.append((side, cell))
            return "bool" if is_header(type_) else str(type_)
        if isinstance(node, t.Name) and text in _SIDES:
            some = ", ".join(list(self._known)[:4])
            raise StfError(f"that is not a field that can be used here, such as {some}")
        return None

    def holds(self, stores: Sequence[list[Cell]]) -> Scalar:
        read = (
            self._automata[side].machine.read(stores[side][cell], NOWHERE)
            for side, cell in self._atoms
        )
        return self._condition.holds(list(read))


class Goal:
    def __init__(self, claim: Claim, automata: Sequence[Automaton]) -> None:
        """Raises `ValueError` for a malformed condition."""
        self._filters = [
            _OverResults(text, automata, [side]) if text else None
            for side, text in enumerate(claim.filters)
        ]
        self._relation = _OverResults(claim.relation, automata, [0, 1]) if claim.relation else None
        a, b = (automaton.results for automaton in automata)
        shared = [key for key in a if key in b and _alike(a[key][1], b[key][1])]
        self._pairs = [
            (a[key][2] + extra, b[key][2] + extra)
            for key in shared
            for extra in range(1 + isinstance(a[key][1], VarBits))
        ]
        self.left_out = [r[key][0] for r in (a, b) for key in r if key not in shared]
        """What only one of the two has."""

    def is_broken(
        self, accepted: Sequence[bool], stores: Sequence[list[Cell]], level: bool
    ) -> Scalar:
        """`level` says whether both cursors are at the same place."""
        a, b = (
            (condition.holds(stores) if condition else 1) if accepts else 0
            for accepts, condition in zip(accepted, self._filters, strict=True)
        )
        if a == 0 or b == 0:
            return a | b
        same = self._relation.holds(stores) if self._relation else self._same_fields(stores)
        return a ^ b | a & (same & int(level) ^ 1)

    def _same_fields(self, stores: Sequence[list[Cell]]) -> Scalar:
        """A field that neither has set is the same."""
        return every(
            equal(ours, theirs)
            for x, y in self._pairs
            for ours, theirs in zip(
                value_and_mask(stores[0][x]), value_and_mask(stores[1][y]), strict=True
            )
        )


def _alike(a: Type, b: Type) -> bool:
    return a == b or (is_header(a) and is_header(b))
