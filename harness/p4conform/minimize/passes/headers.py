"""Passes on fields and widths. They reshape the packets to match."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from p4conform.minimize.execution import Extract
from p4conform.minimize.passes.deletion import without_uses
from p4conform.minimize.passes.editing import Tree, mentions, spliced, substituted, swept
from p4conform.minimize.passes.layout import Content, fixed_width, relaid
from p4conform.minimize.subject import Proposal, Subject
from p4interp.core import tree as core
from p4interp.core.types import StructType
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite, walk

_BYTE = 8


def drop_extracts(subject: Subject) -> Iterator[Proposal]:
    """Delete an `extract`, and the bytes that it took from each packet."""
    runs = subject.execution.packets if subject.execution else ()
    positions = {extract.position for run in runs for extract in run.extracts}
    for place, statement in reversed(list(find(subject.program, t.CallStatement))):
        if own := {statement.position, statement.call.position} & positions:
            yield spliced(place), relaid(subject, lambda e, c: [] if e.position in own else c)


def drop_unused_fields(subject: Subject) -> Iterator[Proposal]:
    """Delete the fields that nothing names, a type at a time."""
    named = mentions(subject.program)
    watched = {name.rpartition(".")[2] for name in subject.watched}
    for _, record in find(subject.program, t.Record):
        unused = [f.name for f in record.fields if not named[f.name] and f.name not in watched]
        if unused:
            yield _without_fields(subject, record, unused)


def drop_fields(subject: Subject) -> Iterator[Proposal]:
    """Delete a field with the statements that use it."""
    for _, record in find(subject.program, t.Record):
        for field in reversed(record.fields):
            yield _without_fields(subject, record, [field.name])


def _without_fields(subject: Subject, record: t.Record, names: Collection[str]) -> Proposal:
    kept = [field for field in record.fields if field.name not in names]
    widths = _field_widths(subject, record)
    # Targets want headers of whole bytes, so the first of the fields stays as padding.
    padding = sum(widths.get(name, 0) for name in names) % _BYTE
    spare = next(iter(names))
    if padding and kept:
        kept = [
            t.Field(t.BitType(t.Integer(padding)), spare) if field.name == spare else field
            for field in record.fields
            if field.name == spare or field.name not in names
        ]
    remaining = {field.name for field in kept}
    places = [n for n, field in enumerate(record.fields) if field.name in remaining]

    def change(node: t.Node) -> t.Node:
        match node:
            case t.Record(name) if name == record.name:
                return replace(node, fields=tuple(kept))
            case t.StructExpression(values) if _is_of(subject, node, record):
                return replace(node, fields=tuple(v for v in values if v.name in remaining))
            case t.TupleExpression(values) if _is_of(subject, node, record):
                return replace(node, elements=tuple(v for n, v in enumerate(values) if n in places))
        return node

    def reshape(extract: Extract, content: Content) -> Content:
        if extract.type.name != record.name:
            return content
        return [(n, padding if n in names else w, v) for n, w, v in content if n in remaining]

    program: t.Node = rewrite(subject.program, change)
    others = {f.name for _, r in find(program, t.Record) if r.name != record.name for f in r.fields}
    named = mentions(program)
    for name in names:
        if named[name] and name not in others:
            program = without_uses(program, name)
    return program, relaid(subject, reshape)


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
