"""Decides whether two parsers accept the same packets with the same results.

Loops are first unrolled a few times, which finds most differences and finishes the parsers whose
loops are bounded by stacks. Then each loop head gets an invariant, weakened until it is inductive:
the invariants and the configurations between them are a bisimulation.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import product as pairs

import p4stf
from p4conform.case import Case
from p4conform.prove.differences import FILLINGS
from p4conform.prove.parsers.automaton import Automaton, parser_of
from p4conform.prove.parsers.goal import Claim, Goal
from p4conform.prove.parsers.invariants import LoopHead
from p4conform.prove.parsers.product import ACCEPT, Configuration, Product, Shape
from p4conform.prove.results import Conclusion, Result
from p4conform.symbolic.world import MAX_PACKET_BYTES, World
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.bitstrings import of_bytes
from p4interp.semantics.flow import BoundReached, Flow, Reject
from p4interp.values.concrete import Filled
from p4interp.values.scalar import Scalar, less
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
    def __init__(self, end: Configuration, model: Model) -> None:
        self.end, self.model = end, model


def equivalent_parsers(a: Case, b: Case, claim: Claim, seconds: float) -> Result:
    """Raises `ProgramError`, and `ValueError` for a wrong name or condition."""
    try:
        return _Search((a, b), claim, World(seconds)).decide()
    except BoundReached as error:
        return Result(CLAIM, Conclusion.INCONCLUSIVE, str(error))
    except UnsupportedError as error:
        return Result(CLAIM, Conclusion.UNSUPPORTED, str(error))


class _Search:
    def __init__(self, cases: Sequence[Case], claim: Claim, world: World) -> None:
        self._cases, self._claim, self._world = cases, claim, world
        self._parsers = [parser_of(*pair) for pair in zip(cases, claim.names, strict=True)]
        self._product = Product(self._parsers, world)
        self._goal = Goal(claim, self._product.automata)
        self._start = self._product.start()

    def decide(self) -> Result:
        for unrolling in _UNROLLINGS:
            self._product.passed.clear()
            try:
                loops = self._explore(self._start, {}, unrolling)[0]
            except _Broken as broken:
                return self._refutation(broken)
            if not loops or self._is_inductive(loops):
                if self._product.incomplete:
                    raise BoundReached(self._product.incomplete)
                return Result(CLAIM, Conclusion.PROVED, assumptions=self._assumptions())
        raise BoundReached(
            f"no difference in {_UNROLLINGS[-1]} turns of each loop, and no invariant of equal bits"
            " proves that there is none"
        )

    def _assumptions(self) -> tuple[str, ...]:
        lines = ["parameters start at zero, but for `out` ones and `ingress_port`"]
        if self._goal.left_out and not self._claim.relation:
            some = ", ".join(self._goal.left_out[:6]) + ", ..." * (len(self._goal.left_out) > 6)
            lines.append(f"what only one parser has does not matter: {some}")
        return (
            *lines,
            *(f"a packet is kept only if {each}" for each in self._claim.filters if each),
        )

    def _is_inductive(self, loops: set[Shape]) -> bool:
        heads: dict[Shape, LoopHead | None] = dict.fromkeys(loops)
        pending: list[Shape | None] = [None]
        while pending:
            shape = pending.pop()
            head = heads[shape] if shape else None
            try:
                first = head.any_configuration() if head else self._start
                more, arrivals = self._explore(first, heads, _UNROLLINGS[0])
            except _Broken:
                return False
            if more:
                return self._is_inductive(loops | more)
            for arrival in arrivals:
                head = heads[arrival.shape] or LoopHead(self._product, self._world, arrival)
                heads[arrival.shape] = head
                if head.admit(arrival) and arrival.shape not in pending:
                    pending.append(arrival.shape)
        return True

    def _explore(
        self, first: Configuration, heads: dict[Shape, LoopHead | None], unrolling: int
    ) -> tuple[set[Shape], list[Configuration]]:
        """Gives the shapes at which loops were cut off, and the arrivals at loop heads."""
        waiting, loops, stopped = {first.shape: _Waiting([first])}, set(), []
        while waiting:
            shape = min(waiting, key=self._product.order)
            entry = waiting.pop(shape)
            here = self._product.merged(entry.arrivals)
            limit = unrolling if min(shape.states) >= 0 else max(unrolling, _ALONE_UNROLLING)
            if max(shape.states) < 0:
                self._check_end(here)
            elif shape in heads and entry.history:
                stopped.append(here)
            elif entry.history[shape] >= limit:
                loops.add(shape)
            else:
                entry.history[shape] += 1
                for after in self._product.leap(here):
                    following = waiting.setdefault(after.shape, _Waiting())
                    following.arrivals.append(after)
                    following.history |= entry.history
        return loops, stopped

    def _check_end(self, end: Configuration) -> None:
        accepted = [state == ACCEPT for state in end.shape.states]
        broken = self._goal.is_broken(accepted, end.stores, len(set(end.shape.cursors)) == 1)
        wishes = [less(end.remaining, len(end.ahead) + 2), less(self._world.port, 1)]
        if model := self._world.solve([end.guard, broken], wishes):
            raise _Broken(end, model)

    def _refutation(self, broken: _Broken) -> Result:
        model, known = broken.model, list[Scalar]()
        for guard, passed in self._product.passed:
            known += passed if passed and model[guard] else ()
        length = min(model[self._start.remaining], MAX_PACKET_BYTES)
        data = bytes(model[byte] for byte in (*known, *broken.end.ahead))
        packet = p4stf.Packet(model[self._world.port], data[:length].ljust(length, b"\0"))
        message = self._replay(packet)
        if not message:
            raise BoundReached("the solver finds a difference, but it does not replay")
        return Result(
            CLAIM, Conclusion.REFUTED, message, counterexamples=(p4stf.Script((packet,)),)
        )

    def _replay(self, packet: p4stf.Packet) -> str:
        """On the parsers as written, with each way of filling in what is unspecified."""
        for fillings in pairs(FILLINGS, repeat=2):
            automata = [
                Automaton(*parser, Filled(filling), Flow())
                for parser, filling in zip(self._parsers, fillings, strict=True)
            ]
            goal = Goal(self._claim, automata)
            accepted = [_accepts(automaton, packet) for automaton in automata]
            stores = [automaton.machine.store[:] for automaton in automata]
            cursors = [automaton.packet_in.cursor for automaton in automata]
            if goal.is_broken(accepted, stores, cursors[0] == cursors[1]) == 1:
                when = "" if fillings == (0, 0) else ", for some unspecified values"
                if accepted[0] != accepted[1]:
                    return (
                        f"only the {'first' if accepted[0] else 'second'} accepts this packet{when}"
                    )
                what = "results" if cursors[0] == cursors[1] else "lengths"
                return f"they accept this packet with different {what}{when}"
        return ""


def _accepts(automaton: Automaton, packet: p4stf.Packet) -> bool:
    automaton.enter(packet.port)
    automaton.packet_in.load(of_bytes(packet.data))
    try:
        automaton.body()
    except Reject:
        return False
    return True
