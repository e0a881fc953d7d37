"""Intrinsic fields that are invalid until they are written.

Such a field holds an `Unset` whose mask has one bit above the field. No read sees that bit, every
write clears it, and it survives copy-in, copy-out and the merging of paths.
"""

from __future__ import annotations

from p4interp.arch.tna import rules
from p4interp.core import tree as c
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.externs import Call
from p4interp.semantics.layout import Cell, Unset
from p4interp.semantics.places import place
from p4interp.semantics.surroundings import Touch, touches
from p4interp.values.scalar import Scalar, ones

DESTINATIONS = ("ucast_egress_port", "mcast_grp_a", "mcast_grp_b")
SELECTORS = ("digest_type", "resubmit_type", "mirror_type")
"""These read as 0 while they are invalid."""


def invalid(name: str, width: int) -> Cell:
    return Unset(rules.UNWRITTEN, width, 1 << width | (ones(width) if name in DESTINATIONS else 0))


def is_valid(cell: Cell) -> Scalar:
    return cell.mask >> cell.width ^ 1 if isinstance(cell, Unset) else 1


@touches(Touch.PACKET)
def invalidate(call: Call) -> None:
    call.note(rules.INVALIDATE)
    name, cell = _field(call)
    call.machine.store[cell] = invalid(name, call.width_of(0))


@touches(Touch.PACKET)
def is_validated(call: Call) -> Scalar:
    return is_valid(call.machine.store[_field(call)[1]])


def _field(call: Call) -> tuple[str, int]:
    m, field = call.machine, call.expression(0)
    if not isinstance(field, c.Member) or field.name not in DESTINATIONS + SELECTORS:
        known = ", ".join(DESTINATIONS + SELECTORS)
        raise UnsupportedError(f"`{call.node.name}` takes one of the fields {known}", call.position)
    return field.name, m.compiled.once((call, field), lambda: place(m, field)).locate().cell
