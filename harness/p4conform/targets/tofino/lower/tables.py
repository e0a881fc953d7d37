"""Tables, registers, counters and meters: their use, and what the control plane sees of them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DEFAULT_TABLE_SIZE, DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.shapes import Record, Value, is_signed, record, scalar
from p4conform.targets.tofino.lower.statements import Statements
from p4conform.targets.tofino.resources import (
    ActionSignature,
    Choice,
    Entry,
    KeyField,
    MatchTable,
    Pattern,
    Unit,
    UnitKind,
    range_pattern,
)
from p4conform.targets.tofino.terms import Const, Kind, Op, Term, Var, invert, ones
from p4conform.targets.tofino.units import CRC16
from p4interp.core import tree as c
from p4interp.core import types as t
from p4interp.instantiation import Instance

_DIRECT_UNITS = {
    "counters": UnitKind.COUNTER,
    "meters": UnitKind.METER,
    "registers": UnitKind.REGISTER,
}


class Tables(Statements):
    def __init__(self, faults: frozenset[Fault]) -> None:
        super().__init__(faults)
        self.tables: dict[c.Table, MatchTable] = {}
        self.units: dict[Instance, Unit] = {}

    def unit(self, instance: Instance, kind: UnitKind) -> Unit:
        if instance not in self.units:
            size = instance.arguments.get("size")
            cells = self.constant(size, "a size") if size else None
            unit = Unit(kind, instance.name, instance.position, cells, Var("", 0, Kind.CELL))
            if kind is UnitKind.REGISTER:
                self._lay_out_cell(unit, instance)
            elif kind is UnitKind.COUNTER:
                unit.cell_bits = self._counter_bits(instance)
            self.units[instance] = unit
        return self.units[instance]

    def add_idle_units(self, instances: Iterable[Instance]) -> None:
        """The control plane can reach a register or a counter that no action uses."""
        names = {unit.name for unit in self.units.values()}
        for each in instances:
            if each.type.name.lower() in ("register", "counter") and each.name not in names:
                self.unit(each, UnitKind(each.type.name.lower()))

    def _lay_out_cell(self, unit: Unit, register: Instance) -> None:
        type_ = register.type.arguments[0] if register.type.arguments else t.Bits(1)
        unit.cell = Var(register.name, shapes.size_in_bits(type_), Kind.CELL)
        words = shapes.fields(shapes.from_bits(type_, unit.cell.whole))
        unit.words = tuple(shapes.reference(word) for word in words if word.width)
        word = max((each.width for each in unit.words), default=1)
        rounded = len(unit.words) << (max(word, 8) - 1).bit_length()
        unit.cell_bits = rounded if unit.cell.width > 1 else 1
        if initial := register.arguments.get("initial_value"):
            value = shapes.bits(self.value(initial))
            unit.initial = value.value & ones(unit.cell.width) if isinstance(value, Const) else 0

    def _counter_bits(self, counter: Instance) -> int:
        """A v1model counter has 64 bits, unless it says otherwise."""
        width = _number(counter.annotations, "min_width") or 64
        if counter.type.name in ("Counter", "DirectCounter"):
            width = shapes.size_in_bits(counter.type.arguments[0])
        kind = counter.arguments["type"]
        assert isinstance(kind.type, t.EnumType)
        if kind.type.members[self.constant(kind, "a type")].lower() == "packets_and_bytes":
            return 64 if width <= 36 else 128
        return 32 if width <= 32 else 64

    def pattern(self, keyset: c.Keyset, type_: t.Type) -> Pattern:
        width = shapes.size_in_bits(type_)

        def number(node: c.Expression) -> int:
            value = shapes.bits(self.value(node))
            if not isinstance(value, Const):
                raise DoesNotFitError("a TCAM row matches constants only", node.position)
            return value.value & ones(width)

        match keyset:
            case None:
                return Pattern()
            case c.Mask():
                return Pattern(number(keyset.value) & number(keyset.mask), number(keyset.mask))
            case c.Range():
                low, high = number(keyset.low), number(keyset.high)
                return range_pattern(low, high, width, is_signed(type_))
        return Pattern(number(keyset), ones(width))

    def apply_table(self, node: c.ApplyTable) -> Value:
        table, position = node.table, node.position
        terms = [shapes.bits(key) for key in self.values(tuple(k.expression for k in table.keys))]
        matched = [(k, v) for k, v in zip(table.keys, terms, strict=True) if _is_matched(k)]
        hashed = tuple(v for k, v in zip(table.keys, terms, strict=True) if not _is_matched(k))
        if table not in self.tables:
            self.tables[table] = self._describe(table, matched)
        result = record(shapes.zero(node.type))
        hit = Var(f"{table.name}.hit", 1, Kind.PREDICATE)
        ran = Var(f"{table.name}.action", scalar(result.member("action_run")).width, Kind.PREDICATE)
        self.position = position
        with self.exits() as exited:
            actions = tuple(self._table_action(each, exited) for each in table.actions)
            keys, described = tuple(term for _, term in matched), self.tables[table]
            self.emit(flat.Apply(described, keys, hashed, actions, hit, ran, position=position))
        assert isinstance(node.type, t.StructType)
        parts = {"hit": hit.whole, "miss": invert(hit.whole), "action_run": ran.whole}
        return Record(node.type, [parts[each.name] for each in node.type.fields], [])

    def _table_action(self, listed: c.TableAction, exited: Var) -> flat.Run:
        data = []
        for parameter in _action_data(listed):
            var = Var(parameter.name, shapes.size_in_bits(parameter.type), Kind.ACTION_DATA)
            self.variables[parameter] = shapes.from_bits(parameter.type, var.whole)
            data.append(var)
        arguments = partial(self.evaluate, listed.arguments)
        return self.action(listed.action, arguments, exited, tuple(data))

    def _choice(self, choice: c.ActionChoice) -> Choice:
        data = [shapes.bits(self.value(each)) for each in choice.data]
        if not all(isinstance(each, Const) for each in data):
            raise not_modelled("action data that is not a constant", choice.data[0].position)
        return Choice(choice.index, tuple(each.value for each in data if isinstance(each, Const)))

    def _describe(self, table: c.Table, matched: list[tuple[c.Key, Term]]) -> MatchTable:
        keys = tuple(
            KeyField(key.name, key.match_kind, v.width, is_signed(key.expression.type), _kept(v))
            for key, v in matched
        )
        kinds = [key.kind for key in keys]
        if "lpm" in kinds and (kinds.count("lpm") > 1 or {"ternary", "range"} & set(kinds)):
            raise DoesNotFitError(
                f"table {table.name}: an lpm key cannot stand beside another lpm, ternary or "
                "range key",
                table.position,
            )
        entries = []
        for entry, priority in zip(table.entries, _priorities(table), strict=True):
            pairs = zip(entry.keysets or (None,) * len(table.keys), table.keys, strict=True)
            patterns = tuple(self.pattern(s, k.expression.type) for s, k in pairs if _is_matched(k))
            if not all(map(_suits, keys, patterns)):
                reason = "an entry's mask or range does not suit the kind of its key"
                raise DoesNotFitError(f"table {table.name}: {reason}", entry.position)
            entries.append(Entry(patterns, self._choice(entry.action), priority, entry.constant))
        actions = tuple(
            ActionSignature(
                each.action.name,
                tuple(
                    (t.given_name(p.annotations, p.name), shapes.size_in_bits(p.type))
                    for p in _action_data(each)
                ),
            )
            for each in table.actions
        )
        size = len(entries) if table.constant_entries else DEFAULT_TABLE_SIZE
        default = self._choice(table.default)
        described = MatchTable(table.name, keys, actions, default, tuple(entries), size)
        described.constant_default = table.constant_default
        described.constant_entries = table.constant_entries
        described.has_selector = len(matched) < len(table.keys)
        described.algorithmic = any(
            each.name.startswith(("alpm", "atcam")) for each in table.annotations
        )
        described.entries_with_ranges = _number(table.annotations, "entries_with_ranges")
        described.proxy_hash_bits = _number(table.annotations, "proxy_hash_width")
        for each in table.properties:
            self._note_property(described, each)
        return described

    def _note_property(self, table: MatchTable, property_: c.Property) -> None:
        instance = self.instance(property_.value)
        if property_.name == "size":
            table.size = self.constant(property_.value, "a size")
        elif instance and instance.type.name in ("Alpm", "Atcam"):
            table.algorithmic = True
        elif instance and property_.name == "implementation":
            inner = self.instance(instance.arguments.get("action_profile"))
            table.profiles = (instance.name, inner.name) if inner else (instance.name,)
            table.selector_hash = CRC16
            if members := (inner or instance).arguments.get("size"):
                table.members = self.constant(members, "a size")
        elif instance and property_.name == "proxy_hash" and instance.type.arguments:
            table.proxy_hash_bits = shapes.size_in_bits(instance.type.arguments[0])
        elif instance and property_.name in _DIRECT_UNITS:
            table.direct.append(self.unit(instance, _DIRECT_UNITS[property_.name]))
            table.counts_hits |= instance.type.name == "direct_counter"


def _number(annotations: tuple[t.Annotation, ...], name: str) -> int:
    """The argument of an annotation, or 0 if there is none."""
    match t.annotation(annotations, name):
        case t.Annotation(arguments=[int(number)]):
            return max(number, 0)
    return 0


def _is_matched(key: c.Key) -> bool:
    return key.match_kind != "selector"


def _priorities(table: c.Table) -> list[int]:
    """With `@priority`, the smaller number wins, and an entry without one has its position."""
    marks = [t.annotation(entry.annotations, "priority") for entry in table.entries]
    given = [mark.arguments[0] if mark and mark.arguments else None for mark in marks]
    if any(isinstance(each, int) for each in given):
        return [-each if isinstance(each, int) else -at for at, each in enumerate(given, 1)]
    sign = 1 if table.largest_priority_wins else -1
    return [sign * (entry.priority or 0) for entry in table.entries]


def _suits(key: KeyField, pattern: Pattern) -> bool:
    wild = ones(key.width) & ~pattern.mask
    if key.kind == "lpm":
        return not pattern.bounds and not wild & wild + 1
    return key.kind != "exact" or not wild


def _kept(key: Term) -> int:
    if isinstance(key, Op) and key.name == "and" and isinstance(key.args[1], Const):
        return key.args[1].value
    return ones(key.width)


def _action_data(listed: c.TableAction) -> list[c.Variable]:
    bound = {argument.parameter for argument in listed.arguments}
    return [parameter for parameter in listed.action.parameters if parameter not in bound]
