"""Compile-time evaluation: runs the constructor calls, and gives each instance its own tree."""

from __future__ import annotations

from collections import Counter
from dataclasses import fields, replace
from functools import cache
from typing import Any, TypeVar, cast

from p4interp.check.generics import mentions
from p4interp.check.limits import limit_instances
from p4interp.core import tree as c
from p4interp.core.types import (
    ArrayType,
    ObjectKind,
    ObjectType,
    Simple,
    Type,
    TypeVariable,
    qualified_name,
)
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation.extent import limit_extent, too_deep
from p4interp.instantiation.instances import Instance, InstanceRef, Instantiated
from p4interp.instantiation.substitution import Substitution

_T = TypeVar("_T")
_UNCHANGED = ("position", "annotations", "name", "direction", "operator")
_WITH_STATE = (ObjectKind.EXTERN, ObjectKind.TABLE, ObjectKind.VALUE_SET)
_PACKAGES = {
    "V1Switch": (6, "standard_metadata_t"),
    "PSA_Switch": (4, "psa_ingress_input_metadata_t"),
    "ebpfFilter": (2, ""),
    "xdp": (3, "xdp_input"),
    "ubpf": (3, "standard_metadata"),
}
"""Packages that architectures are known by: the number of parts, and a type that comes with it."""


def instantiate(program: c.Program) -> Instantiated:
    """Raises `UnsupportedError` if the program has no `main` to run, or is past a limit."""
    top = _Scope(None, "", {})
    main: Instance | None = None
    for declaration in program.declarations:
        if isinstance(declaration, c.Instantiation):
            try:
                made = len(top.instances)
                instance = top.declare(declaration)
                limit_extent(top.instances[made:])
            except RecursionError:
                raise too_deep(declaration.position) from None
            if declaration.name == "main":
                main = instance
    if main is None:
        raise UnsupportedError("the program has no instance named `main`, so nothing can run")
    parts, metadata = _PACKAGES.get(main.type.name, (len(main.arguments), ""))
    if len(main.arguments) != parts or (metadata and metadata not in program.types):
        message = f"this {main.type.name} is the program's own, and no architecture runs it"
        raise UnsupportedError(message, main.position)
    return Instantiated(program, main, tuple(top.instances), tuple(top.tables))


@cache
def _parts(kind: type) -> tuple[tuple[str, bool], ...]:
    """The name of each field, and whether it can hold anything that instantiation changes."""
    return tuple((each.name, each.name not in _UNCHANGED) for each in fields(kind))


class _Scope:
    """Copies the trees of one block instance or one specialization of a function."""

    def __init__(self, top: _Scope | None, path: str, types: dict[TypeVariable, Type]) -> None:
        self.top: _Scope = top or self
        self.path = path
        self.type: Substitution = top.type if top and not types else Substitution(types)
        self.bound: dict[c.Variable, c.Expression] = {}
        self.copies: dict[object, Any] = {}
        self.instances: list[Instance] = top.instances if top else []
        self.tables: list[c.Table] = top.tables if top else []
        self.taken: Counter[tuple[ObjectKind, str]] = top.taken if top else Counter()

    def unique(self, kind: ObjectKind, name: str) -> str:
        """State is found by name, so the second table or object of one name gets a number."""
        while kind in _WITH_STATE and (earlier := self.taken[kind, name]):
            self.taken[kind, name] += 1
            name = f"{name}_{earlier}"
        self.taken[kind, name] = 1
        return name

    def declare(self, declaration: c.Instantiation) -> Instance | None:
        """None for an array of instances."""
        name = qualified_name(self.path, declaration.name, declaration.annotations)
        if isinstance(array := declaration.variable.type, ArrayType):
            self.bound[declaration.variable] = self._elements(declaration.new, name, array)
            return None
        instance = self.construct(declaration.new, name, declaration.variable)
        instance.annotations = declaration.annotations
        instance.position = declaration.position
        return instance

    def _elements(self, new: c.New, name: str, type_: Type) -> c.Expression:
        if not isinstance(type_, ArrayType):
            instance = self.construct(new, name)
            return InstanceRef(instance.type, instance)
        parts = (self._elements(new, f"{name}[{i}]", type_.element) for i in range(type_.size))
        return c.Construct(self.type(type_), tuple(parts))

    def construct(self, new: c.New, name: str, variable: c.Variable | None = None) -> Instance:
        limit_instances(len(self.instances) + 1, new)
        instance = Instance(self.unique(new.type.kind, name), self.type(new.type), new.position)
        self.instances.append(instance)
        if variable is not None:
            self.bound[variable] = InstanceRef(instance.type, instance, position=new.position)
        given = {each.parameter.name: each.value for each in new.arguments}
        for parameter in new.parameters:
            if (value := given.get(parameter.name)) is not None:
                instance.arguments[parameter.name] = self._argument(instance, parameter, value)
        if new.block is not None:
            types = dict(zip(new.block.type_parameters, instance.type.arguments, strict=False))
            instance.block = _Scope(self.top, name, types).block(new.block, instance)
        for nested in new.nested:
            self.declare(nested)
        for function in new.abstract:
            instance.abstract[function.name] = self.copies[function] = self.rebuild(function)
        return instance

    def _argument(self, owner: Instance, parameter: c.Variable, value: c.Expression) -> Any:
        if not isinstance(value, c.New):
            return self.copy(value)
        if owner.type.kind is ObjectKind.PACKAGE and value.block is not None:
            # Control planes name a top-level block after its type, and not `main.parameter`.
            name = qualified_name(self.path, value.block.name)
        else:
            name = f"{owner.name}.{parameter.name}"
        instance = self.construct(value, name)
        return InstanceRef(instance.type, instance, position=value.position)

    def block(self, block: c.Parser | c.Control, instance: Instance) -> c.Parser | c.Control:
        for parameter in block.constructor_parameters:
            if parameter.name in instance.arguments:
                self.bound[parameter] = instance.arguments[parameter.name]
        parameters = self.copy(block.parameters)
        kept: list[c.Declare | c.Action | c.Table] = []
        for local in block.locals:
            match local:
                case c.Instantiation():
                    self.declare(local)
                case c.Declare():
                    kept.append(self.copy(local))
                case _:
                    kept.append(self.named(local))
        shared: dict[str, Any] = {
            "name": instance.name,
            "type_parameters": (),
            "parameters": parameters,
            "defaults": self.copy(block.defaults),
            "constructor_parameters": (),
            "locals": tuple(kept),
        }
        if isinstance(block, c.Parser):
            return replace(block, states=self.copy(block.states), **shared)
        return replace(block, body=self.copy(block.body), **shared)

    def named(self, declaration: c.Action | c.Table) -> Any:
        name = qualified_name(self.path, declaration.name, declaration.annotations)
        if isinstance(declaration, c.Table):
            name = self.unique(ObjectKind.TABLE, name)
        made = self.copies[declaration] = self.rebuild(declaration, name=name)
        if isinstance(made, c.Table):
            self.tables.append(made)
        return made

    def callee(self, callee: c.Function | c.Action, arguments: tuple[Type, ...] = ()) -> Any:
        if callee in self.copies:
            return self.copies[callee]
        top = self.top
        if isinstance(callee, c.Action):
            return top.copies.get(callee) or top.named(callee)
        if (callee, arguments) not in top.copies:
            types = dict(zip(callee.type_parameters, arguments, strict=False))
            top.copies[callee, arguments] = _Scope(top, "", types).rebuild(
                callee, type_parameters=()
            )
        return top.copies[callee, arguments]

    def arguments(
        self,
        arguments: tuple[c.Argument, ...],
        old: tuple[c.Variable, ...],
        new: tuple[c.Variable, ...],
    ) -> tuple[c.Argument, ...]:
        by_name = {before.name: after for before, after in zip(old, new, strict=True)}
        return tuple(c.Argument(by_name[a.parameter.name], self.copy(a.value)) for a in arguments)

    def rebuild(self, node: _T, **given: object) -> _T:
        """A copy of a node with copies of its children, but for those given."""
        for name, changes in _parts(cast(type, type(node))):
            if name not in given:
                part = getattr(node, name)
                given[name] = self.copy(part) if changes else part
        return type(node)(**given)

    def copy(self, node: Any) -> Any:
        if isinstance(node, tuple):
            return node and tuple([self.copy(each) for each in node])
        if not isinstance(node, c.Node):
            if isinstance(node, c.Argument):
                return c.Argument(self.copy(node.parameter), self.copy(node.value))
            return self.type(node) if isinstance(node, Type) else node
        match node:
            case c.Member():
                base = self.copy(node.base)
                return c.Member(self.type(node.type), base, node.name, position=node.position)
            case c.Name(variable=variable):
                bound = self.bound.get(variable) or self.top.bound.get(variable)
                if bound is not None:
                    return replace(bound, position=node.position)
                return c.Name(self.type(node.type), self.copy(variable), position=node.position)
            case c.Index(base=c.Name(), index=c.Constant(value=int(index))):
                if isinstance(base := self.copy(node.base), c.Construct):
                    return replace(base.parts[index], position=node.position)
            case c.Constant():
                type_ = self.type(node.type)
                return node if type_ is node.type else replace(node, type=type_)
            case c.Variable():
                if node not in self.copies:
                    self.copies[node] = self.rebuild(node)
                return self.copies[node]
            case c.Call():
                callee = self.callee(node.callee, self.copy(node.type_arguments))
                passed = self.arguments(node.arguments, node.callee.parameters, callee.parameters)
                return self.rebuild(node, callee=callee, arguments=passed, type_arguments=())
            case c.TableAction():
                action = self.callee(node.action)
                passed = self.arguments(node.arguments, node.action.parameters, action.parameters)
                return self.rebuild(node, action=action, arguments=passed)
            case c.Apply():
                return self._apply(node)
            case c.Table():
                return self.copies[node]
            case c.New():
                annotations = node.block.annotations if node.block else ()
                instance = self.construct(
                    node, qualified_name(self.path, node.type.name, annotations)
                )
                return InstanceRef(instance.type, instance, position=node.position)
        return self.rebuild(node)

    def _apply(self, node: c.Apply) -> c.Apply:
        """The arguments of an application bind the parameters of the instance's own block."""
        receiver = self.copy(node.receiver)
        if not isinstance(receiver, InstanceRef) or receiver.instance.block is None:
            raise UnsupportedError("this parser or control is chosen at run time", node.position)
        block = receiver.instance.block
        # The block and the type by which it is known may each have parameters that the other lacks.
        own = dict(zip((each.name for each in node.parameters), block.parameters, strict=False))
        passed = {
            own[each.parameter.name]: self.copy(each.value)
            for each in node.arguments
            if each.value and each.parameter.name in own
        }
        for default in block.defaults:
            passed.setdefault(default.parameter, default.value)
        for parameter in block.parameters:
            value = passed.setdefault(parameter, None)
            if value and _differ(node.receiver.type, value.type, parameter.type):
                message = f"`_` hides that {block.name} takes {parameter.type}, not {value.type}"
                raise UnsupportedError(message, value.position)
        arguments = tuple(c.Argument(*each) for each in passed.items())
        return self.rebuild(
            node, receiver=receiver, parameters=block.parameters, arguments=arguments
        )


def _differ(receiver: Type, given: Type, wanted: Type) -> bool:
    """The checker has compared the two, unless the receiver's type has a `_`."""
    unchecked = mentions(receiver, Simple.DONT_CARE) and not isinstance(given, ObjectType)
    return unchecked and given != wanted
