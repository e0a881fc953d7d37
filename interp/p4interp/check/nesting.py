"""Which types may hold which, and what follows from a type's shape: its size and its equality."""

from p4interp.check.environment import Located, Scope, TypeDemand, typing_rule
from p4interp.check.generics import is_generic
from p4interp.check.limits import limit_cells
from p4interp.core.types import (
    ArrayType,
    Bits,
    EnumType,
    ListType,
    NewType,
    ObjectKind,
    ObjectType,
    Simple,
    StructKind,
    StructType,
    TupleType,
    Type,
    TypeVariable,
    VarBits,
    is_header,
    is_stack,
    is_union,
)

_NESTING = "Type nesting rules"
IN_HEADER = typing_rule(
    "nesting.header",
    _NESTING,
    """A header holds bit-strings, varbits, Booleans, serializable enums, and structs and arrays
    of those that have a fixed width.""",
)
IN_UNION = typing_rule("nesting.union", _NESTING, "A header union holds only headers.")
IN_STRUCT = typing_rule(
    "nesting.struct", _NESTING, "A struct holds no int, string, void, match_kind, list or object."
)
IN_TUPLE = typing_rule(
    "nesting.tuple", _NESTING, "A tuple holds no int, string, void, match_kind, list or object."
)
IN_LIST = typing_rule("nesting.list", _NESTING, "A list holds no void, plain array or object.")
IN_ARRAY = typing_rule(
    "nesting.array",
    _NESTING,
    "An array holds no int, string, void, error, match_kind, stack, tuple, list or block.",
)


def is_storable(type_: Type) -> bool:
    """Whether values of the type exist at run time."""
    if isinstance(type_, Simple):
        return type_ is Simple.BOOL or type_ is Simple.ERROR
    if isinstance(type_, ArrayType):
        return is_storable(type_.element)
    return not isinstance(type_, ListType | ObjectType)


def is_extern(type_: Type) -> bool:
    return isinstance(type_, ObjectType) and type_.kind is ObjectKind.EXTERN


def representation(type_: Type) -> Type:
    """The type under any `type` declarations and serializable enums."""
    while isinstance(type_, NewType | EnumType) and type_.underlying:
        type_ = type_.underlying
    return type_


def _fits_header(type_: Type) -> bool:
    match representation(type_):
        case Bits() | Simple.BOOL | TypeVariable():
            return True
        case StructType(StructKind.STRUCT, _, fields):
            return all(_fits_header(field.type) for field in fields)
        case ArrayType(element):
            return _fits_header(element)
    return False


def check_field(scope: Scope, kind: StructKind, type_: Type, at: Located) -> None:
    if kind is StructKind.HEADER:
        rule, fits = IN_HEADER, isinstance(type_, VarBits) or _fits_header(type_)
    elif kind is StructKind.UNION:
        rule, fits = IN_UNION, is_header(type_) or isinstance(type_, TypeVariable)
    else:
        rule, fits = IN_STRUCT, is_storable(type_)
    scope.require(rule, fits, at, "a {} cannot have a field of type {}", kind.value, type_)


def check_container(scope: Scope, type_: Type, at: Located, in_list: bool = False) -> None:
    """Check that a type may hold its direct parts. What is in a list never exists at run time."""
    match type_:
        case StructType():
            for field in type_.fields:
                check_field(scope, type_.kind, field.type, at)
        case TupleType():
            for element in type_.elements:
                message = "a tuple cannot hold {}"
                if element is Simple.MATCH_KIND or (element is Simple.INTEGER and in_list):
                    scope.tolerate(IN_TUPLE, at, message, element)
                else:
                    scope.require(IN_TUPLE, is_storable(element), at, message, element)
        case ListType(element):
            fits = element is not Simple.VOID and not isinstance(element, ObjectType)
            fits = fits and (is_stack(element) or not isinstance(element, ArrayType))
            scope.require(IN_LIST, fits, at, "a list cannot hold {}", element)
        case ArrayType(element):
            fits = is_storable(element) or is_extern(element) or isinstance(element, ArrayType)
            fits = fits and element is not Simple.ERROR and not isinstance(element, TupleType)
            fits = fits and not is_stack(element)
            scope.require(IN_ARRAY, fits, at, "an array cannot hold {}", element)
    limit_cells(scope.unit, type_, at)
    if scope.generic_types is not None and is_generic(type_):
        scope.generic_types[TypeDemand(check_specialized, type_)] = None


def check_specialized(scope: Scope, type_: Type, at: Located, in_list: bool = False) -> None:
    """Check a type again, in depth, once type arguments were substituted into it."""
    if isinstance(type_, StructType) and not type_.arguments:
        return
    if isinstance(type_, StructType | TupleType | ListType | ArrayType):
        check_container(scope, type_, at, in_list)
        for part in parts_of(type_):
            check_specialized(scope, part, at, isinstance(type_, ListType))


def parts_of(type_: Type) -> tuple[Type, ...]:
    """The types that a value of this type directly holds."""
    match type_:
        case StructType():
            return tuple(field.type for field in type_.fields)
        case TupleType():
            return type_.elements
        case ArrayType() | ListType():
            return (type_.element,)
    return ()


def has_equality(type_: Type) -> bool:
    if isinstance(type_, Simple):
        return type_ not in (Simple.VOID, Simple.STRING, Simple.DONT_CARE)
    if isinstance(type_, ObjectType | TypeVariable):
        return False
    return all(map(has_equality, parts_of(type_)))


def has_default(type_: Type) -> bool:
    if isinstance(type_, Simple):
        return type_ not in (Simple.VOID, Simple.MATCH_KIND, Simple.DONT_CARE)
    if isinstance(type_, ObjectType | TypeVariable | ListType):
        return False
    return is_header(type_) or all(map(has_default, parts_of(type_)))


def defaults_a_new_type(type_: Type) -> bool:
    """Whether its default value needs that of a new type, which the specification does not give."""
    parts = () if is_header(type_) else parts_of(type_)
    return isinstance(type_, NewType) or any(map(defaults_a_new_type, parts))


def size_in_bits(type_: Type, largest: bool) -> int | None:
    """The least or greatest serialized size, or None for a type that has none."""
    match type_ := representation(type_):
        case Bits():
            return type_.width
        case Simple.BOOL:
            return 1
        case VarBits():
            return type_.max_width if largest else 0
        case ArrayType():
            each = size_in_bits(type_.element, largest)
            return None if each is None else each * type_.size
        case StructType() | TupleType():
            parts = [size_in_bits(part, largest) for part in parts_of(type_)]
            sizes = [size for size in parts if size is not None]
            if len(sizes) == len(parts):
                return max(sizes, default=0) if is_union(type_) else sum(sizes)
    return None
