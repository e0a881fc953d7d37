"""The files that a program may include, found without preprocessing it.

Every branch of an `#if` is followed, since each compiler defines macros of its own.
"""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import BUILT_IN_INCLUDES
from p4interp.syntax.preprocessor import IncludedFile
from p4interp.syntax.source import read_source

_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*")|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)')
_FILE_NAME = r'"[^"\n]+"|<[^>\n]+>'
_INCLUDE = re.compile(rf"^[ \t]*#[ \t]*include[ \t]*({_FILE_NAME}|\w+)", re.M)
_NAMING_MACRO = re.compile(rf"^[ \t]*#[ \t]*define[ \t]+(\w+)[ \t]+({_FILE_NAME})", re.M)
_ONCE = re.compile(r"^[ \t]*#[ \t]*pragma[ \t]+once\b", re.M)


@dataclass(frozen=True, slots=True)
class Include:
    name: str
    quoted: bool
    including: Path
    """The folder of the file that holds the directive."""
    path: Path | None
    """None if no folder has it, as for a compiler's own include files."""
    text: str = ""


def without_comments(text: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or " ", text.replace("\\\n", ""))


def find_includes(
    source: str,
    folder: Path,
    include_dirs: Sequence[Path] = (),
    defines: Sequence[str] = (),
    last_dirs: Sequence[Path] = (),
    may_read: Callable[[Path], bool] = lambda path: True,
) -> Iterator[Include]:
    """Each directive of `source`, which is in `folder`, and of all that it includes.

    `last_dirs` are searched for what is neither in `include_dirs` nor a built-in file.
    """
    macros = [(name, value) for name, _, value in (d.partition("=") for d in defines)]
    seen: set[Path] = set()
    pending = [(source, absolute(folder))]
    while pending:
        text, here = pending.pop()
        text = without_comments(text)
        macros += _NAMING_MACRO.findall(text)
        for operand in _INCLUDE.findall(text):
            named = [value for name, value in macros if name == operand]
            for written in filter(re.compile(_FILE_NAME).fullmatch, named or [operand]):
                last = () if is_built_in(written[1:-1]) else last_dirs
                include = _locate(written, here, [*include_dirs, *last])
                if include.path and not may_read(include.path):
                    include = replace(include, path=None, text="")
                yield include
                if include.path and include.path.resolve() not in seen:
                    seen.add(include.path.resolve())
                    pending.append((include.text, include.path.parent))


def pasted(text: str, files: Sequence[IncludedFile], stays: Callable[[IncludedFile], bool]) -> str:
    """`text` with the files that it read in place of their directives.

    A directive that read nothing is dropped, unless it names a built-in file.
    """
    written = _ONCE.sub("", text).split("\n")
    lines = [
        line[found.end() :] if (found := _INCLUDE.match(line)) and _is_own(found[1]) else line
        for line in written
    ]
    for file in files:
        span = range(file.position.line - 1, file.position.end_line)
        for number in span:
            lines[number] = written[number] if stays(file) else ""
        if not stays(file):
            lines[span[0]] = pasted(read_source(file.path), file.inner, stays)
    return "\n".join(lines)


def _is_own(operand: str) -> bool:
    return not is_built_in(operand[1:-1])


def is_built_in(name: str) -> bool:
    return not os.path.isabs(name) and os.path.isfile(BUILT_IN_INCLUDES / name)


def redirected(text: str, name: str, path: str) -> str:
    """`text` with each directive that gives the file `name` giving `path` instead."""
    start = r"^([ \t]*#[ \t]*(?:include|define[ \t]+\w+)[ \t]*)"
    directive = rf'{start}["<]{re.escape(name)}[">]'
    return re.sub(directive, lambda found: f'{found[1]}"{path}"', text, flags=re.M)


def with_definitions(source: str, defines: Sequence[str]) -> str:
    """`source` with the macros of `-D` options defined in it, and its line numbers kept."""
    parts = (" ".join(define.splitlines()).partition("=") for define in defines)
    lines = [f"#define {name} {value if equals else 1}\n" for name, equals, value in parts]
    return f"{''.join(lines)}#line 1\n{source}" if lines else source


def absolute(path: Path) -> Path:
    """With `..` folded away, as it would be in a copy of the tree that has no links."""
    return Path(os.path.abspath(path))


def _locate(written: str, here: Path, include_dirs: Sequence[Path]) -> Include:
    name, quoted = written[1:-1], written[0] == '"'
    for folder in [*[here] * quoted, *include_dirs]:
        if os.path.isfile(folder / name):
            try:
                text = read_source(folder / name)
            except (OSError, ProgramError, UnsupportedError):
                break
            return Include(name, quoted, here, absolute(folder / name), text)
    return Include(name, quoted, here, None)
