"""Says a loop as its body, repeated."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import replace

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import Leaving, Storage, effects
from p4conform.edit.operands import explicit, is_constant, span, uncast
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import temporary
from p4conform.rewrite.jumps import flag, raising, without_jumps
from p4conform.rewrite.trigger import CannotRewrite
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, Bits
from p4interp.diagnostics import NOWHERE
from p4interp.syntax import tree as t

MAX_TURNS = 32
PEELED_TURNS = 8
"""Of a loop that may run longer than `MAX_TURNS`. What remains of it is reached only after them."""

_OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "<<": operator.lshift,
    ">>": operator.rshift, "<": operator.lt, "<=": operator.le, ">": operator.gt,
    ">=": operator.ge, "!=": operator.ne, "==": operator.eq,
}  # fmt: skip
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def unroll(editor: Editor, loop: t.For | t.ForIn) -> None:
    if loop.position == NOWHERE:
        raise CannotRewrite
    (_unroll_for if isinstance(loop, t.For) else _unroll_for_in)(editor, loop)  # type: ignore[arg-type]


def _unroll_for(editor: Editor, loop: t.For) -> None:
    turns = _most_turns(editor.typed, loop)
    declaration, stopped = flag(editor)
    is_pure = effects(editor.typed, loop.condition).is_pure
    has_flag = not is_pure or Leaving.BREAK in effects(editor.typed, loop.body).leaves

    def unless_stopped(*statements: t.Statement) -> list[t.Statement]:
        return [t.If(build.negation(stopped), t.Block(statements))] if has_flag else [*statements]

    def turn(*statements: t.Statement) -> list[t.Statement]:
        ending = None if is_pure else raising(stopped)
        return unless_stopped(t.If(loop.condition, t.Block(statements), ending))

    body = (_body(editor, loop, stopped), *(loop.updates and unless_stopped(*loop.updates)))
    steps = [*loop.initializers, *[declaration] * has_flag]
    steps += turn(*body) * (PEELED_TURNS if turns is None else turns)
    if turns is None:
        rest = replace(loop, initializers=(), position=NOWHERE)
        steps += turn(rest) if is_pure else unless_stopped(rest)
    editor.replace(loop, t.Block(tuple(steps)))


def _unroll_for_in(editor: Editor, loop: t.ForIn) -> None:
    steps: list[t.Statement] = []
    declaration, stopped = flag(editor)
    has_flag = Leaving.BREAK in effects(editor.typed, loop.body).leaves
    turns = _elements(editor, loop, steps)
    if len(turns) > MAX_TURNS:
        raise CannotRewrite
    steps += [declaration] * has_flag
    for guards, value in turns:
        body = t.Block((replace(loop.variable, initializer=value), _body(editor, loop, stopped)))
        guards = [*guards, *[build.negation(stopped)] * has_flag]
        steps.append(t.If(build.joined("&&", guards), body) if guards else body)
    editor.replace(loop, t.Block(tuple(steps)))


def _elements(
    editor: Editor, loop: t.ForIn, steps: list[t.Statement]
) -> Sequence[tuple[list[t.Expression], t.Expression]]:
    """The value for each turn, and what must hold for that turn to run."""
    typed, collection = editor.typed, uncast(loop.collection)
    element = typed.type_of(loop.variable)

    def saved(node: t.Expression) -> t.Expression:
        if is_constant(typed, node):
            return explicit(typed, node)
        declaration, name = temporary(editor, typed.type_in_context(node), node)
        steps.append(declaration)
        return name

    if isinstance(collection, t.TupleExpression):
        return [([], saved(each)) for each in collection.elements]
    if isinstance(type_ := typed.type_of(loop.collection), ArrayType):
        if effects(typed, loop.body).changes(effects(typed, loop.collection).reads):
            raise CannotRewrite  # The specification leaves open whether later turns see that.
        return [([], part) for part, _ in build.parts(saved(loop.collection), type_)]
    if not isinstance(collection, t.Range) or not isinstance(element, Bits):
        raise CannotRewrite
    lows, highs = span(typed.coerced(collection.low)), span(typed.coerced(collection.high))
    if not lows or not highs or highs[-1] - lows[0] >= MAX_TURNS:
        raise CannotRewrite
    low, high = saved(collection.low), saved(collection.high)
    turns = []
    for value in range(lows[0], highs[-1] + 1):
        literal = build.number(value, element)
        guards: list[t.Expression] = [t.Binary("<=", low, literal)] * (value < lows[-1])
        guards += [t.Binary("<=", literal, high)] * (value > highs[0])
        turns.append((guards, literal))
    return turns


def _body(editor: Editor, loop: t.For | t.ForIn, stopped: t.Name) -> t.Block:
    """One turn, in which `break` raises `stopped`."""
    if not effects(editor.typed, loop.body).leaves & {Leaving.BREAK, Leaving.CONTINUE}:
        return build.block(loop.body)

    def instead(node: t.Statement) -> list[t.Statement] | None:
        if isinstance(node, t.Break):
            return [raising(stopped)]
        return [] if isinstance(node, t.Continue) else None

    declaration, skipping = flag(editor)
    return t.Block((declaration, *without_jumps(build.contents(loop.body), instead, skipping)))


def always_enters(typed: Typed, loop: t.For) -> bool:
    """Whether the condition is seen to hold at first."""
    if (constant := typed.constant_of(loop.condition)) is not None:
        return bool(constant)
    counting = _counting(typed, loop)
    return counting is not None and all(_tests(*counting))


def _counting(typed: Typed, loop: t.For) -> tuple[core.Binary, core.Variable, int] | None:
    """The condition with the counter on its left, the counter, and its first value."""
    condition = typed.checked(loop.condition)
    if not isinstance(condition, core.Binary):
        return None
    for statement in map(typed.checked, loop.initializers):
        match statement:
            case core.Declare(variable=counter, initializer=core.Constant(value=int(first))):
                pass
            case core.Assign(core.Name(variable=counter), core.Constant(value=int(first)), None):
                pass
            case _:
                continue
        if isinstance(condition.right, core.Name) and condition.right.variable is counter:
            symbol = condition.operator.value
            mirrored = core.BinaryOperator(_MIRRORED.get(symbol, symbol))
            condition = core.Binary(condition.type, mirrored, condition.right, condition.left)
        if isinstance(condition.left, core.Name) and condition.left.variable is counter:
            return condition, counter, first
    return None


def _tests(condition: core.Binary, counter: core.Variable, value: int) -> set[bool]:
    """What the condition may come to."""
    bounds, symbol = span(condition.right), condition.operator.value
    if not bounds or symbol not in _OPERATORS:
        return {False, True}
    tried = {bounds[0], bounds[-1], value if value in bounds else bounds[0]}
    return {bool(_OPERATORS[symbol](value, bound)) for bound in tried}


def _most_turns(typed: Typed, loop: t.For) -> int | None:
    if typed.constant_of(loop.condition) == 0:
        return 0
    counting = _counting(typed, loop)
    if counting is None or not effects(typed, loop.condition).is_pure:
        return None
    condition, counter, value = counting

    def counts(*nodes: t.Node) -> list[t.Node]:
        return [node for node in nodes if effects(typed, node).changes([Storage(counter)])]

    if len(updates := counts(*loop.updates)) != 1 or len(counts(*loop.initializers, loop.body)) > 1:
        return None
    for turns in range(MAX_TURNS + 1):
        if not any(_tests(condition, counter, value)):
            return turns
        if (updated := _updated(typed.checked(updates[0]), counter, value)) is None:
            break
        value = updated
    return None


def _updated(update: object, counter: core.Variable, value: int) -> int | None:
    match update:
        case core.Assign(core.Name(variable=target), core.Constant(value=int(new)), None):
            return new if target is counter else None
        case core.Assign(core.Name(variable=target), core.Constant(value=int(step)), symbol):
            source = target
        case core.Assign(
            core.Name(variable=target),
            core.Binary(_, symbol, core.Name(variable=source), core.Constant(value=int(step))),
            None,
        ):
            pass
        case _:
            return None
    if not target is source is counter or not isinstance(counter.type, Bits) or not symbol:
        return None
    if symbol.value not in _OPERATORS or (symbol.value == "<<" and step > counter.type.width):
        return None
    return build.number(_OPERATORS[symbol.value](value, step), counter.type).value
