"""What a control plane sees of two programs. Things that are paired must take the same commands."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import p4stf
from p4conform.prove.pairing import Pairing
from p4conform.prove.state import displaced, unit_of
from p4conform.symbolic.control_plane import SOME_RATES, takes_default, takes_entries
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.questions import data_fields, only, written_key
from p4interp.arch.stateful import CounterArray, Indexed, RegisterArray
from p4interp.core import tree as c
from p4interp.core.types import Bits, EnumType, ObjectKind, Simple, StructType, Type, annotation
from p4interp.instantiation import Instance, InstanceRef
from p4interp.semantics import layout
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.entries import Entry
from p4interp.semantics.externs import Extern
from p4interp.semantics.surroundings import manner
from p4interp.values.scalar import ones

_WITH_WIDTH = ("Counter", "DirectCounter")
_HINTS = ("size", "min_size", "max_size")
"""Properties that promise a control plane nothing."""

Probe = list[list[p4stf.Command]]
"""The same commands for each of the two programs, in its own names."""


class Mismatch(NamedTuple):
    message: str
    probes: Sequence[Probe] = ()
    """Commands that only one may take, or after which the two may do different things."""


def mismatches(pairing: Pairing, runs: Sequence[Exploration]) -> Iterator[Mismatch]:
    for tables in pairing.tables:
        yield from _of_tables([_View(run, each) for run, each in zip(runs, tables, strict=True)])
    for first, second in pairing.objects:
        yield from _of_objects(first, second)
    ours, theirs = map(_value_sets, runs)
    for name in (each for each in ours if each in theirs):
        if _differ(ours[name], theirs[name]) or _kinds(ours[name]) != _kinds(theirs[name]):
            yield Mismatch(f"value set {name} takes other members in each")


def _kinds(type_: Type) -> list[object]:
    """How a value set matches each bit of its members."""
    if not isinstance(type_, StructType):
        return ["exact"] * layout.fixed_width(type_)
    kinds: list[object] = []
    for field in type_.fields:
        given = annotation(field.annotations, "match")
        kinds += [given.arguments[0] if given else "exact"] * layout.fixed_width(field.type)
    return kinds


def _value_sets(run: Exploration) -> dict[str, Type]:
    sets = (e for e in run.machine.program.instances if e.type.kind is ObjectKind.VALUE_SET)
    return {run.plane.sharing.name(each.name): each.type.arguments[0] for each in sets}


class _View:
    """A table, with its keys and its actions' data in the order that both programs share."""

    def __init__(self, run: Exploration, table: TableState) -> None:
        self.table, self._plane, self._sharing = table, run.plane, run.plane.sharing
        self._tables = run.switch.tables
        self.declares_widths = run.case.options.std != "p4-14"
        """P4_14 leaves the widths of action data to the compiler."""
        self._order = self._sharing.key_order(table)
        self.keys = [table.formats[place] for place in self._order]
        self.key_types = [table.table.keys[table.matched[n]].expression.type for n in self._order]
        self.actions = {self._sharing.name(i.action.name): i for i in table.table.actions}

    def offered(self, as_default: bool) -> list[str]:
        takes = takes_default(self.table) if as_default else takes_entries(self.table)
        items = self.actions.items() if takes else ()
        return [n for n, item in items if self._plane.may_be_given(self.table, item, as_default)]

    def data(self, action: str) -> list[tuple[str, Type]]:
        item = self.actions[action]
        by_name = (self.table.name, item.action.name) in self._sharing.by_name
        return sorted(data_fields(item), key=lambda each: each[0] if by_name else "")

    def sharers(self) -> dict[str, object]:
        """The tables that take their members from the same action profile."""
        own, tables = _profiles(self.table), self._tables.values()
        names = {self._sharing.name(each.name) for each in tables if own & _profiles(each)}
        return {"implementation's tables": names} if len(names) > 1 else {}

    def initial(self) -> dict[object, Entry]:
        return {
            (self._sharing.matches(self.table, each), each.rank, each.constant): each
            for each in self.table.entries
        }

    def matches(self, entry: Entry | None = None) -> list[p4stf.Match]:
        if entry is None:
            return [only(each, 0) for each in self.keys]
        return [written_key(self.table.formats[n], entry.matches[n]).match for n in self._order]

    def call(self, action: str, values: Sequence[int], like: _View) -> p4stf.ActionCall:
        """If it lacks the action or some data, the call is as the other program would take it."""
        own = self if action in self.actions else like
        names = [name for name, _ in own.data(action)]
        names += [name for name, _ in like.data(action)][len(names) :]
        given = (p4stf.Argument(*each) for each in zip(names, values, strict=False))
        return p4stf.ActionCall(own.actions[action].action.name, tuple(given))

    def named(self, matches: Sequence[p4stf.Match], like: _View) -> tuple[p4stf.Key, ...]:
        keys = [*self.keys, *like.keys[len(self.keys) :]]
        return tuple(p4stf.Key(key.name, match) for key, match in zip(keys, matches, strict=False))


def _profiles(table: TableState) -> set[Instance]:
    given = (each.value for each in table.table.properties if "implementation" in each.name)
    return {each.instance for each in given if isinstance(each, InstanceRef)}


def _giving(
    views: Sequence[_View],
    owner: _View,
    action: str,
    matches: Sequence[p4stf.Match] | None,
    priority: int = 1,
) -> Probe:
    """An entry that `owner` takes or, with no matches, a default action."""
    values = [_largest(type_) for _, type_ in owner.data(action)]
    ranked = priority if any(each.table.needs_priority for each in views) else None

    def command(view: _View) -> p4stf.Command:
        name, call = view.table.name, view.call(action, values, owner)
        if matches is None:
            return p4stf.SetDefault(name, call)
        return p4stf.Add(name, view.named(matches, owner), call, ranked)

    return [[command(view)] for view in views]


def _entries(
    views: Sequence[_View], owner: _View, matches: Sequence[p4stf.Match], priority: int = 1
) -> list[Probe]:
    shared = [each for each in owner.offered(False) if all(each in v.actions for v in views)]
    shared.sort(key=lambda action: -len(owner.data(action)))
    return [_giving(views, owner, action, matches, priority) for action in shared[:2]]


def _largest(type_: Type) -> int:
    if isinstance(type_, EnumType):
        return len(type_.members) - 1
    return ones(layout.scalar_width(type_)) if isinstance(type_, Bits) else 0


def _differ(first: Type, second: Type) -> bool:
    """An enum or an error is given by name, and so is like no number."""
    if isinstance(first, EnumType) and isinstance(second, EnumType):
        return first.members != second.members
    if any(isinstance(each, EnumType) or each is Simple.ERROR for each in (first, second)):
        return first != second
    return layout.fixed_width(first) != layout.fixed_width(second)


def _of_tables(views: Sequence[_View]) -> Iterator[Mismatch]:
    name, both_ways = views[0].table.name, list(zip(views, views[::-1], strict=True))
    for as_default, role in ((False, "an entry"), (True, "the default action")):
        for owner, other in both_ways:
            for action in owner.offered(as_default):
                probe = _giving(views, owner, action, None if as_default else owner.matches())
                own = owner.actions[action].action.name
                if action not in other.actions:
                    yield Mismatch(f"only one program has {own} in table {name}", [probe])
                elif action not in other.offered(as_default):
                    yield Mismatch(f"only one program takes {own} as {role} of {name}", [probe])
                elif _takes_more(owner, other, action):
                    yield Mismatch(f"{own} of table {name} takes other data in each", [probe])
                elif moved := displaced(*([n for n, _ in v.data(action)] for v in (owner, other))):
                    yield Mismatch(f"`{moved}` of {own} has another place in each")
    if all(takes_entries(each.table) for each in views):
        yield from _of_keys(views)
        if moved := displaced(*([key.name for key in each.keys] for each in views)):
            yield Mismatch(f"key {moved} of table {name} has another place in each")
        for owner, other in both_ways:
            yield from _of_initial_entries(views, owner, other)
    ours, theirs = (_properties(each.table) | each.sharers() for each in views)
    for key in sorted(key for key in ours | theirs if ours.get(key) != theirs.get(key)):
        yield Mismatch(f"`{key}` of table {name} is not the same in both")


def _takes_more(owner: _View, other: _View, action: str) -> bool:
    ours, theirs = owner.data(action), other.data(action)
    pairs = ((a, b) for (_, a), (_, b) in zip(ours, theirs, strict=False))
    wider = (_differ(a, b) and layout.fixed_width(a) >= layout.fixed_width(b) for a, b in pairs)
    return len(ours) > len(theirs) or (
        owner.declares_widths and other.declares_widths and any(wider)
    )


def _of_keys(views: Sequence[_View]) -> Iterator[Mismatch]:
    first, second = views
    name, longer = first.table.name, max(views, key=lambda each: len(each.keys))
    if len(first.keys) != len(second.keys):
        message = (
            f"table {name} has {len(first.keys)} keys in one and {len(second.keys)} in the other"
        )
        yield Mismatch(message, _entries(views, longer, longer.matches()))
        return
    for place, (ours, theirs) in enumerate(zip(first.keys, second.keys, strict=True)):
        width, what = max(ours.width, theirs.width), f"key {ours.name} of table {name}"
        tried: list[p4stf.Match] = [p4stf.Masked(1, 1), p4stf.Prefix(0, 0), p4stf.Range(1, 2)]
        if ours.kind != theirs.kind:
            message = f"{what} is {ours.kind} in the first and {theirs.kind} in the second"
        elif _differ(first.key_types[place], second.key_types[place]):
            message = f"{what} has {ours.width} bits in the first and {theirs.width} in the second"
            tried = [p4stf.Number(ones(width)), p4stf.Number(1 << width - 1)]
        elif ours.kind == "range" and ours.sign != theirs.sign:
            message, tried = f"{what} is signed in only one", [p4stf.Range(0, ones(width))]
        else:
            continue
        plain = first.matches()
        given = ([*plain[:place], match, *plain[place + 1 :]] for match in tried)
        yield Mismatch(message, [p for each in given for p in _entries(views, first, each)[:1]])


def _of_initial_entries(views: Sequence[_View], owner: _View, other: _View) -> Iterator[Mismatch]:
    """A control plane can outrank or remove them, and cannot give their keys and priority again."""
    theirs = other.initial()
    for key, entry in owner.initial().items():
        if key in theirs:
            continue
        matches, rank = owner.matches(entry), abs(entry.rank)
        probes = [p for by in (1, 0) for p in _entries(views, owner, matches, rank + by)]
        probes.append([[p4stf.Remove(v.table.name, v.named(matches, owner))] for v in views])
        message = (
            f"the initial entries of table {owner.table.name} differ in a key, priority or `const`"
        )
        yield Mismatch(message, probes)


def _properties(table: TableState) -> dict[str, object]:
    """Direct counters, meters and registers show in what a packet does."""
    found: dict[str, object] = {}
    for each in table.table.properties:
        if isinstance(each.value, c.Constant) and each.value.value and each.name not in _HINTS:
            name = each.name.removeprefix("psa_").removeprefix("pna_")
            found["idle_timeout" if name == "support_timeout" else name] = each.value.value
    hashed = [key.expression.type for key in table.table.keys if key.match_kind == "selector"]
    for profile in _profiles(table):
        if (kind := profile.type.name.lower().replace("_", "")).startswith("action"):
            found["implementation"] = kind, manner(profile), list(map(layout.fixed_width, hashed))
    if table.needs_priority and takes_entries(table) and not table.table.largest_priority_wins:
        found["largest_priority_wins"] = False
    return found


def _of_objects(first: Extern, second: Extern) -> Iterator[Mismatch]:
    if not (isinstance(first, Indexed) and isinstance(second, Indexed)):
        return
    both, name = (first, second), first.name
    if any(isinstance(first, k) != isinstance(second, k) for k in (RegisterArray, CounterArray)):
        yield Mismatch(
            f"{name} is another kind of object in each", [[[_touching(first, 0, 0)]] * 2]
        )
        return
    if first.size is not None and second.size is not None and first.size != second.size:
        message = f"{name} has {first.size} cells in the first and {second.size} in the second"
        index = min(first.size, second.size)
        yield Mismatch(message, [[[_touching(each, index, 0)] for each in both]])
    if unit_of(first) != unit_of(second):
        yield Mismatch(
            f"{name} measures {unit_of(first)} in one and {unit_of(second)} in the other"
        )
    widths = [e.instance.type.arguments[0] for e in both if e.instance.type.name in _WITH_WIDTH]
    if len(widths) == 2 and _differ(*widths):
        yield Mismatch(f"{name} counts in {widths[0]} in one and in {widths[1]} in the other")
    if isinstance(first, RegisterArray) and isinstance(second, RegisterArray):
        ours, theirs = (list(layout.leaves(each.type)) for each in (first, second))
        if len(ours) != len(theirs) or any(
            _differ(a.type, b.type) for a, b in zip(ours, theirs, strict=True)
        ):
            full = ones(max(layout.fixed_width(first.type), layout.fixed_width(second.type)))
            message = f"{name} holds {first.type} in the first and {second.type} in the second"
            yield Mismatch(message, [[[_touching(each, 0, full)] for each in both]])


def _touching(array: Indexed, index: int, value: int) -> p4stf.Command:
    if isinstance(array, RegisterArray):
        return p4stf.RegisterWrite(array.name, index, value)
    if isinstance(array, CounterArray):
        return p4stf.CounterWrite(array.name, index, value, value)
    return p4stf.MeterSetRates(array.name, index, SOME_RATES)
