"""An invariant: a P4 condition over register cells, such as `left[0] - right[0] <= 1`."""

from __future__ import annotations

from collections.abc import Callable

import p4stf
from p4conform.prove.attempt import Attempt, Judge, Shown, Site
from p4conform.prove.hazards import Hazard
from p4conform.prove.replay import commands_for
from p4conform.reference import Reference
from p4conform.symbolic.conditions import Condition
from p4conform.symbolic.exploration import Path
from p4conform.symbolic.state import element
from p4interp.arch.stateful import RegisterArray
from p4interp.arch.switch import Switch
from p4interp.diagnostics import NOWHERE
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell
from p4interp.semantics.memory import Memory
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar
from p4stf.entries import resolve_name

INVARIANT = "invariant"
_AT_FIRST = Site(INVARIANT, "it does not hold before the first packet")
_BY_COMMAND = Site(INVARIANT, "a command of the script breaks it")
_BY_PACKET = Site(
    INVARIANT, "a packet takes the registers from a state that meets it to one that does not"
)

Rewritten = Callable[[RegisterArray, int], list[Cell] | None]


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

    def holds(self, memory: Memory, rewritten: Rewritten = lambda register, index: None) -> Scalar:
        m, values = self._machine, []
        for register, index, offset in self._cells:
            cells = rewritten(register, index) or element(register, memory, index)
            values.append(m.read(cells[offset], NOWHERE))
        return self._condition.holds(values)


class Induction:
    """The invariant holds before the first packet, and each packet and command keeps it."""

    def __init__(self, attempt: Attempt) -> None:
        """The attempt assumes it from here on. Raises `ValueError` for a malformed one."""
        self._attempt, self._text = attempt, attempt.life.setting.invariant
        self._invariant = Invariant(self._text, attempt.run.switch)
        attempt.given = self._invariant.holds(Memory())

    def check_start(self) -> None:
        """Of the attempt's phase."""
        attempt, life = self._attempt, self._attempt.life
        site, commands = _AT_FIRST, life.added(0)
        if attempt.phase:
            after = self._invariant.holds(Memory(), self._rewritten)
            if attempt.world.solve([attempt.given, after ^ 1]) is None:
                return
            attempt.doubt(site := _BY_COMMAND, f"it may be that {site.message}")
            earlier = commands_for(life.phases, (), life.scripted(attempt.phase - 1))
            commands = (*earlier, *life.added(attempt.phase))
        reference = attempt.reference(p4stf.Script(tuple(commands)))
        list(reference.steps())
        if any(Invariant(self._text, reference.switch).holds(s) != 1 for s in reference.states):
            attempt.findings.refuted[site] = Shown(reference.case.script, "").refuting(site)

    def _rewritten(self, register: RegisterArray, index: int) -> list[Cell] | None:
        state = self._attempt.run.plane.state
        anew, key = self._attempt.life.set_anew(self._attempt.phase, state), state.key(register)
        return state.set_up(register, index) if anew & {(key, None), (key, index)} else None

    def check_step(self, path: Path) -> None:
        broken = path.condition & path.alive & (self._invariant.holds(path.memory) ^ 1 | path.race)
        self._attempt.refute(_BY_PACKET, broken, path.asked, self._breaking)

    def _breaking(self, reference: Reference, met: list[Hazard]) -> Judge[bool]:
        invariant = Invariant(self._text, reference.switch)
        return lambda found: any(invariant.holds(each.outcome.memory) != 1 for each in found)
