"""Type variables: substituting them, and finding them by unification."""

from dataclasses import replace

from p4interp.check.environment import Located, Scope, Signature, TypeDemand, Unit
from p4interp.core.types import (
    ArrayType,
    Field,
    ListType,
    ObjectKind,
    ObjectType,
    Simple,
    StructType,
    TupleType,
    Type,
    TypeVariable,
)

Bindings = dict[TypeVariable, Type]


def substitute(type_: Type, bindings: Bindings) -> Type:
    if not bindings:
        return type_
    match type_:
        case TypeVariable():
            return bindings.get(type_, type_)
        case StructType() if type_.arguments:
            fields = tuple(
                Field(field.name, substitute(field.type, bindings), field.annotations)
                for field in type_.fields
            )
            return replace(type_, fields=fields, arguments=_each(type_.arguments, bindings))
        case ObjectType() if type_.arguments:
            return ObjectType(type_.kind, type_.name, _each(type_.arguments, bindings))
        case ArrayType():
            return ArrayType(substitute(type_.element, bindings), type_.size)
        case TupleType():
            return TupleType(_each(type_.elements, bindings))
        case ListType():
            return ListType(substitute(type_.element, bindings))
    return type_


def _each(types: tuple[Type, ...], bindings: Bindings) -> tuple[Type, ...]:
    return tuple(substitute(type_, bindings) for type_ in types)


def _operands(type_: Type) -> tuple[Type, ...]:
    match type_:
        case StructType() | ObjectType():
            return type_.arguments
        case ArrayType() | ListType():
            return (type_.element,)
        case TupleType():
            return type_.elements
    return ()


def mentions(type_: Type, wanted: Type) -> bool:
    """Whether a type variable, `_` or `int` is written anywhere in the type."""
    return type_ is wanted or any(mentions(operand, wanted) for operand in _operands(type_))


def is_generic(type_: Type) -> bool:
    return isinstance(type_, TypeVariable) or any(map(is_generic, _operands(type_)))


def demand(scope: Scope, wanted: TypeDemand, at: Located) -> None:
    """Check a type now, and again for each set of type arguments if it is generic."""
    wanted.check(scope, wanted.type, at)
    if scope.generic_types is not None and is_generic(wanted.type):
        scope.generic_types[wanted] = None


def check_inner_types(scope: Scope, signature: Signature, bindings: Bindings, at: Located) -> None:
    for check, generic in signature.inner_types:
        if not mentions(type_ := substitute(generic, bindings), Simple.DONT_CARE):
            demand(scope, TypeDemand(check, type_), at)


def object_bindings(unit: Unit, type_: ObjectType) -> Bindings:
    return dict(zip(unit.objects[type_.name].type_parameters, type_.arguments, strict=True))


class Unifier:
    """Matches expected types against actual ones, binding the `free` variables of the former."""

    def __init__(self, unit: Unit, free: tuple[TypeVariable, ...] = ()) -> None:
        self._unit = unit
        self._free = free
        self.bindings: Bindings = {}

    def unify(self, expected: Type, actual: Type) -> bool:
        if isinstance(expected, TypeVariable) and expected in self._free:
            bound = self.bindings.get(expected, Simple.DONT_CARE)
            if bound is Simple.DONT_CARE:
                self.bindings[expected] = actual
                return True
            return conforms(self._unit, bound, actual)
        if expected is Simple.DONT_CARE or actual is Simple.DONT_CARE:
            return True
        match expected, actual:
            case ObjectType(), ObjectType():
                if expected.name != actual.name:
                    return self._implements(expected, actual)
                same = True
            case StructType(), StructType():
                same = expected.name == actual.name
            case ArrayType(), ArrayType():
                same = expected.size == actual.size
            case TupleType(), TupleType():
                same = len(expected.elements) == len(actual.elements)
            case ListType(), ListType():
                same = True
            case _:
                return expected == actual
        return same and all(map(self.unify, _operands(expected), _operands(actual)))

    def _implements(self, expected: ObjectType, actual: ObjectType) -> bool:
        """Parsers and controls match by the directions and types of their parameters."""
        if expected.kind is not actual.kind:
            return False
        if expected.kind not in (ObjectKind.PARSER, ObjectKind.CONTROL):
            return False
        wanted, given = self._unit.objects[expected.name], self._unit.objects[actual.name]
        return self.unify_parameters(
            wanted.methods["apply"][0],
            object_bindings(self._unit, expected),
            given.methods["apply"][0],
            object_bindings(self._unit, actual),
        )

    def unify_parameters(
        self, wanted: Signature, in_wanted: Bindings, given: Signature, in_given: Bindings
    ) -> bool:
        """Match by position. Either side may go on with parameters that need no argument."""
        for ours, theirs in zip(wanted.parameters, given.parameters, strict=False):
            if ours.variable.direction is not theirs.variable.direction or not self.unify(
                substitute(ours.variable.type, in_wanted),
                substitute(theirs.variable.type, in_given),
            ):
                return False
        shared = min(len(wanted.parameters), len(given.parameters))
        rest = wanted.parameters[shared:] + given.parameters[shared:]
        return all(parameter.optional or parameter.default for parameter in rest)


def conforms(unit: Unit, expected: Type, actual: Type) -> bool:
    """Whether a value of the actual type is, with no cast, one of the expected type."""
    return expected is actual or expected == actual or Unifier(unit).unify(expected, actual)
