"""What the parsers of P4_16 and P4_14 share: a place in the tokens, spans and complaints."""

from collections import defaultdict
from collections.abc import Callable
from itertools import count
from typing import ClassVar, TypeVar

from p4interp.diagnostics import Position, ProgramError, UnsupportedError
from p4interp.rules import Rule
from p4interp.syntax import errors, limits
from p4interp.syntax import tree as t
from p4interp.syntax.lexer import END_OF_PRAGMA, Token
from p4interp.syntax.walk import children

_T = TypeVar("_T")

END = ""
"""The text of the token after the last."""
_LOOKAHEAD = 4
_new = tuple.__new__


class Cursor:
    grammar: ClassVar[Rule] = errors.GRAMMAR

    def __init__(self, tokens: list[Token], start: Position) -> None:
        end = tokens[-1][1] if tokens else start
        self.texts = [token[0] for token in tokens] + [END] * _LOOKAHEAD
        self.positions = _told_apart([token[1] for token in tokens]) + [end] * _LOOKAHEAD
        self.at = 0
        self.depth = 0
        self._heights: dict[int, int] = {}

    def accept(self, text: str) -> bool:
        if self.texts[self.at] == text:
            self.at += 1
            return True
        return False

    def expect(self, text: str) -> None:
        if self.texts[self.at] != text:
            raise self.unexpected(f"'{text}'")
        self.at += 1

    def separated(
        self, item: Callable[[], _T], close: str, trailing: bool = False
    ) -> tuple[_T, ...]:
        """Read items between commas, and the token that closes them."""
        if self.accept(close):
            return ()
        items = [item()]
        while self.accept(",") and not (trailing and self.texts[self.at] == close):
            items.append(item())
        if not self.accept(close):
            raise self.unexpected(f"',' or '{close}'")
        return tuple(items)

    def braced(self, item: Callable[[], _T]) -> tuple[_T, ...]:
        """Read `{ item item ... }`."""
        self.expect("{")
        items = []
        while (text := self.texts[self.at]) != "}":
            if text == END:
                raise self.unexpected("'}'")
            items.append(item())
        self.at += 1
        return tuple(items)

    def span(self, start: int) -> Position:
        """From the token at `start` to the last one read."""
        first, last = self.positions[start], self.positions[self.at - 1]
        if last <= first or last[0] != first[0]:
            return first
        return _new(Position, (first[0], first[1], first[2], last[3], last[4], first[5]))

    def descend(self) -> None:
        """Enter a level of nesting. The caller leaves it by lowering `depth`."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.too_deep(self.positions[self.at])

    def measured(self, expression: t.Expression, start: int) -> t.Expression:
        """Refuse a tree that is too high. Chains of operators build one without recursion."""
        if self.at - start > limits.NESTING:
            height = 0
            pending: list[tuple[t.Node, int]] = [(expression, 1)]
            while pending:
                node, level = pending.pop()
                known = self._heights.get(id(node))
                height = max(height, level + (known or 0))
                if known is None:
                    pending += [(child, level + 1) for child in children(node)]
            if height + self.depth > limits.NESTING:
                raise self.too_deep(self.positions[start])
            self._heights[id(expression)] = height - 1
        return expression

    def too_deep(self, position: Position) -> UnsupportedError:
        message = f"the program nests deeper than the limit of {limits.NESTING} levels"
        return UnsupportedError(message, position)

    def unexpected(self, wanted: str, hint: str = "") -> ProgramError:
        text, position = self.texts[self.at], self.positions[self.at]
        if text.startswith('"') and not is_closed_string(text):
            return errors.refusal(position, errors.LEXICAL, "this string is never closed")
        if len(text) == 1 and text != END_OF_PRAGMA and not (" " < text <= "~"):
            message = f"the character U+{ord(text):04X} may stand only in comments and strings"
            return errors.refusal(position, errors.LEXICAL, message)
        found = {END: "the end of the input", END_OF_PRAGMA: "the end of the line"}.get(text)
        found = found or "'" + text.partition("\n")[0][:40].rstrip() + "'"
        return errors.refusal(position, self.grammar, f"expected {wanted}, found {found}", hint)


def _told_apart(positions: list[Position]) -> list[Position]:
    """So that coverage counts each statement that one use of a macro expands to."""
    if len(set(positions)) == len(positions):
        return positions
    repeats: dict[Position, count[int]] = defaultdict(count)
    return [each._replace(repeat=n) if (n := next(repeats[each])) else each for each in positions]


def is_closed_string(text: str) -> bool:
    inner = text[1:-1]
    return len(text) > 1 and text[-1] == '"' and (len(inner) - len(inner.rstrip("\\"))) % 2 == 0
