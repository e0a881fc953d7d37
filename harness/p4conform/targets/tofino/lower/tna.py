"""The Tofino Native Architecture: its package, and the externs of its parsers and deparsers."""

from functools import partial
from itertools import takewhile

from p4conform.targets.tofino import flat, units
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DoesNotFitError, not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.attached import ATTACHED_EXTERNS
from p4conform.targets.tofino.lower.lowering import Extern, ExternCall, Lowering
from p4conform.targets.tofino.lower.packets import LENGTH_BITS, PACKET_EXTERNS, peek, shift
from p4conform.targets.tofino.lower.shapes import Record, Value, record, reference, scalar
from p4conform.targets.tofino.terms import (
    EMPTY,
    FALSE,
    TRUE,
    Const,
    Kind,
    Ref,
    Term,
    Var,
    binary,
    concat,
    invert,
    mux,
    ones,
    padded,
    part,
    resize,
    unit_result,
)
from p4conform.targets.tofino.traversal import rewrite
from p4interp.core import types as t
from p4interp.instantiation import Instance, Instantiated

PORT_METADATA_BITS = 64
PARSER_ERRORS = {
    "NoMatch": 0x1,
    "PacketTooShort": 0x22,
    "CounterRange": 0x4,
    "ParserTimeout": 0x10,
    "HeaderTooShort": 0x1,
    "ParserInvalidArgument": 0x1,
}
"""A varbit is cut into cases, so for other lengths no row matches. A full stack is no error."""


def _checksum_unit(lowering: Lowering, call: ExternCall) -> Var:
    """Its sum, and above that how many bits of the current word have been added."""
    return lowering.parser_register(call.receiver, 20)


def _total(lowering: Lowering, call: ExternCall) -> Ref:
    return Ref(_checksum_unit(lowering, call), 0, 16)


def _accumulate(lowering: Lowering, call: ExternCall) -> None:
    """The unit only adds. It is the complement of its result that makes `subtract` subtract."""
    total, offset = _total(lowering, call), Ref(_checksum_unit(lowering, call), 16, 4)
    data = shapes.bits(call.value(0))
    words = concat((total, binary("shru", concat((data, Const(0, 16))), offset)))
    summed = unit_result("sum", units.ones_complement_sum, words, 16)
    lowering.assign([(total, summed), (offset, binary("add", offset, Const(data.width % 16, 4)))])


def _deposit(lowering: Lowering, call: ExternCall) -> Term:
    """`x = get()` is the older spelling of `subtract_all_and_deposit(x)`."""
    for condition, residual in call.place(0) if call.node.parameters else lowering.destination:
        with lowering.when(condition):
            total, target = _total(lowering, call), shapes.bits(residual)
            lowering.emit(flat.Deposit(total, target, position=lowering.position))
    return invert(_total(lowering, call))


def _update(lowering: Lowering, call: ExternCall) -> Term:
    def if_valid(leaf: Term) -> Term | None:
        if isinstance(leaf, Ref) and leaf.var in lowering.storage.homes:
            return mux(lowering.storage.homes[leaf.var][0].whole, leaf, Const(0, leaf.width))
        return None

    data = rewrite(shapes.bits(call.value(0)), if_valid)
    checksum = unit_result("checksum", units.internet_checksum, data, 16)
    for_zero = mux(scalar(call.optional("zeros_as_ones") or FALSE), Const(0xFFFF, 16), Const(0, 16))
    if for_zero == Const(0, 16):
        return checksum
    return mux(binary("eq", checksum, Const(0, 16)), for_zero, checksum)


def _counter(lowering: Lowering, call: ExternCall) -> Ref:
    return lowering.parser_register(call.receiver, 8).whole


def _set_counter(lowering: Lowering, call: ExternCall) -> None:
    source = shapes.bits(call.value(0))
    if len(call.given()) == 1:
        lowering.store(_counter(lowering, call), resize(source, 8))
        return
    # The counter loads the packet's byte, so a narrower field keeps its place in that byte.
    if isinstance(source, Ref) and source.var in lowering.storage.homes:
        end = lowering.storage.homes[source.var][1] + source.var.width - source.low
        source = concat((source, Const(0, -end % 8)))
    byte = resize(source, 8)
    most, rotation, mask_bits, addend = (call.term(index) for index in range(1, 5))
    if not isinstance(rotation, Const) or not isinstance(mask_bits, Const):
        raise DoesNotFitError("the parser counter rotates and masks by constants only")
    lowering.fail_if(binary("lt", most, byte), "CounterRange")
    rotated = part(concat((byte, byte)), rotation.value % 8, 8)
    masked = binary("and", rotated, Const(ones(min(mask_bits.value + 1, 8)), 8))
    lowering.store(_counter(lowering, call), binary("add", masked, addend))


def _step_counter(name: str, lowering: Lowering, call: ExternCall) -> None:
    counter = _counter(lowering, call)
    lowering.store(counter, binary(name, counter, call.term(0)))


def _unpack(lowering: Lowering, call: ExternCall) -> Value:
    if shapes.size_in_bits(call.node.type) > PORT_METADATA_BITS:
        raise DoesNotFitError(f"port metadata has {PORT_METADATA_BITS} bits")
    value = shapes.from_bits(call.node.type, peek(lowering, PORT_METADATA_BITS))
    shift(lowering, Const(PORT_METADATA_BITS, LENGTH_BITS))
    return value


def _send(lowering: Lowering, call: ExternCall) -> None:
    extern, given = call.receiver, call.given()
    chosen = next(iter(extern.arguments.values()), None)
    selector = lowering.constant(chosen, "a type") if chosen else None
    session = scalar(given.pop(0)) if extern.type.name == "Mirror" else EMPTY
    data = padded(shapes.bits(given[0])) if given else EMPTY
    lowering.emit(flat.Send(extern.type.name, selector, session, data, position=lowering.position))


def _validity(call: ExternCall) -> Var | None:
    field = call.value(0)
    return field.var.validated_by if isinstance(field, Ref) else None


def _invalidate(lowering: Lowering, call: ExternCall) -> None:
    field = call.value(0)
    if validity := _validity(call):
        lowering.store(validity.whole, FALSE)
    elif isinstance(field, Ref) and field.var.name.endswith(".mirror_type"):
        lowering.store(field, Const(0, field.width))


def _is_validated(_lowering: Lowering, call: ExternCall) -> Term:
    validity = _validity(call)
    return validity.whole if validity else TRUE


def _funnel_shift(lowering: Lowering, call: ExternCall) -> None:
    shifted = binary("shru", concat((call.term(1), call.term(2))), call.term(3))
    lowering.store_at(call.place(0), part(shifted, 0, call.term(2).width))


def _size(unit: int, _lowering: Lowering, call: ExternCall) -> Term:
    return Const(-(-shapes.bits(call.value(0)).width // unit), 32)


EXTERNS: dict[str, Extern] = {
    **PACKET_EXTERNS,
    **ATTACHED_EXTERNS,
    "verify": lambda _lowering, _call: None,
    "Checksum.add": _accumulate,
    "Checksum.subtract": _accumulate,
    "Checksum.verify": lambda low, call: invert(binary("eq", _total(low, call), Const(0xFFFF, 16))),
    "Checksum.get": _deposit,
    "Checksum.subtract_all_and_deposit": _deposit,
    "Checksum.update": _update,
    "ParserCounter.set": _set_counter,
    "ParserCounter.increment": partial(_step_counter, "add"),
    "ParserCounter.decrement": partial(_step_counter, "sub"),
    "ParserCounter.is_zero": lambda low, call: binary("eq", _counter(low, call), Const(0, 8)),
    "ParserCounter.is_negative": lambda low, call: part(_counter(low, call), 7, 1),
    "ParserPriority.set": lambda _lowering, _call: None,
    "port_metadata_unpack": _unpack,
    "Mirror.emit": _send,
    "Resubmit.emit": _send,
    "Digest.pack": _send,
    "invalidate": _invalidate,
    "is_validated": _is_validated,
    "funnel_shift_right": _funnel_shift,
    "sizeInBits": partial(_size, 1),
    "sizeInBytes": partial(_size, 8),
}


def pipelines(program: Instantiated) -> list[Instance]:
    if "ghost_intrinsic_metadata_t" in program.program.types:
        raise not_modelled("a program for Tofino 2", program.main.position)
    return [program.main.part(name) for name in program.main.arguments]


def lower_pipeline(
    program: Instantiated, pipeline: Instance, faults: frozenset[Fault]
) -> tuple[Lowering, flat.Thread, flat.Thread]:
    lowering = Lowering(EXTERNS, faults)
    blocks = [pipeline.part(name) for name in pipeline.arguments]
    ingress = _thread(lowering, program, "ingress", blocks[:3])
    return lowering, ingress, _thread(lowering, program, "egress", blocks[3:])


def _thread(
    lowering: Lowering, program: Instantiated, name: str, blocks: list[Instance]
) -> flat.Thread:
    """Blocks may leave out intrinsic parameters, so these are told apart by their types."""
    if blocks[0].block is None:
        # Which port uses which parser of a MultiParserPipeline is set by the control plane.
        blocks[0] = blocks[0].part(next(iter(blocks[0].arguments)))
    control = blocks[1].block
    assert control is not None
    storage = lowering.storage
    user = [
        storage.allocate(p.name, p.type, Kind.METADATA, p.position) for p in control.parameters[:2]
    ]
    names = {str(parameter.type): parameter.name for parameter in control.parameters[2:]}
    intrinsic = {
        each: record(storage.allocate(names.get(each, each), type_, Kind.ZEROED, control.position))
        for each, type_ in program.program.types.items()
        if each.startswith(f"{name}_intrinsic_metadata")
    }

    def lowered(instance: Instance, first: list[Value | None]) -> flat.Block:
        assert instance.block is not None
        rest = takewhile(
            lambda p: str(p.type) in intrinsic, instance.block.parameters[len(first) :]
        )
        return lowering.top_level(instance, [*first, *(intrinsic[str(p.type)] for p in rest)])

    parser = lowered(blocks[0], [None, *user])
    stages = lowered(blocks[1], [*user])
    deparser = lowered(blocks[2], [None, *user])
    from_parser = intrinsic[f"{name}_intrinsic_metadata_from_parser_t"]
    outputs: dict[str, Term] = {}
    for suffix in ("for_deparser_t", "for_tm_t"):
        if found := intrinsic.get(f"{name}_intrinsic_metadata_{suffix}"):
            outputs |= _outputs(found)
    inputs = {"global_tstamp": reference(from_parser.member("global_tstamp"))}
    error = reference(from_parser.member("parser_err"))
    return flat.Thread(name, parser, stages, deparser, inputs, outputs, error)


def _outputs(metadata: Record) -> dict[str, Term]:
    assert isinstance(metadata.type, t.StructType)
    outputs: dict[str, Term] = {}
    for each, value in zip(metadata.type.fields, metadata.parts, strict=True):
        outputs[each.name] = scalar(value)
        if validity := reference(value).var.validated_by:
            outputs[f"{each.name}.valid"] = validity.whole
    return outputs
