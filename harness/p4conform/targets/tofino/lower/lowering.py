"""Tables, parser states and the dispatch of calls: the whole of the lowering."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeAlias

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import jumps, shapes
from p4conform.targets.tofino.lower.builder import Place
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
from p4conform.targets.tofino.terms import EMPTY, Const, Kind, Op, Term, Var, invert, ones
from p4conform.targets.tofino.units import CRC16
from p4interp.core import tree as c
from p4interp.core import types as t
from p4interp.instantiation import Instance

DEFAULT_TABLE_SIZE = 512
_DIRECT_UNITS = {
    "counters": UnitKind.COUNTER,
    "meters": UnitKind.METER,
    "registers": UnitKind.REGISTER,
}


class ExternCall:
    """The evaluated arguments of a call of an extern, by their position in its signature."""

    def __init__(self, lowering: Lowering, node: c.ExternCall) -> None:
        self.node = node
        self._receiver = lowering.instance(node.receiver)
        passed = {each.parameter: each for each in lowering.evaluate(node.arguments)}
        self._passed = [passed.get(parameter) for parameter in node.parameters]

    @property
    def receiver(self) -> Instance:
        if self._receiver is None:
            raise not_modelled("an extern that is chosen at run time", self.node.position)
        return self._receiver

    def optional(self, name: str) -> Value | None:
        return next((p.value for p in self._passed if p and p.parameter.name == name), None)

    def given(self) -> list[Value]:
        return [each.value for each in self._passed if each and each.value is not None]

    def value(self, index: int) -> Value:
        passed = self._passed[index]
        assert passed is not None and passed.value is not None
        return passed.value

    def term(self, index: int) -> Term:
        return scalar(self.value(index))

    def place(self, index: int) -> Place:
        passed = self._passed[index]
        return (passed and passed.place) or []

    def type(self, index: int) -> t.Type:
        return self.node.parameters[index].type


Extern: TypeAlias = Callable[["Lowering", ExternCall], Value | None]


class Lowering(Statements):
    def __init__(self, externs: Mapping[str, Extern], faults: frozenset[Fault]) -> None:
        super().__init__(faults)
        self._externs = externs
        self.tables: dict[c.Table, MatchTable] = {}
        self.units: dict[Instance, Unit] = {}
        self.intrinsics: dict[str, Value] = {}
        """What the architecture's externs reach without an argument."""
        self._parser_registers: dict[Instance, Var] = {}

    def top_level(self, instance: Instance, arguments: list[Value | None]) -> flat.Block:
        """Inline a block of the package. None stands for the packet."""
        block = instance.block
        assert block is not None
        self.position = block.position
        for parameter, argument in zip(block.parameters, arguments, strict=False):
            if argument is not None:
                self.variables[parameter] = argument
        try:
            with self.nested() as statements, self.scope(jumps.EXIT, "$exited"):
                if states := self.enter(block):
                    self.emit(flat.Machine("", states, [], position=block.position))
        except DoesNotFitError as error:
            if error.position.line:
                raise
            raise DoesNotFitError(error.limit, self.position) from None
        return statements

    def call(self, node: c.Expression) -> Value:
        match node:
            case c.Call(callee=c.Function() as function):
                return self.call_function(node, function)
            case c.Call(callee=c.Action() as action):
                self.call_action(node, action)
            case c.Apply():
                self.call_block(node)
            case c.ApplyTable():
                return self._apply(node)
            case c.ExternCall():
                owner = node.receiver.type if node.receiver else None
                name = f"{owner.name}.{node.name}" if isinstance(owner, t.ObjectType) else node.name
                if name not in self._externs:
                    raise not_modelled(f"the extern `{name}`", node.position)
                return self._externs[name](self, ExternCall(self, node)) or EMPTY
            case _:
                raise not_modelled(f"a value of type {node.type}", node.position)
        return EMPTY

    def unit(self, instance: Instance, kind: UnitKind) -> Unit:
        if instance not in self.units:
            size = instance.arguments.get("size")
            cells = self.constant(size, "a size") if size else None
            unit = Unit(kind, instance.name, instance.position, cells, Var("", 0, Kind.CELL))
            if kind is UnitKind.REGISTER:
                self._lay_out_cell(unit, instance)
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
        unit.cell = Var(register.name, shapes.bits(shapes.zero(type_)).width, Kind.CELL)
        words = shapes.fields(shapes.from_bits(type_, unit.cell.whole))
        unit.words = tuple(shapes.reference(word) for word in words if word.width)
        if initial := register.arguments.get("initial_value"):
            value = shapes.bits(self.value(initial))
            unit.initial = value.value & ones(unit.cell.width) if isinstance(value, Const) else 0

    def parser_register(self, instance: Instance, width: int) -> Var:
        """The state of a parser's counter or checksum unit."""
        return self._parser_registers.setdefault(instance, Var(instance.name, width, Kind.ZEROED))

    def pattern(self, keyset: c.Keyset, type_: t.Type) -> Pattern:
        width = shapes.bits(shapes.zero(type_)).width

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

    def parser_states(self, parser: c.Parser) -> dict[str, flat.State]:
        return {state.name: self._state(state) for state in parser.states}

    def _state(self, state: c.State) -> flat.State:
        transition = state.transition
        with self.nested() as body:
            for statement in state.statements:
                self.statement(statement)
            keys = tuple(shapes.bits(key) for key in self.values(transition.keys))
        cases = []
        # No command of a script fills a value set, so none ever matches.
        for case in (each for each in transition.cases if not each.value_set):
            keysets = case.keysets or (None,) * len(keys)
            pairs = zip(keysets, transition.keys, strict=True)
            cases.append((tuple(self.pattern(s, key.type) for s, key in pairs), case.state))
        return flat.State(state.name, body, keys, tuple(cases), position=state.position)

    def _apply(self, node: c.ApplyTable) -> Value:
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
            var = Var(parameter.name, _width(parameter.type), Kind.ACTION_DATA)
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
                each.action.name, tuple((p.name, _width(p.type)) for p in _action_data(each))
            )
            for each in table.actions
        )
        size = len(entries) if table.constant_entries else DEFAULT_TABLE_SIZE
        default = self._choice(table.default)
        described = MatchTable(table.name, keys, actions, default, tuple(entries), size)
        described.constant_default = table.constant_default
        described.constant_entries = table.constant_entries
        described.algorithmic = any(
            each.name.startswith(("alpm", "atcam")) for each in table.annotations
        )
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
        elif instance and property_.name in _DIRECT_UNITS:
            table.direct.append(self.unit(instance, _DIRECT_UNITS[property_.name]))
            table.counts_hits |= instance.type.name == "direct_counter"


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


def _width(type_: t.Type) -> int:
    return shapes.bits(shapes.zero(type_)).width


def _action_data(listed: c.TableAction) -> list[c.Variable]:
    bound = {argument.parameter for argument in listed.arguments}
    return [parameter for parameter in listed.action.parameters if parameter not in bound]
