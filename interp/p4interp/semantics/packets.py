"""`packet_in`, `packet_out` and `verify`: the externs of the core library."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from p4interp.core import tree as c
from p4interp.core.types import Simple, VarBits, is_header
from p4interp.diagnostics import UnsupportedError
from p4interp.rules import declare
from p4interp.semantics import flow, layout
from p4interp.semantics.access import writer
from p4interp.semantics.bitstrings import Piece, only_if, serializer
from p4interp.semantics.calls import DONT_CARE
from p4interp.semantics.flow import Thunk, nothing
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine, executes
from p4interp.semantics.observers import EventKind, Extract
from p4interp.semantics.places import Address, Place, fixed_place, place, rejecting
from p4interp.semantics.views import Header, views_of
from p4interp.semantics.wording import show, spell
from p4interp.values.scalar import Scalar, equal, less, ones, shift_right

_VARIABLE = "Variable-width extraction"
_EMIT = "Data insertion into packets"
_TOO_SHORT = declare(
    "packet.too-short",
    "If too few bits are left, the parser rejects with `PacketTooShort` and the cursor stays.",
    section="Fixed-width extraction",
).id
_HEADER_TOO_SHORT = declare(
    "packet.header-too-short",
    "If more bits are asked for than a varbit holds, the parser rejects with `HeaderTooShort`.",
    section=_VARIABLE,
).id
_UNALIGNED = declare(
    "unspecified.unaligned-size",
    "A target may reject a size that is not a whole number of bytes with `ParserInvalidArgument`.",
    section=_VARIABLE,
).id
_TWO_ERRORS = declare(
    "unspecified.full-stack-short-packet",
    "If the stack is full and the packet is also too short, the text supports either error.",
    section="Fixed-width extraction",
).id
_FAILED_EXTRACT = declare(
    "unspecified.failed-extract",
    "An `extract` that fails may leave a valid header as it is, or make it invalid.",
    section="Fixed-width extraction",
).id
_EXTRACT_NEXT = declare(
    "packet.extract-next",
    "A successful `extract` into `next` advances `nextIndex`.",
    section="Header stacks",
).id
_VERIFY_FAILS = declare(
    "parser.verify-fails",
    "A false `verify` rejects with the error that it names.",
    section="verify",
).id
_EMIT_INVALID = declare(
    "emit.invalid", "Emitting an invalid header adds nothing.", section=_EMIT
).id
_EMIT_PARTS = declare(
    "emit.parts", "Emitting a stack, union or struct emits each part in order.", section=_EMIT
).id


class PacketIn:
    """An architecture makes one for each parser, and loads it for each packet."""

    def __init__(self, m: Machine) -> None:
        self._m = m
        self._store = m.store
        self.cursor_cell = m.storage.allocate(1)
        self.packet = Piece(0, 0, 0, 0)

    def load(self, packet: Piece) -> None:
        """Its `start` must be 0."""
        self.packet = packet
        self._store[self.cursor_cell] = 0

    @property
    def cursor(self) -> Scalar:
        """In bits."""
        cursor: Scalar = self._store[self.cursor_cell]
        return cursor

    def rest(self) -> Piece:
        """What has not been parsed."""
        whole = self.packet
        return Piece(whole.bits, whole.size, self._store[self.cursor_cell], whole.end, "payload")

    def lacks(self, width: Scalar) -> Scalar:
        return less(self.packet.end, self._store[self.cursor_cell] + width)

    def peek(self, width: int, skip: Scalar = 0) -> Scalar:
        """The `width` bits that start `skip` bits after the cursor."""
        offset = self._store[self.cursor_cell] + skip
        return self._m.prover.window(self.packet, offset, width)

    def advance(self, width: Scalar) -> None:
        self._store[self.cursor_cell] += width


class PacketOut:
    def __init__(self) -> None:
        self.pieces: list[Piece] = []


def core_call(m: Machine, node: c.ExternCall) -> Thunk | None:
    """The closure for a call into the core library, or None for any other call."""
    owner = str(node.receiver.type) if node.receiver else ""
    if not owner and node.name in m.externs:
        return None
    build = _CALLS.get((owner, node.name, len(node.parameters)))
    return build(m, node) if build else None


def _argument(node: c.ExternCall, index: int) -> c.Expression | None:
    return next(a.value for a in node.arguments if a.parameter is node.parameters[index])


def _value(m: Machine, node: c.ExternCall, index: int) -> Thunk:
    argument = _argument(node, index)
    assert argument is not None
    return m.compile(argument)


def _receiver(m: Machine, node: c.ExternCall) -> Thunk:
    assert node.receiver is not None
    return m.compile(node.receiver)


def _destination(
    m: Machine, node: c.ExternCall
) -> tuple[Place, Callable[[PacketIn, Scalar, Address, Value], None]]:
    """Where `extract` puts its header, and how it does so and moves on."""
    type_, argument = node.parameters[0].type, _argument(node, 0)
    if argument is None:
        target = fixed_place(type_, m.storage.allocate(layout.size(type_)), node.position)
        target = replace(target, locate=m.noting(DONT_CARE, node.position, target.locate))
    else:
        target = place(m, argument)
    write, name = writer(m, target), spell(argument) if argument else "_"

    def deliver(packet: PacketIn, width: Scalar, address: Address, value: Value) -> None:
        if m.detailed and m.observer:
            if isinstance(width, int) and isinstance(offset := packet.cursor, int):
                m.observer.extract(Extract(node.position, type_, offset, width, name))
            m.tell(EventKind.EXTRACT, node.position, f"{name} = {show(type_, value)}")
        write(address, value)
        if address.counter >= 0:
            m.note(_EXTRACT_NEXT, node.position)
            m.store[address.counter] += 1
        packet.advance(width)

    return target, deliver


def _failing(m: Machine, target: Place) -> Callable[[Address | None, Thunk], None]:
    """How an `extract` rejects. Its `out` parameter starts invalid, and may be copied out."""
    header_at = views_of(m, Header, target.type, target.position)

    def fail(address: Address | None, reject: Thunk) -> None:
        header = header_at(address.cell) if address and m.is_lenient else None
        if header and (valid := header.valid) != 0:
            m.flow.branch(valid & m.either(_FAILED_EXTRACT, target.position), header.invalidate)
        reject()

    return fail


def _stack_is_full(m: Machine, target: c.Expression | None) -> Thunk | None:
    """For `stack.next` and `stack.next.member`."""
    if isinstance(target, c.Member):
        target = target.base
    if not isinstance(target, c.StackMember) or not (stack := place(m, target.base)).fixed:
        return None
    counter = stack.fixed.cell + layout.size(stack.type) - 1
    size = len(layout.components(stack.type))
    return lambda: equal(m.store[counter], size)


@executes("packet.extract", section="Fixed-width extraction")
def extract(m: Machine, node: c.ExternCall) -> Thunk:
    """`extract` fills a header from the packet, makes it valid, and advances the cursor."""
    packet_in, branch, at = _receiver(m, node), m.flow.branch, node.position
    target, deliver = _destination(m, node)
    width, unpack = layout.fixed_width(target.type), layout.unpacker(target.type)
    too_short = rejecting(m, "PacketTooShort", _TOO_SHORT, at)
    fail, full = _failing(m, target), _stack_is_full(m, _argument(node, 0))

    def run() -> None:
        packet: PacketIn = packet_in()
        short = packet.lacks(width)
        if full is not None and (both := short & full()) != 0:
            branch(both & (m.either(_TWO_ERRORS, at) ^ 1), too_short, nothing)
        address = target.locate()
        if short != 0:
            branch(short, partial(fail, address, too_short), nothing)
        deliver(packet, width, address, unpack(packet.peek(width)))

    return run


def _alignment_check(m: Machine, node: c.ExternCall) -> Callable[[Scalar], None]:
    invalid = rejecting(m, "ParserInvalidArgument", _UNALIGNED, node.position)

    def check(width: Scalar) -> None:
        unaligned = equal(width & 7, 0) ^ 1
        if unaligned != 0:
            m.flow.branch(unaligned & (m.either(_UNALIGNED, node.position) ^ 1), invalid, nothing)

    return check


def _settled(
    m: Machine, packet: PacketIn, fixed: int, wanted: Scalar, most: int, too_short: Thunk
) -> Scalar:
    """A size with unknown bits has passed the checks for only some of its values."""
    size = m.flow.settle(wanted, most)
    if size is not wanted:
        m.flow.branch(packet.lacks(fixed + size), too_short, nothing)
    return size


@executes("packet.extract-varbit", section=_VARIABLE)
def extract_varbit(m: Machine, node: c.ExternCall) -> Thunk:
    """With a size, `extract` puts that many bits in the varbit field and fills the others."""
    packet_in, branch, at = _receiver(m, node), m.flow.branch, node.position
    (target, deliver), size = _destination(m, node), _value(m, node, 1)
    fixed, unpack = layout.fixed_width(target.type), layout.unpacker(target.type)
    before = 0
    for _, leaf, cell in layout.leaves(target.type):  # noqa: B007 (the varbit's are used below)
        if isinstance(leaf, VarBits):
            break
        before += layout.scalar_width(leaf)
    else:
        raise UnsupportedError("`extract` with a size needs a header with a varbit", at)
    most, after = leaf.max_width, fixed - before
    too_short = rejecting(m, "PacketTooShort", _TOO_SHORT, at)
    too_long = rejecting(m, "HeaderTooShort", _HEADER_TOO_SHORT, at)
    check_alignment, full = _alignment_check(m, node), _stack_is_full(m, _argument(node, 0))

    fail = _failing(m, target)

    def checked_size(address: Address | None = None) -> Scalar:
        wanted: Scalar = size()
        check_alignment(wanted)
        branch(packet_in().lacks(fixed + wanted), partial(fail, address, too_short), nothing)
        branch(less(most, wanted), partial(fail, address, too_long), nothing)
        return wanted

    def run() -> None:
        packet: PacketIn = packet_in()
        if full is not None and (is_full := full()) != 0:
            branch(is_full & m.either(_TWO_ERRORS, at), checked_size, nothing)
        address = target.locate()
        wanted = checked_size(address)
        length = _settled(m, packet, fixed, wanted, most, too_short)
        cells = unpack(packet.peek(before) << after | packet.peek(after, before + length))
        unused = (most - length) & ones(most.bit_length())
        cells[cell : cell + 2] = length, shift_right(packet.peek(most, before), unused, most)
        deliver(packet, fixed + length, address, cells)

    return run


@executes("packet.lookahead", section="Lookahead")
def lookahead(m: Machine, node: c.ExternCall) -> Thunk:
    """`lookahead` reads a value, with any headers valid, and leaves the cursor where it is."""
    packet_in = _receiver(m, node)
    width, unpack = layout.fixed_width(node.type), layout.unpacker(node.type)
    too_short = rejecting(m, "PacketTooShort", _TOO_SHORT, node.position)

    def run() -> Value:
        packet: PacketIn = packet_in()
        m.flow.branch(packet.lacks(width), too_short, nothing)
        return unpack(packet.peek(width))

    return run


@executes("packet.advance", section="Skipping bits")
def advance(m: Machine, node: c.ExternCall) -> Thunk:
    """`advance` moves the cursor."""
    packet_in, size = _receiver(m, node), _value(m, node, 0)
    too_short = rejecting(m, "PacketTooShort", _TOO_SHORT, node.position)
    check_alignment = _alignment_check(m, node)

    def run() -> None:
        packet: PacketIn = packet_in()
        wanted = size()
        check_alignment(wanted)
        m.flow.branch(packet.lacks(wanted), too_short, nothing)
        packet.advance(_settled(m, packet, 0, wanted, packet.packet.size, too_short))

    return run


@executes("packet.length", section="Data extraction")
def length(m: Machine, node: c.ExternCall) -> Thunk:
    """`length` gives the size of the whole packet in bytes."""
    packet_in = _receiver(m, node)
    return lambda: packet_in().packet.end >> 3


@executes("parser.verify", section="verify")
def verify(m: Machine, node: c.ExternCall) -> Thunk:
    """A true `verify` has no effect."""
    condition, error, branch = _value(m, node, 0), _value(m, node, 1), m.flow.branch
    error_first = node.arguments[0].parameter is node.parameters[1]

    def reject(code: Scalar) -> None:
        m.note(_VERIFY_FAILS, node.position)
        if m.detailed:
            name = show(Simple.ERROR, code, m.program.program.errors)
            m.tell(EventKind.REJECT, node.position, f"reject with {name}")
        m.store[m.parser_error] = code
        raise flow.Reject

    def run() -> None:
        if error_first:
            code, holds = error(), condition()
        else:
            holds, code = condition(), error()
        if holds != 1:
            branch(holds, nothing, partial(reject, code))

    return run


@executes("emit.header", section=_EMIT)
def emit(m: Machine, node: c.ExternCall) -> Thunk:
    """Emitting a valid header appends its fields to the packet."""
    argument = _argument(node, 0)
    assert argument is not None
    packet_out, source, at = _receiver(m, node), place(m, argument), node.position
    serialize, store = serializer(m, source.type, spell(argument), at), m.store
    validities = [header.offset for header in layout.headers(source.type)]

    def run() -> None:
        pieces, first = packet_out().pieces, source.locate().cell
        if m.observer is None and m.flow.guard == 1:
            serialize(store, first, pieces)
            return
        added: list[Piece] = []
        serialize(store, first, added)
        pieces += only_if(m.flow.guard, added)
        if any(store[first + offset] == 0 for offset in validities):
            m.note(_EMIT_INVALID, at)
        if m.detailed and added:
            m.tell(EventKind.EMIT, at, ", ".join(piece.name for piece in added))

    return run if is_header(source.type) else m.noting(_EMIT_PARTS, at, run)


_CALLS: dict[tuple[str, str, int], Callable[[Machine, c.ExternCall], Thunk]] = {
    ("packet_in", "extract", 1): extract,
    ("packet_in", "extract", 2): extract_varbit,
    ("packet_in", "lookahead", 0): lookahead,
    ("packet_in", "advance", 1): advance,
    ("packet_in", "length", 0): length,
    ("packet_out", "emit", 1): emit,
    ("", "verify", 2): verify,
}
