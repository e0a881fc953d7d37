"""The C preprocessor as p4c calls it: in assembler mode, where an unknown directive is text.

An architecture's include file is preprocessed once a process. It stands in the output as one
token, so that the parser can keep what it declares as well.
"""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from p4interp.diagnostics import Diagnostic, Position, UnsupportedError
from p4interp.syntax import conditions, errors, limits
from p4interp.syntax.lexer import (
    Directive,
    Lexed,
    Token,
    is_identifier,
    lex,
    spell,
    too_many_tokens,
)
from p4interp.syntax.macros import BUILT_IN, Expander, Macro, UnfinishedCall, define
from p4interp.syntax.relexer import Relexer
from p4interp.syntax.source import normalize, read_source

BUILT_IN_INCLUDES = Path(__file__).parent.parent / "arch" / "include"
SYSTEM_FILE = "#include"
"""The text of the token that stands for a system file."""


class _Stamp(NamedTuple):
    """A file, and enough about it to tell when it has changed."""

    path: str
    version: tuple[int, ...]


class Inclusion(NamedTuple):
    name: str
    defines: tuple[str, ...]
    """The definitions of the including program's macros that the file reads."""
    file: "SystemFile"


@dataclass(frozen=True, slots=True)
class IncludedFile:
    """A directive that was carried out, and those that were in the file that it read."""

    position: Position
    path: str
    is_system: bool
    inner: list["IncludedFile"]


@dataclass(slots=True)
class Preprocessed:
    tokens: list[Token] = field(default_factory=list)
    inclusions: dict[int, Inclusion] = field(default_factory=dict)
    """By the index of their `SYSTEM_FILE` token."""
    departures: tuple[Diagnostic, ...] = ()
    files: list[IncludedFile] = field(default_factory=list)
    rules: set[str] = field(default_factory=set)


@dataclass(frozen=True, slots=True, eq=False)
class SystemFile:
    """A preprocessed system file. It holds wherever its words are the same macros."""

    output: Preprocessed
    words: frozenset[str]
    macros_before: dict[str, Macro]
    macros_after: dict[str, Macro]
    stamps: tuple[_Stamp, ...]


def preprocess(
    text: str,
    filename: str,
    include_dirs: Iterable[Path | str] = (),
    defines: Iterable[str] = (),
) -> Preprocessed:
    """Carry out the directives of a program. A define is `NAME` or `NAME=VALUE`."""
    limits.allow_deepest_nesting()
    macros = dict(BUILT_IN)
    for option in defines:
        name, equals, value = option.replace("\n", " ").partition("=")
        for piece in lex(f"#define {name} {value if equals else 1}", "<command line>").pieces:
            if isinstance(piece, Directive):
                macro = define(piece.tokens[1:], piece.position)
                macros[macro.name] = macro
    folders = (*map(str, include_dirs), str(BUILT_IN_INCLUDES))
    preprocessor = _Preprocessor(folders, macros, depth=0)
    preprocessor.read(lex(normalize(text), filename), filename)
    return preprocessor.finished()


@dataclass(slots=True)
class _Conditional:
    position: Position
    active: bool
    settled: bool
    """No later branch can be taken."""
    in_else: bool = False


@dataclass(slots=True)
class _OpenFile:
    path: str
    shown_as: str
    line_shift: int = 0
    conditionals: list[_Conditional] = field(default_factory=list)

    @property
    def active(self) -> bool:
        return not self.conditionals or self.conditionals[-1].active

    def placed(self, tokens: list[Token]) -> list[Token]:
        """The tokens, at the places that `#line` has given them."""
        file, shift = self.shown_as, self.line_shift
        if file == self.path and not shift:
            return tokens
        return [
            (text, Position(file, line + shift, column, end_line + shift, end_column), flags)
            for text, (_, line, column, end_line, end_column, _), flags in tokens
        ]


class _Preprocessor:
    def __init__(self, folders: tuple[str, ...], macros: dict[str, Macro], depth: int) -> None:
        self.folders = folders
        self.macros = macros
        self.depth = depth
        self.in_system_file = depth > 0
        self.expander = Expander(macros)
        self.words = self.expander.consulted
        self.output = Preprocessed()
        self.stamps: list[_Stamp] = []
        self.once: set[str] = set()
        self.from_system: dict[str, Macro] = dict(BUILT_IN)
        self.tokens_read = 0
        self.open_braces = self.braces_counted = 0
        self.relexer: Relexer | None = None

    def finished(self) -> Preprocessed:
        if self.relexer:
            self.output.tokens += self.relexer.rest()
            self.output.departures += tuple(self.relexer.skipped.values())
        if self.expander.has_called:
            self.output.rules.add(errors.MACRO.id)
        return self.output

    def emit(self, tokens: list[Token]) -> None:
        self.output.tokens += self.relexer.read(tokens) if self.relexer else tokens

    def read(self, lexed: Lexed, path: str) -> None:
        if not lexed.plain:
            self.relexer = self.relexer or Relexer()
        file = _OpenFile(path, path)
        held: list[Token] = []  # A macro's arguments may go on after a directive.
        unfinished = None
        for piece in lexed.pieces:
            self.tokens_read += len(piece.tokens) + 1
            if self.tokens_read > limits.TOKENS:
                raise too_many_tokens(Position(path, 1, 1))
            if isinstance(piece, Directive):
                self.directive(piece, file)
            elif piece.tokens and file.active:
                self.words |= piece.spellings
                tokens = file.placed(piece.tokens)
                if not held and self.macros.keys().isdisjoint(piece.spellings):
                    self.emit(tokens)
                    continue
                try:
                    self.emit(self.expander.expand(held + tokens))
                    held, unfinished = [], None
                except UnfinishedCall as call:
                    held, unfinished = held + tokens, call.refusal
        if unfinished:
            raise unfinished
        if file.conditionals:
            message = "this conditional has no #endif"
            raise errors.refusal(file.conditionals[-1].position, errors.DIRECTIVE, message)

    def directive(self, directive: Directive, file: _OpenFile) -> None:
        # p4c keeps comments, and its preprocessor then sees no directive after one.
        if not directive.tokens or (directive.after_comment and not file.active):
            return
        name, position = directive.tokens[0][0], directive.position
        self.output.rules.add(errors.DIRECTIVE.id)
        if name == "include" and file.active:
            self.output.rules.add(errors.INCLUDE.id)
        if directive.after_comment:
            message = "this directive follows a comment on its line, where p4c sees none"
            self.output.departures += (Diagnostic(position, errors.DIRECTIVE, message),)
        operands = directive.tokens[1:]
        self.words.update([text for text, _, _ in operands])
        if name in ("if", "ifdef", "ifndef"):
            taken = file.active and self.holds(name, operands, position, file)
            file.conditionals.append(_Conditional(position, taken, taken or not file.active))
        elif name in ("elif", "elifdef", "elifndef", "else", "endif"):
            self.next_branch(name, operands, position, file)
        elif not file.active:
            return
        elif name == "define":
            macro = define(operands, position)
            self.macros[macro.name] = macro
        elif name == "undef":
            self.macros.pop(_macro_name(name, operands, position), None)
        elif name in ("include", "include_next", "import"):
            self.include(name, operands, position, file.path)
        elif name == "line" or name.isdigit():
            self.renumber(operands if name == "line" else directive.tokens, position, file)
        elif name == "error":
            raise errors.refusal(position, errors.DIRECTIVE, f"#error {spell(operands)}")
        elif name == "pragma" and spell(operands) == "once":
            self.once.add(os.path.realpath(file.path))

    def next_branch(
        self, name: str, operands: list[Token], position: Position, file: _OpenFile
    ) -> None:
        stack = file.conditionals
        if not stack:
            raise errors.refusal(position, errors.DIRECTIVE, f"#{name} without #if")
        conditional = stack[-1]
        if name == "endif":
            stack.pop()
            return
        if conditional.in_else:
            raise errors.refusal(position, errors.DIRECTIVE, f"#{name} after #else")
        conditional.in_else = name == "else"
        conditional.active = not conditional.settled and (
            conditional.in_else or self.holds(name.removeprefix("el"), operands, position, file)
        )
        conditional.settled |= conditional.active

    def holds(self, name: str, operands: list[Token], position: Position, file: _OpenFile) -> bool:
        if name != "if":
            return (_macro_name(name, operands, position) in self.macros) == (name == "ifdef")
        tokens = self.expanded(operands, in_condition=True)
        while "__has_include" in (texts := [text for text, _, _ in tokens]):
            start = texts.index("__has_include")
            end = [*texts, ")"].index(")", start)
            _, stamp, _ = self.locate("include", tokens[start + 2 : end], position, file.path)
            tokens[start : end + 1] = [("1" if stamp else "0", position, 0)]
        return conditions.holds(tokens, position)

    def expanded(self, tokens: list[Token], in_condition: bool = False) -> list[Token]:
        expand = self.expander.expand_condition if in_condition else self.expander.expand
        try:
            return expand(tokens)
        except UnfinishedCall as call:
            raise call.refusal from None

    def renumber(self, operands: list[Token], position: Position, file: _OpenFile) -> None:
        number, name, *_ = [text for text, _, _ in self.expanded(operands)] + ["", ""]
        if not (number.isascii() and number.isdigit() and len(number) <= 10):
            raise errors.refusal(position, errors.DIRECTIVE, "#line needs a line number")
        file.line_shift = int(number) - position.end_line - 1
        if name.startswith('"'):
            file.shown_as = name.strip('"')

    def locate(
        self, directive: str, operands: list[Token], position: Position, includer: str
    ) -> tuple[str, _Stamp | None, bool]:
        """The name that a directive gives, the file, and whether it is beside the includer."""
        if operands and is_identifier(operands[0][0]):
            operands = self.expanded(operands)
        spelled = spell(operands)
        quoted = spelled.startswith('"')
        name, closed, _ = spelled[1:].partition('"' if quoted else ">")
        if not (name and closed and spelled[0] in '"<'):
            raise errors.refusal(position, errors.DIRECTIVE, '#include needs "FILE" or <FILE>')
        here, folders = os.path.dirname(includer), self.folders
        if directive == "include_next":
            quoted, folders = False, folders[folders.index(here) + 1 if here in folders else 0 :]
        beside = _find(name, [here]) if quoted else None
        return name, beside or _find(name, folders), beside is not None

    def include(
        self, directive: str, operands: list[Token], position: Position, includer: str
    ) -> None:
        name, stamp, beside = self.locate(directive, operands, position, includer)
        if self.depth >= limits.INCLUDE_DEPTH:
            message = f"includes nest deeper than the limit of {limits.INCLUDE_DEPTH} files"
            raise UnsupportedError(f"{message}; does {name} include itself?", position)
        if len(self.stamps) >= limits.INCLUSIONS:
            message = f"the program is past the limit of {limits.INCLUSIONS:,} inclusions"
            raise UnsupportedError(message, position)
        if stamp is None:
            message = f"cannot find the included file {name}"
            raise errors.refusal(position, errors.INCLUDE, message, "Name its folder with -I.")
        self.stamps.append(stamp)
        if self.once and os.path.realpath(stamp.path) in self.once:
            return
        if directive == "import":
            self.once.add(os.path.realpath(stamp.path))
        system = name in _system_names() and (not beside or self.in_system_file)
        included, outer = IncludedFile(position, stamp.path, system, []), self.output.files
        outer.append(included)
        self.output.files = included.inner
        try:
            if system and self.between_declarations():
                self.include_system_file(name, stamp, position)
            else:
                self.depth += 1
                self.read(_pieces(stamp), stamp.path)
                self.depth -= 1
        except OSError as error:
            message = f"cannot read {stamp.path}: {error.strerror}"
            raise errors.refusal(position, errors.INCLUDE, message) from None
        self.output.files = outer

    def between_declarations(self) -> bool:
        tokens = self.output.tokens
        texts = [token[0] for token in tokens[self.braces_counted :]]
        self.open_braces += texts.count("{") - texts.count("}")
        self.braces_counted = len(tokens)
        return not tokens or (not self.open_braces and tokens[-1][0] in (";", "}", SYSTEM_FILE))

    def include_system_file(self, name: str, stamp: _Stamp, position: Position) -> None:
        file = self.system_file(stamp)
        defines = tuple(
            macro.definition
            for word, macro in file.macros_before.items()
            if self.from_system.get(word) != macro
        )
        for word in file.macros_before.keys() - file.macros_after.keys():
            del self.macros[word]
        self.macros.update(file.macros_after)
        self.from_system.update(file.macros_after)
        if self.in_system_file:
            self.words |= file.words
            self.stamps += file.stamps
        self.tokens_read += len(file.output.tokens)
        self.output.files += file.output.files
        self.output.inclusions[len(self.output.tokens)] = Inclusion(name, defines, file)
        self.output.tokens.append((SYSTEM_FILE, position, 0))

    def system_file(self, stamp: _Stamp) -> SystemFile:
        readings = _readings(stamp, self.folders)
        for file in readings:
            if file.macros_before == _among(self.macros, file.words) and all(
                _stamp(included.path) == included for included in file.stamps
            ):
                return file
        inner = _Preprocessor(self.folders, dict(self.macros), self.depth + 1)
        inner.read(_pieces(stamp), stamp.path)
        words = frozenset(inner.words)
        before, after = _among(self.macros, words), _among(inner.macros, words)
        file = SystemFile(inner.finished(), words, before, after, tuple(inner.stamps))
        readings[:] = [file, *readings[:15]]
        return file


def _among(macros: dict[str, Macro], words: frozenset[str]) -> dict[str, Macro]:
    return {name: macro for name, macro in macros.items() if name in words}


def _macro_name(directive: str, operands: list[Token], position: Position) -> str:
    if not operands or not is_identifier(operands[0][0]):
        raise errors.refusal(position, errors.DIRECTIVE, f"#{directive} needs the name of a macro")
    return operands[0][0]


def _find(name: str, folders: Sequence[str]) -> _Stamp | None:
    for folder in folders:
        if stamp := _stamp(os.path.join(folder, name)):
            return stamp
    return None


def _stamp(path: str) -> _Stamp | None:
    if not os.path.isfile(path):
        return None
    status = os.stat(path)
    return _Stamp(path, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


def _pieces(stamp: _Stamp) -> Lexed:
    text = read_source(stamp.path)
    return _lex_small(text, stamp.path) if len(text) < 100_000 else lex(text, stamp.path)


_lex_small = lru_cache(maxsize=32)(lex)


@lru_cache(maxsize=64)
def _readings(stamp: _Stamp, folders: tuple[str, ...]) -> list[SystemFile]:
    """The ways in which a file has been preprocessed so far, the latest first."""
    return []


@lru_cache(maxsize=1)
def _system_names() -> frozenset[str]:
    """A system file is one that this package ships, or its namesake on the include path."""
    files = BUILT_IN_INCLUDES.rglob("*.p4")
    return frozenset(file.relative_to(BUILT_IN_INCLUDES).as_posix() for file in files)
