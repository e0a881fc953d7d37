"""Field lists, the calculations over them, and calculated fields."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby, permutations
from typing import NamedTuple, TypeAlias

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.arithmetic import Arithmetic, Reading, Shape, Value, under_every_reading
from p4interp.p4_14.deparsing import Group
from p4interp.p4_14.headers import Header, Headers, Place
from p4interp.p4_14.symbols import constant, folded, required, values_of, within_width_limit
from p4interp.syntax import limits
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

LONGEST_LIST = 4096
OPTIONAL_HEADERS = 8
"""In one calculation. Each doubles the translation, since an invalid one is left out."""
_FEW = 3
DEPENDENT_FIELDS = 4
"""Calculated fields that depend on one another. Every order of them is translated."""

ALGORITHMS = {
    "crc16": 16, "crc16_custom": 16, "crc32": 32, "crc32_custom": 32, "csum16": 16, "xor16": 16,
    "identity": 64, "random": 64,
}  # fmt: skip
"""Those of v1model, with the bits of their result."""


class Payload(NamedTuple):
    after: tuple[Header | None, ...]
    """The headers that "the previously mentioned field" can be taken to belong to."""
    at: Position


Item: TypeAlias = Place | Value | Payload
_Use: TypeAlias = Callable[[t.Expression], list[t.Statement]]


@dataclass(frozen=True, slots=True)
class Calculation:
    items: list[Item]
    algorithm_name: str
    output: Shape
    at: Position

    @property
    def algorithm(self) -> t.Expression:
        if self.algorithm_name not in ALGORITHMS:
            message = f"the algorithm {self.algorithm_name} belongs to some target, not to v1model"
            raise UnsupportedError(message, self.at)
        return build.member_of("HashAlgorithm", self.algorithm_name)


class Calculations:
    def __init__(self, headers: Headers, writer: build.Writer) -> None:
        self.headers = headers
        self.writer = writer
        self.symbols = headers.symbols
        self._lists: dict[str, list[Item]] = {}
        for declared in self.symbols.field_lists.values():
            self.items(declared)
        declared_calculations = self.symbols.resources["field_list_calculation"]
        self._calculations = {
            name: self._calculation(c) for name, c in declared_calculations.items()
        }

    def items(self, declared: p.FieldList, open_lists: tuple[str, ...] = ()) -> list[Item]:
        """A field list with its headers and its nested lists spelled out."""
        name, at = declared.name, declared.position
        if name in self._lists:
            return self._lists[name]
        if name in open_lists:
            raise refusal(at, rules.FIELD_LIST, f"field list {name} holds itself")
        items: list[Item] = []
        mentioned = None
        for entry in declared.entries:
            if entry == t.Name("payload"):
                last = next(filter(None, map(_packet_header, reversed(items))), None)
                after = (last,) if mentioned in (None, last) else (last, mentioned)
                items.append(Payload(after, entry.position))
            elif isinstance(entry, t.Name) and entry.name in self.symbols.field_lists:
                if len(open_lists) >= limits.NESTING:
                    raise UnsupportedError(f"field lists nest past {limits.NESTING} levels", at)
                items += self.items(self.symbols.field_lists[entry.name], (*open_lists, name))
            elif folded(entry) is not None:
                items.append(Arithmetic(self.headers.value, Reading()).value(entry))
            else:
                header = self.headers.parent(entry)
                items += (
                    [self.headers.place(entry)] if isinstance(entry, t.Member) else header.places()
                )
                mentioned = mentioned if header.instance.is_metadata else header
            if len(items) > LONGEST_LIST:
                raise UnsupportedError(f"the list is past the limit of {LONGEST_LIST:,} fields", at)
        self._lists[name] = items
        return items

    def _calculation(self, declared: p.Resource) -> Calculation:
        required(declared, "input")
        first, *_ = [
            self.symbols.field_lists.named_by(name) for name in values_of(declared, "input")
        ]
        algorithm = required(declared, "algorithm")
        if not isinstance(algorithm, t.Name):
            raise refusal(algorithm.position, rules.GRAMMAR, "expected the name of an algorithm")
        width = constant(required(declared, "output_width"), "output_width", 1)
        output = Shape(within_width_limit(width, declared))
        return Calculation(self.items(first), algorithm.name, output, algorithm.position)

    def named_by(self, name: t.Expression) -> Calculation:
        return self._calculations[
            self.symbols.resources["field_list_calculation"].named_by(name).name
        ]

    def over_valid(
        self, calculation: Calculation, items: list[Item], use: _Use, valid: str = ""
    ) -> list[t.Statement]:
        """Use the data of a calculation, without the fields of the headers that are invalid."""
        runs: list[tuple[Header | None, list[t.Expression]]] = []
        many = len({header.name for header in map(_packet_header, items) if header}) > _FEW
        for header, grouped in groupby(items, _packet_header):
            run = list(grouped)
            data = [_data(item) for item in run]
            places = [item for item in run if isinstance(item, Place)]
            if header is None or header.name in (valid, *self.headers.always_valid):
                runs.append((None, data))
            elif many and _may_be_zeroed(places, calculation):
                whole, zeros = build.joined("++", data), t.Integer(0, _width(places))
                runs.append((None, [t.Conditional(header.validity, whole, zeros)]))
            else:
                runs.append((header, data))
        optional = list({header.name: header for header, _ in runs if header}.values())
        if len(optional) > OPTIONAL_HEADERS:
            message = f"the calculation is past the limit of {OPTIONAL_HEADERS} headers"
            raise UnsupportedError(message, calculation.at)

        def decide(index: int, invalid: frozenset[str]) -> list[t.Statement]:
            if index == len(optional):
                kept = [data for header, data in runs if not header or header.name not in invalid]
                return use(t.TupleExpression(tuple(item for data in kept for item in data)))
            header = optional[index]
            without = self.writer.under(rules.LEFT_OUT, decide(index + 1, invalid | {header.name}))
            return [build.branch(header.validity, decide(index + 1, invalid), without)]

        return decide(0, frozenset())

    # Calculated fields

    def verification(self, groups: list[Group]) -> list[t.Statement]:
        fields = self.symbols.calculated_fields
        return [
            statement for field in fields for statement in self._clauses(field, "verify", groups)
        ]

    def updates(self, groups: list[Group]) -> list[t.Statement]:
        statements: list[t.Statement] = []
        for dependent in self._dependent_fields():
            at = dependent[0].position
            if len(dependent) > DEPENDENT_FIELDS:
                message = f"more than {DEPENDENT_FIELDS} calculated fields depend on one another"
                raise UnsupportedError(message, at)
            updates = [build.block(self._clauses(field, "update", groups)) for field in dependent]
            statements += self.writer.any_of(
                rules.CALCULATION_ORDER, list(permutations(updates)), at
            )
        return statements

    def _dependent_fields(self) -> Iterator[list[p.CalculatedField]]:
        """The fields that are updated, in sets within which the order of updates can matter."""
        sets: list[tuple[list[p.CalculatedField], set[str], set[str]]] = []
        for declared in self.symbols.calculated_fields:
            clauses = [clause for clause in declared.clauses if clause.verb == "update"]
            inputs = [item for clause in clauses for item in self._named(clause).items]
            fields, written = [declared], {_key(self.headers.place(declared.field))}
            read = {_key(item) for item in inputs if isinstance(item, Place)}
            for other in [other for other in sets if other[1] & read or other[2] & written]:
                sets.remove(other)
                fields, written, read = other[0] + fields, written | other[1], read | other[2]
            if clauses:
                sets.append((fields, written, read))
        return (fields for fields, _, _ in sets)

    def _named(self, clause: p.Clause) -> Calculation:
        return self.named_by(t.Name(clause.calculation, position=clause.position))

    def _clauses(
        self, declared: p.CalculatedField, verb: str, groups: list[Group]
    ) -> list[t.Statement]:
        """The first clause whose condition holds decides."""
        place = self.headers.place(declared.field)
        place.read()
        chosen: list[t.Statement] = []
        for clause in reversed([clause for clause in declared.clauses if clause.verb == verb]):
            rule = rules.VERIFY if verb == "verify" else rules.UPDATE
            calculate = self.writer.under(rule, self._calculate(place, clause, groups))
            if clause.condition is None:
                chosen = calculate
            else:
                before, holds = condition(clause.condition, self.headers, self.writer)
                chosen = [*before, build.branch(holds, calculate, chosen, clause.position)]
        if not chosen or place.header.name in self.headers.always_valid:
            return chosen
        return [build.branch(place.header.validity, chosen)]

    def _calculate(self, place: Place, clause: p.Clause, groups: list[Group]) -> list[t.Statement]:
        calculation, at = self._named(clause), clause.position
        *items, last = calculation.items or [Payload((), at)]
        extern = f"{clause.verb}_checksum"
        if not isinstance(last, Payload):
            inputs = [[*items, last]]
        else:
            extern += "_with_payload" * bool(last.after)
            inputs = [items + _fields_after(header, groups) for header in last.after] or [[]]
        shape = Shape(min(calculation.output.width, place.shape.width))

        def use(data: t.Expression) -> list[t.Statement]:
            algorithm = calculation.algorithm
            if clause.verb == "verify":
                stored = place.read().converted(shape)
                return [build.call(extern, build.TRUE, data, stored, algorithm, at=at)]
            if shape == place.shape and not place.header.instance.is_metadata:
                return [
                    build.call(extern, build.TRUE, data, place.read().expression, algorithm, at=at)
                ]
            variable, result = self.writer.variable(shape.type, t.Integer(0))
            write = place.write(Value(result, shape).converted(place.shape), at)
            return [variable, build.call(extern, build.TRUE, data, result, algorithm, at=at), write]

        alternatives = [self.over_valid(calculation, i, use, place.header.name) for i in inputs]
        return self.writer.any_of(rules.PAYLOAD, alternatives, at)


def condition(
    expression: t.Expression, headers: Headers, writer: build.Writer
) -> tuple[list[t.Statement], t.Expression]:
    return under_every_reading(
        writer,
        build.BOOL,
        expression.position,
        lambda reading: Arithmetic(headers.value, reading, in_condition=True).condition(expression),
    )


def _packet_header(item: Item) -> Header | None:
    return item.header if isinstance(item, Place) and not item.header.instance.is_metadata else None


def _key(place: Place) -> str:
    return f"{place.header.name}.{place.name}"


def _width(places: list[Place]) -> int:
    return sum(place.shape.width for place in places)


def _may_be_zeroed(places: list[Place], calculation: Calculation) -> bool:
    """Whole words of zeros change neither a sum nor an XOR, so they do as well as no words."""
    whole_words = _width(places) % 16 == 0 and not any(place.is_variable for place in places)
    return whole_words and calculation.algorithm_name in ("csum16", "xor16")


def _data(item: Item) -> t.Expression:
    if isinstance(item, Payload):
        raise UnsupportedError("payload is supported only at the end of a checksum's list", item.at)
    if isinstance(item, Place) and item.is_variable:
        return item.storage().expression
    value = item.read() if isinstance(item, Place) else item
    return value.converted(Shape(value.shape.width))


def _fields_after(header: Header | None, groups: list[Group]) -> list[Item]:
    """The parsed part of what follows a header in the packet."""
    for group in groups if header else ():
        names = [member.name for member in group.headers]
        if header and header.name in names:
            following = list(group.headers[names.index(header.name) + 1 :])
            following += [h for other in groups if other.name in group.later for h in other.headers]
            return [place for member in following for place in member.places()]
    return []
