"""Expressions and l-values of the core, as terms."""

from abc import ABC, abstractmethod
from functools import partial

from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.builder import Builder, Place, moves_of
from p4conform.targets.tofino.lower.shapes import (
    COUNT_BITS,
    Record,
    Value,
    is_signed,
    record,
    reference,
    scalar,
    width_of,
)
from p4conform.targets.tofino.terms import (
    EMPTY,
    FALSE,
    TRUE,
    Const,
    Op,
    Term,
    all_of,
    any_of,
    binary,
    concat,
    const,
    invert,
    mux,
    part,
    resize,
    size_of,
)
from p4interp.core import tree as c
from p4interp.core import types as t

_LARGEST_TERM = 500
"""Sign extension repeats its operand, so a deep expression would otherwise grow exponentially."""
_Operator = c.BinaryOperator
_NAMES = {
    _Operator.ADD: ("add", "add"),
    _Operator.SUBTRACT: ("sub", "sub"),
    _Operator.MULTIPLY: ("mul", "mul"),
    _Operator.DIVIDE: ("div", "div"),
    _Operator.MODULO: ("mod", "mod"),
    _Operator.SATURATING_ADD: ("saddu", "sadds"),
    _Operator.SATURATING_SUBTRACT: ("ssubu", "ssubs"),
    _Operator.SHIFT_LEFT: ("shl", "shl"),
    _Operator.SHIFT_RIGHT: ("shru", "shrs"),
    _Operator.BIT_AND: ("and", "and"),
    _Operator.BIT_OR: ("or", "or"),
    _Operator.BIT_XOR: ("xor", "xor"),
    _Operator.LESS: ("lt", "slt"),
}
"""The unsigned and the signed operation."""


def equal(left: Value, right: Value) -> Term:
    if not isinstance(left, Record):
        return binary("eq", left, scalar(right))
    other = record(right)
    if len(left.parts) != len(other.parts):
        return FALSE
    same = all_of(equal(a, b) for a, b in zip(left.parts, other.parts, strict=True))
    if not t.is_header(left.type):
        return same
    valid, also = left.hidden[0], other.hidden[0]
    return any_of((all_of((invert(valid), invert(also))), all_of((valid, also, same))))


def _reassociated(name: str, left: Term, right: Term) -> tuple[str, Term, Term]:
    """`x + 1 - 3` is one operation."""
    if name in ("add", "sub") and isinstance(left, Op) and left.name in ("add", "sub"):
        first, inner = left.args
        if isinstance(inner, Const) and isinstance(right, Const):
            return left.name, first, binary("add" if name == left.name else "sub", inner, right)
    return name, left, right


def read(place: Place, type_: t.Type) -> Value:
    if len(place) == 1 and place[0][0] == TRUE:
        return place[0][1]
    value = shapes.zero(type_)
    for condition, each in reversed(place):
        value = shapes.combine(partial(mux, condition), each, value)
    return value


class Expressions(Builder, ABC):
    def __init__(self, faults: frozenset[Fault]) -> None:
        super().__init__(faults)
        self.variables: dict[c.Variable, Value] = {}

    @abstractmethod
    def call(self, node: c.Expression) -> Value:
        """Inline a call of any kind."""

    def term(self, node: c.Expression) -> Term:
        return scalar(self.value(node))

    def values(self, nodes: tuple[c.Expression, ...]) -> list[Value]:
        return self.in_order([partial(self.value, node) for node in nodes])

    def constant(self, node: c.Expression, what: str) -> int:
        """The unsigned bits of an expression that must be known by now."""
        term = self.term(node)
        if not isinstance(term, Const):
            raise not_modelled(f"{what} that is not a constant", node.position)
        return term.value

    def value(self, node: c.Expression) -> Value:
        match node:
            case c.Constant(value=value):
                return EMPTY if isinstance(value, str) else const(value, width_of(node.type))
            case c.Name():
                return self.variables[node.variable]
            case c.StackMember(part=c.StackPart.LAST_INDEX):
                index = resize(record(self.value(node.base)).hidden[0], width_of(node.type))
                back = Const(1, index.width)
                return binary("sub", index, back)
            case c.Slice():
                base, low = map(scalar, self.values((node.base, node.low)))
                return part(binary("shru", base, low), 0, width_of(node.type))
            case c.Member() | c.Index() | c.StackMember():
                return read(self.place(node), node.type)
            case c.Unary():
                operand = self.term(node.operand)
                if node.operator is c.UnaryOperator.NEGATE:
                    return binary("sub", Const(0, operand.width), operand)
                return invert(operand)
            case c.Binary(operator=_Operator.AND | _Operator.OR):
                return self._short_circuit(node)
            case c.Binary():
                left, right = self.values((node.left, node.right))
                result = self.operate(node.operator, left, right, is_signed(node.left.type))
                return self.copy_of(result, lambda term: size_of(term) > _LARGEST_TERM)
            case c.Conditional():
                return self._conditional(node)
            case c.Cast():
                return self._cast(self.value(node.operand), node.operand.type, node.type)
            case c.Construct():
                order = node.order or range(len(node.parts))
                written = self.values(tuple(node.parts[index] for index in order))
                by_index = dict(zip(order, written, strict=True))
                return shapes.constructed(node.type, [by_index[i] for i in sorted(by_index)])
            case c.Default():
                return shapes.zero(node.type)
            case c.BuiltinCall():
                return self._builtin(node)
        return self.call(node)

    def operate(self, operator: c.BinaryOperator, left: Value, right: Value, signed: bool) -> Term:
        if operator in (_Operator.EQUAL, _Operator.NOT_EQUAL):
            same = equal(left, right)
            return same if operator is _Operator.EQUAL else invert(same)
        a, b = scalar(left), scalar(right)
        less = _NAMES[_Operator.LESS][signed]
        match operator:
            case _Operator.CONCATENATE:
                return concat((a, b))
            case _Operator.GREATER:
                return binary(less, b, a)
            case _Operator.GREATER_EQUAL:
                return invert(binary(less, a, b))
            case _Operator.LESS_EQUAL:
                return invert(binary(less, b, a))
        name = _NAMES[operator][signed]
        if name == "shrs" and Fault.LOST_SIGN in self.faults:
            name = "shru"
        if name[1:4] in ("add", "sub") and Fault.WRAPPING_SATURATION in self.faults:
            name = name[1:4]
        return binary(*_reassociated(name, a, b))

    def _cast(self, value: Value, source: t.Type, target: t.Type) -> Value:
        if not isinstance(value, Record):
            sign = is_signed(source) and Fault.LOST_SIGN not in self.faults
            return resize(value, width_of(target), sign=sign)
        if source == target:
            return value
        pairs = zip(shapes.parts_of(source) or (), shapes.parts_of(target) or (), strict=True)
        parts = [
            self._cast(v, a, b) for v, ((_, a), (_, b)) in zip(value.parts, pairs, strict=True)
        ]
        return shapes.constructed(target, parts)

    def _short_circuit(self, node: c.Binary) -> Term:
        conjunction = node.operator is _Operator.AND
        left = self.term(node.left)
        with self.nested() as effects:
            right = self.term(node.right)
        if not effects:
            return binary("and" if conjunction else "or", left, right)
        result = self.flag("$both" if conjunction else "$either").whole
        self.store(result, left)
        with self.when(result if conjunction else invert(result)):
            self.out += effects
            self.store(result, right)
        return result

    def _conditional(self, node: c.Conditional) -> Value:
        condition = self.term(node.condition)
        with self.nested() as then:
            first = self.value(node.then)
        with self.nested() as otherwise:
            second = self.value(node.otherwise)
        if not then and not otherwise:
            return shapes.combine(partial(mux, condition), first, second)
        result = self.local("$choice", node.type)
        for block, value in ((then, first), (otherwise, second)):
            with self.nested() as storing:
                self.store(result, value)
            block += storing
        self.branch(condition, then, otherwise)
        return result

    def place(self, node: c.Expression) -> Place:
        match node:
            case c.Member():
                return [(when, record(v).member(node.name)) for when, v in self.place(node.base)]
            case c.Index():
                base = self.place(node.base)
                index = self._index(node.index)
                return _select([(when, index, record(v).parts) for when, v in base])
            case c.Slice():
                base, width = self.place(node.base), width_of(node.type)
                low = self._index(node.low)
                if isinstance(low, Const):
                    return [(when, part(scalar(v), low.value, width)) for when, v in base]
                lows = range(width_of(node.base.type) - width + 1)
                return _select(
                    [(when, low, [part(scalar(v), at, width) for at in lows]) for when, v in base]
                )
            case c.StackMember(part=c.StackPart.NEXT | c.StackPart.LAST):
                stack = record(self.value(node.base))
                back = Const(node.part is c.StackPart.LAST, COUNT_BITS)
                index = scalar(self.copy_of(binary("sub", stack.hidden[0], back)))
                inside = binary("lt", index, Const(len(stack.parts), COUNT_BITS))
                self.fail_if(invert(inside), "StackOutOfBounds")
                return _select([(TRUE, index, stack.parts)])
        return [(TRUE, self.value(node))]

    def _index(self, node: c.Expression) -> Term:
        """With a bit to spare if it is signed, so that a negative one selects nothing."""
        index = scalar(self.copy_of(self.term(node)))
        return resize(index, max(index.width, 32), sign=True) if is_signed(node.type) else index

    def _builtin(self, node: c.BuiltinCall) -> Value:
        place = self.place(node.base)
        if node.method is c.Builtin.IS_VALID:
            value = record(read(place, node.base.type))
            return any_of(h.hidden[0] for h in shapes.records(value) if t.is_header(h.type))
        for condition, each in place:
            target = record(each)
            with self.when(condition):
                if node.count:
                    count = self.constant(node.count, "a count")
                    self._shift_stack(target, count, node.method is c.Builtin.PUSH_FRONT)
                    continue
                valid = Const(node.method is c.Builtin.SET_VALID, 1)
                cleared = [(sibling, FALSE) for sibling in target.siblings]
                self.assign([(reference(target.hidden[0]), valid), *cleared])
        return EMPTY

    def _shift_stack(self, stack: Record, count: int, push: bool) -> None:
        size = len(stack.parts)
        count = min(count, size)
        moves = []
        for index, element in enumerate(stack.parts):
            source = index - count if push else index + count
            if 0 <= source < size:
                moves += moves_of(element, stack.parts[source])
            else:
                headers = [h for h in shapes.records(element) if t.is_header(h.type)]
                moves += [(reference(header.hidden[0]), FALSE) for header in headers]
        cursor, step = reference(stack.hidden[0]), Const(count, COUNT_BITS)
        pushed = binary("minu", binary("add", cursor, step), Const(size, COUNT_BITS))
        self.assign([*moves, (cursor, pushed if push else binary("ssubu", cursor, step))])


def _select(choices: list[tuple[Term, Term, list[Value]]]) -> Place:
    """Of each list of elements, the one that its index names."""
    place: Place = []
    for condition, index, elements in choices:
        if isinstance(index, Const):
            place += [(condition, each) for each in elements[index.value : index.value + 1]]
            continue
        for at, element in enumerate(elements[: 1 << min(index.width, 32)]):
            place.append(
                (all_of((condition, binary("eq", index, Const(at, index.width)))), element)
            )
    return place
