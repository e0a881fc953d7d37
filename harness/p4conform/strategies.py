"""Hypothesis strategies for P4 programs, their table entries and their packets. All shrink."""

from collections.abc import Iterable
from dataclasses import replace

from hypothesis import strategies as st

import p4stf
from p4conform.case import Case
from p4conform.generate.choices import Choices, SeededChoices
from p4conform.generate.features import CORNERS, Feature
from p4conform.generate.programs.assembly import ARCHITECTURES, generate_program

_ORDINARY = tuple(f for f in Feature if f not in CORNERS and f is not Feature.UNSPECIFIED)


class _DrawnChoices(Choices):
    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def below(self, limit: int) -> int:
        return self._draw(st.integers(0, limit - 1)) if limit > 1 else 0

    def bulk(self) -> Choices:
        # Packets take thousands of decisions, more than Hypothesis holds for one example.
        return SeededChoices(self.below(1 << 32))


def cases(
    *, arch: str = "v1model", features: Iterable[str] | None = None, bodies: int = 1
) -> st.SearchStrategy[Case]:
    """Well-typed programs, each with entries and with packets that reach its statements.

    `features` names the constructs that may appear. The default is every one whose result the
    specification fixes, less the corners that some target is known to refuse or get wrong.
    `bodies` is the most independent tests in one program.
    """
    if arch not in ARCHITECTURES:
        raise ValueError(f"arch must be one of {', '.join(ARCHITECTURES)}, not {arch!r}")
    if bodies < 1:
        raise ValueError(f"bodies must be at least 1, not {bodies}")
    allowed = _ORDINARY if features is None else tuple(map(Feature, sorted(features)))
    return _cases(arch, allowed, bodies)


@st.composite
def _cases(draw: st.DrawFn, arch: str, allowed: tuple[Feature, ...], bodies: int) -> Case:
    chosen = frozenset(feature for feature in allowed if draw(st.booleans()))
    source, script, _ = generate_program(_DrawnChoices(draw), chosen, arch, bodies)
    return Case("example", source, script)


def programs(
    *, arch: str = "v1model", features: Iterable[str] | None = None, bodies: int = 1
) -> st.SearchStrategy[str]:
    """The text of well-typed programs. The arguments are those of `cases`."""
    return cases(arch=arch, features=features, bodies=bodies).map(lambda case: case.source)


def packets(case: Case) -> st.SearchStrategy[p4stf.Packet]:
    """Packets for a case: its own with a few bytes changed or, if it has none, any bytes."""
    known = [packet for packet in case.script.packets if packet.data]
    if not known:
        return st.builds(p4stf.Packet, st.integers(0, 3), st.binary(min_size=1, max_size=128))
    return st.sampled_from(known).flatmap(_variants)


@st.composite
def _variants(draw: st.DrawFn, packet: p4stf.Packet) -> p4stf.Packet:
    data = bytearray(packet.data)
    changes = st.tuples(st.integers(0, len(data) - 1), st.integers(0, 255))
    for offset, byte in draw(st.lists(changes, max_size=4)):
        data[offset] = byte
    return p4stf.Packet(packet.port, bytes(data))


def entries(case: Case) -> st.SearchStrategy[tuple[p4stf.Add, ...]]:
    """Entries for the tables of a case: any subset of its own, in any order."""
    added = [command for command in case.script.commands if isinstance(command, p4stf.Add)]
    if not added:
        return st.just(())
    return st.lists(st.sampled_from(added), unique=True).map(tuple)


@st.composite
def _scripted(draw: st.DrawFn, case: Case, most: int) -> Case:
    setup = [c for c in case.script.commands if not isinstance(c, p4stf.Add | p4stf.Packet)]
    sent = draw(st.lists(packets(case), min_size=1, max_size=most))
    return replace(case, script=p4stf.Script((*setup, *draw(entries(case)), *sent)))


def scripts(case: Case, *, most_packets: int = 8) -> st.SearchStrategy[Case]:
    """The same program with other entries and packets, which shrink to one packet."""
    return _scripted(case, most_packets)
