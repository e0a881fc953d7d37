"""The decisions that a generator asks for, and the seeded source that answers them in campaigns."""

import hashlib
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeVar

_T = TypeVar("_T")


class Choices(ABC):
    """A source of decisions. Zero is always the simplest answer, so that Hypothesis can shrink."""

    @abstractmethod
    def below(self, limit: int) -> int:
        """An integer from 0 to `limit - 1`."""

    def bulk(self) -> "Choices":
        """The source for a mass of decisions that need not shrink one by one."""
        return self

    def together(self, make: Callable[[], _T]) -> _T:
        """Call `make`. A shrinker may delete all the decisions that it takes at once."""
        return make()

    def between(self, low: int, high: int) -> int:
        """An integer from `low` to `high`, both included."""
        return low + self.below(high - low + 1)

    def chance(self, percent: int) -> bool:
        """True so many times in a hundred. False is the simpler answer."""
        return self.below(100) >= 100 - percent

    def pick(self, options: Sequence[_T]) -> _T:
        """One of the options. List the simplest first."""
        return options[self.below(len(options))]

    def weighted(self, options: Sequence[tuple[int, _T]]) -> _T:
        """One of the `(weight, option)` pairs' options. A weight of 0 is never chosen."""
        point = self.below(sum(weight for weight, _ in options))
        for weight, option in options:
            point -= weight
            if point < 0:
                return option
        raise AssertionError("the point lies below the total weight")

    def shuffled(self, items: Sequence[_T]) -> list[_T]:
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in items]

    def bits(self, width: int) -> int:
        """Any unsigned value of `width` bits."""
        return self.below(1 << width)

    def edgy_bits(self, width: int) -> int:
        """An unsigned value of `width` bits, half the time at an edge of either signedness."""
        size = 1 << width
        match self.below(12):
            case 0:
                return self.below(2) % size
            case 1:
                return size - 1 - self.below(2) % size
            case 2:
                return (size // 2 - 1 + self.below(3)) % size
            case 3:
                return ((1 << self.below(width + 1)) - self.below(2)) % size
            case 4 | 5:
                return self.below(min(size, 16))
            case _:
                return self.bits(width)


class SeededChoices(Choices):
    """The same seed and stream give the same answers on any machine and version of Python."""

    def __init__(self, seed: int, stream: str = "") -> None:
        digest = hashlib.sha256(f"{seed}/{stream}".encode()).digest()
        # Of `random`'s methods, only the raw Mersenne Twister output is stable across versions.
        self._bits = random.Random(int.from_bytes(digest)).getrandbits

    def below(self, limit: int) -> int:
        return self._bits(limit.bit_length() + 24) % limit
