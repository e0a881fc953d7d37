"""The checks that are about one moment of a run, and the observer that watches for them."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from functools import partial
from typing import NamedTuple

from p4conform.prove.emits import Emits
from p4interp.arch.stateful import RegisterArray
from p4interp.core.tree import Direction, Evaluate, Expression, ExternCall, Statement
from p4interp.core.types import ObjectType, Type
from p4interp.diagnostics import NOWHERE, Position, UnsupportedError
from p4interp.instantiation import InstanceRef
from p4interp.semantics import layout
from p4interp.semantics.access import INVALID_READ, INVALID_WRITE
from p4interp.semantics.externs import Call, Extern, extern_object
from p4interp.semantics.flow import Thunk, nothing
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import ANY_EXTERN, Machine
from p4interp.semantics.observers import Observer, Part
from p4interp.semantics.operators import is_pure
from p4interp.semantics.packets import PacketIn, PacketOut
from p4interp.semantics.places import OUT_OF_RANGE
from p4interp.values.scalar import Scalar

_FOREIGN = "call.extern"


class Check(Enum):
    HEADER_VALIDITY = "header-validity"
    BOUNDS = "bounds"
    DETERMINISM = "determinism"
    FORWARDING = "forwarding"
    ASSERTIONS = "assertions"


class Hazard(NamedTuple):
    check: Check
    message: str
    position: Position
    condition: Scalar


def _classify(rule: str) -> tuple[Check, str] | None:
    if rule == INVALID_READ:
        return Check.HEADER_VALIDITY, "a field of an invalid header is read"
    if rule == INVALID_WRITE:
        return Check.HEADER_VALIDITY, "a field of an invalid header is written"
    if rule.endswith("unspecified.index"):
        return Check.BOUNDS, "an index is out of range"
    if rule.endswith(".default-port"):
        return Check.FORWARDING, "ingress ends with no port, group or drop chosen"
    return (Check.ASSERTIONS, "an assertion fails") if rule.endswith(".assert") else None


def any_result(call: Call) -> Value:
    """An extern with no implementation may give anything, and may run its abstract methods.

    The language lets it reach nothing else of the program, but for the objects that it is given.
    """
    m, receiver = call.machine, call.node.receiver

    def anything(type_: Type) -> Value:
        cells = m.storage.blank(type_, _FOREIGN)
        for header in layout.headers(type_):
            cells[header.offset] = call.unknown(1, _FOREIGN)
        return cells if layout.is_compound(type_) else cells[0]

    def call_back(extern: Extern, method: str) -> None:
        parameters = extern.instance.abstract[method].parameters
        extern.call_abstract(method, *(anything(each.type) for each in parameters))

    if isinstance(receiver, InstanceRef):
        extern = extern_object(m, receiver.instance)
        for method in receiver.instance.abstract:
            m.flow.branch(call.unknown(1, _FOREIGN), partial(call_back, extern, method))
    made_with = receiver.instance.arguments.values() if isinstance(receiver, InstanceRef) else ()
    held = [extern_object(m, each.instance) for each in made_with if isinstance(each, InstanceRef)]
    held += (call[each.name] for each in call.node.parameters if isinstance(each.type, ObjectType))
    if any(isinstance(each, RegisterArray | PacketIn | PacketOut) for each in held):
        raise UnsupportedError(f"extern `{call.node.name}` has no implementation", call.position)
    for parameter in call.node.parameters:
        if parameter.direction in (Direction.OUT, Direction.INOUT):
            call[parameter.name] = anything(parameter.type)
    return anything(call.node.type)


class Hazards(Observer):
    """Reports each hazard under the guard at which it happens, in any domain."""

    def __init__(
        self,
        report: Callable[[Hazard], None] = lambda hazard: None,
        tick: Callable[[], None] = nothing,
    ) -> None:
        self.report, self._tick = report, tick
        self._machine: Machine | None = None
        self._is_used: Scalar = 1
        self.emits = Emits()
        self.assumed: Scalar = 1
        """That no `assume` has failed. The caller resets it for each path."""
        self.unknown_externs: list[ExternCall] = []
        self.latest = self.cut_at = NOWHERE
        """Where the run is, and where it was when it first gave up some packets at a bound."""

    def watch(self, machine: Machine) -> None:
        """Call this once the program is compiled."""
        self._machine = machine
        machine.externs[ANY_EXTERN] = self._stand_in

    @property
    def has_assumptions(self) -> bool:
        return self._machine is not None and any(
            c.name == "assume" for c in self._machine.compiled.calls
        )

    def statement(self, node: Statement, run: Thunk) -> Thunk:
        call = node.expression if isinstance(node, Evaluate) else None
        if isinstance(call, ExternCall) and "_checksum" in call.name:
            given = {each.parameter.name: each.value for each in call.arguments}
            if (condition := given.get("condition")) and is_pure(condition):
                return partial(self._if_enabled, condition, run)
        return self.emits.statement(node, run)

    def reach(self, part: Part) -> None:
        if self._machine and not getattr(self._machine.flow, "incomplete", ""):
            self.cut_at = part.position
        self.latest = part.position
        self._tick()

    def hazard(self, rule: str, position: Position, condition: Scalar) -> None:
        if self._machine is None or condition == 0:
            return
        condition &= self._machine.flow.guard & (self._machine.prover.halted ^ 1)
        if rule.endswith(".assume"):
            self.assumed &= condition ^ 1
        elif found := _classify(rule):
            condition &= self._is_used
            if condition != 0:
                self.report(Hazard(*found, position, condition))

    def out_of_range(self, position: Position, condition: Scalar) -> None:
        self.hazard(OUT_OF_RANGE, position, condition)

    def _stand_in(self, call: Call) -> Value:
        self.unknown_externs.append(call.node)
        return any_result(call)

    def _if_enabled(self, condition: Expression, run: Thunk) -> None:
        """The data of a checksum is copied in even if its condition is false, but is not used."""
        self._is_used = self._machine.compile(condition)() if self._machine else 1
        try:
            run()
        finally:
            self._is_used = 1
