"""The ingress or the egress of one pipe: its three blocks, and the metadata between them."""

from __future__ import annotations

from p4interp.arch.passes import Queued
from p4interp.arch.tna import rules, validity
from p4interp.arch.tna.parsing import PrefixedPacket, deposits
from p4interp.arch.transient import FreshBlock
from p4interp.core.types import annotation
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece
from p4interp.semantics.blocks import Record, parameter_type
from p4interp.semantics.calls import cells_of
from p4interp.semantics.layout import Cell
from p4interp.semantics.surroundings import Input, given
from p4interp.values.scalar import Scalar, equal, select

_NO_MATCH, _TOO_SHORT, _COUNTER_RANGE = 0x1, 0x2, 0x4
_BAD_SOURCE_BIT = 5


class Thread:
    def __init__(self, tna: Queued, pipe: Instance, name: str) -> None:
        """`name` is `ingress` or `egress`."""
        m = self._m = tna.machine
        self._packet_in = m.compiled.once(PrefixedPacket, lambda: PrefixedPacket(m))
        calls = len(m.compiled.calls)
        parser, control, deparser = (pipe.part(name + end) for end in ("_parser", "", "_deparser"))
        prefix = f"{name}_intrinsic_metadata_"
        by_type = {
            n: Record(m, t) for n, t in m.program.program.types.items() if n.startswith(prefix)
        }
        self.intrinsic, self.from_parser, self.for_deparser = (
            by_type[prefix + end] for end in ("t", "from_parser_t", "for_deparser_t")
        )
        self.for_next = by_type[prefix + ("for_tm_t" if name == "ingress" else "for_output_port_t")]
        headers, meta = (Record(m, parameter_type(parser, n)) for n in (1, 2))
        self.headers = headers
        zeroed = annotation(m.program.program.annotations, "pa_auto_init_metadata")
        self._start = {each: _first_value(each, name) for each in by_type.values()}
        self._start |= {headers: headers.blank, meta: meta.zero if zeroed else meta.blank}

        def optional(instance: Instance, first: int) -> list[Record]:
            assert instance.block is not None
            return [by_type[str(each.type)] for each in instance.block.parameters[first:]]

        # The parser's `out` parameters have values on entry, so they are passed and fetched here.
        assert parser.block is not None
        parsed = [headers, meta, *optional(parser, 3)]
        self._parsed = [
            (r, cells_of(m, p)) for r, p in zip(parsed, parser.block.parameters[1:], strict=True)
        ]
        starts = (layout.value_of(record.type, self._start[record]) for record in parsed)
        self._parser = FreshBlock(m, parser, self._packet_in, *starts)
        self._deposits = deposits(m, self._packet_in)
        m.compiled.fields.discard("parser_err")
        self.control = FreshBlock(m, control, headers, meta, *optional(control, 2))
        self.reads_errors = "parser_err" in m.compiled.fields
        self.deparser = FreshBlock(
            m, deparser, tna.packet_out, headers, meta, *optional(deparser, 3)
        )
        self.stateful = tna.uses_registers(since=calls)

    def parse(self, prefix: Piece, frame: Piece, now: Scalar) -> tuple[Piece, Scalar]:
        """Gives the payload and the flags of `parser_err`."""
        m, packet_in = self._m, self._packet_in
        self._deposits.begin()
        packet_in.load_behind(prefix, frame)
        self._parser.run()
        if self._deposits.needs_second_run():
            packet_in.load_behind(prefix, frame)
            self._parser.run()
        for record, cells in self._start.items():
            record.restore(cells)
        for record, source in self._parsed:
            m.store[record.index] = m.store[source]
        errors = self._error_flags()
        self.from_parser["parser_err"], self.from_parser["global_tstamp"] = errors, now
        if "global_ver" in m.compiled.fields:
            self.from_parser["global_ver"] = given(m, Input("version", "", (), 32), rules.DEVICE)
        else:
            self.from_parser["global_ver"] = layout.unset(rules.DEVICE, 32)
        m.packet_bytes = frame.end >> 3
        return packet_in.rest(), errors

    def _error_flags(self) -> Scalar:
        m, error = self._m, self._parser.error
        if error == m.error("NoError"):
            return 0
        known: dict[str, Scalar] = {
            "NoError": 0,
            "StackOutOfBounds": 0,
            "NoMatch": _NO_MATCH,
            "CounterRange": _COUNTER_RANGE,
        }
        for name, flags in known.items():
            if m.flow.decide(equal(error, m.error(name))):
                return flags
        short = _TOO_SHORT | (m.either(rules.ERROR_FLAGS) ^ 1) << _BAD_SOURCE_BIT
        other = _NO_MATCH ^ m.unknown(16, rules.ERROR_FLAGS)
        return select(equal(error, m.error("PacketTooShort")), short, other)

    def drops(self, errors: Scalar) -> Scalar:
        """Whether these errors drop a packet in ingress."""
        return errors & _NO_MATCH if self.reads_errors else equal(errors, 0) ^ 1


def _first_value(record: Record, thread: str) -> list[Cell]:
    cells = list(record.zero)
    for suffix, leaf, offset in layout.leaves(record.type):
        name = suffix[1:]
        starts_valid = (thread, name) == ("ingress", "mirror_type")
        if name in validity.DESTINATIONS + validity.SELECTORS and not starts_valid:
            cells[offset] = validity.invalid(name, layout.scalar_width(leaf))
    return cells
