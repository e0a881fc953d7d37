"""Asks the solver for packets until each part is reached, or is shown to be out of reach."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from p4conform.symbolic.state import written_indices
from p4conform.symbolic.world import Precision, World, every
from p4conform.testgen.aiming import Aimer
from p4conform.testgen.crossing import cross
from p4conform.testgen.model import Behaviour, Leeway, Route
from p4conform.testgen.probe import Fault, Goal
from p4conform.testgen.sequences import Sequencer
from p4conform.testgen.solver import IncrementalSolver
from p4conform.testgen.suite import Draft, Suite
from p4interp.semantics.flow import BoundReached, nothing
from p4interp.semantics.merging_flow import PARSER_UNROLLINGS
from p4interp.semantics.observers import Part
from p4interp.values.scalar import Scalar
from p4interp.values.solver import DEFAULT_EFFORT, Model
from p4interp.values.symbolic import Term

_DEPTHS = (4, 5, 10, 32)
"""Of passes in a row, in each attempt."""
_FAULT_TRIES = 3
_FAULT_SECONDS = 1.0
"""Faults get this much, or as much as the parts took."""
_CROSSINGS = 40
_SOLVING_SHARE = 0.9
"""Of the time. The rest is for guessing."""


class Search:
    def __init__(self, suite: Suite, wanted: Iterable[Part]) -> None:
        self._suite, self._scope = suite, suite.scope
        self._wanted = dict.fromkeys(wanted)
        self._aimer = Aimer(suite, self._wanted, edges=False)
        self.unreachable: set[Part] = set()
        self.doubts: dict[Part, str] = {}
        """Why a part is neither reached nor unreachable."""
        self._is_complete = True
        """Whether the solver has seen all that a packet can do."""
        self._minds_checksums = False
        self._crossed: set[Fault] = set()
        self._behaviour: Behaviour

    def run(self, seconds: float, seed: int) -> None:
        """It stops when it has spent `seconds` of processor time, and keeps what it has."""
        world = World(seconds, seed, Precision(inductive=True))
        self._suite.tick = world.check_time
        try:
            with world.within(_SOLVING_SHARE):
                self._solve_all(world, seconds * _SOLVING_SHARE)
        except BoundReached as error:
            for part in self._open():
                self.doubts.setdefault(part, str(error))
            self._is_complete = False
        if self._open() and not self._is_complete and not self._suite.extends:
            # It needs the generator, which takes longer to load than most searches.
            from p4conform.testgen.guessing import guess

            self._suite.tick = nothing
            left = seconds * (1 - _SOLVING_SHARE)
            guess(self._suite, self._open(), seed, left)

    def _solve_all(self, world: World, seconds: float) -> None:
        first, started = None, time.process_time()
        for depth in _DEPTHS if self._open() or self._scope.with_faults else ():
            world.solver.effort = DEFAULT_EFFORT
            if first is None:
                # The terms of later attempts splice packets, which needs all preprocessing.
                world.solver = IncrementalSolver(world.solver)
            self.doubts.clear()
            behaviour = Behaviour(self._suite, world, depth, is_first=first is None)
            first, self._behaviour = first or behaviour, behaviour
            self._cover()
            self._is_complete = not (behaviour.gap or behaviour.run.ways)
            if not self._open() or self._is_complete:
                break
            world = world.again(self._closer(world.precision))
        if first and self._scope.with_faults:
            self._behaviour, spent = first, time.process_time() - started
            allowed = max(spent, _FAULT_SECONDS)
            with first.world.within(allowed / max(seconds - spent, allowed)):
                self._expose_faults()

    def _closer(self, now: Precision) -> Precision:
        loops = "parser" in self._behaviour.run.flow.incomplete
        is_new = loops and now.unrolling < PARSER_UNROLLINGS[-1]
        return Precision(
            PARSER_UNROLLINGS[-1] if loops else now.unrolling, is_new and now.inductive
        )

    def _open(self) -> list[Part]:
        settled = self._suite.met
        return [p for p in self._wanted if p not in settled and p not in self.unreachable]

    def _cover(self) -> None:
        behaviour = self._behaviour
        for leeway in Leeway:
            tried: set[Goal] = set()
            for route in behaviour.outside():
                self._take_parts(route, leeway, tried)
        possible: set[Part] = set()
        for route in behaviour.routes:
            possible |= self._take_any(route)
        for part in self._open():
            if part not in possible and not behaviour.gap:
                self.unreachable.add(part)
            elif part not in possible:
                self.doubts[part] = behaviour.gap

    def _drafts(self) -> Iterator[Draft]:
        """Another test is begun as long as that brings more, with its own entries and state."""
        suite = self._suite
        yield from list(suite.drafts)
        while self._open() and (self._scope.entries or self._behaviour.stores):
            if not (draft := suite.blank()).is_blank:
                return
            yield draft
            if not draft.packets:
                return

    def _fitting(self, route: Route, draft: Draft) -> list[Scalar]:
        behaviour = self._behaviour
        as_it_is = every(behaviour.readings(draft, draft.state).values())
        return [as_it_is, *behaviour.agrees(route, draft, {})]

    def _take_parts(self, route: Route, leeway: Leeway, tried: set[Goal]) -> None:
        """All that is to be had on the route, with as many in each packet as it can take."""
        if leeway is Leeway.HAZARD and route.record.hazard == 0:
            return
        behaviour, met, base = self._behaviour, route.record.met, self._base(route, leeway)

        def left() -> list[Goal]:
            return [part for part in self._open() if part in met and part not in tried]

        for draft in self._drafts():
            if not self._solve(route, base, left()):
                return
            while model := self._solve(route, given := base + self._fitting(route, draft), left()):
                aims, model = self._packed(route, given, left(), model)
                if leeway is Leeway.ALL:
                    aimed = [*given, *(met[each] for each in aims)]
                    model = behaviour.world.solve(aimed, behaviour.plain(route)) or model
                if self._offer(route, model, aims, only_if_firm=leeway is not Leeway.NONE):
                    tried.update(aims)

    def _packed(
        self, route: Route, given: list[Scalar], goals: list[Goal], model: Model
    ) -> tuple[list[Goal], Model]:
        """The model's goals, with as many more as one packet can meet, and a model for them."""
        met = route.record.met
        while True:
            aims = [goal for goal in goals if model[met[goal]]]
            kept = dict.fromkeys(met[goal] for goal in aims)
            others = [goal for goal in goals if met[goal] not in kept]
            if not (more := self._solve(route, [*given, *kept], others)):
                return aims, model
            model = more

    def _start_afresh(self, pins: Mapping[Term, int]) -> None:
        if isinstance(solver := self._behaviour.world.solver, IncrementalSolver):
            solver.start_afresh(pins)

    def _base(self, route: Route, leeway: Leeway) -> list[Scalar]:
        behaviour = self._behaviour
        self._start_afresh(behaviour.pins(leeway))
        plain = behaviour.plain(route, leeway)
        return [*behaviour.sendable(route), behaviour.unspecified_is_zero, *plain]

    def _solve(self, route: Route, given: list[Scalar], goals: Collection[Goal]) -> Model | None:
        """For any of the goals. None also if the solver cannot tell."""
        world = self._behaviour.world
        try:
            return world.solve([*given, route.meets(goals)], self._checksums(route))
        except BoundReached:
            world.check_time()
            return None

    def _checksums(self, route: Route) -> list[Scalar]:
        return [route.record.wrong_checksum ^ 1] if self._minds_checksums else []

    def _offer(
        self, route: Route, model: Model, aims: Collection[Goal], only_if_firm: bool = False
    ) -> bool:
        """False if the solver is to be asked again, since mending left a checksum wrong."""
        candidate = replace(self._behaviour.candidate(route, model), only_if_firm=only_if_firm)
        is_checked = route.record.wrong_checksum != 0 and not self._minds_checksums
        if is_checked and self._suite.leaves_a_wrong_checksum(candidate, aims):
            self._minds_checksums = True
            return False
        if self._suite.offer(candidate, aims):
            self._aimer.catch_up()
        hidden = (aim for aim in aims if isinstance(aim, Fault) and aim not in self._suite.met)
        draft = next((each for each in self._suite.drafts if each.fits(candidate)), None)
        for fault in hidden:
            if draft and fault not in self._crossed and len(self._crossed) < _CROSSINGS:
                self._crossed.add(fault)
                cross(self._suite, draft, candidate.packets[-1], fault)
        return True

    def _take_any(self, route: Route) -> set[Part]:
        """The parts that may be reached on it, whatever the state and the unspecified values."""
        behaviour, met, possible = self._behaviour, route.record.met, set[Part]()
        base = [route.path.condition, self._constants()]
        self._start_afresh({})
        while parts := [p for p in self._open() if p in met and p not in possible]:
            try:
                if (model := behaviour.world.solve([*base, route.meets(parts)])) is None:
                    break
                parts = [part for part in parts if model[met[part]]]
                if route.from_outside:
                    parts = self._take_somehow(route, parts)
                else:
                    self._doubt(parts, "no packet was found that comes back to ingress so")
            except BoundReached as error:
                behaviour.world.check_time()
                self._doubt(parts, str(error))
            possible.update(parts)
        return possible

    def _constants(self) -> Scalar:
        """Under given entries, a store that no packet writes to holds what they put in it."""
        behaviour, draft = self._behaviour, self._suite.drafts[0]
        if self._scope.entries or behaviour.gap:
            return 1
        memories = [route.path.memory for route in behaviour.routes]
        changing = {
            name
            for name, store in behaviour.stores.items()
            if any(written_indices(store, memory) for memory in memories)
            or behaviour.run.plane.state.at_start(store, 0).is_unset != 0
        }
        readings = behaviour.readings(draft, draft.bench.start, exact=True).items()
        return every(same for access, same in readings if access.store not in changing)

    def _take_somehow(self, route: Route, parts: list[Part]) -> list[Part]:
        """Give up as few wishes as it takes. The result is the parts that were tried."""
        behaviour, suite = self._behaviour, self._suite
        draft = next((each for each in suite.drafts if each.packets), suite.drafts[0])
        fresh = every(behaviour.readings(draft, draft.bench.start).values())
        as_it_is, *agreed = self._fitting(route, draft)
        wishes = [behaviour.unspecified_is_zero, as_it_is | fresh, *behaviour.plain(route)]
        wishes += [route.record.wrong_checksum ^ 1, as_it_is, every(agreed)]
        goal = route.meets(parts)
        model = behaviour.world.solve([*behaviour.sendable(route), self._constants(), goal], wishes)
        if model is None:
            return self._doubt(parts, self._obstacle(route, goal))
        aims = [part for part in parts if model[route.record.met[part]]]
        if model[as_it_is | fresh] or not model[behaviour.unspecified_is_zero]:
            self._offer(route, model, aims) or self._offer(route, model, aims)
        if not suite.met.isdisjoint(aims):
            return [part for part in aims if part in suite.met]
        if not model[behaviour.unspecified_is_zero]:
            return self._doubt(aims, "")
        if not behaviour.stores:
            return self._doubt(aims, "no test can say what becomes of the packet that was found")
        if not Sequencer(behaviour, suite, draft).reach(route, aims) and self._scope.defaults:
            suite.offer(behaviour.with_state(route, model), aims)
        self._aimer.catch_up()
        return self._doubt(
            aims, "no sequence of packets was found that leads to the state it needs"
        )

    def _obstacle(self, route: Route, goal: Scalar) -> str:
        path = route.path
        model = self._behaviour.world.solve([path.condition, goal], [path.alive])
        if model is None or not model[path.alive]:
            return "the switch may stop at such a packet"
        if not model[path.asked.outside_value_sets]:
            return "it needs a member in a value set, which STF cannot add"
        if self._scope.shortest and model[self._behaviour.world.length] < self._scope.shortest:
            return f"it needs a frame of under {self._scope.shortest} bytes, which no link carries"
        return "it needs an empty packet, or a change to entries that the program itself has"

    def _doubt(self, parts: list[Part], why: str) -> list[Part]:
        self.doubts.update(dict.fromkeys(parts, why))
        return parts

    def _expose_faults(self) -> None:
        """Packets on which a changed operator, or a statement left out, shows in the result."""
        suite, tries = self._suite, Counter[Goal]()
        self._aimer = Aimer(suite, self._wanted, edges=True)
        with suppress(BoundReached):
            self._aimer.catch_up()
            for leeway in Leeway:
                for route in self._behaviour.outside():
                    for draft in suite.drafts[:_FAULT_TRIES]:
                        self._take_faults(route, draft, leeway, tries)

    def _take_faults(
        self, route: Route, draft: Draft, leeway: Leeway, tries: Counter[Goal]
    ) -> None:
        suite, met, tried = self._suite, route.record.met, set[Goal]()
        base = self._base(route, leeway)
        while True:
            suite.review()
            hidden = (each for each in suite.faults if each in met and each not in suite.met)
            faults = [each for each in hidden if each not in tried and tries[each] < _FAULT_TRIES]
            if not (model := self._solve(route, base + self._fitting(route, draft), faults)):
                return
            aims = [fault for fault in faults if model[met[fault]]]
            if self._offer(route, model, aims):
                tried.update(aims)
                tries.update(aims)
