"""A trigger for each operator, which is then said in other terms.

The rewrite of a variant keeps the operator, and takes away only what makes the variant. So it cures
a fault of signed comparison, say, and leaves one of all comparisons to the broader trigger.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.operands import bits_of, explicit, is_constant
from p4conform.edit.typed import Typed
from p4conform.rewrite import arithmetic as say
from p4conform.rewrite.hoisting import (
    branch,
    compute,
    expand_compound,
    repeatable,
    temporary,
)
from p4conform.rewrite.trigger import (
    Breadth,
    CannotRewrite,
    NotYet,
    Rewrite,
    Trigger,
    register,
    trigger,
)
from p4interp.core import tree as core
from p4interp.core.types import Bits
from p4interp.syntax import tree as t

_Operation = t.Binary | t.Assignment
_Narrowing = Callable[[Typed, _Operation, Bits], object]
_Formula = Callable[[t.Expression, t.Expression, Bits], t.Expression]
_CHUNK = 8
"""Every machine adds and compares this many bits in one step."""


def _sides(node: _Operation) -> tuple[t.Expression, t.Expression]:
    return (node.left, node.right) if isinstance(node, t.Binary) else (node.target, node.value)


def _number_type(typed: Typed, node: _Operation, operators: list[str]) -> Bits | None:
    """That of the left operand, if the node applies one of the operators at run time."""
    if node.operator not in operators or is_constant(typed, node):
        return None
    type_ = bits_of(typed, _sides(node)[0])
    return type_ if type_ and type_.width else None


def _operands(
    editor: Editor, node: _Operation, repeats: bool = True
) -> tuple[t.Expression, t.Expression, Bits]:
    if isinstance(node, t.Assignment):
        expand_compound(editor, node)
        raise NotYet
    if repeats:
        repeatable(editor, node.left, node.right)
    type_ = bits_of(editor.typed, node.left)
    assert type_
    return _spelled(editor.typed, node.left), _spelled(editor.typed, node.right), type_


def _spelled(typed: Typed, operand: t.Expression) -> t.Expression:
    match typed.coerced(operand):
        case core.Constant(type_, int(value)) if literal := build.literal(value, type_):
            return literal
    return explicit(typed, operand)


def _operator(
    name: str,
    summary: str,
    operators: str,
    rewrite: Rewrite,
    cause: str,
    only: _Narrowing | None = None,
) -> None:
    symbols = operators.split()

    def test(typed: Typed, node: _Operation) -> object:
        type_ = _number_type(typed, node, symbols)
        return type_ and (only is None or only(typed, node, type_))

    breadth = Breadth.VARIANT if only else Breadth.OPERATOR
    register(Trigger(name, summary, breadth, cause, _Operation, test, rewrite))


def _by(formula: _Formula, editor: Editor, node: _Operation) -> None:
    editor.replace(node, formula(*_operands(editor, node)))


def _signed(typed: Typed, node: _Operation, type_: Bits) -> bool:
    return type_.signed


def _unsigned(typed: Typed, node: _Operation, type_: Bits) -> bool:
    return not type_.signed


def _wide(typed: Typed, node: _Operation, type_: Bits) -> bool:
    """A variable as wide as a machine word is not cut, nor is the sum that it starts with."""
    holder = next(each for each in typed.place(node).ancestors if not isinstance(each, t.Binary))
    return type_.width > _CHUNK and not (type_.width in (16, 32) and isinstance(holder, t.Variable))


def _by_constant(typed: Typed, node: _Operation, type_: Bits) -> bool:
    return is_constant(typed, _sides(node)[1])


def _by_variable(typed: Typed, node: _Operation, type_: Bits) -> bool:
    return not _by_constant(typed, node, type_)


def _saturate(editor: Editor, node: _Operation) -> None:
    a, b, type_ = _operands(editor, node)
    assert isinstance(node, t.Binary)
    operator = node.operator.strip("|")

    def steps(result: t.Name) -> list[t.Statement]:
        declaration, flags = temporary(editor, type_, say.overflow(operator, a, b, result, type_))
        saturated = t.Assignment(result, say.bound(operator, a, type_))
        wrapped = t.Assignment(result, t.Binary(operator, a, b))
        return [wrapped, declaration, t.If(say.is_negative(flags, type_), saturated)]

    compute(editor, node, steps)


def _saturate_with_other_sign(editor: Editor, node: _Operation) -> None:
    a, b, type_ = _operands(editor, node)
    assert node.operator
    formula = say.saturated_unsigned if type_.signed else say.saturated_signed
    editor.replace(node, formula(node.operator, a, b, type_))


def _add_in_halves(editor: Editor, node: _Operation) -> None:
    """The carry from one half to the other is computed. Smaller pieces take too many stages."""
    a, b, type_ = _operands(editor, node)
    assert isinstance(node, t.Binary)
    half = 1 << (type_.width - 1).bit_length() - 1
    rest, operation = (
        Bits(type_.width - half),
        partial(t.Binary, node.operator, position=node.position),
    )
    x, y = (build.bits(say.unsigned(each, type_), half - 1, 0) for each in (a, b))
    first, low = temporary(editor, Bits(half), operation(x, y))
    carry = build.bits(say.carries(node.operator, x, y, low), half - 1, half - 1)
    x, y = (build.bits(say.unsigned(each, type_), type_.width - 1, half) for each in (a, b))
    value = operation(operation(x, y), say.resized(carry, 1, rest.width))
    second, high = temporary(editor, rest, value)
    joined = say.signed_as(type_, t.Binary("++", high, low))
    compute(editor, node, lambda result: [first, second, t.Assignment(result, joined)])


def _subtract_constant(a: t.Expression, b: t.Expression, type_: Bits) -> t.Expression:
    assert isinstance(b, t.Integer)
    return say.sum_of(a, build.number(-b.value, type_), type_)


def _compare(editor: Editor, node: t.Binary) -> None:
    a, b, _ = _operands(editor, node)
    match node.operator:
        case "<" | ">":
            tests = ("&&", f"{node.operator}=", "!=")
        case "<=" | ">=":
            tests = ("||", node.operator[0], "==")
        case "==":
            tests = ("&&", "<=", ">=")
        case _:
            tests = ("||", "<", ">")
    editor.replace(node, t.Binary(tests[0], t.Binary(tests[1], a, b), t.Binary(tests[2], a, b)))


def _compare_in_words(editor: Editor, node: t.Binary) -> None:
    a, b, type_ = _operands(editor, node)
    tests = []
    for low in range(0, type_.width, 2 * _CHUNK):
        high = min(low + 2 * _CHUNK, type_.width) - 1
        x, y = (build.bits(say.unsigned(each, type_), high, low) for each in (a, b))
        tests.append(t.Binary(node.operator, x, y))
    editor.replace(node, build.joined("&&" if node.operator == "==" else "||", tests))


def _compare_unsigned(editor: Editor, node: t.Binary) -> None:
    a, b, type_ = _operands(editor, node, repeats=False)
    editor.replace(node, t.Binary(node.operator, say.biased(a, type_), say.biased(b, type_)))


def _shift_unsigned(editor: Editor, node: _Operation) -> None:
    a, amount, type_ = _operands(editor, node)
    bits = say.unsigned(a, type_)
    plain, inverse = (
        t.Binary(">>", each, amount, position=node.position) for each in (bits, say.inverted(bits))
    )
    shifted = t.Conditional(say.is_negative(a, type_), say.inverted(inverse), plain)
    editor.replace(node, say.signed_as(type_, shifted))


def _shift(editor: Editor, node: _Operation) -> None:
    a, amount, type_ = _operands(editor, node)
    assert isinstance(node, t.Binary)
    if isinstance(amount, t.Integer):
        if type_.signed and node.operator == ">>":
            _shift_unsigned(editor, node)
        else:
            editor.replace(node, say.shifted_by_constant(node.operator, a, amount.value, type_))
        return
    counter = bits_of(editor.typed, node.right)
    if counter is None:
        raise CannotRewrite

    def steps(result: t.Name) -> list[t.Statement]:
        def by(count: int) -> t.Statement:
            shifted = t.Binary(node.operator, result, t.Integer(count), position=node.position)
            return t.Assignment(result, shifted)

        useful = min(counter.width, type_.width.bit_length())
        tests = [t.If(say.is_set(amount, counter, bit), by(1 << bit)) for bit in range(useful)]
        if useful < counter.width:
            rest = t.Binary("!=", build.bits(amount, counter.width - 1, useful), t.Integer(0))
            tests.append(t.If(rest, by(type_.width)))
        return [t.Assignment(result, a), *tests]

    compute(editor, node, steps)


def _join_by_shifting(editor: Editor, node: t.Binary) -> None:
    high, low = bits_of(editor.typed, node.left), bits_of(editor.typed, node.right)
    assert high and low
    a, b, _ = _operands(editor, node, repeats=False)
    whole = Bits(high.width + low.width, high.signed)
    a = say.resized(say.unsigned(a, high), high.width, whole.width)
    b = say.resized(say.unsigned(b, low), low.width, whole.width)
    joined = t.Binary("^", t.Binary("<<", a, t.Integer(low.width)), b)
    editor.replace(node, say.signed_as(whole, joined))


_operator("add", "an addition", "+", partial(_by, say.sum_of), "+")
_operator("subtract", "a subtraction", "-", partial(_by, say.difference), "-")
_operator(
    "subtract-constant", "the subtraction of a constant, which compilers make an addition",
    "-", partial(_by, _subtract_constant), "+", _by_constant,
)  # fmt: skip
_operator("wide-sum", "a sum or difference of more than a byte", "+ -", _add_in_halves, "+", _wide)
_operator("multiply", "a multiplication", "*", partial(_by, say.product), "*")
_operator("divide", "a division", "/", partial(_by, say.quotient), "/")
_operator("remainder", "a remainder", "%", partial(_by, say.remainder), "%")
_operator("bitwise-and", "a bitwise and", "&", partial(_by, say.conjunction), "&")
_operator("bitwise-or", "a bitwise or", "|", partial(_by, say.inclusive_or), "|")
_operator("exclusive-or", "an exclusive or", "^", partial(_by, say.exclusive_or), "^")
_operator(
    "signed-saturation", "saturating arithmetic on signed numbers", "|+| |-|",
    _saturate_with_other_sign, "saturation", _signed,
)  # fmt: skip
_operator(
    "unsigned-saturation", "saturating arithmetic on unsigned numbers", "|+| |-|",
    _saturate_with_other_sign, "saturation", _unsigned,
)  # fmt: skip
_operator("saturating-add", "a saturating addition", "|+|", _saturate, "saturation")
_operator("saturating-subtract", "a saturating subtraction", "|-|", _saturate, "saturation")
_operator("shift-left", "a shift to the left", "<<", _shift, "<<")
_operator("shift-right", "a shift to the right", ">>", _shift, ">>")
_operator("run-time-shift", "a shift by a run-time amount", "<< >>", _shift, "shift", _by_variable)
_operator("signed-shift", "a signed shift to the right", ">>", _shift_unsigned, "sign", _signed)
_operator("concatenate", "a concatenation", "++", _join_by_shifting, "++")
_operator("less", "a comparison with <", "<", _compare, "<")
_operator("greater", "a comparison with >", ">", _compare, "<")
_operator("at-most", "a comparison with <=", "<=", _compare, "<=")
_operator("at-least", "a comparison with >=", ">=", _compare, "<=")
_operator("equal", "a comparison of numbers with ==", "==", _compare, "==")
_operator("not-equal", "a comparison of numbers with !=", "!=", _compare, "==")
_operator(
    "wide-equality", "a comparison of more than two bytes with == or !=", "== !=",
    _compare_in_words, "==", lambda typed, node, type_: type_.width > 2 * _CHUNK,
)  # fmt: skip
_operator(
    "signed-comparison", "an ordering of signed numbers", "< > <= >=",
    _compare_unsigned, "sign", _signed,
)  # fmt: skip


def _join_unsigned(editor: Editor, node: t.Binary) -> None:
    high, low = bits_of(editor.typed, node.left), bits_of(editor.typed, node.right)
    assert high and low
    joined = t.Binary("++", say.unsigned(node.left, high), say.unsigned(node.right, low))
    editor.replace(node, say.signed_as(Bits(high.width + low.width, high.signed), joined))


def _joined_types(typed: Typed, node: t.Binary) -> list[Bits]:
    sides = (node.left, node.right) if node.operator == "++" else ()
    return [type_ for side in sides if (type_ := bits_of(typed, side))]


@trigger("concatenation-of-mixed-signs", t.Binary, _join_unsigned)
def _mixed_concatenation(typed: Typed, node: t.Binary) -> object:
    """A concatenation of a signed and an unsigned number."""
    types = _joined_types(typed, node)
    return len({each.signed for each in types}) == 2 and not is_constant(typed, node)


@trigger("zero-width-concat-sign", t.Binary, _join_unsigned)
def _empty_concatenation(typed: Typed, node: t.Binary) -> object:
    """A concatenation of a signed number and one of no width."""
    types = _joined_types(typed, node)
    return any(each.signed for each in types) and any(each.width == 0 for each in types)


@trigger("logical-and", t.Binary, branch, Breadth.OPERATOR, "&&")
def _and(typed: Typed, node: t.Binary) -> object:
    """A logical and."""
    return node.operator == "&&" and not is_constant(typed, node)


@trigger("logical-or", t.Binary, branch, Breadth.OPERATOR, "||")
def _or(typed: Typed, node: t.Binary) -> object:
    """A logical or."""
    return node.operator == "||" and not is_constant(typed, node)


@trigger("conditional", t.Conditional, branch, Breadth.CARRIER, "?:")
def _conditional(typed: Typed, node: t.Conditional) -> object:
    """A conditional expression."""
    return not is_constant(typed, node)


def _unary(editor: Editor, node: t.Unary) -> None:
    type_, operand = editor.typed.type_of(node), node.operand
    if not isinstance(type_, Bits):
        editor.replace(node, t.Binary("==", build.cast(Bits(1), operand), t.Integer(0, 1)))
    elif node.operator == "~":
        editor.replace(node, t.Binary("-", build.number(-1, type_), operand))
    else:
        editor.replace(node, t.Binary("+", say.inverted(operand), build.number(1, type_)))


def _applies(operator: str, typed: Typed, node: t.Unary) -> bool:
    is_value = isinstance(typed.type_of(node), Bits) or operator == "!"
    return node.operator == operator and is_value and not is_constant(typed, node)


for _name, _symbol in (("logical-not", "!"), ("complement", "~"), ("negate", "-")):
    _summary, _test = f"the prefix operator {_symbol}", partial(_applies, _symbol)
    register(Trigger(_name, _summary, Breadth.OPERATOR, _symbol, t.Unary, _test, _unary))
