"""One control plane for two programs: which of their tables, actions and registers are the same."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial

import p4stf
from p4conform.prove.mapping import Mapping, Relation
from p4conform.prove.state import Pair, indexed_arrays
from p4conform.symbolic.control_plane import takes_default, takes_entries
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.questions import Question
from p4conform.symbolic.world import every
from p4interp.arch.switch import Switch
from p4interp.core import tree as c
from p4interp.core.types import annotation
from p4interp.semantics.control_plane import TableState, control_plane_name, data_parameters
from p4interp.values.scalar import Scalar
from p4interp.values.solver import Model
from p4stf import StfError
from p4stf.entries import resolve_name

_TABLE_RESULTS = {"hit", "miss", "action_run"}


class Pairing:
    """It sets `plane.sharing` of both runs. A command is given to both, so both must take it."""

    def __init__(self, runs: Sequence[Exploration], mapping: Mapping) -> None:
        """Raises `DocumentError`."""
        self._runs = runs
        self._relations = [Relation(written, runs) for written in mapping.relations]
        self.assumptions = ["what both programs name alike, or the mapping renames, holds the same"]
        self._name(mapping)
        self.unpaired: list[tuple[str, str]] = []
        """The tables and actions that the proof leaves out, of those that could matter."""
        tables = [{r.plane.sharing.name(n): t for n, t in r.switch.tables.items()} for r in runs]
        for run, ours, theirs, other in zip(runs, tables, tables[::-1], runs[::-1], strict=True):
            for name in sorted(ours.keys() & theirs.keys()):
                self._share(run, ours[name], other, theirs[name])
        self._narrow()
        ours_, shared = indexed_arrays(runs[0].switch), runs[1].plane.sharing.name
        self.arrays = [
            Pair(ours_[shared(name)], array)
            for name, array in indexed_arrays(runs[1].switch).items()
            if type(ours_.get(shared(name))) is type(array)
        ]

    def related(self) -> Scalar:
        """That the relations hold, for the keys that have been looked up so far."""
        return every(relation.holds() for relation in self._relations)

    def commands(self, model: Model, questions: Iterable[Question]) -> list[list[p4stf.Command]]:
        """For each program, the answers to what either has asked."""
        asked = [each for each in questions if model[each.asked]]
        asked += (each for relation in self._relations for each in relation.questions())
        return [
            run.commands(model, filter(None, map(run.plane.retold, asked))) for run in self._runs
        ]

    def _name(self, mapping: Mapping) -> None:
        first, second = (list(_names(run.switch)) for run in self._runs)
        renamed = {
            own.parsed(partial(_resolved, second)): shared.parsed(partial(_resolved, first))
            for own, shared in mapping.renamed
        }
        related = [{n for each in self._relations for n in each.tables(run)} for run in self._runs]
        for ours, theirs in zip(first, second, strict=True):
            for own, shared in _moved(theirs, ours):
                if own not in {*renamed, *related[1]} and shared not in {
                    *renamed.values(),
                    *related[0],
                }:
                    renamed[own] = shared
                    self.assumptions.append(f"{own} of the second is {shared} of the first")
        for side, (run, tables) in enumerate(zip(self._runs, related, strict=True)):
            run.plane.sharing.names = (renamed if side else {}) | {n: f"{side} {n}" for n in tables}
            run.plane.sharing.fixed_defaults |= tables
        self.assumptions += (f"for all keys, {relation.text}" for relation in self._relations)
        if self._relations:
            self.assumptions.append("a table in a relation keeps its program's default action")

    def _share(
        self, run: Exploration, table: TableState, other: Exploration, twin: TableState
    ) -> None:
        sharing = run.plane.sharing
        if takes_entries(table) and not takes_entries(twin) and twin.formats:
            sharing.fixed_entries.add(table.name)
            self.assumptions.append(
                f"{table.name} gets no entries, since only one program takes any"
            )
        if takes_default(table) and not takes_default(twin):
            sharing.fixed_defaults.add(table.name)
            self.assumptions.append(
                f"{table.name} keeps its default action, constant in one program"
            )
        self._match_names(
            run, (table.name, ""), *([f.name for f in t.formats] for t in (table, twin))
        )
        theirs = {other.plane.sharing.name(item.action.name): item for item in twin.table.actions}
        for item in table.table.actions:
            place, match = (
                (table.name, item.action.name),
                theirs.get(sharing.name(item.action.name)),
            )
            if match is not None:
                data = (list(map(control_plane_name, data_parameters(a))) for a in (item, match))
                self._match_names(run, place, *data)
            if _in_entries(item) and not (match and _in_entries(match)):
                sharing.barred.add(place)
                if _could_matter(item.action, run.switch):
                    self.unpaired.append(place)

    def _match_names(
        self, run: Exploration, place: tuple[str, str], ours: list[str], theirs: list[str]
    ) -> None:
        if sorted(ours) == sorted(theirs):
            run.plane.sharing.by_name.add(place)
        else:
            self.assumptions.append("keys and data that the two name differently go by position")

    def _narrow(self) -> None:
        ours, theirs = (run.plane.widths() for run in self._runs)
        narrowest = {n: min(w, theirs[n]) for n, w in ours.items() if theirs.get(n, w) != w}
        for run in self._runs:
            run.plane.sharing.widths = narrowest
        if narrowest:
            self.assumptions.append("action data and registers fit the narrower of their two types")


def _names(switch: Switch) -> Iterator[set[str]]:
    """Of its tables, of its actions, and of its other objects."""
    yield set(switch.tables)
    yield {item.action.name for table in switch.tables.values() for item in table.table.actions}
    yield set(switch.externs)


def _resolved(names: Iterable[Collection[str]], written: str) -> str:
    try:
        return resolve_name(written, {n for kind in names for n in kind}, "table, action or object")
    except StfError as error:
        raise ValueError(error.message) from None


def _moved(ours: set[str], theirs: set[str]) -> Iterator[tuple[str, str]]:
    """Those that have only changed their block. An STF file would name both by their last part."""

    def by_last_part(names: set[str]) -> dict[str, str]:
        counts = Counter(name.rpartition(".")[2] for name in names)
        return {
            last: name for name in sorted(names) if counts[last := name.rpartition(".")[2]] == 1
        }

    others = by_last_part(theirs)
    return (
        (name, others[last])
        for last, name in by_last_part(ours).items()
        if others.get(last, name) != name
    )


def _in_entries(item: c.TableAction) -> bool:
    return not annotation(item.annotations, "defaultonly")


def _could_matter(action: c.Action, switch: Switch) -> bool:
    """An empty action shows only in the result of `apply`."""
    uses_results = bool(_TABLE_RESULTS & switch.machine.fields_named)
    return bool(action.body.statements) or (uses_results and action.name != "NoAction")
