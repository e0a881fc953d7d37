"""The commands of an STF script. Names are kept as written; `p4stf.entries` resolves them."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Self


class StfError(Exception):
    """A script is malformed, or names something that its program does not have."""

    def __init__(self, message: str, filename: str = "", line: int = 0) -> None:
        super().__init__(message, filename, line)
        self.message = message
        self.filename = filename
        self.line = line

    def at(self, filename: str, line: int) -> "StfError":
        return StfError(self.message, filename, line)

    def __str__(self) -> str:
        if self.filename and self.line:
            return f"{self.filename}:{self.line}: {self.message}"
        place = self.filename or (self.line and f"line {self.line}")
        return f"{place}: {self.message}" if place else self.message


@dataclass(frozen=True, slots=True)
class Number:
    """`10`, `0x0a**` or `0b1*1`: the one key form that p4c's runner takes for every match kind."""

    value: int
    bits: int = 0
    """How many bits the written digits cover; 0 for a decimal number."""
    wildcard: int = 0
    """The bits written as `*`. They are 0 in `value`."""

    @classmethod
    def masked(cls, value: int, mask: int, width: int) -> Self:
        """The digits of a ternary or lpm key that is `width` bits wide."""
        every = (1 << width) - 1
        return cls(value & mask & every, width, every & ~mask)


@dataclass(frozen=True, slots=True)
class Prefix:
    """`VALUE/LENGTH`"""

    value: int
    length: int


@dataclass(frozen=True, slots=True)
class Masked:
    """`VALUE&&&MASK`, which p4c's runner does not read."""

    value: int
    mask: int


@dataclass(frozen=True, slots=True)
class Range:
    """`LOW->HIGH`, both included, which p4c's runner does not read."""

    low: int
    high: int


Match = Number | Prefix | Masked | Range


@dataclass(frozen=True, slots=True)
class Key:
    name: str
    match: Match


@dataclass(frozen=True, slots=True)
class Argument:
    name: str
    value: int


@dataclass(frozen=True, slots=True)
class ActionCall:
    name: str
    arguments: tuple[Argument, ...] = ()


class Comparison(Enum):
    EQUAL = "=="
    NOT_EQUAL = "!="
    LESS = "<"
    AT_MOST = "<="
    GREATER = ">"
    AT_LEAST = ">="

    def holds(self, actual: int, expected: int) -> bool:
        return _COMPARE[self.value](actual, expected)


_COMPARE: dict[str, Callable[[int, int], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Unit(Enum):
    PACKETS = "packets"
    BYTES = "bytes"


@dataclass(frozen=True, slots=True)
class Rate:
    """`RATE:BURST`, in bytes or packets per microsecond."""

    rate: float
    burst: int


@dataclass(frozen=True, slots=True)
class _Line:
    line: int = field(default=0, kw_only=True, compare=False, repr=False)
    file: str = field(default="", kw_only=True, compare=False, repr=False)
    """Where the line is, if not in the file of its script."""


@dataclass(frozen=True, slots=True)
class Packet(_Line):
    port: int
    data: bytes


@dataclass(frozen=True, slots=True)
class Expect(_Line):
    """One packet leaves `port`, and starts with `data`. With no data, any one packet does."""

    port: int
    data: bytes = b""
    wildcard: bytes = b""
    """Empty, or as long as `data` with a 1 for each bit written as `*` (0 in `data`)."""
    exact: bool = False
    """Written `$`: nothing follows `data`."""
    port_wildcard: int = 0
    """The bits of the port that are written as `*`, as they may be in an `allow`."""

    @classmethod
    def of(cls, port: int, data: bytes, unknown: bytes = b"") -> Self:
        """Expect just this packet, with `*` for each hex digit that has an unknown bit."""
        if not any(unknown):
            return cls(port, data, exact=True)
        digits = bytes((0xF0 if u & 0xF0 else 0) | (0x0F if u & 0x0F else 0) for u in unknown)
        known = bytes(d & ~w for d, w in zip(data, digits, strict=True))
        return cls(port, known, digits, exact=True)


@dataclass(frozen=True, slots=True)
class NoPacket(_Line):
    """Nothing comes out for the latest `packet` line (before any: for the first)."""


@dataclass(frozen=True, slots=True)
class Allow(_Line):
    """All that the latest `packet` may cause, in any order. It must meet one of its `allow`s."""

    packets: tuple[Expect, ...] = ()


@dataclass(frozen=True, slots=True)
class CheckDigest(_Line):
    """The latest `packet` causes a digest with these values, where None is any."""

    values: tuple[int | None, ...] | None
    """None if it causes no digest."""


@dataclass(frozen=True, slots=True)
class Wait(_Line):
    """Every earlier packet is finished before the script goes on."""


@dataclass(frozen=True, slots=True)
class Clock(_Line):
    """The packets that follow arrive at this time. p4c's runner does not read it."""

    nanoseconds: int


@dataclass(frozen=True, slots=True)
class Add(_Line):
    table: str
    keys: tuple[Key, ...]
    action: ActionCall
    priority: int | None = None
    """The larger number wins."""
    label: str = ""
    """Written `= A`; `check_counter c($A)` then means this entry."""


@dataclass(frozen=True, slots=True)
class SetDefault(_Line):
    table: str
    action: ActionCall


@dataclass(frozen=True, slots=True)
class Remove(_Line):
    """Removes the added entries with these keys and priority. What is left out may be anything."""

    table: str
    keys: tuple[Key, ...] = ()
    priority: int | None = None


@dataclass(frozen=True, slots=True)
class RemoveAll(_Line):
    """Removes every entry that the script has added."""


@dataclass(frozen=True, slots=True)
class CheckCounter(_Line):
    counter: str
    index: int | str
    """A cell, or the label of a table entry (without `$`) for a direct counter."""
    unit: Unit | None = None
    """None when the line states no condition; it then holds for any count."""
    comparison: Comparison = Comparison.EQUAL
    value: int = 0


@dataclass(frozen=True, slots=True)
class CheckRegister(_Line):
    register: str
    index: int | str
    part: str = ""
    """`lo` or `hi` for a half of a Tofino register; `lo` or empty for an undivided one."""
    comparison: Comparison = Comparison.EQUAL
    value: int = 0


@dataclass(frozen=True, slots=True)
class CounterRead(_Line):
    counter: str
    index: int


@dataclass(frozen=True, slots=True)
class CounterWrite(_Line):
    counter: str
    index: int
    packets: int
    bytes: int


@dataclass(frozen=True, slots=True)
class RegisterRead(_Line):
    register: str
    index: int


@dataclass(frozen=True, slots=True)
class RegisterWrite(_Line):
    register: str
    index: int
    value: int


@dataclass(frozen=True, slots=True)
class RegisterReset(_Line):
    register: str


@dataclass(frozen=True, slots=True)
class MeterGetRates(_Line):
    meter: str
    index: int


@dataclass(frozen=True, slots=True)
class MeterSetRates(_Line):
    meter: str
    index: int
    rates: tuple[Rate, ...]


@dataclass(frozen=True, slots=True)
class MeterArraySetRates(_Line):
    meter: str
    rates: tuple[Rate, ...]


@dataclass(frozen=True, slots=True)
class McGroupCreate(_Line):
    group: int


@dataclass(frozen=True, slots=True)
class McNodeCreate(_Line):
    """Nodes get the handles 0, 1, 2, ... in the order of these lines."""

    rid: int
    ports: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class McNodeUpdate(_Line):
    node: int
    ports: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class McNodeAssociate(_Line):
    group: int
    node: int


@dataclass(frozen=True, slots=True)
class MirroringAdd(_Line):
    session: int
    port: int


@dataclass(frozen=True, slots=True)
class MirroringAddMc(_Line):
    session: int
    group: int


@dataclass(frozen=True, slots=True)
class MirroringDelete(_Line):
    session: int


@dataclass(frozen=True, slots=True)
class MirroringGet(_Line):
    session: int


@dataclass(frozen=True, slots=True)
class Selector(_Line):
    """`selector PROFILE GROUP add|remove MEMBER...`, from Tofino's tests."""

    profile: str
    group: int
    operation: str
    members: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class ShellText(_Line):
    """A `$(...)` line. It is kept as text and never run, so its script is unsupported."""

    text: str


Expectation = Expect | NoPacket | Allow | CheckDigest
"""The lines that say what packets cause. A switch does nothing for them."""

Command = (
    Packet
    | Expectation
    | Wait
    | Clock
    | Add
    | SetDefault
    | Remove
    | RemoveAll
    | CheckCounter
    | CheckRegister
    | CounterRead
    | CounterWrite
    | RegisterRead
    | RegisterWrite
    | RegisterReset
    | MeterGetRates
    | MeterSetRates
    | MeterArraySetRates
    | McGroupCreate
    | McNodeCreate
    | McNodeUpdate
    | McNodeAssociate
    | MirroringAdd
    | MirroringAddMc
    | MirroringDelete
    | MirroringGet
    | Selector
    | ShellText
)


@dataclass(frozen=True, slots=True)
class Script:
    commands: tuple[Command, ...] = ()
    filename: str = field(default="", compare=False)
    strict: bool = False
    """Written `#p4conform: strict`: it is run as with `--strict`."""

    def after(self, first: "Script") -> "Script":
        """This script, with the commands of another at its start."""
        moved = (replace(each, file=each.file or first.filename) for each in first.commands)
        return replace(self, commands=(*moved, *self.commands))

    @property
    def packets(self) -> tuple[Packet, ...]:
        return tuple(c for c in self.commands if isinstance(c, Packet))

    @property
    def expectations(self) -> tuple[Expect, ...]:
        return tuple(c for c in self.commands if isinstance(c, Expect))
