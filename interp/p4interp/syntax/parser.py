"""P4_16 text to a surface tree.

Each function raises `ProgramError` for text that is not P4_16, and `UnsupportedError` past a limit.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from p4interp.diagnostics import Position, ProgramError
from p4interp.syntax import tree as t
from p4interp.syntax.cursor import END
from p4interp.syntax.declarations import DeclarationParser
from p4interp.syntax.expressions import ExpressionParser
from p4interp.syntax.preprocessor import preprocess
from p4interp.syntax.source import read_source

_SIGN_OF_P4_14 = (
    r"\b(header_type|field_list|parser|control) \w+ \{|\b(header|metadata) \w+ \w+ ;|\breads \{"
)


def parse(
    text: str,
    filename: str = "<input>",
    include_dirs: Iterable[Path | str] = (),
    defines: Iterable[str] = (),
) -> t.Program:
    """Preprocess and parse a program. `#include "..."` looks beside `filename` first."""
    source = preprocess(text, filename, include_dirs, defines)
    start = Position(filename, 1, 1)
    parser = DeclarationParser(source, start, set())
    try:
        return t.Program(
            parser.declarations(),
            position=start,
            departures=source.departures,
            preprocessed_by=frozenset(source.rules),
        )
    except ProgramError as error:
        if source.inclusions or not re.search(_SIGN_OF_P4_14, " ".join(parser.texts)):
            raise
        first = error.diagnostics[0]
        message = f"{first.message}; this looks like P4_14, which needs --std p4-14"
        raise ProgramError(replace(first, message=message, hint="")) from None


def parse_file(
    path: Path | str, include_dirs: Iterable[Path | str] = (), defines: Iterable[str] = ()
) -> t.Program:
    """Parse a file. Raises `OSError` if it cannot be read."""
    return parse(read_source(path), str(path), include_dirs, defines)


def parse_expression(text: str, type_names: Iterable[str] = ()) -> t.Expression:
    tokens = preprocess(text, "<input>").tokens
    parser = ExpressionParser(tokens, Position("<input>", 1, 1), set(type_names))
    expression = parser.expression()
    if parser.texts[parser.at] != END:
        raise parser.unexpected("an operator")
    return expression


def annotation_body(annotation: t.Annotation) -> tuple[t.Expression, ...]:
    """Read the tokens of `@name(...)` as expressions between commas."""
    position = annotation.position
    tokens = [(text, position, 0) for text in (*(annotation.tokens or ()), ")")]
    parser = ExpressionParser(tokens, position, set())
    return parser.separated(parser.expression, ")")
