"""What a run of a script has to send and to read, as conditions on the unknowns.

A target's observation and a test's expectations are two kinds of such demands.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, product
from math import prod
from typing import ClassVar, NamedTuple, TypeAlias

import p4stf
from p4conform.oracle.matching import holds
from p4conform.reference import Check
from p4conform.symbolic.world import every, some
from p4conform.targets.protocol import Response
from p4interp.arch.architecture import Departure
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.flow import MAX_PATHS, BoundReached
from p4interp.values.scalar import Scalar, clamped, equal, less, ones, shift_right
from p4interp.values.symbolic import Symbolic
from p4stf import Expect, matching

Met: TypeAlias = frozenset[tuple[int, int]]
"""How many of its packets each port has sent."""


class Sending(NamedTuple):
    """The packets that one input causes, in any order."""

    departures: tuple[Departure, ...] = ()
    empty: tuple[Scalar, ...] = ()
    """The ports of the packets with no bytes, each of which is dropped or sent as padding."""


class Ports(NamedTuple):
    wanted: Mapping[int, Sequence[Expect]]
    """The packets of each port that is watched, in order."""
    endless: Collection[int] = ()
    """The ports that may send any packets after those."""
    others_free: bool = False
    """Whether the ports that are not watched may send anything."""
    whole: bool = True
    """Whether a packet must end where its expectation does."""


class Demands(ABC):
    is_by_input: ClassVar[bool]
    """Whether `ports` has just what the one input caused. A failed `assert` may then excuse it."""

    def __init__(self) -> None:
        self._choices = 0

    @abstractmethod
    def ports(self, index: int) -> Ports | None:
        """For the packet at an index of the script. None if the run has ended before it."""

    @abstractmethod
    def reads(self, index: int, check: Check, value: Scalar) -> Scalar:
        """The condition that a check may find this value."""

    def is_complete(self, met: Met) -> bool:
        return True

    def admits(self, ports: Ports, met: Met | None, departure: Departure) -> Scalar:
        """A condition that must hold for one packet to be among those that an input causes."""
        done = dict(met or ())
        found: Scalar = 0
        for number, is_there in _places(ports, departure.port):
            if number is None or number in ports.endless:
                found |= is_there
                continue
            for line in dict.fromkeys(ports.wanted[number][done.get(number, 0) :]):
                if (found := found | is_there & fits(departure.pieces, line, ports.whole)) == 1:
                    return 1
        return found

    def meet(
        self, domain: Symbolic, ports: Ports, met: Met | None, sending: Sending
    ) -> Iterator[tuple[Scalar, Met | None]]:
        """Each way of giving the packets to what is wanted next, with its condition.

        `met` is None where it is no longer known how far the ports have come.
        """
        if met is None:
            yield every(self.admits(ports, None, each) for each in sending.departures), None
            return
        packets = [*(each.pieces for each in sending.departures), *(None for _ in sending.empty)]
        places = [_places(ports, each.port) for each in sending.departures]
        places += ([(None, 1), *_places(ports, port)] for port in sending.empty)
        if prod(map(len, places)) > MAX_PATHS:
            raise BoundReached(f"the copies of a packet may leave in more than {MAX_PATHS} ways")
        for chosen in product(*places):
            by_port = defaultdict(list)
            for (port, _), packet in zip(chosen, packets, strict=True):
                if port is not None:
                    by_port[port].append(packet)
            condition, done = every(condition for _, condition in chosen), dict(met)
            for port, some_packets in by_port.items():
                lines = ports.wanted[port][done.get(port, 0) :][: len(some_packets)]
                done[port] = done.get(port, 0) + len(lines)
                if len(lines) < len(some_packets) and port not in ports.endless:
                    condition = 0
                if condition != 0:
                    rows = [[_meets(p, line, ports) for p in some_packets] for line in lines]
                    condition &= self._each_has_its_own(domain, rows)
            if not self.is_by_input:
                yield condition, frozenset(each for each in done.items() if each[1])
            elif all(done.get(port) == len(lines) for port, lines in ports.wanted.items()):
                yield condition, met

    def _each_has_its_own(self, domain: Symbolic, rows: list[list[Scalar]]) -> Scalar:
        """The condition that each row has a true column that no other row takes."""
        if all(isinstance(each, int) for row in rows for each in row):
            columns = [[n for n, each in enumerate(row) if each == 1] for row in rows]
            return int(matching.representatives(columns) is not None)
        takers: dict[int, list[Scalar]] = defaultdict(list)
        conditions = []
        for row in rows:
            possible = [(column, each) for column, each in enumerate(row) if each != 0]
            self._choices += 1
            choice = domain.variable(
                f"pairing {self._choices}", max(len(possible) - 1, 0).bit_length()
            )
            conditions.append(some(equal(choice, n) & each for n, (_, each) in enumerate(possible)))
            for n, (column, _) in enumerate(possible):
                takers[column].append(equal(choice, n))
        clashes = (a & b for column in takers.values() for a, b in combinations(column, 2))
        return every(conditions) & (some(clashes) ^ 1)


class Observed(Demands):
    """Just what a target sent and read."""

    is_by_input = True

    def __init__(self, responses: Sequence[Response]) -> None:
        super().__init__()
        self._answers = {each.command: each for each in responses}

    def ports(self, index: int) -> Ports | None:
        if index not in self._answers:
            return None
        wanted = defaultdict(list)
        for each in self._answers[index].sent:
            wanted[each.port].append(Expect.of(each.port, each.data))
        return Ports(dict(wanted))

    def reads(self, index: int, check: Check, value: Scalar) -> Scalar:
        reading = self._answers[index].reading if index in self._answers else None
        return 1 if reading is None else equal(value, reading)


class Expected(Demands):
    """What the lines of a test ask for."""

    is_by_input = False

    def __init__(self, script: p4stf.Script, strict: bool) -> None:
        super().__init__()
        expected, endless = matching.expected_by_port(script)
        watched = {port: expected.get(port, []) for port in matching.named_ports(script)}
        self._ports = Ports(watched, endless, not strict, strict)
        packets = [n for n, each in enumerate(script.commands) if isinstance(each, p4stf.Packet)]
        own = dict.fromkeys(matching.lines_by_input(script, p4stf.Allow), Ports({}, (), True))
        own |= dict.fromkeys(matching.silent_inputs(script), Ports({}))
        self._own = {packets[n]: ports for n, ports in own.items() if n < len(packets)}

    def ports(self, index: int) -> Ports:
        return self._own.get(index, self._ports)

    def reads(self, index: int, check: Check, value: Scalar) -> Scalar:
        return holds(check, value)

    def is_complete(self, met: Met) -> bool:
        return met == {(port, len(lines)) for port, lines in self._ports.wanted.items() if lines}


def _elsewhere(ports: Ports, port: Scalar) -> Scalar:
    if not ports.others_free:
        return 0
    if isinstance(port, int):
        return int(port not in ports.wanted)
    return some(equal(port, number) for number in ports.wanted) ^ 1


def _places(ports: Ports, port: Scalar) -> list[tuple[int | None, Scalar]]:
    """The watched ports that it may be, and None for any other, each with its condition."""
    watched = [port] if isinstance(port, int) else ports.wanted
    places = [(number, equal(port, number)) for number in watched if number in ports.wanted]
    return [each for each in (*places, (None, _elsewhere(ports, port))) if each[1] != 0]


def _meets(pieces: Sequence[Piece] | None, line: Expect, ports: Ports) -> Scalar:
    """None stands for a packet with no bytes."""
    return int(not any(line.data)) if pieces is None else fits(pieces, line, ports.whole)


def fits(pieces: Sequence[Piece], expected: Expect, whole: bool) -> Scalar:
    """The condition that a packet meets an expectation. It may end within its last byte."""
    size = 8 * len(expected.data)
    data = int.from_bytes(expected.data)
    cared = ones(size) & ~int.from_bytes(expected.wildcard)
    condition: Scalar = 1
    offset: Scalar = 0
    for piece in pieces:
        # With room in front, the piece's first bit has a place even if it starts later.
        place, room = (offset + piece.size - piece.start), size + piece.size
        wanted, mask = (
            Piece(each, room, 0, room).window(clamped(place), piece.size) for each in (data, cared)
        )
        every_bit = ones(piece.size)
        mask &= shift_right(every_bit, piece.start, piece.size)
        mask &= shift_right(every_bit, piece.end, piece.size) ^ every_bit
        if (condition := condition & equal(piece.bits & mask, wanted & mask)) == 0:
            return 0
        offset += piece.length
    length = (offset + 7) >> 3
    if expected.exact or (whole and expected.data):
        return condition & equal(length, len(expected.data))
    return condition & (less(length, len(expected.data)) ^ 1)
