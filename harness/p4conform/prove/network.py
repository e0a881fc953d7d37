"""Every outcome of a packet in a network, on the concrete interpreter."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from p4conform.prove.topology import Endpoint, Topology
from p4conform.reference import Reference
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Output
from p4interp.semantics.pieces import Piece
from p4interp.values.concrete import Partial, partial
from p4interp.values.scalar import Scalar

MAX_HOPS = 32
MAX_NETWORK_STEPS = 20_000


class Delivery(NamedTuple):
    """A packet at a port, with the ports by which it entered switches on its way."""

    at: Endpoint
    data: bytes
    unknown: bytes = b""
    route: tuple[Endpoint, ...] = ()


class _World(NamedTuple):
    memories: dict[str, Memory]
    waiting: tuple[Delivery, ...]
    delivered: tuple[Delivery, ...] = ()


class Network:
    def __init__(self, topology: Topology) -> None:
        self._topology = topology
        self._references = {name: Reference(case) for name, case in topology.switches.items()}
        for reference in self._references.values():
            list(reference.steps())
        self._steps = 0

    def outcomes(self, packets: list[Delivery]) -> list[tuple[Delivery, ...]]:
        """Each way in which the packets can leave. One enters when the one before has finished.

        Copies that are in flight together meet the registers in every order. Raises `BoundReached`.
        """
        self._steps = 0
        worlds = [_World({name: each.states[0] for name, each in self._references.items()}, ())]
        for packet in packets:
            pending, worlds = [world._replace(waiting=(packet,)) for world in worlds], []
            while pending:
                world = pending.pop()
                if world.waiting:
                    pending += self._successors(world)
                elif not any(_same(world, other) for other in worlds):
                    worlds.append(world)
        return sorted({tuple(sorted(world.delivered)) for world in worlds})

    def _successors(self, world: _World) -> Iterator[_World]:
        stateful = any(each.switch.externs for each in self._references.values())
        for index, packet in enumerate(world.waiting[: None if stateful else 1]):
            self._steps += 1
            if len(packet.route) >= MAX_HOPS:
                raise BoundReached(
                    f"a packet is still on its way after {MAX_HOPS} hops, at {packet.at}"
                )
            if self._steps > MAX_NETWORK_STEPS:
                raise BoundReached(f"the outcomes take more than {MAX_NETWORK_STEPS:,} hops in all")
            name, rest = packet.at.switch, (*world.waiting[:index], *world.waiting[index + 1 :])
            bits = partial(int.from_bytes(packet.data), int.from_bytes(packet.unknown), frozenset())
            piece = Piece(bits, 8 * len(packet.data), 0, 8 * len(packet.data))
            switch = self._references[name].switch
            for outcome in switch.outcomes(world.memories[name], packet.at.port, piece):
                for sent in product(*(_deliveries(packet, each) for each in outcome.outputs)):
                    links = self._topology.links
                    onward = (each._replace(at=links[each.at]) for each in sent if each.at in links)
                    out = (each for each in sent if each.at not in links)
                    memories = world.memories | {name: outcome.memory}
                    yield _World(memories, (*rest, *onward), (*world.delivered, *out))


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


def _same(a: _World, b: _World) -> bool:
    same_state = all(memory.same_as(b.memories[name]) for name, memory in a.memories.items())
    return sorted(a.delivered) == sorted(b.delivered) and same_state
