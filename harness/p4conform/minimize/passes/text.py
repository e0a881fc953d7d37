"""Passes on bare text, for programs that do not parse or that only matter as they were written."""

import re
from collections.abc import Iterator

from p4conform.minimize.passes.editing import chunks, without
from p4conform.minimize.size import TOKEN
from p4conform.minimize.subject import Subject
from p4interp.syntax import tree as t

_CLOSERS = {"}": "{", ")": "(", "]": "["}
_FEW_TOKENS = 120
_LONGEST_RUN = 4


def drop_comments(subject: Subject) -> Iterator[str]:
    source = subject.case.source
    yield TOKEN.sub(lambda token: " " if token[0][:2] in ("//", "/*") else token[0], source)


def drop_pieces(subject: Subject) -> Iterator[str]:
    """Delete declarations and statements, as far as braces and semicolons tell them apart."""
    source = subject.case.source
    starts = [0]
    pieces = []
    for token in TOKEN.finditer(source):
        if token[0] == "{":
            starts.append(token.end())
        elif token[0] in ";}":
            if token[0] == "}" and len(starts) > 1:
                starts.pop()
            pieces.append((len(starts), starts[-1], token.end()))
            starts[-1] = token.end()
    for _, start, end in sorted(pieces, key=lambda piece: (piece[0], -piece[1])):
        yield source[:start] + source[end:]


def drop_lines(subject: Subject) -> Iterator[str]:
    lines = tuple(subject.case.source.splitlines(keepends=True))
    for chunk in chunks(len(lines)):
        yield "".join(without(lines, chunk))


def empty_brackets(subject: Subject) -> Iterator[str]:
    """Delete what a pair of brackets holds, or else the brackets themselves."""
    source = subject.case.source
    opened: list[re.Match[str]] = []
    pairs = []
    for token in TOKEN.finditer(source):
        if token[0] in _CLOSERS.values():
            opened.append(token)
        elif opened and opened[-1][0] == _CLOSERS.get(token[0]):
            pairs.append((opened.pop().start(), token.start()))
    for start, end in sorted(pairs):
        yield source[: start + 1] + source[end:]
        yield f"{source[:start]} {source[start + 1 : end]} {source[end + 1 :]}"


def drop_tokens(subject: Subject) -> Iterator[str]:
    source = subject.case.source
    tokens = list(TOKEN.finditer(source))
    for chunk in chunks(len(tokens)):
        yield f"{source[: tokens[chunk][0].start()]} {source[tokens[chunk][-1].end() :]}"


def drop_token_runs(subject: Subject) -> Iterator[t.Node]:
    """In a small program that is only compiled, delete a few tokens that the grammar can spare."""
    source = subject.case.source
    tokens = list(TOKEN.finditer(source))
    if subject.script.packets or len(tokens) > _FEW_TOKENS:
        return
    for length in range(_LONGEST_RUN, 0, -1):
        for first, last in zip(tokens, tokens[length - 1 :], strict=False):
            if _is_balanced(source[first.start() : last.end()]):
                shorter = subject.edited(f"{source[: first.start()]} {source[last.end() :]}")
                if shorter.root:
                    yield shorter.root


def _is_balanced(text: str) -> bool:
    return all(text.count(opener) == text.count(closer) for closer, opener in _CLOSERS.items())


def drop_optional_tokens(subject: Subject) -> Iterator[str]:
    """Delete what the printer always writes but P4 does not need, as in `bit<1>` and `{ }`."""
    source = subject.case.source
    for found in re.finditer(r"(?<=bit)<\d+>|(?<=\)) \{ \}|\b(in|inout) |#include.*\n+", source):
        yield source[: found.start()] + ";" * ("{" in found[0]) + source[found.end() :]


def squeeze_spaces(subject: Subject) -> Iterator[str]:
    lines = (" ".join(line.split()) for line in subject.case.source.splitlines())
    yield "".join(f"{line}\n" for line in lines if line)
