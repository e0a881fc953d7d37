"""Writes of a parser that a reject may lose.

The specification leaves a parser's outputs after a reject to the architecture. On v1model and PSA,
p4c removes a write that is overwritten on every way to the end of the parser, as if no `extract`
or `verify` could fail in between. Only such a write may be lost here: to leave every output open
would make the oracle blind on all short packets.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import reduce
from typing import NamedTuple, TypeAlias

from p4interp.core import tree as c
from p4interp.diagnostics import Position
from p4interp.instantiation import InstanceRef
from p4interp.rules import declare
from p4interp.semantics.flow import Reject, Signal, Thunk
from p4interp.semantics.layout import Cell, Value, fixed_width, merge, value_and_mask
from p4interp.semantics.machine import Machine
from p4interp.semantics.places import cells_named
from p4interp.values.scalar import Scalar, equal, ones

LOST = declare(
    "unspecified.write-before-reject",
    "After a reject, a parser's write may be lost if the rest of the parser would overwrite it.",
    section="The Parser abstract machine",
).id
_OUTPUTS = (c.Direction.OUT, c.Direction.INOUT)

_Bits: TypeAlias = dict[int, int]
"""A mask for each of some cells."""
_WHOLE = -1


class _Record(NamedTuple):
    """Three cells that remember a run of writes, each over the value of the one before."""

    is_made: int
    old: int
    new: int
    position: Position

    def stands(self, m: Machine, value: Cell) -> Scalar:
        """Whether the value is the one that the run left."""
        left = value_and_mask(m.store[self.new])[0]
        stands: Scalar = m.store[self.is_made] & equal(value_and_mask(value)[0], left)
        return stands


class _Output(NamedTuple):
    """The records of the writes to one cell."""

    alone: list[_Record]
    """One for each statement."""
    together: _Record
    """One for them all, since they may take turns in a loop."""
    latest: int
    """The cell that tells which of `alone` was made last."""


def _records(m: Machine) -> dict[c.Node, list[tuple[int, _Output, int]]]:
    """For each cell that a node writes, the output that it stands for and its place there."""
    return m.compiled.once(_Record, dict)


def undoable(m: Machine, node: c.Statement | c.Call, run: Thunk) -> Thunk:
    """A statement or call that records the writes which a reject may lose, if it makes any."""
    records, store = _records(m).get(node), m.store
    if not records:
        return run

    def recorded() -> Value:
        before = [store[cell] for cell, _, _ in records]
        result = run()
        for (cell, output, number), old in zip(records, before, strict=True):
            repeats, store[output.latest] = equal(store[output.latest], number), number
            for each, goes_on in (output.alone[number], repeats), (output.together, 1):
                store[each.old] = merge(goes_on & each.stands(m, old), store[each.old], old)
                store[each.is_made], store[each.new] = 1, store[cell]
        return result

    return recorded


class LostWrites:
    def __init__(self, m: Machine, parser: c.Parser) -> None:
        """Make it before the parser's states are compiled. It covers the sub-parsers too."""
        self._m = m
        self._outputs: dict[int, _Output] = {}
        if not m.storage.forgets or m.compiled.in_parser or not any(map(_may_write, parser.states)):
            return
        records = defaultdict(list)
        for statement, cell, ours in _Analysis.of(m, parser, {}).writes:
            if ours not in self._outputs:
                self._outputs[ours] = _Output(
                    [], self._record(statement.position), m.storage.allocate(1)
                )
            output = self._outputs[ours]
            records[statement].append((cell, output, len(output.alone)))
            output.alone.append(self._record(statement.position))
        _records(m).update(records)

    def _record(self, position: Position) -> _Record:
        first = self._m.storage.allocate(3)
        return _Record(first, first + 1, first + 2, position)

    def around(self, parse: Thunk) -> Thunk:
        store, finishing = self._m.store, self._m.flow.finishing(parse, self._finish)

        def run() -> None:
            for output in self._outputs.values():
                store[output.latest] = 0
                for each in (*output.alone, output.together):
                    store[each.is_made] = store[each.old] = store[each.new] = 0
            finishing()

        return run if self._outputs else parse

    def _finish(self, signal: type[Signal] | None) -> None:
        if signal is not Reject:
            return
        store = self._m.store
        for cell, output in self._outputs.items():
            made, value = [each for each in output.alone if store[each.is_made] != 0], store[cell]
            self._undo(cell, value, made * len(made))
            if len(made) > 1:
                self._undo(cell, value, [output.together])

    def _undo(self, cell: int, value: Cell, records: Sequence[_Record]) -> None:
        """The writes that led to the value are undone from the last back, as far as is chosen."""
        m, store = self._m, self._m.store
        for each in records:
            if (stands := each.stands(m, value)) != 0:
                value = merge(stands, store[each.old], value)
                store[cell] = merge(m.either(LOST, each.position), value, store[cell])


class _Analysis:
    """Of a parser or function, with all that it calls: p4c inlines before it removes writes."""

    def __init__(self, m: Machine, callee: c.Parser | c.Function, at_end: _Bits) -> None:
        """`at_end` has what is overwritten after it ends."""
        self._m, self._at_end = m, at_end
        outputs = (each for each in callee.parameters if each.direction in _OUTPUTS)
        self._outputs = {cell: _WHOLE for each in outputs for cell in self._own(each)}
        self.writes: dict[tuple[c.Node, int, int], None] = {}
        """Those that may be lost: the statement, its cell, and the output that this stands for."""
        self.ahead = (
            self._before_start(callee.states)
            if isinstance(callee, c.Parser)
            else self._before([callee.body], at_end)
        )
        """What is written of its outputs on every way on from its start."""

    @classmethod
    def of(cls, m: Machine, callee: c.Parser | c.Function, at_end: _Bits) -> _Analysis:
        return m.compiled.once(
            (cls, callee, frozenset(at_end.items())), lambda: cls(m, callee, at_end)
        )

    def _before_start(self, states: Sequence[c.State]) -> _Bits:
        ahead = {"accept": self._at_end} | {state.name: self._outputs for state in states}
        is_stable = False
        while not is_stable:
            is_stable, self.writes = True, {}
            for state in reversed(states):
                after = (ahead.get(name, {}) for name in _next_states(state.transition))
                leaving = self._before_test(state.transition.keys, reduce(_common, after))
                bits = self._before(state.statements, leaving)
                is_stable &= bits == ahead[state.name]
                ahead[state.name] = bits
        return ahead["start"]

    def _before(self, statements: Sequence[c.Statement], ahead: _Bits) -> _Bits:
        """What is sure to be written from the first statement on, given what is after the last."""
        for statement in reversed(statements):
            match statement:
                case c.Block():
                    ahead = self._before(statement.statements, ahead)
                case c.If(condition=condition, then=then, otherwise=otherwise):
                    ways = [[otherwise] if otherwise else [], [then]]
                    ways = (
                        [ways[bool(condition.value)]] if isinstance(condition, c.Constant) else ways
                    )
                    ahead = reduce(_common, [self._before(way, ahead) for way in ways])
                    ahead = self._before_test(condition, ahead)
                case c.Return():
                    ahead = _joined(self._at_end, self._by_calls(statement.value))
                case c.Declare():
                    self._note(statement, list(_given(statement.initializer)), ahead)
                    ahead = _joined(ahead, self._by_calls(statement.initializer))
                case c.Evaluate(expression=c.Apply(receiver=InstanceRef(instance=callee)) as call):
                    assert isinstance(callee.block, c.Parser)
                    ahead = self._before_apply(call, callee.block, ahead)
                case c.Assign(target=target, value=value):
                    self._note(statement, [target, *_given(value)], ahead)
                    ahead = _joined(ahead, self._bits(target), self._by_calls(value))
                case c.Evaluate(expression=call):
                    self._note(statement, list(_given(call)), ahead)
                    ahead = _joined(ahead, self._by_calls(call))
        return ahead

    def _before_test(self, test: object, ahead: _Bits) -> _Bits:
        """A condition or the keys of a select, whose calls are no statements of their own."""
        for call in _calls(test):
            if isinstance(call, c.Call):
                self._note(call, _copied_out(call), ahead)
        return _joined(ahead, self._by_calls(test))

    def _before_apply(self, call: c.Apply, callee: c.Parser, ahead: _Bits) -> _Bits:
        ours = self._passed(call, callee)
        inner = self.of(self._m, callee, {n: ahead[ours[n]] for n in ours if ours[n] in ahead})
        found = ((node, cell, ours[n]) for node, cell, n in inner.writes if n in ours)
        self.writes |= dict.fromkeys(found)
        passed = set(ours.values())
        others = {cell: bits for cell, bits in ahead.items() if cell not in passed}
        return _joined(others, _renamed(inner.ahead, ours), self._by_calls(call))

    def _note(self, node: c.Node, targets: list[c.Expression], ahead: _Bits) -> None:
        for target in targets:
            for cell, bits in self._bits(target).items():
                if bits & ~ahead.get(cell, 0) == 0:
                    self.writes[node, cell, cell] = None

    def _by_calls(self, node: object) -> _Bits:
        """What the calls in an expression are sure to write."""
        match node:
            case c.Binary(operator=c.BinaryOperator.AND | c.BinaryOperator.OR, left=left) if (
                not isinstance(left, c.Constant)
            ):
                return self._by_calls(left)
            case c.Conditional(condition=c.Constant(value=taken), then=then, otherwise=otherwise):
                return self._by_calls(then if taken else otherwise)
            case c.Conditional(condition=condition, then=then, otherwise=otherwise):
                both = _common(self._by_calls(then), self._by_calls(otherwise))
                return _joined(self._by_calls(condition), both)
        written = [self._by_calls(part) for part in _parts(node)]
        if isinstance(node, c.Invocation):
            outs = (a.value for a in node.arguments if a.parameter.direction is c.Direction.OUT)
            written += [self._bits(each) for each in outs if each]
        if isinstance(node, c.Call) and isinstance(node.callee, c.Function):
            inner = self.of(self._m, node.callee, {})
            written.append(_renamed(inner.ahead, self._passed(node, node.callee)))
        return _joined({}, *written)

    def _passed(self, call: c.Invocation, callee: c.Parser | c.Function) -> dict[int, int]:
        """For the cells of the callee's outputs, those of our own that they are copied to."""
        parameters = {each.name: each for each in callee.parameters}
        return {
            theirs: ours
            for each in call.arguments
            if each.value and each.parameter.direction in _OUTPUTS
            for theirs, ours in zip(
                self._own(parameters[each.parameter.name]),
                cells_named(self._m, each.value) or (),
                strict=False,
            )
            if ours in self._outputs
        }

    def _own(self, variable: c.Variable) -> Sequence[int]:
        return cells_named(self._m, c.Name(variable.type, variable)) or ()

    def _bits(self, node: c.Expression) -> _Bits:
        """Of the outputs. A slice at an offset that varies names none."""
        bits = _WHOLE
        while isinstance(node, c.Slice):
            if not isinstance(node.low, c.Constant):
                return {}
            bits, node = (bits & ones(fixed_width(node.type))) << int(node.low.value), node.base
        return {cell: bits for cell in cells_named(self._m, node) or () if cell in self._outputs}


def _joined(first: _Bits, *others: _Bits) -> _Bits:
    joined = dict(first)
    for other in others:
        joined |= {cell: bits | joined.get(cell, 0) for cell, bits in other.items()}
    return joined


def _common(one: _Bits, other: _Bits) -> _Bits:
    return {cell: both for cell, bits in one.items() if (both := bits & other.get(cell, 0))}


def _renamed(bits: _Bits, cells: dict[int, int]) -> _Bits:
    return {cells[cell]: each for cell, each in bits.items() if cell in cells}


def _next_states(transition: c.Transition) -> Iterator[str]:
    """As far as p4c can tell: it folds constant keys, and sees that no case may match."""
    for case in transition.cases:
        tests = [
            key.value == keyset.value
            if isinstance(key, c.Constant) and isinstance(keyset, c.Constant)
            else None
            for key, keyset in zip(transition.keys, case.keysets, strict=False)
            if keyset
        ]
        if False not in tests:
            yield case.state
            if all(tests) and not case.value_set:
                return
    yield "reject"


def _calls(node: object) -> Iterator[c.Invocation]:
    if isinstance(node, c.Invocation):
        yield node
    for part in _parts(node):
        yield from _calls(part)


def _parts(node: object) -> Sequence[object]:
    if isinstance(node, c.Invocation):
        return [each.value for each in node.arguments]
    if isinstance(node, c.Expression):
        return [getattr(node, each.name) for each in fields(node)]
    return node if isinstance(node, tuple) else ()


def _given(node: object) -> Iterator[c.Expression]:
    """The l-values that its calls of functions may write."""
    return (each for call in _calls(node) if isinstance(call, c.Call) for each in _copied_out(call))


def _copied_out(call: c.Call) -> list[c.Expression]:
    return [a.value for a in call.arguments if a.value and a.parameter.direction in _OUTPUTS]


def _may_write(state: c.State) -> bool:
    """False for plain calls of `extract` and `verify`, so that most parsers need no analysis."""
    calls = [each.expression for each in state.statements if isinstance(each, c.Evaluate)]
    is_plain = sum(isinstance(each, c.ExternCall) for each in calls) == len(state.statements)
    return not is_plain or any(_given((*calls, *state.transition.keys)))
