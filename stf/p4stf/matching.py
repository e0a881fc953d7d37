"""Whether the packets that came out meet the expectations of a script."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import zip_longest

from p4stf.commands import Expect, NoPacket, Packet, Script
from p4stf.printer import excerpt_bytes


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

    The second are those whose last `expect` has no bytes. Before a line that has some, an `expect`
    with none stands for one packet.
    """
    expected: dict[int, list[Expect]] = {}
    for expectation in script.expectations:
        expected.setdefault(expectation.port, []).append(expectation)
    endless = set()
    for port, lines in expected.items():
        while lines and not lines[-1].data and not lines[-1].exact:
            lines.pop()
            endless.add(port)
    return expected, frozenset(endless)


def silent_inputs(script: Script) -> dict[int, int]:
    """The inputs, counting from 0, for which `no_packet` forbids any output; with its line."""
    silent, inputs = {}, 0
    for command in script.commands:
        if isinstance(command, Packet):
            inputs += 1
        elif isinstance(command, NoPacket):
            silent[max(inputs - 1, 0)] = command.line
    return silent


def match(script: Script, outputs: Sequence[Iterable[Sent]], *, strict: bool = False) -> Matching:
    """Match what each `packet` line caused, in order, against the script's expectations.

    The n-th packet on a port must meet the n-th `expect` of that port, wherever that line
    stands. `strict` also refuses trailing bytes, and packets on ports that no line names.
    """
    mismatches, relied = [], []
    inputs, silent = script.packets, silent_inputs(script)
    for expected, cause, sent in _pairs(script, outputs, strict):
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
