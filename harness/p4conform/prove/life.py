"""The life of one switch: what any packets can do to its state, as a script changes its tables."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import p4stf
from p4conform.case import Case
from p4conform.prove.facts import Fact, guesses, kept_by, listed_values
from p4conform.prove.hazards import any_result
from p4conform.prove.links import Link, guessed_links, partners
from p4conform.prove.setting import Setting, sent_by, set_up
from p4conform.prove.steps import Hop, Step, Stimulus, stimulus
from p4conform.symbolic.exploration import Exploration, Path, all_ways
from p4conform.symbolic.sharing import Sharing
from p4conform.symbolic.state import Access, AnyState
from p4conform.symbolic.world import Precision, World, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.cells import Store, kept
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.machine import ANY_EXTERN
from p4interp.values.scalar import Scalar
from p4interp.values.solver import Model
from p4stf.entries import resolve_name

_SETTING = (p4stf.RegisterReset, p4stf.RegisterWrite)


class Life:
    def __init__(
        self,
        case: Case,
        phases: Sequence[p4stf.Script | None],
        setting: Setting,
        sharing: Sharing | None = None,
        place: str = "",
    ) -> None:
        """`phases` are those of the setting, in the program's own names."""
        self.case, self.phases, self.setting = case, phases, setting
        self._sharing, self._place = sharing, place
        self._facts: dict[tuple[int, Precision, bool], list[Fact]] = {}
        self._steps: dict[int, list[Step]] = {}
        self._followed: dict[int, set[str]] = {}
        """The registers of which the steps of each phase have all writes."""

    def facts(self, phase: int, budget: World, thorough: bool) -> list[Fact]:
        """They hold wherever a run of the budget's precision starts, up to the end of a phase."""
        found: list[Fact] = []
        for number in range(phase + 1):
            key = number, budget.precision, thorough
            if key not in self._facts:
                self._facts[key] = []
                with suppress(BoundReached, UnsupportedError), budget.within(1 / 2):
                    world = budget.again(budget.precision)
                    self._facts[key] = self._kept(number, found, world, thorough)
            found = self._facts[key]
        return found

    def steps(self, phase: int, budget: World) -> list[Step]:
        for number in range(phase + 1):
            if number not in self._steps:
                run = self._run(number, budget.again(Precision(budget.precision.unrolling)))
                paths: list[Path] = []
                with suppress(BoundReached, UnsupportedError), run.world.within(1 / 4):
                    paths.extend(run.paths())
                    state = run.plane.state
                    if not run.incomplete:
                        self._followed[number] = set(map(state.key, state.registers))
                step = _step(run, paths, number)
                self._steps[number] = [step] if step.hops[0].writes else []
        return [step for number in range(phase + 1) for step in self._steps[number]]

    def followed(self, phase: int, budget: World) -> set[str]:
        """The registers that nothing but its steps has changed."""
        later = (each for number in range(1, phase + 1) for each in self.added(number))
        if self.phases[0] is None or any(isinstance(each, _SETTING) for each in later):
            return set()
        self.steps(phase, budget)
        return set.intersection(*(self._followed.get(n, set()) for n in range(phase + 1)))

    def scripted(self, phase: int) -> list[Stimulus]:
        sent = list(sent_by(self.setting.entries or p4stf.Script()))
        numbers = {count: n for n, count in enumerate(dict.fromkeys(each[0] for each in sent))}
        stimuli = (Stimulus(packet, numbers[count], clock, {}) for count, clock, packet in sent)
        return [each for each in stimuli if each.phase <= phase]

    def added(self, phase: int) -> Sequence[p4stf.Command]:
        """The commands with which a phase begins."""
        now, before = self.phases[phase], self.phases[phase - 1] if phase else None
        return now.commands[len(before.commands) if before else 0 :] if now else ()

    def set_anew(self, phase: int, state: AnyState) -> set[tuple[str, int | None]]:
        """The cells that those commands set, by key and index. None stands for all."""
        keys = {each.name: state.key(each) for each in state.registers}
        return {
            (keys[resolve_name(each.register, keys, "register")], getattr(each, "index", None))
            for each in self.added(phase)
            if isinstance(each, _SETTING)
        }

    def _run(self, phase: int, world: World) -> Exploration:
        is_lenient = not self.setting.is_plain
        run = Exploration(self.case, world, sharing=self._sharing, is_lenient=is_lenient)
        run.machine.externs[ANY_EXTERN] = any_result
        run.plane.state.place = self._place
        set_up(run, self.phases[phase])
        if self.setting.assumption:
            run.assume(self.setting.assumption)
        return run

    def _kept(self, phase: int, earlier: list[Fact], world: World, thorough: bool) -> list[Fact]:
        run = self._run(phase, world)
        state = run.plane.state
        steps = [_step(run, list(run.paths(way)), phase) for way in all_ways([run])]
        if run.incomplete:
            return []
        stores = {state.key(each): each for each in state.stores}

        @cache
        def start(store: str, index: Scalar) -> Access:
            return state.at_start(stores[store], index)

        def shapes(of: Sequence[Store]) -> list[Access]:
            return [state.first_content(s, 0, "shape") for s in of if not state.is_forgotten(s)]

        # A control plane may write any register, though an example cannot set a direct one.
        is_free = self.phases[phase] is None
        single = list(guesses(steps, shapes(kept(run.machine) if is_free else state.stores)))
        new: list[Fact] = [*single]
        if thorough:
            with suppress(BoundReached), world.within(1 / 3):
                new += listed_values(world, steps, start, single)
            # Such a control plane keeps no link.
            new += () if is_free else guessed_links(steps, shapes(state.registers))
        facts = self._at_start(phase, state, earlier, new) if phase else new
        links = [each for each in facts if isinstance(each, Link)]
        for number, step in enumerate(steps):
            (hop,) = step.hops
            wanted = dict.fromkeys(partners(hop, links))
            more = (state.first_content(stores[name], at, state.occasion) for name, at in wanted)
            steps[number] = step._replace(hops=(Hop((*hop.readings, *more), hop.writes),))
        return kept_by(world, steps, start, facts)

    def _at_start(
        self, phase: int, state: AnyState, earlier: list[Fact], new: list[Fact]
    ) -> list[Fact]:
        """Of a cell that a later phase sets anew, it does not matter what earlier packets did."""
        anew = self.set_anew(phase, state)

        def survives(fact: Fact) -> bool:
            return not isinstance(fact, Link) or not any(
                place.store == store and (at is None or place.at in (None, at))
                for place in fact.places
                for store, at in anew
            )

        def is_renewed(fact: Fact) -> bool:
            cells = fact.places if isinstance(fact, Link) else [fact]
            return all(anew & {(each.store, None), (each.store, each.at)} for each in cells)

        return [*filter(survives, earlier), *filter(is_renewed, new)]


@dataclass(frozen=True, slots=True)
class SoFar:
    """The history of one program, or of two that have done the same, up to a phase."""

    lives: Sequence[Life]
    phase: int
    world: World

    def facts(self, thorough: bool) -> Iterator[list[Fact]]:
        return (life.facts(self.phase, self.world, thorough) for life in self.lives)

    def steps(self) -> Sequence[Step]:
        return self.lives[0].steps(self.phase, self.world)

    def followed(self) -> Collection[str]:
        return self.lives[0].followed(self.phase, self.world)

    def scripted(self) -> Sequence[Stimulus]:
        """They need not meet an assumption, so none are given with one."""
        return () if self.lives[0].setting.assumption else self.lives[0].scripted(self.phase)


def _step(run: Exploration, paths: Sequence[Path], phase: int) -> Step:
    state, goes_on = run.plane.state, [path.condition & path.alive for path in paths]
    writes = tuple(
        each
        for path, when in zip(paths, goes_on, strict=True)
        for each in state.writes(path.memory, when)
    )
    matters = [*goes_on, *(term for each in writes for term in (each.at, *each.cells))]

    def sent(model: Model) -> Stimulus:
        path = next(each for each in paths if model[each.condition])
        return stimulus(model, phase, [(run, path.asked)], matters)

    return Step(some(goes_on), (Hop(state.readings(), writes),), sent, phase)
