"""What the control plane of a test answers to the questions that its packets ask."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class Asking(NamedTuple):
    subject: str
    key: tuple[int | None, ...]
    """None stands for an unspecified value, which the entry must leave out of its match."""

    def overlaps(self, other: Asking) -> bool:
        pairs = zip(self.key, other.key, strict=False)
        return self.subject == other.subject and all(a == b or None in (a, b) for a, b in pairs)


Facts = Mapping[Asking, tuple[int, ...]]


def are_consistent(some: Facts, others: Facts) -> bool:
    return all(
        answer == other_answer or not asking.overlaps(other)
        for asking, answer in some.items()
        for other, other_answer in others.items()
    )
