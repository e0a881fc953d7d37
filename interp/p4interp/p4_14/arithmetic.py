"""P4_14's untyped expressions as typed ones, under each reading of its rules for conversion."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from p4interp.diagnostics import Position
from p4interp.p4_14 import build, rules
from p4interp.p4_14.symbols import folded
from p4interp.rules import Rule
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

_COMPARISONS = ("==", "!=", "<", ">", "<=", ">=")
_ARITHMETIC = ("+", "-", "*", "&", "|", "^", "<<", ">>")


class Shape(NamedTuple):
    width: int
    signed: bool = False
    saturating: bool = False

    @property
    def type(self) -> t.BitType:
        return build.bits(self.width, self.signed)

    @property
    def bounds(self) -> tuple[int, int]:
        least = -(1 << self.width - 1) if self.signed else 0
        return least, least + (1 << self.width) - 1

    def literal(self, value: int) -> t.Expression:
        """The value, wrapped to this shape."""
        unsigned = t.Integer(value % (1 << self.width), self.width)
        return t.Cast(self.type, unsigned) if self.signed else unsigned


class Value(NamedTuple):
    expression: t.Expression
    shape: Shape
    constant: int | None = None

    def converted(self, to: Shape) -> t.Expression:
        """Extended by its own signedness, or truncated."""
        if self.constant is not None:
            return to.literal(self.constant)
        result, at = self.expression, self.expression.position
        if self.shape.width != to.width:
            result = t.Cast(build.bits(to.width, self.shape.signed), result, position=at)
        return result if self.shape.signed == to.signed else t.Cast(to.type, result, position=at)

    def clamped(self, to: Shape) -> t.Expression:
        """The nearest value that fits."""
        (least, most), (own_least, own_most) = to.bounds, self.shape.bounds
        if self.constant is not None:
            return to.literal(min(max(self.constant, least), most))
        result = self.converted(to)
        for sign, bound, passes in (("<", least, own_least < least), (">", most, own_most > most)):
            if passes:
                outside = t.Binary(sign, self.expression, self.shape.literal(bound))
                result = t.Conditional(outside, to.literal(bound), result)
        return result


def constant_value(value: int, width: int | None = None) -> Value:
    shape = Shape(width or max(abs(value).bit_length(), 1) + (value < 0), value < 0)
    return Value(shape.literal(value), shape, value)


def truth_value(condition: t.Expression) -> Value:
    return Value(t.Cast(build.bits(1), condition), Shape(1))


@dataclass(slots=True)
class Reading:
    """An answer to each question that the specification leaves open. It notes those asked."""

    answers: dict[Rule, int] = field(default_factory=dict)
    asked: dict[Rule, int] = field(default_factory=dict)

    def choose(self, rule: Rule, alternatives: int = 2) -> int:
        self.asked[rule] = alternatives
        return self.answers.get(rule, 0)


def under_every_reading(
    writer: build.Writer, type_: t.Type, at: Position, translate: Callable[[Reading], t.Expression]
) -> tuple[list[t.Statement], t.Expression]:
    """Statements, and an expression that after them has the value of any one reading.

    A choice is made, and its rule reached, only where two readings differ on the packet at hand.
    """
    found: list[tuple[t.Expression, Rule]] = []
    pending: list[tuple[dict[Rule, int], Rule]] = [({}, rules.WIDTH)]
    for answers, changed in pending:
        reading = Reading(answers)
        expression = translate(reading)
        if writer.one_reading:
            return [], expression
        if all(expression != earlier for earlier, _ in found):
            found.append((expression, changed))
        settled = dict(answers)
        for rule, alternatives in reading.asked.items():
            if rule not in answers:
                pending += [({**settled, rule: n}, rule) for n in range(1, alternatives)]
                settled[rule] = 0
    (first, _), *others = found
    if not others:
        return [], first
    variable, result = writer.variable(type_, first)
    statements: list[t.Statement] = [variable]
    for other, rule in others:
        either = writer.any_of(rule, [[], [t.Assignment(result, other)]], at)
        statements.append(build.branch(t.Binary("!=", result, other), either))
    return statements, result


@dataclass(frozen=True, slots=True)
class Arithmetic:
    """Translates expressions under one reading. `leaf` gives fields, parameters and calls."""

    leaf: Callable[[t.Expression], Value]
    reading: Reading
    in_condition: bool = False

    def stored(self, expression: t.Expression, destination: Shape) -> t.Expression:
        if isinstance(expression, t.Binary) and expression.operator == ">>":
            shifted, by = self.value(expression.left), self.value(expression.right)
            changes_sign = shifted.shape.signed != destination.signed
            fits = shifted.shape.width <= destination.width
            # The operand may be converted to the field first, and so change what fills it.
            # p4c does so where that widens it.
            converting = int(shifted.shape.width == destination.width)
            if changes_sign and fits and self.reading.choose(rules.SIGNEDNESS) == converting:
                amount = by.converted(Shape(by.shape.width))
                operand = self.value(expression.left, destination.width).converted(destination)
                return t.Binary(">>", operand, amount, position=expression.position)
        value = self.value(expression, destination.width)
        too_wide = destination.saturating and value.shape.width > destination.width
        if too_wide and self.reading.choose(rules.NARROWING):
            return value.clamped(destination)
        return value.converted(destination)

    def saturated(self, sum_: t.Binary, destination: Shape) -> t.Expression:
        """A sum or a difference of mathematical integers, stopped at the destination's bounds."""
        operands = [self.value(operand) for operand in (sum_.left, sum_.right)]
        least, most = destination.bounds
        if all(
            least <= operand.constant <= most
            if operand.constant is not None
            else least <= operand.shape.bounds[0] and operand.shape.bounds[1] <= most
            for operand in operands
        ):
            left, right = (operand.converted(destination) for operand in operands)
            return t.Binary(f"|{sum_.operator}|", left, right, position=sum_.position)
        if self.reading.choose(rules.SIGNEDNESS) == 0:
            # An operand that is no wider may be converted to the field first, and so change sign.
            operands = [
                Value(operand.converted(destination), destination)
                if operand.shape.width <= destination.width and (operand.constant or 0) >= 0
                else operand
                for operand in operands
            ]
        exact = Shape(max(operand.shape.width for operand in operands) + 2, signed=True)
        left, right = (operand.converted(exact) for operand in operands)
        return Value(t.Binary(sum_.operator, left, right), exact).clamped(destination)

    def value(self, expression: t.Expression, destination: int = 0) -> Value:
        if not isinstance(expression, t.Binary | t.Unary):
            return self._term(expression, 0)
        return self._term(expression, self._least_width([expression], destination))

    def condition(self, expression: t.Expression) -> t.Expression:
        at = expression.position
        match expression:
            case t.Boolean():
                return expression
            case t.Unary("!", operand):
                return t.Unary("!", self.condition(operand), position=at)
            case t.Binary("&&" | "||" as sign, left, right):
                return t.Binary(sign, self.condition(left), self.condition(right), position=at)
            case t.Binary(sign, left, right) if sign in _COMPARISONS:
                least = self._least_width([left, right], 0)
                first, second = self._term(left, least), self._term(right, least)
                common = self._common(first, second, least, matters=sign not in ("==", "!="))
                return t.Binary(
                    sign, first.converted(common), second.converted(common), position=at
                )
        match self.value(expression):
            case Value(t.Cast(operand=t.Call() as validity), Shape(1)):
                return validity
            case value:
                return t.Binary("!=", value.expression, value.shape.literal(0), position=at)

    def _least_width(self, expressions: list[t.Expression], destination: int) -> int:
        widths = [width for expression in expressions for width in self._widths(expression)]
        if min(widths) >= max(*widths, destination):
            return 0
        # One statement may ask with and without a destination, and gets one answer for both.
        readings = (max(*widths, destination) if destination else 0, max(widths), 0)
        return readings[self.reading.choose(rules.WIDTH, len(readings))]

    def _widths(self, expression: t.Expression) -> list[int]:
        if constant := self._constant(expression):
            return [constant.shape.width]
        match expression:
            case t.Unary(sign, operand) if sign != "!":
                return self._widths(operand)
            case t.Binary(sign, left, right) if sign in _ARITHMETIC:
                return self._widths(left) + self._widths(right)
        return [
            1 if isinstance(expression, t.Unary | t.Binary) else self.leaf(expression).shape.width
        ]

    def _constant(self, expression: t.Expression) -> Value | None:
        value = folded(expression)
        match expression:
            case t.Integer(width=width) if value is not None:
                return constant_value(value, width)
            case t.Unary("-", t.Integer(width=width)) if value:
                if self.in_condition and self.reading.choose(rules.MINUS):
                    return None
                return constant_value(value, width)
        return None if value is None else constant_value(value)

    def _term(self, expression: t.Expression, least: int) -> Value:
        """An expression's value, with every operator at least `least` bits wide."""
        at = expression.position
        if constant := self._constant(expression):
            return constant
        match expression:
            case t.Unary("-" | "~" | "+" as sign, operand):
                inner = self._term(operand, least)
                shape = Shape(max(inner.shape.width, least), inner.shape.signed)
                return Value(t.Unary(sign, inner.converted(shape), position=at), shape)
            case t.Binary("<<" | ">>" as sign, left, right):
                first, second = self._term(left, least), self._term(right, least)
                shape = Shape(max(first.shape.width, least), first.shape.signed)
                amount = second.converted(Shape(second.shape.width))
                return Value(t.Binary(sign, first.converted(shape), amount, position=at), shape)
            case t.Binary(sign, left, right) if sign in _ARITHMETIC:
                first, second = self._term(left, least), self._term(right, least)
                shape = self._common(first, second, least, matters=True)
                result = t.Binary(
                    sign, first.converted(shape), second.converted(shape), position=at
                )
                return Value(result, shape)
            case t.Binary("/" | "%" as sign):
                raise refusal(at, rules.CONSTANT, f"the operands of {sign} must be constants")
            case t.Unary() | t.Binary():
                return truth_value(self.condition(expression))
        return self.leaf(expression)

    def _common(self, first: Value, second: Value, least: int, matters: bool) -> Shape:
        """A constant that is the same number either way follows the other operand's signedness."""
        width = max(first.shape.width, second.shape.width, least)
        signs = {
            value.shape.signed
            for value in (first, second)
            if value.constant is None or not 0 <= value.constant < 1 << width - 1
        }
        if len(signs) == 2:
            leading = first if first.shape.width > second.shape.width else second
            other_way = matters and bool(self.reading.choose(rules.SIGNEDNESS))
            return Shape(width, leading.shape.signed != other_way)
        return Shape(width, True in signs)
