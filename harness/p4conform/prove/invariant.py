"""An invariant: a P4 condition over register cells, such as `left[0] - right[0] <= 1`."""

from __future__ import annotations

from p4interp.arch.stateful import RegisterArray
from p4interp.arch.switch import Switch
from p4interp.core import tree as c
from p4interp.diagnostics import NOWHERE, ProgramError
from p4interp.frontend import load_text
from p4interp.semantics.calls import cells_of, routine
from p4interp.semantics.memory import Memory
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse_expression
from p4interp.syntax.printer import render
from p4interp.syntax.walk import rewrite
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
        self.cells: list[tuple[RegisterArray, int]] = []
        try:
            condition = render(rewrite(parse_expression(text), self._parameter))
            typed = (f"in {register.type} cell{n}" for n, (register, _) in enumerate(self.cells))
            source = f"bool invariant({', '.join(typed)}) {{ return {condition}; }}"
            function = load_text(source, "the invariant").declarations[-1]
        except ProgramError as error:
            raise ValueError(f"the invariant `{text}`: {error.diagnostics[0].message}") from None
        except StfError as error:
            raise ValueError(f"the invariant `{text}`: {error.message}") from None
        assert isinstance(function, c.Function)
        self._parameters = [cells_of(self._machine, each) for each in function.parameters]
        self._routine = routine(self._machine, function)

    def _parameter(self, node: t.Node) -> t.Node:
        if not isinstance(node, t.Index) or not isinstance(node.index, t.Integer):
            return node
        register = self._registers[resolve_name(render(node.base), self._registers, "register")]
        if register.holds(node.index.value) == 0:
            raise StfError(f"register {register.name} has only {register.size} cells")
        self.cells.append((register, node.index.value))
        return t.Name(f"cell{len(self.cells) - 1}")

    def holds(self, memory: Memory) -> Scalar:
        m = self._machine
        m.memory, m.flow.guard = memory, 1
        for target, (register, index) in zip(self._parameters, self.cells, strict=True):
            m.store[target] = m.read(register.cells[index], NOWHERE)
        self._routine.body()
        result: Scalar = self._routine.result()
        return result
