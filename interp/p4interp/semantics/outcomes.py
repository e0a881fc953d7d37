"""What a packet causes, in the concrete domain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from p4interp.semantics.bitstrings import Piece, concatenate
from p4interp.semantics.memory import Memory
from p4interp.values.concrete import parts
from p4interp.values.scalar import Origin, Scalar


class Span(NamedTuple):
    """A named run of bits in a packet, such as `hdr.ipv4.ttl` or `payload`."""

    name: str
    offset: int
    width: int
    origins: frozenset[Origin]


@dataclass(frozen=True, slots=True)
class Output:
    """A packet that leaves the switch."""

    port: Scalar
    """An `int`, or a `Partial` if the port is not fully known."""
    data: bytes
    """Unknown bits are 0 here."""
    unknown: bytes
    """As long as `data`, with a 1 for each unknown bit."""
    pieces: tuple[Piece, ...] = ()

    @property
    def fields(self) -> tuple[Span, ...]:
        spans = []
        offset = 0
        for piece in self.pieces:
            assert isinstance(piece.start, int) and isinstance(piece.end, int)
            left = piece.end - piece.start
            for suffix, full in piece.fields or (("", left),):
                if width := min(full, left):
                    spans.append(Span(piece.name + suffix, offset, width, parts(piece.bits)[2]))
                    offset += width
                    left -= width
        return tuple(spans)


def output_of(port: Scalar, pieces: Sequence[Piece]) -> Output:
    """From pieces whose bounds are known. If they end within a byte, the rest of it is 0."""
    bits, width = concatenate(pieces)
    known, unknown, _ = parts(bits << -width % 8)
    size = (width + 7) // 8
    return Output(port, known.to_bytes(size), unknown.to_bytes(size), tuple(pieces))


@dataclass(frozen=True, slots=True)
class Outcome:
    """One allowed result of a packet."""

    outputs: tuple[Output, ...]
    """They leave in any order, also where they share a port."""
    memory: Memory
    """The state that it leaves for the next packet."""
    choices: frozenset[Origin] = frozenset()
    """What left open the branches that were taken to get here."""
    halted: str = ""
    """Why it is not said what the switch does here: an `assert` fails, or an output is empty."""
    failed: bool = False
    """Whether it is the first of those, so that the packet was not run to its end."""
