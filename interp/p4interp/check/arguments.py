"""Matching a call's arguments to a signature: overloads, names, defaults and type inference."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from p4interp.check import access, expressions, folding, signatures
from p4interp.check.conversions import Open, coerce, describe, own_type, settle
from p4interp.check.environment import (
    Located,
    Owner,
    Parameter,
    Scope,
    Signature,
    refusal,
    suggestion,
    typing_rule,
)
from p4interp.check.generics import (
    Bindings,
    Unifier,
    check_inner_types,
    conforms,
    is_generic,
    mentions,
    substitute,
)
from p4interp.check.nesting import check_specialized, parts_of
from p4interp.core import tree as core
from p4interp.core.tree import Direction
from p4interp.core.types import (
    ArrayType,
    Bits,
    EnumType,
    ListType,
    Simple,
    StructType,
    Type,
    TypeVariable,
)
from p4interp.syntax import tree as t

_CALLS = "Method invocations and function calls"
_CONVENTION = "Calling convention: call by copy in/copy out"
NAMED = typing_rule(
    "argument.named", _CALLS, "All arguments are named or none is, each for another parameter."
)
COUNT = typing_rule(
    "argument.count",
    _CALLS,
    "A call has one argument for each parameter that has no default and is not optional.",
)
RESOLUTION = typing_rule(
    "argument.overload",
    "Extern objects",
    "The number or the names of the arguments choose exactly one overload.",
)
TYPE = typing_rule(
    "argument.type", _CALLS, "An argument has its parameter's type, after implicit casts."
)
EXACT_TYPE = typing_rule(
    "argument.exact-type", _CALLS, "An out or inout argument has exactly its parameter's type."
)
LVALUE = typing_rule("argument.lvalue", _CONVENTION, "An out or inout argument is an l-value.")
KNOWN = typing_rule(
    "argument.known",
    _CONVENTION,
    "The argument of a directionless parameter is compile-time known, except in an action's call.",
)
DONT_CARE = typing_rule("argument.dont-care", _CALLS, "Only an out argument can be _.")
TYPE_ARGUMENTS = typing_rule(
    "generic.call", _CALLS, "A call gives no type argument, or one for each type parameter."
)
INFERRED = typing_rule(
    "generic.inferred",
    "Type specialization",
    "A type argument that is left out is inferred from arguments that have a type and a width.",
)


class Bound(NamedTuple):
    """A call, matched to its signature. `parameters` and `result` are specialized."""

    arguments: tuple[core.Argument, ...]
    parameters: tuple[core.Variable, ...]
    type_arguments: tuple[Type, ...]
    result: Type


class _Passed(NamedTuple):
    parameter: Parameter
    node: t.Argument | None
    value: core.Expression | None


def choose(
    scope: Scope, overloads: tuple[Signature, ...], nodes: tuple[t.Argument, ...], at: Located
) -> Signature:
    if len(overloads) == 1:
        return overloads[0]
    _check_names(scope, nodes)
    fitting = [signature for signature in overloads if _fits(signature, nodes)]
    count = len(fitting) or "no"
    message = "{} overloads of {} take these {} arguments"
    scope.require(RESOLUTION, len(fitting) == 1, at, message, count, overloads[0].name, len(nodes))
    return fitting[0]


def _fits(signature: Signature, nodes: tuple[t.Argument, ...]) -> bool:
    names = [parameter.variable.name for parameter in signature.parameters]
    given = {node.name for node in nodes if node.name} or set(names[: len(nodes)])
    return (
        len(given) == len(nodes)
        and given.issubset(names)
        and all(
            each.variable.name in given or each.optional or each.default
            for each in signature.parameters
        )
    )


def _check_names(scope: Scope, nodes: tuple[t.Argument, ...]) -> None:
    if not any(node.name for node in nodes):
        return
    seen: set[str | None] = set()
    for node in nodes:
        scope.require(NAMED, node.name, node, "this argument has no name, but others have")
        scope.require(NAMED, node.name not in seen, node, "{} is given twice", node.name)
        seen.add(node.name)


def _pass(
    scope: Scope, signature: Signature, nodes: tuple[t.Argument, ...], at: Located
) -> list[_Passed]:
    """Each parameter with its argument, in the order of evaluation."""
    _check_names(scope, nodes)
    parameters = signature.parameters
    message = "{} takes {} arguments, not {}"
    enough = len(nodes) <= len(parameters)
    scope.require(COUNT, enough, at, message, signature.name, len(parameters), len(nodes))
    left = {parameter.variable.name: parameter for parameter in parameters}
    passed = []
    for node, next_in_order in zip(nodes, parameters, strict=False):
        name = node.name or next_in_order.variable.name
        if name not in left:
            hint = suggestion(name, list(left))
            raise refusal(NAMED, node, "{} has no parameter {}{}", signature.name, name, hint)
        parameter = left.pop(name)
        if isinstance(node.value, t.DontCare):
            is_out = parameter.variable.direction is Direction.OUT
            scope.require(DONT_CARE, is_out, node, "{} is not an out parameter", name)
            passed.append(_Passed(parameter, node, None))
        else:
            passed.append(_Passed(parameter, node, expressions.check_open(scope, node.value)))
    for name, parameter in left.items():
        may_be_left = parameter.optional or parameter.default
        scope.require(COUNT, may_be_left, at, "{} needs an argument for {}", signature.name, name)
        passed.append(_Passed(parameter, None, parameter.default))
    return passed


def bind(
    scope: Scope,
    signature: Signature,
    nodes: tuple[t.Argument, ...],
    at: Located,
    type_arguments: tuple[Type, ...] = (),
    outer: Bindings | None = None,
    more_evidence: Callable[[Unifier], None] | None = None,
) -> Bound:
    """Check a call. `outer` binds the type parameters of the object whose method it is."""
    passed = _pass(scope, signature, nodes, at)
    bindings = dict(outer or {})
    variables = signature.type_parameters
    if type_arguments:
        fits = len(type_arguments) == len(variables)
        message = "{} takes {} type arguments, not {}"
        counts = len(variables), len(type_arguments)
        scope.require(TYPE_ARGUMENTS, fits, at, message, signature.name, *counts)
        written = zip(variables, type_arguments, strict=True)
        bindings |= {name: type_ for name, type_ in written if type_ is not Simple.DONT_CARE}
    if free := tuple(variable for variable in variables if variable not in bindings):
        unifier = Unifier(scope.unit, free)
        _infer(unifier, passed, bindings)
        if more_evidence:
            more_evidence(unifier)
        for variable in free:
            if variable not in unifier.bindings:
                excused = bool(type_arguments) or _only_in_omitted(variable, passed)
                message = "cannot infer the type argument {} of {}"
                scope.require(INFERRED, excused, at, message, variable, signature.name)
            bindings[variable] = unifier.bindings.get(variable, Simple.DONT_CARE)
        scope.reach(INFERRED)
    arguments = tuple(_argument(scope, signature, each, bindings, at) for each in passed)
    check_inner_types(scope, signature, bindings, at)
    by_name = {argument.parameter.name: argument.parameter for argument in arguments}
    result = substitute(signature.result, bindings)
    if result is not signature.result:
        signatures.check_result_type(scope, signature.owner, result, at)
        check_specialized(scope, result, at)
    return Bound(
        arguments,
        tuple(by_name[parameter.variable.name] for parameter in signature.parameters),
        tuple(bindings[variable] for variable in variables),
        result,
    )


def _only_in_omitted(variable: TypeVariable, passed: list[_Passed]) -> bool:
    uses = [each for each in passed if mentions(each.parameter.variable.type, variable)]
    return bool(uses) and all(each.node is None and each.value is None for each in uses)


def _infer(unifier: Unifier, passed: list[_Passed], bindings: Bindings) -> None:
    """The first evidence for a variable wins, so the arguments that allow no cast go first."""

    def rank(each: _Passed) -> int:
        if each.parameter.variable.direction in (Direction.OUT, Direction.INOUT):
            return 0
        if isinstance(each.value, Open):
            return 3
        return 2 if each.value and isinstance(each.value.type, EnumType) else 1

    for each in sorted(passed, key=rank):
        if each.value is not None and (each.node or not is_generic(each.value.type)):
            _learn(unifier, substitute(each.parameter.variable.type, bindings), each.value)


def _learn(unifier: Unifier, expected: Type, value: core.Expression) -> None:
    if not isinstance(value, Open):
        if value.type is not Simple.INTEGER:
            unifier.unify(expected, value.type)
    elif isinstance(expected, TypeVariable):
        if (type_ := own_type(value)) and not mentions(type_, Simple.INTEGER):
            unifier.unify(expected, type_)
    elif value.form == "{}":
        types = parts_of(expected)
        if isinstance(expected, ArrayType | ListType):
            types *= len(value.parts)
        elif isinstance(expected, StructType) and value.names:
            fields = {field.name: field.type for field in expected.fields}
            types = tuple(fields.get(name, Simple.DONT_CARE) for name in value.names)
        for part_type, part in zip(types, value.parts, strict=False):
            _learn(unifier, part_type, part)


def _argument(
    scope: Scope, signature: Signature, passed: _Passed, bindings: Bindings, call: Located
) -> core.Argument:
    variable, node, value = passed.parameter.variable, passed.node, passed.value
    type_, direction = substitute(variable.type, bindings), variable.direction
    what = f"argument {variable.name} of {signature.name}"
    if type_ is Simple.DONT_CARE and value is not None:
        value = settle(scope, value)
        type_ = value.type
        message = "cannot infer a width for {}"
        if type_ is Simple.INTEGER and _is_of_object(signature, variable.type):
            # Tofino programs write `_` for the index type of a register, and then execute(0).
            scope.tolerate(INFERRED, value, message, what)
            type_ = Bits(max(32, (folding.number(value) or 0).bit_length()))
        scope.require(INFERRED, not mentions(type_, Simple.INTEGER), value, message, what)
    if type_ is not variable.type:
        if node:
            signatures.check_parameter_type(scope, signature.owner, direction, type_, node)
            check_specialized(scope, type_, node)
        if signature.body is None:
            variable = core.Variable(
                variable.name, type_, direction, variable.annotations, position=variable.position
            )
    if value is None:
        return core.Argument(variable, None)
    if node and direction in (Direction.OUT, Direction.INOUT):
        access.require_lvalue(scope, node.value, value, LVALUE, what)
        same = conforms(scope.unit, type_, value.type)
        scope.require(EXACT_TYPE, same, node, "{} must be {}, not {}", what, type_, describe(value))
        return core.Argument(variable, value)
    if isinstance(value, core.New):
        value = _completed(scope, value, type_, {} if node else bindings)
    value = coerce(scope, value, type_, TYPE, what)
    if direction is Direction.NONE and signature.owner is not Owner.ACTION:
        known = folding.is_known(scope.unit, value)
        message = "{} is not known at compile time"
        if not known and signature.of_architecture and signature.owner is Owner.EXTERN:
            # PNA declares send_to_port(PortId_t port), and its own examples pass action data.
            scope.tolerate(KNOWN, node or call, message, what)
        else:
            scope.require(KNOWN, known, node or call, message, what)
    return core.Argument(variable, value)


def _is_of_object(method: Signature, type_: Type) -> bool:
    """Whether the type is a type parameter of the architecture's object with this method."""
    own = type_ in method.type_parameters
    return method.of_architecture and isinstance(type_, TypeVariable) and not own


def _completed(scope: Scope, new: core.New, expected: Type, bindings: Bindings) -> core.New:
    """A generic parser or control takes the type arguments that it lacks from its parameter.

    `bindings` serve a default, which may mention the type parameters of its package.
    """
    if new.block is None or not new.block.type_parameters:
        return new
    variables = new.block.type_parameters
    given = [substitute(argument, bindings) for argument in new.type.arguments]
    unifier = Unifier(scope.unit, variables)
    unifier.bindings = dict(zip(variables, given, strict=True))
    if Simple.DONT_CARE in given:
        unifier.unify(replace(new.type, arguments=variables), expected)
        (constructor,) = scope.unit.objects[new.type.name].constructors
        check_inner_types(scope, constructor, unifier.bindings, new)
    return replace(new, type=replace(new.type, arguments=tuple(unifier.bindings.values())))
