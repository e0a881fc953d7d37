"""Facts that relate two cells of registers, such as that their difference never changes.

Each holds before any packet by its form, as the facts about one cell do.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from itertools import permutations, product
from typing import NamedTuple

from p4conform.prove.steps import Contents, Hop, Step
from p4conform.symbolic.state import Access
from p4conform.symbolic.world import every, some
from p4interp.values.scalar import Scalar, equal, less, select
from p4interp.values.symbolic import bounds

_PLACES = 8


class _Relation(Enum):
    SAME_DIFFERENCE = auto()
    SAME_SUM = auto()
    STAY_APART = auto()
    AT_MOST_ONE_CHANGES = auto()
    STAY_IN_ORDER = auto()
    SECOND_CHANGES_ONLY_WITH_FIRST = auto()

    @property
    def is_symmetric(self) -> bool:
        return self not in (_Relation.STAY_IN_ORDER, _Relation.SECOND_CHANGES_ONLY_WITH_FIRST)

    def holds(self, now: Sequence[Scalar], start: Sequence[Scalar], mask: int) -> Scalar:
        (x, y), (x0, y0) = now, start
        match self:
            case _Relation.SAME_DIFFERENCE:
                return equal(x - y & mask, x0 - y0 & mask)
            case _Relation.SAME_SUM:
                return equal(x + y & mask, x0 + y0 & mask)
            case _Relation.STAY_APART:
                return equal(x0, y0) | equal(x, y) ^ 1
            case _Relation.AT_MOST_ONE_CHANGES:
                return equal(x, x0) | equal(y, y0)
            case _Relation.STAY_IN_ORDER:
                return less(y0, x0) | less(y, x) ^ 1
        return equal(x, x0) ^ 1 | equal(y, y0)


class _Place(NamedTuple):
    store: str
    at: int | None
    """None stands for each index, which is then the same in both places."""
    field: int
    most: int


class Link(NamedTuple):
    places: tuple[_Place, _Place]
    relation: _Relation

    def assumed(self, readings: Sequence[Access], start: Contents) -> Scalar:
        own = ([each for each in readings if each.store == place.store] for place in self.places)
        first, second = self.places
        holds: Scalar = 1
        for a, b in product(*own):
            if first.at is None or second.at is None:
                are_meant = equal(a.at, b.at)
            else:
                are_meant = equal(a.at, first.at) & equal(b.at, second.at)
            if a.occasion == b.occasion and are_meant != 0:
                holds &= are_meant ^ 1 | self._holds((a, b), start)
        return holds

    def broken(self, hop: Hop, start: Contents) -> Scalar:
        """By a hop whose readings include its `partners`."""
        stores = [place.store for place in self.places]
        after = [_after(each, hop.writes) for each in hop.readings if each.store in stores]
        return self.assumed(after, start) ^ 1

    def _holds(self, pair: Sequence[Access], start: Contents) -> Scalar:
        starts = [start(each.store, each.at) for each in pair]
        now, then = (
            [each.cells[place.field] for each, place in zip(both, self.places, strict=True)]
            for both in (pair, starts)
        )
        related = self.relation.holds(now, then, min(place.most for place in self.places))
        are_set = every(each.is_unset ^ 1 for each in pair)
        return some(each.is_unset for each in starts) | are_set & related


def _after(cell: Access, writes: Sequence[Access]) -> Access:
    for write in (each for each in writes if each.store == cell.store):
        hits = write.when & equal(write.at, cell.at)
        cells = tuple(select(hits, *both) for both in zip(write.cells, cell.cells, strict=True))
        cell = cell._replace(cells=cells, is_unset=select(hits, write.is_unset, cell.is_unset))
    return cell


def partners(hop: Hop, links: Sequence[Link]) -> Iterator[tuple[str, Scalar]]:
    """Both cells of each pair that a hop may write to, by store and index."""
    for link in links:
        stores = [place.store for place in link.places]
        for write in (each for each in hop.writes if each.store in stores):
            yield from ((store, write.at if at is None else at) for store, at, _, _ in link.places)


def guessed_links(steps: Sequence[Step], shapes: Sequence[Access]) -> Iterator[Link]:
    """Between the cells that the steps write. `shapes` has one element of each register."""
    written = [each for step in steps for each in step.hops[0].writes]
    places = dict.fromkeys(
        _Place(shape.store, at, field, bounds(cell)[1])
        for shape in shapes
        for write in written
        if write.store == shape.store
        for at in (None, *([write.at] if isinstance(write.at, int) else ()))
        for field, cell in enumerate(shape.cells)
    )
    for is_fixed in (True, False):
        alike = [each for each in places if (each.at is not None) == is_fixed][:_PLACES]
        for (first, second), relation in product(permutations(alike, 2), _Relation):
            if not relation.is_symmetric or alike.index(first) < alike.index(second):
                yield Link((first, second), relation)
