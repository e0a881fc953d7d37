"""A program on all packets at once, with the condition under which each goal is met."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import partial

import p4stf
from p4conform.symbolic.exploration import Exploration, Path, all_ways
from p4conform.symbolic.questions import Question
from p4conform.symbolic.replication import SUBJECTS
from p4conform.symbolic.state import Access, contents
from p4conform.symbolic.world import NEAR_BYTES, World, all_equal, every, some
from p4conform.testgen.facts import Asking, Facts
from p4conform.testgen.headers import ETHERNET_BYTES, LONGEST_FRAME, SHORTEST_FRAME
from p4conform.testgen.probe import FEW_ELEMENTS, Goal, Probe, Record
from p4conform.testgen.suite import Candidate, Draft, Suite
from p4interp.core.tree import Statement
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached, Thunk
from p4interp.semantics.hooks import Region
from p4interp.semantics.layout import Value, value_and_mask
from p4interp.semantics.memory import Memory
from p4interp.semantics.merging_flow import Unreachable
from p4interp.values.scalar import Scalar, equal, less, select
from p4interp.values.solver import Model
from p4interp.values.symbolic import Form, Substitution, Term, terms_in

_FEW_PORTS = 8
_SESSIONS = 1 << 15
"""bmv2 has no more, and the groups from here on are for them."""
_EXPLORING_SHARE = 0.5


class Leeway(Enum):
    """How far a packet may be from the plainest."""

    NONE = auto()
    HAZARD = auto()
    """It may read an invalid header, as some programs do for every packet."""
    ALL = auto()
    """Its length, group and session only have to be legal."""


@dataclass(frozen=True, slots=True, eq=False)
class Route:
    """A path, with what happens on it."""

    path: Path
    record: Record
    from_outside: bool

    def meets(self, goals: Collection[Goal]) -> Scalar:
        return some(dict.fromkeys(self.record.met[goal] for goal in goals))


class _Limits:
    """A scheduler around the exploration's own, which ends a path that goes on for too long."""

    def __init__(self, run: Exploration, most_passes: int) -> None:
        self._machine, self._flow, self._most = run.switch.machine, run.flow, most_passes
        assert self._machine.scheduler is not None
        self._inner, self._depth = self._machine.scheduler, 0
        self._filled: Counter[tuple[Memory, Statement]] = Counter()

    def queuing(self, run: Thunk) -> Thunk:
        return self._inner.queuing(partial(self._run_at, self._depth + 1, run))

    def call(self, extern: object, run: Thunk) -> Value:
        return self._inner.call(extern, run)

    def region(self, kind: Region, run: Thunk) -> Value:
        return self._inner.region(kind, run)

    def fill(self, extract: Statement) -> None:
        key = self._machine.memory, extract
        self._filled[key] += 1
        if self._filled[key] > FEW_ELEMENTS:
            self._end(f"only {FEW_ELEMENTS} headers of a stack were followed")

    def _run_at(self, depth: int, run: Thunk) -> None:
        if depth > self._most:
            self._end(f"a packet can make more than the {self._most} passes that are followed")
        self._depth = depth
        self._filled.clear()
        try:
            run()
        finally:
            self._depth = 0

    def _end(self, why: str) -> None:
        self._flow.incomplete = why
        raise Unreachable


class Behaviour:
    def __init__(self, suite: Suite, world: World, depth: int, is_first: bool) -> None:
        """It follows `depth` passes in a row of a packet and its copies.

        The first attempt is the one that looks for faults, and it fills no large stack.
        """
        scope = self._scope = suite.scope
        self.world = world
        self._probe = Probe(scope.with_faults and is_first, world.check_time)
        self._probe.on_filling = self._fill if is_first else None
        run = self.run = Exploration(suite.case, world, self._probe, is_lenient=False)
        run.configure(suite.case.script)
        run.memory = Memory()
        if scope.condition:
            run.assume(scope.condition)
        if scope.entries:
            run.plane.free_tables(scope.defaults, beside_entries=not scope.defaults)
            given = run.switch.architecture.replication
            if not given.groups and not given.sessions:
                run.plane.free_replication()
        if scope.defaults:
            run.plane.free_objects()
        run.plane.state.free(Memory())
        self._probe.watch(run.switch, suite.entries)
        self.stores = {run.plane.state.key(each): each for each in run.plane.state.stores}
        self._limits = run.switch.machine.scheduler = _Limits(run, depth)
        tables = run.switch.tables.values()
        self._tables = {f"table {each.name}/{len(each.formats)}": each for each in tables}
        self._unspecified: dict[str, set[int]] = defaultdict(set)
        """For each table, the places of the keys that an entry has had to leave out."""
        self._hashed: dict[str, dict[int, None]] = {}
        self.routes: list[Route] = []
        """Those on which a packet is sent come first, since it shows what was done."""
        self.gap = self._explore()
        """Why the routes do not stand for all that can happen, if they do not."""
        self.unspecified_is_zero = every(equal(each, 0) for each in world.domain.origins)

    def _fill(self, extract: Statement) -> None:
        self._limits.fill(extract)

    def _explore(self) -> str:
        try:
            with self.world.within(_EXPLORING_SHARE):
                for way in all_ways([self.run]):
                    for path in self.run.paths(way):
                        self.routes.append(Route(path, self._probe.records[path.memory], not way))
        except (BoundReached, UnsupportedError) as error:
            return str(error)
        finally:
            self.routes.sort(key=lambda each: _order(each.path))
        return self.run.flow.incomplete or ("" if not self.stores else self.run.incomplete)

    def sendable(self, route: Route) -> list[Scalar]:
        """What no test can do without."""
        path = route.path
        added = (q for q in path.asked.questions if " lost " in q.subject)
        kept = every(each.answer[0] ^ 1 for each in added)
        has_bytes = less(max(self._scope.shortest - 1, 0), self.world.length)
        return [path.condition, path.alive, path.asked.outside_value_sets, kept, has_bytes]

    def plain(self, route: Route, leeway: Leeway = Leeway.NONE) -> list[Scalar]:
        """What makes a test realistic and portable, the most important first."""
        length, path = self.world.length, route.path
        legal = [less(ETHERNET_BYTES - 1, length), less(length, LONGEST_FRAME + 1)]
        copying = (each for each in path.asked.questions if each.subject in SUBJECTS)
        legal.append(every((each.asked ^ 1) | less(each.key[0], _SESSIONS) for each in copying))
        if leeway is Leeway.ALL:
            return legal
        ports = (less(each.port, _FEW_PORTS) for each in path.departures if not each.way)
        return [
            *legal,
            route.record.hazard ^ 1 if leeway is Leeway.NONE else 1,
            less(SHORTEST_FRAME - 1, length),
            equal(length, NEAR_BYTES),
            every(path.asked.wishes),
            less(self.world.port, _FEW_PORTS),
            every(ports) if self._scope.entries else 1,
        ]

    def pins(self, leeway: Leeway) -> dict[Term, int]:
        """The variables that a plain packet fixes. Without them the formulas are much smaller."""
        length = self.world.length
        assert isinstance(length, Term)
        fixed = {} if leeway is Leeway.ALL else {length: NEAR_BYTES}
        return fixed | dict.fromkeys(self.world.domain.origins, 0)

    def agrees(self, route: Route, draft: Draft, more: Facts) -> Iterator[Scalar]:
        """That the control plane answers as it has in a test, and adds nothing to a full table."""
        facts = {**draft.facts, **more}
        for question in route.path.asked.questions:
            subject, is_known = question.subject, list[Scalar]()
            for asking, answer in ((a, b) for a, b in facts.items() if a.subject == subject):
                pairs = zip(question.key, asking.key, strict=False)
                sames = [1 if known is None else equal(key, known) for key, known in pairs]
                is_known.append(every(sames))
                near = every(s for n, s in enumerate(sames) if n not in self._unspecified[subject])
                yield (question.asked & near ^ 1) | all_equal(question.answer, answer)
            if subject in self._tables and draft.bench.room(self._tables[subject].name) <= 0:
                misses = every(equal(each, 0) for each in question.answer)
                yield (question.asked ^ 1) | misses | some(is_known)

    def readings(self, draft: Draft, state: Memory, exact: bool = False) -> dict[Access, Scalar]:
        """For each element of a store that a packet may read: that it is as in the state.

        Inverting a hash is slow. So unless `exact`, a hash leads to a written element only from
        data that an earlier packet had.
        """
        held = dict(zip(self.stores, draft.bench.contents(state), strict=True))
        found = {}
        for access in self.run.plane.state.readings():
            store, written = self.stores[access.store], held[access.store]
            cells = [value_and_mask(each)[0] for each in contents(store, store.cells.first)]
            is_known = 1 if exact or not written else self.is_known(access.at)
            for index, values in written.items():
                here = is_known & equal(access.at, index)
                cells = [select(here, new, old) for new, old in zip(values, cells, strict=True)]
            found[access] = all_equal(access.cells, cells)
        return found

    def is_known(self, index: Scalar) -> Scalar:
        """That if it comes from a hash, that is the real one of some data that a model had."""

        def of_digest(digest: Term) -> Scalar:
            name, data = digest.operands
            real, known = digest.domain.functions[name], self._hashed.get(name, ())
            return some(equal(data, k) & equal(digest, real(k) & digest.high) for k in known)

        return behind(index, of_digest, 1)

    def _note_hashes(self, model: Model) -> None:
        for access in self.run.plane.state.readings():
            for name, data in (each.operands for each in digests([access.at])):
                if model[access.when]:
                    self._hashed.setdefault(name, {})[model[data]] = None

    def candidate(self, route: Route, model: Model) -> Candidate:
        self._note_hashes(model)
        asked, origins = route.path.asked, self.world.domain.origins

        def flipped(term: Term) -> int | None:
            if term.form is not Form.VARIABLE:
                return None
            return model[term] ^ term.high if term in origins else model[term]

        otherwise = Substitution(flipped)
        facts: dict[Asking, tuple[int, ...]] = {}
        commands: list[tuple[object, Sequence[p4stf.Command]]] = []
        for question in (each for each in asked.questions if model[each.asked]):
            asking = self._asking(question, model, otherwise)
            if asking not in facts:
                facts[asking] = tuple(model[each] for each in question.answer)
                loosened = [self._loosened(each, asking) for each in question.commands(model)]
                commands.append((asking, loosened))
        return Candidate((self.run.packet(model, asked),), tuple(commands), facts)

    def _asking(self, question: Question, model: Model, otherwise: Substitution) -> Asking:
        """`otherwise` gives values as the model does, but for all that is unspecified."""
        key: list[int | None] = [model[each] for each in question.key]
        if table := self._tables.get(question.subject):
            # A made entry has one member, so it answers alike whatever a selector is given.
            del key[len(table.formats) :]
            for place, format_ in enumerate(table.formats):
                if format_.kind != "exact" and otherwise(question.key[place]) != key[place]:
                    key[place] = None
                    self._unspecified[question.subject].add(place)
        return Asking(question.subject, tuple(key))

    def _loosened(self, command: p4stf.Command, asking: Asking) -> p4stf.Command:
        """An entry that takes any value for each key that is unspecified."""
        if not isinstance(command, p4stf.Add):
            return command
        keys, formats = [], self._tables[asking.subject].formats
        for key, value, format_ in zip(command.keys, asking.key, formats, strict=True):
            if value is not None:
                keys.append(key)
            elif format_.kind != "range":
                # p4c's runner wants at least one key.
                keys.append(replace(key, match=p4stf.Number.masked(0, 0, format_.width)))
        return replace(command, keys=tuple(keys))

    def with_state(self, route: Route, model: Model) -> Candidate:
        """One for which the control plane writes the registers."""
        state, candidate = self.run.plane.state, self.candidate(route, model)
        read = (found_in(model, each) for each in state.readings() if model[each.when])
        return replace(candidate, commands=(*candidate.commands, (None, state.commands(read))))

    def outside(self) -> Iterator[Route]:
        return (route for route in self.routes if route.from_outside)


def digests(values: Iterable[Scalar]) -> list[Term]:
    return [each for each in terms_in(values) if each.form is Form.DIGEST]


def behind(index: Scalar, of_digest: Callable[[Term], Scalar], otherwise: Scalar) -> Scalar:
    """A value for the hash that an index is computed from, which may depend on the branch taken."""
    made: dict[object, Scalar] = {}

    def of(term: object) -> Scalar:
        if term not in made and isinstance(term, Term) and digests([term]):
            if term.form is Form.DIGEST:
                made[term] = of_digest(term)
            elif term.form is Form.SELECT:
                made[term] = select(term.operands[0], *map(of, term.operands[1:]))
            else:
                made[term] = of(next(each for each in term.operands if digests([each])))
        return made.get(term, otherwise)

    return of(index)


def found_in(model: Model, access: Access) -> Access:
    return Access(access.store, model[access.at], tuple(model[each] for each in access.cells))


def _order(path: Path) -> tuple[bool, bool, int]:
    return any(each.way for each in path.departures), not path.departures, len(path.departures)
