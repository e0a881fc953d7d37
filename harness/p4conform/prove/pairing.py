"""One control plane for two programs: which of their tables, actions and registers are the same."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar

import p4stf
from p4conform.prove.differences import Comparing
from p4conform.prove.mapping import Mapping, Relation, excluded
from p4conform.prove.names import OBJECT_FIELDS, Names, digests, moved
from p4conform.prove.state import Array, arrays_of
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.questions import Question, data_fields, setup
from p4conform.symbolic.world import every
from p4interp.core.types import annotation
from p4interp.semantics.cells import Kept
from p4interp.semantics.control_plane import TableState
from p4interp.values.scalar import Scalar
from p4interp.values.solver import Model

_T = TypeVar("_T")
_ORDINALS = ("first", "second")


class Pairing:
    """It sets `plane.sharing` of both runs. A command is given to both, so both must take it."""

    def __init__(
        self, runs: Sequence[Exploration], mapping: Mapping, guessed: dict[str, str]
    ) -> None:
        """`guessed` adds to the mapping's names. Raises `DocumentError`."""
        self._runs, self._has_p4_14 = runs, any(run.case.options.std == "p4-14" for run in runs)
        self._relations = [Relation(written, runs) for written in mapping.relations]
        self.assumptions: list[str] = []
        self._name(mapping, guessed)
        ignored = self._ignore(mapping)
        self._match_digests(ignored)
        self.tables = self._paired([run.switch.tables for run in runs])
        self.objects = self._paired([run.switch.externs for run in runs])
        for pair in self.tables:
            self._match_names(*pair)
        for side, run in enumerate(runs):
            paired = {pair[side].name for pair in self.objects}
            drawing = (n for n, e in run.switch.externs.items() if e.instance.type.name == "Random")
            run.plane.sharing.nameless.update(set(drawing) - paired)
        self._share_widths()
        ours, theirs = (arrays_of(run.switch, run.plane.sharing) for run in runs)
        self.arrays = [(ours[key], theirs[key]) for key in ours if key in theirs]
        self._unpaired_arrays = [
            [each for key, each in own.items() if key not in other and not isinstance(each, Kept)]
            for own, other in ((ours, theirs), (theirs, ours))
        ]
        packages = {run.switch.architecture.package for run in runs}
        has_port = self._both_have if packages == {"V1Switch", "Switch"} else None
        if has_port:
            self.assumptions.append("only the ports that v1model and TNA both have count")
        sharings = [run.plane.sharing for run in runs]
        self.comparing = Comparing(sharings, runs[0].world.check_time, ignored, has_port)

    def _ignore(self, mapping: Mapping) -> set[str]:
        """What is not compared may come to differ, so each program has its own."""
        both = [Names.of(run.switch).objects for run in self._runs]
        objects = Names(set(), set(), both[0] | both[1])
        named = [each.parsed(objects.resolved) for each in mapping.ignored]
        self.assumptions += (f"what goes to {name} does not matter" for name in named)
        shared = {*named, *map(self._runs[1].plane.sharing.name, named)}
        ignored: set[str] = set()
        for side, run in enumerate(self._runs):
            sharing = run.plane.sharing
            own = {n: f"{side} {n}" for n in both[side] if sharing.name(n) in shared}
            sharing.names |= own
            ignored.update(own.values())
        return ignored

    def _match_digests(self, ignored: set[str]) -> None:
        """v1model's need no name in common if one has none, or if each program has one left."""
        is_v1model = [run.switch.architecture.package == "V1Switch" for run in self._runs]
        sharings = [run.plane.sharing for run in self._runs]
        own = [
            {s.name(n): n for n in digests(r.switch)}
            for s, r in zip(sharings, self._runs, strict=True)
        ]
        lone = [own[side].keys() - own[1 - side].keys() - ignored for side in (0, 1)]
        if any(is_v1model) and (any("" in each for each in own) or all(len(e) == 1 for e in lone)):
            for sharing, names, left in zip(sharings, own, lone, strict=True):
                sharing.names |= {names[each]: "" for each in left}
        for side, sharing in enumerate(sharings):
            sharing.drops_receiver = is_v1model[side] and not is_v1model[1 - side]

    def _both_have(self, port: Scalar) -> Scalar:
        return every(run.switch.architecture.has_port(port) for run in self._runs)

    def _paired(self, named: Sequence[dict[str, _T]]) -> list[tuple[_T, _T]]:
        first, second = (run.plane.sharing.name for run in self._runs)
        ours = {first(name): each for name, each in named[0].items()}
        return [(ours[second(n)], each) for n, each in named[1].items() if second(n) in ours]

    def likely_renamed(self) -> dict[str, str]:
        """Arrays of the second program that look like the first's under other names."""
        guessed: dict[str, str] = {}
        for kind in dict.fromkeys(map(_kind_of, self._unpaired_arrays[0])):
            first, second = (
                [each.name for each in arrays if _kind_of(each) == kind]
                for arrays in self._unpaired_arrays
            )
            if len(first) == len(second):
                guessed |= zip(second, first, strict=True)
        return guessed

    def emptiness(self) -> str:
        """Why the mapping leaves too little to prove anything of, if it does."""
        return excluded(self._relations, self._runs) if self._relations else ""

    def advice(self, scripts: Sequence[p4stf.Script], message: str) -> str:
        """For a counterexample that uses something which the other program lacks."""
        lone = [self._lone(side) for side in (0, 1)]
        for side, script in enumerate(scripts):
            names = (getattr(one, each, "") for one in script.commands for each in OBJECT_FIELDS)
            for name in (*names, *message.replace(",", " ").split()):
                if (shape := lone[side].get(name)) is None:
                    continue
                fact = f"only the {_ORDINALS[side]} has {name}"
                twins = [
                    other for other, its in lone[1 - side].items() if its == shape and other != name
                ]
                if len(twins) != 1 and name in message:
                    return f"if that does not matter, give a --mapping with `ignore: [{name}]`"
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
        lone: dict[str, object] = {
            each.name: _kind_of(each) for each in self._unpaired_arrays[side]
        }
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
        return [setup(model, filter(None, map(run.plane.retold, asked)), []) for run in self._runs]

    def _name(self, mapping: Mapping, guessed: dict[str, str]) -> None:
        first, second = (Names.of(run.switch) for run in self._runs)
        renamed = guessed | {
            own.parsed(second.resolved): shared.parsed(first.resolved)
            for own, shared in mapping.renamed
        }
        listed = (each.table.actions for each in self._runs[1].switch.tables.values())
        kinds = [second.tables, second.objects, *({i.action.name for i in each} for each in listed)]
        for written, _ in mapping.renamed:
            name = written.parsed(second.resolved)
            others = {n for each in kinds if name in each for n in each} - {name}
            if rivals := [n for n in sorted(others) if renamed.get(n, n) == renamed[name]]:
                raise written.error(
                    f"{name} and {rivals[0]} of the second would both be {renamed[name]}"
                )
        related = [{n for each in self._relations for n in each.tables(run)} for run in self._runs]
        for ours, theirs in zip(first, second, strict=True):
            for own, shared in moved(theirs, ours):
                is_taken = shared in {*renamed.values(), *related[0]}
                if not is_taken and own not in {*renamed, *related[1]}:
                    renamed[own] = shared
        for side, (run, tables) in enumerate(zip(self._runs, related, strict=True)):
            run.plane.sharing.names = (renamed if side else {}) | {n: f"{side} {n}" for n in tables}
            run.plane.sharing.related |= tables
        self.assumptions += (
            f"for all keys, and with the programs' own default actions, {relation.text}"
            for relation in self._relations
        )

    def _match_names(self, first: TableState, second: TableState) -> None:
        """Keys and data go by name where both have the same names, and otherwise by position."""
        sharings = [run.plane.sharing for run in self._runs]
        if sorted(f.name for f in first.formats) == sorted(f.name for f in second.formats):
            for sharing, table in zip(sharings, (first, second), strict=True):
                sharing.by_name.add((table.name, ""))
        actions = [{item.action.name: item for item in t.table.actions} for t in (first, second)]
        for items in self._paired(actions):
            ours, theirs = (sorted(name for name, _ in data_fields(each)) for each in items)
            for sharing, table, item in zip(sharings, (first, second), items, strict=True):
                if ours == theirs:
                    sharing.by_name.add((table.name, item.action.name))
                is_barred = any(annotation(each.annotations, "defaultonly") for each in items)
                is_unlisted = (
                    item.action.name == "NoAction" and item.position == table.table.position
                )
                if is_unlisted and (is_barred or self._has_p4_14):
                    sharing.default_only.add((table.name, item.action.name))

    def _share_widths(self) -> None:
        """What both hold fits the narrower type, and `views` tells of the rest.

        P4_14 gives action data no width. It may then be of the wider, of which the other program
        sees the low bits: they are equivalent if no more bits matter.
        """
        shared: dict[str, int] = {}
        both = (run.plane.largest() for run in self._runs)
        for choose, ours, theirs in zip((min, max if self._has_p4_14 else min), *both, strict=True):
            shared |= {n: choose(w, theirs[n]) for n, w in ours.items() if theirs.get(n, w) != w}
        for run in self._runs:
            run.plane.sharing.largest = shared


def _kind_of(array: Array) -> object:
    return type(array), isinstance(array, Kept) or array.size is None
