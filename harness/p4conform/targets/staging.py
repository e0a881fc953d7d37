"""A case's program as a tree of clean files that a compiler can be run on, wherever it runs.

p4c hands its file name, `-I` and `-D` to a shell. So no text of the user's goes on its command
line: folders are reached through links with plain names, and macros are defined in the file.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from p4conform.case import Case
from p4conform.targets.includes import absolute, find_includes, without_comments

_TREE = "tree"


@dataclass(frozen=True, slots=True)
class Staged:
    files: dict[str, bytes]
    links: dict[str, str]
    program: str
    flags: tuple[str, ...]
    """`-I` for each folder of the case."""
    system_includes: frozenset[str]
    """The names of the included files, without their folders."""

    @property
    def lines(self) -> int:
        return sum(content.count(b"\n") for content in self.files.values())

    def mentions(self, word: str) -> bool:
        texts = (without_comments(content.decode()) for content in self.files.values())
        return any(re.search(rf"\b{word}\b", text) for text in texts)


def stage(case: Case) -> Staged:
    folder = absolute(case.path.parent if case.path else Path())
    search = [absolute(path) for path in case.options.include_dirs]
    includes = list(find_includes(case.source, folder, search, case.options.defines))
    files = {_place(found.path): _encoded(found.text) for found in includes if found.path}
    source = case.source
    if case.options.defines:
        source = "".join(map(_definition, case.options.defines)) + "#line 1\n" + source
    name = "program.p4"
    while _place(folder / name) in files:
        name = f"_{name}"
    files[_place(folder / name)] = _encoded(source)
    for found in includes:
        if found.path and Path(found.name).is_absolute():
            _redirect(files, found.name, _place(found.path))
    links = {f"include{n}": _place(path) for n, path in enumerate(search)}
    return Staged(
        files,
        {**links, "source": _place(folder)},
        f"source/{name}",
        tuple(f"-I{link}" for link in links),
        frozenset(Path(found.name).name for found in includes),
    )


def _place(path: Path) -> str:
    return f"{_TREE}{path.as_posix()}"


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace") + b"\n" * (not text.endswith("\n"))


def _definition(define: str) -> str:
    name, equals, value = " ".join(define.splitlines()).partition("=")
    return f"#define {name} {value if equals else 1}\n"


def _redirect(files: dict[str, bytes], name: str, place: str) -> None:
    """Point the directives that give `name`, an absolute path, at its copy."""
    directive = re.compile(
        rb'(#[ \t]*include[ \t]*)["<]' + re.escape(_encoded(name)[:-1]) + b'[">]'
    )
    for file, content in files.items():
        copy = _encoded(f'"{"../" * file.count("/")}{place}"')[:-1]
        files[file] = directive.sub(rb"\1" + copy.replace(b"\\", b"\\\\"), content)
