"""One attempt to find a packet on which two programs differ, under one control plane."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import p4stf
from p4conform.prove.differences import Chosen, Difference, checks_of, confirm
from p4conform.prove.life import Life, SoFar
from p4conform.prove.outputs import SamePacket, same_bits, same_outputs, same_pieces
from p4conform.prove.pairing import Pairing
from p4conform.prove.past import Example, Past
from p4conform.prove.replay import commands_for
from p4conform.prove.results import unconfirmed
from p4conform.prove.setting import set_up
from p4conform.prove.state import (
    Array,
    Side,
    agreements,
    all_agree,
    allows,
    leaves_unset,
    record_effects,
)
from p4conform.prove.steps import Hop, Step, Stimulus, stimulus
from p4conform.symbolic.exploration import Exploration, Path, all_ways, race_in, use_real_ports
from p4conform.symbolic.reentries import Way
from p4conform.symbolic.state import Access, written_indices
from p4conform.symbolic.world import World, every, some
from p4interp.arch.stateful import RegisterArray
from p4interp.semantics.access import INVALID_READ
from p4interp.semantics.cells import Kept
from p4interp.semantics.pieces import Piece
from p4interp.semantics.storage import UNINITIALIZED
from p4interp.values.cases import Simplifier
from p4interp.values.concrete import Filled
from p4interp.values.scalar import Domain, Origin, Scalar, equal, ones, select
from p4interp.values.solver import Model
from p4interp.values.symbolic import variables_in

_RETRIES = 3
_CUT = " (one of them is too narrow for this action data, and was given its low bits)"


class _Plain(NamedTuple):
    """The domain of `Setting.is_plain`."""

    is_full: Scalar

    def unknown(self, width: int, origin: Origin) -> Scalar:
        is_unset = origin.rule in (UNINITIALIZED, INVALID_READ)
        return select(self.is_full, ones(width), 0) if is_unset else 0


class Comparison:
    """Side `wider` must be able to do whatever the other can."""

    def __init__(
        self, runs: Sequence[Exploration], pairing: Pairing, lives: Sequence[Life], phase: int
    ) -> None:
        self._runs, self._pairing, self._lives, self._phase = runs, pairing, lives, phase
        self._world, self._has_port = runs[0].world, pairing.comparing.has_port
        self._is_free = lives[0].phases[phase] is None
        for run, life in zip(runs, lives, strict=True):
            set_up(run, life.phases[phase], empty_groups=True)
            if life.setting.is_plain:
                run.settle()
            if life.setting.assumption:
                run.assume(life.setting.assumption)
            record_effects(run.switch)
        use_real_ports(runs)
        states = [run.plane.state for run in runs]
        self._past = Past(self._world, states, SoFar(lives, phase, self._world))
        self.doubted = False
        """Whether the solver found a difference that did not replay."""
        self.has_packets = False
        """Whether any packet gets through both, and is not left out for the port that it takes."""
        self._by_steps = bool(self._world.precision.forgotten)
        """Whether the two must make the same steps, since copies race. That is more than needed."""
        self._way: Way | None = None
        self._simplified = Simplifier(self._world.solver, self._world.check_time)
        is_plain = lives[0].setting.is_plain
        self._domain = (
            _Plain(self._world.variable("filling", 1)) if is_plain else self._world.domain
        )
        self._paths: list[list[Path]] = []

    def gap(self) -> str:
        """Why it is no proof that no difference was found, if it is not."""
        if self._incomplete() or not self.doubted:
            return self._incomplete()
        if self._by_steps:
            return race_in(self._world.precision.forgotten)
        return unconfirmed("a difference", self._past.needs_state)

    def difference(self, sides: Sequence[int]) -> Difference | None:
        """With each of the sides as the wider. Raises `BoundReached`."""
        for wider in sides:
            if found := self._in_first_values(wider):
                return found
        for way in all_ways(self._runs):
            self._way = way
            self._paths = [self._explore(side, self._domain, shared=True) for side in (0, 1)]
            # Of programs that leave nothing open, each refines the other or neither does.
            for wider in sides if any(map(_leaves_open, self._paths)) else sides[:1]:
                if found := self._in_paths(wider):
                    return found
            if way is None:
                self.has_packets = self._has_packets()
            if self.doubted:
                break
        if len(sides) == 1 and not self._runs[1 - sides[0]].racing:
            # The races of the wider only add to what it can do.
            self._runs[sides[0]].racing.clear()
        return None

    def _incomplete(self) -> str:
        return self._runs[0].incomplete or self._runs[1].incomplete

    def _has_packets(self) -> bool:
        def possible(conditions: Iterable[Scalar]) -> bool:
            return any(self._world.solve([each]) is not None for each in conditions)

        paths = [(path.condition & path.alive, path) for path in self._paths[0]]
        if self._has_port and (sent := [(w, d.port) for w, p in paths for d in p.departures]):
            return possible(when & self._has_port(port) for when, port in sent)
        is_plain = not self._lives[0].setting.assumption and any(p.alive == 1 for _, p in paths)
        return is_plain or possible(when for when, _ in paths)

    def _explore(self, side: int, domain: Domain, shared: bool = False) -> list[Path]:
        """Runs that are `shared` draw the same unknowns, in the order that they come to them."""
        self._world.domain.start_afresh()
        if shared:
            self._world.domain.count = 0
        return self._runs[side].paths_in(domain, self._way)

    def _data_fits(self) -> Scalar:
        return every(run.plane.values.fit for run in self._runs)

    def _readings(self) -> tuple[Access, ...]:
        return tuple(each for run in self._runs for each in run.plane.state.readings())

    def _in_first_values(self, wider: int) -> Difference | None:
        states = [run.plane.state for run in self._runs]
        given = [(life.phases[self._phase] or p4stf.Script()).commands for life in self._lives]
        for pair in self._pairing.arrays:
            both = [
                (s, a) for s, a in zip(states, pair, strict=True) if isinstance(a, RegisterArray)
            ]
            for index in {n for state, each in both for n in state.telling_indices(each)}:
                values = [state.set_up(each, index) for state, each in both]
                inside = every(each.holds(index) for each in pair)
                if inside == 1 and all_agree(values[wider], values[1 - wider], allows) != 1:
                    scripts = [[*c, *checks_of(a, index)] for c, a in zip(given, pair, strict=True)]
                    if found := self._replayed(wider, scripts, []):
                        return found
                    self.doubted = True
        return None

    def _in_paths(self, wider: int) -> Difference | None:
        """Whatever the wider leaves open, some choice of it must give what the other does.

        Two choices are tried before the solver is asked for any: the other's own, and zero.
        """
        choices, is_open = list(self._paths[wider]), any(p.unknowns for p in self._paths[wider])
        for path in self._paths[1 - wider]:
            outcome = self._search(wider, path, choices, same_pieces)
            if outcome is False:
                if is_open and len(choices) == len(self._paths[wider]):
                    choices += self._explore(wider, Filled(0))
                # A difference in fate is much easier to find than one in bits.
                outcome = self._search(wider, path, choices, _whatever)
                if not isinstance(outcome, Difference):
                    outcome = self._search(wider, path, choices, same_bits)
            if isinstance(outcome, Difference):
                return outcome
            if outcome is False and not self.doubted:
                # One choice of the wider's may match one copy, and not each of several.
                self._runs[wider].counts_copies |= path.varies_by_copy
                is_hopeless = self._by_steps or not is_open or path.varies_by_copy
                self.doubted = is_hopeless or self._differs_for_every_choice(wider, path)
        return None

    def _search(
        self, wider: int, path: Path, choices: list[Path], same: SamePacket
    ) -> Difference | bool:
        """A difference that replays, or else whether the choices match the path."""
        world, condition = self._world, self._unmatched(wider, path, choices, same)
        if self._way is not None:
            return self._past.allows(condition, self._readings()) is None
        wishes = self._runs[0].wishes(path.asked, *(choice.asked for choice in choices))
        wishes.insert(1, self._data_fits())
        if same is not same_pieces:
            # Where only an unknown makes them differ, some choice of the wider's often matches it.
            wishes.insert(1, every(equal(value, 0) for _, value in path.unknowns))
        confirmed = partial(self._confirmed, wider, path, same is same_bits)
        sent = partial(self._stimulus, wider, path, condition)
        for attempt in range(_RETRIES if same is same_bits else 1):
            example = None
            goal = Step(condition, (Hop(self._readings()),), sent)
            # A condition that only suspects is not worth a long search.
            is_exact = same is same_bits and not self._by_steps
            for example in islice(self._past.examples(goal, wishes), None if is_exact else 1):
                if found := confirmed(example):
                    # The condition only suspects a difference, which a shorter packet may not show.
                    is_shorter = example.shorten(world, wishes)
                    return (confirmed(example) if is_shorter else None) or found
            if example is None or self._past.needs_state:
                return example is None and attempt == 0
            condition &= equal(world.packet.bits, example.model[world.packet.bits]) ^ 1
        return False

    def _unmatched(self, wider: int, path: Path, choices: list[Path], same: SamePacket) -> Scalar:
        def side(number: int, taken: Path) -> Side:
            run = self._runs[number]
            return Side(run.switch, run.plane.sharing, run.memory, taken.memory)

        def matches(choice: Path) -> Scalar:
            outputs = same_outputs(self._world, choice, path, same, self._has_port)
            if (outputs := choice.condition & outputs) == 0:
                return 0
            if not self._has_port and len(choice.departures) != len(path.departures):
                return outputs
            sides, ignored = (
                (side(wider, choice), side(1 - wider, path)),
                self._pairing.comparing.ignored,
            )
            same_state = every(holds for _, holds in agreements(*sides, ignored=ignored))
            if self._has_port:
                # A packet for another port is left out, but not what later ones can read of it.
                sent = (each for one in (choice, path) for each in one.departures if not each.way)
                readable = agreements(*sides, ignored=ignored, only_stores=True)
                is_left_out = some(self._has_port(each.port) ^ 1 for each in sent)
                same_state |= is_left_out & every(holds for _, holds in readable)
            return outputs & (path.alive ^ 1 | same_state)

        is_partial = self._incomplete() or self._lives[0].setting.assumption
        covered = some(choice.condition for choice in choices) if is_partial else 1
        unmatched = path.condition & covered & (some(map(matches, choices)) ^ 1)
        return self._simplified(unmatched) & (self._pairing.related() if self._is_free else 1)

    def _differs_for_every_choice(self, wider: int, path: Path) -> bool:
        world = self._world
        before = set(world.domain.origins)
        choices = self._explore(wider, world.domain)
        own = world.domain.origins.keys() - before
        unmatched = self._unmatched(wider, path, choices, same_bits)
        # A function of the world is fixed only where it is applied, which must not vary here.
        if variables_in(world.arguments()).intersection(own):
            return True
        unmatched &= self._past.known(self._readings())
        return world.holds_for_all(unmatched, sorted(own, key=str))

    def _taken(self, wider: int, path: Path, model: Model) -> list[tuple[Exploration, Path]]:
        taken = [(self._runs[1 - wider], path)]
        others = (each for each in self._paths[wider] if model[each.condition])
        return taken + [(self._runs[wider], each) for each in others][:1]

    def _stimulus(self, wider: int, path: Path, condition: Scalar, model: Model) -> Stimulus:
        asked = [(run, each.asked) for run, each in self._taken(wider, path, model)]
        return stimulus(model, self._phase, asked, [condition])

    def _confirmed(
        self, wider: int, path: Path, exactly: bool, example: Example
    ) -> Difference | None:
        model, stimuli, firsts = example.model, example.stimuli(), example.firsts()
        taken = self._taken(wider, path, model)
        setups = self._pairing.commands(model, (q for _, p in taken for q in p.asked.questions))
        checks = list(self._checks(model, taken, setups))
        chosen = [(origin, model[value]) for origin, value in path.unknowns]
        rates = [list(run.plane.meter_commands()) for run in self._runs]
        for with_rates in (False, True) if self._is_free and any(rates) else (False,):
            scripts = []
            for side, (run, life) in enumerate(zip(self._runs, self._lives, strict=True)):
                own = [*rates[side] * with_rates, *setups[side], *run.plane.state.commands(firsts)]
                ending = (check for both in checks for check in both[side])
                scripts.append([*commands_for(life.phases, own, stimuli), *ending])
            if found := self._replayed(wider, scripts, stimuli, chosen, exactly):
                return found._replace(message=found.message + _CUT * (not model[self._data_fits()]))
        return None

    def _checks(
        self,
        model: Model,
        taken: Sequence[tuple[Exploration, Path]],
        setups: Sequence[Sequence[p4stf.Command]],
    ) -> Iterator[list[Sequence[p4stf.Command]]]:
        """For each cell that either program writes, the commands that read it in each."""
        for pair in self._pairing.arrays:
            own = ((pair[self._runs.index(run)], path) for run, path in taken)
            indices = [model[n] for array, path in own for n in written_indices(array, path.memory)]
            if isinstance(pair[0], Kept):
                continue
            if indices and pair[0].size is None:
                indices = list(range(min(map(_handles, pair, setups))))
            for index in dict.fromkeys(indices):
                ours, theirs = (checks_of(array, index) for array in pair)
                if len(ours) == len(theirs):
                    yield [ours, theirs]

    def _replayed(
        self,
        wider: int,
        scripts: Sequence[Sequence[p4stf.Command]],
        stimuli: Sequence[Stimulus],
        chosen: Chosen = (),
        exactly: bool = True,
    ) -> Difference | None:
        pairs = zip(self._runs, scripts, strict=True)
        cases = [replace(run.case, script=p4stf.Script(tuple(script))) for run, script in pairs]
        may_race = self._by_steps or bool(self._runs[wider].racing)
        comparing = self._pairing.comparing._replace(may_race=may_race, overtakes=self._by_steps)
        found = confirm(cases, wider, stimuli, comparing, chosen=chosen, exactly=exactly)
        if found is None:
            return None
        own = [case.script if self._is_free else p4stf.Script() for case in cases]
        advice = self._pairing.advice(own, found.message)
        return found._replace(message=found.message + f" ({advice})" * bool(advice))


def _whatever(world: World, a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    return 1


def _handles(array: Array, setup: Sequence[p4stf.Command]) -> int:
    """Of the entries that the table of a direct object has."""
    if isinstance(array, Kept) or (table := array.table) is None:
        return 0
    added = (isinstance(each, p4stf.Add) and table.name.endswith(each.table) for each in setup)
    return len(list(table.entries)) + sum(added)


def _leaves_open(paths: Iterable[Path]) -> bool:
    return any(path.unknowns or any(leaves_unset(path.memory)) for path in paths)
