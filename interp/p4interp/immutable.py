"""Dataclasses for the nodes of trees that are made by the million, and that users never hold.

Only the type checker holds them frozen. `frozen=True` would make each three times as slow to build.
"""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

_Node = TypeVar("_Node")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def by_value(kind: type[_Node]) -> type[_Node]:
    """Two are equal if their fields are."""
    return dataclass(slots=True, unsafe_hash=True)(kind)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def by_identity(kind: type[_Node]) -> type[_Node]:
    """Each is equal only to itself."""
    return dataclass(slots=True, eq=False)(kind)
