"""The extern objects of v1model."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from p4interp.arch.hashes import csum16
from p4interp.arch.stateful import CounterArray, Indexed, MeterArray, RegisterArray
from p4interp.arch.v1model import rules
from p4interp.core import tree as c
from p4interp.core.types import annotation
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import InstanceRef
from p4interp.semantics.access import writer
from p4interp.semantics.bitstrings import digest_of
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.flow import nothing
from p4interp.semantics.layout import Value, scalar_width
from p4interp.semantics.places import place
from p4interp.semantics.surroundings import Touch, touches
from p4interp.values.scalar import Scalar, equal, minimum, ones, select

_RED = 2
_Listener = Callable[[TableState], None]


def _index(array: Indexed, call: Call) -> Scalar:
    index = call.number(0)
    if call.machine.observer:
        call.machine.hazard(rules.OUT_OF_RANGE, call.position, array.holds(index) ^ 1)
    return index


@touches(Touch.STATE)
class Register(RegisterArray):
    def first_value(self) -> Value:
        # P4_14 leaves the first value open, and its translation names the rule.
        if left_open := annotation(self.instance.annotations, "unspecified"):
            return self.unspecified(str(left_open.arguments[0]))
        return super().first_value()

    def read(self, call: Call) -> None:
        call.note(rules.REGISTER_READ)
        call[0] = self.load(call.number(1), rules.OUT_OF_RANGE, call.position)

    def write(self, call: Call) -> None:
        call.note(rules.REGISTER_WRITE)
        self.save(_index(self, call), call[1])


@touches(Touch.STATE)
class Counter(CounterArray):
    def count(self, call: Call) -> None:
        call.note(rules.COUNTER)
        self.add(_index(self, call))


@touches(Touch.STATE)
class DirectCounter(CounterArray):
    def attach(self, table: TableState) -> None:
        super().attach(table)
        table.on_hit.append(self._count_hit)

    def _count_hit(self, table: TableState) -> None:
        self.machine.note(rules.DIRECT_COUNTER, table.table.position)
        self.add(self.entry())

    def count(self, call: Call) -> None:
        pass


class _Meter(MeterArray):
    def colour(self, index: Scalar) -> Scalar:
        configured = self.is_configured(index)
        if configured == 0:
            return 0
        anything = self.marking(index, rules.COLOUR, self.instance.position)
        return select(configured, minimum(anything, _RED), 0)


@touches(Touch.INPUT | Touch.EFFECT)
class Meter(_Meter):
    def execute_meter(self, call: Call) -> None:
        call.note(rules.METER)
        index = _index(self, call)
        inside = self.holds(index)
        outside = 0 if inside == 1 else call.unknown(call.width_of(1), rules.OUT_OF_RANGE)
        call[1] = select(inside, self.colour(index), outside)


@touches(Touch.INPUT | Touch.EFFECT)
class DirectMeter(_Meter):
    _marked: int | None = None
    """The cell that has the colour of the latest hit, which each `read` gives."""

    def attach(self, table: TableState) -> None:
        super().attach(table)
        m = self.machine
        results = (
            call.arguments[0].value
            for call in m.compiled.calls
            if isinstance(call.receiver, InstanceRef) and call.receiver.instance is self.instance
        )
        result: c.Expression | None = next(results, None)
        if result is None:
            return
        if not scalar_width(result.type):
            raise UnsupportedError(f"a colour does not fit in {result.type}", result.position)
        target = place(m, result)
        write = writer(m, target)
        cell = self._marked = m.storage.allocate(1)

        def mark(table: TableState) -> None:
            m.note(rules.DIRECT_METER, table.table.position)
            m.store[cell] = self.colour(self.entry())
            write(target.locate(), m.store[cell] & ones(scalar_width(target.type)))

        table.on_hit.append(self._on_hit(mark))

    def _on_hit(self, mark: _Listener) -> _Listener:
        return mark

    def read(self, call: Call) -> None:
        unmetered = partial(call.unknown, call.width_of(0), rules.OUT_OF_RANGE)
        call[0] = self.machine.flow.choose(equal(self.entry(), 0), unmetered, self._reading)

    def _reading(self) -> Scalar:
        return 0 if self._marked is None else self.machine.store[self._marked]


@touches(Touch.INPUT | Touch.EFFECT)
class MeterOnRead(DirectMeter):
    """For a target with that latitude."""

    def _on_hit(self, mark: _Listener) -> _Listener:
        m = self.machine
        return lambda table: m.flow.branch(
            m.either(rules.METER_ON_READ, table.table.position), nothing, partial(mark, table)
        )

    def _reading(self) -> Scalar:
        return self.colour(self.entry())


@touches(Touch.PACKET)
class Checksum16(Extern):
    def get(self, call: Call) -> Scalar:
        return digest_of("csum16", csum16, call.pieces(0, not self.machine.storage.forgets), 16)


OBJECTS: dict[str, type[Extern]] = {
    "register": Register,
    "counter": Counter,
    "direct_counter": DirectCounter,
    "meter": Meter,
    "direct_meter": DirectMeter,
    "Checksum16": Checksum16,
}
