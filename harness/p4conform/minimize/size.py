"""The one ordering that says which of two cases is simpler."""

import re

import p4stf
from p4conform.case import Case

TOKEN = re.compile(
    r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\\n])*"|\w+|&&&|\|[+-]\||[<=!]=|&&|\|\||<<|\+\+|\.\.\.?|\S""",
    re.DOTALL,
)
"""Good enough to count and cut any text, whether or not it is P4."""

Size = tuple[int, int, int, int, int, int, str, str]


def size(case: Case) -> Size:
    """Packets count most, then statements and declarations, then tokens, then characters."""
    script, packets = p4stf.render(case.script), case.script.packets
    return (
        len(packets),
        case.source.count(";") + case.source.count("{") + len(case.script.commands),
        count_tokens(case.source),
        sum(len(packet.data) for packet in packets),
        len(case.source) + len(script),
        sum(int.from_bytes(packet.data).bit_count() + packet.port for packet in packets),
        case.source,
        script,
    )


def count_tokens(text: str) -> int:
    return len(TOKEN.findall(text))
