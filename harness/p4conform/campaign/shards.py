"""A shard: one of several equal parts of a run."""

from __future__ import annotations

import re
from typing import NamedTuple


class Shard(NamedTuple):
    number: int = 1
    of: int = 1

    @staticmethod
    def parse(text: str) -> Shard:
        found = re.fullmatch(r"(\d{1,6})/(\d{1,6})", text.strip())
        if not found or not 1 <= int(found[1]) <= int(found[2]):
            raise ValueError(f"`{text}` is not a shard; write K/N with K from 1 to N, such as 2/4")
        return Shard(int(found[1]), int(found[2]))

    @staticmethod
    def holding(place: int, of: int) -> Shard:
        return Shard(place % of + 1, of)

    def places(self, end: int) -> range:
        """Those of its seeds, up to an end."""
        return range(self.number - 1, end, self.of)

    def has(self, place: int) -> bool:
        """Whether the case at this place in the whole run belongs to the shard."""
        return place % self.of == self.number - 1

    def __str__(self) -> str:
        return f"{self.number}/{self.of}"
