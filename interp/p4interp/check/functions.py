"""Declarations of functions, actions, extern functions and extern objects."""

from p4interp.check import signatures, statements, type_references
from p4interp.check.annotations import check_annotations
from p4interp.check.environment import (
    ObjectDeclaration,
    Overloads,
    Owner,
    Place,
    Scope,
    Signature,
    TypeDemand,
    TypeName,
    typing_rule,
)
from p4interp.core import tree as core
from p4interp.core.types import ObjectKind, ObjectType, Simple, annotation
from p4interp.syntax import tree as t

RETURNS = typing_rule(
    "function.returns", "Function declarations", "A function with a result returns on every path."
)
CONSTRUCTOR = typing_rule(
    "extern.constructor",
    "Extern objects",
    "A constructor, and no method, has its extern's name; it has no result or type parameters.",
)
ABSTRACT_OVERLOAD = typing_rule(
    "extern.abstract-overload", "Extern objects", "An abstract method is not overloaded."
)


def prototype(scope: Scope, node: t.Function | t.ExternFunction | t.Method) -> Signature:
    """The signature of a function or method. Its parameters are declared in `scope`."""
    assert node.return_type is not None
    has_body = isinstance(node, t.Function)
    owner = Owner.FUNCTION if has_body else Owner.EXTERN
    variables = type_references.declare_type_parameters(scope, node.type_parameters)
    result = type_references.resolve(scope, node.return_type)
    signatures.check_result_type(scope, owner, result, node)
    parameters = signatures.declare_parameters(scope, node.parameters, owner, has_body=has_body)
    return Signature(
        node.name, owner, parameters, result, variables, of_architecture=scope.unit.in_system_file
    )


def function_body(scope: Scope, node: t.Function, signature: Signature) -> core.Function:
    """`scope` is the one that was given to `prototype`."""
    scope.result = signature.result
    errors_before = len(scope.unit.diagnostics)
    body = statements.check_block(scope, node.body)
    if signature.result is not Simple.VOID and len(scope.unit.diagnostics) == errors_before:
        message = "{} can end without returning a {}"
        returns = statements.always_returns(body)
        scope.require(RETURNS, returns, node, message, node.name, signature.result)
    return core.Function(
        node.name,
        signature.type_parameters,
        tuple(parameter.variable for parameter in signature.parameters),
        signature.result,
        body,
        annotations=check_annotations(scope.parent or scope, node),
        position=node.position,
    )


def _declare_overload(scope: Scope, signature: Signature, at: t.Node) -> None:
    earlier = scope.names.get(signature.name)
    if isinstance(earlier, Overloads) and earlier.signatures[0].owner is not Owner.ACTION:
        overloads = signatures.overloaded(scope, earlier.signatures, signature, at)
        scope.names[signature.name] = Overloads(overloads)
    else:
        scope.declare(signature.name, Overloads((signature,)), at)


def check_function(scope: Scope, node: t.Function) -> core.Function:
    inner = scope.inner(Place.FUNCTION)
    signature = prototype(inner, node)
    inner.block = node.name
    generic_types: dict[TypeDemand, None] = {}
    if signature.type_parameters:
        inner.generic_types = generic_types
    function = function_body(inner, node, signature)
    _declare_overload(
        scope, signature._replace(body=function, inner_types=tuple(generic_types)), node
    )
    return function


def check_extern_function(scope: Scope, node: t.ExternFunction) -> None:
    check_annotations(scope, node)
    _declare_overload(scope, prototype(scope.inner(), node), node)


def check_action(scope: Scope, node: t.Action) -> core.Action:
    inner = scope.inner(Place.ACTION)
    parameters = signatures.declare_parameters(inner, node.parameters, Owner.ACTION, has_body=True)
    action = core.Action(
        node.name,
        tuple(parameter.variable for parameter in parameters),
        statements.check_block(inner, node.body),
        annotations=check_annotations(scope, node),
        position=node.position,
    )
    signature = Signature(node.name, Owner.ACTION, parameters, body=action)
    scope.declare(node.name, Overloads((signature,)), node)
    return action


def check_extern_object(scope: Scope, node: t.ExternObject) -> None:
    check_annotations(scope, node)
    inner = scope.inner()
    variables = type_references.declare_type_parameters(inner, node.type_parameters)
    type_ = ObjectType(ObjectKind.EXTERN, node.name, variables)
    constructors: tuple[Signature, ...] = ()
    methods: dict[str, tuple[Signature, ...]] = {}
    for method in node.methods:
        annotations = check_annotations(inner, method)
        if method.return_type is None:
            plain = method.name == node.name and not method.type_parameters
            scope.require(CONSTRUCTOR, plain, method, "{} needs a result type", method.name)
            owner = Owner.NEW_EXTERN
            parameters = signatures.declare_parameters(inner.inner(), method.parameters, owner)
            signature = Signature(node.name, owner, parameters, type_parameters=variables)
            constructors = signatures.overloaded(scope, constructors, signature, method)
            continue
        scope.require(CONSTRUCTOR, method.name != node.name, method, "a constructor has no result")
        signature = prototype(inner.inner(), method)
        earlier = methods.get(method.name, ())
        if method.abstract or (earlier and earlier[0].abstract):
            scope.require(ABSTRACT_OVERLOAD, not earlier, method, "{} is overloaded", method.name)
            optional = annotation(annotations, "optional") is not None
            signature = signature._replace(abstract=True, optional=optional)
        methods[method.name] = signatures.overloaded(scope, earlier, signature, method)
    scope.declare(node.name, TypeName(type_, variables), node)
    scope.unit.objects[node.name] = ObjectDeclaration(type_.kind, variables, constructors, methods)
