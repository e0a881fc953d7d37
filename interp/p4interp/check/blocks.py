"""Declarations of parsers, controls and packages, and of their types."""

from typing import Any

from p4interp.check import (
    functions,
    instances,
    signatures,
    statements,
    states,
    tables,
    type_references,
)
from p4interp.check.annotations import check_annotations
from p4interp.check.environment import (
    ObjectDeclaration,
    Owner,
    Parameter,
    Place,
    Scope,
    Signature,
    TypeDemand,
    TypeName,
)
from p4interp.core import tree as core
from p4interp.core.types import ObjectKind, ObjectType
from p4interp.diagnostics import ProgramError
from p4interp.syntax import tree as t

_Local = core.Declare | core.Instantiation | core.Action | core.Table


def _declare(
    scope: Scope, node: t.BlockType | t.Parser | t.Control, declaration: ObjectDeclaration
) -> None:
    variables = declaration.type_parameters
    scope.declare(
        node.name, TypeName(ObjectType(declaration.kind, node.name, variables), variables), node
    )
    scope.unit.objects[node.name] = declaration


def _apply(name: str, parameters: tuple[Parameter, ...]) -> dict[str, tuple[Signature, ...]]:
    return {"apply": (Signature(f"{name}.apply", Owner.APPLY, parameters),)}


def check_block_type(scope: Scope, node: t.BlockType) -> None:
    check_annotations(scope, node)
    inner = scope.inner()
    variables = type_references.declare_type_parameters(inner, node.type_parameters)
    if isinstance(node, t.PackageType):
        parameters = signatures.declare_parameters(inner, node.parameters, Owner.NEW_PACKAGE)
        constructor = Signature(node.name, Owner.NEW_PACKAGE, parameters, type_parameters=variables)
        _declare(scope, node, ObjectDeclaration(ObjectKind.PACKAGE, variables, (constructor,), {}))
    else:
        kind = ObjectKind.PARSER if isinstance(node, t.ParserType) else ObjectKind.CONTROL
        parameters = signatures.declare_parameters(inner, node.parameters, Owner.APPLY)
        _declare(scope, node, ObjectDeclaration(kind, variables, (), _apply(node.name, parameters)))


def check_block(scope: Scope, node: t.Parser | t.Control) -> core.Parser | core.Control:
    annotations = check_annotations(scope, node)
    if isinstance(node, t.Parser):
        kind, owner, inner = ObjectKind.PARSER, Owner.NEW_PARSER, scope.inner(Place.PARSER)
    else:
        kind, owner, inner = ObjectKind.CONTROL, Owner.NEW_CONTROL, scope.inner(Place.CONTROL)
    inner.block = node.name
    variables = type_references.declare_type_parameters(inner, node.type_parameters)
    run_time = signatures.declare_parameters(inner, node.parameters, Owner.APPLY, has_body=True)
    static = signatures.declare_parameters(inner, node.constructor_parameters, owner, has_body=True)
    inner = inner.inner()
    generic_types: dict[TypeDemand, None] = {}
    if variables:
        inner.generic_types = generic_types
    shared = (
        node.name,
        variables,
        tuple(parameter.variable for parameter in run_time),
        tuple(parameter.variable for parameter in static),
        _locals(inner, node.locals),
    )
    named: dict[str, Any] = {
        "defaults": _defaults(run_time),
        "annotations": annotations,
        "position": node.position,
    }
    block: core.Parser | core.Control
    if isinstance(node, t.Parser):
        block = core.Parser(*shared, states.check_states(inner, node), **named)
    else:
        body = statements.check_block(inner.inner(Place.APPLY), node.body)
        block = core.Control(*shared, body, **named)
    constructor = Signature(
        node.name, owner, static, type_parameters=variables, inner_types=tuple(generic_types)
    )
    _declare(
        scope,
        node,
        ObjectDeclaration(kind, variables, (constructor,), _apply(node.name, run_time), block),
    )
    return block


def _defaults(parameters: tuple[Parameter, ...]) -> tuple[core.Argument, ...]:
    """Those that are values as they stand: the rest need a call to get a type or a name."""
    return tuple(
        core.Argument(variable, default)
        for variable, default, _ in parameters
        if default and default.type == variable.type and not isinstance(default, core.New)
    )


def _locals(scope: Scope, nodes: tuple[t.ParserLocal | t.ControlLocal, ...]) -> tuple[_Local, ...]:
    checked: list[_Local] = []
    for node in nodes:
        try:
            match node:
                case t.Action():
                    checked.append(functions.check_action(scope, node))
                case t.Table():
                    checked.append(tables.check_table(scope, node))
                case t.Variable():
                    checked.append(statements.check_variable(scope, node))
                case t.Instantiation():
                    checked.append(instances.check_instantiation(scope, node))
                case t.ValueSet():
                    checked.append(states.check_value_set(scope, node))
                case t.Constant():
                    statements.check_constant(scope, node)
        except ProgramError as error:
            scope.recover(error, node)
    return tuple(checked)
