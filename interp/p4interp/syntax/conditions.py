"""The integer expressions of `#if` and `#elif`, with the operators and precedence of C."""

import operator
import re
from collections.abc import Callable

from p4interp.diagnostics import Position, ProgramError, UnsupportedError
from p4interp.syntax import errors, limits
from p4interp.syntax.lexer import Token, is_identifier


class _Unsigned(int):
    """A value of C's widest unsigned type. Any other `int` is of the widest signed one."""


def _typed(value: int, unsigned: bool) -> int:
    return _Unsigned(value % 2**64) if unsigned else (value + 2**63) % 2**64 - 2**63


def _applied(sign: str, left: int, right: int) -> int:
    level, apply = _BINARY[sign]
    unsigned = isinstance(left, _Unsigned)
    if sign not in ("<<", ">>"):
        unsigned |= isinstance(right, _Unsigned)
        left, right = _typed(left, unsigned), _typed(right, unsigned)
    return _typed(apply(left, right), unsigned and level not in _TRUTH_LEVELS)


def _divide(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _shift(value: int, left: int) -> int:
    return value << min(left, 64) if left >= 0 else value >> min(-left, 64)


_BINARY: dict[str, tuple[int, Callable[[int, int], int]]] = {
    "||": (1, lambda a, b: bool(a or b)),
    "&&": (2, lambda a, b: bool(a and b)),
    "|": (3, operator.or_),
    "^": (4, operator.xor),
    "&": (5, operator.and_),
    "==": (6, operator.eq),
    "!=": (6, operator.ne),
    "<": (7, operator.lt),
    ">": (7, operator.gt),
    "<=": (7, operator.le),
    ">=": (7, operator.ge),
    "<<": (8, _shift),
    ">>": (8, lambda a, b: _shift(a, -b)),
    "+": (9, operator.add),
    "-": (9, operator.sub),
    "*": (10, operator.mul),
    "/": (10, _divide),
    "%": (10, lambda a, b: a - b * _divide(a, b)),
}
_UNARY: dict[str, Callable[[int], int]] = {
    "!": operator.not_,
    "~": operator.invert,
    "-": operator.neg,
    "+": operator.pos,
}
_TRUTH_LEVELS = (1, 2, 6, 7)
_TIGHTEST = 11
_NUMBER = r"(?i)(0x[0-9a-f]{1,32}|0b[01]{1,64}|(0[0-7]{0,32})|[1-9][0-9]{0,32})[ul]{0,3}"


def holds(tokens: list[Token], position: Position) -> bool:
    """Evaluate a condition whose macros are expanded. A name that is left counts as 0."""
    condition = _Condition([token[0] for token in reversed(tokens)], position)
    value = condition.value(0, live=True, depth=0)
    condition.expect("")
    return value != 0


class _Condition:
    def __init__(self, pending: list[str], position: Position) -> None:
        self.pending = ["", *pending]
        self.position = position

    def value(self, least: int, live: bool, depth: int) -> int:
        """Read operators of at least this precedence. An operand that is skipped is not `live`."""
        if depth > limits.NESTING:
            message = f"the condition nests deeper than the limit of {limits.NESTING} levels"
            raise UnsupportedError(message, self.position)
        left = self.operand(live, depth + 1)
        while (text := self.pending[-1]) in _BINARY and _BINARY[text][0] >= least:
            level = _BINARY[self.pending.pop()][0]
            skipped = (text == "&&" and not left) or (text == "||" and bool(left))
            right = self.value(level + 1, live and not skipped, depth + 1)
            if text in ("/", "%") and right == 0:
                if live:
                    raise errors.refusal(self.position, errors.DIRECTIVE, "division by zero in #if")
                right = _typed(1, isinstance(right, _Unsigned))
            left = _applied(text, left, right)
        if least == 0 and text == "?":
            self.pending.pop()
            then = self.value(0, live and bool(left), depth + 1)
            self.expect(":")
            otherwise = self.value(0, live and not left, depth + 1)
            unsigned = isinstance(then, _Unsigned) or isinstance(otherwise, _Unsigned)
            return _typed(then if left else otherwise, unsigned)
        return left

    def operand(self, live: bool, depth: int) -> int:
        text = self.pending[-1]
        number = re.fullmatch(_NUMBER, text)
        character = re.fullmatch(r"'[ -~]'", text)
        if not (number or character or text in _UNARY or text == "(" or is_identifier(text)):
            raise self.unexpected("a number")
        self.pending.pop()
        if number:
            value = int(number[1], 8 if number[2] else 0) % 2**64
            return _typed(value, "u" in text.lower() or value >= 2**63)
        if character:
            return ord(text[1])
        if text in _UNARY:
            value = self.value(_TIGHTEST, live, depth)
            return _typed(_UNARY[text](value), isinstance(value, _Unsigned) and text != "!")
        if text == "(":
            inner = self.value(0, live, depth)
            self.expect(")")
            return inner
        return 0

    def expect(self, text: str) -> None:
        if self.pending[-1] != text:
            raise self.unexpected(f"'{text}'" if text else "an operator")
        self.pending.pop()

    def unexpected(self, wanted: str) -> ProgramError:
        found = f"'{self.pending[-1][:40]}'" if self.pending[-1] else "the end of the line"
        message = f"expected {wanted} in the condition, found {found}"
        return errors.refusal(self.position, errors.DIRECTIVE, message)
