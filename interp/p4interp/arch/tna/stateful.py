"""The externs of Tofino that keep state: registers and their actions, counters and meters."""

from __future__ import annotations

from p4interp.arch import stateful
from p4interp.arch.stateful import (
    CounterArray,
    Indexed,
    MeterArray,
    RegisterArray,
    index_of,
    report_call,
)
from p4interp.arch.tna import rules
from p4interp.core.types import Bits, Type
from p4interp.diagnostics import Position
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.cells import Kept
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine
from p4interp.semantics.surroundings import Input, Touch, drawn, setting, touches
from p4interp.values.scalar import Scalar, equal, less, ones, select, shift_left

FCS_BYTES = 4
_GREEN, _YELLOW, _RED = 0, 1, 3


def _index(array: stateful.Indexed, call: Call) -> Scalar:
    return array.entry() if array.size is None else index_of(array, call)


@touches(Touch.STATE)
class Register(RegisterArray):
    def first_value(self) -> Value:
        return self.argument("initial_value", self.unspecified(rules.NO_VALUE))

    def word(self, whole: Scalar, part: str) -> Scalar:
        return whole & ones(stateful.WORD_BITS) if part == "lo" else super().word(whole, part)

    def read(self, call: Call) -> Value:
        call.note(rules.REGISTER)
        return self.load(_index(self, call), rules.NO_VALUE, call.position)

    def write(self, call: Call) -> Value:
        self.save(_index(self, call), call["value"])
        return call["value"]


@touches(Touch.STATE)
class RegisterAction(Extern):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        self._register: Register = self.argument(0)
        name, place = self._register.name, Bits((self._register.size or 1).bit_length())
        self._log = machine.compiled.once(
            (Kept, name), lambda: Kept(machine, name, "log position", place)
        )

    def execute(self, call: Call) -> Value:
        return self._apply(call, _index(self._register, call))

    def execute_log(self, call: Call) -> Value:
        """All the actions of a register share the next index."""
        register, position = self._register, self._log.cells
        index = select(register.holds(position[0]), position[0], 0)
        position.write(0, select(register.holds(index + 1), index + 1, 0))
        return self._apply(call, index)

    def predicate(self, call: Call) -> Scalar:
        low, high = (call[n] if call.expression(n) else 0 for n in range(2))
        return shift_left(1, high << 1 | low, 4)

    def _apply(self, call: Call, index: Scalar) -> Value:
        call.note(rules.REGISTER_ACTION)
        m, register, at = self.machine, self._register, call.position
        seen = self.instance.abstract["apply"].parameters[0].type
        before = _reshaped(m, register.load(index, rules.NO_VALUE, at), register.type, seen, at)
        after, *result = self.call_abstract("apply", before)[1]
        register.save(index, _reshaped(m, after, seen, register.type, at))
        if result:
            return result[0]
        return layout.value_of(call.node.type, m.storage.blank(call.node.type, rules.NO_VALUE))


def _reshaped(m: Machine, value: Value, source: Type, target: Type, at: Position) -> Value:
    """An action may see a cell as another type. The first field of a pair is the low word."""
    if source == target:
        return value
    bits: Scalar = 0
    for _, leaf, offset in reversed(list(layout.leaves(source))):
        cell = value[offset] if layout.is_compound(source) else value
        bits = bits << layout.scalar_width(leaf) | m.read(cell, at)
    cells: list[Value] = [1] * layout.size(target)
    for _, leaf, offset in layout.leaves(target):
        cells[offset] = bits & ones(layout.scalar_width(leaf))
        bits >>= layout.scalar_width(leaf)
    return layout.value_of(target, cells)


@touches(Touch.INPUT)
class RegisterParam(Extern):
    def read(self, call: Call) -> Value:
        wanted = Input("parameter", self.name, (), layout.scalar_width(call.node.type))
        return setting(self.machine, wanted, self.argument(0))


@touches(Touch.STATE)
class Counter(CounterArray):
    def count(self, call: Call) -> None:
        call.note(rules.COUNTER)
        uncounted = call["adjust_byte_count"] if call.expression("adjust_byte_count") else 0
        self.add(_index(self, call), self.machine.packet_bytes + FCS_BYTES - uncounted)


@touches(Touch.INPUT | Touch.EFFECT)
class Meter(MeterArray):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        defaults = {"green": _GREEN, "yellow": _YELLOW, "red": _RED}
        self._codes = [self.argument(name, code) for name, code in defaults.items()]

    def execute(self, call: Call) -> Scalar:
        call.note(rules.METER)
        colour = call["color"] & 3 if call.expression("color") else _GREEN
        index = _index(self, call)
        if (configured := self.is_configured(index)) != 0:
            if call.expression("color") or call.expression("adjust_byte_count"):
                report_call(call, "use of colour or length in meter", self.name)
            colour |= select(configured, self.marking(index, rules.RANDOM, call.position), 0)
        green, yellow, red = self._codes
        return select(equal(colour, _GREEN), green, select(less(colour, _RED), yellow, red))


def _filtered(extern: Indexed, call: Call, width: int) -> Scalar:
    """What a filter gives depends on all that it was fed, and on when."""
    if extern.size is not None:
        index_of(extern, call, 1)
    report_call(call, "use of filter", extern.name)
    return drawn(call.machine, Input("filter", extern.name, (), width), rules.RANDOM, call.position)


@touches(Touch.INPUT | Touch.EFFECT)
class Lpf(Indexed):
    def execute(self, call: Call) -> Scalar:
        value: Scalar = call["val"] ^ _filtered(self, call, call.width_of("val"))
        return value


@touches(Touch.INPUT | Touch.EFFECT)
class Wred(Indexed):
    def execute(self, call: Call) -> Scalar:
        drops = _filtered(self, call, 1)
        return select(drops, self.argument("drop_value"), self.argument("no_drop_value"))
