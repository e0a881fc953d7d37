"""The reference in the symbolic domain, where each unspecified value is a variable."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4interp.arch.passes import Queued
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.arch.user_externs import USER_EXTERNS
from p4interp.core.types import Bits, TupleType, Type
from p4interp.diagnostics import NOWHERE
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.cells import Cells, Store, kept
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.flow import nothing
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import MergingFlow
from p4interp.values.concrete import Zero
from p4interp.values.scalar import Open, Origin, Scalar
from p4interp.values.solver import Model, Solver
from p4interp.values.symbolic import Symbolic, Term

_UNPRUNED_DECISIONS = 8
_SOLVER_EFFORT = 5_000_000
_HOLDS_ANYTHING = "holds anything"
_COUNTS = TupleType((Bits(64), Bits(64)))


class Unknowns(Symbolic):
    """Those of the `closed` origins are 0."""

    def __init__(self, closed: Collection[Origin]) -> None:
        super().__init__()
        self._closed = closed
        self._numbers: dict[Origin, int] = {}

    def unknown(self, width: int, origin: Origin) -> Scalar:
        if origin in self._closed:
            return 0
        # Two paths draw with the same count, and must not give one variable two origins.
        variable = self.free(width, self._numbers.setdefault(origin, len(self._numbers)))
        if isinstance(variable, Term):
            self.origins[variable] = origin
        return variable

    def free(self, width: int, kind: int | str = "") -> Scalar:
        self.count += 1
        return self.variable(f"?{self.count}/{width}/{kind}", width)


class _Unpruned(MergingFlow):
    """Most paths are ruled out by what was sent, so the solver is kept for those that are not.

    Impossible paths multiply, as in a loop on a counter, so after a while it is asked anyway.
    """

    def candidates(self, value: Open, limit: int) -> list[int]:
        is_cheap = limit == 1 and self._decisions <= _UNPRUNED_DECISIONS
        return [0, 1] if is_cheap else super().candidates(value, limit)


class _Forgetful(Cells):
    """In a memory that holds anything, each read of a cell that was not written gives any value."""

    def __init__(self, m: Machine, domain: Unknowns, cells: Cells, type_: Type) -> None:
        super().__init__(m, cells.name, cells.first)
        self._domain, self._type = domain, type_

    def initial(self, index: Scalar) -> Value:
        if not self._m.memory.get(_HOLDS_ANYTHING):
            return self.first
        cells: list[Value] = [0] * layout.size(self._type)
        for cell, width in layout.cell_widths([(self._type, 0)]):
            cells[cell] = self._domain.free(width)
        return layout.value_of(self._type, cells)


class Cell(NamedTuple):
    """One number in a register."""

    register: RegisterArray
    place: int
    width: int
    key: Hashable
    """What a memory that holds anything keeps it under."""


class Machinery:
    def __init__(
        self, case: Case, latitude: frozenset[str], closed: Collection[Origin] | None
    ) -> None:
        """With None for `closed`, it runs the all-zero reading."""
        self.domain = Unknowns(closed or ())
        self.flow = _Unpruned(self.domain, Solver(_SOLVER_EFFORT))
        domain = Zero() if closed is None else self.domain
        self.switch = Switch(
            case.instantiated(), domain, self.flow, None, latitude, is_lenient=True
        )
        self.control = ControlPlane(self.switch, case.script.filename)
        assert isinstance(self.switch.architecture, Queued)
        self.architecture = self.switch.architecture
        m, externs = self.switch.machine, self.switch.externs.values()
        stores: list[Store] = [each for each in externs if isinstance(each, RegisterArray)]
        stores += kept(m)
        for store in stores:
            store.cells = _Forgetful(m, self.domain, store.cells, store.type)
        if has_checks := any(isinstance(c, p4stf.CheckCounter) for c in case.script.commands):
            for counter in (each for each in externs if isinstance(each, CounterArray)):
                counter.cells = _Forgetful(m, self.domain, counter.cells, _COUNTS)
        called = {call.name for call in m.compiled.calls} | {e.instance.type.name for e in externs}
        self.can_forget = called.isdisjoint(USER_EXTERNS)
        """Whether `anything` covers all the state. A user's extern keeps its own as it likes."""
        orders = {Origin(rule, NOWHERE) for rule in (INTERLEAVING, self.architecture.copy_order)}
        self.leaves_order_open = closed is not None and orders.isdisjoint(closed)
        self.has_state = bool(stores) or has_checks or not self.can_forget
        """Whether a packet can leave anything that a later command of the script shows."""

    def solve(self, conditions: Iterable[Scalar]) -> Model | None:
        """Raises `BoundReached`."""
        self.flow.path, self.flow.guard, self.flow.tick = [], 1, nothing
        return self.flow.solve(*conditions)

    def cell_at(self, key: Hashable) -> Cell | None:
        match key:
            case (Instance() as instance, _), int(place):
                register = self.switch.externs[instance.name]
                if isinstance(register, RegisterArray) and layout.scalar_width(register.type):
                    return Cell(register, place, layout.scalar_width(register.type), key)
        return None

    def read(self, memory: Memory, cell: Cell) -> Value:
        self.switch.machine.memory = memory
        return cell.register.cells[cell.place]

    def write(self, memory: Memory, cell: Cell, value: Scalar) -> None:
        self.switch.machine.memory, self.flow.guard = memory, 1
        cell.register.cells.write(cell.place, value)

    @staticmethod
    def anything() -> Memory:
        """A memory in which each read of a cell that has not been written gives any value."""
        memory = Memory()
        memory[_HOLDS_ANYTHING] = 1
        return memory
