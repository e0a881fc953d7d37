"""When two symbolic runs send the same packets."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import permutations

from p4conform.symbolic.exploration import Path
from p4conform.symbolic.world import World, all_equal, every, some
from p4interp.arch.architecture import Departure
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.bitstrings import gather
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, equal, less

_MAX_PERMUTED = 4

SamePacket = Callable[[Sequence[Piece], Sequence[Piece]], Scalar]


def same_outputs(a: Path, b: Path, same_packet: SamePacket) -> Scalar:
    """Both halt, or both send the same packets in some order."""

    def same(one: Departure, other: Departure) -> Scalar:
        return equal(one.port, other.port) & same_packet(one.pieces, other.pieces)

    count = len(a.departures)
    matched: Scalar = 0
    if count == len(b.departures):
        pairs = [[same(one, other) for other in b.departures] for one in a.departures]
        orders = permutations(range(count)) if count <= _MAX_PERMUTED else [tuple(range(count))]
        matched = some(every(pairs[n][k] for n, k in enumerate(order)) for order in orders)
    return equal(a.alive, b.alive) & ((a.alive ^ 1) | matched)


def same_state(world: World, a: tuple[Switch, Path], b: tuple[Switch, Path]) -> Scalar:
    """The registers and counters that both have are left the same, at any one index."""
    conditions: list[Scalar] = []
    for name in sorted(a[0].externs.keys() & b[0].externs.keys()):
        ours, theirs = (stored(world, switch, path, name) for switch, path in (a, b))
        conditions.append(all_equal(ours, theirs) if len(ours) == len(theirs) else 0)
    return every(conditions)


def stored(world: World, switch: Switch, path: Path, name: str) -> list[Scalar]:
    array, m = switch.externs[name], switch.machine
    if not isinstance(array, RegisterArray | CounterArray) or array.size is None:
        return []
    m.memory, m.flow.guard = path.memory, 1
    value = array.cells[any_index(world, name, array.size)]
    return [m.read(cell, NOWHERE) for cell in (value if isinstance(value, list) else [value])]


def any_index(world: World, name: str, size: int) -> Scalar:
    return world.domain.up_to(f"index of {name}", max(size - 1, 0))


def same_pieces(a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    """A cheap condition that is enough: the packets are cut alike, and each piece is the same."""
    if len(a) != len(b) or any(x.size != y.size for x, y in zip(a, b, strict=True)):
        return same_bits(a, b)
    return every(
        equal(x.start, y.start)
        & equal(x.end, y.end)
        & (equal(x.start, x.end) | equal(x.bits, y.bits))
        for x, y in zip(a, b, strict=True)
    )


def same_bits(a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    """Exact, unless a parser went past the part of the packet that is spelled out."""
    if not a or not b:
        return equal(gather(a).end, gather(b).end)
    x, y = a[-1], b[-1]
    same_tail: Scalar = 0
    if x.size == y.size and x.bits == y.bits:
        same_tail = equal(x.start, y.start) & equal(x.end, y.end)
    same_headers = _same(gather(a[:-1]), gather(b[:-1]))
    if same_tail == 1:
        return same_headers
    # Past those bits, two payloads agree if they end the same packet at the same place.
    one_source = equal(x.end, y.end) if x.size == y.size and x.bits == y.bits else 0
    spelled_out = every(less(piece.size, piece.end) ^ 1 for piece in (x, y))
    near = every(less(piece.size, piece.start) ^ 1 for piece in (x, y))
    general = _same(gather(a), gather(b)) & near & (one_source | spelled_out)
    return same_tail & same_headers | general


def _same(a: Piece, b: Piece) -> Scalar:
    size = max(a.size, b.size)
    return equal(a.end, b.end) & equal(a.bits << size - a.size, b.bits << size - b.size)
