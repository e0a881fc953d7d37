"""The allowed and the observed packets of a finding, with the bytes that differ marked."""

from itertools import zip_longest
from typing import NamedTuple

from p4conform.findings.finding import Evidence, Frame

_ALWAYS_SHOWN = 64
_CONTEXT = 8
"""Past the first bytes of a packet, only so many are shown on each side of a difference."""


class Row(NamedTuple):
    """One packet. Each text comes with whether it differs from the other side."""

    label: str
    port: tuple[str, bool] | None
    bytes: list[tuple[str, bool]]


def byte_diff(evidence: Evidence) -> list[Row]:
    if evidence.packet is None:
        return []
    if evidence.other is not None:
        label, expected = "also allowed", evidence.other
    else:
        label, expected = "allowed", evidence.allowed[0] if evidence.allowed else ()
    rows = [_marked("input", evidence.packet, evidence.packet)]
    for one, other in _paired(list(expected), list(evidence.observed)):
        rows += [_marked(label, one, other), _marked("observed", other, one)]
    return rows


def _paired(ours: list[Frame], theirs: list[Frame]) -> list[tuple[Frame | None, Frame | None]]:
    """The copies of a multicast leave in any order, so the most alike go together."""
    pairs: list[tuple[Frame | None, Frame | None]] = []
    for must_be_equal in (True, False):
        for one in list(ours):
            on_port = (each for each in theirs if not _ports_differ(one, each))
            alike = (
                each for each in on_port if not (must_be_equal and any(_differences(one, each)))
            )
            if other := next(alike, None):
                pairs.append((one, other))
                ours.remove(one)
                theirs.remove(other)
    return [*pairs, *zip_longest(ours, theirs)]


def _marked(label: str, frame: Frame | None, other: Frame | None) -> Row:
    if frame is None:
        return Row(label, None, [])
    pairs = _pairs(frame)
    differs = _differences(frame, other) if other else [True] * len(pairs)
    cells: list[tuple[str, bool]] = []
    is_in_gap = False
    for place, pair in enumerate(pairs):
        near = differs[max(place - _CONTEXT, 0) : place + _CONTEXT + 1]
        if is_hidden := place >= _ALWAYS_SHOWN and not (other and any(near)):
            cells += [("…", False)] * (not is_in_gap)
        else:
            cells += [(f"[byte {place}]", False)] * is_in_gap + [(pair, differs[place])]
        is_in_gap = is_hidden
    port = "any" if frame.port is None else str(frame.port)
    return Row(label, (port, other is None or _ports_differ(frame, other)), cells)


def _ports_differ(one: Frame, other: Frame) -> bool:
    return one.port != other.port and None not in (one.port, other.port)


def _differences(one: Frame, other: Frame) -> list[bool]:
    """For each byte of the longer one."""
    return [
        not (a and b) or any(x != y and "*" not in (x, y) for x, y in zip(a, b, strict=False))
        for a, b in zip_longest(_pairs(one), _pairs(other), fillvalue="")
    ]


def _pairs(frame: Frame) -> list[str]:
    digits = "".join(frame.data.lower().split())
    return [digits[start : start + 2] for start in range(0, len(digits), 2)]
