"""Every outcome of a packet in a network, on the concrete interpreter."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product
from typing import NamedTuple

from p4conform.case import Case
from p4conform.prove.overtaking import Overtaking
from p4conform.prove.replay import after_script
from p4conform.prove.topology import Endpoint, Topology
from p4conform.reference import Reference
from p4conform.symbolic.exploration import INPUTS
from p4conform.symbolic.state import stores_of, written
from p4interp.semantics.flow import BoundReached, Thunk
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Output
from p4interp.semantics.pieces import Piece
from p4interp.values.concrete import Partial, partial
from p4interp.values.scalar import Domain, Scalar

MAX_NETWORK_STEPS = 20_000


class Delivery(NamedTuple):
    """A packet at a port, with the ports by which it entered switches on its way."""

    at: Endpoint
    data: bytes
    unknown: bytes = b""
    route: tuple[Endpoint, ...] = ()


class _Copy(NamedTuple):
    packet: Delivery
    lineage: tuple[int, ...] = ()
    """Which output it was, at each hop."""


class _Visit(NamedTuple):
    switch: str
    lineage: tuple[int, ...]
    changes_state: bool

    def races(self, later: _Visit) -> bool:
        is_cause = later.lineage[: len(self.lineage)] == self.lineage
        changes = self.changes_state or later.changes_state
        return self.switch == later.switch and changes and not is_cause


class _World(NamedTuple):
    memories: dict[str, Memory]
    waiting: tuple[_Copy, ...] = ()
    delivered: tuple[Delivery, ...] = ()
    visits: tuple[_Visit, ...] = ()
    """Of the packet in hand and its copies, to switches that have state."""


class _Race(Exception):
    """The order of two copies matters at a switch where it was thought not to."""


class Network:
    def __init__(
        self, topology: Topology, domain: Domain | None = None, overtakes: bool = False
    ) -> None:
        """`overtakes` adds some outcomes in which the copies that a switch makes interleave."""
        self._topology = topology
        self._references = {
            name: _configured(case, domain) for name, case in topology.switches.items()
        }
        self._stores = {name: stores_of(each.switch) for name, each in self._references.items()}
        for reference in self._references.values() if overtakes else ():
            Overtaking(reference.switch)
        self._contended: set[str] = set()
        self._steps = 0

    def outcomes(self, packets: Sequence[Delivery]) -> list[tuple[Delivery, ...]]:
        """Each way in which the packets can leave. One enters when the one before has finished.

        Copies that share state meet it in every order. Raises `BoundReached`.
        """
        worlds = [self._start()]
        for packet in packets:
            worlds = [world for world in self._all(worlds, packet) if not world.waiting]
        return sorted({tuple(sorted(world.delivered)) for world in worlds})

    def first_arrival(
        self, packets: Sequence[Delivery], at: Endpoint, tick: Thunk
    ) -> tuple[int, Delivery] | None:
        """After how many packets one that entered where the last does can leave by a port."""
        worlds = [self._start()]
        with suppress(BoundReached):
            for count, packet in enumerate(packets, 1):
                tick()
                before, worlds = worlds, []
                for world in self._all(before, packet, at if packet.at == packets[-1].at else None):
                    arrived = (each for each in world.delivered if each.at == at)
                    if packet.at == packets[-1].at and (found := next(arrived, None)):
                        return count, found
                    worlds += () if world.waiting else (world._replace(delivered=()),)
        return None

    def _start(self) -> _World:
        return _World({name: each.states[0] for name, each in self._references.items()})

    def _all(
        self, worlds: Sequence[_World], packet: Delivery, goal: Endpoint | None = None
    ) -> list[_World]:
        """The worlds after a packet, or else one in which it has got to the goal."""
        self._steps = 0
        while True:
            with suppress(_Race):
                return self._search(worlds, packet, goal)

    def _search(
        self, worlds: Sequence[_World], packet: Delivery, goal: Endpoint | None
    ) -> list[_World]:
        pending = deque(world._replace(waiting=(_Copy(packet),), visits=()) for world in worlds)
        seen: set[object] = set()
        contents = cache(_contents)
        ends: list[_World] = []
        while pending:
            # A short way to the goal must be found before a loop beside it reaches the bound.
            world = pending.popleft() if goal else pending.pop()
            key = frozenset(world.waiting), frozenset(world.visits), tuple(sorted(world.delivered))
            if (whole := (key, *map(contents, world.memories.values()))) in seen:
                continue
            seen.add(whole)
            if any(each.at == goal for each in world.delivered):
                return [world]
            if not world.waiting:
                ends.append(world)
            # One that no other copy races with can go first in every order.
            free = [c for c in world.waiting if c.packet.at.switch not in self._contended]
            for copy in free[:1] or world.waiting:
                pending += self._after(world, copy)
        return ends

    def _after(self, world: _World, copy: _Copy) -> Iterator[_World]:
        packet, links = copy.packet, self._topology.links
        self._steps += 1
        if len(packet.route) >= (most := self._topology.max_hops):
            raise BoundReached(f"a packet is still on its way after {most} hops, at {packet.at}")
        if self._steps > MAX_NETWORK_STEPS:
            raise BoundReached(f"the outcomes take more than {MAX_NETWORK_STEPS:,} hops in all")
        name, rest = packet.at.switch, [each for each in world.waiting if each is not copy]
        bits = partial(int.from_bytes(packet.data), int.from_bytes(packet.unknown), frozenset())
        piece = Piece(bits, 8 * len(packet.data), 0, 8 * len(packet.data))
        switch = self._references[name].switch
        for outcome in switch.outcomes(world.memories[name], packet.at.port, piece):
            visits = self._visited(world, copy, outcome.memory)
            for sent in product(*(_deliveries(packet, each) for each in outcome.outputs)):
                onward = (
                    _Copy(each._replace(at=links[each.at]), (*copy.lineage, number))
                    for number, each in enumerate(sent)
                    if each.at in links
                )
                out = (each for each in sent if each.at not in links)
                memories = world.memories | {name: outcome.memory}
                yield _World(memories, (*rest, *onward), (*world.delivered, *out), visits)

    def _visited(self, world: _World, copy: _Copy, after: Memory) -> tuple[_Visit, ...]:
        name = copy.packet.at.switch
        if name in self._contended or not (stores := self._stores[name]):
            return world.visits
        changes = any(written(s, world.memories[name]) != written(s, after) for s in stores)
        visit = _Visit(name, copy.lineage, changes)
        if any(each.races(visit) for each in world.visits):
            self._contended.add(name)
            raise _Race
        return (*world.visits, visit)


def _configured(case: Case, domain: Domain | None) -> Reference:
    commands = tuple(each for each in case.script.commands if not isinstance(each, INPUTS))
    return after_script(replace(case, script=replace(case.script, commands=commands)), domain)


def _deliveries(packet: Delivery, output: Output) -> list[Delivery]:
    route = (*packet.route, packet.at)
    return [
        Delivery(Endpoint(packet.at.switch, port), output.data, output.unknown, route)
        for port in _ports(output.port)
    ]


def _ports(port: Scalar) -> list[int]:
    if isinstance(port, Partial):
        if port.unknown.bit_count() > 9:
            raise BoundReached("a packet may go to more than 512 ports")
        return list(port.candidates())
    assert isinstance(port, int)
    return [port]


def _contents(memory: Memory) -> frozenset[object]:
    def frozen(value: object) -> object:
        return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value

    return frozenset(map(frozen, memory.contents().items()))
