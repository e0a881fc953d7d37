"""When two symbolic runs send the same packets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import permutations

from p4conform.symbolic.exploration import Leaving, Path
from p4conform.symbolic.splices import coalesced
from p4conform.symbolic.world import World, all_equal, every, some
from p4interp.semantics.bitstrings import gather
from p4interp.semantics.layout import value_and_mask
from p4interp.semantics.pieces import Piece
from p4interp.values.scalar import Scalar, equal, less, minimum

_MAX_PERMUTED = 4

HasPort = Callable[[Scalar], Scalar]
SamePacket = Callable[[World, Sequence[Piece], Sequence[Piece]], Scalar]


def same_outputs(
    world: World, a: Path, b: Path, same_packet: SamePacket, has_port: HasPort | None = None
) -> Scalar:
    """Both halt, or both send the same packets in some order, on the ports that count."""

    def same(one: Leaving | None, other: Leaving | None) -> Scalar:
        if one is None or other is None:
            return 0
        if (one.way, len(one.carried)) != (other.way, len(other.carried)):
            return 0
        carried = zip(*(map(value_and_mask, each.carried) for each in (one, other)), strict=True)
        alike = equal(one.port, other.port) & every(all_equal(*pair) for pair in carried)
        return 0 if alike == 0 else alike & same_packet(world, one.pieces, other.pieces)

    ours, theirs = _unseen(a, b, has_port), _unseen(b, a, has_port)
    count = max(len(ours), len(theirs))
    ours, theirs = (each + [(None, 1)] * (count - len(each)) for each in (ours, theirs))
    matched: Scalar = 0
    if has_port or len(a.departures) == len(b.departures):
        pairs = [[gone & lost | same(one, other) for other, lost in theirs] for one, gone in ours]
        matched = _some_order(pairs)
    return equal(a.alive, b.alive) & ((a.alive ^ 1) | matched)


def _unseen(
    path: Path, other: Path, has_port: HasPort | None
) -> list[tuple[Leaving | None, Scalar]]:
    """Each packet, with the condition that it goes to a port that does not count.

    One that comes back from such a port counts, unless the other program sends one there.
    """
    if has_port is None:
        return [(each, 0) for each in path.departures]
    ports = [each.port for each in other.departures if not each.way]
    return [
        (
            each,
            (has_port(each.port) ^ 1) & (some(equal(each.port, p) for p in ports) | (not each.way)),
        )
        for each in path.departures
    ]


def _some_order(pairs: list[list[Scalar]]) -> Scalar:
    """That each row can have a column of its own. Of many, only the order as it stands is tried."""
    count = len(pairs)
    orders = permutations(range(count)) if count <= _MAX_PERMUTED else [tuple(range(count))]
    return some(every(pairs[n][k] for n, k in enumerate(order)) for order in orders)


def same_pieces(world: World, a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    """A cheap condition that is enough: the payloads are the same, and so is each field."""
    (ours, payload), (theirs, other) = _split(world, a), _split(world, b)
    same = _same_piece(payload, other)
    for left, right in _aligned(ours, theirs):
        if [piece.size for piece in left] == [piece.size for piece in right]:
            same &= every(map(_same_piece, left, right))
        else:
            same &= _same_joined(left, right)
    return same


def same_bits(world: World, a: Sequence[Piece], b: Sequence[Piece]) -> Scalar:
    """Exact, but for the bits of the payload that only a free window shows."""
    while a and b and a[0][:4] == b[0][:4]:
        a, b = a[1:], b[1:]
    while a and b and a[-1][:4] == b[-1][:4]:
        a, b = a[:-1], b[:-1]
    (ours, payload), (theirs, other) = _split(world, a), _split(world, b)
    # Past the longest headers both have payload, which agrees if it comes from the same place.
    width = max(sum(piece.size for piece in headers) for headers in (ours, theirs))
    starts = _with_payload(world, ours, payload, width), _with_payload(world, theirs, other, width)
    before_ours, before_theirs = (sum(piece.length for piece in each) for each in (ours, theirs))
    length = before_ours + payload.length
    in_step = equal(payload.start + before_theirs, other.start + before_ours)
    same_length = equal(length, before_theirs + other.length)
    return same_length & equal(*starts) & (in_step | less(length, width + 1))


def _split(world: World, pieces: Sequence[Piece]) -> tuple[Sequence[Piece], Piece]:
    """The headers and the payload, which may be empty."""
    if pieces and pieces[-1].bits is world.packet.bits:
        return pieces[:-1], pieces[-1]
    return pieces, world.packet._replace(end=0)


def _aligned(
    a: Sequence[Piece], b: Sequence[Piece]
) -> Iterator[tuple[Sequence[Piece], Sequence[Piece]]]:
    """Runs of fields that are likely to stand for one another."""
    if [piece.size for piece in a] == [piece.size for piece in b]:
        yield a, b
        return
    ours, theirs = (
        [(piece.name.partition(".")[2], piece.size) for piece in each] for each in (a, b)
    )
    matcher = SequenceMatcher(None, ours, theirs, autojunk=False)
    for _, low, high, start, end in matcher.get_opcodes():
        yield a[low:high], b[start:end]


def _same_piece(a: Piece, b: Piece) -> Scalar:
    same_bounds = equal(a.start, b.start) & equal(a.end, b.end)
    return same_bounds & (equal(a.start, a.end) | equal(a.bits, b.bits))


def _same_joined(left: Sequence[Piece], right: Sequence[Piece]) -> Scalar:
    if not left or not right:
        return every(equal(piece.start, piece.end) for piece in (*left, *right))
    a, b = gather(coalesced(left)), gather(coalesced(right))
    size = max(a.size, b.size)
    return equal(a.end, b.end) & equal(a.bits << size - a.size, b.bits << size - b.size)


def _with_payload(world: World, headers: Sequence[Piece], payload: Piece, width: int) -> Scalar:
    """The first bits of a packet, and zeros past its end."""
    bits = world.window(payload.start, width)[0] if width else 0
    whole = gather([*coalesced(headers), Piece(bits, width, 0, minimum(payload.length, width))])
    return whole.bits >> whole.size - width
