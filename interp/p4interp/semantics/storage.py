"""Where each variable lies in the store, and what it holds before it is set.

P4 has no recursion, so each variable has cells of its own, fixed before any packet arrives.
"""

from p4interp.core import tree as c
from p4interp.core.types import Annotation, Type, annotation
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell

UNSPECIFIED_SECTION = "Reading uninitialized values and writing fields of invalid headers"
UNINITIALIZED = declare(
    "unspecified.uninitialized",
    "A read of a value that was not initialized gives any value, which may differ at each read.",
    section=UNSPECIFIED_SECTION,
).id


class Storage:
    def __init__(self, store: list[Cell], *, forgets: bool) -> None:
        self.forgets = forgets
        """If not, cells start at zero and an invalid header keeps its fields, as in bmv2."""
        self._store = store
        self._cells: dict[c.Variable, int] = {}

    def allocate(self, count: int) -> int:
        self._store.extend([0] * count)
        return len(self._store) - count

    def cell_of(self, variable: c.Variable) -> int:
        if variable not in self._cells:
            self._cells[variable] = self.allocate(layout.size(variable.type))
        return self._cells[variable]

    def variables(self) -> list[tuple[Type, int]]:
        """The type and the first cell of each variable so far."""
        return [(variable.type, cell) for variable, cell in self._cells.items()]

    def blank(self, type_: Type, rule: str = UNINITIALIZED) -> list[Cell]:
        """The cells of a variable that has not been initialized."""
        return layout.unset_cells(type_, rule) if self.forgets else [0] * layout.size(type_)

    def zeroed(self, type_: Type) -> list[Cell]:
        """The cells of a value that is all zero, with its headers invalid."""
        cells: list[Cell] = [0] * layout.size(type_)
        for _, header, offset in layout.headers(type_):
            cells[offset : offset + layout.size(header)] = self.blank(header)
        return cells

    def blank_of(self, type_: Type, annotations: tuple[Annotation, ...]) -> list[Cell]:
        """`@unspecified("id")` names the rule that leaves a variable or register open."""
        named = annotation(annotations, "unspecified")
        return self.blank(type_, str(named.arguments[0]) if named else UNINITIALIZED)
