"""p4c spends half of its time for a small program on the externs of v1model.p4 that are not used.

A search that compiles many small programs gives it a copy of its own file without those.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from p4conform.targets.staging import Staged

_INCLUDE = "v1model.p4"
_LEXEME = re.compile(r'^#.*|//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\])*"|\w+|\s+|.', re.MULTILINE)
_DIRECTIVE = re.compile(r"^[ \t]*#.*\n", re.MULTILINE)
_PLAIN = re.compile(r"#(define \w+ \w+|line \d+|include <(core|v1model)\.p4>)\n")
_EXTERN = re.compile(r"\bextern\b.*?(\w+) ?(?:<[\w, ]*>)? ?[({]")


def prelude_of(staged: Staged) -> str:
    """The program's directives, if they are plain and read the compiler's own file. Else empty."""
    directives = _DIRECTIVE.findall(text := _text(staged))
    is_plain = all(map(_PLAIN.fullmatch, directives)) and len(staged.files) == 1
    reads_macro = "V1MODEL_VERSION" in _DIRECTIVE.sub("", text)
    return "".join(directives) * (is_plain and _INCLUDE in staged.included and not reads_macro)


def without_unused_externs(staged: Staged, preprocessed: str) -> Staged:
    """`preprocessed` is what the compiler makes of the prelude with `-E`."""
    preprocessed = re.split(r'(?m)^# \d+ ".*/core\.p4".*', preprocessed)[-1]
    # The marker makes p4c take the copy for its own file, of which it gives no warning.
    marker = re.search(rf'^# \d+ ".*/{_INCLUDE}"', preprocessed, re.MULTILINE)
    if marker is None:
        return staged
    named = set(re.findall(r"\w+", _text(staged)))
    kept = (
        text
        for text in _declarations(preprocessed[marker.end() :].partition("\n")[2])
        if not (extern := _EXTERN.search(re.sub(r'".*?"', "", text))) or extern[1] in named
    )
    copy = "\n".join(["#pragma once", "#include <core.p4>", marker[0], *kept, ""])
    files = {**staged.files, f"lean/{_INCLUDE}": copy.encode()}
    return replace(staged, files=files, flags=("-Ilean", *staged.flags))


def _text(staged: Staged) -> str:
    return b"".join(staged.files.values()).decode()


def _declarations(text: str) -> Iterator[str]:
    """Each on one line."""
    words, depth = [], 0
    for word in _LEXEME.findall(text):
        words.append(" " if word.isspace() or word.startswith(("#", "//", "/*")) else word)
        depth += (word in "({") - (word in ")}")
        if depth == 0 and word in ";}":
            yield re.sub(" +", " ", "".join(words))
            words = []
