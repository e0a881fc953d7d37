"""Entries and packets for a program that was not generated here, found without a solver.

A packet is built by a random walk through the parser, which sets the fields that each `select`
reads. Fields that tables match on are then given the values of their entries.
"""

from collections import defaultdict
from dataclasses import dataclass, field

import p4stf
from p4conform.bitfields import with_bits
from p4conform.case import Case
from p4conform.generate.choices import Choices, SeededChoices
from p4conform.generate.entries import PORTS, entries_for, plain_width
from p4interp.core import tree as c
from p4interp.core import types as ct
from p4interp.instantiation.instances import Instance, InstanceRef, Instantiated
from p4interp.semantics.layout import fixed_width

_MOST_STATES = 24
_PAYLOAD_BITS = 64 * 8


def script_for(case: Case, seed: int = 0, packets: int = 64) -> p4stf.Script:
    """Entries and packets for the program of a case. Raises as `Case.instantiated` does."""
    choices, program = SeededChoices(seed, "inputs"), case.instantiated()
    added = entries_for(program, choices)
    sent = (packet_for(program, added, choices) for _ in range(packets))
    return p4stf.Script((*added, *sent))


@dataclass(slots=True)
class _Walk:
    choices: Choices
    cursor: int = 0
    fields: dict[str, tuple[int, int]] = field(default_factory=dict)
    """The offset and width of each extracted field, by `header.field`."""
    pinned: list[tuple[int, int, int]] = field(default_factory=list)
    """Offsets, widths and the values that keep the packet on its path."""

    def parse(self, parser: c.Parser) -> None:
        states, name = {state.name: state for state in parser.states}, "start"
        for _ in range(_MOST_STATES):
            if name not in states:
                return
            self._run(states[name].statements)
            name = self._select(states[name].transition)

    def _run(self, statements: tuple[c.Statement, ...]) -> None:
        for statement in statements:
            if isinstance(statement, c.Block):
                self._run(statement.statements)
            elif isinstance(statement, c.Evaluate):
                self._call(statement.expression)

    def _call(self, call: c.Expression) -> None:
        match call:
            case c.ExternCall(name="extract", arguments=(header, *_)):
                type_ = header.parameter.type
                for member in type_.fields if isinstance(type_, ct.StructType) else ():
                    width = fixed_width(member.type)
                    self.fields[f"{_last_name(header.value)}.{member.name}"] = (self.cursor, width)
                    self.cursor += width
            case c.ExternCall(name="advance", arguments=(c.Argument(value=c.Constant() as bits),)):
                self.cursor += min(int(bits.value), _PAYLOAD_BITS)
            case c.Apply(receiver=InstanceRef(instance=Instance(block=c.Parser() as parser))):
                self.parse(parser)

    def _select(self, transition: c.Transition) -> str:
        if not transition.cases:
            return "reject"
        onward = [case for case in transition.cases if case.state not in ("accept", "reject")]
        case = self.choices.pick(onward if onward and self.choices.chance(70) else transition.cases)
        for key, keyset in zip(transition.keys, case.keysets, strict=False):
            place = self.locate(key)
            if place and (value := self._member(keyset, place[1])) is not None:
                self.pinned.append((*place, value))
        return case.state

    def locate(self, key: c.Expression) -> tuple[int, int] | None:
        """The offset and width of the bits of the packet that an expression reads."""
        match key:
            case c.Member():
                return self.fields.get(f"{_last_name(key.base)}.{key.name}")
            case c.ExternCall(name="lookahead", type=ct.Bits(width=width)):
                return self.cursor, width
            case c.Slice(low=c.Constant(value=int(low)), type=ct.Bits(width=width)):
                whole = self.locate(key.base)
                return whole and (whole[0] + whole[1] - low - width, width)
            case _:
                return None

    def _member(self, keyset: c.Keyset, width: int) -> int | None:
        match keyset:
            case c.Constant(value=int(value)):
                return value
            case c.Mask(c.Constant(value=int(value)), c.Constant(value=int(mask))):
                return value & mask | self.choices.bits(width) & ~mask
            case c.Range(c.Constant(value=int(low)), c.Constant(value=int(high))):
                return self.choices.pick((low, high))
            case _:
                return None

    def aim_at(self, table: c.Table, added: list[p4stf.Add]) -> None:
        """Make the packet match one entry of a table, as far as its keys are fields of it."""
        if table.entries:
            keysets = self.choices.pick(table.entries).keysets
            widths = (plain_width(key.expression.type) or 0 for key in table.keys)
            values = list(map(self._member, keysets, widths))
        elif added:
            keys = self.choices.pick(added).keys
            values = [
                k.match.low if isinstance(k.match, p4stf.Range) else k.match.value for k in keys
            ]
        else:
            return
        for key, value in zip(table.keys, values, strict=False):
            if value is not None and (place := self.locate(key.expression)):
                self.pinned.insert(0, (*place, value))


def _last_name(header: c.Expression | None) -> str:
    """Blocks give the headers different parameter names, but the member's name is the same."""
    match header:
        case c.Member():
            return header.name
        case c.Name():
            return header.variable.name
        case c.StackMember() | c.Index():
            return _last_name(header.base)
        case _:
            return ""


def packet_for(
    program: Instantiated, added: tuple[p4stf.Add, ...], choices: Choices
) -> p4stf.Packet:
    """A packet that takes some path through the first parser, and aims at some entries."""
    walk = _Walk(choices)
    if parser := _first_parser(program.main):
        walk.parse(parser)
    by_table = defaultdict(list)
    for entry in added:
        by_table[entry.table].append(entry)
    for table in program.tables:
        if choices.chance(70):
            walk.aim_at(table, by_table[table.name])
    edges = [(*place, choices.edgy_bits(place[1])) for place in walk.fields.values()]
    end = max((offset + width for offset, width, _ in walk.pinned), default=0)
    size = -(-max(walk.cursor, end) // 8) * 8 + _PAYLOAD_BITS
    data = choices.bulk().bits(size).to_bytes(size // 8)
    for offset, width, value in edges + walk.pinned:
        data = with_bits(data, offset, width, value)
    return p4stf.Packet(choices.below(PORTS), data)


def _first_parser(instance: Instance) -> c.Parser | None:
    if instance.block is not None:
        return instance.block if isinstance(instance.block, c.Parser) else None
    parts = (part.instance for part in instance.arguments.values() if isinstance(part, InstanceRef))
    return next(filter(None, map(_first_parser, parts)), None)
