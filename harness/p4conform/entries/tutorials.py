"""The `sN-runtime.json` of the P4 tutorials, which their controller sends over P4Runtime."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Collection, Iterator
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any

import p4stf
from p4conform.entries import EntriesFile
from p4conform.entries.configuration import (
    Configuration,
    Row,
    action_of,
    identity_of,
    key_named,
    member_of,
)
from p4interp.semantics.entries import KeyFormat
from p4stf import StfError
from p4stf.addresses import address
from p4stf.parser import decode, read_file

_TOP = ("target", "p4info", "bmv2_json")
_LISTS = ("table_entries", "multicast_group_entries", "clone_session_entries")
_ENTRY = ("table", "match", "action_name", "action_params", "default_action", "priority")
_PAIRS: dict[str, tuple[str, Any]] = {
    "lpm": ("[VALUE, LENGTH]", p4stf.Prefix),
    "ternary": ("[VALUE, MASK]", p4stf.Masked),
    "range": ("[LOW, HIGH]", p4stf.Range),
}
_TOKENS = re.compile(r'"(?:\\.|[^"\\])*+"|[{}\n]')


class _Object(dict[str, Any]):
    line = 0

    def need(self, key: str) -> Any:
        if key not in self:
            raise StfError(f'"{key}" is missing here')
        return self[key]

    def text(self, key: str) -> str:
        if not isinstance(value := self.need(key), str):
            raise StfError(f'"{key}" must be a string')
        return value

    def natural(self, key: str, default: int | None = None) -> int:
        value = self.need(key) if default is None else self.get(key) or default
        if not isinstance(value, int) or value < 0:
            raise StfError(f'"{key}" must be a whole number from 0 up')
        return value

    def mapping(self, key: str) -> dict[str, Any]:
        if not isinstance(value := self.get(key) or {}, dict):
            raise StfError(f'"{key}" must be an object')
        return value

    def objects(self, key: str) -> list[_Object]:
        found = self.get(key) or []
        if not isinstance(found, list) or not all(isinstance(each, _Object) for each in found):
            raise StfError(f'"{key}" must be a list of objects')
        return found

    def check_spelling(self, known: Collection[str]) -> None:
        """The controller ignores other keys, and people keep comments in them."""
        for key in self.keys() - set(known):
            if close := get_close_matches(key[:40], set(known) - self.keys(), n=1, cutoff=0.8):
                raise StfError(f'"{key}" would be ignored; did you mean "{close[0]}"?')


def read(file: EntriesFile, configuration: Configuration) -> None:
    top = _parsed(file.path)
    with configuration.at(top.line):
        top.check_spelling((*_TOP, *_LISTS))
        if top and not top.keys() & {*_TOP, *_LISTS}:
            raise StfError('this is no runtime file of the tutorials: it has no "table_entries"')
        entries, groups, sessions = map(top.objects, _LISTS)
    for entry in entries:
        with configuration.at(entry.line):
            _entry(entry, configuration)
    replication = configuration.replication
    for group in groups:
        with configuration.at(group.line):
            if (number := group.natural("multicast_group_id")) in replication.groups:
                raise StfError(f"multicast group {number} is given twice")
            replication.set_group(number, _replicas(group), group.line)
    for session in sessions:
        with configuration.at(session.line):
            if (number := session.natural("clone_session_id")) in replication.sessions:
                raise StfError(f"clone session {number} is given twice")
            length = session.natural("packet_length_bytes", 0)
            replication.set_session(number, _replicas(session), length, session.line)


def compiled_program(path: Path) -> str:
    """The compiler's output that a runtime file is for, such as `build/basic.json`."""
    return str(_parsed(path).get("bmv2_json", ""))


def _parsed(path: Path) -> _Object:
    text, filename = decode(read_file(path)), str(path)
    lines = _opening_lines(text)

    def located(pairs: list[tuple[str, Any]]) -> _Object:
        made = _Object(pairs)
        made.line = next(lines)
        return made

    try:
        top = json.loads(text, object_pairs_hook=located)
    except json.JSONDecodeError as error:
        raise StfError(f"this is not valid JSON: {error.msg}", filename, error.lineno) from None
    except (RecursionError, ValueError):
        raise StfError("this JSON is nested too deeply, or has a huge number", filename) from None
    if not isinstance(top, _Object):
        raise StfError('the file must hold an object with "table_entries"', filename, 1)
    return top


def _opening_lines(text: str) -> Iterator[int]:
    """The line on which each object opens, in the order in which they close."""
    line, opened = 1, []
    for token in _TOKENS.finditer(text):
        if token[0] == "\n":
            line += 1
        elif token[0] == "{":
            opened.append(line)
        elif token[0] == "}":
            yield opened.pop()


def _entry(entry: _Object, configuration: Configuration) -> None:
    entry.check_spelling(_ENTRY)
    table = configuration.table(entry.text("table"))
    action, widths = action_of(table, entry.text("action_name"))
    given = entry.mapping("action_params").items()
    read = partial(_value, configuration)
    data = {name: read(value, name, widths.get(name, 0)) for name, value in given}
    members = [member_of(table, action, data)]
    if entry.get("default_action"):
        if entry.mapping("match"):
            raise StfError('a default action has no "match"')
        configuration.defaults[table] = Row(members, entry.line)
        return
    places = {key_named(table, name): value for name, value in entry.mapping("match").items()}
    if len(places) < len(entry.mapping("match")):
        raise StfError('two names in "match" are of the same key')
    matches = {place: _match(table.formats[place], each, read) for place, each in places.items()}
    priority = entry.natural("priority", 0)
    if table.needs_priority and not priority:
        raise StfError(f'an entry of {table.name} needs a "priority" above 0')
    configuration.insert(table, identity_of(table, matches, priority), members)


def _match(key: KeyFormat, written: Any, read: Callable[[Any, str, int], int]) -> p4stf.Match:
    if key.kind not in _PAIRS:
        return p4stf.Number(read(written, key.name, key.width))
    form, make = _PAIRS[key.kind]
    if not isinstance(written, list) or len(written) != 2:
        raise StfError(f"`{key.name}` is matched as {key.kind}; write {form}")
    first = read(written[0], key.name, key.width)
    second = read(written[1], key.name, 0 if key.kind == "lpm" else key.width)
    if key.kind == "lpm" and second < 0:
        raise StfError(f"the prefix length of `{key.name}` is negative")
    match: p4stf.Match = make(first, second)
    return match


def _value(configuration: Configuration, written: Any, name: str, width: int) -> int:
    """As for the controller, text with just the bytes that the width takes is those bytes."""
    if isinstance(written, list) and len(written) == 1:
        written = written[0]
    if isinstance(written, int):
        return int(written)
    if isinstance(written, str) and (found := address(written)):
        return found.value
    size = (width + 7) // 8
    if isinstance(written, str) and len(octets := written.encode(errors="replace")) == size:
        if written.isdigit():
            configuration.warn(f'"{written}" is taken as text for `{name}`; a number has no quotes')
        return int.from_bytes(octets)
    if isinstance(written, str) and re.fullmatch(r"0[xX][0-9a-fA-F]{1,999}|[0-9]{1,999}", written):
        return int(written, 16 if "x" in written.lower() else 10)
    wanted = f"a number, an address or text of {size} bytes" if size else "a number or an address"
    raise StfError(f"`{name}` takes {wanted}, not {json.dumps(written)[:60]}")


def _replicas(owner: _Object) -> list[tuple[int, int]]:
    owner.need("replicas")
    replicas = owner.objects("replicas")
    return [(each.natural("egress_port"), each.natural("instance", 0)) for each in replicas]
