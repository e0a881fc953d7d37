"""The reference in the symbolic domain, where each unspecified value is a variable."""

from __future__ import annotations

from collections.abc import Container

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4conform.oracle.loops import Circling, LoopingFlow, State
from p4conform.oracle.unknowns import Forgetful, Unknowns
from p4interp.arch.passes import Queued
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.arch.user_externs import USER_EXTERNS
from p4interp.core.types import Bits, TupleType, Type
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.cells import Store, kept
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.values.concrete import Zero
from p4interp.values.scalar import Open, Origin
from p4interp.values.solver import Solver

_UNPRUNED_DECISIONS = 8
_COUNTS = TupleType((Bits(64), Bits(64)))


class _Unpruned(LoopingFlow):
    """Most paths are ruled out by what was sent, so the solver is kept for those that are not.

    Impossible paths multiply, as in a loop on a counter, so after a while it is asked anyway.
    """

    def candidates(self, value: Open, limit: int) -> list[int]:
        is_cheap = limit == 1 and self._decisions <= _UNPRUNED_DECISIONS
        return [0, 1] if is_cheap else super().candidates(value, limit)


class Machinery:
    def __init__(
        self, case: Case, latitude: frozenset[str], closed: Container[Origin] | None, effort: int
    ) -> None:
        """With None for `closed`, it runs the all-zero reading. The effort is the solver's."""
        self.domain = Unknowns(() if closed is None else closed)
        self.flow = _Unpruned(self.domain, Solver(effort))
        domain = Zero() if closed is None else self.domain
        self.switch = Switch(
            case.instantiated(), domain, self.flow, None, latitude, is_lenient=True
        )
        self.control = ControlPlane(self.switch, case.script.filename)
        assert isinstance(self.switch.architecture, Queued)
        self.architecture = self.switch.architecture
        m, externs = self.switch.machine, self.switch.externs.values()
        m.prover = Circling(self.flow)
        self.registers = [each for each in externs if isinstance(each, RegisterArray)]
        stores: list[Store] = [*self.registers, *kept(m)]
        typed: list[tuple[Store | CounterArray, Type]] = [(each, each.type) for each in stores]
        if any(isinstance(each, p4stf.CheckCounter) for each in case.script.commands):
            typed += ((each, _COUNTS) for each in externs if isinstance(each, CounterArray))
        self.state = State(self.architecture, self.domain, [])
        for store, type_ in typed:
            store.cells = Forgetful(m, self.domain, store.cells, type_)
            self.state.arrays.append(store.cells)
        called = {call.name for call in m.compiled.calls} | {e.instance.type.name for e in externs}
        self.can_forget = called.isdisjoint(USER_EXTERNS)
        """Whether those arrays are all the state. A user's extern keeps its own as it likes."""
        self.has_state = bool(typed) or not self.can_forget
        """Whether a packet can leave anything that a later command of the script shows."""
        self.defines_hashes = True
        """Until the solver finds one too hard, as the next is likely to be."""
        order = self.architecture.copy_order
        self.interleaves = closed is not None and Origin(INTERLEAVING, NOWHERE) not in closed
        self.any_order = closed is not None and bool(order) and Origin(order, NOWHERE) not in closed
        """Whether copies may start in any order."""
