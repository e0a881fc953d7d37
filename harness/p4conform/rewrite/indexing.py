"""Says an element at a run-time index, or a stack's `last`, with an `if` for each element."""

from __future__ import annotations

from collections.abc import Callable

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import bits_of, is_written, span, whole
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import as_statement, compute, hoist, temporary
from p4conform.rewrite.trigger import CannotRewrite, NotYet
from p4interp.core.types import ArrayType, Bits, StructType
from p4interp.syntax import tree as t

MAX_ELEMENTS = 64


def is_run_time(typed: Typed, node: t.Node) -> bool:
    return isinstance(node, t.Index) and typed.constant_of(node.index) is None


def selection(typed: Typed, node: t.Node) -> t.Expression:
    """The l-value that starts with a node, or the call of its `isValid`."""
    top = whole(typed, node)
    method = typed.parent(top)
    if isinstance(method, t.Member) and method.name == "isValid":
        top = typed.parent(method) or top
    assert isinstance(top, t.Expression)
    return top


def for_each_value(
    typed: Typed, index: t.Expression, count: int, arm: Callable[[int], t.Statement]
) -> tuple[list[tuple[t.Expression, t.Statement]], bool]:
    """A test and a statement for each value below `count`, and whether there are other values."""
    values, type_ = span(typed.coerced(index)), bits_of(typed, index)
    if not values or type_ is None or count > MAX_ELEMENTS:
        raise CannotRewrite
    inside = [value for value in range(count) if value in values]
    arms: list[tuple[t.Expression, t.Statement]] = [
        (t.Binary("==", index, build.number(value, type_)), arm(value)) for value in inside
    ]
    return arms, values[0] < 0 or values[-1] >= count


def expand_index(editor: Editor, node: t.Index) -> None:
    typed = editor.typed
    stack = typed.type_of(node.base)
    if not isinstance(stack, ArrayType):
        raise CannotRewrite
    user: t.Node = selection(typed, node)
    if is_written(typed, node):
        user = typed.enclosing(node, t.Assignment | t.Call | t.ActionReference) or user
        if isinstance(parent := typed.parent(user), t.CallStatement):
            user = parent
    others = (each for each in _operands(user) if each is not node.index)
    index = effects(typed, node.index)
    if not index.is_pure or effects(typed, *others).changes(index.reads):
        hoist(editor, node.index)
        raise NotYet

    def chain(use: Callable[[t.Expression], t.Statement]) -> list[t.Statement]:
        arms, may_miss = for_each_value(
            typed, node.index, stack.size, lambda n: use(build.element(node.base, n))
        )
        if not may_miss:
            return [build.if_chain(arms[:-1], arms[-1][1])]
        is_plain = isinstance(user, t.Assignment) and effects(typed, user.value).is_pure
        if is_plain or effects(typed, user).is_pure:
            return [build.if_chain(arms)]
        # Out of range, a write is lost and a read gives anything.
        declaration, spare = temporary(editor, stack.element)
        return [build.if_chain(arms, t.Block((declaration, use(spare))))]

    if isinstance(user, t.Assignment | t.CallStatement):
        as_statement(editor, statement := user)
        editor.replace(user, *chain(lambda each: build.swapped(statement, (node, each))))
    elif isinstance(user, t.Expression) and not typed.enclosing(node, t.ActionReference):
        read = user
        compute(
            editor,
            read,
            lambda result: chain(lambda e: t.Assignment(result, build.swapped(read, (node, e)))),
        )
    else:
        raise CannotRewrite


def _operands(user: t.Node) -> list[t.Node]:
    match user:
        case t.Assignment(target, value):
            return [target, value]
        case t.CallStatement(t.Call(callee, arguments)) | t.Call(callee, arguments):
            return [callee, *arguments]
    return [user]


def expand_last(editor: Editor, node: t.Member) -> None:
    """One field is still read from `last`, which rejects if the stack is empty."""
    typed = editor.typed
    stack, read = typed.type_of(node.base), selection(typed, node)
    if not isinstance(stack, ArrayType) or not isinstance(stack.element, StructType):
        raise CannotRewrite
    fields = [each for each in build.parts(node, stack.element) if isinstance(each[1], Bits)]
    if not fields or stack.size > MAX_ELEMENTS:
        raise CannotRewrite
    probe, _ = temporary(editor, fields[0][1], fields[0][0])

    def steps(result: t.Name) -> list[t.Statement]:
        arms = [
            (
                t.Binary("==", t.Member(node.base, "lastIndex"), t.Integer(n)),
                t.Assignment(result, build.swapped(read, (node, build.element(node.base, n)))),
            )
            for n in range(stack.size)
        ]
        return [probe, build.if_chain(arms[:-1], arms[-1][1])]

    compute(editor, read, steps)
