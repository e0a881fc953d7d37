"""Hypothesis strategies for P4 programs, their table entries and their packets. All shrink."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from hypothesis import strategies as st

import p4stf
from p4conform.case import Case
from p4conform.generate.choices import Choices, SeededChoices
from p4conform.generate.entries import entries_for
from p4conform.generate.features import CORNERS, Feature
from p4conform.generate.inputs import packet_for
from p4conform.generate.programs.assembly import ARCHITECTURES, generate_program
from p4conform.generate.selection import Selection
from p4conform.switch import Switch
from p4conform.testgen.headers import Dissector
from p4conform.testgen.variation import Example, examples
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instantiated
from p4interp.semantics.flow import BoundReached
from p4interp.values.scalar import ones

_T = TypeVar("_T")
_WAYS = ("sent",) * 5 + ("any",) * 3 + ("damage", "walk")
_ORDINARY = tuple(f for f in Feature if f not in CORNERS and f is not Feature.UNSPECIFIED)


class _DrawnChoices(Choices):
    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def below(self, limit: int) -> int:
        return self._draw(st.integers(0, limit - 1)) if limit > 1 else 0

    def together(self, make: Callable[[], _T]) -> _T:
        return self._draw(st.builds(make))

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
    source, script, _ = generate_program(_DrawnChoices(draw), Selection(chosen), arch, bodies)
    return Case("example", source, script)


def programs(
    *, arch: str = "v1model", features: Iterable[str] | None = None, bodies: int = 1
) -> st.SearchStrategy[str]:
    """The text of well-typed programs. The arguments are those of `cases`."""
    return cases(arch=arch, features=features, bodies=bodies).map(lambda case: case.source)


def entries(case: Case) -> st.SearchStrategy[tuple[p4stf.Add, ...]]:
    """Entries for the tables of any program."""
    return _entries(case.instantiated())


@st.composite
def _entries(draw: st.DrawFn, program: Instantiated) -> tuple[p4stf.Add, ...]:
    return entries_for(program, _DrawnChoices(draw))


def packets(
    program: Case | Switch, condition: str = "", *, seconds: float = 10.0
) -> st.SearchStrategy[p4stf.Packet]:
    """Packets that spread over the paths of any program, under its entries.

    The solver gets up to `seconds` of processor time to find the paths. Every packet meets the
    `condition`, which is P4 over the parser's parameters. Raises `ValueError` if none can.
    """
    case = program if isinstance(program, Case) else program.case
    try:
        paths, dissector = examples(case, condition, seconds)
    except (UnsupportedError, BoundReached):
        if condition:
            raise
        return _walks(case)
    if condition and not paths:
        raise ValueError(f"no packet was found that meets `{condition}`")
    sent = [path for path in paths if path[0].path and path[0].path[1]]
    return _packets(case, sent or paths, paths, dissector) if paths else _walks(case)


@st.composite
def _walks(draw: st.DrawFn, case: Case) -> p4stf.Packet:
    added = tuple(c for c in case.script.commands if isinstance(c, p4stf.Add))
    return packet_for(case.instantiated(), added, _DrawnChoices(draw))


@st.composite
def _packets(
    draw: st.DrawFn,
    case: Case,
    sent: list[list[Example]],
    every: list[list[Example]],
    dissector: Dissector,
) -> p4stf.Packet:
    """Half of them are of paths on which something is sent, and a few leave their path."""
    way = draw(st.sampled_from(_WAYS))
    example = draw(st.sampled_from(draw(st.sampled_from(sent if way == "sent" else every))))
    values = {field: draw(st.integers(0, ones(field.width))) for field in example.fields}
    packet = stray = example.varied(values)
    if way == "walk":
        stray = draw(_walks(case))
    elif way == "damage":
        data = bytearray(packet.data)
        changes = st.tuples(st.integers(0, len(data) - 1), st.integers(0, 255))
        for offset, byte in draw(st.lists(changes, max_size=4)):
            data[offset] = byte
        stray = p4stf.Packet(packet.port, bytes(data))
    return stray if dissector.allows(stray) else packet
