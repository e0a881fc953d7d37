"""Writes of a parser that a reject may lose.

The specification leaves a parser's outputs after a reject to the architecture. On v1model and PSA,
p4c removes a write that is overwritten on every way to the end of the parser, as if no `extract`
or `verify` could fail in between. Only such a write may be lost here: to leave every output open
would make the oracle blind on all short packets.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from p4interp.core import tree as c
from p4interp.diagnostics import Position
from p4interp.rules import declare
from p4interp.semantics.flow import Reject, Signal, Thunk
from p4interp.semantics.layout import Value, merge, value_and_mask
from p4interp.semantics.machine import Machine
from p4interp.semantics.places import cells_named
from p4interp.values.scalar import equal

_LOST = declare(
    "unspecified.write-before-reject",
    "After a reject, a parser's write may be lost if the rest of the parser would overwrite it.",
    section="The Parser abstract machine",
).id
_OUTPUTS = (c.Direction.OUT, c.Direction.INOUT)


class _Write(NamedTuple):
    """One cell that a statement writes, and three of its own that record the write."""

    cell: int
    is_made: int
    old: int
    new: int
    position: Position


def _writes(m: Machine) -> dict[c.Statement, list[_Write]]:
    return m.once(_Write, dict)


def undoable(m: Machine, node: c.Statement, run: Thunk) -> Thunk:
    """A statement that records the writes which a reject may lose, if it makes any."""
    writes, store = _writes(m).get(node), m.store
    if not writes:
        return run

    def recorded() -> Value:
        before = [store[each.cell] for each in writes]
        run()
        for each, old in zip(writes, before, strict=True):
            store[each.is_made], store[each.old], store[each.new] = 1, old, store[each.cell]

    return recorded


class LostWrites:
    def __init__(self, m: Machine, parser: c.Parser) -> None:
        """Make it before the parser's states are compiled."""
        self._m = m
        self._writes: list[_Write] = []
        names = (
            c.Name(each.type, each) for each in parser.parameters if each.direction in _OUTPUTS
        )
        self._outputs = frozenset(cell for name in names for cell in cells_named(m, name) or ())
        self._found: dict[c.Statement, frozenset[int]] = {}
        if m.forgets and any(
            map(_may_write, (s for state in parser.states for s in state.statements))
        ):
            self._analyse(parser.states)
        for statement, cells in self._found.items():
            firsts = ((cell, m.allocate(3)) for cell in sorted(cells))
            writes = [_Write(cell, n, n + 1, n + 2, statement.position) for cell, n in firsts]
            _writes(m)[statement] = writes
            self._writes += writes

    def around(self, parse: Thunk) -> Thunk:
        store, finishing = self._m.store, self._m.flow.finishing(parse, self._finish)

        def run() -> None:
            for each in self._writes:
                store[each.is_made] = 0
            finishing()

        return run if self._writes else parse

    def _finish(self, signal: type[Signal] | None) -> None:
        """A cell's writes are undone from the last back, in whatever order they were made."""
        if signal is not Reject:
            return
        m, store = self._m, self._m.store
        made = [each for each in self._writes if store[each.is_made] != 0]
        for cell in dict.fromkeys(each.cell for each in made):
            rivals = [each for each in made if each.cell == cell]
            options = [store[cell]]
            for each in rivals * len(rivals):
                last = options[-1]
                stands = store[each.is_made] & equal(
                    *(value_and_mask(v)[0] for v in (last, store[each.new]))
                )
                if stands != 0:
                    options.append(merge(stands, store[each.old], last))
                    store[cell] = merge(m.either(_LOST, each.position), options[-1], store[cell])

    def _analyse(self, states: Sequence[c.State]) -> None:
        """Finds for each state the outputs that are written on every way on from its start."""
        ahead = {state.name: self._outputs for state in states}
        is_stable = False
        while not is_stable:
            is_stable = True
            for state in reversed(states):
                cases = state.transition.cases
                after = [ahead.get(case.state, frozenset()) for case in cases]
                # p4c does see that a `select` with no default may reject.
                has_default = any(not any(case.keysets) and not case.value_set for case in cases)
                common = frozenset.intersection(*after) if has_default else frozenset()
                cells = self._before(state.statements, common)
                is_stable &= cells == ahead[state.name]
                ahead[state.name] = cells

    def _before(self, statements: Sequence[c.Statement], ahead: frozenset[int]) -> frozenset[int]:
        """What is sure to be written from the first statement on, given what is after the last."""
        for statement in reversed(statements):
            match statement:
                case c.Block():
                    ahead = self._before(statement.statements, ahead)
                case c.If(then=then, otherwise=otherwise):
                    skipped = self._before([otherwise] if otherwise else [], ahead)
                    ahead = self._before([then], ahead) & skipped
                case c.Assign(target=target):
                    whole = target
                    while isinstance(whole, c.Slice):
                        whole = whole.base
                    self._found[statement] = ahead & self._cells(whole)
                    ahead |= self._cells(target)
                case c.Evaluate(expression=c.Invocation(arguments=arguments) as call):
                    given = [(a.parameter.direction, a.value) for a in arguments if a.value]
                    if not isinstance(call, c.ExternCall):
                        written = (self._cells(value) for way, value in given if way in _OUTPUTS)
                        self._found[statement] = ahead & frozenset().union(*written)
                    ahead = ahead.union(
                        *(self._cells(v) for way, v in given if way is c.Direction.OUT)
                    )
        return ahead

    def _cells(self, node: c.Expression) -> frozenset[int]:
        return self._outputs.intersection(cells_named(self._m, node) or ())


def _may_write(statement: c.Statement) -> bool:
    """False for an `extract` or a `verify`, so that most parsers need no analysis."""
    return not (
        isinstance(statement, c.Evaluate) and isinstance(statement.expression, c.ExternCall)
    )
