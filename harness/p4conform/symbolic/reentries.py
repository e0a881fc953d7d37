"""Induction over a packet that is resubmitted or recirculated, perhaps without end.

Each pass through ingress is a step. It is examined for any packet that comes back in the same way.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from p4conform.symbolic.world import World
from p4interp.arch.passes import Reentry
from p4interp.semantics import layout
from p4interp.semantics.layout import Cell, Unset
from p4interp.semantics.storage import UNINITIALIZED
from p4interp.values.scalar import Scalar, ones


class Content(Enum):
    """What a cell that the packet carries may hold."""

    ZERO = auto()
    NUMBER = auto()
    UNSET_BITS = auto()


class Way(NamedTuple):
    """A class of packets that come back. There are only finitely many."""

    name: str
    port: int | None
    """None stands for any."""
    carried: tuple[Content, ...]


def way_of(reentry: Reentry) -> Way:
    port = reentry.port if isinstance(reentry.port, int) else None
    return Way(reentry.way, port, tuple(map(_content, reentry.carried)))


def any_reentry(world: World, way: Way, example: Reentry, any_port: Scalar) -> Reentry:
    """`example` is one of the program's own, with the name of the way."""
    carried: list[Cell] = [0] * len(way.carried)
    for cell, width in layout.cell_widths([(example.carried_type, 0)]):
        value = world.domain.variable(f"carried {cell}/{width}", width)
        if way.carried[cell] is Content.NUMBER:
            carried[cell] = value
        elif way.carried[cell] is Content.UNSET_BITS:
            mask = world.domain.variable(f"carried unset {cell}/{width}", width)
            carried[cell] = Unset(UNINITIALIZED, width, mask, value & (mask ^ ones(width)))
    port = any_port if way.port is None else way.port
    return example._replace(port=port, packet=world.packet, carried=carried)


def _content(cell: Cell) -> Content:
    if isinstance(cell, Unset):
        return Content.UNSET_BITS
    return Content.ZERO if cell == 0 else Content.NUMBER
