"""The types of the core. A `typedef` is gone: it stands for the type that it names."""

from __future__ import annotations

from dataclasses import field
from enum import Enum
from typing import TypeAlias

from p4interp.immutable import by_identity, by_value


class Simple(Enum):
    """The types that have no parts."""

    BOOL = "bool"
    INTEGER = "int"
    STRING = "string"
    ERROR = "error"
    MATCH_KIND = "match_kind"
    VOID = "void"
    DONT_CARE = "_"

    def __str__(self) -> str:
        return self.value


@by_value
class Bits:
    width: int
    signed: bool = False

    def __str__(self) -> str:
        return f"{'int' if self.signed else 'bit'}<{self.width}>"


@by_value
class VarBits:
    max_width: int

    def __str__(self) -> str:
        return f"varbit<{self.max_width}>"


@by_value
class EnumType:
    """A serializable enum has an `underlying` type, and one of `values` for each member."""

    name: str
    members: tuple[str, ...]
    underlying: Bits | None = None
    values: tuple[int, ...] = ()

    def __str__(self) -> str:
        return self.name


@by_value
class NewType:
    """Introduced by `type`."""

    name: str
    underlying: Type

    def __str__(self) -> str:
        return self.name


@by_value
class Annotation:
    """`arguments` holds the body's items where all are literals or constants.

    A constant of an enum gives its value, or its member's name if it has no underlying type.
    """

    name: str
    arguments: tuple[int | bool | str, ...] = ()


@by_value
class Field:
    name: str
    type: Type
    annotations: tuple[Annotation, ...] = ()


class StructKind(Enum):
    STRUCT = "struct"
    HEADER = "header"
    UNION = "header_union"


@by_value
class StructType:
    """A struct, header or union. Its type arguments are already substituted into its fields."""

    kind: StructKind
    name: str
    fields: tuple[Field, ...] = field(hash=False)
    arguments: tuple[Type, ...] = ()
    annotations: tuple[Annotation, ...] = field(default=(), compare=False)

    def __str__(self) -> str:
        return _specialized(self.name, self.arguments)


@by_value
class ArrayType:
    """A header stack if the element is a header or a union, and a plain array otherwise."""

    element: Type
    size: int

    def __str__(self) -> str:
        return f"{self.element}[{self.size}]"


@by_value
class TupleType:
    elements: tuple[Type, ...]

    def __str__(self) -> str:
        return f"tuple<{', '.join(map(str, self.elements))}>"


@by_value
class ListType:
    element: Type

    def __str__(self) -> str:
        return f"list<{self.element}>"


class ObjectKind(Enum):
    EXTERN = "extern"
    PARSER = "parser"
    CONTROL = "control"
    PACKAGE = "package"
    TABLE = "table"
    VALUE_SET = "value_set"


@by_value
class ObjectType:
    """The type of an instance. Signatures stay with the checker: each call carries its own."""

    kind: ObjectKind
    name: str
    arguments: tuple[Type, ...] = ()

    def __str__(self) -> str:
        return _specialized(self.name, self.arguments)


@by_identity
class TypeVariable:
    """A type parameter. Each one is equal only to itself."""

    name: str

    def __str__(self) -> str:
        return self.name


Type: TypeAlias = (
    Simple
    | Bits
    | VarBits
    | EnumType
    | NewType
    | StructType
    | ArrayType
    | TupleType
    | ListType
    | ObjectType
    | TypeVariable
)


def _specialized(name: str, arguments: tuple[Type, ...]) -> str:
    return f"{name}<{', '.join(map(str, arguments))}>" if arguments else name


def is_header(type_: Type) -> bool:
    return isinstance(type_, StructType) and type_.kind is StructKind.HEADER


def is_union(type_: Type) -> bool:
    return isinstance(type_, StructType) and type_.kind is StructKind.UNION


def is_stack(type_: Type) -> bool:
    return isinstance(type_, ArrayType) and (is_header(type_.element) or is_union(type_.element))


def given_name(annotations: tuple[Annotation, ...], default: str) -> str:
    """That of `@name`, if there is one."""
    given = annotation(annotations, "name")
    return str(given.arguments[0]) if given and given.arguments else default


def qualified_name(path: str, name: str, annotations: tuple[Annotation, ...] = ()) -> str:
    """The control-plane name of what is declared inside the instance named `path`."""
    name = given_name(annotations, name)
    if name.startswith("."):
        return name[1:]
    return f"{path}.{name}" if path else name


def annotation(annotations: tuple[Annotation, ...], name: str) -> Annotation | None:
    return next((each for each in annotations if each.name == name), None)
