"""Whether the packets that came out meet the expectations of a script."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import zip_longest
from typing import TypeVar

from p4stf.commands import Allow, Expect, NoPacket, Packet, Script
from p4stf.printer import excerpt_bytes

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True)
class Sent:
    """A packet that came out."""

    port: int
    data: bytes
    unknown: bytes = b""
    """Empty, or as long as `data` with a 1 for each bit that may have either value."""


class Problem(Enum):
    MISSING = "missing"
    UNEXPECTED = "unexpected"
    DIFFERENT = "different"
    TOO_SHORT = "too short"
    TOO_LONG = "too long"


@dataclass(frozen=True, slots=True)
class Mismatch:
    problem: Problem
    expected: Expect | None
    sent: Sent | None
    cause: int | None = None
    """Which input, counting from 0, caused `sent`."""
    line: int = 0

    def __str__(self) -> str:
        expected, sent = self.expected, self.sent
        if expected is None:
            assert sent is not None
            got = excerpt_bytes(sent.data, sent.unknown)
            return f"unexpected packet on port {sent.port}: {got}"
        if sent is None:
            wanted = excerpt_bytes(expected.data, expected.wildcard) or "any packet"
            return f"no packet on port {expected.port}, expected {wanted}"
        first = first_difference(expected, sent)
        if self.problem is Problem.DIFFERENT:
            fault = f"differs at byte {first}"
        else:
            fault = f"has {len(sent.data)} bytes, not {len(expected.data)}"
        wanted = excerpt_bytes(expected.data, expected.wildcard, first) or "any packet"
        got = excerpt_bytes(sent.data, sent.unknown, first)
        return f"the packet on port {sent.port} {fault}\n  expected {wanted}\n  sent     {got}"


@dataclass(frozen=True, slots=True)
class Matching:
    mismatches: tuple[Mismatch, ...]
    relied_on_unknown: tuple[tuple[Expect, Sent], ...] = ()
    """The expectations that were met only by choosing a value for unknown bits."""

    @property
    def passed(self) -> bool:
        return not self.mismatches


def differing_bits(expected: Expect, sent: Sent) -> bytes:
    """Over the length that both have, the bits that both fix and in which they disagree."""
    size = min(len(expected.data), len(sent.data))
    free = _leading(expected.wildcard, size) | _leading(sent.unknown, size)
    return ((_leading(expected.data, size) ^ _leading(sent.data, size)) & ~free).to_bytes(size)


def first_difference(expected: Expect, sent: Sent) -> int:
    """The place of the first byte that differs, or else the end of the shorter packet."""
    differing = differing_bits(expected, sent)
    return len(differing) - len(differing.lstrip(b"\0"))


def compare(expected: Expect, sent: Sent, *, strict: bool = False) -> Problem | None:
    """What keeps the bytes of one packet from meeting one expectation, if anything does."""
    if any(differing_bits(expected, sent)):
        return Problem.DIFFERENT
    if len(sent.data) < len(expected.data):
        return Problem.TOO_SHORT
    whole = expected.exact or (strict and bool(expected.data))
    return Problem.TOO_LONG if whole and len(sent.data) > len(expected.data) else None


def relies_on_unknown(expected: Expect, sent: Sent) -> bool:
    size = min(len(expected.data), len(sent.data))
    return bool(_leading(sent.unknown, size) & ~_leading(expected.wildcard, size))


def named_ports(script: Script) -> frozenset[int]:
    """The ports that p4c's runner watches: those of `packet` lines as well as `expect` lines."""
    return frozenset(c.port for c in script.commands if isinstance(c, Packet | Expect))


def expected_by_port(script: Script) -> tuple[dict[int, list[Expect]], frozenset[int]]:
    """The packets that each port must send, and the ports that may send any number after those.

    The second are those whose last `expect` has no bytes.
    """
    expected: dict[int, list[Expect]] = {}
    for expectation in script.expectations:
        expected.setdefault(expectation.port, []).append(expectation)
    endless = (port for port, (*_, last) in expected.items() if not (last.data or last.exact))
    return expected, frozenset(endless)


def lines_by_input(script: Script, kind: type[_T]) -> dict[int, list[_T]]:
    """The commands of a kind, by the `packet` that they follow, counting from 0."""
    found: dict[int, list[_T]] = {}
    inputs = 0
    for command in script.commands:
        inputs += isinstance(command, Packet)
        if isinstance(command, kind):
            found.setdefault(max(inputs - 1, 0), []).append(command)
    return found


def silent_inputs(script: Script) -> dict[int, int]:
    """The inputs for which `no_packet` forbids any output; with its line."""
    return {cause: lines[-1].line for cause, lines in lines_by_input(script, NoPacket).items()}


def allows(allow: Allow, sent: Sequence[Sent], *, strict: bool = False) -> bool:
    """Whether these are its packets."""
    if len(sent) != len(allow.packets):
        return False
    rows = [
        [n for n, s in enumerate(sent) if _is_at(w, s) and not compare(w, s, strict=strict)]
        for w in allow.packets
    ]
    return representatives(rows) is not None


def not_allowed(lines: Sequence[Allow], sent: Sequence[Sent], strict: bool, cause: int) -> Mismatch:
    """How the packets differ from the nearest of the lines, of which none allows them."""

    def distance(allow: Allow) -> tuple[int, int]:
        elsewhere = sum(not any(_is_at(w, each) for w in allow.packets) for each in sent)
        return elsewhere, abs(len(allow.packets) - len(sent))

    nearest = min(lines, key=distance)
    left = list(nearest.packets)
    for each in sent:
        there = {w: compare(w, each, strict=strict) for w in left if _is_at(w, each)}
        if not there:
            return Mismatch(Problem.UNEXPECTED, None, each, cause, nearest.line)
        wanted = min(there, key=lambda w: there[w] is not None)
        if problem := there[wanted]:
            return Mismatch(problem, wanted, each, cause, nearest.line)
        left.remove(wanted)
    return Mismatch(Problem.MISSING, left[0], None, cause, nearest.line)


def _is_at(expected: Expect, sent: Sent) -> bool:
    return sent.port & ~expected.port_wildcard == expected.port


def representatives(rows: Sequence[Sequence[int]]) -> list[int] | None:
    """A number from each row, no two of them equal: bipartite matching, by augmenting paths."""
    owner: dict[int, int] = {}

    def assign(row: int, tried: set[int]) -> bool:
        for number in sorted(rows[row], key=owner.__contains__):
            if number not in tried:
                tried.add(number)
                if number not in owner or assign(owner[number], tried):
                    owner[number] = row
                    return True
        return False

    if not all(assign(row, set()) for row in range(len(rows))):
        return None
    return sorted(owner, key=owner.__getitem__)


def match(script: Script, outputs: Sequence[Iterable[Sent]], *, strict: bool = False) -> Matching:
    """Match what each `packet` line caused, in order, against the script's expectations.

    The n-th packet on a port must meet the n-th `expect` of that port, wherever that line
    stands. `strict` also refuses trailing bytes, and packets on ports that no line names.
    What a packet with `allow` lines causes is matched against those alone.
    """
    mismatches, relied = [], []
    inputs, silent = script.packets, silent_inputs(script)
    caused = list(map(list, outputs))
    for cause, lines in lines_by_input(script, Allow).items():
        if cause < len(caused):
            if not any(allows(each, caused[cause], strict=strict) for each in lines):
                mismatches.append(not_allowed(lines, caused[cause], strict, cause))
            caused[cause] = []
    for expected, cause, sent in _pairs(script, caused, strict):
        if sent is None:
            assert expected is not None
            mismatches.append(Mismatch(Problem.MISSING, expected, None, line=expected.line))
        elif expected is None:
            line = silent.get(cause) or (inputs[cause].line if cause < len(inputs) else 0)
            mismatches.append(Mismatch(Problem.UNEXPECTED, None, sent, cause, line))
        elif problem := compare(expected, sent, strict=strict):
            mismatches.append(Mismatch(problem, expected, sent, cause, expected.line))
        elif relies_on_unknown(expected, sent):
            relied.append((expected, sent))
    return Matching(tuple(sorted(mismatches, key=lambda m: m.line)), tuple(relied))


def _pairs(
    script: Script, outputs: Sequence[Iterable[Sent]], strict: bool
) -> Iterator[tuple[Expect | None, int, Sent | None]]:
    watched, silent = named_ports(script), silent_inputs(script)
    expected, endless = expected_by_port(script)
    arrived: dict[int, list[tuple[int, Sent]]] = defaultdict(list)
    for cause, packets in enumerate(outputs):
        for sent in packets:
            if cause in silent:
                yield None, cause, sent
            elif strict or sent.port in watched:
                arrived[sent.port].append((cause, sent))
    for port in sorted({*expected, *arrived}):
        lines = expected.get(port, [])
        judged = arrived[port][: len(lines) if port in endless else None]
        for wanted, arrival in zip_longest(lines, judged):
            cause, packet = arrival or (0, None)
            yield wanted, cause, packet


def _leading(data: bytes, size: int) -> int:
    """The first `size` bytes as a number; 0 for an empty mask."""
    return int.from_bytes(data[:size])
