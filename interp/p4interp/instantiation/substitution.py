"""Closes a type: fills in its type variables, and erases `type` and serializable enums."""

from dataclasses import replace
from typing import Any

from p4interp.core.types import (
    ArrayType,
    Bits,
    EnumType,
    Field,
    ListType,
    NewType,
    ObjectType,
    Simple,
    StructType,
    TupleType,
    Type,
    TypeVariable,
)


class Substitution:
    def __init__(self, types: dict[TypeVariable, Type]) -> None:
        self._types = types
        # By identity, since comparing large struct types is slow. The key is kept alive.
        self._closed: dict[int, tuple[Type, Type]] = {}

    def __call__(self, type_: Type) -> Any:
        if isinstance(type_, (Bits, Simple)):
            return type_
        if id(type_) not in self._closed:
            self._closed[id(type_)] = type_, self._close(type_)
        return self._closed[id(type_)][1]

    def _close(self, type_: Type) -> Any:
        match type_:
            case TypeVariable():
                return self._types.get(type_, type_)
            case NewType():
                return self(type_.underlying)
            case EnumType():
                return type_.underlying or type_
            case StructType():
                parts = tuple(map(self._field, type_.fields))
                arguments = tuple(map(self, type_.arguments))
                if parts != type_.fields or arguments != type_.arguments:
                    return replace(type_, fields=parts, arguments=arguments)
            case ArrayType() | ListType():
                return replace(type_, element=self(type_.element))
            case TupleType():
                return TupleType(tuple(map(self, type_.elements)))
            case ObjectType():
                return ObjectType(type_.kind, type_.name, tuple(map(self, type_.arguments)))
        return type_

    def _field(self, field: Field) -> Field:
        closed = self(field.type)
        return field if closed is field.type else Field(field.name, closed, field.annotations)
