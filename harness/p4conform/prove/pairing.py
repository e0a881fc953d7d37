"""One control plane for two programs: which of their tables, actions and registers are the same."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import p4stf
from p4conform.prove.mapping import Mapping, Relation
from p4conform.prove.names import OBJECT_FIELDS, Names, moved
from p4conform.prove.state import Pair, compared_arrays, kind_of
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

_TABLE_RESULTS = {"hit", "miss", "action_run"}
_ORDINALS = ("first", "second")


class Pairing:
    """It sets `plane.sharing` of both runs. A command is given to both, so both must take it."""

    def __init__(
        self, runs: Sequence[Exploration], mapping: Mapping, guessed: dict[str, str]
    ) -> None:
        """`guessed` adds to the mapping's names. Raises `DocumentError`."""
        self._runs = runs
        self._relations = [Relation(written, runs) for written in mapping.relations]
        self.assumptions = ["what both programs name alike, or the mapping renames, holds the same"]
        self._name(mapping, guessed)
        self.unpaired: list[tuple[str, str]] = []
        """The tables and actions that the proof leaves out, of those that could matter."""
        tables = [{r.plane.sharing.name(n): t for n, t in r.switch.tables.items()} for r in runs]
        for run, ours, theirs, other in zip(runs, tables, tables[::-1], runs[::-1], strict=True):
            for name in sorted(ours.keys() & theirs.keys()):
                self._share(run, ours[name], other, theirs[name])
        self._narrow()
        ours_, shared = compared_arrays(runs[0].switch), runs[1].plane.sharing.name
        self.arrays = [
            Pair(ours_[shared(name)], array)
            for name, array in compared_arrays(runs[1].switch).items()
            if shared(name) in ours_ and kind_of(ours_[shared(name)]) == kind_of(array)
        ]
        self._unpaired_arrays = [
            [
                array
                for array in compared_arrays(run.switch).values()
                if all(array is not pair[side] for pair in self.arrays)
            ]
            for side, run in enumerate(runs)
        ]

    def left_out(self) -> Iterator[str]:
        """The state that is not compared, as assumptions."""
        for ordinal, arrays in zip(_ORDINALS, self._unpaired_arrays, strict=True):
            if names := ", ".join(each.name for each in arrays):
                yield f"it does not matter what is stored in {names}, which only the {ordinal} has"
        for first, second in self.arrays:
            if first.size and second.size and first.size != second.size:
                size = min(first.size, second.size)
                yield f"only the first {size} cells of {first.name} matter, since one has no more"

    def likely_renamed(self) -> dict[str, str]:
        """Arrays of the second program that look like the first's under other names."""
        guessed: dict[str, str] = {}
        for kind in dict.fromkeys(map(kind_of, self._unpaired_arrays[0])):
            first, second = (
                [each.name for each in arrays if kind_of(each) == kind]
                for arrays in self._unpaired_arrays
            )
            if len(first) == len(second):
                guessed |= zip(second, first, strict=True)
        return guessed

    def advice(self, scripts: Sequence[p4stf.Script]) -> str:
        """For a counterexample that sets up something which the other program lacks."""
        lone = [self._lone(side) for side in (0, 1)]
        for side, script in enumerate(scripts):
            names = (getattr(one, each, "") for one in script.commands for each in OBJECT_FIELDS)
            for name in names:
                if (shape := lone[side].get(name)) is None:
                    continue
                fact = f"only the {_ORDINALS[side]} has {name}"
                twins = [other for other, its in lone[1 - side].items() if its == shape]
                if len(twins) != 1:
                    return f"{fact}, and it may hold anything without --mapping or --entries"
                own, shared = (name, twins[0]) if side else (twins[0], name)
                rename = f"`rename: {{{own}: {shared}}}`"
                return f"{fact}; if that is the other's {twins[0]}, give a --mapping with {rename}"
        return ""

    def _lone(self, side: int) -> dict[str, object]:
        """The tables and arrays that have no counterpart, each with a shape to tell its like."""
        run, other = self._runs[side], self._runs[1 - side]
        paired = {other.plane.sharing.name(name) for name in other.switch.tables}
        related = {name for relation in self._relations for name in relation.tables(run)}
        lone: dict[str, object] = {each.name: kind_of(each) for each in self._unpaired_arrays[side]}
        for name, table in run.switch.tables.items():
            if run.plane.sharing.name(name) not in paired and name not in related:
                lone[name] = [each.width for each in table.formats]
        return lone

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

    def _name(self, mapping: Mapping, guessed: dict[str, str]) -> None:
        first, second = (Names.of(run.switch) for run in self._runs)
        renamed = guessed | {
            own.parsed(second.resolved): shared.parsed(first.resolved)
            for own, shared in mapping.renamed
        }
        related = [{n for each in self._relations for n in each.tables(run)} for run in self._runs]
        for ours, theirs in zip(first, second, strict=True):
            for own, shared in moved(theirs, ours):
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
        ours, theirs = (run.plane.largest() for run in self._runs)
        narrowest = {n: min(w, theirs[n]) for n, w in ours.items() if theirs.get(n, w) != w}
        for run in self._runs:
            run.plane.sharing.largest = narrowest
        if narrowest:
            self.assumptions.append("action data and registers fit the narrower of their two types")


def _in_entries(item: c.TableAction) -> bool:
    return not annotation(item.annotations, "defaultonly")


def _could_matter(action: c.Action, switch: Switch) -> bool:
    """An empty action shows only in the result of `apply`."""
    uses_results = bool(_TABLE_RESULTS & switch.machine.fields_named)
    return bool(action.body.statements) or (uses_results and action.name != "NoAction")
