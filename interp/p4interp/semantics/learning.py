"""Tables that the data plane changes: it adds entries to them, or deletes those that are idle."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, cast

from p4interp.core import tree as c
from p4interp.core.types import Bits, TupleType
from p4interp.semantics import layout
from p4interp.semantics.cells import Kept
from p4interp.semantics.control_plane import (
    LEARNED,
    TableState,
    control_plane_name,
    data_parameters,
)
from p4interp.semantics.entries import Choice, Entry, Matching
from p4interp.semantics.layout import Cell
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Input, draws, given, latent
from p4interp.values.scalar import Scalar, equal, less

USUAL_SIZE = 1024
"""Of a table that declares none. p4c tells a control plane the same."""
_COUNT_BITS = 64
_IDLE = "an entry of table {} has been idle"


class _Datum(NamedTuple):
    """A cell of an action's data."""

    name: str
    action: int
    parameter: int
    offset: int
    width: int


class Learning:
    """An entry is kept under its keys: which action it has, and the data of each action."""

    def __init__(
        self, m: Machine, table: TableState, actions: Collection[int], expires: str
    ) -> None:
        """`actions` are those that the data plane may put in an entry. If it deletes idle ones,
        `expires` is the rule that leaves open when."""
        self._m, self.table, self._expires = m, table, expires
        self.actions = sorted(actions)
        self._keys: Sequence[int] = range(len(table.formats))
        self._data = [each for action in self.actions for each in self._cells_of(action)]
        self._kept = Kept(m, table.name, "learned entries", self._type())
        table.in_data_plane = self._lookup
        learning(m).append(self)

    def arrange(self, keys: Sequence[int], actions: Sequence[tuple[int, bool]]) -> None:
        """Keep entries as another program does: the keys and the actions in these orders, and
        the data of each action by name, or else by position."""
        self._keys, self.actions, self._data = keys, [action for action, _ in actions], []
        for action, by_name in actions:
            cells = list(self._cells_of(action))
            self._data += sorted(cells) if by_name else cells
        self._kept.type = self._type()

    def is_full(self) -> Scalar:
        """Whether it holds as many entries as its size, when the latest lookup has missed."""
        given = (each.value for each in self.table.table.properties if each.name == "size")
        size = next((int(each.value) for each in given if isinstance(each, c.Constant)), USUAL_SIZE)
        key_bits = sum(each.width for each in self.table.formats)
        if size >> key_bits:
            return 0
        place, width = self._place(self.table.keys), min(key_bits, _COUNT_BITS)
        count = latent(self._m, Input("table {} is full", self.table.name, (place,), width))
        if count is None:
            count = len(list(self.table.entries)) + self._kept.cells.count()
        return less(count, size) ^ 1

    def add(self, choice: Choice) -> None:
        """An entry for the keys of the latest lookup."""

        def cell(datum: _Datum) -> Cell:
            value = choice.data[datum.parameter]
            return value[datum.offset] if isinstance(value, list) else value

        data = (cell(each) if each.action == choice.action else 0 for each in self._data)
        code = self.actions.index(choice.action) + 1
        self._kept.cells.write(self._place(self.table.keys), [code, *data])

    def _lookup(self, keys: Sequence[Scalar], found: Matching) -> Matching:
        place = self._place(keys)
        if self._expires:
            is_first = self._was_looked_up(place) ^ 1
            self._kept.cells.write(
                place, self._kept.cells.first, is_first & self._has_expired(place)
            )
            found = [
                (when if each.constant else when & (self._has_expired(place, each.rank) ^ 1), each)
                for when, each in found
            ]
        code, *cells = self._kept.cells[place]
        for number, action in enumerate(self.actions, 1):
            if (when := equal(code, number)) != 0:
                choices = (self._choice(action, cells),)
                found.append((when, Entry(cast(int, LEARNED + place), (), choices, -number)))
        return found

    def _has_expired(self, *key: Scalar) -> Scalar:
        """Before the packet in hand came."""
        m, name = self._m, self.table.name
        if (is_idle := latent(m, Input(_IDLE, name, key, 1))) is None or is_idle == 0:
            return 0
        return is_idle & given(m, Input("expiry of an entry of", name, key, 1), self._expires)

    def _was_looked_up(self, place: Scalar) -> Scalar:
        found: Scalar = 0
        for wanted, when, _ in draws(self._m.memory):
            if (wanted.kind, wanted.name) == (_IDLE, self.table.name):
                found |= when & equal(wanted.key[0], place)
        return found

    def _choice(self, action: int, cells: Sequence[Cell]) -> Choice:
        types = [each.type for each in data_parameters(self.table.table.actions[action])]
        data: list[list[Cell]] = [[0] * layout.size(each) for each in types]
        for datum, cell in zip(self._data, cells, strict=True):
            if datum.action == action:
                data[datum.parameter][datum.offset] = cell
        return Choice(action, tuple(map(layout.value_of, types, data)))

    def _place(self, keys: Sequence[Scalar]) -> Scalar:
        whole: Scalar = 0
        for number in self._keys:
            whole = whole << self.table.formats[number].width | keys[number]
        return whole

    def _cells_of(self, action: int) -> Iterator[_Datum]:
        for number, each in enumerate(data_parameters(self.table.table.actions[action])):
            names = {at: name for name, _, at in layout.leaves(each.type, control_plane_name(each))}
            for offset, width in layout.cell_widths([(each.type, 0)]):
                yield _Datum(names.get(offset, ""), action, number, offset, width)

    def _type(self) -> TupleType:
        widths = (len(self.actions).bit_length(), *(each.width for each in self._data))
        return TupleType(tuple(map(Bits, widths)))


def learning(m: Machine) -> list[Learning]:
    return m.compiled.once(Learning, list)
