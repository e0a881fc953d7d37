"""Which header each `emit` stands for, whatever controls and actions it was passed through."""

from __future__ import annotations

from functools import partial

from p4conform.symbolic.packet_conditions import UNTRACED, top_blocks
from p4interp.core import tree as c
from p4interp.semantics.flow import Thunk
from p4interp.semantics.machine import Machine
from p4interp.semantics.operators import is_pure
from p4interp.semantics.wording import spell


class Emits:
    """Once it watches, the name of a piece starts with the type of the deparser's parameter."""

    def __init__(self) -> None:
        self._machine: Machine | None = None
        self._paths: dict[c.Variable, str] = {}
        """Of the parameters of the blocks that run."""

    def watch(self, machine: Machine) -> None:
        self._machine = machine
        given = (each for block in top_blocks(machine.program) for each in block.parameters)
        self._paths = {each: str(each.type) for each in given}

    def statement(self, node: c.Statement, run: Thunk) -> Thunk:
        call = node.expression if isinstance(node, c.Evaluate) else None
        if isinstance(call, c.Apply | c.Call):
            wrapper = partial(self._passing, call, run)
        elif isinstance(call, c.ExternCall) and call.name == "emit":
            wrapper = partial(self._emitting, call, run)
        else:
            return run
        return lambda: wrapper(self._machine) if self._machine else run()

    def _passing(self, call: c.Invocation, run: Thunk, m: Machine) -> None:
        outer = self._paths
        self._paths = outer | {each.parameter: self._path(each.value, m) for each in call.arguments}
        try:
            run()
        finally:
            self._paths = outer

    def _emitting(self, call: c.ExternCall, run: Thunk, m: Machine) -> None:
        if call.receiver is None or str(call.receiver.type) != "packet_out":
            run()
            return
        pieces, value = m.compile(call.receiver)().pieces, call.arguments[0].value
        assert value is not None
        before, path, written = len(pieces), self._path(value, m), spell(value)
        run()
        pieces[before:] = (
            each._replace(name=path + each.name.removeprefix(written)) for each in pieces[before:]
        )

    def _path(self, value: c.Expression | None, m: Machine) -> str:
        match value:
            case c.Name():
                return self._paths.get(value.variable, UNTRACED)
            case c.Member():
                return f"{self._path(value.base, m)}.{value.name}"
            case c.Index() if is_pure(value.index) and isinstance(
                n := m.compile(value.index)(), int
            ):
                return f"{self._path(value.base, m)}[{n}]"
        return UNTRACED
