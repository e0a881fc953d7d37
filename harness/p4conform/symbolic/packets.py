"""Packets and entries that reach each statement, branch, transition and table action."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4conform.symbolic.exploration import Exploration, Path, Timekeeper
from p4conform.symbolic.questions import setup
from p4conform.symbolic.world import NEAR_BYTES, World, all_equal, every, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached, Flow
from p4interp.semantics.observers import Coverage, Part
from p4interp.values.concrete import Filled
from p4interp.values.scalar import Scalar, less
from p4interp.values.solver import Model

DEFAULT_SECONDS = 10.0
_SHORTEST_PACKET = 14
_PATHS = 24


class _Goals(Timekeeper):
    def __init__(self, world: World) -> None:
        super().__init__(world)
        self.flow = Flow()
        self.reached: dict[Part, Scalar] = {}
        """The condition for reaching each part on the current path."""

    def reach(self, part: Part) -> None:
        super().reach(part)
        self.reached[part] = self.reached.get(part, 0) | self.flow.guard


def covering_script(case: Case, seconds: float = DEFAULT_SECONDS, seed: int = 0) -> p4stf.Script:
    """The case's script, followed by entries and packets for the parts that it does not reach.

    The search stops when it has spent `seconds` of processor time, and keeps what it has.
    """
    search = _Search(case, World(seconds, seed))
    with suppress(BoundReached, UnsupportedError):
        search.run()
    return replace(case.script, commands=tuple(search.commands))


class _Search:
    def __init__(self, case: Case, world: World) -> None:
        self._case, self._world = case, world
        self.commands = list(case.script.commands)
        self._coverage = Coverage()
        self._reference = Reference(case, undefined=Undefined.ZERO, observer=self._coverage)
        self._installed: list[tuple[str, tuple[int, ...], tuple[int, ...]]] = []
        """The answers that earlier entries have fixed: subject, key and answer."""

    def run(self) -> None:
        for _ in self._reference.steps():
            pass
        if self._coverage.parts <= self._coverage.hits.keys():
            return
        goals = _Goals(self._world)
        # The solver must not count on a value that it cannot choose.
        run = Exploration(self._case, self._world, goals, Filled(0))
        goals.flow = run.flow
        run.configure(self._case.script)
        run.plane.free_tables(defaults=False, beside_entries=True)
        given = run.switch.architecture.replication
        if not given.groups and not given.sessions:
            run.plane.free_replication()
        paths: list[tuple[Path, dict[Part, Scalar]]] = []
        with suppress(BoundReached):
            for path in run.paths():
                paths.append((path, goals.reached))
                goals.reached = {}
                if len(paths) == _PATHS or (path.departures and self._world.spent() > 0.4):
                    break
        # A packet that is sent shows what the part did.
        for path, reached in sorted(paths, key=lambda each: not each[0].departures):
            self._cover(run, path, reached)

    def _cover(self, run: Exploration, path: Path, reached: dict[Part, Scalar]) -> None:
        world, hits = self._world, self._coverage.hits
        usable = less(_SHORTEST_PACKET - 1, world.length) & less(world.length, NEAR_BYTES + 1)
        ports = every(less(departure.port, 8) for departure in path.departures)
        base = [path.condition, path.alive, less(0, world.length), less(world.port, 4)]
        tried: set[Part] = set()
        while wanted := [p for p in reached if not hits[p] and p not in tried]:
            goal = some(reached[part] for part in wanted)
            wishes = [path.asked.outside_value_sets, usable, every(path.asked.wishes), ports]
            model = world.solve([*base, self._as_installed(path), goal], wishes)
            if model is None:
                return
            tried.update(part for part in wanted if model[reached[part]])
            self._add(run, path, model)

    def _as_installed(self, path: Path) -> Scalar:
        return every(
            (all_equal(question.key, key) ^ 1) | all_equal(question.answer, answer)
            for question in path.asked.questions
            for subject, key, answer in self._installed
            if subject == question.subject
        )

    def _add(self, run: Exploration, path: Path, model: Model) -> None:
        reference, before = self._reference, len(self._coverage.hits)
        for command in setup(model, path.asked.questions, self.commands):
            with suppress(p4stf.StfError):
                reference.control.configure(command, reference.states)
                self.commands.append(command)
        for question in path.asked.questions:
            if model[question.asked] and question.commands(model):
                key, answer = (
                    tuple(model[v] for v in vs) for vs in (question.key, question.answer)
                )
                self._installed.append((question.subject, key, answer))
        packet = run.packet(model, path.asked)
        outcome = reference.outcomes(packet)[0]
        if len(self._coverage.hits) > before and not outcome.halted:
            reference.keep([outcome.memory])
            self.commands.append(packet)
