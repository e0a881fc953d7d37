"""Header types and instances: their checks, their P4_16 types, and references to them."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.arithmetic import Shape, Value, truth_value
from p4interp.p4_14.symbols import Symbols, constant, require_distinct, value_of, within_width_limit
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal
from p4interp.syntax.walk import walk

LONGEST_HEADER = 2048
"""The bytes of a variable-length header that has no `max_length`."""
LARGEST_STACK = 1024

_V1MODEL = {
    "ingress_port": 9, "egress_spec": 9, "egress_port": 9, "instance_type": 32,
    "packet_length": 32, "enq_timestamp": 32, "enq_qdepth": 19, "deq_timedelta": 32,
    "deq_qdepth": 19, "ingress_global_timestamp": 48, "egress_global_timestamp": 48,
    "mcast_grp": 16, "egress_rid": 16, "checksum_error": 1, "priority": 3,
}  # fmt: skip
STATUS_FIELDS = {"parser_status": 8, "parser_error_location": 8}
"""The standard fields that v1model lacks. They are kept with the program's own metadata."""
_STANDARD = _V1MODEL | STATUS_FIELDS | {"egress_instance": 16}
_INTRINSIC = {
    "intrinsic_metadata": (
        "mcast_grp", "egress_rid", "priority",
        "ingress_global_timestamp", "egress_global_timestamp",
    ),
    "queueing_metadata": ("enq_timestamp", "enq_qdepth", "deq_timedelta", "deq_qdepth"),
}  # fmt: skip
"""The fields by which a program for simple_switch reaches the rest of the standard metadata."""


@dataclass(frozen=True, slots=True)
class Layout:
    name: str
    fields: dict[str, Shape]
    """The width of a field of variable length is the most that it can have."""
    variable: str | None = None
    length: t.Expression | None = None

    @property
    def fixed_width(self) -> int:
        return sum(shape.width for name, shape in self.fields.items() if name != self.variable)


@dataclass(frozen=True, slots=True)
class Instance:
    name: str
    layout: Layout
    is_metadata: bool
    size: int | None = None
    initial: dict[str, int] = field(default_factory=dict)

    def element(self, index: int | None, at: Position) -> "Header":
        root = build.METADATA if self.is_metadata else build.HEADERS
        expression: t.Expression = t.Member(root, self.name, position=at)
        if index is None:
            return Header(self, expression, self.name)
        expression = t.Index(expression, t.Integer(index), position=at)
        return Header(self, expression, f"{self.name}[{index}]")

    def elements(self, at: Position) -> list["Header"]:
        return [
            self.element(index, at) for index in ([None] if self.size is None else range(self.size))
        ]


class Header(NamedTuple):
    """One header or metadata instance, or one element of a stack."""

    instance: Instance
    expression: t.Expression
    name: str

    @property
    def validity(self) -> t.Expression:
        return build.TRUE if self.instance.is_metadata else build.is_valid(self.expression)

    def places(self) -> list["Place"]:
        at = self.expression.position
        places = [Place(self, name, at) for name in self.instance.layout.fields]
        if self.name == "standard_metadata":
            return [place for place in places if place.name in _V1MODEL]
        return places


class Place(NamedTuple):
    """A field of an instance.

    A field with an initializer is stored XORed with it. Wherever v1model resets metadata to 0,
    as for a clone, the field then has its initial value again.
    """

    header: Header
    name: str
    at: Position

    @property
    def shape(self) -> Shape:
        return self.header.instance.layout.fields[self.name]

    @property
    def is_variable(self) -> bool:
        return self.name == self.header.instance.layout.variable

    @property
    def standard_name(self) -> str | None:
        """The field of v1model's standard metadata that this is."""
        owner = self.header.instance
        if owner.name == "standard_metadata" and self.name not in STATUS_FIELDS:
            return "egress_rid" if self.name == "egress_instance" else self.name
        return (
            self.name if owner.is_metadata and self.name in _INTRINSIC.get(owner.name, ()) else None
        )

    def storage(self) -> Value:
        if name := self.standard_name:
            return Value(t.Member(build.STANDARD, name, position=self.at), Shape(_V1MODEL[name]))
        return Value(t.Member(self.header.expression, self.name, position=self.at), self.shape)

    def read(self) -> Value:
        self._require_fixed_width()
        return Value(self._flipped(self.storage().converted(self.shape)), self.shape)

    def write(self, value: t.Expression, at: Position) -> t.Assignment:
        self._require_fixed_width()
        target = self.storage()
        stored = Value(self._flipped(value), self.shape).converted(target.shape)
        return t.Assignment(target.expression, stored, position=at)

    def _flipped(self, value: t.Expression) -> t.Expression:
        initial = self.header.instance.initial.get(self.name)
        if not initial or self.standard_name:
            return value
        return t.Binary("^", value, self.shape.literal(initial), position=self.at)

    def _require_fixed_width(self) -> None:
        if self.is_variable:
            message = f"{self.header.name}.{self.name} has a variable length, and is not a number"
            raise refusal(self.at, rules.REFERENCE, message)


class Headers:
    def __init__(self, symbols: Symbols) -> None:
        self.symbols = symbols
        self.layouts = {name: _layout(type_) for name, type_ in symbols.header_types.items()}
        standard = Layout("", {name: Shape(width) for name, width in _STANDARD.items()})
        self.digests: dict[str, t.Struct] = {}
        """The type of each field list that is sent as a digest."""
        self.instances = {"standard_metadata": Instance("standard_metadata", standard, True)}
        self.instances |= {name: self._instance(found) for name, found in symbols.instances.items()}
        self.made_valid: set[str] = set()
        """The instances that some action makes valid."""
        self.preserved: defaultdict[tuple[str, str], set[int]] = defaultdict(set)
        """For an instance and a field, the numbers of the field lists that carry it to a copy."""
        self.mentions_status = False
        self.always_valid = _always_valid(symbols)

    def _instance(self, declared: p.Instance) -> Instance:
        name, at = declared.name, declared.position
        layout = self.layouts[self.symbols.header_types.find(declared.type_name, at).name]
        if declared.is_metadata and (declared.size is not None or layout.variable):
            message = f"metadata {name} can be neither a stack nor of variable length"
            raise refusal(at, rules.INSTANCE, message)
        size = None if declared.size is None else constant(declared.size, "a stack's size", 1)
        if size and size > LARGEST_STACK:
            raise UnsupportedError(f"the stack is past the limit of {LARGEST_STACK:,} headers", at)
        require_distinct("initializer of", declared.initializer)
        initial = {}
        for given in declared.initializer:
            if given.name not in layout.fields or len(given.values) != 1:
                message = f"expected a field of {layout.name} and one value for it"
                raise refusal(given.position, rules.INSTANCE, message)
            initial[given.name] = constant(given.values[0], "an initial value")
        return Instance(name, layout, declared.is_metadata, size, initial)

    def instance(self, reference: t.Expression) -> Instance:
        if isinstance(reference, t.Name) and reference.name in self.instances:
            return self.instances[reference.name]
        return self.instances[self.symbols.instances.named_by(reference).name]

    def header(self, reference: t.Expression, in_parser: bool = False) -> Header:
        at = reference.position
        if not isinstance(reference, t.Index):
            instance = self.instance(reference)
            if instance.size is not None:
                raise refusal(at, rules.REFERENCE, f"the stack {instance.name} needs an index")
            return instance.element(None, at)
        instance = self.instance(reference.base)
        if instance.size is None:
            raise refusal(at, rules.REFERENCE, f"{instance.name} is not a stack")
        if isinstance(reference.index, t.Name) and (word := reference.index.name) in (
            "next",
            "last",
        ):
            if not in_parser:
                raise refusal(at, rules.REFERENCE, f"{word} can be used only in a parser function")
            stack = instance.element(None, at).expression
            return Header(instance, t.Member(stack, word, position=at), instance.name)
        index = constant(reference.index, "an index", 0)
        if index >= instance.size:
            message = f"the stack {instance.name} has only {instance.size} elements"
            raise refusal(at, rules.REFERENCE, message)
        return instance.element(index, at)

    def place(self, reference: t.Expression, in_parser: bool = False) -> Place:
        if not isinstance(reference, t.Member):
            raise refusal(reference.position, rules.REFERENCE, "expected a field")
        return self.field_of(self.header(reference.base, in_parser), reference)

    def field_of(self, header: Header, reference: t.Member) -> Place:
        if reference.name not in header.instance.layout.fields:
            message = f"{header.name} has no field named {reference.name}"
            raise refusal(reference.position, rules.REFERENCE, message)
        self.mentions_status |= (
            header.name == "standard_metadata" and reference.name in STATUS_FIELDS
        )
        return Place(header, reference.name, reference.position)

    def parent(self, reference: t.Expression, in_parser: bool = False) -> Header:
        """The header that a reference names, or that holds the field that it names."""
        if not isinstance(reference, t.Member):
            return self.header(reference, in_parser)
        header = self.header(reference.base, in_parser)
        return header if reference.name == "valid" else self.field_of(header, reference).header

    def is_validity(self, reference: t.Expression) -> bool:
        """Whether this is `h.valid`, and `h` has no field of that name."""
        if not isinstance(reference, t.Member) or reference.name != "valid":
            return False
        return "valid" not in self.header(reference.base, in_parser=True).instance.layout.fields

    def value(self, reference: t.Expression, in_parser: bool = False) -> Value:
        match reference:
            case t.Call(t.Name("valid"), (t.Argument(inner),)):
                return truth_value(self.parent(inner, in_parser).validity)
            case t.Name(name) if name not in self.instances:
                raise refusal(reference.position, rules.DECLARED, f"{name} is not declared")
        if self.is_validity(reference):
            return truth_value(self.parent(reference, in_parser).validity)
        return self.place(reference, in_parser).read()

    def declarations(self, own_fields: list[t.Field]) -> list[t.Declaration]:
        """The P4_16 types of all headers and all metadata, with fields of the translation's own."""
        declarations: dict[str, t.Declaration] = {}
        headers, metadata = [], list(own_fields)
        for name, instance in self.instances.items():
            layout = instance.layout
            if name == "standard_metadata" and not self.mentions_status:
                continue
            if instance.is_metadata:
                type_name = build.mangled("metadata", name)
                declarations[type_name] = t.Struct(type_name, self._fields(instance))
                metadata.append(t.Field(t.NamedType(type_name), name))
                continue
            type_name = build.mangled("header", layout.name)
            at = self.symbols.header_types[layout.name].position
            declarations[type_name] = t.Header(type_name, self._fields(instance), position=at)
            type_: t.Type = t.NamedType(type_name)
            if instance.size is not None:
                type_ = t.ArrayType(type_, t.Integer(instance.size))
            headers.append(t.Field(type_, name, position=self.symbols.instances[name].position))
        return [
            *declarations.values(),
            *self.digests.values(),
            t.Struct("headers", tuple(headers)),
            t.Struct("metadata", tuple(metadata)),
        ]

    def _fields(self, instance: Instance) -> tuple[t.Field, ...]:
        fields = []
        header = instance.element(None, self.symbols.start)
        for name in instance.layout.fields:
            if (place := Place(header, name, self.symbols.start)).standard_name:
                continue
            numbers = sorted(self.preserved.get((instance.name, place.name), ()))
            listed = t.Annotation("field_list", tuple(" , ".join(map(str, numbers)).split()))
            width = t.Integer(place.shape.width)
            type_ = t.VarbitType(width) if place.is_variable else place.shape.type
            fields.append(t.Field(type_, place.name, annotations=(listed,) if numbers else ()))
        return tuple(fields)


def _always_valid(symbols: Symbols) -> set[str]:
    """Some headers that every packet in a pipeline has: those that parsing always begins with."""
    if any(handler.control for handler in symbols.handlers.values()):
        return set()
    names, passed = set(), set()
    state = symbols.states.get("start")
    while state and state.name not in passed:
        passed.add(state.name)
        extracted = [call.arguments[:1] for call in state.statements if call.name == "extract"]
        names |= {name.name for first in extracted for name in first if isinstance(name, t.Name)}
        direct = isinstance(state.transition, p.Goto) and not state.transition.is_exception
        state = symbols.states.get(state.gotos[0].name) if direct else None
    for action in symbols.actions.values():
        for call in action.body:
            if call.name in ("remove_header", "copy_header") or call.name in symbols.actions:
                names -= {name.name for name in call.arguments if isinstance(name, t.Name)}
    return names


def _layout(declared: p.HeaderType) -> Layout:
    name = declared.name
    require_distinct("field", declared.fields)
    fields = {
        found.name: Shape(
            within_width_limit(constant(found.width, "a width", 1), found) if found.width else 0,
            "signed" in found.modifiers,
            "saturating" in found.modifiers,
        )
        for found in declared.fields
    }
    variable = [found for found in declared.fields if found.width is None]
    if not variable:
        return Layout(name, fields)
    length, longest = value_of(declared, "length"), value_of(declared, "max_length")
    if len(variable) > 1 or length is None:
        message = "a header type of variable length has one field of width * and a length"
        raise refusal(variable[-1].position, rules.HEADER_TYPE, message)
    earlier = list(fields)[: list(fields).index(variable[0].name)]
    for node in walk(length):
        if isinstance(node, t.Member | t.Index | t.Call) or (
            isinstance(node, t.Name) and node.name not in earlier
        ):
            message = f"the length may use only the fields before {variable[0].name}"
            raise refusal(node.position, rules.HEADER_TYPE, message)
    fixed = sum(shape.width for shape in fields.values())
    most = constant(longest, "max_length", (fixed + 7) // 8) if longest else LONGEST_HEADER
    fields[variable[0].name] = Shape(within_width_limit(max(8 * most - fixed, 0), declared))
    return Layout(name, fields, variable[0].name, length)
