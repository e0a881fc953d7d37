"""Parser functions as a P4_16 parser, and exception handlers as the first thing ingress does."""

from dataclasses import dataclass, field, replace

from p4interp.diagnostics import Position
from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.arithmetic import Arithmetic, Reading, Shape, Value, under_every_reading
from p4interp.p4_14.headers import STATUS_FIELDS, Header, Headers
from p4interp.p4_14.symbols import constant, within_width_limit
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

ENTRY = t.Member(build.METADATA, build.mangled("parser", "entry"))
"""The number of the control function that parsing ended in, if there are several."""
ENTRY_SHAPE = Shape(16)

_TOO_SHORT = "p4_pe_header_too_short"
_CORE_ERRORS = {
    "p4_pe_index_out_of_bounds": "StackOutOfBounds",
    "p4_pe_out_of_packet": "PacketTooShort",
    "p4_pe_header_too_long": "HeaderTooShort",
    "p4_pe_unhandled_select": "NoMatch",
}
_RESTART = build.mangled("again", "start")
"""The start state without what is done once for a packet."""
_LENGTH = Shape(64, signed=True)
_VALUE_SET_SIZE = 1024


@dataclass(slots=True)
class Parsing:
    headers: Headers
    writer: build.Writer
    entries: list[str] = field(default_factory=list)
    """The control functions in which ingress can begin."""
    exceptions: dict[str, None] = field(default_factory=dict)
    """Those that P4_16's core library has no error for."""
    set_widths: dict[str, int] = field(default_factory=dict)
    exits: dict[str, t.State] = field(default_factory=dict)
    latest: Header | None = None

    def __post_init__(self) -> None:
        symbols = self.headers.symbols
        if "start" not in symbols.states:
            raise refusal(
                symbols.start, rules.PARSE_GRAPH, "there is no parser function named start"
            )
        gotos = [goto for state in symbols.states.values() for goto in state.gotos]
        gotos = [
            goto for goto in gotos if not goto.is_exception and goto.name not in symbols.states
        ]
        gotos += [handler.control for handler in symbols.handlers.values() if handler.control]
        for goto in gotos:
            if goto.name not in symbols.controls:
                message = f"there is no parser function or control function named {goto.name}"
                raise refusal(goto.position, rules.DECLARED, message)
        self.entries = list(dict.fromkeys(goto.name for goto in gotos))
        if not self.entries:
            at = symbols.states["start"].position
            raise refusal(at, rules.PARSE_GRAPH, "parsing never reaches a control function")

    # Parser functions

    def body(self) -> tuple[tuple[t.ValueSet, ...], tuple[t.State, ...]]:
        symbols = self.headers.symbols
        states = [self._state(state) for state in symbols.states.values()]
        start = states.pop(list(symbols.states).index("start"))
        if any(goto.name == "start" for state in symbols.states.values() for goto in state.gotos):
            states.append(replace(start, name=_RESTART))
        start = replace(start, statements=(*self._preamble(), *start.statements))
        value_sets = tuple(
            t.ValueSet(
                build.bits(width),
                t.Integer(_VALUE_SET_SIZE),
                build.mangled("value_set", name),
                annotations=build.global_name(name),
                position=symbols.value_sets[name].position,
            )
            for name, width in self.set_widths.items()
        )
        return value_sets, (start, *states, *self.exits.values())

    def _preamble(self) -> list[t.Statement]:
        if self.writer.one_reading:
            return []
        at = self.headers.symbols.states["start"].position
        variable, port = self.writer.unknown(rules.EGRESS_SPEC, build.bits(9), at)
        statements: list[t.Statement] = [variable]
        statements.append(t.Assignment(t.Member(build.STANDARD, "egress_spec"), port))
        if any(instance.initial for instance in self.headers.instances.values()):
            statements += self.writer.under(rules.INITIALIZER, [])
        return statements

    def _state(self, state: p.State) -> t.State:
        self.latest = None
        statements: list[t.Statement] = []
        for call in state.statements:
            if call.name == "extract":
                statements += self._extract(call)
            else:
                statements += self._set_metadata(call, in_parser=True)
        transition: t.Name | t.Select
        if isinstance(state.transition, p.Select):
            statements += self.writer.under(rules.SELECT, [])
            transition = self._select(state.transition)
        else:
            transition = self._goto(state.transition)
        name = build.local_name(state.name)
        return t.State(name, tuple(statements), transition, position=state.position)

    def _extract(self, call: p.Invocation) -> list[t.Statement]:
        at = call.position
        if len(call.arguments) != 1:
            raise refusal(at, rules.PARSER_FUNCTION, "extract takes one header")
        header = self.latest = self.headers.header(call.arguments[0], in_parser=True)
        if header.instance.is_metadata:
            raise refusal(
                at, rules.PARSER_FUNCTION, f"{header.name} is metadata, not a packet header"
            )
        target = header.expression
        if isinstance(target, t.Member) and header.instance.size is not None:
            if target.name == "last":
                raise refusal(at, rules.PARSER_FUNCTION, "extract takes next, not last")
            self.latest = header._replace(expression=t.Member(target.base, "last", position=at))
        if header.instance.layout.length is None:
            return [build.do(build.method(build.PACKET, "extract", target, at=at))]
        return self.writer.under(rules.VARIABLE_LENGTH, self._extract_variable(header, at))

    def _extract_variable(self, header: Header, at: Position) -> list[t.Statement]:
        """The length is computed from a look at the fields ahead, in integers that do not wrap."""
        layout = header.instance.layout
        assert layout.length is not None and layout.variable is not None
        offsets, offset = {}, 0
        for name, shape in layout.fields.items():
            offsets[name], offset = offset, offset + shape.width

        def ahead(name: t.Expression) -> Value:
            assert isinstance(name, t.Name)
            shape = layout.fields[name.name]
            signed = _lookahead(offsets[name.name], shape.width, at).converted(shape)
            return Value(Value(signed, shape).converted(_LENGTH), _LENGTH)

        in_bytes = Arithmetic(ahead, Reading()).stored(layout.length, _LENGTH)
        in_bits = t.Binary("<<", in_bytes, t.Integer(3))
        variable, width = self.writer.variable(
            _LENGTH.type, t.Binary("-", in_bits, _LENGTH.literal(layout.fixed_width))
        )
        most = _LENGTH.literal(layout.fields[layout.variable].width)
        size = Value(width, _LENGTH).converted(Shape(32))
        return [
            variable,
            self._require(t.Binary(">=", width, _LENGTH.literal(0)), _TOO_SHORT, at),
            self._require(t.Binary("<=", width, most), "p4_pe_header_too_long", at),
            build.do(build.method(build.PACKET, "extract", header.expression, size, at=at)),
        ]

    def _set_metadata(self, call: p.Invocation, in_parser: bool) -> list[t.Statement]:
        at = call.position
        if len(call.arguments) != 2:
            raise refusal(at, rules.PARSER_FUNCTION, "set_metadata takes a field and a value")
        place = self.headers.place(call.arguments[0], in_parser)
        if not place.header.instance.is_metadata:
            message = f"{place.header.name} is a packet header, not metadata"
            raise refusal(at, rules.PARSER_FUNCTION, message)
        leaf = self._leaf if in_parser else self.headers.value
        before, value = under_every_reading(
            self.writer,
            place.shape.type,
            at,
            lambda reading: Arithmetic(leaf, reading).stored(call.arguments[1], place.shape),
        )
        return self.writer.under(rules.SET_METADATA, [*before, place.write(value, at)])

    def _leaf(self, reference: t.Expression) -> Value:
        match reference:
            case t.Call(t.Name("current"), (t.Argument(offset), t.Argument(width))):
                skipped, taken = constant(offset, "an offset", 0), constant(width, "a width", 1)
                within_width_limit(skipped + taken, reference)
                return _lookahead(skipped, taken, reference.position)
            case t.Member(t.Name("latest")):
                if self.latest is None:
                    message = "latest needs an extract before it in the same function"
                    raise refusal(reference.position, rules.PARSER_FUNCTION, message)
                return self.headers.field_of(self.latest, reference).read()
        return self.headers.value(reference, in_parser=True)

    def _select(self, select: p.Select) -> t.Select:
        if not select.keys or not select.cases:
            raise refusal(select.position, rules.GRAMMAR, "a select needs a key and a case")
        keys = [Arithmetic(self._leaf, Reading()).value(key) for key in select.keys]
        shape = Shape(within_width_limit(sum(key.shape.width for key in keys), select))
        whole = build.joined("++", [key.converted(Shape(key.shape.width)) for key in keys])
        cases = [
            t.SelectCase((keyset,), self._goto(case.goto), position=case.position)
            for case in select.cases
            for keyset in [self._keyset(value, shape) for value in case.values] or [t.Default()]
        ]
        return t.Select((whole,), tuple(cases), position=select.position)

    def _keyset(self, value: t.Expression, shape: Shape) -> t.Expression:
        at = value.position
        match value:
            case t.Mask(t.Name()):
                raise refusal(at, rules.VALUE_SET, "only a constant takes a mask")
            case t.Mask(number, mask):
                kept = constant(mask, "a mask")
                return t.Mask(shape.literal(constant(number, "a case") & kept), shape.literal(kept))
            case t.Name(name):
                self.headers.symbols.value_sets.find(name, at)
                if (width := self.set_widths.setdefault(name, shape.width)) != shape.width:
                    message = f"value set {name} has {shape.width} bits here, and {width} elsewhere"
                    raise refusal(at, rules.VALUE_SET, message)
                return t.Name(build.mangled("value_set", name), position=at)
        return shape.literal(constant(value, "a case"))

    def _goto(self, goto: p.Goto) -> t.Name:
        name, at = goto.name, goto.position
        if goto.is_exception:
            state = build.mangled("raise", name)
            statement: t.Statement = self._require(t.Boolean(False), name, at)
        elif name in self.headers.symbols.states:
            return t.Name(_RESTART if name == "start" else build.local_name(name), position=at)
        elif name == self.entries[0]:
            return t.Name("accept", position=at)
        else:
            state, statement = build.mangled("enter", name), self._enter(name)
        self.exits.setdefault(state, t.State(state, (statement,), t.Name("accept")))
        return t.Name(state, position=at)

    def _enter(self, control: str) -> t.Statement:
        return t.Assignment(ENTRY, ENTRY_SHAPE.literal(self.entries.index(control)))

    def _require(self, condition: t.Expression, exception: str, at: Position) -> t.Statement:
        return build.call("verify", condition, self._error(exception), at=at)

    def _error(self, exception: str) -> t.Expression:
        if exception not in _CORE_ERRORS:
            self.exceptions[exception] = None
        return build.member_of("error", _CORE_ERRORS.get(exception, build.mangled("pe", exception)))

    # Exceptions

    def errors(self) -> list[t.ErrorDeclaration]:
        names = tuple(t.Identifier(build.mangled("pe", name)) for name in self.exceptions)
        return [t.ErrorDeclaration(names)] if names else []

    def handling(self, verifies_checksums: bool) -> list[t.Statement]:
        """What ingress does first. It leaves `ENTRY` set, unless it drops the packet."""
        handlers = self.headers.symbols.handlers
        error = t.Member(build.STANDARD, "parser_error")
        failed: t.Expression = t.Binary("!=", error, build.member_of("error", "NoError"))
        chosen = self.writer.under(rules.UNHANDLED, self._handler(handlers.get("p4_pe_default")))
        for name, handler in handlers.items():
            raised: t.Expression = t.Binary("==", error, self._error(name))
            if name == "p4_pe_checksum":
                raised = t.Binary("||", raised, t.Unary("!", failed))
            if name != "p4_pe_default":
                handled = self.writer.under(rules.HANDLED, self._handler(handler))
                chosen = [build.branch(raised, handled, chosen)]
        if verifies_checksums:
            mismatch = t.Binary("==", t.Member(build.STANDARD, "checksum_error"), t.Integer(1))
            failed = t.Binary("||", failed, mismatch)
        return [build.branch(failed, chosen)]

    def _handler(self, handler: p.Handler | None) -> list[t.Statement]:
        statements: list[t.Statement] = []
        for call in handler.statements if handler else ():
            statements += self._set_metadata(call, in_parser=False)
        if handler is None or handler.control is None:
            return [build.call("mark_to_drop", build.STANDARD), t.Exit()]
        if len(self.entries) > 1:
            statements.append(self._enter(handler.control.name))
        return self._status(handler.position) + statements

    def _status(self, at: Position) -> list[t.Statement]:
        if not self.headers.mentions_status:
            return []
        statements: list[t.Statement] = []
        for name, width in STATUS_FIELDS.items():
            variable, value = self.writer.unknown(rules.PARSER_STATUS, build.bits(width), at)
            target = t.Member(t.Member(build.METADATA, "standard_metadata"), name)
            statements += [variable, t.Assignment(target, value)]
            if name == "parser_status":
                is_zero = t.Binary("==", target, t.Integer(0))
                statements.append(build.branch(is_zero, [t.Assignment(target, t.Integer(1))]))
        return statements


def _lookahead(offset: int, width: int, at: Position) -> Value:
    callee = t.Member(build.PACKET, "lookahead", position=at)
    ahead: t.Expression = t.Call(callee, (), (build.bits(offset + width),), position=at)
    if offset:
        ahead = t.Slice(ahead, t.Integer(width - 1), t.Integer(0), position=at)
    return Value(ahead, Shape(width))
