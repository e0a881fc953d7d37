"""Which results of two parsers stand for one another, and when they are the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from p4conform.prove.parsers.automaton import Automaton, Field
from p4conform.symbolic.packet_conditions import IS_VALID
from p4conform.symbolic.world import all_equal, every, some
from p4interp.core.types import EnumType, Simple, Type, VarBits, is_header
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell, value_and_mask
from p4interp.values.scalar import Scalar, equal

_Comparison = Callable[[list[Cell], list[Cell]], Scalar]


class SharedFields:
    """Those with the same path. A field that neither has set is the same."""

    def __init__(self, automata: Sequence[Automaton]) -> None:
        self._errors = [each.machine.program.program.errors for each in automata]
        ours, theirs = (each.results for each in automata)
        self._comparisons: list[_Comparison] = []
        compared = ours.keys() & theirs.keys()
        for key in sorted(compared):
            a, b = ours[key], theirs[key]
            self._comparisons.append(self._comparison(a, b))
            if is_header(a.type) and _is_cut_otherwise(a.type, b.type):
                self._comparisons.append(partial(_same_bits, a, b))
                header = key[1].removesuffix(IS_VALID)
                leaves = (leaf for each in (a, b) for leaf in layout.leaves(each.type, header))
                compared.update((key[0], leaf.suffix) for leaf in leaves)
        self.compared = len(compared)
        self.cells = [
            [each[key].cell for key in compared if key in each] for each in (ours, theirs)
        ]
        """Of those that are compared, in each parser."""
        self.left_out = [r[key].written for r in (ours, theirs) for key in r if key not in compared]
        """What only one of the two has."""

    def same(self, stores: Sequence[list[Cell]]) -> Scalar:
        return every(comparison(*stores) for comparison in self._comparisons)

    def _comparison(self, a: Field, b: Field) -> _Comparison:
        ours, theirs = map(members, (a.type, b.type), self._errors)
        if ours != theirs and ours and theirs:
            pairs = [(ours.index(name), theirs.index(name)) for name in ours if name in theirs]
            return partial(_same_member, a.cell, b.cell, pairs)
        if isinstance(a.type, VarBits) or isinstance(b.type, VarBits):
            return lambda x, y: all_equal(_with_length(a, x), _with_length(b, y))
        return lambda x, y: all_equal(value_and_mask(x[a.cell]), value_and_mask(y[b.cell]))


def members(type_: Type, errors: Sequence[str]) -> list[str]:
    """The names that the numbers in a cell stand for, if they do."""
    if isinstance(type_, EnumType) and type_.underlying is None:
        return list(type_.members)
    return list(errors) if type_ is Simple.ERROR else []


def _same_member(
    ours: int, theirs: int, pairs: list[tuple[int, int]], a: list[Cell], b: list[Cell]
) -> Scalar:
    (x, x_unset), (y, y_unset) = value_and_mask(a[ours]), value_and_mask(b[theirs])
    x_set, y_set = equal(x_unset, 0), equal(y_unset, 0)
    named_alike = some(equal(x, one) & equal(y, other) for one, other in pairs)
    return equal(x_set, y_set) & ((x_set ^ 1) | named_alike)


def _with_length(field: Field, store: list[Cell]) -> list[Scalar]:
    """Whether it is set, and its length and bits. Either may be a varbit."""
    is_variable = isinstance(field.type, VarBits)
    bits, unset = value_and_mask(store[field.cell + is_variable])
    is_set = equal(unset, 0)
    if is_variable:
        return [is_set, value_and_mask(store[field.cell])[0], bits]
    return [is_set, is_set * layout.scalar_width(field.type), bits]


def _is_cut_otherwise(a: Type, b: Type) -> bool:
    """Whether two headers have the same size, and fields with other names."""
    ours, theirs = (list(layout.leaves(each)) for each in (a, b))
    return (
        {leaf.suffix for leaf in ours} != {leaf.suffix for leaf in theirs}
        and not any(isinstance(leaf.type, VarBits) for leaf in (*ours, *theirs))
        and layout.fixed_width(a) == layout.fixed_width(b)
    )


def _same_bits(a: Field, b: Field, ours: list[Cell], theirs: list[Cell]) -> Scalar:
    def joined(header: Field, store: list[Cell]) -> list[Scalar]:
        parts: list[Scalar] = [0, 0]
        for _, leaf, offset in layout.leaves(header.type):
            pairs = zip(parts, value_and_mask(store[header.cell + offset]), strict=True)
            parts = [high << layout.scalar_width(leaf) | low for high, low in pairs]
        return parts

    return all_equal(joined(a, ours), joined(b, theirs))
