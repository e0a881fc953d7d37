"""An invariant: a P4 condition over register cells, such as `left[0] - right[0] <= 1`."""

from __future__ import annotations

from dataclasses import replace

import p4stf
from p4conform.prove.attempt import Attempt, outcomes
from p4conform.prove.conditions import Condition
from p4conform.prove.results import Conclusion, Result
from p4conform.symbolic.exploration import Path
from p4conform.symbolic.questions import cells_in
from p4interp.arch.stateful import RegisterArray
from p4interp.arch.switch import Switch
from p4interp.diagnostics import NOWHERE
from p4interp.semantics import layout
from p4interp.semantics.memory import Memory
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar
from p4stf.entries import resolve_name

INVARIANT = "invariant"


class Invariant:
    def __init__(self, text: str, switch: Switch) -> None:
        """Raises `ValueError` with what is wrong in the text."""
        self._machine = switch.machine
        self._registers = {
            name: each for name, each in switch.externs.items() if isinstance(each, RegisterArray)
        }
        self._cells: list[tuple[RegisterArray, int, int]] = []
        self._condition = Condition(text, switch.machine, self._cell)

    def _cell(self, node: t.Node) -> str | None:
        """`REGISTER[INDEX]`, with a field after it if the register holds more than a number."""
        cell = node
        while isinstance(cell, t.Member):
            cell = cell.base
        if not isinstance(cell, t.Index) or not isinstance(cell.index, t.Integer):
            return None
        register = self._registers[resolve_name(render(cell.base), self._registers, "register")]
        if register.holds(cell.index.value) == 0:
            raise p4stf.StfError(f"register {register.name} has only {register.size} cells")
        leaves = {leaf.suffix: leaf for leaf in layout.leaves(register.type, render(cell))}
        if (leaf := leaves.get(render(node))) is None:
            raise p4stf.StfError(f"`{render(node)}` is not a number; use {', '.join(leaves)}")
        self._cells.append((register, cell.index.value, leaf.offset))
        return str(leaf.type)

    def holds(self, memory: Memory) -> Scalar:
        m = self._machine
        m.memory, m.flow.guard = memory, 1
        cells = (cells_in(r.type, r.cells[index])[offset] for r, index, offset in self._cells)
        return self._condition.holds([m.read(cell, NOWHERE) for cell in cells])


class Induction:
    """The invariant holds before the first packet, and each packet keeps it."""

    def __init__(self, attempt: Attempt) -> None:
        """The attempt assumes it from here on. Raises `ValueError` for a malformed one."""
        self._attempt, self._text = attempt, attempt.setting.invariant
        self._invariant = Invariant(self._text, attempt.run.switch)
        holds = self._invariant.holds(attempt.run.memory.fork())
        attempt.assume(holds, f"the registers satisfy `{self._text}`")

    def check_start(self) -> None:
        script = self._attempt.setting.entries or p4stf.Script()
        writes = tuple(each for each in script.commands if isinstance(each, p4stf.RegisterWrite))
        reference = self._attempt.reference(replace(script, commands=writes))
        invariant = Invariant(self._text, reference.switch)
        list(reference.steps())
        if invariant.holds(reference.states[0]) != 1:
            self._refute("it does not hold before the first packet", reference.case.script)

    def check_step(self, path: Path) -> None:
        broken = path.condition & path.alive & (self._invariant.holds(path.memory) ^ 1)
        if (example := self._attempt.example(broken, path.asked)) is None:
            return
        self._attempt.doubt(INVARIANT, "a packet breaks it")
        if example.script is not None:
            reference = self._attempt.reference(example.script)
            invariant = Invariant(self._text, reference.switch)
            if any(invariant.holds(each.memory) != 1 for each in outcomes(reference)):
                message = (
                    "a packet takes the registers from a state that meets it to one that does not"
                )
                self._refute(message, example.script)

    def _refute(self, message: str, script: p4stf.Script) -> None:
        self._attempt.settle(
            Result(INVARIANT, Conclusion.REFUTED, message, counterexamples=(script,))
        )
