"""Rewrites the packets of a script to follow a change in the headers that they carry."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeAlias

from p4conform.bitfields import bits_at, packed
from p4conform.minimize.execution import Extract
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits, EnumType, NewType, Simple, StructType, Type
from p4stf import Packet, Script

Content: TypeAlias = list[tuple[str, int, int]]
"""The name, width and value of each field of a header, as a packet carries it."""


def fixed_width(type_: Type) -> int | None:
    match type_:
        case Bits(width):
            return width
        case Simple.BOOL:
            return 1
        case EnumType(underlying=Bits() as underlying) | NewType(underlying=underlying):
            return fixed_width(underlying)
        case StructType(fields=fields):
            widths = [fixed_width(field.type) for field in fields]
            return None if None in widths else sum(filter(None, widths))
    return None


def extracted_fields(extract: Extract) -> Iterator[tuple[str, int, int]]:
    """The name, offset and width of each field that an `extract` took from a packet."""
    widths = [fixed_width(field.type) for field in extract.type.fields]
    variable = extract.width - sum(filter(None, widths))
    offset = extract.offset
    for field, fixed in zip(extract.type.fields, widths, strict=True):
        width = variable if fixed is None else fixed
        yield field.name, offset, width
        offset += width


def relaid(subject: Subject, change: Callable[[Extract, Content], Content]) -> Script:
    """The script, with each header that the parser took from a packet changed."""
    commands = list(subject.script.commands)
    for run in subject.execution.packets if subject.execution else ():
        packet = commands[run.command]
        assert isinstance(packet, Packet)
        data, done = packet.data, 0
        pieces: Content = []
        for extract in run.extracts:
            # A second pass through the parser, or another outcome, starts over.
            if extract.offset < done or extract.offset + extract.width > 8 * len(data):
                break
            pieces.append(("", extract.offset - done, bits_at(data, done, extract.offset - done)))
            content = [(n, w, bits_at(data, at, w)) for n, at, w in extracted_fields(extract)]
            pieces += change(extract, content)
            done = extract.offset + extract.width
        pieces.append(("", 8 * len(data) - done, bits_at(data, done, 8 * len(data) - done)))
        changed = packed((width, value) for _, width, value in pieces)
        commands[run.command] = replace(packet, data=changed or bytes(1))
    return Script(tuple(commands))
