"""Whether any packet can get from one port of a network to another."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.prove.network import MAX_HOPS, Delivery, Network
from p4conform.prove.outputs import same_bits
from p4conform.prove.results import Conclusion, Result, undecided
from p4conform.prove.setting import any_control_plane, next_world, unmodelled_state
from p4conform.prove.topology import Endpoint, Topology
from p4conform.symbolic.exploration import Asked, Exploration, written
from p4conform.symbolic.world import MAX_PACKET_BYTES, Precision, World, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.bitstrings import as_packet
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, equal

CLAIM = "isolation"


class _Flight(NamedTuple):
    at: Endpoint
    packet: Piece
    condition: Scalar
    memories: dict[str, Memory]
    asked: tuple[Asked, ...] = ()
    before: tuple[_Flight, ...] = ()
    """The same packet, as it entered each switch on its way."""


def isolated(topology: Topology, source: Endpoint, target: Endpoint, seconds: float) -> Result:
    """Proved if no packet that enters at `source` leaves by `target`; refuted by one that does."""
    first, topology = World(seconds), topology.cut_at(target)
    world: World | None = first
    try:
        useful = _leading_to(topology, source, target, first)
        while world is not None:
            search = _Search(topology, useful, world)
            if found := search.witness(source, target):
                return found
            world = next_world(list(search.runs.values()), doubted=False)
    except (BoundReached, UnsupportedError) as error:
        return undecided(CLAIM, error)
    if search.doubt:
        return Result(CLAIM, Conclusion.INCONCLUSIVE, search.doubt)
    assumptions = (
        f"a packet has at most {MAX_PACKET_BYTES:,} bytes, and is the first that the network sees",
        "each copy of it meets the registers as its own way left them",
    )
    message = f"no packet gets from {source} to {target}"
    return Result(CLAIM, Conclusion.PROVED, message, assumptions=assumptions)


def _leading_to(
    topology: Topology, source: Endpoint, target: Endpoint, world: World
) -> set[Endpoint]:
    """The ports that a packet may leave by on its way to the target.

    Each hop is judged alone, for any packet and any registers, so no loop has to be followed.
    """
    links, entered = topology.links, [source]
    exits: dict[Endpoint, list[Endpoint]] = {}
    for at in entered:
        ports = topology.exits(at.switch, target)
        exits[at] = _possible_exits(topology.switches[at.switch], at.port, ports, world)
        entered += (links[e] for e in exits[at] if e in links and links[e] not in entered)
    useful = {target}
    while more := {
        leaving
        for leaving, at in links.items()
        if leaving not in useful and useful.intersection(exits.get(at, ()))
    }:
        useful |= more
    return useful


def _possible_exits(case: Case, port: int, exits: list[Endpoint], budget: World) -> list[Endpoint]:
    world = budget.again(Precision(inductive=True))
    run = Exploration(case, world)
    any_control_plane(run, case.script)
    try:
        paths = list(run.paths_of(port, world.packet))
    except (BoundReached, UnsupportedError):
        world.check_time()
        return exits
    if run.incomplete or run.ways or unmodelled_state(run):
        return exits
    sent = [(path.condition & path.alive, each.port) for path in paths for each in path.departures]
    return [
        each
        for each in exits
        if world.solve([some(when & equal(out, each.port) for when, out in sent)]) is not None
    ]


class _Search:
    def __init__(self, topology: Topology, useful: set[Endpoint], world: World) -> None:
        self._topology, self._useful, self._world = topology, useful, world
        self.runs = {name: Exploration(case, world) for name, case in topology.switches.items()}
        for run in self.runs.values():
            run.configure(run.case.script)
        self.doubt = ""

    def witness(self, source: Endpoint, target: Endpoint) -> Result | None:
        memories = {name: run.memory for name, run in self.runs.items()}
        flights = [_Flight(source, self._world.packet, 1, memories)]
        for flight in flights:
            if any(self._repeats(flight, earlier) for earlier in flight.before):
                continue
            if len(flight.before) == MAX_HOPS:
                self.doubt = f"a packet can still be on its way after {MAX_HOPS} hops"
                continue
            for after in self._hop(flight, target):
                if after.at == target and (found := self._replayed(source, after)):
                    return found
                if after.at in self._topology.links:
                    flights.append(after._replace(at=self._topology.links[after.at]))
        return None

    def _repeats(self, flight: _Flight, earlier: _Flight) -> bool:
        """Whether it has come round unchanged, and so can do nothing new."""
        if flight.at != earlier.at or any(map(unmodelled_state, self.runs.values())):
            return False
        if any(
            written(register, flight.memories[name]) != written(register, earlier.memories[name])
            for name, run in self.runs.items()
            for register in run.plane.registers
        ):
            return False
        now, then = (self._world.splices.spelled_out([each.packet]) for each in (flight, earlier))
        return self._world.solve([flight.condition, same_bits(self._world, now, then) ^ 1]) is None

    def _hop(self, flight: _Flight, target: Endpoint) -> Iterator[_Flight]:
        name = flight.at.switch
        run = self.runs[name]
        exits = [each for each in self._topology.exits(name, target) if each in self._useful]
        run.memory, run.flow.given = flight.memories[name], [flight.condition]
        self._world.domain.start_afresh()
        for path in list(run.paths_of(flight.at.port, flight.packet)):
            for port, pieces, *_ in path.departures:
                for leaving in exits:
                    condition = path.condition & path.alive & equal(port, leaving.port)
                    if self._world.solve([condition]) is not None:
                        packet = as_packet(run.switch.machine, pieces)
                        memories = flight.memories | {name: path.memory}
                        asked, before = (*flight.asked, path.asked), (*flight.before, flight)
                        yield _Flight(leaving, packet, condition, memories, asked, before)
        self.doubt = self.doubt or run.incomplete

    def _replayed(self, source: Endpoint, arrival: _Flight) -> Result | None:
        model = self._world.example([arrival.condition], self._world.realistic)
        assert model is not None
        data = self.runs[source.switch].packet(model, *arrival.asked).data
        for outcome in Network(self._topology).outcomes([Delivery(source, data)]):
            for delivery in outcome:
                if delivery.at == arrival.at:
                    way = " -> ".join(map(str, (*delivery.route, delivery.at)))
                    script = p4stf.Script((p4stf.Packet(source.port, data),))
                    message = f"this packet goes {way}"
                    return Result(CLAIM, Conclusion.REFUTED, message, counterexamples=(script,))
        self.doubt = "the solver finds a way, but its packet does not take it"
        return None
