"""What a program reads and affects besides its packet, its tables and its registers.

In a plain run an input is an unknown value and an effect is forgotten. A prover supplies the
inputs, the same to both of two programs, and compares the effects.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from functools import partial
from inspect import ismethod
from typing import Any, NamedTuple, TypeVar

from p4interp.core.tree import Constant
from p4interp.core.types import EnumType, Type
from p4interp.diagnostics import NOWHERE, Position
from p4interp.instantiation import Instance, InstanceRef
from p4interp.semantics import layout
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Scalar, equal, ones, select

_I = TypeVar("_I", bound=Callable[..., Any])
_OF_A_HASH = ("outputWidth", "coeff", "reversed", "msb", "extended", "init", "xor")
_DRAWS, _EFFECTS = "draws", "effects"


class Touch(Flag):
    """What an extern or an intrinsic field reads or affects."""

    PACKET = auto()
    """Only its arguments, and the packet in hand with its fate."""
    STATE = auto()
    """A register, a counter or a table, in `Cells`."""
    CLOCK = auto()
    """`Machine.clock`."""
    INPUT = auto()
    """What `given`, `drawn`, `setting` or `latent` gives."""
    EFFECT = auto()
    """What `report` is told."""


def touches(what: Touch) -> Callable[[_I], _I]:
    """Declare it of the class or function of an extern. Nothing is proved of one that does not."""

    def declare(implementation: _I) -> _I:
        marked: Any = partial(implementation) if ismethod(implementation) else implementation
        marked.touched = what
        return marked  # type: ignore[no-any-return]

    return declare


def touching(what: Touch, externs: Mapping[str, _I]) -> dict[str, _I]:
    return {name: touches(what)(each) for name, each in externs.items()}


def touched_by(implementation: object) -> Touch | None:
    """A subclass has to say it again."""
    touched: Touch | None = vars(implementation).get("touched")
    return touched


class Input(NamedTuple):
    """Equal inputs have equal values while one packet is processed."""

    kind: str
    name: str
    """Of the object that gives it, if one does."""
    key: tuple[Scalar, ...]
    width: int
    is_setting: bool = False
    is_latent: bool = False
    """Its kind is then a clause, with `{}` for the name."""


class Draw(NamedTuple):
    input: Input
    when: Scalar
    value: Scalar


class Effect(NamedTuple):
    kind: str
    name: str
    when: Scalar
    widths: tuple[int, ...]
    values: tuple[Scalar, ...]
    labels: tuple[str, ...]
    """What the program calls each value."""


@dataclass(slots=True)
class Surroundings:
    supply: Callable[[Input], Scalar | None] | None = None
    """None leaves an input as it is in a plain run."""
    records: bool = False
    """Whether effects are kept in the memory."""


def surroundings(m: Machine) -> Surroundings:
    return m.compiled.once(Surroundings, Surroundings)


def draws(memory: Memory) -> tuple[Draw, ...]:
    found: tuple[Draw, ...] = memory.get(_DRAWS, ())
    return found


def effects(memory: Memory) -> tuple[Effect, ...]:
    found: tuple[Effect, ...] = memory.get(_EFFECTS, ())
    return found


def begin_packet(memory: Memory) -> None:
    """Forget the draws and the effects of the packet before."""
    memory[_DRAWS] = memory[_EFFECTS] = ()


def given(m: Machine, wanted: Input, rule: str, position: Position = NOWHERE) -> Scalar:
    """A function of the key, which the device chooses."""
    value = _supplied(m, wanted)
    return m.unknown(wanted.width, rule, position) if value is None else value


def drawn(m: Machine, wanted: Input, rule: str, position: Position = NOWHERE) -> Scalar:
    """The next of a sequence of values for the key."""
    count: Scalar = 0
    for earlier, when, _ in draws(m.memory):
        if earlier._replace(key=wanted.key) == wanted and len(earlier.key) == len(wanted.key) + 1:
            for ours, theirs in zip(wanted.key, earlier.key, strict=False):
                when &= equal(ours, theirs)
            count += when
    return given(m, wanted._replace(key=(*wanted.key, count)), rule, position)


def setting(m: Machine, wanted: Input, default: Scalar) -> Scalar:
    """What a control plane may change, though no command of a script does."""
    value = _supplied(m, wanted._replace(width=wanted.width + 1, is_setting=True))
    if value is None:
        return default
    return select(value >> wanted.width, value & ones(wanted.width), default)


def latent(m: Machine, wanted: Input) -> Scalar | None:
    """What a plain run leaves out, and gets None for: such as the state after a very long time."""
    return _supplied(m, wanted._replace(is_latent=True))


def _supplied(m: Machine, wanted: Input) -> Scalar | None:
    supply = surroundings(m).supply
    value = supply(wanted) if supply and wanted.width else None
    if value is not None:
        m.memory[_DRAWS] = (*draws(m.memory), Draw(wanted, m.flow.guard, value))
    return value


def manner(instance: Instance) -> tuple[int, ...]:
    """What an object was made with, but for sizes. Objects that differ in it share no input.

    An enum goes by its member's name, which is the same in each architecture.
    """
    found: list[int] = []
    for name, each in instance.arguments.items():
        if isinstance(each, InstanceRef):
            found += manner(each.instance)
        elif isinstance(each, Constant) and isinstance(each.type, EnumType):
            found.append(int.from_bytes(each.type.members[int(each.value)].lower().encode()))
        elif isinstance(each, Constant) and name in _OF_A_HASH:
            found.append(int(each.value))
    return tuple(found)


def report(
    m: Machine, kind: str, name: str, values: Sequence[tuple[Type, Value]], when: Scalar = 1
) -> None:
    """Something outside the program is told these values."""
    if not surroundings(m).records or (when := when & m.flow.guard) == 0:
        return
    flat = [each for type_, value in values for each in numbers(m, type_, value)]
    labels, widths, told = zip(*flat, strict=True) if flat else ((), (), ())
    m.memory[_EFFECTS] = (*effects(m.memory), Effect(kind, name, when, widths, told, labels))


def numbers(m: Machine, type_: Type, value: Value) -> list[tuple[str, int, Scalar]]:
    """The label, width and value of each number in a value. An invalid header holds zeros."""
    cells = list(value) if layout.is_compound(type_) else [value]
    for _, header, offset in layout.headers(type_):
        fields = slice(offset + 1, offset + layout.size(header))
        valid = m.read(cells[offset], NOWHERE)
        cells[fields] = (layout.merge(valid, cell, 0) for cell in cells[fields])
    labels = {offset: suffix.lstrip(".") for suffix, _, offset in layout.leaves(type_)}
    widths = layout.cell_widths([(type_, 0)])
    return [(labels.get(at, ""), width, m.read(cells[at], NOWHERE)) for at, width in widths]
