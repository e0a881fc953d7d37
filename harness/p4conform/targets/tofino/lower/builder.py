"""Collects flat statements: stores, branches, temporaries and the order of side effects."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeAlias

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.shapes import Record, Storage, Value, reference
from p4conform.targets.tofino.terms import FALSE, TRUE, Const, Kind, Move, Term, Var
from p4conform.targets.tofino.traversal import masks, overlap
from p4interp.core.types import Type
from p4interp.diagnostics import NOWHERE

MOST_STATEMENTS = 100_000

Place: TypeAlias = list[tuple[Term, Value]]
"""An l-value: the storage that it may mean, each with its condition. At most one holds."""


class Builder:
    def __init__(self, faults: frozenset[Fault]) -> None:
        self.faults = faults
        self.storage = Storage()
        self.position = NOWHERE
        self.out: flat.Block = []
        self.in_action = False
        self._emitted = self._spent = 0

    def spend(self) -> None:
        """Count a statement, of the source or of the result."""
        self._spent += 1
        if self._spent > MOST_STATEMENTS:
            raise not_modelled(
                f"a program of more than {MOST_STATEMENTS:,} statements once inlined"
            )

    def emit(self, statement: flat.Statement) -> None:
        self.spend()
        self._emitted += 1
        self.out.append(statement)

    @contextmanager
    def nested(self, *, action: bool = False) -> Iterator[flat.Block]:
        """Collect statements in a block of their own."""
        outer = self.out, self.in_action
        self.out, self.in_action = [], self.in_action or action
        yield self.out
        self.out, self.in_action = outer

    def branch(self, condition: Term, then: flat.Block, otherwise: flat.Block) -> None:
        if isinstance(condition, Const):
            self.out += then if condition.value else otherwise
        elif then or otherwise:
            self.emit(flat.If(condition, then, otherwise, position=self.position))

    @contextmanager
    def when(self, condition: Term) -> Iterator[None]:
        with self.nested() as block:
            yield
        self.branch(condition, block, [])

    def fail_if(self, condition: Term, error: str) -> None:
        self.branch(condition, [flat.Fail(error, position=self.position)], [])

    def local(self, name: str, type_: Type) -> Value:
        kind = Kind.SCRATCH if self.in_action else Kind.LOCAL
        return self.storage.allocate(name, type_, kind, self.position)

    def flag(self, name: str) -> Var:
        return Var(name, 1, Kind.SCRATCH if self.in_action else Kind.PREDICATE)

    def assign(self, moves: Sequence[Move]) -> None:
        if kept := tuple(move for move in moves if move[0].width):
            self.emit(flat.Assign(kept, position=self.position))

    def store(self, target: Value, value: Value) -> None:
        self.assign(moves_of(target, value))

    def store_at(self, place: Place, value: Value) -> None:
        for condition, target in place:
            with self.when(condition):
                self.store(target, value)

    def invalidate(self, target: Value) -> None:
        """Give storage the state of a variable that was just declared."""
        hidden = [term for each in shapes.records(target) for term in each.hidden]
        self.assign([(reference(term), Const(0, term.width)) for term in hidden])

    def copy_of(self, value: Value, only: Callable[[Term], bool] = bool) -> Value:
        """The value as it is now, whatever is written later. `only` picks the fields to copy."""
        moves: list[Move] = []

        def saved(term: Term, _: Term) -> Term:
            if isinstance(term, Const) or not only(term):
                return term
            kind = Kind.SCRATCH if self.in_action else Kind.LOCAL
            moves.append((Var(f"$t{self._emitted}.{len(moves)}", term.width, kind).whole, term))
            return moves[-1][0]

        copy = shapes.combine(saved, value, value)
        self.assign(moves)
        return copy

    def in_order(self, steps: Sequence[Callable[[], Value]]) -> list[Value]:
        """Evaluate from left to right, saving each value that a later side effect would change."""
        values, ends = [], []
        for step in steps:
            values.append(step())
            ends.append(len(self.out))
        for index in reversed(range(len(values) - 1)):
            later = self.out[ends[index] :]
            if later and overlap(flat.writes(later), masks(shapes.leaves(values[index]))):
                with self.nested() as saving:
                    values[index] = self.copy_of(values[index])
                self.out[ends[index] : ends[index]] = saving
        return values


def moves_of(target: Value, value: Value) -> list[Move]:
    pairs = zip(shapes.leaves(target), shapes.leaves(value), strict=True)
    moves: list[Move] = [(reference(field), term) for field, term in pairs]
    if isinstance(target, Record):
        moves += [(sibling, FALSE) for sibling in target.siblings]
    elif validity := reference(target).var.validated_by:
        moves.append((validity.whole, TRUE))
    return moves
