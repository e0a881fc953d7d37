"""Passes on fields and widths. They reshape the packets to match."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress

from p4conform.minimize.execution import Extract
from p4conform.minimize.passes.deletion import without_uses
from p4conform.minimize.passes.editing import Tree, mentions, pruned, substituted, swept
from p4conform.minimize.passes.layout import Content, fixed_width, relaid
from p4conform.minimize.subject import Proposal, Subject
from p4interp.core import tree as core
from p4interp.core.types import StructType
from p4interp.diagnostics import Position
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite, walk
from p4stf import Script

_BYTE = 8


def drop_extracts(subject: Subject) -> Iterator[Proposal]:
    """Delete `extract`s and the bytes that they took: those of no other use, and then each."""
    runs = subject.execution.packets if subject.execution else ()
    taken = {extract.position: extract.name for run in runs for extract in run.extracts}
    extracts = {
        position: statement
        for _, statement in find(subject.program, t.CallStatement)
        for position in {statement.position, statement.call.position} & taken.keys()
    }

    def dropping(positions: set[Position]) -> Proposal:
        doomed = {id(extracts[position]) for position in positions}
        program = pruned(subject.program, lambda node: id(node) in doomed)
        return program, relaid(subject, lambda e, c: [] if e.position in positions else c)

    if extracts:
        others = mentions(pruned(subject.program, lambda node: node in extracts.values()))
        others.update(part for name in subject.watched for part in re.split(r"\W+", name))
        spare = {at for at in extracts if taken[at].partition("[")[0].split(".")[-1] not in others}
        yield from map(dropping, [spare, *({position} for position in reversed(extracts))])


def drop_unused_fields(subject: Subject) -> Iterator[Proposal]:
    """Delete the fields that nothing names: of all types, and then of each."""
    needed = {*mentions(subject.program), *(name.rpartition(".")[2] for name in subject.watched)}
    unused = {
        record: names
        for _, record in find(subject.program, t.Record)
        if (names := [f.name for f in record.fields if not (f.name in needed or _is_listed(f))])
    }
    if len(unused) > 1:
        yield _without_fields(subject, unused)
    for record, names in unused.items():
        yield _without_fields(subject, {record: names})


def _is_listed(field: t.Field) -> bool:
    return any(annotation.name == "field_list" for annotation in field.annotations)


def drop_fields(subject: Subject) -> Iterator[Proposal]:
    """Delete a field with the statements that use it."""
    for _, record in find(subject.program, t.Record):
        for field in reversed(record.fields):
            program, script = _without_fields(subject, {record: [field.name]})
            owners = (other for _, other in find(program, t.Record) if other.name != record.name)
            is_shared = any(each.name == field.name for other in owners for each in other.fields)
            yield program if is_shared else without_uses(program, field.name), script


def _without_fields(
    subject: Subject, doomed: Mapping[t.Record, Sequence[str]]
) -> tuple[t.Program, Script]:
    kept = {record.name: _kept_fields(subject, record, names) for record, names in doomed.items()}

    def change(node: t.Node) -> t.Node:
        if isinstance(node, t.Record) and node.name in kept:
            return replace(node, fields=tuple(kept[node.name].values()))
        for record in doomed if isinstance(node, t.StructExpression | t.TupleExpression) else ():
            match node:
                case t.StructExpression(values) if _is_of(subject, node, record):
                    staying = (value for value in values if value.name in kept[record.name])
                    return replace(node, fields=tuple(staying))
                case t.TupleExpression(elements) if _is_of(subject, node, record):
                    stays = (field.name in kept[record.name] for field in record.fields)
                    return replace(node, elements=tuple(compress(elements, stays)))
        return node

    def reshape(extract: Extract, content: Content) -> Content:
        for record, names in doomed.items():
            if record.name == extract.type.name:
                padding = _padding(subject, record, names)
                staying = (field for field in content if field[0] in kept[record.name])
                return [(n, padding if n in names else w, v) for n, w, v in staying]
        return content

    return rewrite(subject.program, change), relaid(subject, reshape)


def _kept_fields(subject: Subject, record: t.Record, names: Sequence[str]) -> dict[str, t.Field]:
    """Targets want headers of whole bytes, so the first of the doomed fields stays as padding."""
    padding = len(names) < len(record.fields) and _padding(subject, record, names)
    return {
        field.name: t.Field(t.BitType(t.Integer(padding)), field.name)
        if field.name in names
        else field
        for field in record.fields
        if field.name not in names or (padding and field.name == names[0])
    }


def _padding(subject: Subject, record: t.Record, names: Sequence[str]) -> int:
    widths = _field_widths(subject, record)
    return sum(widths.get(name, 0) for name in names) % _BYTE


def _is_of(subject: Subject, expression: t.Node, record: t.Record) -> bool:
    """Whether a list of values makes this record. Under a cast, its own type is not kept."""
    type_ = subject.type_of(expression)
    if isinstance(type_, StructType):
        return type_.name == record.name
    values = getattr(expression, "fields", None)
    return type_ is None and {v.name for v in values or ()} == {f.name for f in record.fields}


def _field_widths(subject: Subject, record: t.Record) -> dict[str, int]:
    if isinstance(record, t.Header) and isinstance(subject.checked, core.Program):
        type_ = subject.checked.types.get(record.name)
        if isinstance(type_, StructType):
            return {field.name: fixed_width(field.type) or 0 for field in type_.fields}
    return {}


def narrow_types(subject: Subject) -> Iterator[Proposal]:
    """Make every number 8 bits wide, or all those of one width; then make them unsigned."""
    program = subject.program
    widths = {
        node.width.value
        for node in walk(program)
        if isinstance(node, t.BitType) and isinstance(node.width, t.Integer)
    } - {_BYTE}
    for narrowed in [widths] * (len(widths) > 1) + [{width} for width in sorted(widths - {1})]:
        yield _narrowed(subject, narrowed)
    yield unsigned(program)


def unsigned(program: Tree) -> Tree:
    def change(node: t.Node) -> t.Node:
        match node:
            case t.Integer(value, int(width), True):
                return replace(node, value=value % (1 << width), signed=False)
            case t.BitType(signed=True):
                return replace(node, signed=False)
        return node

    return rewrite(program, change)


def _narrowed(subject: Subject, widths: set[int]) -> Proposal:
    named = mentions(subject.program)
    # Padding would only put the header out of step with whole bytes.
    padding = {
        field.name
        for _, header in find(subject.program, t.Header)
        for field in header.fields
        if not named[field.name] and _field_widths(subject, header).get(field.name, 0) % _BYTE
    }

    def change(node: t.Node) -> t.Node:
        match node:
            case t.BitType(t.Integer(width)) if width in widths:
                return replace(node, width=t.Integer(_BYTE))
            case t.Integer(value, width, signed) if width in widths:
                return replace(node, value=value % (1 << _BYTE - signed), width=_BYTE)
            case t.Header(fields=fields):
                return replace(node, fields=tuple(f for f in fields if f.name not in padding))
        return node

    def reshape(_: Extract, content: Content) -> Content:
        return [(n, _BYTE if w in widths else w, v) for n, w, v in content if n not in padding]

    return rewrite(subject.program, change), relaid(subject, reshape)


def shorten_stacks(subject: Subject) -> Iterator[t.Program]:
    """Replace a stack by one element, or make it shorter."""
    for place, array in find(subject.program, t.ArrayType):
        if name := getattr(place.parent, "name", None):

            def unindexed(node: t.Node, name: str = name) -> t.Node:
                match node:
                    case t.Index(t.Member(_, used) | t.Name(used) as base) if used == name:
                        return base
                    case t.Member(t.Member(_, used) as base, "next" | "last") if used == name:
                        return base
                return node

            yield rewrite(place.replaced_by(array.element), unindexed)
        if isinstance(array.size, t.Integer):
            for length in range(1, min(array.size.value, 4)):
                yield place.replaced_by(replace(array, size=t.Integer(length)))


def share_headers(subject: Subject) -> Iterator[Proposal]:
    """Move the fields of one header into another, and use that for both."""
    headers = {header.name: header for _, header in find(subject.program, t.Header)}
    runs = subject.execution.packets if subject.execution else ()
    taken = {extract.type.name for run in runs for extract in run.extracts}
    for _, struct in find(subject.program, t.Struct):
        members = [f for f in struct.fields if getattr(f.type, "name", None) in headers]
        for new, old in ((a, b) for a in members for b in members if a is not b):
            into, moved = (headers[getattr(f.type, "name", "")] for f in (new, old))
            if into.name in taken or not runs:
                yield _sharing(subject, new.name, into, old.name, moved)


def _sharing(subject: Subject, new: str, into: t.Header, old: str, moved: t.Header) -> Proposal:
    have = {field.name for field in into.fields}
    added = tuple(field for field in moved.fields if field.name not in have)
    widths = _field_widths(subject, moved)
    carried = {
        name: value for content in _contents(subject, moved.name) for name, _, value in content
    }

    def change(node: t.Node) -> t.Node:
        match node:
            case t.Member(t.Member(base, name), field) if name == old and field in widths:
                return t.Member(t.Member(base, new), field)
            case t.Struct(fields=fields):
                return replace(node, fields=tuple(f for f in fields if f.name != old))
        return node

    def reshape(extract: Extract, content: Content) -> Content:
        if extract.name.endswith(f".{old}"):
            return []
        more = [(f.name, widths.get(f.name, 0), carried.get(f.name, 0)) for f in added]
        return content + more if extract.type.name == into.name else content

    program = substituted(subject.program, {into: replace(into, fields=into.fields + added)})
    smaller = without_uses(rewrite(program, change), old)
    assert isinstance(smaller, t.Program)
    return swept(smaller), relaid(subject, reshape)


def _contents(subject: Subject, header: str) -> list[Content]:
    found: list[Content] = []

    def note(extract: Extract, content: Content) -> Content:
        if extract.type.name == header:
            found.append(content)
        return content

    relaid(subject, note)
    return found
