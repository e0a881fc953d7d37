"""The reference in the symbolic domain, where each unspecified value is a variable."""

from __future__ import annotations

from collections.abc import Container
from itertools import takewhile

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4conform.oracle.loops import Circling, LoopingFlow, State
from p4conform.oracle.unknowns import Forgetful, Unknowns
from p4conform.reference import Check
from p4interp.arch.passes import Queued
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.arch.user_externs import USER_EXTERNS
from p4interp.core.types import Bits, TupleType, Type
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.cells import Store, kept
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.memory import Memory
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
    """It has carried out the commands that come before a script's first packet or check."""

    def __init__(self, case: Case, latitude: frozenset[str], is_zero: bool = False) -> None:
        """With `is_zero`, it runs the all-zero reading."""
        self._case, self._is_zero = case, is_zero
        self.domain = Unknowns()
        self.flow = _Unpruned(self.domain, Solver())
        domain = Zero() if is_zero else self.domain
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
        self.interleaves = self.any_order = False
        """Whether copies may overtake each other, and whether they may start in any order."""
        self.latitude, self.commands, self.memory = latitude, case.script.commands, Memory()
        setup = list(takewhile(_configures, self.commands))
        for command in setup:
            self.control.configure(command, [self.memory])
        self.done = len(setup)
        self._is_spent = False

    def ready(self, closed: Container[Origin], effort: int) -> Machinery:
        """For a walk from there on: itself, or a new one if a walk may have changed its tables."""
        if self._is_spent:
            return Machinery(self._case, self.latitude, self._is_zero).ready(closed, effort)
        self._is_spent = any(map(_changes, self.commands[self.done :]))
        self.domain.closed, self.flow.solver.effort = closed, effort
        self.flow.incomplete, self.flow.has_long_loop = "", False
        self.interleaves, self.any_order = (
            bool(rule) and not self._is_zero and Origin(rule, NOWHERE) not in closed
            for rule in (INTERLEAVING, self.architecture.copy_order)
        )
        return self


def _configures(command: p4stf.Command) -> bool:
    return not isinstance(command, p4stf.Packet | Check)


def _changes(command: p4stf.Command) -> bool:
    return _configures(command) and not isinstance(command, p4stf.Expectation)
