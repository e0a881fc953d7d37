"""The match-action stages. Within one, every read sees the values that entered it."""

from random import Random

from p4conform.targets.tofino.image import (
    Access,
    Decision,
    LogicalTable,
    Lookup,
    Microprogram,
    ThreadImage,
)
from p4conform.targets.tofino.resources import Choice, Entry, UnitKind
from p4conform.targets.tofino.simulator.memory import Cell, Memory
from p4conform.targets.tofino.simulator.parde import Values, write
from p4conform.targets.tofino.terms import Kind, Ref, evaluate


class Stages:
    """One packet's way through them. Counters see it as `length` bytes."""

    def __init__(self, memory: Memory, random: Random, values: Values, length: int) -> None:
        self._memory = memory
        self._random = random
        self._values = values
        self._length = length
        self._results: list[tuple[Ref, int]] = []

    def run(self, thread: ThreadImage) -> None:
        values = self._values
        for stage in thread.stages:
            for table in stage:
                if all(values.get(var, 0) == wanted for var, wanted in table.guard):
                    self._table(table)
            for target, result in self._results:
                write(values, target, result)
            self._results.clear()

    def _table(self, table: LogicalTable) -> None:
        if table.decision:
            self._decide(table.decision)
            return
        entry, choice = self._look_up(table.lookup) if table.lookup else (None, Choice(0, ()))
        self._act(table.actions[choice.action], choice.data, entry)

    def _decide(self, decision: Decision) -> None:
        values = self._values
        for row in decision.rows:
            values[row.result] = row.low <= evaluate(row.key, values) <= row.high
        values[decision.result] = evaluate(decision.formula, values)

    def _look_up(self, lookup: Lookup) -> tuple[Entry | None, Choice]:
        state, values = self._memory.tables[lookup.table], self._values
        entry = state.lookup(tuple(evaluate(key, values) for key in lookup.keys))
        choice = state.default
        if entry:
            hashed = lookup.selector_key
            choice = state.choice(entry, evaluate(hashed, values), hashed.width)
            for unit in lookup.table.direct if lookup.table.counts_hits else ():
                self._count((unit, entry), 0)
        values[lookup.hit], values[lookup.action_run] = entry is not None, choice.action
        return entry, choice

    def _act(self, action: Microprogram, data: tuple[int, ...], entry: Entry | None) -> None:
        values = self._values
        values.update(zip(action.data, data, strict=True))
        for bus, value in action.feeds:
            values[bus] = evaluate(value, values) if value else self._random.getrandbits(bus.width)
        for access in action.accesses:
            self._access(access, entry)
        carry = 0
        for instruction in action.instructions:
            target = instruction.target
            result = evaluate(instruction.operands[0], values)
            if instruction.opcode != "set":
                other = evaluate(instruction.operands[1], values) + carry * instruction.takes_carry
                result += other if instruction.opcode == "add" else -other
                carry = result >> target.width & 1
            if target.var.kind is Kind.PREDICATE:
                values[target.var] = result
            else:
                self._results.append((target, result))

    def _access(self, access: Access, entry: Entry | None) -> None:
        unit, values, memory = access.unit, self._values, self._memory
        cell: Cell = unit, entry
        exists = True
        if unit.size is not None:
            if access.index is None:
                index = memory.logged[unit] % max(unit.size, 1)
                memory.logged[unit] += 1
            else:
                index = evaluate(access.index, values)
            cell, exists = (unit, index), index < unit.size
        if unit.kind is UnitKind.COUNTER:
            if exists and evaluate(access.when, values):
                self._count(cell, evaluate(access.uncounted, values))
            return
        values[unit.cell] = memory.cells.get(cell, unit.initial)
        answers = 0
        for comparison in access.comparisons:
            answers = answers << 1 | evaluate(comparison, values)
        outcome = access.outcomes[answers]
        if exists:
            memory.cells[cell] = evaluate(outcome.cell, values)
        for bus, output in zip(access.buses, outcome.outputs, strict=True):
            values[bus] = evaluate(output, values)

    def _count(self, cell: Cell, uncounted: int) -> None:
        self._memory.packets[cell] += 1
        self._memory.bytes[cell] += max(self._length - uncounted, 0)
