"""An invariant: a P4 condition over register cells, such as `left[0] - right[0] <= 1`."""

from __future__ import annotations

from p4conform.prove.conditions import Condition
from p4interp.arch.stateful import RegisterArray
from p4interp.arch.switch import Switch
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.memory import Memory
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar
from p4stf import StfError
from p4stf.entries import resolve_name


class Invariant:
    def __init__(self, text: str, switch: Switch) -> None:
        """Raises `ValueError` with what is wrong in the text."""
        self._machine = switch.machine
        self._registers = {
            name: each for name, each in switch.externs.items() if isinstance(each, RegisterArray)
        }
        self._cells: list[tuple[RegisterArray, int]] = []
        self._condition = Condition(text, switch.machine, self._cell)

    def _cell(self, node: t.Node) -> str | None:
        if not isinstance(node, t.Index) or not isinstance(node.index, t.Integer):
            return None
        register = self._registers[resolve_name(render(node.base), self._registers, "register")]
        if register.holds(node.index.value) == 0:
            raise StfError(f"register {register.name} has only {register.size} cells")
        self._cells.append((register, node.index.value))
        return str(register.type)

    def holds(self, memory: Memory) -> Scalar:
        m = self._machine
        m.memory, m.flow.guard = memory, 1
        return self._condition.holds([m.read(r.cells[n], NOWHERE) for r, n in self._cells])
