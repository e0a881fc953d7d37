"""A mapping file: how the control planes of two programs are related."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import NamedTuple

from p4conform.documents import Value, read_document
from p4conform.symbolic.conditions import Condition
from p4conform.symbolic.control_plane import takes_entries
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.questions import Question, data_leaves
from p4conform.symbolic.world import every, some
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.values.scalar import Scalar, ones, select
from p4stf import StfError
from p4stf.entries import resolve_name

FORMAT_VERSION = 1
_SIDES = ("a", "b")


@dataclass(frozen=True, slots=True)
class Mapping:
    renamed: tuple[tuple[Value, Value], ...] = ()
    """Tables, actions and registers of the second program, each with the first one's name."""
    relations: tuple[Value, ...] = ()
    ignored: tuple[Value, ...] = ()
    """Registers, counters and digests of either program, whose contents are not compared."""


def read_mapping(path: Path) -> Mapping:
    """Raises `OSError` or `DocumentError`."""
    fields = read_document(path, FORMAT_VERSION).fields(
        optional=("version", "rename", "relations", "ignore")
    )
    pairs = fields["rename"].pairs() if "rename" in fields else []
    relations = fields["relations"].items() if "relations" in fields else []
    ignored = fields["ignore"].items() if "ignore" in fields else []
    return Mapping(tuple(pairs), tuple(relations), tuple(ignored))


class _Atom(NamedTuple):
    """`a.TABLE(KEYS).hit`, `a.TABLE(KEYS).ACTION` or `a.TABLE(KEYS).ACTION.PARAMETER`."""

    run: Exploration
    table: TableState
    keys: tuple[str | int, ...]
    action: int | None = None
    parameter: str = ""

    def keys_at(self, variables: dict[str, Scalar]) -> list[Scalar]:
        return [
            (variables[key] if isinstance(key, str) else key) & ones(format_.width)
            for key, format_ in zip(self.keys, self.table.formats, strict=True)
        ]

    def question(self, variables: dict[str, Scalar]) -> Question:
        plane, keys = self.run.plane, self.keys_at(variables)
        return plane.entry(self.table, keys, plane.any_answer(self.table, keys))

    def value(self, variables: dict[str, Scalar]) -> Scalar:
        answers = self.run.plane.any_answer(self.table, self.keys_at(variables))
        hit = some(condition for condition, _ in answers)
        if self.action is None:
            return hit
        result: Scalar = 0
        for condition, choice in (*answers, (hit ^ 1, self.table.default)):
            if choice.action == self.action:
                data = dict(data_leaves(self.table.table.actions[self.action], choice))
                result = select(condition, data.get(self.parameter, 1), result)
        return result


Lookups = Callable[[Exploration, TableState], Iterable[Sequence[Scalar]]]


def _looked_up(run: Exploration, table: TableState) -> Iterable[Sequence[Scalar]]:
    return run.plane.lookups.get(table.name, {})


class Relation:
    """A condition on the answers of tables, which holds for all values of its variables."""

    def __init__(self, written: Value, runs: Sequence[Exploration]) -> None:
        """Raises `DocumentError`."""
        self.text = written.text()
        self._runs = dict(zip(_SIDES, runs, strict=True))
        self._atoms: list[_Atom] = []
        self._condition = written.parsed(lambda text: Condition(text, runs[0].machine, self._atom))

    def tables(self, run: Exploration) -> set[str]:
        return {atom.table.name for atom in self._atoms if atom.run is run}

    def holds(self, lookups: Lookups = _looked_up) -> Scalar:
        return every(
            self._condition.holds([atom.value(variables) for atom in self._atoms])
            for variables in self._instances(lookups)
        )

    def questions(self) -> Iterator[Question]:
        """A counterexample installs their entries, so that it meets the relation."""
        return (atom.question(each) for each in self._instances(_looked_up) for atom in self._atoms)

    def _instances(self, lookups: Lookups) -> Iterator[dict[str, Scalar]]:
        """The variables at each key that either program looked up. That is all a packet can see."""
        values: dict[str, dict[Scalar, None]] = {}
        for atom in self._atoms:
            for place, key in enumerate(atom.keys):
                if isinstance(key, str):
                    asked = [*lookups(atom.run, atom.table), *self.fixed_keys(atom.table)]
                    values.setdefault(key, {}).update({keys[place]: None for keys in asked})
        return (dict(zip(values, chosen, strict=True)) for chosen in product(*values.values()))

    def fixed_keys(self, table: TableState) -> Iterator[Sequence[Scalar]]:
        for atom in self._atoms:
            if atom.table is table and all(isinstance(key, int) for key in atom.keys):
                yield atom.keys_at({})

    def _atom(self, node: t.Node) -> str | None:
        found = re.fullmatch(r"([ab])\.([\w.]+)\(([\w, ]*)\)\.(\w+)(?:\.(\w+))?", render(node))
        if found is None:
            return None
        side, name, written, member, parameter = found.groups()
        run = self._runs[side]
        table = run.switch.tables[resolve_name(name, run.switch.tables, "table")]
        keys = tuple(_key(each) for each in written.replace(",", " ").split())
        if table.table.entries or not takes_entries(table):
            raise StfError(f"the entries of table {table.name} are not all the control plane's")
        if len(keys) != len(table.formats):
            raise StfError(f"table {table.name} has {len(table.formats)} keys, not {len(keys)}")
        for key, format_ in zip(keys, table.formats, strict=True):
            if isinstance(key, int) and key >> format_.width:
                raise StfError(f"{key} does not fit key {format_.name} of table {table.name}")
        if member == "hit":
            self._atoms.append(_Atom(run, table, keys))
            return "bool"
        actions = [item.action.name for item in table.table.actions]
        index = actions.index(resolve_name(member, actions, f"action of table {table.name}"))
        self._atoms.append(_Atom(run, table, keys, index, parameter or ""))
        if not parameter:
            return "bool"
        types = {control_plane_name(p): p.type for p in data_parameters(table.table.actions[index])}
        if parameter not in types:
            raise StfError(f"action {member} has no data named `{parameter}`")
        return str(types[parameter])


def excluded(relations: Sequence[Relation], runs: Sequence[Exploration]) -> str:
    """What the relations leave no room for, though a table can do it, if there is any such."""
    world = runs[0].world

    def any_keys(run: Exploration, table: TableState) -> list[Sequence[Scalar]]:
        """Two that may be any, and then those that a relation names."""
        names = (f"{each} key of {runs.index(run)} {table.name}" for each in ("one", "another"))
        places = list(enumerate(table.formats))
        free = ([world.variable(f"{name} {n}", f.width) for n, f in places] for name in names)
        return [*free, *(keys for each in relations for keys in each.fixed_keys(table))]

    related = every(relation.holds(any_keys) for relation in relations)
    if world.solve([related]) is None:
        return "no control plane meets the relations of the mapping"
    for side, run in zip(_SIDES, runs, strict=True):
        for name in sorted({name for each in relations for name in each.tables(run)}):
            table = run.switch.tables[name]
            here, there = (run.plane.any_answer(table, k) for k in any_keys(run, table)[:2])
            misses = some(when for when, _ in there) ^ 1
            gives = {f"give {table.table.actions[c.action].action.name}": w for w, c in here}
            mixed = {
                f"{what} for one key and miss another": w & misses for what, w in gives.items()
            }
            for what, when in ({"miss": misses} | gives | mixed).items():
                if world.solve([related, when]) is None:
                    return (
                        f"the relations cannot hold where {side}.{name} would {what}; "
                        "a parameter reads as 0 where its action does not run"
                    )
    return ""


def _key(written: str) -> str | int:
    return int(written, 0) if written[0].isdigit() else written
