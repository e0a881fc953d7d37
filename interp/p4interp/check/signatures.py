"""Parameter lists: what may be passed to what, directions, defaults and overloading."""

from __future__ import annotations

from itertools import pairwise

from p4interp.check import annotations as annotating
from p4interp.check import expressions, folding, type_references
from p4interp.check.conversions import Open, coerce
from p4interp.check.environment import Located, Owner, Parameter, Scope, Signature, typing_rule
from p4interp.check.generics import is_generic
from p4interp.core import tree as core
from p4interp.core.types import ObjectKind, ObjectType, Simple, Type, annotation
from p4interp.syntax import tree as t

_CALLS = "Restrictions on compile time and run time calls"
_CONVENTION = "Justification"
RUN_TIME_TYPE = typing_rule(
    "parameter.run-time-type",
    _CALLS,
    "A run-time parameter is no parser, control or package, and that of an action is no extern.",
)
CONSTRUCTOR_TYPE = typing_rule(
    "parameter.constructor-type",
    _CALLS,
    """A package takes any object; a parser takes parsers and externs, a control takes controls
    and externs, and an extern only externs.""",
)
DIRECTIONLESS = typing_rule(
    "parameter.directionless",
    _CONVENTION,
    "A parameter of an extern type, of int or of string has no direction.",
)
CONSTRUCTOR_DIRECTION = typing_rule(
    "parameter.constructor-direction", _CONVENTION, "A constructor's parameters have no direction."
)
ACTION_INT = typing_rule(
    "parameter.action-int",
    "Arbitrary-precision integers",
    "An action has no parameter of type int.",
)
DATA_LAST = typing_rule(
    "parameter.action-data-last", "Actions", "An action's directionless parameters come last."
)
DEFAULT = typing_rule(
    "parameter.default",
    _CONVENTION,
    "Only an in or directionless parameter has a default: a compile-time known value of its type.",
)
OPTIONAL = typing_rule(
    "parameter.optional",
    "Optional parameters",
    "Only what has no body in P4 has optional parameters, and those have no default.",
)
RESULT = typing_rule(
    "function.result", _CALLS, "A function or method returns no object, and an extern no int."
)
OVERLOAD = typing_rule(
    "function.overload",
    "Extern objects",
    "Overloads differ in the number or the names of their parameters.",
)

_TAKES: dict[Owner, tuple[ObjectKind, ...]] = {
    Owner.ACTION: (),
    Owner.FUNCTION: (ObjectKind.EXTERN,),
    Owner.EXTERN: (ObjectKind.EXTERN,),
    Owner.APPLY: (ObjectKind.EXTERN,),
    Owner.NEW_EXTERN: (ObjectKind.EXTERN,),
    Owner.NEW_PARSER: (ObjectKind.EXTERN, ObjectKind.PARSER),
    Owner.NEW_CONTROL: (ObjectKind.EXTERN, ObjectKind.CONTROL),
    Owner.NEW_PACKAGE: (
        ObjectKind.EXTERN,
        ObjectKind.PARSER,
        ObjectKind.CONTROL,
        ObjectKind.PACKAGE,
    ),
}
CONSTRUCTORS = (Owner.NEW_EXTERN, Owner.NEW_PARSER, Owner.NEW_CONTROL, Owner.NEW_PACKAGE)


def check_parameter_type(
    scope: Scope, owner: Owner, direction: core.Direction, type_: Type, at: Located
) -> None:
    """Applied at the declaration, and again once type arguments are known."""
    is_object = isinstance(type_, ObjectType)
    allowed = (
        type_.kind in _TAKES[owner] if isinstance(type_, ObjectType) else type_ is not Simple.VOID
    )
    rule = CONSTRUCTOR_TYPE if owner in CONSTRUCTORS else RUN_TIME_TYPE
    scope.require(rule, allowed, at, "{} cannot take {}", owner.value, type_)
    if is_object or type_ is Simple.INTEGER or type_ is Simple.STRING:
        undirected = direction is core.Direction.NONE
        message = "a parameter of type {} cannot be {}"
        scope.require(DIRECTIONLESS, undirected, at, message, type_, direction.value)
    if owner is Owner.ACTION:
        scope.require(ACTION_INT, type_ is not Simple.INTEGER, at, "an action cannot take int")


def check_result_type(scope: Scope, owner: Owner, type_: Type, at: Located) -> None:
    allowed = not isinstance(type_, ObjectType)
    allowed = allowed and not (owner is Owner.EXTERN and type_ is Simple.INTEGER)
    scope.require(RESULT, allowed, at, "{} cannot return {}", owner.value, type_)


def declare_parameters(
    scope: Scope, nodes: tuple[t.Parameter, ...], owner: Owner, *, has_body: bool = False
) -> tuple[Parameter, ...]:
    parameters = tuple(_parameter(scope, node, owner, has_body) for node in nodes)
    for node, parameter in zip(nodes, parameters, strict=True):
        scope.declare(node.name, parameter.variable, node)
    if owner is Owner.ACTION:
        for first, second in pairwise(nodes):
            ordered = (
                first.direction is not t.Direction.NONE or second.direction is t.Direction.NONE
            )
            message = "{} has a direction, but comes after {}, which has none"
            scope.require(DATA_LAST, ordered, second, message, second.name, first.name)
    return parameters


def _parameter(scope: Scope, node: t.Parameter, owner: Owner, has_body: bool) -> Parameter:
    type_ = type_references.resolve(scope, node.type)
    direction = core.Direction(node.direction.value)
    undirected = direction is core.Direction.NONE
    if owner in CONSTRUCTORS:
        message = "constructor parameter {} cannot be {}"
        scope.require(CONSTRUCTOR_DIRECTION, undirected, node, message, node.name, direction.value)
    check_parameter_type(scope, owner, direction, type_, node)
    annotations = annotating.check_annotations(scope, node)
    variable = core.Variable(node.name, type_, direction, annotations, position=node.position)
    is_input = undirected or direction is core.Direction.IN
    if has_body and is_input:
        scope.unit.read_only.add(variable)
        if undirected and owner is not Owner.ACTION:
            scope.unit.known.add(variable)
    optional = annotation(annotations, "optional") is not None
    if optional:
        scope.require(OPTIONAL, not has_body, node, "{} cannot be optional", node.name)
        message = "{} is optional and has a default"
        scope.require(OPTIONAL, node.default is None, node, message, node.name)
    if node.default is None:
        return Parameter(variable, None, optional)
    scope.require(DEFAULT, is_input, node, "an {} parameter cannot have a default", direction.value)
    default = expressions.check_open(scope, node.default)
    if not is_generic(type_):
        default = coerce(scope, default, type_, DEFAULT, f"the default of {node.name}")
    scope.require(
        DEFAULT, _is_known(scope, default), default, "the default is not compile-time known"
    )
    return Parameter(variable, default)


def _is_known(scope: Scope, value: core.Expression) -> bool:
    if isinstance(value, Open):
        return all(_is_known(scope, part) for part in value.parts)
    return folding.is_known(scope.unit, value)


def overloaded(
    scope: Scope, earlier: tuple[Signature, ...], added: Signature, at: Located
) -> tuple[Signature, ...]:
    names = {parameter.variable.name for parameter in added.parameters}
    for other in earlier:
        differs = names != {parameter.variable.name for parameter in other.parameters}
        message = "{} is already declared with these parameters"
        if not differs and added.body and other.body:
            scope.tolerate(OVERLOAD, at, message, added.name)  # Any call to it is refused.
        else:
            scope.require(OVERLOAD, differs, at, message, added.name)
    return (*earlier, added)
