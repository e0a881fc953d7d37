"""Calls of functions, actions, methods, parsers, controls and tables, and where each may stand."""

from __future__ import annotations

from p4interp.check import (
    access,
    arguments,
    builtin_methods,
    core_library,
    expressions,
    instances,
    type_references,
)
from p4interp.check.conversions import INT_IS_KNOWN
from p4interp.check.deferred import apply_deferred
from p4interp.check.environment import (
    Overloads,
    Owner,
    Place,
    Scope,
    refusal,
    suggestion,
    typing_rule,
)
from p4interp.check.generics import object_bindings
from p4interp.core import tree as core
from p4interp.core.types import (
    EnumType,
    Field,
    ObjectKind,
    ObjectType,
    Simple,
    StructKind,
    StructType,
    Type,
)
from p4interp.rules import Rule
from p4interp.syntax import tree as t

_CALLS = "Restrictions on compile time and run time calls"
CALLABLE = typing_rule(
    "call.callable",
    "Method invocations and function calls",
    "What is called is a function, an action or a method.",
)
METHOD = typing_rule(
    "call.method", "Operations on `extern` objects", "A method belongs to its receiver's type."
)
AT_RUN_TIME = typing_rule(
    "call.run-time", _CALLS, "No function or method but static_assert is called at the top level."
)
ACTION_PLACE = typing_rule(
    "call.action", _CALLS, "An action is called from a control's apply block or from an action."
)
TABLE_PLACE = typing_rule(
    "call.table",
    _CALLS,
    "A table is applied, with no arguments, in a control's apply block or in a key.",
)
CONTROL_PLACE = typing_rule("call.control", _CALLS, "A control is applied in an apply block.")
PARSER_PLACE = typing_rule("call.parser", _CALLS, "A parser is applied in a parser state.")
DIRECT = typing_rule(
    "call.direct",
    "Direct type invocation",
    "Only a parser or control that needs no constructor argument is applied directly.",
)


def call_for_value(scope: Scope, node: t.Call) -> core.Expression:
    result = call(scope, node)
    if isinstance(result, core.ApplyTable):
        raise refusal(access.APPLY_RESULT, node, "the result of a table is not a value")
    if isinstance(result, core.Call) and result.type is Simple.INTEGER:
        raise refusal(INT_IS_KNOWN, node, "the result of a function is not known at compile time")
    return result


def call(scope: Scope, node: t.Call) -> core.Expression:
    return scope.noted(node, _call(scope, node))


def _call(scope: Scope, node: t.Call) -> core.Expression:
    callee = node.callee
    scope.reach(CALLABLE)
    if isinstance(callee, t.Name):
        return _function(scope, node, callee)
    if isinstance(callee, t.TypeMember):
        return _on_type(scope, node, callee.type, callee.name)
    if not isinstance(callee, t.Member):
        raise refusal(CALLABLE, node, "this expression cannot be called")
    if isinstance(callee.base, t.Name):
        symbol = scope.find(callee.base.name, callee.base.absolute)
        if isinstance(symbol, core.Table):
            return _table(scope, node, symbol, callee.name)
        if named := access.as_type(scope, callee.base):
            return _on_type(scope, node, named, callee.name)
    around = scope
    if callee.name in builtin_methods.SIZES:
        around = scope.inner()
        around.evaluated = False
    receiver = expressions.check(around, callee.base)
    if isinstance(receiver.type, ObjectType):
        return _method(scope, node, receiver, receiver.type, callee.name)
    return builtin_methods.call(scope, node, callee, receiver)


def _type_arguments(scope: Scope, node: t.Call) -> tuple[Type, ...]:
    return tuple(type_references.resolve_argument(scope, each) for each in node.type_arguments)


def _allow(scope: Scope, rule: Rule, node: t.Call, what: object, *places: Place) -> None:
    scope.require(rule, scope.place in places, node, "cannot call {} {}", what, scope.place.value)


def _at_run_time(scope: Scope, node: t.Call, name: str) -> None:
    running = scope.place is not Place.TOP
    scope.require(AT_RUN_TIME, running, node, "cannot call {} at the top level", name)


def _function(scope: Scope, node: t.Call, callee: t.Name) -> core.Expression:
    symbol = scope.lookup(callee.name, callee, callee.absolute)
    if not isinstance(symbol, Overloads):
        raise refusal(CALLABLE, node, "{} is not a function or an action", callee.name)
    signature = arguments.choose(scope, symbol.signatures, node.arguments, node)
    if signature.owner is Owner.ACTION:
        _allow(scope, ACTION_PLACE, node, f"action {callee.name}", Place.APPLY, Place.ACTION)
    elif callee.name != "static_assert":
        _at_run_time(scope, node, callee.name)
    bound = arguments.bind(scope, signature, node.arguments, node, _type_arguments(scope, node))
    if signature.body:
        checked = core.Call(
            bound.result,
            bound.arguments,
            signature.body,
            bound.type_arguments,
            position=node.position,
        )
        apply_deferred(scope, signature.name, signature.body.parameters, checked)
        return checked
    return _extern_call(scope, node, None, callee.name, bound)


def _extern_call(
    scope: Scope, node: t.Call, receiver: core.Expression | None, name: str, bound: arguments.Bound
) -> core.Expression:
    checked = core.ExternCall(
        bound.result,
        bound.arguments,
        receiver,
        name,
        bound.parameters,
        bound.type_arguments,
        position=node.position,
    )
    return core_library.check_call(scope, checked)


def _method(
    scope: Scope, node: t.Call, receiver: core.Expression, type_: ObjectType, name: str
) -> core.Expression:
    declaration = scope.unit.objects.get(type_.name)
    methods = declaration.methods if declaration else {}
    if name not in methods:
        hint = suggestion(name, list(methods))
        raise refusal(METHOD, node, "{} has no method {}{}", type_, name, hint)
    scope.reach(METHOD)
    if type_.kind is ObjectKind.PARSER:
        _allow(scope, PARSER_PLACE, node, f"parser {type_}", Place.STATE)
    elif type_.kind is ObjectKind.CONTROL:
        _allow(scope, CONTROL_PLACE, node, f"control {type_}", Place.APPLY)
    else:
        _at_run_time(scope, node, name)
    signature = arguments.choose(scope, methods[name], node.arguments, node)
    outer = object_bindings(scope.unit, type_)
    bound = arguments.bind(
        scope, signature, node.arguments, node, _type_arguments(scope, node), outer
    )
    if type_.kind is ObjectKind.EXTERN:
        return _extern_call(scope, node, receiver, name, bound)
    applied = core.Apply(
        Simple.VOID, bound.arguments, receiver, bound.parameters, position=node.position
    )
    if declaration and declaration.block:
        apply_deferred(scope, type_.name, declaration.block.parameters, applied)
    return applied


def _on_type(scope: Scope, node: t.Call, written: t.Type, name: str) -> core.Expression:
    if name in builtin_methods.SIZES:
        return builtin_methods.size(scope, node, type_references.resolve(scope, written), name)
    if name != "apply" or not isinstance(written, t.NamedType):
        raise refusal(METHOD, node, "a type has no method {}", name)
    type_ = type_references.find_type(scope, written).type
    if not isinstance(type_, ObjectType) or not scope.unit.objects[type_.name].block:
        raise refusal(DIRECT, node, "{} is not a parser or control with a body", written.name)
    declaration = scope.unit.objects[type_.name]
    free = all(parameter.default for parameter in declaration.constructors[0].parameters)
    scope.require(DIRECT, free, node, "{} needs constructor arguments", written.name)
    if declaration.type_parameters and written.arguments is None:
        generic = declaration.methods[name][0]._replace(type_parameters=declaration.type_parameters)
        inferred = arguments.bind(scope, generic, node.arguments, node).type_arguments
    else:
        inferred = ()
    new = instances.construct(scope, written, (), written, inferred)
    scope.unit.applied_directly.setdefault(scope.block, []).append(new)
    return _method(scope, node, new, new.type, name)


def _table(scope: Scope, node: t.Call, table: core.Table, name: str) -> core.Expression:
    scope.require(METHOD, name == "apply", node, "a table has no method {}", name)
    _allow(scope, TABLE_PLACE, node, f"table {table.name}", Place.APPLY, Place.KEY)
    plain = not node.arguments and not node.type_arguments
    scope.require(TABLE_PLACE, plain, node, "a table's apply takes no arguments")
    fields = (
        Field("hit", Simple.BOOL),
        Field("miss", Simple.BOOL),
        Field("action_run", action_list(table)),
    )
    result = StructType(StructKind.STRUCT, f"apply_result({table.name})", fields)
    return core.ApplyTable(result, table, position=node.position)


def action_list(table: core.Table) -> EnumType:
    """The type of a table's `action_run`."""
    names = tuple(listed.action.name for listed in table.actions)
    return EnumType(f"action_list({table.name})", names)
