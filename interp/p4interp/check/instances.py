"""Constructor calls and instantiations, with the bodies of their abstract methods."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from p4interp.check import annotations as annotating
from p4interp.check import arguments, functions, signatures, type_references
from p4interp.check.deferred import apply_deferred
from p4interp.check.environment import (
    Located,
    ObjectDeclaration,
    Overloads,
    Place,
    Scope,
    Signature,
    TypeName,
    refusal,
    typing_rule,
)
from p4interp.check.generics import Bindings, Unifier, object_bindings, substitute
from p4interp.check.nesting import check_container, is_storable
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, ObjectKind, ObjectType, Simple, Type
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

_ABSTRACT = "Instantiating objects with abstract methods"
CONSTRUCTIBLE = typing_rule(
    "instance.constructor",
    "Instantiations",
    "Packages, parsers and controls with a body, and externs with a constructor are instantiated.",
)
PLACE = typing_rule(
    "instance.place",
    "Restrictions on compile time and run time calls",
    """A package is instantiated at the top level, a parser in a parser, a control in a control,
    and an extern in any of those; the arguments of a package may instantiate anything.""",
)
MAIN = typing_rule(
    "instance.main",
    "Example architecture program",
    "The top-level name main is that of an instance of a package.",
)
IMPLEMENTED = typing_rule(
    "abstract.implemented",
    _ABSTRACT,
    "An instance implements every abstract method of its extern, and no other method.",
)
IMPLEMENTATION = typing_rule(
    "abstract.signature", _ABSTRACT, "An implementation has the signature of its abstract method."
)

RECURSION = typing_rule(
    "abstract.recursion",
    "Restrictions on compile time and run time calls",
    "No method calls itself, directly or through others.",
)

_PLACES = {
    ObjectKind.PACKAGE: (Place.TOP,),
    ObjectKind.PARSER: (Place.PARSER,),
    ObjectKind.CONTROL: (Place.CONTROL,),
    ObjectKind.EXTERN: (Place.TOP, Place.PARSER, Place.CONTROL),
}


def _declaration(scope: Scope, written: t.Type) -> tuple[ObjectType, ObjectDeclaration, bool]:
    """The type to instantiate, and whether its type arguments are left out."""
    left_out = False
    if isinstance(written, t.NamedType):
        generic = type_references.find_type(scope, written)
        left_out = bool(generic.parameters) and written.arguments is None
        type_ = generic.type if left_out else type_references.specialize(scope, written, generic)
    else:
        type_ = type_references.resolve(scope, written)
    if not isinstance(type_, ObjectType) or not scope.unit.objects[type_.name].constructors:
        raise refusal(CONSTRUCTIBLE, written, "{} has no constructor", type_)
    scope.reach(CONSTRUCTIBLE)
    return type_, scope.unit.objects[type_.name], left_out


def construct(
    scope: Scope,
    written: t.Type,
    nodes: tuple[t.Argument, ...],
    at: Located,
    inferred: tuple[Type, ...] = (),
    more_evidence: Callable[[Unifier], None] | None = None,
) -> core.New:
    type_, declaration, left_out = _declaration(scope, written)
    signature = arguments.choose(scope, declaration.constructors, nodes, at)
    given = inferred if left_out else type_.arguments
    bound = arguments.bind(scope, signature, nodes, at, given, more_evidence=more_evidence)
    type_ = ObjectType(type_.kind, type_.name, bound.type_arguments)
    _check_methods(scope, declaration, type_, at)
    new = core.New(
        type_, bound.arguments, bound.parameters, declaration.block, position=at.position
    )
    if block := declaration.block:
        apply_deferred(scope, block.name, block.constructor_parameters, new)
    return new


def _check_methods(
    scope: Scope, declaration: ObjectDeclaration, type_: ObjectType, at: Located
) -> None:
    """The methods must still be well formed with these type arguments."""
    unusual: Bindings = {
        variable: argument
        for variable, argument in object_bindings(scope.unit, type_).items()
        if not is_storable(argument) and argument not in (Simple.VOID, Simple.DONT_CARE)
    }
    if not unusual:
        return
    for overloads in declaration.methods.values():
        for method in overloads:
            for parameter in method.parameters:
                specialized = substitute(parameter.variable.type, unusual)
                direction = parameter.variable.direction
                signatures.check_parameter_type(scope, method.owner, direction, specialized, at)


def constructor_call(scope: Scope, node: t.Construct) -> core.Expression:
    _, declaration, _ = _declaration(scope, node.type)
    # What its arguments leave open in a parser or control comes from the parameter it is for.
    open_ = (Simple.DONT_CARE,) * len(declaration.type_parameters) if declaration.block else ()
    new = construct(scope, node.type, node.arguments, node, open_)
    compile_time = scope.place not in (Place.ACTION, Place.FUNCTION)
    scope.require(
        PLACE, compile_time, node, "cannot instantiate {} {}", new.type, scope.place.value
    )
    _require_implemented(scope, new.type, (), node)
    return new


def _require_implemented(
    scope: Scope, type_: ObjectType, implemented: tuple[str, ...], at: Located
) -> None:
    for name, (method, *_) in scope.unit.objects[type_.name].methods.items():
        if method.abstract and not method.optional:
            message = "abstract method {} of {} has no body"
            scope.require(IMPLEMENTED, name in implemented, at, message, name, type_)


def check_instantiation(scope: Scope, node: t.Instantiation) -> core.Instantiation:
    annotations = annotating.check_annotations(scope, node)
    written = node.type
    sizes = []
    while isinstance(written, t.ArrayType):
        sizes.append(type_references.array_size(scope, written))
        written = written.element
    type_, declaration, _ = _declaration(scope, written)
    kind, place = type_.kind, scope.place
    scope.require(
        PLACE,
        place in _PLACES[kind],
        node,
        "cannot instantiate {} {} {}",
        kind.value,
        type_.name,
        place.value,
    )
    if node.initializer is not None:
        message = "{} is no extern, so it has no abstract methods"
        scope.require(IMPLEMENTED, kind is ObjectKind.EXTERN, node, message, type_)
    methods = [each for each in node.initializer or () if isinstance(each, t.Function)]

    def from_bodies(unifier: Unifier) -> None:
        for method in methods:
            given = functions.prototype(scope.inner(), method)
            _same_signature(unifier, _abstract(scope, declaration, method), {}, given)

    new = construct(scope, written, node.arguments, node, more_evidence=from_bodies)
    whole: Type = new.type
    for size in reversed(sizes):
        whole = ArrayType(whole, size)
        check_container(scope, whole, node)
    variable = core.Variable(node.name, whole, annotations=annotations, position=node.position)
    scope.unit.known.add(variable)
    scope.unit.read_only.add(variable)
    if node.initializer:
        new = _with_bodies(scope, node.initializer, declaration, new, variable)
    _require_implemented(scope, new.type, tuple(method.name for method in methods), node)
    scope.declare(node.name, variable, node)
    return core.Instantiation(
        node.name, variable, new, annotations=annotations, position=node.position
    )


def _abstract(scope: Scope, declaration: ObjectDeclaration, node: t.Function) -> Signature:
    overloads = declaration.methods.get(node.name)
    if not overloads or not overloads[0].abstract:
        raise refusal(IMPLEMENTED, node, "there is no abstract method {}", node.name)
    return overloads[0]


def _same_signature(unifier: Unifier, wanted: Signature, outer: Bindings, given: Signature) -> bool:
    if len(wanted.type_parameters) != len(given.type_parameters):
        return False
    if len(given.parameters) > len(wanted.parameters):
        return False
    bindings = outer | dict(zip(wanted.type_parameters, given.type_parameters, strict=True))
    return unifier.unify_parameters(wanted, bindings, given, {}) and unifier.unify(
        substitute(wanted.result, bindings), given.result
    )


def _with_bodies(
    scope: Scope,
    nodes: tuple[t.Function | t.Instantiation, ...],
    declaration: ObjectDeclaration,
    new: core.New,
    this: core.Variable,
) -> core.New:
    inside = scope.inner()
    inside.names[this.name] = this
    inside = inside.inner()
    # The instances are made before the methods, so only a method sees the earlier methods.
    siblings = inside.inner()
    bodies: dict[str, core.Function] = {}
    nested = []
    outer = object_bindings(scope.unit, new.type)
    for node in nodes:
        if isinstance(node, t.Instantiation):
            nested.append(check_instantiation(inside, node))
            continue
        scope.require(IMPLEMENTED, node.name not in bodies, node, "{} has two bodies", node.name)
        body = siblings.inner(Place.FUNCTION)
        body.this = this
        given = functions.prototype(body, node)
        same = _same_signature(
            Unifier(scope.unit), _abstract(scope, declaration, node), outer, given
        )
        message = "{} differs from the abstract method of {}"
        scope.require(IMPLEMENTATION, same, node, message, node.name, new.type)
        bodies[node.name] = functions.function_body(body, node, given)
        siblings.declare(node.name, Overloads((given._replace(body=bodies[node.name]),)), node)
    methods = [node for node in nodes if isinstance(node, t.Function)]
    _require_no_recursion(scope, methods, this.name)
    return replace(new, abstract=tuple(bodies.values()), nested=tuple(nested))


def _callees(method: t.Function, instance: str, earlier: Container[str]) -> Iterator[str]:
    """The methods of its own instance that a body calls. A bare name is that of an earlier one."""
    for node in walk(method):
        match node:
            case t.Call(callee=t.Member(base=t.This(), name=name)):
                yield name
            case t.Call(callee=t.Member(base=t.Name(name=receiver), name=name)):
                if receiver == instance:
                    yield name
            case t.Call(callee=t.Name(name=name, absolute=False)) if name in earlier:
                yield name


def _require_no_recursion(scope: Scope, methods: list[t.Function], instance: str) -> None:
    callees: dict[str, set[str]] = {}
    for method in methods:
        callees[method.name] = set(_callees(method, instance, callees))
    try:
        TopologicalSorter(callees).prepare()
    except CycleError as cycle:
        method = next(each for each in methods if each.name in cycle.args[1])
        raise refusal(RECURSION, method, "{} calls itself", method.name) from None
    scope.reach(RECURSION)


def check_main(scope: Scope, nodes: tuple[t.Declaration, ...]) -> None:
    main = scope.unit.globals.get("main")
    node = next((each for each in nodes if getattr(each, "name", None) == "main"), None)
    if node and isinstance(main, core.Variable | TypeName):
        type_ = main.type if isinstance(main, core.Variable) else None
        is_package = isinstance(type_, ObjectType) and type_.kind is ObjectKind.PACKAGE
        scope.require(MAIN, is_package, node, "main is not an instance of a package")
