"""What a suite is to reach, and the observer that tells when a packet does, in any domain."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import partial
from typing import NamedTuple

from p4interp.arch.switch import Switch
from p4interp.arch.v1model.pipeline import V1Model
from p4interp.arch.v1model.rules import DEFAULT_PORT
from p4interp.core import tree as c
from p4interp.core.tree import BinaryOperator as Op
from p4interp.core.types import ArrayType, Bits, Simple
from p4interp.diagnostics import Position
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.flow import Thunk, nothing
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Observer, Part
from p4interp.values.scalar import Scalar, equal

FEW_ELEMENTS = 8
_NEIGHBOURS = {
    Op.ADD: (Op.SUBTRACT, Op.BIT_OR, Op.BIT_XOR, Op.SATURATING_ADD),
    Op.SUBTRACT: (Op.ADD, Op.BIT_XOR, Op.SATURATING_SUBTRACT),
    Op.MULTIPLY: (Op.ADD,),
    Op.DIVIDE: (Op.MODULO,),
    Op.MODULO: (Op.DIVIDE,),
    Op.SATURATING_ADD: (Op.ADD, Op.SATURATING_SUBTRACT),
    Op.SATURATING_SUBTRACT: (Op.SUBTRACT, Op.SATURATING_ADD),
    Op.SHIFT_LEFT: (Op.SHIFT_RIGHT,),
    Op.SHIFT_RIGHT: (Op.SHIFT_LEFT,),
    Op.BIT_AND: (Op.BIT_OR, Op.BIT_XOR),
    Op.BIT_OR: (Op.BIT_AND, Op.BIT_XOR),
    Op.BIT_XOR: (Op.BIT_OR, Op.BIT_AND),
    Op.LESS: (Op.LESS_EQUAL, Op.NOT_EQUAL),
    Op.LESS_EQUAL: (Op.LESS, Op.EQUAL),
    Op.GREATER: (Op.GREATER_EQUAL, Op.NOT_EQUAL),
    Op.GREATER_EQUAL: (Op.GREATER, Op.EQUAL),
    Op.EQUAL: (Op.NOT_EQUAL, Op.LESS_EQUAL, Op.GREATER_EQUAL),
    Op.NOT_EQUAL: (Op.EQUAL, Op.LESS, Op.GREATER),
    Op.AND: (Op.OR,),
    Op.OR: (Op.AND,),
}
"""The slips that a suite should notice. Only the first applies to what is not a number."""


class Fault(NamedTuple):
    """A small change to the program. A packet meets it where the change alters a value."""

    position: Position
    operator: Op | bool | None = None
    """Another operator, or the value of a condition. None leaves out a statement."""
    entry: str = ""
    """The label of an entry whose action or data is wrong. A packet that is sent shows that."""


class Lookup(NamedTuple):
    table: str
    keys: tuple[Scalar, ...]


Goal = Part | Fault | Lookup


@dataclass(slots=True)
class Record:
    """One path of one packet. Each value is the condition under which it happened."""

    met: dict[Goal, Scalar] = field(default_factory=dict)
    hazard: Scalar = 0
    """It read an invalid header, or did something else that is left open."""
    wrong_checksum: Scalar = 0


class Probe(Observer):
    def __init__(self, with_faults: bool, tick: Callable[[], None] = nothing) -> None:
        self._with_faults, self._tick = with_faults, tick
        self._switch: Switch | None = None
        self._inside: list[Fault] | None = None
        """Those of the expression that is being evaluated."""
        self.parts: dict[Part, None] = {}
        self.faults: dict[Fault, None] = {}
        self.seeded: Fault | None = None
        self.on_filling: Callable[[c.Statement], None] | None = None
        """Called before each `extract` into a large stack."""
        self.records: dict[Memory, Record] = defaultdict(Record)
        """Each path has a memory of its own."""

    def watch(self, switch: Switch, entries: Mapping[tuple[str, int], Part]) -> None:
        """`entries` has the parts for the tables' entries, by table and number."""
        self._switch = switch
        for table in switch.tables.values():
            table.on_hit.append(partial(self._hit, entries))
            table.on_lookup.append(self._lookup)

    def declare(self, part: Part) -> None:
        self.parts[part] = None

    def reach(self, part: Part) -> None:
        self._tick()
        self._meet(part)

    def hazard(self, rule: str, position: Position, condition: Scalar) -> None:
        if self._switch and rule != DEFAULT_PORT and not self.seeded:
            m = self._switch.machine
            self.records[m.memory].hazard |= m.flow.guard & condition

    def statement(self, node: c.Statement, run: Thunk) -> Thunk:
        call = node.expression if isinstance(node, c.Evaluate) else None
        if isinstance(call, c.ExternCall) and call.name.startswith("verify_checksum"):
            return partial(self._verify_checksum, run)
        if isinstance(call, c.ExternCall) and self.on_filling and _fills_large_stack(call):
            run = partial(self._fill, self.on_filling, node, run)
        if not (self._with_faults and node.position.line and (call or isinstance(node, c.Assign))):
            return run
        self.faults[fault := Fault(node.position)] = None

        def unless_left_out() -> None:
            self._meet(fault)
            if self.seeded != fault:
                run()

        return unless_left_out

    def operation(self, node: c.Binary, build: Callable[[Op], Thunk]) -> Thunk:
        run, others = build(node.operator), _NEIGHBOURS.get(node.operator, ())
        if not (self._with_faults and node.position.line and others and _is_pure(node)):
            return run
        others = others if isinstance(node.left.type, Bits) else others[:1]
        variants = {Fault(node.position, operator): build(operator) for operator in others}
        if node.type is Simple.BOOL:
            variants |= {Fault(node.position, b): partial(int, b) for b in (False, True)}
        self.faults.update(dict.fromkeys(variants))

        def compared() -> Value:
            if self.seeded:
                return variants.get(self.seeded, run)()
            if self._inside is not None:
                self._inside += variants
                return run()
            return self._outermost(run, variants)

        return compared

    def _fill(self, tell: Callable[[c.Statement], None], node: c.Statement, run: Thunk) -> None:
        tell(node)
        run()

    def _outermost(self, run: Thunk, variants: Mapping[Fault, Thunk]) -> Value:
        """A fault anywhere in an expression is met where it changes the value of the whole."""
        faults = self._inside = list(variants)
        changed = {}
        try:
            value = run()
            for self.seeded in faults:
                changed[self.seeded] = equal(variants.get(self.seeded, run)(), value) ^ 1
        finally:
            self._inside = self.seeded = None
        for fault, differs in changed.items():
            self._meet(fault, differs)
        return value

    def _meet(self, goal: Goal, condition: Scalar = 1) -> None:
        if self._switch and condition != 0 and not self.seeded:
            m = self._switch.machine
            met = self.records[m.memory].met
            met[goal] = met.get(goal, 0) | m.flow.guard & condition

    def _hit(self, entries: Mapping[tuple[str, int], Part], table: TableState) -> None:
        assert self._switch is not None
        if part := entries.get((table.name, self._switch.machine.store[table.entry_cell])):
            self._meet(part)
            if self._with_faults:
                self._meet(Fault(part.position, entry=part.label))

    def _lookup(self, table: TableState) -> None:
        self._meet(Lookup(table.name, tuple(table.keys)))

    def _verify_checksum(self, run: Thunk) -> None:
        run()
        if self._switch and isinstance(architecture := self._switch.architecture, V1Model):
            m, wrong = self._switch.machine, architecture.requests.flags["checksum_error"]
            self.records[m.memory].wrong_checksum |= m.flow.guard & wrong


def _fills_large_stack(call: c.ExternCall) -> bool:
    members = (each.value for each in call.arguments if isinstance(each.value, c.StackMember))
    stacks = (each.base.type for each in members if each.part is c.StackPart.NEXT)
    return any(isinstance(each, ArrayType) and each.size > 2 * FEW_ELEMENTS for each in stacks)


def _is_pure(node: object) -> bool:
    """Whether evaluating it once more changes nothing, and cannot end the parser."""
    if isinstance(node, c.Invocation | c.ApplyTable | c.StackMember):
        return isinstance(node, c.StackMember) and node.part is not c.StackPart.NEXT
    if isinstance(node, c.Expression):
        node = tuple(getattr(node, each.name) for each in fields(node))
    return not isinstance(node, tuple) or all(map(_is_pure, node))
