"""Decides whether two parsers accept the same packets with the same results.

Loops are first unrolled a few times, which finds most differences and finishes the parsers whose
loops are bounded by stacks. Then each loop head gets an invariant, weakened until it is inductive:
the invariants and the configurations between them are a bisimulation.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

import p4stf
from p4conform.case import Case
from p4conform.prove.differences import fillings
from p4conform.prove.parsers.automaton import Caller, Inputs, Key, caller_of, parser_of
from p4conform.prove.parsers.goal import Claim, Goal
from p4conform.prove.parsers.invariants import LoopHead
from p4conform.prove.parsers.product import LENGTH_BITS, Configuration, Product, Shape
from p4conform.prove.parsers.replay import difference
from p4conform.prove.parsers.stepper import ACCEPT
from p4conform.prove.results import Conclusion, Result, unconfirmed, undecided
from p4conform.symbolic.world import MAX_PACKET_BYTES, NEAR_BYTES, World, every, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.surroundings import Input
from p4interp.values.scalar import Scalar, equal, less
from p4interp.values.solver import Model

CLAIM = "parsers"
_UNROLLINGS = (2, 12)
_ALONE_UNROLLING = 8
"""When one parser has finished, the other often has only a few bytes left."""


@dataclass(slots=True)
class _Waiting:
    arrivals: list[Configuration] = field(default_factory=list)
    history: Counter[Shape] = field(default_factory=Counter)
    """The most times that any way here has been through each shape."""


class _Broken(Exception):
    def __init__(self, end: Configuration, broken: Scalar) -> None:
        self.end, self.broken = end, broken


def equivalent_parsers(a: Case, b: Case, claim: Claim, seconds: float) -> Result:
    """Raises `ProgramError`, and `ValueError` for a wrong name or condition."""
    try:
        return _Search((a, b), claim, World(seconds)).decide()
    except (BoundReached, UnsupportedError) as error:
        return undecided(CLAIM, error)


class _Search:
    def __init__(self, cases: Sequence[Case], claim: Claim, world: World) -> None:
        self._claim, self._world = claim, world
        self._parsers = [parser_of(*pair) for pair in zip(cases, claim.names, strict=True)]
        self._product = Product(self._parsers, world)
        self._goal = Goal(claim, self._product.automata)
        callers = set(map(caller_of, cases, claim.names)) - {Caller.ANY}
        self._caller = max(callers, key=list(Caller).index, default=Caller.ANY)
        length = world.variable("bytes", LENGTH_BITS)
        ours, theirs = (program.program.errors for program, _ in self._parsers)
        errors, unaligned = [e for e in ours if e in theirs], world.variable("unaligned", 1)
        self._members: dict[Input, Scalar] = {}
        self._inputs = Inputs(
            world.port, length, self._any_fields(), unaligned, errors, self._member
        )
        self._keeps_some = self._sets_some = False
        self._start = self._product.start(self._inputs)

    def decide(self) -> Result:
        for unrolling in _UNROLLINGS:
            self._product.passed.clear()
            try:
                cut_off = self._explore(self._start, {}, unrolling)[0]
            except _Broken as broken:
                return self._refutation(broken)
            endless = _idle_cycle(self._product.idle)
            if found := self._never_finishes(each for each in cut_off if each.shape in endless):
                return found
            loops = {each.shape for each in cut_off}
            if not loops or (self._is_inductive(loops) and not _idle_cycle(self._product.idle)):
                if self._product.incomplete:
                    raise BoundReached(self._product.incomplete)
                if self._goal.is_empty or (self._goal.left_out and not self._sets_some):
                    raise BoundReached(
                        "the parsers set no field in common; give a --relation, such as `true`"
                    )
                if any(self._claim.filters) and not self._keeps_some:
                    raise BoundReached("the filters leave no packet")
                return Result(CLAIM, Conclusion.PROVED, assumptions=tuple(self._assumptions()))
        if endless:
            raise BoundReached("a loop takes nothing from the packet, and so may never end")
        raise BoundReached(
            f"no difference in {_UNROLLINGS[-1]} turns of each loop, and no invariant of equal bits"
            " proves that there is none"
        )

    def _member(self, wanted: Input) -> Scalar:
        self._members[wanted] = self._world.function(f"value set {wanted.name}", wanted.key, 1)
        return self._members[wanted]

    def _any_fields(self) -> dict[Key, Scalar]:
        ours, theirs = (each.free_inputs(self._caller) for each in self._product.automata)
        return {
            key: self._world.variable(f"given {key}", min(width, theirs.get(key, width)))
            for key, width in (theirs | ours).items()
        }

    def _assumptions(self) -> Iterable[str]:
        yield "it does not matter why a packet is rejected, or what has been extracted by then"
        given = (path for each in self._product.automata for _, path in each.given)
        if self._caller is Caller.ANY and any("[" in path for path in given):
            yield "the `next` of a stack that a parser is given is its first element"
        if left_out := self._goal.left_out:
            some = ", ".join(left_out[:6]) + ", ..." * (len(left_out) > 6)
            yield f"what only one parser has does not matter: {some}"
        yield from (f"a packet is kept only if {each}" for each in self._claim.filters if each)

    def _is_inductive(self, loops: set[Shape]) -> bool:
        heads: dict[Shape, LoopHead | None] = dict.fromkeys(loops)
        pending: list[Shape | None] = [None]
        while pending:
            shape = pending.pop()
            head = heads[shape] if shape else None
            try:
                first = head.any_configuration() if head else self._start
                cut_off, arrivals = self._explore(first, heads, _UNROLLINGS[0])
            except _Broken:
                return False
            if cut_off:
                return self._is_inductive(loops | {each.shape for each in cut_off})
            for arrival in arrivals:
                head = heads[arrival.shape] or LoopHead(self._product, self._world, arrival)
                heads[arrival.shape] = head
                if head.admit(arrival) and arrival.shape not in pending:
                    pending.append(arrival.shape)
        return True

    def _explore(
        self, first: Configuration, heads: dict[Shape, LoopHead | None], unrolling: int
    ) -> tuple[list[Configuration], list[Configuration]]:
        """Gives where loops were cut off, and the arrivals at loop heads."""
        waiting, cut_off, stopped = {first.shape: _Waiting([first])}, [], []
        while waiting:
            shape = min(waiting, key=self._product.order)
            entry = waiting.pop(shape)
            here = self._product.merged(entry.arrivals)
            limit = unrolling if min(shape.states) >= 0 else max(unrolling, _ALONE_UNROLLING)
            if shape.is_final:
                self._check_end(here)
            elif shape in heads and entry.history:
                stopped.append(here)
            elif entry.history[shape] >= limit:
                cut_off.append(here)
            else:
                entry.history[shape] += 1
                for after in self._product.leap(here):
                    following = waiting.setdefault(after.shape, _Waiting())
                    following.arrivals.append(after)
                    following.history |= entry.history
        return cut_off, stopped

    def _check_end(self, end: Configuration) -> None:
        accepted = [state == ACCEPT for state in end.shape.states]
        broken = self._goal.is_broken(accepted, end.stores, len(set(end.shape.cursors)) == 1)
        if self._world.solve([end.guard, broken]):
            raise _Broken(end, broken)
        self._sets_some |= all(accepted) and self._goal.is_set(self._start.stores, end.stores)
        if any(self._claim.filters) and not self._keeps_some:
            kept = self._goal.kept(accepted, end.stores)
            self._keeps_some = self._world.solve([end.guard, *kept]) is not None

    def _refutation(self, found: _Broken) -> Result:
        end, conditions = found.end, [found.end.guard, found.broken]
        model = self._example(conditions, less(end.remaining, len(end.ahead) + 2))
        if refuted := self._replayed(end, model, fillings(model, conditions)):
            return refuted
        raise BoundReached(unconfirmed("a difference"))

    def _never_finishes(self, cut_off: Iterable[Configuration]) -> Result | None:
        """The one that loops keeps the other from leaping, so that one gets zeros to read."""
        for here in cut_off:
            model = self._example([here.guard], equal(here.remaining, NEAR_BYTES))
            if refuted := self._replayed(here, model, [0]):
                return refuted
        return None

    def _example(self, conditions: list[Scalar], size: Scalar) -> Model:
        plain = every(equal(each, 0) for each in self._inputs.fields.values())
        wishes = [some(self._members.values()) ^ 1, plain, size, less(self._world.port, 1)]
        model = self._world.solve(conditions, wishes)
        assert model is not None
        return model

    def _replayed(self, end: Configuration, model: Model, tried: Iterable[int]) -> Result | None:
        passed = (
            byte for guard, run in self._product.passed if run and model[guard] for byte in run
        )
        port, length, fields, unaligned, errors, _ = self._inputs
        size = min(model[length], MAX_PACKET_BYTES)
        data = bytes(model[byte] for byte in (*passed, *end.ahead))[:size].ljust(size, b"\0")
        given = {key: model[value] for key, value in fields.items()}
        members = {
            wanted._replace(key=tuple(model[each] for each in wanted.key))
            for wanted, is_member in self._members.items()
            if model[is_member]
        }
        inputs = Inputs(
            model[port], size, given, model[unaligned], errors, lambda one: int(one in members)
        )
        if message := difference(self._parsers, self._claim, inputs, data, tried):
            provisos = sorted({each.kind.format(each.name) for each in members})
            message += "".join(f", if {each}" for each in provisos)
            script = p4stf.Script((p4stf.Packet(model[port], data),))
            return Result(CLAIM, Conclusion.REFUTED, message, counterexamples=(script,))
        return None


def _idle_cycle(idle: dict[Shape, set[Shape]]) -> list[Shape]:
    """Some shapes that lead round to one another with no byte passed, if any do."""
    try:
        TopologicalSorter(idle).prepare()
    except CycleError as error:
        return list(error.args[1])
    return []
