"""v1model, rewritten to the two threads of Tofino's own architecture."""

from collections.abc import Callable

from p4conform.targets.tofino import flat, units
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.attached import (
    ATTACHED_EXTERNS,
    count,
    draw,
    member_name,
    on_bus,
    one_action,
    touch,
)
from p4conform.targets.tofino.lower.lowering import Extern, ExternCall, Lowering
from p4conform.targets.tofino.lower.packets import LENGTH_BITS, PACKET_EXTERNS
from p4conform.targets.tofino.lower.shapes import Record, Value, record, reference, scalar
from p4conform.targets.tofino.resources import UnitKind
from p4conform.targets.tofino.terms import (
    TRUE,
    Const,
    Kind,
    Masks,
    Move,
    Ref,
    Term,
    Var,
    all_of,
    any_of,
    binary,
    concat,
    invert,
    padded,
    part,
    resize,
    unit_result,
)
from p4conform.targets.tofino.traversal import masks
from p4interp.instantiation import Instantiated

DROP_PORT = Const(511, 9)
EGRESS_METADATA_BITS = 27 * 8
"""The size of the intrinsic header that the egress parser receives first."""
_EGRESS_PORT, _EGRESS_RID, _LENGTH = (7, 9), (152, 16), (200, 16)
"""Where a field lies in that header: how many bits precede it, and its width."""
_REPLICATION = Const(5, 32)

_HASHES: dict[str, tuple[Callable[[int, int], int], int]] = {
    "crc16": (units.CRC16, 16),
    "crc16_custom": (units.CRC16, 16),
    "crc32": (units.CRC32, 32),
    "crc32_custom": (units.CRC32, 32),
    "random": (units.CRC32, 32),
    "identity": (units.identity, 64),
    "csum16": (units.internet_checksum, 16),
    "xor16": (units.XorFold(16), 16),
}


def _digest(call: ExternCall, algorithm: int, data: int) -> Term:
    chosen = call.term(algorithm)
    if not isinstance(chosen, Const):
        raise not_modelled("a hash algorithm that is chosen at run time")
    name = member_name(call.type(algorithm), chosen.value)
    if shapes.has_varbit(call.value(data)):
        raise not_modelled("a hash of a varbit field")
    bits = padded(shapes.bits(call.value(data)), 16 if name == "xor16" else 8)
    if name == "identity" and bits.width > 64:
        bits = part(bits, bits.width - 64, 64)
    return unit_result("hash", _HASHES[name][0], bits, _HASHES[name][1])


def _hash(lowering: Lowering, call: ExternCall) -> None:
    width, limit = shapes.width_of(call.type(0)), call.term(4)
    if not isinstance(limit, Const):
        raise DoesNotFitError("no instruction takes a remainder: `max` must be a constant")
    wide = max(64, limit.width)
    reduced = binary("mod", resize(_digest(call, 1, 3), wide), Const(limit.value or 1, wide))
    with one_action(lowering, "hash"):
        offset = on_bus(lowering, None, "hash", resize(reduced, width))
        lowering.store_at(call.place(0), binary("add", offset, resize(call.term(2), width)))


def _random(lowering: Lowering, call: ExternCall) -> None:
    low, high = call.term(1), call.term(2)
    wide = low.width + 1
    span = binary("add", resize(binary("sub", high, low), wide), Const(1, wide))
    if not isinstance(span, Const):
        raise DoesNotFitError("no instruction takes a remainder: the bounds must be constants")
    with one_action(lowering, "random"):
        drawn = resize(binary("mod", draw(lowering, wide), span), low.width)
        offset = on_bus(lowering, None, "random", drawn)
        lowering.store_at(call.place(0), binary("add", offset, low))


def _verify_checksum(lowering: Lowering, call: ExternCall) -> None:
    expected = shapes.bits(call.value(2))
    wrong = invert(binary("eq", resize(_digest(call, 3, 1), expected.width), expected))
    with lowering.when(all_of((call.term(0), wrong))):
        lowering.store(lowering.intrinsics["checksum_error"], TRUE)


def _update_checksum(lowering: Lowering, call: ExternCall) -> None:
    with lowering.when(call.term(0)):
        lowering.store_at(call.place(2), resize(_digest(call, 3, 1), call.term(2).width))


def _verify(lowering: Lowering, call: ExternCall) -> None:
    with lowering.when(invert(call.term(0))):
        lowering.store(lowering.intrinsics["parser_error"], call.value(1))
        lowering.emit(flat.Fail(position=lowering.position))


def _mark_to_drop(lowering: Lowering, call: ExternCall) -> None:
    given = call.place(0) if call.node.parameters else [(TRUE, lowering.intrinsics["standard"])]
    for condition, value in given:
        standard = record(value)
        moves: list[Move] = [
            (reference(standard.validity("drop_ctl")), TRUE),
            (reference(standard.member("egress_spec")), DROP_PORT),
            (reference(standard.member("mcast_grp")), Const(0, 16)),
        ]
        with lowering.when(condition):
            lowering.assign(moves)


def _read(lowering: Lowering, call: ExternCall) -> None:
    unit = lowering.unit(call.receiver, UnitKind.REGISTER)
    with one_action(lowering, f"{unit.name}.read"):
        touch(lowering, unit, call.value(1))
        lowering.store_at(call.place(0), shapes.from_bits(call.type(0), unit.cell.whole))


def _write(lowering: Lowering, call: ExternCall) -> None:
    unit = lowering.unit(call.receiver, UnitKind.REGISTER)
    with one_action(lowering, f"{unit.name}.write"):
        touch(lowering, unit, call.value(0))
        lowering.store(unit.cell.whole, shapes.bits(call.value(1)))


def _meter(lowering: Lowering, call: ExternCall) -> None:
    unit = lowering.unit(call.receiver, UnitKind.METER)
    result = len(call.node.parameters) - 1
    with one_action(lowering, f"{unit.name}.execute"):
        touch(lowering, unit, call.value(0) if result else None)
        green = on_bus(lowering, unit, unit.name, shapes.bits(shapes.zero(call.type(result))))
        lowering.store_at(call.place(result), shapes.from_bits(call.type(result), green))


def _nothing(_lowering: Lowering, _call: ExternCall) -> None:
    """For externs that no packet shows, and for counters that count each hit anyway."""


EXTERNS: dict[str, Extern] = {
    **PACKET_EXTERNS,
    **ATTACHED_EXTERNS,
    "verify": _verify,
    "mark_to_drop": _mark_to_drop,
    "hash": _hash,
    "random": _random,
    "verify_checksum": _verify_checksum,
    "update_checksum": _update_checksum,
    "register.read": _read,
    "register.write": _write,
    "counter.count": count,
    "direct_counter.count": _nothing,
    "meter.execute_meter": _meter,
    "direct_meter.read": _meter,
    "digest": _nothing,
    "log_msg": _nothing,
}


class Rewrite:
    """Both threads use the same variables, and a bridge header carries those that egress reads."""

    def __init__(self, program: Instantiated, faults: frozenset[Fault]) -> None:
        self.lowering = lowering = Lowering(EXTERNS, faults)
        parser, verify, ingress, egress, update, deparser = (
            program.main.part(name) for name in program.main.arguments
        )
        assert ingress.block is not None
        shared = [
            lowering.storage.allocate(p.name, p.type, Kind.ZEROED, p.position)
            for p in ingress.block.parameters[:3]
        ]
        self._shared = masks(leaf for value in shared for leaf in shapes.leaves(value))
        self._standard: Record = record(shared[2])
        lowering.intrinsics = {
            "standard": self._standard,
            "checksum_error": self._field("checksum_error"),
            "parser_error": self._field("parser_error"),
        }
        arguments: list[Value | None] = [*shared]
        drop = self._standard.validity("drop_ctl")
        no_error = Const(program.program.errors.index("NoError"), shapes.COUNT_BITS)
        start: flat.Block = [flat.Assign(((self._field("parser_error"), no_error),))]
        self.ingress = flat.Thread(
            "ingress",
            start + lowering.top_level(parser, [None, *arguments]),
            lowering.top_level(ingress, arguments),
            [],
            {
                "ingress_port": self._field("ingress_port"),
                "global_tstamp": self._field("ingress_global_timestamp"),
            },
            {
                "drop_ctl": drop,
                "ucast_egress_port": self._field("egress_spec"),
                "ucast_egress_port.valid": self._standard.validity("egress_spec"),
                "mcast_grp_a": self._field("mcast_grp"),
                "mcast_grp_a.valid": invert(binary("eq", self._field("mcast_grp"), Const(0, 16))),
            },
            self._field("parser_error"),
            lowering.top_level(verify, arguments),
        )
        dropped = any_of((drop, binary("eq", self._field("egress_spec"), DROP_PORT)))
        self.egress = flat.Thread(
            "egress",
            [],
            lowering.top_level(egress, arguments),
            lowering.top_level(update, arguments) + lowering.top_level(deparser, [None, shared[0]]),
            {
                "global_tstamp": self._field("egress_global_timestamp"),
                "replicated": Var("$replicated", 1, Kind.ZEROED).whole,
            },
            {"drop_ctl": dropped},
            None,
        )
        self._refuse_length_in_ingress()

    def _field(self, name: str) -> Ref:
        return reference(scalar(self._standard.member(name)))

    def _refuse_length_in_ingress(self) -> None:
        length = self._field("packet_length")
        for statement in flat.walk(self.ingress.parser + self.ingress.control):
            terms = flat.operands(statement)
            if isinstance(statement, flat.Assign):
                # Passing the whole struct to an action copies the field, but does not use it.
                terms = tuple(v for f, v in statement.moves if "packet_length" not in f.var.name)
            if length.var in masks(terms):
                raise DoesNotFitError("`packet_length` is known in egress only", statement.position)

    def bridge(self, needed: Masks) -> None:
        """Write the ingress deparser and the egress parser, now that egress is compiled."""
        window = Var("$intrinsic", EGRESS_METADATA_BITS, Kind.SCRATCH)
        fresh: list[Move] = []
        for name, (before, width) in (
            ("egress_port", _EGRESS_PORT),
            ("egress_rid", _EGRESS_RID),
            ("packet_length", _LENGTH),
        ):
            value = part(window.whole, window.width - before - width, width)
            fresh.append((self._field(name), resize(value, self._field(name).width)))
        renewed = [field for field, _ in fresh] + [*self.egress.inputs.values()]
        renewed += [self._field("egress_spec"), *map(reference, self._standard.hidden)]
        carried = [var for var in self._shared if var in needed and var.whole not in renewed]
        data = padded(concat(var.whole for var in carried))
        self.ingress.deparser.append(flat.Emit(data))
        bridged = Var("$bridge", data.width, Kind.SCRATCH)
        left = data.width
        for var in carried:
            left -= var.width
            fresh.append((var.whole, part(bridged.whole, left, var.width)))
        for each in (window, bridged):
            length = Const(each.width, LENGTH_BITS)
            self.egress.parser += [flat.Peek(each, length), flat.Shift(length)]
        replica = flat.Assign(((self._field("instance_type"), _REPLICATION),))
        self.egress.parser += [
            flat.Assign(tuple(fresh)),
            flat.If(self.egress.inputs["replicated"], [replica], []),
        ]
