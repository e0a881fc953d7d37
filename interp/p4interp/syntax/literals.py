"""Integer literals: an optional width and signedness, an optional base, and digits."""

import re
from functools import lru_cache

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.rules import Rule
from p4interp.syntax import errors, limits
from p4interp.syntax import tree as t

_INTEGER = re.compile(
    r"(?:([0-9]{1,20})([ws]))?(?:0([xXoOdDbB])|(?=[0-9])|(?<=[ws])(?=_))([0-9a-fA-F_]+)"
)
_BASES = {"x": 16, "o": 8, "d": 10, "b": 2}


def integer_literal(text: str, position: Position, rule: Rule = errors.INTEGER) -> t.Integer:
    if len(text) > limits.LITERAL_DIGITS and "x" not in text.lower():
        message = f"the literal is longer than the limit of {limits.LITERAL_DIGITS:,} digits"
        raise UnsupportedError(message, position)
    parts = _integer_parts(text)
    if parts is None:
        raise errors.refusal(position, rule, f"{text[:40]} is not an integer literal")
    value, width, signed, base = parts
    return t.Integer(value, width, signed, base=base, position=position)


@lru_cache(maxsize=1024)
def _integer_parts(text: str) -> tuple[int, int | None, bool, int] | None:
    match = _INTEGER.fullmatch(text)
    if match is None:
        return None
    width, sign, prefix, digits = match.groups()
    base = _BASES[prefix.lower()] if prefix else 10
    try:
        value = int("0_0" + digits.replace("_", ""), base)
    except ValueError:
        return None
    return value, int(width) if width else None, sign == "s", base
