"""How two programs share one control plane, and values of any type that it may hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from p4conform.symbolic.world import World
from p4interp.core.types import EnumType, Simple, Type
from p4interp.semantics import layout
from p4interp.semantics.cells import Kept, Store
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.entries import Entry
from p4interp.semantics.keysets import Match, Ternary
from p4interp.semantics.layout import Value
from p4interp.semantics.learning import learning
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Input
from p4interp.values.scalar import Scalar, less, minimum, ones


@dataclass(slots=True)
class Sharing:
    """How a program shares its control plane with another. Names are the program's own."""

    names: dict[str, str] = field(default_factory=dict)
    """What the world calls a table, action or register. Equal names hold equal contents."""
    by_name: set[tuple[str, str]] = field(default_factory=set)
    """Tables, with "" or an action, whose keys or data go by name and not by position."""
    default_only: set[tuple[str, str]] = field(default_factory=set)
    """Tables with an unlisted `NoAction`, if the other has it as `@defaultonly` or one is P4_14."""
    related: set[str] = field(default_factory=set)
    """The tables in a relation. They keep their default actions."""
    nameless: set[str] = field(default_factory=set)
    """The sources of random numbers that the other lacks. They draw from one sequence."""
    drops_receiver: bool = False
    """Whether its digests name a receiver, as v1model's do, and the other's cannot."""
    largest: dict[str, int] = field(default_factory=dict)
    """Of the values whose type differs in the other, as `AnyControlPlane.largest` names them.

    A value is cut to the program's own type, where that is narrower.
    """

    def name(self, own: str) -> str:
        return self.names.get(own, own)

    def store(self, store: Store) -> str:
        if isinstance(store, Kept):
            return f"state: {store.what} of {self.name(store.owner)}"
        return f"state: {self.name(store.name)}"

    def key_order(self, table: TableState) -> list[int]:
        places = range(len(table.formats))
        by_name = (table.name, "") in self.by_name
        return sorted(places, key=lambda place: table.formats[place].name if by_name else "")

    def matches(self, table: TableState, entry: Entry) -> tuple[Match, ...]:
        """They are equal for the entries of two programs that stand for one another."""
        ordered = (entry.matches[place] for place in self.key_order(table))
        return tuple(
            Ternary(m.value & m.mask, m.mask) if isinstance(m, Ternary) else m for m in ordered
        )

    def arrange(self, m: Machine) -> None:
        """Have its tables keep what they learn in the orders that both programs share."""
        for each in learning(m):
            table = each.table
            names = {n: table.table.actions[n].action.name for n in each.actions}
            ordered = sorted((self.name(name), n) for n, name in names.items())
            actions = [(n, (table.name, names[n]) in self.by_name) for _, n in ordered]
            each.arrange(self.key_order(table), actions)

    def input(self, own: Input) -> Input:
        return own._replace(name="" if own.name in self.nameless else self.name(own.name))


class Slot(NamedTuple):
    """A parameter of an action, or the element of a store."""

    name: str
    type: Type
    by_name: bool = False
    """Whether its fields stand for those of the same name in the other program, or position."""

    def leaves(self) -> Iterator[layout.Component]:
        for number, each in enumerate(layout.leaves(self.type, self.name)):
            yield each if self.by_name else each._replace(suffix=f"{self.name}.{number}")


@dataclass(slots=True)
class AnyValues:
    world: World
    sharing: Sharing
    errors: int
    """How many the program declares."""
    fit: Scalar = 1
    """That no value so far was cut."""

    def value(self, owner: str, slot: Slot, arguments: Sequence[Scalar]) -> Value:
        type_ = slot.type
        cells: list[Scalar] = [1] * layout.size(type_)
        for path, leaf, offset in slot.leaves():
            own = self.largest(leaf)
            most = self.sharing.largest.get(path, own)
            value = self.world.function(f"{owner}: {path}", arguments, most.bit_length())
            if most > own:
                self.fit &= less(value, own + 1)
                value, most = value & ones(own.bit_length()), own
            cells[offset] = value if most == ones(most.bit_length()) else minimum(value, most)
        return cells if layout.is_compound(type_) else cells[0]

    def largest(self, type_: Type) -> int:
        """A control plane gives an enum or an error by name, so never one that has none."""
        if isinstance(type_, EnumType) and type_.underlying is None:
            return len(type_.members) - 1
        if type_ is Simple.ERROR:
            return self.errors - 1
        return ones(layout.scalar_width(type_))
