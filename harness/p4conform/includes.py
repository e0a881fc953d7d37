"""The files that a program may include, and the program with them pasted in.

Every branch of an `#if` is followed, since each compiler defines macros of its own.
"""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import BUILT_IN_INCLUDES, SourceOptions, included_files
from p4interp.syntax.preprocessor import IncludedFile
from p4interp.syntax.source import read_source

_COMMENT = re.compile(r'("(?:[^"\\\n]|\\.)*")|//[^\n]*|/\*(?s:.*?)(?:\*/|\Z)')
_FILE_NAME = r'"[^"\n]+"|<[^>\n]+>'
_DIRECTIVE = r"^[ \t]*#[ \t]*"
_INCLUDE = re.compile(
    rf"{_DIRECTIVE}(?:include|include_next|import)\b[ \t]*({_FILE_NAME}|\w+)", re.M
)
_COMPUTED = re.compile(rf"{_DIRECTIVE}(include_next|(include|import)[ \t]+\w)", re.M)
_ASKED = re.compile(rf"\b__has_include[ \t]*\([ \t]*({_FILE_NAME})[ \t]*\)")
_PLACED = re.compile(
    rf'({_DIRECTIVE}(?:(define)[ \t]+\w+|(?:line[ \t]+)?\d+)[ \t]+["<])(/[^"\n>]+)', re.M
)
_NAMING_MACRO = re.compile(rf"{_DIRECTIVE}define[ \t]+(\w+)[ \t]+({_FILE_NAME})", re.M)
_ONCE = re.compile(rf"{_DIRECTIVE}pragma[ \t]+once\b", re.M)


@dataclass(frozen=True, slots=True)
class Include:
    name: str
    quoted: bool
    including: Path
    """The folder of the file that holds the directive."""
    path: Path | None
    """None if no folder has it, as for a compiler's own include files."""
    text: str = ""
    is_plain: bool = True
    """Whether it is read by a name that `redirected` can change."""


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
    has_computed = False

    def met(include: Include) -> Include:
        if include.path and not may_read(include.path):
            return replace(include, path=None, text="")
        if include.path and include.path.resolve() not in seen:
            seen.add(include.path.resolve())
            pending.append((include.text, include.path.parent))
        return include

    while pending:
        text, here = pending.pop()
        text = without_comments(text)
        macros += _NAMING_MACRO.findall(text)
        has_computed |= bool(_COMPUTED.search(text))
        asked = _ASKED.findall(text)
        for operand in _INCLUDE.findall(text) + asked:
            named = [value for name, value in macros if name == operand]
            for written in filter(re.compile(_FILE_NAME).fullmatch, named or [operand]):
                last = () if is_built_in(written[1:-1]) else last_dirs
                include = _locate(written, here, [*include_dirs, *last])
                yield met(replace(include, is_plain=operand not in asked))
    if has_computed:
        options = SourceOptions((*include_dirs,), (*defines,))
        for path in map(absolute, really_read(source, folder, options)):
            if path.resolve() not in seen and not path.is_relative_to(BUILT_IN_INCLUDES):
                yield met(Include(path.name, True, path.parent, path, read_source(path), False))


def really_read(source: str, folder: Path, options: SourceOptions) -> Iterator[Path]:
    """Only the preprocessor can tell which name a macro makes. Nothing if it refuses `source`."""
    try:
        files = list(included_files(source, str(folder / "program.p4"), options))
    except (ProgramError, UnsupportedError):
        return
    for file in files:
        files += file.inner
        yield Path(file.path).absolute()


def pasted(
    text: str,
    folder: Path,
    include_dirs: Sequence[Path],
    files: Sequence[IncludedFile],
    stays: Callable[[IncludedFile], bool],
) -> str:
    """`text` with the files that it read in place of their directives.

    A directive that read nothing is dropped, unless it names a built-in file.
    """

    def answer(asked: re.Match[str]) -> str:
        is_there = _locate(asked[1], folder, include_dirs).path is not None
        return str(int(is_there)) if _is_own(asked[1]) else asked[0]

    written = _ASKED.sub(answer, _ONCE.sub("", text)).split("\n")
    lines = [
        line[found.end() :] if (found := _INCLUDE.match(line)) and _is_own(found[1]) else line
        for line in written
    ]
    for file in files:
        span = range(file.position.line - 1, file.position.end_line)
        for number in span:
            lines[number] = written[number] if stays(file) else ""
        if not stays(file):
            path = Path(file.path)
            lines[span[0]] = pasted(read_source(path), path.parent, include_dirs, file.inner, stays)
    return "\n".join(lines)


def pasted_by_name(text: str, folder: Path, include_dirs: Sequence[Path], seen: set[Path]) -> str:
    """For a program that the preprocessor refuses: each file that it names, once."""

    def paste(found: re.Match[str]) -> str:
        name = found[2] or ""
        include = _locate(name, folder, include_dirs) if name.startswith(('"', "<")) else None
        if not (include and include.path and _is_own(name)):
            return found[0]
        if include.path.resolve() in seen:
            return ""
        seen.add(include.path.resolve())
        return pasted_by_name(include.text, include.path.parent, include_dirs, seen) + "\n"

    return re.sub(f"{_COMMENT.pattern}|{_INCLUDE.pattern}", paste, text, flags=re.M)


def without_folders(text: str) -> str:
    """`text` with no absolute path in a `#line`, or in a macro that names a file."""

    def shortened(found: re.Match[str]) -> str:
        is_path = not found[2] or os.path.isfile(found[3])
        return found[1] + os.path.basename(found[3]) if is_path else found[0]

    return _PLACED.sub(shortened, text)


def _is_own(operand: str) -> bool:
    return not is_built_in(operand[1:-1])


def is_built_in(name: str) -> bool:
    return not os.path.isabs(name) and os.path.isfile(BUILT_IN_INCLUDES / name)


def redirected(text: str, name: str, path: str) -> str:
    """`text` with each directive that gives the file `name` giving `path` instead."""
    start = r"^([ \t]*#[ \t]*(?:include|import|define[ \t]+\w+)[ \t]*)"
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
