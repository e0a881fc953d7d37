"""Macro definitions and their expansion, as in C: arguments, `#`, `##` and `__VA_ARGS__`."""

from itertools import count
from typing import NamedTuple

from p4interp.diagnostics import Position, UnsupportedError
from p4interp.syntax import errors, limits
from p4interp.syntax.lexer import FINAL, REMARK, SPACED, Token, is_identifier, spell, spellings_of

_END = 8
"""A token's flag: it is no token, but marks where the expansion of the macro it names ends."""


class Macro(NamedTuple):
    name: str
    parameters: tuple[str, ...] | None
    body: tuple[tuple[str, int], ...]
    """The text and the flags of each token."""
    definition: str
    """What follows `#define`."""
    variadic: bool = False


_COMPUTED = ("__LINE__", "__FILE__", "__COUNTER__", "__has_include")
BUILT_IN = {name: Macro(name, None, (), name) for name in _COMPUTED} | {
    name: Macro(name, None, (("1", SPACED),), f"{name} 1")
    for name in ("__STDC__", "__STDC_HOSTED__", "__ASSEMBLER__")
}

_DEFINED = Macro("defined", None, (), "defined")
"""A macro only while a condition is expanded, so that the body of another may use it."""


def define(tokens: list[Token], position: Position) -> Macro:
    """Read what follows `#define`."""
    if not tokens or not is_identifier(tokens[0][0]) or tokens[0][0] == "defined":
        raise errors.refusal(position, errors.DIRECTIVE, "#define needs the name of a macro")
    name, body = tokens[0][0], tokens[1:]
    parameters, variadic = None, False
    if body and body[0][0] == "(" and not body[0][2] & SPACED:
        texts = [token[0] for token in body]
        close = texts.index(")") if ")" in texts else 0
        listed, body = texts[1:close], body[close + 1 :]
        if variadic := listed[-1:] == ["..."]:
            listed[-1:] = [] if len(listed) % 2 == 0 else ["__VA_ARGS__"]
        parameters = tuple(listed[::2])
        if (
            not close
            or listed[1::2] != [","] * (len(parameters) - 1)
            or not all(map(is_identifier, parameters))
            or len(set(parameters)) < len(parameters)
        ):
            message = f"the parameters of macro {name} must be distinct names between commas"
            raise errors.refusal(position, errors.DIRECTIVE, message)
    if body and "##" in (body[0][0], body[-1][0]):
        raise errors.refusal(position, errors.DIRECTIVE, "## needs a token on each side")
    spelled = tuple((text, flags) for text, _, flags in body)
    return Macro(name, parameters, spelled, spell(tokens), variadic)


class UnfinishedCall(Exception):
    """The tokens end inside the arguments of a macro."""

    def __init__(self, name: Token) -> None:
        super().__init__(name)
        self.refusal = errors.refusal(
            name[1], errors.MACRO, f"the arguments of macro {name[0]} are never closed"
        )


class Expander:
    """Expands the macros of one program, within one budget.

    A token from a macro's body takes the position of the use; an argument keeps its own.
    """

    def __init__(self, macros: dict[str, Macro]) -> None:
        self.macros = macros
        self.consulted: set[str] = set()
        """The macros expanded and the words that they gave."""
        self.has_called = False
        """Whether a macro was given arguments."""
        self._active: set[str] = set()
        self._counter = count()
        self._tokens_left = limits.EXPANSION_TOKENS
        self._characters_left = limits.EXPANSION_CHARACTERS

    def expand(self, tokens: list[Token]) -> list[Token]:
        self._active.clear()
        return self._expand(tokens, 0)

    def expand_condition(self, tokens: list[Token]) -> list[Token]:
        """Also turns `defined NAME` and `defined(NAME)` into 0 or 1."""
        self.macros["defined"] = _DEFINED
        try:
            return self.expand(tokens)
        finally:
            del self.macros["defined"]

    def _defined(self, use: Token, pending: list[Token]) -> Token:
        def take() -> str:
            while pending and pending[-1][2] & _END:
                self._active.discard(pending.pop()[0])
            return pending.pop()[0] if pending else ""

        enclosed = (name := take()) == "("
        if enclosed:
            name = take()
        if not is_identifier(name) or (enclosed and take() != ")"):
            raise errors.refusal(use[1], errors.DIRECTIVE, "#if defined needs the name of a macro")
        return str(int(name in self.macros and name != "defined")), use[1], 0

    def _expand(self, tokens: list[Token], depth: int) -> list[Token]:
        macros, active = self.macros, self._active
        output: list[Token] = []
        pending = tokens[::-1]
        while pending:
            token = pending.pop()
            text, position, flags = token
            if text not in macros or flags & FINAL:
                output.append(token)
            elif flags & _END:
                active.discard(text)
            elif text in active:
                output.append((text, position, flags | FINAL))
            elif (replacement := self._replace(macros[text], token, pending, depth)) is None:
                output.append(token)
            else:
                self._spend(len(replacement) + 1, token)
                self.consulted.update([word for word, _, _ in replacement])
                active.add(text)
                pending.append((text, position, _END))
                if replacement:
                    first = replacement[0]
                    replacement[0] = (first[0], first[1], first[2] & FINAL | flags)
                    pending += reversed(replacement)
        return output

    def _replace(
        self, macro: Macro, use: Token, pending: list[Token], depth: int
    ) -> list[Token] | None:
        """What a use of a macro stands for; None if it needs arguments and has none."""
        position = use[1]
        if macro.name in _COMPUTED and macro is BUILT_IN[macro.name]:
            return [(self._computed(macro.name, position), position, 0)]
        if macro is _DEFINED:
            return [self._defined(use, pending)]
        if macro.parameters is None:
            return self._substitute(macro, use, {}, depth)
        while pending and pending[-1][2] & _END:
            self._active.discard(pending.pop()[0])
        if not pending or pending[-1][0] != "(":
            return None
        if depth >= limits.NESTING:
            message = f"macro arguments nest deeper than the limit of {limits.NESTING} levels"
            raise UnsupportedError(message, position)
        wanted = len(macro.parameters)
        arguments = self._arguments(use, pending, wanted if macro.variadic else 0)
        if macro.variadic and len(arguments) == wanted - 1:
            arguments.append([])
        if len(arguments) != wanted and (wanted or arguments != [[]]):
            message = f"macro {macro.name} takes {wanted} arguments, not {len(arguments)}"
            raise errors.refusal(position, errors.MACRO, message)
        self.has_called = True
        bound = dict(zip(macro.parameters, arguments, strict=False))
        return self._substitute(macro, use, bound, depth)

    def _computed(self, name: str, position: Position) -> str:
        if name == "__COUNTER__":
            return str(next(self._counter))
        return {"__LINE__": str(position.line), "__FILE__": _quoted(position.file)}.get(name, name)

    def _arguments(self, use: Token, pending: list[Token], most: int) -> list[list[Token]]:
        """Take `(a, b)` off the input. Argument number `most` takes the commas after it too."""
        before = len(pending)
        pending.pop()
        arguments: list[list[Token]] = [[]]
        depth = 0
        while pending:
            text, position, flags = pending.pop()
            if flags & _END:
                self._active.discard(text)
            elif depth == 0 and text == ")":
                self._spend(before - len(pending), use)
                return arguments
            elif depth == 0 and text == "," and len(arguments) != most:
                arguments.append([])
            elif not flags & REMARK:
                depth += (text == "(") - (text == ")")
                arguments[-1].append((text, position, flags | FINAL * (text in self._active)))
        self._spend(before, use)
        raise UnfinishedCall(use)

    def _substitute(
        self, macro: Macro, use: Token, arguments: dict[str, list[Token]], depth: int
    ) -> list[Token]:
        body, position = macro.body, use[1]
        expanded: dict[str, list[Token]] = {}
        if macro.variadic and any(text == "__VA_OPT__" for text, _ in body):
            last = next(reversed(arguments))
            expanded[last] = self._expand(arguments[last], depth + 1)
            body = _optional_parts(body, kept=bool(expanded[last]))
        output: list[Token] = []
        pasting = False
        index = 0
        while index < len(body):
            text, flags = body[index]
            index += 1
            following = body[index][0] if index < len(body) else ""
            if text == "##":
                pasting = True
                continue
            if text == "#" and following in arguments:
                index += 1
                piece = [(self._made(_quoted(spell(arguments[following])), use), position, flags)]
            elif text not in arguments or flags & FINAL:
                piece = [(text, position, flags)]
            else:
                if pasting or following == "##":
                    piece = arguments[text][:] or [("", position, flags)]
                else:
                    if text not in expanded:
                        expanded[text] = self._expand(arguments[text], depth + 1)
                    piece = expanded[text][:]
                self._spend(len(piece), use)
                if piece:
                    piece[0] = (piece[0][0], piece[0][1], piece[0][2] & FINAL | flags)
            if pasting and output:
                left = output.pop()
                rest = macro.variadic and text == (macro.parameters or ("",))[-1]
                if not (left[0] == "," and rest and not piece[0][0]):
                    piece[:1] = self._paste(left, piece[0], use)
            pasting = False
            output += piece
        return [token for token in output if token[0]]

    def _paste(self, left: Token, right: Token, use: Token) -> list[Token]:
        joined = spellings_of(self._made(left[0] + right[0], use)) or [""]
        return [(text, use[1], 0 if n else left[2] & SPACED) for n, text in enumerate(joined)]

    def _made(self, text: str, use: Token) -> str:
        self._characters_left -= len(text)
        if self._characters_left < 0:
            limit = f"{limits.EXPANSION_CHARACTERS:,} characters"
            raise UnsupportedError(f"macro {use[0]} expands past the limit of {limit}", use[1])
        return text

    def _spend(self, tokens: int, use: Token) -> None:
        self._tokens_left -= tokens
        if self._tokens_left < 0:
            limit = f"{limits.EXPANSION_TOKENS:,} tokens"
            raise UnsupportedError(f"macro {use[0]} expands past the limit of {limit}", use[1])


def _optional_parts(body: tuple[tuple[str, int], ...], kept: bool) -> tuple[tuple[str, int], ...]:
    """The body with what each `__VA_OPT__(...)` holds, or with an empty token in its place."""
    result = []
    depth = 0
    for index, (text, flags) in enumerate(body):
        if depth or (text == "(" and index and body[index - 1][0] == "__VA_OPT__"):
            was_inside, depth = depth > 0, depth + (text == "(") - (text == ")")
            result += [(text, flags)] if kept and was_inside and depth else []
        elif text != "__VA_OPT__":
            result.append((text, flags))
        elif not kept:
            result.append(("", flags))
    return tuple(result)


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
