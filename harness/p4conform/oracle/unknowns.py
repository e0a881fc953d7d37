"""Values that may be anything, in the symbolic domain: unspecified ones, and forgotten cells."""

from __future__ import annotations

from collections.abc import Container, Set

from p4interp.core.types import Type
from p4interp.semantics import layout
from p4interp.semantics.cells import Cells
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Origin, Scalar
from p4interp.values.symbolic import Symbolic, Term

_HOLDS_ANYTHING = "holds anything"


class Unknowns(Symbolic):
    """Those of the `closed` origins are 0."""

    def __init__(self) -> None:
        super().__init__()
        self.closed: Container[Origin] = ()
        self._numbers: dict[Origin, int] = {}

    def unknown(self, width: int, origin: Origin) -> Scalar:
        if origin in self.closed:
            return 0
        # Two paths draw with the same count, and must not give one variable two origins.
        variable = self.free(width, self._numbers.setdefault(origin, len(self._numbers)))
        if isinstance(variable, Term):
            self.origins[variable] = origin
        return variable

    def free(self, width: int, kind: int | str = "") -> Scalar:
        self.count += 1
        return self.variable(f"?{self.count}/{width}/{kind}", width)


def anything() -> Memory:
    """A memory in which each read of a cell that has not been written gives any value."""
    memory = Memory()
    memory[_HOLDS_ANYTHING] = 1
    return memory


class Forgetful(Cells):
    """Cells that can hold anything."""

    def __init__(self, m: Machine, domain: Unknowns, cells: Cells, type_: Type) -> None:
        super().__init__(m, cells.name, cells.first)
        self._domain, self._type = domain, type_

    def initial(self, index: Scalar) -> Value:
        memory = self._m.memory
        is_open = memory.get(_HOLDS_ANYTHING) or memory.get((self.name, _HOLDS_ANYTHING))
        return self._any_value() if is_open else self.first

    def places(self) -> dict[int | None, object]:
        """What each written cell holds. None stands for the cells that may be at any index."""
        written = {key[1]: value for key, value in self.written().items() if isinstance(key, tuple)}
        return written | {None: (self._epoch(), written.get(None))}

    def forget(self, places: Set[int | None]) -> None:
        if None in places:
            self.reset()
            self._m.memory[self.name, _HOLDS_ANYTHING] = 1
        else:
            for place in sorted(each for each in places if each is not None):
                self.write(place, self._any_value())

    def _any_value(self) -> Value:
        cells: list[Value] = [0] * layout.size(self._type)
        for cell, width in layout.cell_widths([(self._type, 0)]):
            cells[cell] = self._domain.free(width)
        return layout.value_of(self._type, cells)
