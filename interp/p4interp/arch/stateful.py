"""Registers, counters and meters, for every architecture to build its own on."""

from __future__ import annotations

from p4interp.core.types import Bits, Simple
from p4interp.diagnostics import Position
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Bitstring
from p4interp.semantics.cells import Cells
from p4interp.semantics.control_plane import ControlPlaneError, TableState
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.layout import Value, merge
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Input, drawn, given, manner, report, surroundings
from p4interp.values.scalar import Scalar, equal, less, ones

WORD_BITS = 32
"""Of the words `lo` and `hi` that Tofino divides a wider cell into."""


class Indexed(Extern):
    """An array of `size` states. With no size it is direct: it has one for each table entry."""

    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        direct = instance.type.name.lower().startswith("direct")
        self.size: int | None = None if direct else self.argument(0)
        self.table: TableState | None = None

    def attach(self, table: TableState) -> None:
        self.table = table

    def entry(self) -> Scalar:
        """For a direct object: the index of the entry that its table last found; 0 for a miss."""
        number: Scalar = self.machine.store[self.table.entry_cell] if self.table else 0
        return number

    def holds(self, index: Scalar) -> Scalar:
        return 1 if self.size is None else less(index, self.size)

    def require(self, index: int) -> None:
        """For the control plane."""
        if index < 0 or self.holds(index) == 0:
            raise ControlPlaneError(f"{self.name} has {self.size} cells, so none at {index}")


class RegisterArray(Indexed):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        self.type = instance.type.arguments[0] if instance.type.arguments else Simple.VOID
        self.cells = Cells(machine, instance, self.first_value())

    def first_value(self) -> Value:
        """What a cell holds until it is written."""
        return layout.value_of(self.type, [0] * layout.size(self.type))

    def unspecified(self, rule: str) -> Value:
        """The value of a cell that the rule leaves open."""
        return layout.value_of(self.type, self.machine.storage.blank(self.type, rule))

    def load(self, index: Scalar, out_of_range: str, at: Position) -> Value:
        """A value that is out of range is unset under the rule given."""
        inside = self.holds(index)
        if inside == 1:
            return self.cells[index]
        self.machine.hazard(out_of_range, at, inside ^ 1)
        return merge(inside, self.cells[index], self.unspecified(out_of_range))

    def save(self, index: Scalar, value: Value) -> None:
        """Out of range, it changes nothing."""
        self.cells.write(index, value, self.holds(index))

    def inspect(self, index: int, part: str = "") -> Scalar:
        """For the control plane. `part` is `lo` or `hi` for the first or second field."""
        self.require(index)
        value = self.cells[index]
        cells = [value] if not layout.is_compound(self.type) else value
        leaves = list(layout.leaves(self.type))
        read = [self.machine.read(cells[leaf.offset], self.instance.position) for leaf in leaves]
        if len(read) > 1:
            chosen: Scalar = read[part == "hi"]
            return chosen
        whole: Scalar = read[0]
        return self.word(whole, part)

    def word(self, whole: Scalar, part: str) -> Scalar:
        """`lo`, `hi` or all of a cell that has one field."""
        return whole >> WORD_BITS if part == "hi" else whole

    def overwrite(self, index: int, number: int) -> None:
        """For the control plane. The first field of a struct takes the least significant bits."""
        self.require(index)
        cells = [0] * layout.size(self.type)
        for _, leaf, offset in layout.leaves(self.type):
            cells[offset] = number & ones(layout.scalar_width(leaf))
            number >>= layout.scalar_width(leaf)
        self.cells.write(index, layout.value_of(self.type, cells))


class CounterArray(Indexed):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        self.cells = Cells(machine, instance, [0, 0])
        """Packets and bytes."""

    def add(self, index: Scalar, length: Scalar | None = None) -> None:
        """Count the packet in hand. Out of range, it changes nothing."""
        packets, octets = self.cells[index]
        octets += self.machine.packet_bytes if length is None else length
        self.cells.write(index, [(packets + 1) & ones(64), octets & ones(64)], self.holds(index))


class MeterArray(Indexed):
    """Rates and time are not modelled: a meter only knows whether it has been given rates."""

    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        self._configured: set[int | None] = set()

    def configure(self, index: int | None) -> None:
        """None stands for every cell. Those of a direct meter are the numbers of entries."""
        self._configured.add(index)

    def is_configured(self, index: Scalar) -> Scalar:
        found: Scalar = 0
        for each in self._configured:
            found |= 1 if each is None else equal(index, each)
        return found

    def marking(self, index: Scalar, rule: str, at: Position) -> Scalar:
        """What a cell with rates makes of the packet in hand: 0 for green, or else 1 or 3."""
        m = self.machine
        report(m, "use of meter", self.name, [(Bits(64), index), (Bits(32), m.packet_bytes)])
        key = (*manner(self.instance), 0 if self.size is None else index)
        colour = drawn(m, Input("meter", self.name, key, 2), rule, at)
        return colour | colour >> 1


def random_bits(call: Call, width: int, rule: str, source: str = "") -> Scalar:
    return drawn(call.machine, Input("random number", source, (), width), rule, call.position)


def own_hash(call: Call, algorithm: str, data: Bitstring, width: int, rule: str) -> Scalar:
    """A hash that only the device knows."""
    wanted = Input(f"hash {algorithm}", "", (data.width, data.bits), width)
    return given(call.machine, wanted, rule, call.position)


def report_call(call: Call, kind: str, name: str = "", when: Scalar = 1) -> None:
    """An effect that is told all the arguments."""
    if surroundings(call.machine).records:
        values = [(call.type_of(n), call[n]) for n in range(len(call)) if call.expression(n)]
        report(call.machine, kind, name, values, when)


def index_of(array: Indexed, call: Call, at: int = 0) -> Scalar:
    """An argument as a number, whatever its type: an index may be a struct."""
    index: Scalar = call.bits(at).bits if layout.is_compound(call.type_of(at)) else call[at]
    if observer := call.machine.observer:
        observer.out_of_range(call.position, array.holds(index) ^ 1)
    return index
