"""What is known of every configuration that comes to the head of a loop."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from p4conform.prove.parsers.partition import Partition
from p4conform.prove.parsers.product import LENGTH_BITS, Configuration, Product
from p4conform.symbolic.world import World, all_equal
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell, Unset, value_and_mask
from p4interp.semantics.storage import UNINITIALIZED
from p4interp.values.scalar import Scalar, less
from p4interp.values.solver import Model
from p4interp.values.symbolic import evaluate, variables_in

_QUIET_SAMPLES = 3


class LoopHead:
    def __init__(self, product: Product, world: World, first: Configuration) -> None:
        self._product, self._world, self._first = product, world, first
        self._random = Random(0)
        self._cells = [
            (side, cell, width)
            for side, automaton in enumerate(product.automata)
            for cell, width in layout.cell_widths(automaton.machine.storage.variables())
        ]
        widths = [width for _, _, width in self._cells for _ in ("value", "mask")]
        self._widths = [*widths, *[8] * len(first.ahead), LENGTH_BITS]
        self._partition: Partition | None = None

    def admit(self, arrival: Configuration) -> bool:
        """Weaken the invariant until it holds of the arrival. Says whether it changed."""
        fields, changed = self._fields(arrival), False
        while True:
            holds = all_equal(fields, self._partition.imposed(fields)) if self._partition else 0
            model = self._world.solve([arrival.guard, holds ^ 1])
            if model is None:
                return changed
            changed = True
            sample = [model[each] for each in fields]
            self._partition = self._partition or Partition(self._widths, sample)
            self._partition.weaken(sample)
            self._shake(self._partition, arrival.guard, fields, model)

    def _shake(
        self, partition: Partition, guard: Scalar, fields: list[Scalar], model: Model
    ) -> None:
        """Random values for all that the guard does not read split many classes at no cost."""
        fixed = {each: model[each] for each in variables_in([guard])}
        quiet = 0
        while quiet < _QUIET_SAMPLES:
            holds, *sample = evaluate(
                [guard, *fields], lambda v: fixed.get(v, self._random.getrandbits(v.width))
            )
            quiet = 0 if holds and partition.weaken(sample) else quiet + 1

    def any_configuration(self) -> Configuration:
        assert self._partition is not None
        fields = self._partition.imposed([self._product.fresh(width) for width in self._widths])
        stores = tuple(store[:] for store in self._first.stores)
        for number, (side, cell, width) in enumerate(self._cells):
            stores[side][cell] = _cell(fields[2 * number], fields[2 * number + 1], width)
        *ahead, remaining = fields[2 * len(self._cells) :]
        # No cursor is ever past the end of the packet.
        inside = less(remaining << 3, max(0, *self._first.shape.cursors)) ^ 1
        return Configuration(self._first.shape, inside, stores, tuple(ahead), remaining)

    def _fields(self, arrival: Configuration) -> list[Scalar]:
        cells = (value_and_mask(arrival.stores[side][cell]) for side, cell, _ in self._cells)
        ahead: Sequence[Scalar] = self._product.with_ahead(arrival, len(self._first.ahead)).ahead
        return [*(part for cell in cells for part in cell), *ahead, arrival.remaining]


def _cell(value: Scalar, mask: Scalar, width: int) -> Cell:
    return value if mask == 0 else Unset(UNINITIALIZED, width, mask, value)
