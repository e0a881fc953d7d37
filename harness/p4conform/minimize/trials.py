"""Runs a case on the reference with statements left out, or with one step gone wrong.

The program is compiled once, with a switch at each step, so a trial costs one run of the packets.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Set
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from p4conform.case import Case
from p4conform.minimize.execution import CANNOT_RUN
from p4conform.reference import Check, Reference, Undefined
from p4interp.core import tree as core
from p4interp.core.types import Bits, Simple
from p4interp.diagnostics import NOWHERE, Position
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.entries import Matching
from p4interp.semantics.flow import BoundReached, Thunk
from p4interp.semantics.layout import Value
from p4interp.semantics.observers import CaseTest, Observer, Part
from p4interp.semantics.outcomes import Outcome
from p4interp.values.scalar import Scalar, ones
from p4stf import Packet

_MOST_ENTRIES = 32
_LONGER = 8
"""A trial is given up when it has run so many times the statements of a plain one."""


class Slip(NamedTuple):
    """A step that goes wrong. It has no place in the text, and so outlasts edits elsewhere.

    A statement is skipped, an operation has each bit inverted, a case of a `select` matches when
    it should not or the reverse, or a lookup finds another entry or none.
    """

    kind: Hashable
    """An operator, the name of a method, or a class of node."""
    values: tuple[Hashable, ...] = ()
    """What the step was given."""


class Occasion(NamedTuple):
    slip: Slip
    node: core.Node | None
    """None if every statement of the kind is skipped."""
    is_skip: bool = False

    def skips(self, node: core.Statement, kind: Hashable) -> bool:
        return self.is_skip and (self.node is node if self.node else self.slip.kind == kind)


@dataclass(slots=True)
class Trial:
    outcomes: list[Outcome] = field(default_factory=list)
    """Those of the last packet. There are none if the reference gave up."""
    started: list[Position] = field(default_factory=list)
    reached: set[Position] = field(default_factory=set)
    rules: set[str] = field(default_factory=set)
    values: dict[Position, set[Hashable]] = field(default_factory=lambda: defaultdict(set))
    """What each statement evaluates. What a `select` does is under `NOWHERE`."""
    occasions: dict[Occasion, None] = field(default_factory=dict)
    """Each step that could have gone wrong, in order."""


class Trials:
    """The case must run on the reference."""

    def __init__(self, case: Case, undefined: Undefined) -> None:
        self._packets = case.script.packets
        # A command cannot be carried out twice, so those between the packets come first here.
        setup = [each for each in case.script.commands if not isinstance(each, Packet | Check)]
        self._switches = _Switches()
        self._reference = Reference(case, undefined=undefined, observer=self._switches)
        for command in setup:
            self._reference.control.configure(command, self._reference.states)
        self._states = self._reference.states
        self.plain = self.run()
        self._switches.most_steps = _LONGER * (len(self.plain.started) + _LONGER)

    def run(self, wrong: Occasion | None = None, closed: Set[Position] = frozenset()) -> Trial:
        """With the statements at the `closed` positions left out."""
        trial, reference = Trial(), self._reference
        self._switches.trial, self._switches.wrong, self._switches.closed = trial, wrong, closed
        reference.states = self._states
        try:
            for packet in self._packets:
                trial.outcomes = reference.outcomes(packet)
                reference.keep(outcome.memory for outcome in trial.outcomes)
        except CANNOT_RUN:
            trial.outcomes = []
        return trial


class _Switches(Observer):
    detailed = True

    def __init__(self) -> None:
        self.trial = Trial()
        self.wrong: Occasion | None = None
        self.closed: Set[Position] = frozenset()
        self.most_steps = float("inf")
        self._running = NOWHERE
        self._operands: list[int | None] = []

    def reach(self, part: Part) -> None:
        self.trial.reached.add(part.position)

    def rule(self, rule: str, position: Position) -> None:
        self.trial.rules.add(rule)

    def statement(self, node: core.Statement, run: Thunk) -> Thunk:
        position, kind = node.position, _statement_kind(node)

        def switched() -> Value:
            trial, wrong = self.trial, self.wrong
            if position in self.closed or (wrong and wrong.skips(node, kind)):
                return None
            trial.started.append(position)
            if len(trial.started) > self.most_steps:
                raise BoundReached("a loop no longer ends")
            outer = self._running, self._operands
            self._running, self._operands = position, []
            try:
                return run()
            finally:
                if kind and not wrong:
                    trial.occasions[Occasion(Slip(kind, (*self._operands,)), node, True)] = None
                    if isinstance(node, core.Evaluate | core.Jump):
                        trial.occasions[Occasion(Slip(kind), None, True)] = None
                self._running, self._operands = outer

        return switched

    def expression(self, node: core.Expression, run: Thunk) -> Thunk:
        kind = _operation_kind(node)
        every_bit = ones(node.type.width) if isinstance(node.type, Bits) else 1

        def switched() -> Value:
            outer, self._operands = self._operands, []
            try:
                value = run()
            finally:
                operands, self._operands = self._operands, outer
            if kind and isinstance(value, int) and self._slips(node, kind, *operands):
                value ^= every_bit
            outer.append(value if isinstance(value, int) else None)
            self.trial.values[self._running].add((node, outer[-1]))
            return value

        return switched

    def case(self, node: core.SelectCase, test: CaseTest) -> CaseTest:
        kind = core.SelectCase, *map(type, node.keysets)

        def switched(keys: list[Value]) -> Scalar:
            matches, known = test(keys), (key for key in keys if isinstance(key, int))
            return matches ^ (isinstance(matches, int) and self._slips(node, kind, matches, *known))

        return switched

    def lookup(self, table: TableState, found: Matching) -> Matching:
        keys = (key if isinstance(key, int) else None for key in table.keys)
        given = *keys, tuple(entry.matches for _, entry in found)
        if found and self._slips(table.table, core.Table, *given):
            return []
        for entry in islice(table.entries, _MOST_ENTRIES):
            if self._slips(table.table, core.Table, *given, entry.matches):
                return [(1, entry)]
        return found

    def _slips(self, node: core.Node, kind: Hashable, *values: Hashable) -> bool:
        if self.wrong:
            return self.wrong.node is node and self.wrong.slip == (kind, values)
        self.trial.occasions[Occasion(Slip(kind, values), node)] = None
        return False


def _statement_kind(node: core.Statement) -> Hashable:
    """None for one that a target would not lose by itself."""
    match node:
        case core.Assign(operator=operator):
            return operator or core.Assign
        case core.Evaluate(core.ExternCall(name="extract" | "emit")):
            return None  # Every packet needs these, so that they show would say nothing.
        case core.Evaluate(core.ExternCall(name=kind) | core.BuiltinCall(method=kind)):
            return kind
        case core.Jump(kind=jump):
            return jump
        case core.Return(None):
            return core.Return
    return None


def _operation_kind(node: core.Expression) -> Hashable:
    """None for what only names a value."""
    if node.type is not Simple.BOOL and not isinstance(node.type, Bits):
        return None
    match node:
        case core.Binary(operator=kind) | core.Unary(operator=kind):
            return kind
        case core.ExternCall(name=name) | core.Member(base=core.ApplyTable(), name=name):
            return name
        case core.BuiltinCall() | core.Cast() | core.Slice() | core.Conditional():
            return type(node).__name__
    return None
