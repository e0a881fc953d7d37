"""The steps of a parser state, and how far into the packet a path has got."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import (
    conditions,
    numbers,
    statements,
    sub_parsers,
    values,
)
from p4conform.generate.programs import types as t
from p4conform.generate.programs.conditions import Dial
from p4conform.generate.programs.packets import END, tail_field
from p4conform.generate.programs.palette import VARBIT_BYTES
from p4conform.generate.programs.scope import Menu, Routine, Scope, Site, Variable
from p4conform.generate.programs.text import Expr, binary
from p4conform.generate.programs.types import USER_ERRORS

VARBIT_HEADERS = ("hdr.options", "hdr.more")


@dataclass(slots=True)
class Cursor:
    """How far one path has got."""

    states: dict[str, Lines]
    """The finished states of the whole body."""
    offset: int = 0
    extracted: frozenset[str] = frozenset()
    stacked: int = 0
    keys: list[Dial] = field(default_factory=list)
    """The fields that the current state has extracted."""

    def advance(self, scope: Scope, bits: int, *, may_fail: bool = True) -> None:
        if may_fail and bits and scope.wants(Feature.SHORT_PACKET, 50):
            scope.draft.parser_errors["PacketTooShort"] = None
            scope.aim({END: self.offset + bits - 8})
            scope.aim({END: self.offset + bits})
        self.offset += bits
        scope.draft.tail_bits = max(scope.draft.tail_bits, self.offset)

    def look(self, scope: Scope, bits: int) -> None:
        before = self.offset
        self.advance(scope, -(-bits // 8) * 8)
        self.offset = before

    def dial(self, expr: str, type_: t.Bits, skip: int = 0) -> Dial:
        name = tail_field(self.offset + skip, type_.width)
        return Dial(Expr(expr), type_, lambda value: {name: value})

    def dials(self, text: str, header: t.Header) -> list[Dial]:
        """The integer fields of a header that starts here."""
        found, skip = [], 0
        for name, type_ in header.fields:
            if isinstance(type_, t.Bits):
                found.append(self.dial(f"{text}.{name}", type_, skip))
            skip += t.wire_width(type_)
        return found


def peek(scope: Scope, cursor: Cursor, type_: t.Bits) -> Dial:
    """A lookahead, a slice of one, or a field of one."""
    header, choices = scope.draft.header("opt"), scope.choices
    seen: t.Type = type_
    found = cursor.dial(f"pkt.lookahead<{type_}>()", type_)
    fields = [d for d in cursor.dials(f"pkt.lookahead<{header}>()", header) if not d.type.signed]
    if fields and scope.wants(Feature.HEADER_VARIABLE, 25):
        seen, found = header, choices.pick(fields)
    elif not type_.signed and scope.wants(Feature.SLICE, 25):
        above, below = choices.below(9), choices.below(9)
        seen = t.Bits(above + type_.width + below)
        text = f"pkt.lookahead<{seen}>()[{type_.width + below - 1}:{below}]"
        found = cursor.dial(text, type_, above)
    cursor.look(scope, t.wire_width(seen))
    return found


def _fresh_header(scope: Scope, cursor: Cursor) -> tuple[str, t.Header] | None:
    """A header of fixed size that this path has not filled."""
    options = {"hdr.opt": scope.draft.header("opt")}
    if isinstance(union := scope.draft.headers.get("choice"), t.Union):
        options |= {f"hdr.choice.{name}": member for name, member in union.fields}
    fresh = [text for text in options if text not in cursor.extracted]
    if not fresh:
        return None
    text = scope.choices.pick(fresh)
    cursor.extracted |= {text}
    # Filling one member of a union makes the other invalid.
    cursor.keys[:] = [key for key in cursor.keys if "choice" not in key.expr.text]
    return text, options[text]


def _extract(scope: Scope, cursor: Cursor) -> Lines | None:
    if not (found := _fresh_header(scope, cursor)):
        return None
    text, header = found
    if Feature.PARSER_OVERWRITE not in scope.features:
        cursor.keys += cursor.dials(text, header)
        if text == "hdr.opt":
            scope.declare(Variable(text, t.pinned(header), writable=False))
    cursor.advance(scope, t.wire_width(header))
    return [f"pkt.extract({text});"]


def _skip(scope: Scope, cursor: Cursor) -> Lines:
    match scope.choices.below(3):
        case 0:
            size = 8 * scope.choices.below(4)
            cursor.advance(scope, size)
            return [f"pkt.advance({size});"]
        case 1 if scope.wants(Feature.HEADER_VARIABLE):
            header = scope.draft.headers["opt"]
            cursor.advance(scope, t.wire_width(header))
            return [f"pkt.extract<{header}>(_);"]
        case _:
            return [f"pkt.advance({_run_time_size(scope, cursor, 3, 0)});"]


def _run_time_size(scope: Scope, cursor: Cursor, most: int, fixed: int) -> str:
    """A number of bits that the packet chooses. The path goes on with one of them."""
    length = conditions.dial(scope, t.BYTE, plain=True)
    for size in (0, 1, most, most + 1):
        scope.aim(length.steer(size))
    scope.draft.tail_bits = max(scope.draft.tail_bits, cursor.offset + fixed + 7 * 8)
    size = scope.choices.between(0, most)
    scope.path.update(length.steer(size))
    cursor.advance(scope, fixed + 8 * size)
    return f"(bit<32>)({length.expr} & 7) << 3"


def _extract_varbit(scope: Scope, cursor: Cursor) -> Lines | None:
    fresh = [text for text in VARBIT_HEADERS if text not in cursor.extracted]
    if "options" not in scope.draft.headers or not fresh:
        return None
    cursor.extracted |= {fresh[0]}
    scope.draft.parser_errors["HeaderTooShort"] = None
    return [f"pkt.extract({fresh[0]}, {_run_time_size(scope, cursor, VARBIT_BYTES, 8)});"]


def _extract_next(scope: Scope, cursor: Cursor) -> Lines | None:
    if not (found := scope.draft.stack("stack")):
        return None
    stack, element = found
    scope.draft.parser_errors["StackOutOfBounds"] = None
    if cursor.stacked == stack.size:
        return None
    cursor.stacked += 1
    cursor.keys[:] = [key for key in cursor.keys if "last" not in key.expr.text]
    if Feature.PARSER_OVERWRITE not in scope.features:
        cursor.keys += cursor.dials("hdr.stack.last", element)
    cursor.advance(scope, t.wire_width(element))
    lines = ["pkt.extract(hdr.stack.next);"]
    if scope.choices.chance(30):
        lines += values.observe(scope, Expr("(bit<8>)hdr.stack.lastIndex"), t.BYTE)
    elif scope.wants(Feature.STACK_LAST_COPY, 50):
        copy = scope.draft.name("v")
        lines.append(f"{element} {copy} = hdr.stack.last;")
        scope.variables.append(Variable(copy, t.pinned(element)))
    elif scope.choices.chance(40):
        name, member = scope.choices.pick(element.fields)
        if member != t.BOOL or scope.wants(Feature.BOOL_OF_STACK_LAST):
            lines += values.observe(scope, Expr(f"hdr.stack.last.{name}"), member)
    return lines


def _lookahead(scope: Scope, cursor: Cursor) -> Lines:
    header = scope.draft.header("opt")
    type_: t.Type = scope.number_type()
    if scope.wants(Feature.HEADER_VARIABLE, 50):
        type_ = t.pinned(header)
        if scope.wants(Feature.STRUCT, 40):
            type_ = t.Stack(type_, 2) if scope.wants(Feature.STACK, 40) else type_
            ahead = scope.draft.share("Ahead", f"struct $ {{ bit<8> f0; {type_} f1; }}")
            type_ = t.Struct(ahead, (("f0", t.BYTE), ("f1", type_)))
    if isinstance(type_, t.Bits) and scope.choices.chance(40):
        peeked = peek(scope, cursor, type_)
        other = numbers.number(scope, peeked.type, 0)
        operation = binary(peeked.expr, scope.choices.pick(numbers.operators(scope)), other)
        return values.observe(scope, operation, peeked.type)
    name = scope.draft.name("v")
    cursor.look(scope, t.wire_width(type_))
    # If nothing reads the result, a short packet must still be rejected.
    if scope.choices.chance(12):
        return [scope.choices.pick(("", f"{type_} {name} = ")) + f"pkt.lookahead<{type_}>();"]
    scope.variables.append(Variable(name, type_))
    return [f"{type_} {name} = pkt.lookahead<{type_}>();"]


def _extract_variable(scope: Scope, cursor: Cursor) -> Lines:
    """An extraction into a variable, which may be left unread."""
    header, name = scope.draft.header("opt"), scope.draft.name("v")
    cursor.advance(scope, t.wire_width(header))
    if scope.choices.chance(80):
        scope.declare(Variable(name, t.pinned(header)))
    return [f"{header} {name};", f"pkt.extract({name});"]


def _own_stack(scope: Scope, cursor: Cursor) -> Lines:
    """A variable that is filled, copied and filled further, which shows its `nextIndex`."""
    choices, header, name = scope.choices, scope.draft.headers["opt"], scope.draft.name("v")
    count = choices.between(1, 3)
    stack = t.Stack(header, max(count, 2))
    lines = [f"{stack} {name};"]
    for filled in range(count):
        if filled and choices.chance(40):
            name, original = scope.draft.name("v"), name
            lines.append(f"{stack} {name} = {original};")
        cursor.advance(scope, t.wire_width(header))
        lines.append(f"pkt.extract({name}.next);")
    scope.variables.append(Variable(name, stack))
    return lines + values.observe(scope, Expr(f"(bit<8>){name}.lastIndex"), t.BYTE)


def _verify(scope: Scope, _cursor: Cursor) -> Lines:
    condition = conditions.condition(scope, 1)
    if not condition.when_true:
        # If it never held, nothing after it would be reached.
        way = conditions.dial(scope, t.BIT, plain=True)
        either = binary(condition.expr, "||", binary(way.expr, "==", Expr("1")))
        condition = conditions.Condition(either, way.steer(1), way.steer(0))
    error = scope.choices.pick(USER_ERRORS)
    scope.draft.parser_errors[error] = None
    scope.aim(condition.when_false)
    scope.path.update(scope.aim(condition.when_true))
    return [f"verify({condition.expr}, error.{error});"]


def _length(scope: Scope, _cursor: Cursor) -> Lines:
    return values.observe(scope, Expr("(bit<8>)pkt.length()"), t.BYTE)


def _unspecified(scope: Scope, cursor: Cursor) -> Lines | None:
    if "stack" in scope.draft.headers and not cursor.stacked and scope.choices.chance(50):
        return values.observe(scope, Expr("(bit<8>)hdr.stack.lastIndex"), t.BYTE)
    # Two halves of a byte, either of which a target may reject.
    scope.draft.parser_errors["ParserInvalidArgument"] = None
    cursor.advance(scope, 8, may_fail=False)
    return ["pkt.advance(4);", "pkt.advance(4);"]


def _sub_parser(scope: Scope, cursor: Cursor) -> Lines | None:
    """Apply, once or twice, a parser that fills a header and computes on one of its fields."""
    draft, choices = scope.draft, scope.choices
    if scope.locals is None or not (found := _fresh_header(scope, cursor)):
        return None
    text, header = found
    if not (dials := cursor.dials("h", header)):
        return None
    position = choices.below(len(dials))
    key, value = dials[position], choices.edgy_bits(dials[position].type.width)
    value >>= key.type.signed
    name, sink = draft.name("SubParser"), Variable("sum", t.BYTE)
    visible = [*draft.constants, Variable("h", t.pinned(header), writable=False), sink]
    inner = Scope(draft, scope.features, Routine(Site.PARSER, False, sink), None, visible, depth=2)
    more = statements.sequence(inner.nested(), 2)
    # What a sub-parser copies out when it rejects is left open.
    if rejects := scope.wants(Feature.UNSPECIFIED):
        draft.parser_errors[USER_ERRORS[0]] = None
        more.append(f"verify({conditions.boolean(inner, 0)}, error.{USER_ERRORS[0]});")
    own, start, then = [], ["pkt.extract(h);"], "accept"
    if key.type.width >= 8 and scope.wants(Feature.PARSER_RESTART):
        own, then = [f"{header} seen;"], "start"
        start += ["if (seen.isValid()) { sum = sum + 1; }", "seen = h;"]
    cases = [f"{value}: more;", "default: accept;"]
    if not key.type.signed and scope.wants(Feature.VALUE_SET, 40):
        own.append(f"value_set<{key.type}>(1) none;")
        cases.insert(choices.below(2), "none: accept;")
    states = block("state start", start + block(f"transition select({key.expr})", cases))
    states += block("state more", [*more, f"transition {then};"])
    head = f"parser {name}(packet_in pkt, out {header} h, inout bit<8> sum)"
    draft.declarations += block(head, own + states)
    instance, total = draft.name("sub"), draft.name("v")
    scope.locals.lines.append(f"{name}() {instance};")
    lines = [f"bit<8> {total} = {choices.bits(8)};"]
    for goal in [text] * choices.between(1, 2):
        scope.aim(cursor.dials("h", header)[position].steer(value))
        cursor.advance(scope, t.wire_width(header), may_fail=rejects)
        lines.append(f"{instance}.apply(pkt, {goal}, {total});")
    draft.tail_bits += 2 * t.wire_width(header) * (then == "start")
    scope.variables.append(Variable(total, t.BYTE))
    return lines


STEPS: Menu[Callable[[Scope, Cursor], Lines | None]] = (
    (10, None, _extract),
    (9, None, lambda scope, _: statements.statement(scope)),
    (4, Feature.ADVANCE, _skip),
    (8, Feature.STACK, _extract_next),
    (3, Feature.STACK, _own_stack),
    (3, Feature.HEADER_VARIABLE, _extract_variable),
    (7, Feature.VARBIT, _extract_varbit),
    (6, Feature.LOOKAHEAD, _lookahead),
    (5, Feature.VERIFY, _verify),
    (5, Feature.SUB_PARSER, _sub_parser),
    (5, Feature.SUB_PARSER, lambda scope, _: sub_parsers.application(scope)),
    (2, Feature.PACKET_LENGTH, _length),
    (5, Feature.UNSPECIFIED, _unspecified),
)
