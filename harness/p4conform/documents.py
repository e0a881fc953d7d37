"""YAML files that people write: any usual encoding in, errors with a line and a suggestion out.

Scalars stay the text that was written until a reader asks for a type, so `no` is never `False`
by accident and `1:30` is never 90.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import TypeVar

import yaml

from p4conform.phrases import suggestion
from p4stf.parser import decode

MAX_BYTES = 8 << 20
_INDENTED = re.compile(r"^([ \t]*+)((?:-[ \t]++)*+)(?=[^\s#]).*?(:|: [|>][-+]?)?$", re.MULTILINE)
_IN_CODE_PAGES = re.compile(r"[\x80-\x9f]")
"""Letters in a file that was read as Latin-1. YAML refuses them, or takes one for a line end."""
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_T = TypeVar("_T")


class DocumentError(Exception):
    """A YAML file cannot be used. The message names the file, the line and the cause."""


@dataclass(frozen=True, slots=True)
class Value:
    """A value in a file, to be taken as the type that its reader expects."""

    node: yaml.Node
    path: Path
    name: str
    """What messages call it."""

    def error(self, message: str) -> DocumentError:
        return DocumentError(f"{self.path}:{self.node.start_mark.line + 1}: error: {message}")

    def fields(
        self, required: Collection[str] = (), optional: Collection[str] = ()
    ) -> dict[str, Value]:
        """A mapping with only these keys. A key with no value counts as absent."""
        found = {}
        for key, value in self.pairs():
            if key.text() not in (*required, *optional):
                advice = suggestion(key.text(), (*required, *optional))
                raise key.error(f"{self.name} has no key `{key.text()}`; {advice}")
            if not value.is_empty():
                found[key.text()] = value
        for name in required:
            if name not in found:
                raise self.error(f"{self.name} needs `{name}`")
        return found

    def pairs(self) -> list[tuple[Value, Value]]:
        """A mapping with any keys, each given once."""
        if not isinstance(self.node, yaml.MappingNode):
            raise self.error(f"{self.name} must be a mapping of keys to values")
        pairs = {}
        for key_node, value_node in self.node.value:
            key = Value(key_node, self.path, "a key")
            if key.text() in pairs:
                raise key.error(f"`{key.text()}` is given twice")
            pairs[key.text()] = key, Value(value_node, self.path, f"`{key.text()}`")
        return list(pairs.values())

    def items(self) -> list[Value]:
        """A list. A single value counts as a list of one."""
        if not isinstance(self.node, yaml.SequenceNode):
            return [self]
        name = self.name if self.name.startswith("an item") else f"an item of {self.name}"
        return [Value(node, self.path, name) for node in self.node.value]

    def is_mapping(self) -> bool:
        return isinstance(self.node, yaml.MappingNode)

    def is_empty(self) -> bool:
        return self.node.tag == "tag:yaml.org,2002:null"

    def raw(self) -> str:
        """The text, whatever it holds."""
        if not isinstance(self.node, yaml.ScalarNode):
            hint = ", but `: ` makes a mapping of it" if self.is_mapping() else ""
            raise self.error(f"{self.name} must be a single value{hint}")
        return str(self.node.value)

    def text(self) -> str:
        if "\0" in self.raw():
            raise self.error(f"{self.name} holds a NUL character")
        return self.raw()

    def texts(self) -> tuple[str, ...]:
        return tuple(item.text() for item in self.items())

    def choice(self, choices: Collection[str]) -> str:
        if self.text() not in choices:
            advice = suggestion(self.text(), choices)
            raise self.error(f"{self.name} cannot be `{self.text()}`; {advice}")
        return self.text()

    def flag(self) -> bool:
        if self.text().lower() not in _FLAGS:
            raise self.error(f"{self.name} must be true or false")
        return _FLAGS[self.text().lower()]

    def natural(self, least: int = 0) -> int:
        digits = self.text().replace("_", "")
        if not (digits.isascii() and digits.isdigit() and len(digits) < 20) or int(digits) < least:
            raise self.error(f"{self.name} must be a whole number from {least} up")
        return int(digits)

    def parsed(self, parse: Callable[[str], _T]) -> _T:
        """The text through a function that raises `ValueError` with a message."""
        try:
            return parse(self.text())
        except ValueError as error:
            raise self.error(f"{self.name}: {error}") from None

    def pattern(self) -> re.Pattern[str]:
        """A regular expression, in which `^` and `$` match at each line."""
        try:
            return re.compile(self.text(), re.MULTILINE)
        except (re.error, OverflowError, RecursionError) as error:
            raise self.error(f"{self.name} is not a regular expression: {error}") from None

    def file(self) -> Path:
        """A path, relative to the folder of the YAML file."""
        return self.path.parent / self.text()


def read_document(path: Path, version: int, version_key: str = "version") -> Value:
    """The top of a file in a format that this release knows up to `version`."""
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise DocumentError(f"{path}: error: a YAML file may have at most {MAX_BYTES >> 20} MiB")
    node = compose(decode(content), path)
    if node is None:
        raise DocumentError(f"{path}: error: the file is empty")
    top = Value(node, path, "the file")
    for key, value in top.pairs():
        if key.text() == version_key and value.natural(1) > version:
            raise value.error(
                f"this file has format version {value.text()}, and this p4conform reads up to "
                f"{version}; upgrade p4conform"
            )
    return top


def compose(text: str, path: Path) -> yaml.Node | None:
    try:
        node: yaml.Node | None = yaml.compose(text, _TabbedLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        message = f"this is not valid YAML: {error.problem}"
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        message = "this is not text: it holds a control character"
    except (RecursionError, ValueError, OverflowError):
        line, message = 1, "this YAML is nested too deeply, or has an impossible escape"
    else:
        return node
    raise DocumentError(f"{path}:{line}: error: {message}")


def comments_in(text: str) -> list[str]:
    """Those of the part of the text that is valid YAML."""
    gaps, end = [], 0
    with suppress(yaml.YAMLError):
        for token in yaml.scan(text, _TabbedLoader):
            assert token.start_mark and token.end_mark
            gaps.append(text[end : token.start_mark.index])
            end = max(end, token.end_mark.index)
    return re.findall("#.*", "\n".join(gaps))


class _TabbedLoader(yaml.SafeLoader):
    """Scans a tab as white space up to the next tab stop. A value keeps the tabs inside it."""

    def __init__(self, text: str) -> None:
        super().__init__(_IN_CODE_PAGES.sub("\ufffd", re.sub(r"\x1a\Z", " ", text)))
        self._tab = _tab_width(text)

    def peek(self, index: int = 0) -> str:
        return str(self.buffer[self.pointer + index]).replace("\t", " ")

    def forward(self, length: int = 1) -> None:
        is_tab = self.prefix(length) == "\t"
        super().forward(length)
        if is_tab:
            self.column += -self.column % self._tab


def _tab_width(text: str) -> int:
    """The one at which most lines stand under the key above them, or inside what it opens."""
    lines = list(pairwise(_INDENTED.findall(text)))

    def fitting(width: int) -> int:
        columns = (
            (len((lead + dashes).expandtabs(width)), len(below.expandtabs(width)), opens)
            for (lead, dashes, opens), (below, _, _) in lines
        )
        return sum(below > above if opens else below == above for above, below, opens in columns)

    return max((8, 2, 4), key=fitting)


class BlockDumper(yaml.SafeDumper):
    """Writes text of several lines as a block."""


def _represent_text(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


BlockDumper.add_representer(str, _represent_text)
