"""The types of generated values. `str` of a type is its spelling in P4."""

from dataclasses import dataclass, field, replace
from typing import TypeAlias


@dataclass(frozen=True, slots=True)
class Bits:
    width: int
    signed: bool = False
    alias: str = field(default="", compare=False)
    """The name of a typedef for it."""
    encodes: "Bool | Enum | SerialEnum | NewType | None" = field(default=None, compare=False)
    """For a key of another type: that type, in which its keysets are spelled."""

    def __str__(self) -> str:
        return self.alias or f"{'int' if self.signed else 'bit'}<{self.width}>"

    def number(self, pattern: int) -> int:
        """The number that a bit pattern stands for."""
        pattern %= 1 << self.width
        negative = self.signed and pattern >> (self.width - 1)
        return pattern - (1 << self.width) if negative else pattern


@dataclass(frozen=True, slots=True)
class _Named:
    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True, slots=True)
class Bool(_Named):
    name: str = "bool"


@dataclass(frozen=True, slots=True)
class Enum(_Named):
    """An `enum` without an underlying type, or `error`."""

    members: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class SerialEnum(_Named):
    underlying: Bits
    members: tuple[tuple[str, int], ...]


@dataclass(frozen=True, slots=True)
class NewType(_Named):
    underlying: Bits


@dataclass(frozen=True, slots=True)
class Varbit(_Named):
    pass


@dataclass(frozen=True, slots=True)
class Header(_Named):
    fields: "Fields"
    loose: bool = False
    """A loose header may be invalid, so its fields are read only under a test of its validity.

    Any other is pinned: no generated statement makes it invalid.
    """


@dataclass(frozen=True, slots=True)
class Struct(_Named):
    fields: "Fields"


@dataclass(frozen=True, slots=True)
class Union(_Named):
    fields: tuple[tuple[str, Header], ...]


@dataclass(frozen=True, slots=True)
class Tuple:
    elements: tuple["Type", ...]

    def __str__(self) -> str:
        return f"tuple<{', '.join(map(str, self.elements))}>"


@dataclass(frozen=True, slots=True)
class Stack:
    """A header stack, or an array of anything else."""

    element: "Type"
    size: int

    def __str__(self) -> str:
        return f"{self.element}[{self.size}]"


Type: TypeAlias = (
    Bits | Bool | Enum | SerialEnum | NewType | Varbit | Header | Struct | Union | Tuple | Stack
)
Fields: TypeAlias = tuple[tuple[str, Type], ...]

BOOL = Bool()
BIT = Bits(1)
BYTE = Bits(8)
WORD = Bits(32)
USER_ERRORS = ("Odd", "Even")
ERROR = Enum("error", ("NoError", "PacketTooShort", *USER_ERRORS))


def loose(header: Header) -> Header:
    return replace(header, loose=True)


def pinned(header: Header) -> Header:
    return replace(header, loose=False)


def has_varbit(header: Header) -> bool:
    return any(isinstance(type_, Varbit) for _, type_ in header.fields)


def has_constants(type_: Type) -> bool:
    """Not `error`, of which p4c takes no constant."""
    match type_:
        case Struct():
            return "<" not in type_.name and all(has_constants(each) for _, each in type_.fields)
        case Tuple():
            return all(map(has_constants, type_.elements))
        case _:
            return type_ != ERROR and not isinstance(type_, Header | Union | Stack)


def has_header(type_: Type) -> bool:
    if isinstance(type_, Struct):
        return any(has_header(member) for _, member in type_.fields)
    return isinstance(type_, Header | Union | Stack)


def wire_width(type_: Type) -> int:
    """The bits that a value takes in a packet, without those of a varbit."""
    match type_:
        case Bits():
            return type_.width
        case Bool():
            return 1
        case SerialEnum() | NewType():
            return type_.underlying.width
        case Header() | Struct():
            return sum(wire_width(member) for _, member in type_.fields)
        case Stack():
            return type_.size * wire_width(type_.element)
        case Varbit():
            return 0
        case _:
            raise ValueError(f"{type_} has no fixed place in a packet")


def padded(fields: Fields, name: str = "pad") -> Fields:
    """The fields, filled up to a whole number of bytes as switches require of a header."""
    missing = -sum(wire_width(type_) for _, type_ in fields) % 8
    return (*fields, (name, Bits(missing))) if missing else fields
