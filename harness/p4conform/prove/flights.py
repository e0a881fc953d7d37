"""Follows any packet from switch to switch, as terms. At each hop the state may be anything."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import p4stf
from p4conform.prove.setting import set_up
from p4conform.prove.steps import Hop
from p4conform.prove.topology import Endpoint, Topology
from p4conform.symbolic.exploration import Asked, Exploration, Leaving
from p4conform.symbolic.splices import spare_bits
from p4conform.symbolic.world import World, every, some
from p4interp.semantics.bitstrings import as_packet
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, equal, less
from p4interp.values.solver import Model
from p4interp.values.symbolic import Form, Substitution, Term


class Flight(NamedTuple):
    """Packets that have come the same way, and have the same headers."""

    at: Endpoint
    pieces: tuple[Piece, ...]
    condition: Scalar
    hops: tuple[Hop, ...] = ()
    asked: tuple[Asked, ...] = ()
    before: tuple[Flight, ...] = ()
    """The same packets, as they entered each switch on their way."""
    free: frozenset[int] = frozenset()
    """The pieces that have been made to hold anything, since a loop changes them."""


class Flights:
    def __init__(
        self,
        topology: Topology,
        world: World,
        widens: bool,
        phases: Mapping[str, Sequence[p4stf.Script]] | None = None,
    ) -> None:
        """If it `widens`, a loop ends, but some flights may be of packets that cannot be.

        So they may with `phases`, of which a switch is in any at each hop.
        """
        self._topology, self.world, self._widens = topology, world, widens
        self._runs: dict[str, list[Exploration]] = {name: [] for name in topology.switches}
        for name, case in topology.switches.items():
            for script in phases[name] if phases else [case.script]:
                self._runs[name].append(run := Exploration(case, world))
                run.plane.state.place = f"{name} "
                set_up(run, script)
        self.runs = {name: each[-1] for name, each in self._runs.items()}
        self._occasions = count()
        self.has_widened = False
        self.gap = ""
        """Why some packets were not followed to their end, if any were not."""
        self.writing: list[Flight] = []
        """Each hop that writes to a store, as the flight that it ends."""

    def entering(
        self, switch: str, port: Scalar, exits: Collection[Endpoint], condition: Scalar = 1
    ) -> Iterator[Flight]:
        """Those that leave the network. They take only these exits. Raises `BoundReached`."""
        links = self._topology.links
        flights = [Flight(Endpoint(switch, port), (self.world.packet,), condition)]  # type: ignore[arg-type]
        followed: dict[object, Scalar] = {}
        for flight in flights:
            key = flight.at, flight.pieces
            if key in followed and self._solve(flight.condition, followed[key] ^ 1) is None:
                continue
            followed[key] = followed.get(key, 0) | flight.condition
            if (general := self._generalized(flight)) is None:
                continue
            if len(flight.before) == (most := self._topology.max_hops):
                self.gap = f"a packet can still be on its way after {most} hops"
                continue
            own = [each for each in exits if each.switch == flight.at.switch]
            for after in (
                f for r in self._runs[flight.at.switch] for f in self._hop(r, general, own)
            ):
                if after.at in links:
                    flights.append(after._replace(at=links[after.at]))
                else:
                    yield after

    def _solve(self, *conditions: Scalar) -> Model | None:
        """A hash is any function here."""
        return self.world.suppose(conditions)

    def _generalized(self, flight: Flight) -> Flight | None:
        """One that has come round stands for all that it may become. None if that was followed."""
        shape = [piece._replace(bits=0) for piece in flight.pieces]
        alike = (
            each
            for each in reversed(flight.before)
            if each.at == flight.at and [piece._replace(bits=0) for piece in each.pieces] == shape
        )
        if (earlier := next(alike, None)) is None:
            return flight
        pairs = enumerate(zip(flight.pieces, earlier.pieces, strict=True))
        same = {n: equal(now.bits, then.bits) for n, (now, then) in pairs if n not in earlier.free}
        changed = same.keys() - self._always(flight.condition, same)
        if not changed:
            return None
        if not self._widens or any(
            flight.pieces[n].bits is self.world.packet.bits for n in changed
        ):
            return flight
        self.has_widened, free, turn = True, earlier.free | changed, next(self._occasions)
        pieces = (
            each._replace(bits=self.world.variable(f"turn {turn} {n}", each.size))
            if n in free
            else each
            for n, each in enumerate(flight.pieces)
        )
        return flight._replace(pieces=tuple(pieces), free=free)

    def _always(self, condition: Scalar, claims: dict[int, Scalar]) -> Collection[int]:
        while model := self._solve(condition, every(claims.values()) ^ 1):
            claims = {n: each for n, each in claims.items() if model[each]}
        return claims.keys()

    def _hop(self, run: Exploration, flight: Flight, exits: Sequence[Endpoint]) -> Iterator[Flight]:
        occasion = f"hop {next(self._occasions)} "
        state, packet = run.plane.state, self.world.packet
        if flight.before:
            pieces, spare = list(flight.pieces), spare_bits(flight.pieces)
            if spare != 0 and self._solve(flight.condition, less(0, spare)):
                pieces.append(Piece(self.world.variable(f"{occasion}padding", 7), 7, 0, spare))
            packet = as_packet(run.machine, pieces)
        run.flow.given, state.occasion = [flight.condition], occasion
        run.plane.free_inputs(occasion)
        self.world.domain.start_afresh()
        paths = list(run.paths_of(flight.at.port, packet))
        self.gap = self.gap or run.incomplete
        for path in paths:
            condition = path.condition & path.alive
            writes = tuple(state.writes(path.memory, 1))
            hops, asked = (*flight.hops, Hop(state.readings(), writes)), (*flight.asked, path.asked)
            done = Flight(flight.at, (), condition, hops, asked, (*flight.before, flight))
            if writes:
                self.writing.append(done)
            for departure in path.departures:
                yield from self._cases(done, departure, exits)

    def _cases(self, done: Flight, sent: Leaving, exits: Sequence[Endpoint]) -> Iterator[Flight]:
        """One for each exit and each set of headers, so that the next parser has plain terms."""
        ends = (end for piece in sent.pieces for end in (piece.start, piece.end))
        open_ = [sent.port, *(e for e in ends if isinstance(e, Term) and e.few_values())]
        left = some(equal(sent.port, each.port) for each in exits)
        while model := self._solve(done.condition, left):
            values = {each: model[each] for each in open_}
            case = every(equal(*each) for each in values.items())
            left &= case ^ 1
            fixed = (
                p._replace(start=values.get(p.start, p.start), end=values.get(p.end, p.end))
                for p in sent.pieces
            )
            at, condition = Endpoint(done.at.switch, values[sent.port]), done.condition & case
            pieces = [piece for piece in fixed if piece.start != piece.end]
            yield done._replace(
                at=at, pieces=self._plain(pieces, condition, model), condition=condition
            )

    def _plain(self, pieces: list[Piece], condition: Scalar, model: Model) -> tuple[Piece, ...]:
        """Where a field always comes from the same arms of its branches, only those are kept."""

        def arm(term: Term) -> Scalar | None:
            return term.operands[2 - model[term.operands[0]]] if term.form is Form.SELECT else None

        taken = Substitution(arm)
        guessed = [
            piece._replace(bits=taken(piece.bits), start=taken(piece.start)) for piece in pieces
        ]
        pairs = list(zip(pieces, guessed, strict=True))
        same = (equal(old.bits, new.bits) & equal(old.start, new.start) for old, new in pairs)
        right = self._always(condition, dict(enumerate(same)))
        return tuple(pair[n in right] for n, pair in enumerate(pairs))
