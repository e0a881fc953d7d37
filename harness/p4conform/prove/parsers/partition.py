"""An invariant that says which bits are constant, and which equal one another."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from p4interp.values.scalar import Scalar, ones

_ZERO, _ONE = -1, -2


class Partition:
    """Over the bits of some fields. It starts from one sample, and each further one weakens it."""

    def __init__(self, widths: Sequence[int], sample: Sequence[int]) -> None:
        self.widths = widths
        self._starts = [0, *accumulate(widths)]
        self._owners = [field for field, width in enumerate(widths) for _ in range(width)]
        self._leaders = [_ONE if bit else _ZERO for bit in self._bits(sample)]
        """For each bit, the first bit of its class, or the constant that it is."""

    def _bits(self, sample: Sequence[int]) -> list[int]:
        pairs = zip(sample, self.widths, strict=True)
        return [value >> bit & 1 for value, width in pairs for bit in range(width)]

    def weaken(self, sample: Sequence[int]) -> bool:
        """Make it hold of the sample too. Says whether that changed it."""
        classes = {(_ZERO, 0): _ZERO, (_ONE, 1): _ONE}
        before = self._leaders
        keys = zip(before, self._bits(sample), strict=True)
        self._leaders = [classes.setdefault(key, index) for index, key in enumerate(keys)]
        return self._leaders != before

    def imposed(self, fields: Sequence[Scalar]) -> list[Scalar]:
        """The fields with each bit replaced by its leader. It holds of just those that stay."""
        return [self._rebuilt(fields, number) for number in range(len(fields))]

    def _rebuilt(self, fields: Sequence[Scalar], number: int) -> Scalar:
        leaders = self._leaders[self._starts[number] : self._starts[number + 1]]
        value: Scalar = 0
        end = len(leaders)
        while end:
            start, leader = end - 1, leaders[end - 1]
            if leader < 0:
                value, end = value << 1 | int(leader == _ONE), start
                continue
            owner = self._owners[leader]
            while start and leader > self._starts[owner] and leaders[start - 1] == leader - 1:
                start, leader = start - 1, leader - 1
            run = fields[owner] >> leader - self._starts[owner] & ones(end - start)
            value, end = value << end - start | run, start
        return value
