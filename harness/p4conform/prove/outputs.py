"""When two symbolic runs send the same packets."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import permutations

from p4conform.symbolic.exploration import Path
from p4conform.symbolic.world import World, all_equal, every, some
from p4interp.arch.architecture import Departure
from p4interp.arch.stateful import CounterArray, RegisterArray
from p4interp.arch.switch import Switch
from p4interp.diagnostics import NOWHERE
from p4interp.semantics.bitstrings import gather
from p4interp.semantics.externs import Extern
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


def same_state(
    world: World, a: tuple[Switch, Path], b: tuple[Switch, Path], renamed: Mapping[str, str]
) -> Scalar:
    """The registers and counters that both have are left the same, at any one index."""
    conditions: list[Scalar] = []
    for name, other in shared_arrays(a[0], b[0], renamed):
        index = any_index(world, a[0].externs[name])
        ours, theirs = _stored(*a, name, index), _stored(*b, other, index)
        conditions.append(all_equal(ours, theirs) if len(ours) == len(theirs) else 0)
    return every(conditions)


def shared_arrays(a: Switch, b: Switch, renamed: Mapping[str, str]) -> list[tuple[str, str]]:
    """`renamed` gives the first one's names for things of the second."""
    pairs = ((renamed.get(name, name), name) for name in sorted(b.externs))
    return [
        (name, other)
        for name, other in pairs
        if isinstance(array := a.externs.get(name), RegisterArray | CounterArray)
        and array.size is not None
        and type(array) is type(b.externs[other])
    ]


def any_index(world: World, array: Extern) -> Scalar:
    assert isinstance(array, RegisterArray | CounterArray) and array.size is not None
    return world.domain.up_to(f"index of {array.name}", max(array.size - 1, 0))


def _stored(switch: Switch, path: Path, name: str, index: Scalar) -> list[Scalar]:
    array, m = switch.externs[name], switch.machine
    assert isinstance(array, RegisterArray | CounterArray)
    m.memory, m.flow.guard = path.memory, 1
    value = array.cells[index]
    return [m.read(cell, NOWHERE) for cell in (value if isinstance(value, list) else [value])]


def same_pieces(a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    """A cheap condition that is enough: the packets are cut alike, and each piece is the same."""
    if len(a) != len(b) or any(x.size != y.size for x, y in zip(a, b, strict=True)):
        return _same_around_payload(a, b)
    return every(
        equal(x.start, y.start)
        & equal(x.end, y.end)
        & (equal(x.start, x.end) | equal(x.bits, y.bits))
        for x, y in zip(a, b, strict=True)
    )


def _same_around_payload(a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    if not a or not b or a[-1].size != b[-1].size or a[-1].bits != b[-1].bits:
        return 0
    same_payload = equal(a[-1].start, b[-1].start) & equal(a[-1].end, b[-1].end)
    return same_payload & _same(gather(a[:-1]), gather(b[:-1]))


def same_bits(a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    """Exact, unless a parser went past the part of the packet that is spelled out."""
    if not a or not b:
        return equal(gather(a).end, gather(b).end)
    x, y = a[-1], b[-1]
    if x[:4] == y[:4]:
        return _same_around_payload(a, b)
    # Past those bits, two payloads agree if they end the same packet at the same place.
    one_source = equal(x.end, y.end) if x.size == y.size and x.bits == y.bits else 0
    spelled_out = every(less(piece.size, piece.end) ^ 1 for piece in (x, y))
    near = every(less(piece.size, piece.start) ^ 1 for piece in (x, y))
    general = _same(gather(a), gather(b)) & near & (one_source | spelled_out)
    return same_pieces(a, b) | general


def _same(a: Piece, b: Piece) -> Scalar:
    size = max(a.size, b.size)
    return equal(a.end, b.end) & equal(a.bits << size - a.size, b.bits << size - b.size)
