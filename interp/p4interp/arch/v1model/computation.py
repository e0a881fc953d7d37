"""The extern functions of v1model that compute a value: hashes, checksums and random numbers."""

from __future__ import annotations

from collections.abc import Sequence

from p4interp.arch.hashes import V1MODEL_ALGORITHMS
from p4interp.arch.stateful import own_hash, random_bits
from p4interp.arch.v1model import rules
from p4interp.semantics.bitstrings import Piece, digest_of, gather
from p4interp.semantics.externs import Call
from p4interp.semantics.surroundings import Input, Touch, setting, surroundings, touches
from p4interp.values.scalar import Scalar, equal, less, minimum, ones, select

_RESULT_WIDTHS = {"crc32": 32, "crc32_custom": 32, "identity": 64, "random": 64}


def hashed(
    call: Call, data: int, algorithm: int, skip_invalid: bool, payload: Sequence[Piece] = ()
) -> Scalar:
    name = call.member(algorithm)
    size = _RESULT_WIDTHS.get(name, 16)
    if name not in V1MODEL_ALGORITHMS:
        return own_hash(call, name, call.bits(data, skip_invalid), size, rules.RANDOM)
    pieces = call.pieces(data, skip_invalid)
    if payload:
        padding = -call.width_of(data) % 8
        pieces += [Piece(0, padding, 0, padding), *payload]
    value = digest_of(name, V1MODEL_ALGORITHMS[name], pieces, size)
    if name.endswith("_custom") and surroundings(call.machine).supply:
        # A control plane may give it another polynomial.
        whole = gather(pieces)
        wanted = Input(f"change to {name}", "", (whole.bits, whole.end), size)
        value ^= setting(call.machine, wanted, 0)
    return value


def _checksum(call: Call, payload: Sequence[Piece]) -> Scalar:
    # A field of an invalid header has any value. bmv2 leaves it out of a checksum, but not of a
    # hash, whose fields p4c copies to temporaries.
    return hashed(call, 1, 3, not call.machine.storage.forgets, payload)


@touches(Touch.INPUT)
def hash_(call: Call) -> None:
    call.note(rules.HASH)
    value = hashed(call, data=3, algorithm=1, skip_invalid=False)
    base, count = call.number(2), call.number(4)
    empty = equal(count, 0)
    call[0] = base if empty == 1 else select(empty, base, base + value % count)


@touches(Touch.INPUT)
def random(call: Call) -> None:
    low, high, width = call.number(1), call.number(2), call.width_of(0)
    span = (high - low) & ones(width)
    spread = span.bit_length() if isinstance(span, int) else width
    inside = low + minimum(random_bits(call, spread, rules.RANDOM), span)
    reversed_ = less(high, low)
    anything = 0 if reversed_ == 0 else call.unknown(width, rules.RANDOM)
    call[0] = select(reversed_, anything, inside)


def checksum_is_wrong(call: Call, payload: Sequence[Piece] = ()) -> Scalar:
    call.note(rules.VERIFY_CHECKSUM)

    def differs() -> Scalar:
        return equal(_checksum(call, payload) & ones(call.width_of(2)), call.number(2)) ^ 1

    # A checksum in an invalid header has any value. In practice bmv2 takes it to be right.
    applies = call[0] if call.machine.storage.forgets else call[0] & call.is_in_valid_header(2)
    wrong: Scalar = call.machine.flow.choose(applies, differs, lambda: 0)
    return wrong


def update_checksum(call: Call, payload: Sequence[Piece] = ()) -> None:
    call.note(rules.UPDATE_CHECKSUM)
    call[2] = call.machine.flow.choose(
        call[0], lambda: _checksum(call, payload), lambda: call.number(2)
    )
