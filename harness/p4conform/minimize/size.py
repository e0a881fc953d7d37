"""The one ordering that says which of two cases is simpler."""

import re
from typing import NamedTuple

import p4stf
from p4conform.case import Case

TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|\w+|&&&|\|[+-]\||[<=!]=|&&|\|\||<<|\+\+|\.\.\.?|\S""",
    re.DOTALL,
)
"""Good enough to count and cut any text, whether or not it is P4."""
_STATEMENT = re.compile(r"[;{]|\bif\b")


class Size(NamedTuple):
    """What comes first counts most."""

    packets: int
    statements: int
    """With declarations and commands."""
    tokens: int
    bytes: int
    characters: int
    bits_set: int
    source: str
    script: str


def size(case: Case) -> Size:
    script, packets = p4stf.render(case.script), case.script.packets
    return Size(
        len(packets),
        len(_STATEMENT.findall(case.source)) + len(case.script.commands),
        len(TOKEN.findall(case.source)),
        sum(len(packet.data) for packet in packets),
        len(case.source) + len(script),
        sum(int.from_bytes(packet.data).bit_count() + packet.port for packet in packets),
        case.source,
        script,
    )
