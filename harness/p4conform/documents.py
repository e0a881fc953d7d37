"""YAML files that people write: any usual encoding in, errors with a line and a suggestion out.

Scalars stay the text that was written until a reader asks for a type, so `no` is never `False`
by accident and `1:30` is never 90.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import TypeVar

import yaml

from p4stf.parser import decode

MAX_BYTES = 8 << 20
_MOST_CHOICES = 40
_TAB_WIDTHS = (8, 2, 4)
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

    def text(self) -> str:
        if not isinstance(self.node, yaml.ScalarNode):
            hint = ", but `: ` makes a mapping of it" if self.is_mapping() else ""
            raise self.error(f"{self.name} must be a single value{hint}")
        if "\0" in self.node.value:
            raise self.error(f"{self.name} holds a NUL character")
        return str(self.node.value)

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
        if not (digits.isascii() and digits.isdigit() and len(digits) < 19) or int(digits) < least:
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


def read_document(path: Path, version: int) -> Value:
    """The top of a file in a format that this release knows up to `version`."""
    with path.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise DocumentError(f"{path}: error: a YAML file may have at most {MAX_BYTES >> 20} MiB")
    node = _compose(decode(content), path)
    if node is None:
        raise DocumentError(f"{path}: error: the file is empty")
    top = Value(node, path, "the file")
    for key, value in top.pairs():
        if key.text() == "version" and value.natural(1) > version:
            raise value.error(
                f"this file has format version {value.text()}, and this p4conform reads up to "
                f"{version}; upgrade p4conform"
            )
    return top


def suggestion(word: str, choices: Iterable[str]) -> str:
    """The end of a message about a word that is not among the choices."""
    known = sorted(choices)
    if close := get_close_matches(word.lower(), known, n=1):
        return f"did you mean `{close[0]}`?"
    if len(known) > _MOST_CHOICES:
        return f"nothing like it is among the {len(known)} choices"
    return f"the choices are {', '.join(known)}"


def _compose(text: str, path: Path) -> yaml.Node | None:
    # YAML forbids tabs in indentation, so they are read as the first width that parses.
    readings = [text, *(text.expandtabs(width) for width in _TAB_WIDTHS if "\t" in text)]
    problems = []
    for reading in readings:
        try:
            node: yaml.Node | None = yaml.compose(reading, yaml.SafeLoader)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            problems.append((line, f"this is not valid YAML: {error.problem}"))
        except yaml.reader.ReaderError as error:
            line = reading.count("\n", 0, error.position) + 1
            problems.append((line, "this is not text: it holds a control character"))
        except (RecursionError, ValueError, OverflowError):
            problems.append((1, "this YAML is nested too deeply, or has an impossible escape"))
        else:
            return node
    line, message = max(problems)
    raise DocumentError(f"{path}:{line}: error: {message}")


class BlockDumper(yaml.SafeDumper):
    """Writes text of several lines as a block."""


def _represent_text(dumper: yaml.SafeDumper, text: str) -> yaml.ScalarNode:
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


BlockDumper.add_representer(str, _represent_text)
