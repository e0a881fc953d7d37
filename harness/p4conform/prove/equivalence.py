"""Whether two whole programs send the same packets and keep the same state."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import p4stf
from p4conform.case import Case
from p4conform.prove.differences import Difference, confirm
from p4conform.prove.mapping import Mapping, Relation, all_hold
from p4conform.prove.outputs import (
    SamePacket,
    any_index,
    same_bits,
    same_outputs,
    same_pieces,
    same_state,
    shared_arrays,
)
from p4conform.prove.results import Conclusion, Result
from p4conform.prove.setting import Setting, any_control_plane
from p4conform.symbolic.exploration import Asked, Exploration, Path
from p4conform.symbolic.world import World, every, some
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.core.types import annotation
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.control_plane import control_plane_name, data_parameters
from p4interp.semantics.flow import BoundReached
from p4interp.values.concrete import Filled
from p4interp.values.scalar import Domain, Scalar, equal
from p4interp.values.solver import Model, Undecided
from p4interp.values.symbolic import variables_in

_RETRIES = 3
_APART = 1 << 24
"""Runs whose unknowns are numbered this far apart share none."""


@dataclass(slots=True)
class _Side:
    run: Exploration
    paths: list[Path]
    has_unknowns: bool = False


def equivalent(
    a: Case, b: Case, setting: Setting, mapping: Mapping | None = None, *, refines: bool = False
) -> Result:
    """With `refines`, the second may also fix values that the first leaves open.

    Raises `ProgramError`, `StfError` and `DocumentError`.
    """
    claim = "refinement" if refines else "equivalence"
    try:
        shallow = World(setting.seconds)
        for world in (shallow, shallow.deepened()):
            comparison = _Comparison(a, b, setting, mapping or Mapping(), world)
            found = comparison.refines(0, 1)
            if found is None and not refines and comparison.has_unknowns:
                found = comparison.refines(1, 0)
            if found or not comparison.incomplete:
                break
    except BoundReached as error:
        return Result(claim, Conclusion.INCONCLUSIVE, str(error))
    except UnsupportedError as error:
        return Result(claim, Conclusion.UNSUPPORTED, str(error))
    if found is None and comparison.incomplete:
        return Result(claim, Conclusion.INCONCLUSIVE, comparison.incomplete)
    if found is None and comparison.unpaired and setting.entries is None:
        table, action = comparison.unpaired[0]
        message = f"only one program has {action} in table {table}; pair it in a mapping"
        return Result(claim, Conclusion.INCONCLUSIVE, message)
    if found is None:
        return Result(claim, Conclusion.PROVED, assumptions=tuple(comparison.assumptions))
    return Result(claim, Conclusion.REFUTED, found.message, counterexamples=found.scripts)


class _Comparison:
    def __init__(self, a: Case, b: Case, setting: Setting, mapping: Mapping, world: World) -> None:
        self._world, self._renamed = world, mapping.renamed
        runs = [Exploration(case, self._world) for case in (a, b)]
        self._relations = [Relation(written, runs) for written in mapping.relations]
        self._name_tables(runs)
        for run in runs:
            self.assumptions = any_control_plane(run, setting.entries)
            run.watched_state = (RegisterArray, CounterArray)
        self.assumptions.append(
            "what both programs name alike, or the mapping renames, holds the same"
        )
        self.assumptions += (
            "keys and action data that the two name differently are paired by position",
            "only packets matter, and the indexed registers and counters that both have",
        )
        self.assumptions += (f"for all keys, {relation.text}" for relation in self._relations)
        self._runs_alone = 0
        self._sides: list[_Side] = []
        for run in runs:
            paths = self._explore(run, self._world.domain, 0)
            self._sides.append(_Side(run, paths, any(path.unknowns for path in paths)))
        self.has_unknowns = any(side.has_unknowns for side in self._sides)

    @property
    def incomplete(self) -> str:
        return self._sides[0].run.flow.incomplete or self._sides[1].run.flow.incomplete

    @property
    def unpaired(self) -> list[tuple[str, str]]:
        """The tables and actions that were left out of the proof, of those that do anything."""
        return [
            (name, item.action.name)
            for run in (side.run for side in self._sides)
            for name, table in run.switch.tables.items()
            for item in table.table.actions
            if (name, item.action.name) in run.plane.barred and item.action.body.statements
        ]

    def _name_tables(self, runs: Sequence[Exploration]) -> None:
        allowed: list[set[tuple[str, str]]] = []
        for number, run in enumerate(runs):
            own = {name for relation in self._relations for name in relation.tables(run)}
            names = (self._renamed if number else {}) | {name: f"{number} {name}" for name in own}
            run.plane.shared_name = lambda name, names=names: names.get(name, name)  # type: ignore[misc]
            run.plane.fixed_defaults = own
            allowed.append(set(_installable(run).values()))
        for run, other in zip(runs, reversed(runs), strict=True):
            theirs = set(_signatures(other).values())
            run.plane.by_name = {own for own, names in _signatures(run).items() if names in theirs}
        # An entry is given to both programs, so it can only have an action that both take.
        for run, pairs in zip(runs, reversed(allowed), strict=True):
            tables = {table for table, _ in pairs}
            run.plane.barred = {
                own
                for own, pair in _installable(run).items()
                if pair[0] in tables and pair not in pairs
            }

    def _explore(self, run: Exploration, domain: Domain, first_unknown: int) -> list[Path]:
        run.switch.machine.domain, self._world.domain.count = domain, first_unknown
        return list(run.paths())

    def refines(self, wider: int, narrower: int) -> Difference | None:
        """What the one can do and the other cannot. Raises `BoundReached`.

        Whatever the first leaves open, some choice of it must give what the second does. Two
        choices are tried before the solver is asked for any: the second's own, and zero.
        """
        spec, other = self._sides[wider], self._sides[narrower]
        choices = list(spec.paths)
        for path in other.paths:
            if (model := self._differs(wider, path, choices, same_pieces)) is None:
                continue
            if found := self._confirmed(wider, path, model):
                return found
            if spec.has_unknowns and len(choices) == len(spec.paths):
                choices += self._explore(spec.run, Filled(0), 0)
            excluded: list[Scalar] = []
            for _ in range(_RETRIES):
                model = self._differs(wider, path, choices, same_bits, excluded)
                if model is None and not excluded:
                    break
                if model is not None and (found := self._confirmed(wider, path, model)):
                    return found
                if model is not None:
                    packet = self._world.packet.bits
                    excluded.append(equal(packet, model[packet]) ^ 1)
            else:
                if not spec.has_unknowns or self._differs_for_every_choice(wider, path):
                    raise BoundReached("the solver finds a difference, but it does not replay")
        return None

    def _unmatched(self, wider: int, path: Path, choices: list[Path], same: SamePacket) -> Scalar:
        switches = [side.run.switch for side in self._sides]

        def matches(choice: Path) -> Scalar:
            first, second = (path, choice) if wider else (choice, path)
            if len(first.departures) != len(second.departures):
                return choice.condition & ((first.alive | second.alive) ^ 1)
            state = same_state(
                self._world, (switches[0], first), (switches[1], second), self._renamed
            )
            return (
                choice.condition & same_outputs(first, second, same) & ((first.alive ^ 1) | state)
            )

        covered = some(choice.condition for choice in choices) if self.incomplete else 1
        return path.condition & covered & (some(map(matches, choices)) ^ 1)

    def _differs(
        self,
        wider: int,
        path: Path,
        choices: list[Path],
        same: SamePacket,
        excluded: Sequence[Scalar] = (),
    ) -> Model | None:
        unmatched, related = self._unmatched(wider, path, choices, same), all_hold(self._relations)
        if related != 1 and self._world.solve([related]) is None:
            raise BoundReached("no control plane meets the relations of the mapping")
        asked = [path.asked, *(choice.asked for choice in choices)]
        wishes = [*self._world.realistic, every(w for each in asked for w in each.wishes)]
        return self._world.solve([unmatched, related, *excluded], wishes)

    def _differs_for_every_choice(self, wider: int, path: Path) -> bool:
        world = self._world
        before, self._runs_alone = set(world.domain.origins), self._runs_alone + 1
        choices = self._explore(self._sides[wider].run, world.domain, _APART * self._runs_alone)
        own = world.domain.origins.keys() - before
        unmatched = self._unmatched(wider, path, choices, same_bits) & all_hold(self._relations)
        # A function of the world is fixed only where it is applied, which must not vary here.
        if variables_in(world.arguments()).intersection(own):
            return True
        world.check_time()
        try:
            return world.solver.holds_for_all(unmatched, sorted(own, key=str))
        except Undecided as error:
            raise BoundReached(f"the solver gave no answer ({error})") from None

    def _confirmed(self, wider: int, path: Path, model: Model) -> Difference | None:
        runs = [side.run for side in self._sides]
        taken = [next((p for p in side.paths if model[p.condition]), path) for side in self._sides]
        packet = runs[0].packet(model, *(each.asked for each in taken))
        scripts = []
        for number, run in enumerate(runs):
            asked = taken[number].asked
            if not self._relations and not self._renamed:
                asked = Asked((*asked.questions, *taken[1 - number].asked.questions), (), ())
            setup = run.script(model, asked).commands[:-1]
            scripts.append(p4stf.Script((*(c for c in setup if _applies(c, run)), packet)))
        switches = [run.switch for run in runs]
        cells = [
            (names, model[any_index(self._world, switches[0].externs[names[0]])])
            for names in shared_arrays(switches[0], switches[1], self._renamed)
        ]
        cases = [replace(run.case, script=s) for run, s in zip(runs, scripts, strict=True)]
        return confirm(cases, wider, cells)


def _installable(run: Exploration) -> dict[tuple[str, str], tuple[str, str]]:
    """Each table and action that an entry can join, under its own names and the shared ones."""
    shared = run.plane.shared_name
    return {
        (name, item.action.name): (shared(name), shared(item.action.name))
        for name, table in run.switch.tables.items()
        for item in table.table.actions
        if not annotation(item.annotations, "defaultonly")
    }


def _signatures(run: Exploration) -> dict[tuple[str, str], tuple[str, str, frozenset[str]]]:
    """The names of each table's keys, and of the data of each of its actions."""
    shared, found = run.plane.shared_name, {}
    for name, table in run.switch.tables.items():
        found[name, ""] = shared(name), "", frozenset(key.name for key in table.formats)
        for item in table.table.actions:
            data = frozenset(map(control_plane_name, data_parameters(item)))
            found[name, item.action.name] = shared(name), shared(item.action.name), data
    return found


def _applies(command: p4stf.Command, run: Exploration) -> bool:
    match command:
        case _ if command in run.given:
            return True
        case p4stf.Add():
            table = run.switch.tables.get(command.table)
            return table is not None and len(table.formats) == len(command.keys)
        case p4stf.SetDefault():
            return command.table in run.switch.tables
        case p4stf.RegisterWrite():
            return command.register in run.switch.externs
    return True
