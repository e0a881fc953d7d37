"""Whether any packet can get from one port of a network to another."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import p4stf
from p4conform.prove.network import MAX_HOPS, Delivery, Network
from p4conform.prove.results import Conclusion, Result, undecided
from p4conform.prove.setting import next_world
from p4conform.prove.topology import Endpoint, Topology
from p4conform.symbolic.exploration import Asked, Exploration
from p4conform.symbolic.world import MAX_PACKET_BYTES, World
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
    hops: int = 0
    asked: tuple[Asked, ...] = ()


def isolated(topology: Topology, source: Endpoint, target: Endpoint, seconds: float) -> Result:
    """Proved if no packet that enters at `source` leaves by `target`; refuted by one that does."""
    world: World | None = World(seconds)
    try:
        while world is not None:
            search = _Search(topology.cut_at(target), world)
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


class _Search:
    def __init__(self, topology: Topology, world: World) -> None:
        self._topology, self._world = topology, world
        self.runs = {name: Exploration(case, world) for name, case in topology.switches.items()}
        for run in self.runs.values():
            run.configure(run.case.script)
        self.doubt = ""

    def witness(self, source: Endpoint, target: Endpoint) -> Result | None:
        memories = {name: run.memory for name, run in self.runs.items()}
        flights = [_Flight(source, self._world.packet, 1, memories)]
        for flight in flights:
            if flight.hops == MAX_HOPS:
                self.doubt = f"a packet can still be on its way after {MAX_HOPS} hops"
                continue
            for after in self._hop(flight, target):
                if after.at == target and (found := self._replayed(source, after)):
                    return found
                if after.at in self._topology.links:
                    flights.append(after._replace(at=self._topology.links[after.at]))
        return None

    def _hop(self, flight: _Flight, target: Endpoint) -> Iterator[_Flight]:
        name = flight.at.switch
        run = self.runs[name]
        exits = [
            each for each in dict.fromkeys((target, *self._topology.links)) if each.switch == name
        ]
        run.memory, run.flow.given = flight.memories[name], [flight.condition]
        self._world.domain.start_afresh()
        for path in list(run.paths_of(flight.at.port, flight.packet)):
            for port, pieces, *_ in path.departures:
                for leaving in exits:
                    condition = path.condition & path.alive & equal(port, leaving.port)
                    if self._world.solve([condition]) is not None:
                        packet = as_packet(run.switch.machine, pieces)
                        memories = flight.memories | {name: path.memory}
                        asked = (*flight.asked, path.asked)
                        yield _Flight(leaving, packet, condition, memories, flight.hops + 1, asked)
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
