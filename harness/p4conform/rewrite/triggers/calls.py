"""Triggers among calls and their arguments."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import (
    BRACES,
    chain,
    is_constant,
    is_passed_to_block,
    is_written,
    outermost_cast,
    parameter_of,
)
from p4conform.edit.scopes import binding, body_of, callee_of, calls_of, uses, visible
from p4conform.edit.typed import Typed
from p4conform.rewrite.arguments import copy_explicitly, inline, specialize
from p4conform.rewrite.hoisting import as_statement, hoist, temporary
from p4conform.rewrite.trigger import Breadth, CannotRewrite, trigger
from p4conform.rewrite.triggers.assignments import SLICES, write_whole
from p4interp.core import tree as core
from p4interp.core.types import Bits, EnumType, TupleType
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def _callee(typed: Typed, node: t.Node | None) -> core.Function | core.Action | None:
    call = typed.checked(node) if isinstance(node, t.Call) else None
    return call.callee if isinstance(call, core.Call) else None


def _hoist_argument(editor: Editor, node: t.Argument) -> None:
    hoist(editor, node.value)


@trigger("function-call", t.Call, inline, Breadth.CARRIER, "function")
def _function_call(typed: Typed, node: t.Call) -> object:
    """A call of a function."""
    return isinstance(_callee(typed, node), core.Function)


@trigger("action-call", t.Call, inline, Breadth.CARRIER, "action")
def _action_call(typed: Typed, node: t.Call) -> object:
    """A direct call of one of the program's own actions."""
    if not isinstance(_callee(typed, node), core.Action) or typed.enclosing(node, t.Table):
        return False
    return (callee_of(typed, node) or t.Empty()) in typed


def _is_action_data(typed: Typed, node: t.Argument) -> bool:
    parameter = parameter_of(typed, node)
    return (
        isinstance(_callee(typed, typed.parent(node)), core.Action)
        and parameter is not None
        and parameter.direction is core.Direction.NONE
        and not is_constant(typed, node.value)
    )


@trigger("call-as-data-of-nested-action", t.Argument, _hoist_argument)
def _call_inlined_late(typed: Typed, node: t.Argument) -> object:
    """A call of a function for action data, where one action calls another."""
    if not (_is_action_data(typed, node) and isinstance(body_of(typed, node), t.Action)):
        return False
    return any(isinstance(typed.checked(call), core.Call) for _, call in find(node, t.Call))


def _name_instance(editor: Editor, node: t.Construct) -> None:
    name, user = editor.fresh("instance"), editor.typed.enclosing(node, t.Instantiation)
    assert user
    editor.before(user, t.Instantiation(node.type, node.arguments, name))
    editor.replace(node, t.Name(name))


@trigger("constructor-call-in-parameterized-parser", t.Construct, _name_instance)
def _constructed_in_parser(typed: Typed, node: t.Construct) -> object:
    """A constructor call as an argument, in a parser that has constructor parameters."""
    parser = typed.enclosing(node, t.Parser)
    return parser and parser.constructor_parameters and typed.enclosing(node, t.Instantiation)


@trigger("action-data-argument-loses-its-effect", t.Argument, _hoist_argument)
def _late_data(typed: Typed, node: t.Argument) -> object:
    """An argument for action data that cannot be evaluated later, or not at all."""
    if not _is_action_data(typed, node):
        return False
    own, is_nested = effects(typed, node.value), isinstance(body_of(typed, node), t.Action)
    if isinstance(node.value, t.Call) and not is_nested:
        return False
    call = effects(typed, typed.parent(node) or node)
    return not own.is_pure or (is_nested and call.changes(own.reads))


@trigger("action-data-argument-out-of-order", t.Argument, _hoist_argument)
def _data_before_others(typed: Typed, node: t.Argument) -> object:
    """An argument for action data that does not commute with those to its right."""
    place = typed.place(node)
    if not isinstance(place.parent, t.Call) or not _is_action_data(typed, node):
        return False
    later = place.parent.arguments[(place.offset or 0) + 1 :]
    return not effects(typed, node.value).commutes_with(effects(typed, *later))


def _pass_defaults(editor: Editor, node: t.Call) -> None:
    given = {each.name for each in node.arguments}
    parameters = getattr(callee_of(editor.typed, node), "parameters", ())
    added = [t.Argument(p.default, p.name) for p in parameters if p.default and p.name not in given]
    if not added:
        raise CannotRewrite
    editor.replace(node, replace(node, arguments=(*node.arguments, *added)))


@trigger("default-argument-reorders-named-ones", t.Call, _pass_defaults)
def _named_with_default(typed: Typed, node: t.Call) -> object:
    """A call that uses a default value, and whose named arguments do not commute."""
    call = typed.checked(node)
    if not isinstance(call, core.Invocation) or len(call.arguments) == len(node.arguments):
        return False
    named = [effects(typed, each) for each in node.arguments if each.name]
    return not all(a.commutes_with(b) for a, b in combinations(named, 2))


def _is_generic_call(typed: Typed, node: t.Node) -> bool:
    callee = _callee(typed, node)
    return isinstance(callee, core.Function) and bool(callee.type_parameters)


@trigger("generic-call-as-argument", t.Call, specialize)
def _generic_in_argument(typed: Typed, node: t.Call) -> object:
    """A call of a generic function within the argument of another call."""
    return _is_generic_call(typed, node) and typed.enclosing(node, t.Argument)


@trigger("generic-call-in-top-level-action", t.Call, specialize)
def _generic_in_global_action(typed: Typed, node: t.Call) -> object:
    """A call of a generic function from an action at the top level."""
    action = typed.enclosing(node, t.Action)
    return action and typed.parent(action) is typed.program and _is_generic_call(typed, node)


@trigger("generic-call", t.Call, specialize, Breadth.VARIANT, "generic function")
def _generic(typed: Typed, node: t.Call) -> object:
    """A call of a generic function."""
    return _is_generic_call(typed, node)


@trigger("slice-argument", t.Argument, copy_explicitly, Breadth.VARIANT, "slice as l-value")
def _slice_argument(typed: Typed, node: t.Argument) -> object:
    """A slice as an `out` or `inout` argument."""
    return isinstance(node.value, SLICES) and is_written(typed, node.value)


@trigger("whole-slice-of-signed-as-inout", SLICES, write_whole)
def _whole_signed_slice(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A write to a slice of all the bits of a signed number."""
    part = typed.type_of(node)
    is_whole = isinstance(part, Bits) and typed.type_of(node.base) == Bits(part.width, signed=True)
    return is_whole and is_written(typed, node)


def _invalidate_first(editor: Editor, node: t.Parameter) -> None:
    body = editor.typed.enclosing(node, t.Function).body  # type: ignore[union-attr]
    editor.claim(node)
    editor.prepend(body, "statements", build.invalidations(node.name, editor.typed.type_of(node)))


@trigger("out-header-of-function-stays-valid", t.Parameter, _invalidate_first)
def _out_header(typed: Typed, node: t.Parameter) -> object:
    """An `out` parameter with a header, of a function that is passed a callee's own variable."""
    function = typed.parent(node)
    if node.direction is not t.Direction.OUT or not isinstance(function, t.Function):
        return False
    anew = build.invalidations(node.name, typed.type_of(node))
    if not anew.statements or anew in function.body.statements[: len(function.parameters)]:
        return False
    for call in calls_of(typed, function):
        given = (a.value for a in call.arguments if parameter_of(typed, a) is typed.declared(node))
        for *_, root in map(chain, given):
            declared = binding(typed, root) if isinstance(root, t.Name) else None
            if declared and isinstance(body_of(typed, declared), t.Function | t.Action):
                return True
    return False


def _pass_spare_variable(editor: Editor, node: t.Argument) -> None:
    typed = editor.typed
    parameter, statement = parameter_of(typed, node), typed.enclosing(node, t.Statement)
    if parameter is None or not isinstance(statement, t.CallStatement):
        raise CannotRewrite
    as_statement(editor, statement)
    declaration, spare = temporary(editor, parameter.type)
    editor.before(statement, declaration)
    editor.replace(node.value, spare)


@trigger("dont-care-argument-of-enum", t.Argument, _pass_spare_variable)
def _unwanted_enum(typed: Typed, node: t.Argument) -> object:
    """`_` as the argument for an enum, of a control or parser."""
    parameter = parameter_of(typed, node) if isinstance(node.value, t.DontCare) else None
    is_applied = is_passed_to_block(typed, node.value)
    return parameter and is_applied and isinstance(parameter.type, EnumType)


def _rename(editor: Editor, node: t.Variable | t.Constant) -> None:
    name = editor.fresh(node.name)
    editor.replace(node, replace(node, name=name))
    for use in uses(editor.typed, node):
        editor.replace(use, t.Name(name))


@trigger("local-hides-parameter", t.Variable | t.Constant, _rename)
def _hides_parameter(typed: Typed, node: t.Variable | t.Constant) -> object:
    """A variable or a constant with the name of a parameter that is in scope."""
    is_possible = node.name in [each.name for each in typed.nodes(t.Parameter)]
    return is_possible and isinstance(visible(typed, node).get(node.name), t.Parameter)


@trigger("tuple-expression-passed-to-control", BRACES, hoist)
def _indexed_braces(typed: Typed, node: t.Expression) -> object:
    """A tuple expression that is indexed, or passed to a control or parser for a tuple."""
    place = typed.place(outermost_cast(typed, node))
    if isinstance(place.parent, t.Argument) and isinstance(typed.type_of(node), TupleType):
        return is_passed_to_block(typed, place.node)
    return isinstance(place.parent, t.Index) and place.field == "base"
