"""Changes a baseline or a file of deviations in place. Its comments and its layout stay."""

from __future__ import annotations

import json
import os
import re
import textwrap
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

import yaml

import p4stf
from p4conform.documents import BlockDumper, compose, read_document
from p4conform.files import write_whole
from p4conform.triage.baseline import refusal_of
from p4conform.triage.records import VERSION, KnownBug, distinct, example_digest
from p4stf.parser import decode

_HEADING = "# Findings that do not fail a run. `accept` and `--update-baseline` add to this file.\n"
_COMMENT = re.compile(r"(?:^|(?<=\s))#.*", re.MULTILINE)
_ANCHOR = re.compile(r"&([\w-]+)")
_ALIAS = re.compile(r"\*([\w-]+)")


class RecordFile:
    """Raises `DocumentError` or `OSError`. A file that does not exist is begun."""

    def __init__(self, path: Path) -> None:
        self._path = Path(os.path.realpath(path))
        text = f"{_HEADING}version: {VERSION}\n"
        if self._path.exists():
            read_document(path, VERSION)
            text = decode(path.read_bytes())
        self._newline = "\r\n" if "\r\n" in text else "\n"
        self._text = textwrap.dedent(re.sub(r"\r\n?", "\n", text)).rstrip("\n") + "\n"
        self._spell_out_aliases()
        self._as_block(self._top)

    def add(self, records: Iterable[KnownBug]) -> None:
        for record in records:
            section = "findings" if record.is_accepted else "deviations"
            items = self._items(section)
            start = self._line_start(self._dash_of(items[-1])) if items else None
            indent = "" if start is None else self._text[start : self._dash_of(items[-1])]
            end = self._end_of(items[-1]) if items else self._end_of(self._pair(section)[0])
            self._splice(end, end, _dumped([_plain(record)], indent))

    def drop(self, ids: Collection[str]) -> None:
        items = self._items("findings") if ids and "findings" in self._pairs else []
        for item, key in reversed(list(zip(items, _ids(items, "key"), strict=True))):
            if key in ids:
                self._splice(self._line_start(self._dash_of(item)), self._end_of(item), "")

    def amend(self, record: KnownBug, note: str) -> None:
        """Write the marks of a record that is there, and the note and its example if given."""
        section, name = ("findings", "key") if record.is_accepted else ("deviations", "id")
        index = _ids(self._items(section), name).index(record.id)
        self._as_block(self._items(section)[index])
        fields = {"note": note, "marks": " ".join(sorted(record.marks))}
        example = _plain_example(record)
        for field, value in _filled({**fields, **example}).items():
            item = self._items(section)[index]
            text = _dumped({field: value}, " " * item.start_mark.column)
            if old := next((pair for pair in item.value if pair[0].value == field), None):
                kept = textwrap.indent(self._comments(*old), " " * item.start_mark.column)
                self._splice(old[0].start_mark.index, self._end_of(*old), text.lstrip() + kept)
            else:
                self._splice(self._end_of(item), self._end_of(item), text)

    def set_agreed(self, agreed: Mapping[str, Collection[str]]) -> None:
        listed = {target: sorted(names) for target, names in sorted(agreed.items()) if names}
        if listed or "agreed" in self._pairs:
            key, value = self._pair("agreed")
            start, end = self._line_start(key.start_mark.index), self._end_of(key, value)
            self._splice(start, end, self._comments(key, value) + _dumped({"agreed": listed}, ""))

    def save(self) -> None:
        """A file that is a link stays one."""
        if "version" in self._pairs:
            value = self._pairs["version"][1]
            self._splice(value.start_mark.index, value.end_mark.index, str(VERSION))
        else:
            start = self._line_start(self._top.start_mark.index)
            self._splice(start, start, f"version: {VERSION}\n")
        text = self._text.replace("\n", self._newline)
        if self._path.exists() and self._path.stat().st_nlink > 1:
            self._path.write_bytes(text.encode())
        else:
            write_whole(self._path, text)

    @property
    def _top(self) -> yaml.Node:
        top = compose(self._text, self._path)
        assert top is not None
        return top

    @property
    def _pairs(self) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        return {key.value: (key, value) for key, value in self._top.value}

    def _pair(self, name: str) -> tuple[yaml.Node, yaml.Node]:
        if name not in self._pairs:
            end = self._end_of(self._top)
            self._splice(end, end, f"{name}:\n")
        return self._pairs[name]

    def _items(self, section: str) -> list[yaml.Node]:
        """The records of a section, which is made a list in block style if it is not one."""
        key, value = self._pair(section)
        if isinstance(value, yaml.SequenceNode) and not value.flow_style:
            return list(value.value)
        items = [value] if isinstance(value, yaml.MappingNode) else value.value
        items = items if isinstance(items, list) else []
        start, end = self._line_start(key.start_mark.index), self._end_of(key, value)
        listed = _dumped(list(map(_data, items)), "") if items else ""
        self._splice(start, end, f"{self._comments(key, value)}{section}:\n{listed}")
        return self._items(section) if items else []

    def _spell_out_aliases(self) -> None:
        """An alias has no place of its own in the tree, and its anchor may be dropped."""
        top = self._top
        starts = ((_ANCHOR.match(self._text, node.start_mark.index), node) for node in _nodes(top))
        anchors = {found[1]: node for found, node in starts if found}
        bare = _COMMENT.sub(lambda comment: " " * len(comment[0]), self._without_scalars(top))
        for alias in reversed(list(_ALIAS.finditer(bare))):
            self._splice(*alias.span(), json.dumps(_data(anchors[alias[1]]), ensure_ascii=False))

    def _without_scalars(self, *nodes: yaml.Node) -> str:
        text = list(self._text)
        for leaf in (leaf for node in nodes for leaf in _leaves(node)):
            first, last = leaf.start_mark.index, leaf.end_mark.index
            if self._text.startswith(("|", ">"), first):
                first = self._text.index("\n", first)  # A comment may follow the indicator.
            text[first:last] = re.sub(r"[^\n]", "_", self._text[first:last])
        return "".join(text)

    def _as_block(self, mapping: yaml.Node) -> None:
        if isinstance(mapping, yaml.MappingNode) and mapping.flow_style:
            indent = " " * mapping.start_mark.column
            block = _dumped(_data(mapping) or {"version": VERSION}, indent).strip()
            comments = self._comments(mapping)
            self._splice(mapping.start_mark.index, self._end_of(mapping), f"{block}\n{comments}")

    def _comments(self, *nodes: yaml.Node) -> str:
        """Those on the lines of nodes that are about to be written again."""
        start, end = nodes[0].start_mark.index, self._end_of(*nodes)
        comments = _COMMENT.findall(self._without_scalars(*nodes)[start:end])
        return "".join(f"{comment}\n" for comment in comments)

    def _dash_of(self, item: yaml.Node) -> int:
        dashes = re.finditer(r"^[ \t]*-(?=\s)", self._text[: item.start_mark.index], re.MULTILINE)
        return max(dash.end() - 1 for dash in dashes)

    def _line_start(self, index: int) -> int:
        return self._text.rfind("\n", 0, index) + 1

    def _end_of(self, *nodes: yaml.Node) -> int:
        """Where the line after their last begins. Comments from there on are not theirs."""
        last = max(map(_last_index, nodes))
        return self._text.index("\n", last - 1) + 1

    def _splice(self, start: int, end: int, text: str) -> None:
        self._text = self._text[:start] + text + self._text[end:]


def _last_index(node: yaml.Node) -> int:
    if isinstance(node, yaml.ScalarNode) or getattr(node, "flow_style", False):
        return int(node.end_mark.index)
    return max(map(_last_index, _children(node)))


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [each for pair in node.value for each in pair]
    return list(node.value) if isinstance(node, yaml.SequenceNode) else []


def _nodes(node: yaml.Node) -> list[yaml.Node]:
    return [node, *(each for child in _children(node) for each in _nodes(child))]


def _leaves(node: yaml.Node) -> list[yaml.Node]:
    return [each for each in _nodes(node) if isinstance(each, yaml.ScalarNode)]


def _data(node: yaml.Node) -> object:
    """With every scalar as the text that was written, which is how it is read."""
    if isinstance(node, yaml.MappingNode):
        return {key.value: _data(value) for key, value in node.value}
    if isinstance(node, yaml.SequenceNode):
        return list(map(_data, node.value))
    return None if node.tag.endswith(":null") else node.value


def _ids(items: list[yaml.Node], name: str) -> list[str]:
    return distinct([v.value for item in items for k, v in item.value if k.value == name])


def _dumped(data: object, indent: str) -> str:
    text = yaml.dump(data, Dumper=BlockDumper, sort_keys=False, width=100)
    return textwrap.indent(text.removesuffix("...\n"), indent, lambda line: line != "\n")


def _plain(record: KnownBug) -> dict[str, object]:
    statuses = sorted(status.value for status in record.match.statuses)
    fields: dict[str, object]
    if record.is_accepted:
        fields = {"key": record.id, "status": "".join(statuses), "title": record.title}
        fields |= {"targets": list(record.targets), "note": record.why, "case": record.case}
    else:
        fields = {"id": record.id, "targets": list(record.targets), "why": record.why}
        fields |= {"match": {"verdict": statuses}}
    fields["marks"] = " ".join(sorted(record.marks))
    return _filled(fields | _plain_example(record))


def _plain_example(record: KnownBug) -> dict[str, object]:
    """The digest comes first, so that a file that is cut short still has it."""
    if (case := record.example) is None:
        return {}
    refusal = refusal_of(case)
    return {
        "digest": example_digest(case),
        "invalid": refusal.rule.id if refusal else "",
        "wrong": list(record.wrong.fields) if record.wrong else [],
        "std": case.options.std,
        "define": list(case.options.defines),
        "program": case.source.rstrip("\n") + "\n",
        "test": p4stf.render(case.script),
    }


def _filled(fields: dict[str, object]) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value}
