"""Whether any packet can ever get from one port of a network to another."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import product

import p4stf
from p4conform.prove.facts import Fact, guesses, kept_by
from p4conform.prove.flights import Flight, Flights
from p4conform.prove.life import Life
from p4conform.prove.network import Delivery, Network
from p4conform.prove.overtaking import FEW_PACKETS
from p4conform.prove.past import Past
from p4conform.prove.results import Conclusion, Result, unconfirmed, undecided
from p4conform.prove.setting import BOUNDS, Setting, next_world, phases_of, set_up
from p4conform.prove.steps import Step, Stimulus
from p4conform.prove.topology import Endpoint, Topology
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.world import Precision, World, every, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.values.scalar import Scalar, equal
from p4interp.values.solver import Model

CLAIM = "isolation"
_SHOWN_PACKETS = 8
_ENTRIES = "each switch has the entries that the topology gives it, and no others"


def isolated(topology: Topology, source: Endpoint, target: Endpoint, seconds: float) -> Result:
    """Proved if no packet that enters at `source` leaves by `target`; refuted by one that does.

    Any packets may have come before it, there or by any port that has no link.
    Raises `ValueError` for a port that cannot exist.
    """
    phases = {name: phases_of(case.script) for name, case in topology.switches.items()}
    budget, gap = World(seconds), ""
    try:
        topology.require_ports((source, target))
        choices = product(*(range(len(each), 0, -1) for each in phases.values()))
        is_cut_off = any(each[1:] for each in phases.values()) and _has_no_way(
            topology, phases, source, target, budget
        )
        for counts in () if is_cut_off else choices:
            lived = {name: phases[name][:count] for name, count in zip(phases, counts, strict=True)}
            found = _decided(_Ends(topology, lived, source, target, budget), budget)
            if isinstance(found, Result):
                early = (
                    f", while {name} has only the first {len(each[-1].commands)} of its commands"
                    for name, each in lived.items()
                    if each != phases[name]
                )
                return replace(found, message=found.message + "".join(early))
            gap = gap or found
    except (BoundReached, UnsupportedError) as error:
        return undecided(CLAIM, error)
    if gap:
        return Result(CLAIM, Conclusion.INCONCLUSIVE, gap)
    message = f"no packet gets from {source} to {target}"
    return Result(CLAIM, Conclusion.PROVED, message, assumptions=(BOUNDS, _ENTRIES))


def _has_no_way(
    whole: Topology,
    phases: dict[str, list[p4stf.Script]],
    source: Endpoint,
    target: Endpoint,
    budget: World,
) -> bool:
    """With any phase and any state at each hop. That spares trying each combination of phases."""
    with suppress(BoundReached, UnsupportedError), budget.within(1 / 3):
        flights = Flights(whole.cut_at(target), budget.again(budget.precision), True, phases)
        arrivals = flights.entering(*source, list(dict.fromkeys((*whole.links, target))))
        return next(arrivals, None) is None and not flights.gap
    return False


def _decided(ends: _Ends, budget: World) -> Result | str:
    """A refutation, or why there is no proof, or ""."""
    world, widens = budget.again(budget.precision), True
    while True:
        search = _Search(ends, world, widens)
        if found := search.witness():
            return found
        following = next_world(list(search.flights.runs.values()), doubted=False)
        if following is None and search.doubt and search.flights.has_widened:
            following, widens = world.again(world.precision), False
        if following is None:
            return search.flights.gap or search.doubt
        world = following


class _Ends:
    """The question, and the ports that a packet may leave by on its way from one to the other."""

    def __init__(
        self,
        whole: Topology,
        lived: dict[str, list[p4stf.Script]],
        source: Endpoint,
        target: Endpoint,
        budget: World,
    ) -> None:
        """`lived` has the states of each switch's control plane, up to the one that it is in."""
        now = {name: replace(case, script=lived[name][-1]) for name, case in whole.switches.items()}
        self.whole, self.lived = replace(whole, switches=now), lived
        sent = ((name, p.port) for name, c in whole.switches.items() for p in c.script.packets)
        self.fed = {source, *(Endpoint(*each) for each in sent)}
        """The ports at which packets may come from outside, even if a link is there."""
        self.topology = self.whole.cut_at(target)
        self.source, self.target, self._budget = source, target, budget
        self._sendings: dict[str, tuple[Exploration, list[tuple[Scalar, Scalar]]] | None] = {}
        links, entered = self.topology.links, [source]
        exits: dict[Endpoint, list[Endpoint]] = {}
        for at in entered:
            exits[at] = self._possible(at, self.topology.exits(at.switch, target))
            entered += (links[e] for e in exits[at] if e in links and links[e] not in entered)
        self.useful = [target]
        while more := [
            leaving
            for leaving, at in links.items()
            if leaving not in self.useful and any(each in self.useful for each in exits.get(at, ()))
        ]:
            self.useful += more

    def _possible(self, at: Endpoint, exits: list[Endpoint]) -> list[Endpoint]:
        """Each hop is judged alone, for any packet and any state, so no loop has to be followed."""
        if at.switch not in self._sendings:
            self._sendings[at.switch] = self._sending(at.switch)
        if (sending := self._sendings[at.switch]) is None:
            return exits
        (run, sent), left = sending, list(exits)
        while model := run.world.suppose(
            [equal(run.port, at.port), some(w & equal(p, e.port) for w, p in sent for e in left)]
        ):
            taken = {model[port] for when, port in sent if model[when]}
            left = [each for each in left if each.port not in taken]
        return [each for each in exits if each not in left]

    def _sending(self, switch: str) -> tuple[Exploration, list[tuple[Scalar, Scalar]]] | None:
        case = self.topology.switches[switch]
        run = Exploration(case, self._budget.again(Precision(inductive=True)))
        set_up(run, case.script)
        try:
            paths = list(run.paths())
        except (BoundReached, UnsupportedError):
            run.world.check_time()
            return None
        sent = [(path.condition & path.alive, d.port) for path in paths for d in path.departures]
        return None if run.incomplete or run.ways else (run, sent)


class _Search:
    def __init__(self, ends: _Ends, world: World, widens: bool) -> None:
        self._ends, self._world = ends, world
        self.flights = Flights(ends.topology, world, widens)
        self._past = Past(world, [run.plane.state for run in self.flights.runs.values()], self)
        self.doubt = ""

    def witness(self) -> Result | None:
        ends, plain = self._ends, Network(self._ends.topology)
        racing = (
            Network(ends.topology, overtakes=True) if self._world.precision.forgotten else plain
        )
        for arrival in self.flights.entering(*ends.source, ends.useful):
            for example in self._past.examples(_step(self.flights, arrival), self._world.realistic):
                example.shorten(self._world, self._world.realistic)
                stimuli = example.stimuli()
                packets = [
                    Delivery(Endpoint(s.switch, s.packet.port), s.packet.data) for s in stimuli
                ]
                network = racing if len(packets) <= FEW_PACKETS else plain
                if found := network.first_arrival(packets, ends.target, self._world.check_time):
                    return _refutation(packets[: found[0]], found[1])
                self.doubt = unconfirmed("a way", self._past.needs_state)
        return None

    def facts(self, thorough: bool) -> Iterator[list[Fact]]:
        """First of each switch by itself, and then of what can really get to it."""
        lived = self._ends.lived
        for name, run in self.flights.runs.items():
            if run.plane.state.stores:
                life = Life(run.case, lived[name], Setting(), place=run.plane.state.place)
                yield life.facts(len(lived[name]) - 1, self._world, thorough)
        if thorough or any(each[1:] for each in lived.values()):
            return
        (flights, steps), kept = self._traffic, []
        world, states = flights.world, [run.plane.state for run in flights.runs.values()]
        shapes = [
            state.first_content(each, 0, "shape")
            for state in states
            for each in state.stores
            if not state.is_forgotten(each)
        ]
        with suppress(BoundReached), world.within(1 / 2):
            if not flights.gap:
                start = Past(world, states, self).start
                kept = kept_by(world, steps, start, guesses(steps, shapes))
        yield kept

    def steps(self) -> Sequence[Step]:
        return self._traffic[1]

    def followed(self) -> Collection[str]:
        return ()

    def scripted(self) -> Sequence[Stimulus]:
        return ()

    @cached_property
    def _traffic(self) -> tuple[Flights, list[Step]]:
        """Each way in which a packet from outside can change the state of a switch."""
        whole, fed = self._ends.whole, self._ends.fed
        world = self._world.again(self._world.precision)
        flights = Flights(whole, world, widens=True)
        try:
            with world.within(1 / 2):
                for name, run in flights.runs.items():
                    linked = (
                        each.port for each in whole.links if each.switch == name and each not in fed
                    )
                    is_outer = every(equal(run.port, each) ^ 1 for each in linked)
                    list(flights.entering(name, run.port, whole.links, is_outer))
        except BoundReached as error:
            flights.gap = str(error)
        return flights, [_step(flights, each) for each in flights.writing]


def _step(flights: Flights, flight: Flight) -> Step:
    first = flight.before[0].at

    def sent(model: Model) -> Stimulus:
        data = flights.runs[first.switch].packet(model, *flight.asked).data
        return Stimulus(p4stf.Packet(model[first.port], data), 0, None, {}, first.switch)

    return Step(flight.condition, flight.hops, sent)


def _refutation(packets: Sequence[Delivery], arrival: Delivery) -> Result:
    way = " -> ".join(map(str, (*arrival.route, arrival.at)))
    script = p4stf.Script(tuple(p4stf.Packet(each.at.port, each.data) for each in packets))
    message = f"this packet goes {way}"
    if len(packets) > 1:
        entered = ", ".join(str(each.at) for each in packets[:_SHOWN_PACKETS])
        entered += " and so on" * (len(packets) > _SHOWN_PACKETS)
        message = f"the last of {len(packets)} packets goes {way}; they enter at {entered}"
    return Result(CLAIM, Conclusion.REFUTED, message, counterexamples=(script,))
