"""The sizes past which a program is `unsupported`, so that no input takes long to turn down."""

from p4interp.check.environment import Located, Unit
from p4interp.core.types import ArrayType, StructType, TupleType, Type
from p4interp.diagnostics import UnsupportedError

MAX_WIDTH = 1 << 20
"""Bits in a `bit<W>`, `int<W>` or `varbit<W>`, and in the value of an `int`."""
MAX_ARRAY_SIZE = 1 << 16
MAX_INSTANCES = 20_000
MAX_CELLS = 1 << 18
"""Scalars in one value, through all its structs and arrays."""


def limit_width(width: int, at: Located) -> int:
    if width > MAX_WIDTH:
        raise UnsupportedError(f"this is wider than the limit of {MAX_WIDTH} bits", at.position)
    return width


def limit_array_size(size: int, at: Located) -> int:
    if size > MAX_ARRAY_SIZE:
        message = f"this array or stack is longer than the limit of {MAX_ARRAY_SIZE} elements"
        raise UnsupportedError(message, at.position)
    return size


def limit_cells(unit: Unit, type_: Type, at: Located) -> None:
    if _cells(unit, type_) > MAX_CELLS:
        message = f"a value of this type has more than the limit of {MAX_CELLS} fields"
        raise UnsupportedError(message, at.position)


def _cells(unit: Unit, type_: Type) -> int:
    match type_:
        case StructType():
            if type_ not in unit.cells:
                parts = (*(field.type for field in type_.fields), *type_.arguments)
                unit.cells[type_] = 1 + sum(_cells(unit, part) for part in parts)
            return unit.cells[type_]
        case ArrayType():
            return max(type_.size, 1) * _cells(unit, type_.element)
        case TupleType():
            return 1 + sum(_cells(unit, element) for element in type_.elements)
    return 1


def limit_instances(count: int, at: Located) -> int:
    if count > MAX_INSTANCES:
        message = f"the program has more than the limit of {MAX_INSTANCES} instances"
        raise UnsupportedError(message, at.position)
    return count
