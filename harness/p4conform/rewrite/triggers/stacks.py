"""Triggers among header stacks and arrays."""

from __future__ import annotations

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects, storage_of
from p4conform.edit.operands import BRACES, chain, is_written, method_name, span, uncast
from p4conform.edit.scopes import binding, callee_of, in_parser
from p4conform.edit.typed import Typed
from p4conform.rewrite.arguments import bind_variable, copy_explicitly
from p4conform.rewrite.hoisting import as_statement, fixed, hoist
from p4conform.rewrite.indexing import expand_index, expand_last, is_run_time, selection
from p4conform.rewrite.trigger import Breadth, CannotRewrite, trigger
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, Simple, StructType, is_stack, is_union
from p4interp.syntax import tree as t


def _selected(typed: Typed, node: t.Index) -> t.Expression | None:
    """What is taken from an element at a run-time index."""
    return selection(typed, node) if is_run_time(typed, node) else None


def _is_bool_field(typed: Typed, node: t.Expression | None) -> bool:
    return isinstance(node, t.Member) and typed.type_of(node) is Simple.BOOL


@trigger("run-time-index", t.Index, expand_index, Breadth.CONSTRUCT, "run-time index")
def _run_time_index(typed: Typed, node: t.Index) -> object:
    """An element at a run-time index."""
    return is_run_time(typed, node)


@trigger("bool-field-at-run-time-index", t.Index, expand_index)
def _bool_field(typed: Typed, node: t.Index) -> object:
    """A write to a bool field of an element at a run-time index."""
    return _is_bool_field(typed, _selected(typed, node)) and is_written(typed, node)


@trigger("is-valid-at-run-time-index", t.Index, expand_index)
def _validity(typed: Typed, node: t.Index) -> object:
    """`isValid` of an element at a run-time index."""
    return isinstance(_selected(typed, node), t.Call)


@trigger("header-stored-at-run-time-index", t.Index, expand_index)
def _whole_element(typed: Typed, node: t.Index) -> object:
    """A whole header at a run-time index, which is stored, saved, compared or passed."""
    selected = _selected(typed, node)
    if selected is None or not isinstance(typed.type_of(selected), StructType):
        return False
    place = typed.place(selected)
    if isinstance(place.parent, t.Assignment) and place.field == "value":
        return not isinstance(place.parent.target, t.Member)
    return place.field != "base"


@trigger("run-time-index-in-parser", t.Index, expand_index)
def _written_in_parser(typed: Typed, node: t.Index) -> object:
    """A write in a parser to an element at a run-time index."""
    return is_run_time(typed, node) and in_parser(typed, node) and is_written(typed, node)


@trigger("run-time-index-in-key", t.Index, expand_index)
def _in_key(typed: Typed, node: t.Index) -> object:
    """An element at a run-time index in the key of a table."""
    return is_run_time(typed, node) and typed.enclosing(node, t.KeyElement)


@trigger("action-data-as-index", t.Index, expand_index)
def _by_action_data(typed: Typed, node: t.Index) -> object:
    """An element at an index that comes from action data."""
    action = typed.enclosing(node, t.Action)
    if action is None or not is_run_time(typed, node):
        return False
    data = [typed.declared(p) for p in action.parameters if p.direction is t.Direction.NONE]
    return any(each.variable in data for each in effects(typed, node.index).reads)


@trigger("stack-index-out-of-range", t.Index, expand_index)
def _may_be_out_of_range(typed: Typed, node: t.Index) -> object:
    """An element at a run-time index that may be out of range."""
    stack, values = typed.type_of(node.base), span(typed.coerced(node.index))
    if not is_run_time(typed, node) or not isinstance(stack, ArrayType) or not values:
        return False
    return values[0] < 0 or values[-1] >= stack.size


def _bind_index(editor: Editor, node: t.Index) -> None:
    bind_variable(editor, node.index)


@trigger("table-action-argument-index-reevaluated", t.Index, _bind_index)
def _changed_by_action(typed: Typed, node: t.Index) -> object:
    """An index in a table's `actions` that the action changes."""
    listed = typed.enclosing(node, t.ActionReference)
    if listed is None or not typed.enclosing(node, t.ActionsProperty):
        return False
    action = binding(typed, listed.name)
    if not isinstance(action, t.Action) or not is_written(typed, node):
        return False
    written = [each.value for each in listed.arguments or () if is_written(typed, each.value)]
    index, inside = effects(typed, node.index).reads, effects(typed, action.body)
    stores = (storage_of(typed, each) for each in written)
    return inside.changes(index) or any(s and s.overlaps(each) for s in stores for each in index)


@trigger("store-lost-before-copy-out-at-run-time-index", t.Argument, copy_explicitly)
def _callee_writes_stack(typed: Typed, node: t.Argument) -> object:
    """An argument at a run-time index, copied out of an action that writes the same stack."""
    call, place = typed.parent(node), storage_of(typed, node.value)
    action = callee_of(typed, call) if isinstance(call, t.Call) else None
    if not (isinstance(action, t.Action) and place and is_written(typed, node.value)):
        return False
    is_indexed = any(is_run_time(typed, each) for each in chain(node.value))
    return is_indexed and action in typed and effects(typed, action.body).changes([place])


def _of_last(typed: Typed, node: t.Member) -> t.Expression | None:
    """What is taken from the `last` of a stack."""
    is_last = node.name == "last" and isinstance(typed.checked(node), core.StackMember)
    return selection(typed, node) if is_last else None


@trigger("copy-of-stack-last", t.Member, expand_last)
def _whole_last(typed: Typed, node: t.Member) -> object:
    """The `last` of a stack as a whole, or its validity."""
    selected = _of_last(typed, node)
    return selected is node or isinstance(selected, t.Call)


@trigger("bool-field-of-stack-last", t.Member, expand_last)
def _bool_of_last(typed: Typed, node: t.Member) -> object:
    """A bool field of the `last` of a stack."""
    return _is_bool_field(typed, _of_last(typed, node))


@trigger("index-from-its-own-stack", t.Index, expand_index)
def _index_reads_stack(typed: Typed, node: t.Index) -> object:
    """A run-time index that reads the stack which it indexes."""
    stack = storage_of(typed, node.base) if is_run_time(typed, node) else None
    return stack and any(map(stack.overlaps, effects(typed, node.index).reads))


@trigger("stack-expression-of-literals", BRACES | t.Invalid | t.Cast, hoist)
def _literal_element(typed: Typed, node: t.Expression) -> object:
    """An element of a stack expression that is written in braces itself."""
    braces = typed.parent(node)
    if not isinstance(braces, t.TupleExpression):
        return False
    stack = typed.type_of(braces)
    is_literal = isinstance(uncast(node), BRACES | t.Invalid)
    return is_literal and stack and is_stack(stack) and not typed.enclosing(node, t.Constant)


def _move_elements(editor: Editor, node: t.CallStatement) -> None:
    """A parser would miss the change of `nextIndex`."""
    typed, call = editor.typed, node.call
    assert isinstance(call.callee, t.Member)
    stack, count = call.callee.base, typed.constant_of(call.arguments[0].value)
    if count is None or in_parser(typed, node):
        raise CannotRewrite
    as_statement(editor, node)
    fixed(editor, stack)
    elements = build.parts(stack, typed.type_of(stack))
    if method_name(call) == "push_front":
        elements.reverse()
    moves = [
        t.Assignment(to, of) for (to, _), (of, _) in zip(elements, elements[count:], strict=False)
    ]
    freed = [header for element in elements[len(moves) :] for header in build.headers(*element)]
    editor.replace(node, t.Block((*(moves if count else ()), *map(build.invalidation, freed))))


def _is_built_in(typed: Typed, node: t.CallStatement, method: core.Builtin) -> bool:
    call = typed.checked(node.call)
    return isinstance(call, core.BuiltinCall) and call.method is method


@trigger("push-front", t.CallStatement, _move_elements, Breadth.CONSTRUCT, "push_front")
def _push(typed: Typed, node: t.CallStatement) -> object:
    """A `push_front`."""
    return _is_built_in(typed, node, core.Builtin.PUSH_FRONT)


@trigger("pop-front", t.CallStatement, _move_elements, Breadth.CONSTRUCT, "pop_front")
def _pop(typed: Typed, node: t.CallStatement) -> object:
    """A `pop_front`."""
    return _is_built_in(typed, node, core.Builtin.POP_FRONT)


@trigger("union-stack-pop-leaves-member", t.CallStatement, _move_elements)
def _shift_of_unions(typed: Typed, node: t.CallStatement) -> object:
    """A `push_front` or `pop_front` on a stack of unions."""
    call = typed.checked(node.call)
    stack = call.base.type if isinstance(call, core.BuiltinCall) else None
    return isinstance(stack, ArrayType) and is_union(stack.element)
