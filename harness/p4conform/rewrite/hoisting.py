"""Moves the evaluation of an operand into statements before the one that holds it.

What is evaluated earlier in that statement stays earlier, and what is evaluated only on a condition
stays conditional. Where that takes a change first, these functions make it and raise `NotYet`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NoReturn

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import is_constant, is_lvalue, is_written, selectors
from p4conform.edit.scopes import calls_of
from p4conform.edit.typed import Typed
from p4conform.rewrite.trigger import CannotRewrite, NotYet
from p4interp.check.nesting import is_storable
from p4interp.core import tree as core
from p4interp.core.types import Type
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, children, walk

Steps = Callable[[t.Name], Sequence[t.Statement]]
"""The statements that give a temporary its value."""

_OPERANDS = t.Expression | t.Argument | t.NamedValue
_SMALL = 16
"""An operand of more nodes is computed once, so that nested rewrites do not double a program."""


def temporary(
    editor: Editor, type_: Type | None, value: t.Expression | None = None
) -> tuple[t.Variable, t.Name]:
    if type_ is None or not is_storable(type_):
        raise CannotRewrite
    name = editor.fresh("tmp")
    return t.Variable(build.type_node(type_), name, value), t.Name(name)


def hoist(editor: Editor, node: t.Expression) -> None:
    """Put the value of an operand in a temporary."""
    compute(editor, node, lambda result: [t.Assignment(result, node)])


def compute(editor: Editor, node: t.Expression, steps: Steps) -> None:
    """Replace an operand by a temporary, to which some statements give its value."""
    typed = editor.typed
    if is_written(typed, node):
        raise CannotRewrite
    type_ = typed.type_of(node)
    type_ = type_ if type_ and is_storable(type_) else typed.type_in_context(node)
    declaration, name = temporary(editor, type_)
    statements = list(steps(name))
    anchor = _make_way(editor, node)
    if isinstance(anchor, t.KeyElement):
        _before_lookups(editor, anchor, declaration, statements)
    else:
        match statements:
            case [t.Assignment(target, value, None)] if target is name:
                declaration, statements = replace(declaration, initializer=value), []
        _insert(editor, anchor, [declaration, *statements])
    editor.replace(node, name)


def precede(editor: Editor, node: t.Expression, *statements: t.Statement) -> None:
    """Run statements just before an operand is evaluated. They may read what it reads."""
    _insert(editor, _make_way(editor, node), statements)


def repeatable(editor: Editor, *operands: t.Expression) -> None:
    """See to it that the operands may be evaluated any number of times, and in any order."""
    for operand in operands:
        if not effects(editor.typed, operand).is_pure:
            _first(hoist, editor, operand)
    for operand in operands:
        is_large = not is_lvalue(operand) and sum(1 for _ in walk(operand)) > _SMALL
        if is_large and not is_constant(editor.typed, operand) and _in_statement(editor, operand):
            _first(hoist, editor, operand)


def fixed(editor: Editor, lvalue: t.Expression, *later: t.Node) -> None:
    """See to it that an l-value names the same storage each time, also after `later` has run."""
    meanwhile = effects(editor.typed, *later)
    for selector in selectors(lvalue):
        own = effects(editor.typed, selector)
        if not own.is_pure or meanwhile.changes(own.reads):
            _first(hoist, editor, selector)


def as_statement(editor: Editor, statement: t.Statement) -> None:
    """Refuse the head of a loop, where there is room for no other kind of statement."""
    if editor.typed.place(statement).field in ("initializers", "updates"):
        raise CannotRewrite


def expand_compound(editor: Editor, node: t.Assignment) -> None:
    """`a += b` becomes `a = a + b`."""
    assert node.operator
    fixed(editor, node.target)
    value = t.Binary(node.operator, node.target, node.value, position=node.position)
    editor.replace(node, replace(node, value=value, operator=None))


def branch(editor: Editor, node: t.Conditional | t.Binary) -> None:
    """Compute `?:`, `&&` or `||` with an `if`."""
    if isinstance(node, t.Conditional):
        test, then, otherwise = node.condition, node.then, node.otherwise
    elif node.operator == "&&":
        test, then, otherwise = node.left, node.right, t.Boolean(False)
    else:
        test, then, otherwise = node.left, t.Boolean(True), node.right

    def steps(result: t.Name) -> list[t.Statement]:
        return [
            build.if_chain([(test, t.Assignment(result, then))], t.Assignment(result, otherwise))
        ]

    compute(editor, node, steps)


def _first(change: Callable[..., object], editor: Editor, *arguments: object) -> NoReturn:
    change(editor, *arguments)
    raise NotYet


def _way_up(typed: Typed, node: t.Node) -> list[Place[t.Program]]:
    """The places from an operand up to the one whose parent is no expression."""
    way = []
    for place in typed.around(node):
        way.append(place)
        if not isinstance(place.parent, _OPERANDS):
            break
    return way


def _in_statement(editor: Editor, node: t.Node) -> bool:
    top = _way_up(editor.typed, node)[-1]
    holder = top.above
    return bool(
        holder and isinstance(holder.parent, t.Block) and not isinstance(holder.node, t.For)
    )


def _make_way(editor: Editor, node: t.Expression) -> t.Node:
    """The statement, `select` or key at whose start the operand may be evaluated."""
    typed = editor.typed
    way = _way_up(typed, node)
    anchor = way[-1].parent
    assert anchor
    own = effects(typed, node)
    # A switch may stop at an index that is out of range, or at a division by zero.
    may_fail = any(_may_fail(typed, each) for each in walk(node))
    for place in reversed(way):
        parent = place.parent
        is_guarded = isinstance(parent, t.Conditional) and place.field != "condition"
        if isinstance(parent, t.Binary) and parent.operator in ("&&", "||"):
            is_guarded = place.field == "right"
        if is_guarded and (may_fail or not own.is_pure):
            _first(branch, editor, parent)
        for earlier in _evaluated_before(place):
            if is_written(typed, earlier) or (place.field != "right" and _is_base(typed, earlier)):
                fixed(editor, earlier, node)
                _keep_read_first(editor, earlier, node)
            elif not effects(typed, earlier).commutes_with(own):
                _first(branch, editor, parent) if is_guarded else _first(hoist, editor, earlier)
    editor.claim(*(each for each in children(anchor) if isinstance(each, t.Expression)))
    return anchor


def _may_fail(typed: Typed, node: t.Node) -> bool:
    match node:
        case t.Index(_, operand) | t.Binary("/" | "%", _, operand):
            return typed.constant_of(operand) is None
    return False


def _is_base(typed: Typed, node: t.Expression) -> bool:
    """Whether it is not read as a whole: a stack that is indexed, or a method."""
    place = typed.place(node)
    is_indexed = place.field == "base" and isinstance(place.parent, t.Index) and is_lvalue(node)
    return is_indexed or place.field == "callee"


def _keep_read_first(editor: Editor, lvalue: t.Expression, later: t.Expression) -> None:
    """The target of `+=` and an `inout` argument are read before what follows them is evaluated."""
    typed = editor.typed
    if not effects(typed, later).changes(effects(typed, lvalue).reads):
        return
    match typed.parent(lvalue):
        case t.Assignment(operator=str()) as compound:
            _first(expand_compound, editor, compound)
        case t.Argument() if is_written(typed, lvalue) is core.Direction.INOUT:
            raise CannotRewrite


def _evaluated_before(place: Place[t.Program]) -> Iterator[t.Expression]:
    parent = place.parent
    assert parent
    if isinstance(parent, t.KeyElement) and place.above and place.above.parent:
        parent, place = place.above.parent, place.above
    for sibling in children(parent):
        if sibling is place.node:
            return
        if isinstance(sibling, t.Argument | t.NamedValue):
            yield sibling.value
        elif isinstance(sibling, t.KeyElement):
            yield sibling.expression
        elif isinstance(sibling, t.Expression):
            is_other_arm = isinstance(parent, t.Conditional) and sibling is parent.then
            if not is_other_arm:
                yield sibling


def _insert(editor: Editor, anchor: t.Node, statements: Sequence[t.Statement]) -> None:
    place = editor.typed.place(anchor)
    holder = place.parent
    assert holder
    if isinstance(anchor, t.Select):
        editor.append(holder, "statements", *statements)
    elif not isinstance(anchor, t.Statement) or isinstance(anchor, t.For | t.Constant):
        raise CannotRewrite
    elif place.field == "initializers" and place.offset == 0:
        editor.before(holder, *statements)
    elif place.field == "locals" and not all(isinstance(s, t.Variable) for s in statements):
        _first(_initialize_in_body, editor, holder)
    else:
        as_statement(editor, anchor)
        editor.before(anchor, *statements)


def _initialize_in_body(editor: Editor, block: t.Node) -> None:
    """Move the initializers of a control's variables to the start of its body."""
    if not isinstance(block, t.Control):
        raise CannotRewrite
    moved = []
    for local in block.locals:
        if isinstance(local, t.Variable) and local.initializer:
            moved.append(t.Assignment(t.Name(local.name), local.initializer))
            editor.replace(local, replace(local, initializer=None))
    editor.replace(block.body, replace(block.body, statements=(*moved, *block.body.statements)))


def _before_lookups(
    editor: Editor, key: t.KeyElement, declaration: t.Variable, statements: list[t.Statement]
) -> None:
    typed = editor.typed
    table = typed.enclosing(key, t.Table)
    assert table
    for lookup in calls_of(typed, table):
        precede(editor, lookup, *statements)
    editor.before(table, declaration)
