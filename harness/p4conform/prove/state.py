"""When two runs leave the same state and have the same effects, in any domain."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from p4conform.symbolic.sharing import Sharing
from p4conform.symbolic.state import element, written_indices
from p4conform.symbolic.world import all_equal, every
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.arch.v1model.requests import ADDRESSED_DIGEST
from p4interp.core import tree as c
from p4interp.core.types import Bits, EnumType
from p4interp.semantics.cells import Kept, kept
from p4interp.semantics.control_plane import TableState
from p4interp.semantics.externs import Extern
from p4interp.semantics.layout import Cell, Unset, value_and_mask
from p4interp.semantics.memory import Memory
from p4interp.semantics.surroundings import Effect, effects, report, surroundings
from p4interp.values.scalar import Scalar, equal

Array: TypeAlias = RegisterArray | CounterArray | Kept
Agreement: TypeAlias = Callable[[Cell, Cell], Scalar]
_COUNTED = {"packets": slice(0, 1), "bytes": slice(1, 2)}


class Side(NamedTuple):
    """One of two programs, and what a packet did to its memory."""

    switch: Switch
    sharing: Sharing
    before: Memory
    after: Memory


def record_effects(switch: Switch) -> None:
    """A hit is one where it puts off the time at which the control plane is told of an entry."""
    m = switch.machine

    def renew(table: TableState) -> None:
        report(m, "use of an entry of table", table.name, [(Bits(64), m.store[table.entry_cell])])

    for table in () if surroundings(m).records else switch.tables.values():
        given = (each.value for each in table.table.properties if "timeout" in each.name)
        if any(isinstance(each, c.Constant) and each.value for each in given):
            table.on_hit.append(renew)
    surroundings(m).records = True


def arrays_of(switch: Switch, sharing: Sharing) -> dict[object, Array]:
    """Under keys that are equal for those of two programs that stand for one another."""
    found: dict[object, Array] = {sharing.store(each): each for each in kept(switch.machine)}
    for name, each in switch.externs.items():
        if isinstance(each, RegisterArray | CounterArray):
            found[isinstance(each, RegisterArray), each.size is None, sharing.name(name)] = each
    return found


def unit_of(extern: Extern) -> str:
    """What a counter or a meter is declared to measure, in the same words on every architecture."""
    given = extern.instance.arguments
    names = (name for name, each in given.items() if isinstance(each.type, EnumType))
    return next((str(extern.argument(name)).lower() for name in names), "")


def allows(wider: Cell, narrower: Cell) -> Scalar:
    """The first may hold whatever the second does."""
    (value, mask), (other, other_mask) = value_and_mask(wider), value_and_mask(narrower)
    if mask == 0:
        return equal(value, other) & equal(other_mask, 0)
    return equal(value ^ other | other_mask | mask, mask)


def fixed_and_equal(a: Cell, b: Cell) -> Scalar:
    return allows(a, b) & equal(value_and_mask(a)[1], 0)


def agreements(
    first: Side,
    second: Side,
    agree: Agreement = allows,
    ignored: Collection[str] = (),
    only_stores: bool = False,
) -> Iterator[tuple[str, Scalar]]:
    """Words for each thing that may differ, with the condition that it does not.

    What only one of the two has must stay as it was. `ignored` has names that both go by, and
    kinds of effect.
    """
    sides = first, second
    arrays = [arrays_of(side.switch, side.sharing) for side in sides]
    for key in arrays[0] | arrays[1]:
        both = [(side, own[key]) for side, own in zip(sides, arrays, strict=True) if key in own]
        side, array = both[0]
        is_wanted = not (only_stores and isinstance(array, CounterArray))
        if is_wanted and side.sharing.name(array.name) not in ignored:
            lone = ", which only one of them has"
            indices = dict.fromkeys(n for s, each in both for n in written_indices(each, s.after))
            same = every(_same_element(both, index, agree) for index in indices)
            yield f"what is kept in {array.name}{lone * (len(both) == 1)}", same
    if only_stores:
        return
    channels = list(map(_channels, sides))
    objects = [set(map(s.sharing.name, (*s.switch.externs, *s.switch.tables))) for s in sides]
    for kind, name in channels[0] | channels[1]:
        # The use of a meter shows only in its later colours.
        is_private = kind.startswith("use of") and any(name not in each for each in objects)
        if not is_private and name not in ignored and kind not in ignored:
            ours, theirs = (each.get((kind, name), []) for each in channels)
            same = _same_effects(ours, theirs)
            if kind == "use of meter":
                cells = dict.fromkeys(each.values[0] for each in (*ours, *theirs))
                same = every(_same_effects(_of_cell(ours, n), _of_cell(theirs, n)) for n in cells)
            yield f"the {kind} {name}".strip(), same


def all_agree(ours: Sequence[Cell], theirs: Sequence[Cell], agree: Agreement) -> Scalar:
    return every(map(agree, ours, theirs)) if len(ours) == len(theirs) else 0


def _same_element(both: Sequence[tuple[Side, Array]], index: Scalar, agree: Agreement) -> Scalar:
    inside = [array.holds(index) for _, array in both]
    after = [_seen(array, side.after, index) for side, array in both]
    before = [_seen(array, side.before, index) for side, array in both]
    untouched = every(
        (has ^ 1) | all_agree(old, new, _identical)
        for has, old, new in zip(inside, before, after, strict=True)
    )
    if len(both) == 1:
        return untouched
    same = all_agree(after[0], after[1], agree)
    if inside[0] is inside[1] and not any(isinstance(cell, Unset) for cell in before[0]):
        return (inside[0] ^ 1) | same
    return untouched | every(inside) & same


def _seen(array: Array, memory: Memory, index: Scalar) -> list[Cell]:
    cells = element(array, memory, index)
    if isinstance(array, CounterArray):
        return cells[_COUNTED.get(unit_of(array), slice(None))]
    return cells


def _identical(a: Cell, b: Cell) -> Scalar:
    return all_equal(value_and_mask(a), value_and_mask(b))


def _channels(side: Side) -> dict[tuple[str, str], list[Effect]]:
    found: dict[tuple[str, str], list[Effect]] = {}
    for each in effects(side.after):
        told = each
        if each.kind == ADDRESSED_DIGEST:
            part = slice(int(side.sharing.drops_receiver), None)
            widths, values, labels = each.widths[part], each.values[part], each.labels[part]
            told = Effect("digest", each.name, each.when, widths, values, labels)
        found.setdefault((told.kind, side.sharing.name(told.name)), []).append(told)
    return found


def _of_cell(uses: Sequence[Effect], index: Scalar) -> list[Effect]:
    """The cells of a meter know nothing of one another, so only the order within each counts."""
    return [each._replace(when=each.when & equal(each.values[0], index)) for each in uses]


def _same_effects(ours: Sequence[Effect], theirs: Sequence[Effect]) -> Scalar:
    """Those that happen are the same, and in the same order."""
    places: list[list[Scalar]] = [[0], [0]]
    for counts, listed in zip(places, (ours, theirs), strict=True):
        for each in listed:
            counts.append(counts[-1] + each.when)
    same = equal(places[0][-1], places[1][-1])
    for place, one in zip(places[0], ours, strict=False):
        for other_place, other in zip(places[1], theirs, strict=False):
            same &= (one.when & other.when & equal(place, other_place)) ^ 1 | _alike(one, other)
    return same


def _alike(one: Effect, other: Effect) -> Scalar:
    """The fields of a digest go by name where both have the same, and otherwise by position."""
    by_name = one.kind == "digest" and sorted(one.labels) == sorted(other.labels)
    if one.kind == "digest" and not by_name and displaced(one.labels, other.labels):
        return 0
    ours, theirs = (
        sorted(
            zip(e.labels, e.widths, e.values, strict=True), key=lambda f: f[0] if by_name else ""
        )
        for e in (one, other)
    )
    if [width for _, width, _ in ours] != [width for _, width, _ in theirs]:
        return 0
    return every(equal(a[2], b[2]) for a, b in zip(ours, theirs, strict=True))


def displaced(ours: Sequence[str], theirs: Sequence[str]) -> str:
    """A name that both have, where other names differ and so all go by position."""
    pairs = zip(ours, theirs, strict=False)
    return next((one for one, other in pairs if one and one != other and one in theirs), "")


def leaves_unset(memory: Memory) -> Iterator[Unset]:
    """The unset cells that have been stored."""
    return (cell for cell in stored_cells(memory) if isinstance(cell, Unset))


def stored_cells(memory: Memory) -> Iterator[Cell]:
    pending = list(memory.contents().values())
    for value in pending:
        if isinstance(value, list | tuple):
            pending += value
        else:
            yield value
