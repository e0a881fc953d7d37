"""The externs of Tofino that only compute: hashes, random numbers and arithmetic."""

from __future__ import annotations

from p4interp.arch import hashes
from p4interp.arch.stateful import own_hash, random_bits
from p4interp.arch.tna import arithmetic, rules
from p4interp.core import tree as c
from p4interp.diagnostics import UnsupportedError
from p4interp.instantiation import Instance
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Bitstring, digest_of, join
from p4interp.semantics.externs import Call, Extern
from p4interp.semantics.machine import Machine
from p4interp.semantics.operators import sign_bit
from p4interp.semantics.surroundings import Touch, touches
from p4interp.semantics.wording import spell
from p4interp.values.scalar import Scalar, digest, less, select, signed


@touches(Touch.INPUT)
class Hash(Extern):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        self._algorithm: str = self.argument("algo")
        self._width = layout.fixed_width(instance.type.arguments[0])
        self._unit = arithmetic.HashUnit.named(self._algorithm, self._width)
        if polynomial := self.argument("poly"):
            size = layout.scalar_width(polynomial.instance.type.arguments[0])
            coeff, reverse, highest, repeated, init, xor = map(polynomial.argument, range(6))
            crc = arithmetic.custom_crc(size, coeff, bool(reverse), init, xor)
            self._unit = arithmetic.HashUnit(crc, self._width, bool(highest), bool(repeated))
        self._unit_name = repr(self._unit)

    def get(self, call: Call) -> Scalar:
        call.note(rules.HASH)
        data, name = self._data(call), self._algorithm
        if name == "RANDOM":
            return own_hash(call, name, data, self._width, rules.RANDOM)
        if name == "IDENTITY":
            return data.bits
        if name.startswith("XOR"):
            size = int(name.removeprefix("XOR"))
            words = Bitstring(data.bits, data.width + -data.width % size)
            return digest_of(name, hashes.Xor(size), [words.piece()], size)
        if self._unit is None:
            raise UnsupportedError("a CUSTOM hash needs a CRCPolynomial", self.instance.position)
        return digest_of(self._unit_name, self._unit, [data.piece()], self._width)

    def _data(self, call: Call) -> Bitstring:
        """The two fields of a `@symmetric` pair both stand for their exclusive or."""
        pairs = [each.arguments for each in self.instance.annotations if each.name == "symmetric"]
        data = call.expression(0)
        if not pairs or not isinstance(data, c.Construct):
            return call.bits(0)
        names = [spell(part) for part in data.parts]
        pieces = [field for piece in call.pieces(0) for field in piece.split()]
        for pair in pairs:
            places = [names.index(name) for name in pair if name in names]
            if len(places) != 2 or len(pieces) != len(names):
                message = "@symmetric must name two fields of a list that holds only fields"
                raise UnsupportedError(message, self.instance.position)
            both = pieces[places[0]].bits ^ pieces[places[1]].bits
            for index in places:
                pieces[index] = pieces[index]._replace(bits=both)
        return join(self.machine.flow, pieces)


@touches(Touch.INPUT)
class Random(Extern):
    def get(self, call: Call) -> Scalar:
        return random_bits(call, layout.scalar_width(call.node.type), rules.RANDOM, self.name)


@touches(Touch.PACKET)
class MathUnit(Extern):
    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        first, *rest = map(self.argument, instance.arguments)
        if "op" in instance.arguments:
            numerator, denominator, *_ = *rest, 1
            if numerator <= 0 or denominator <= 0 or max(rest) >> 64:
                raise UnsupportedError(
                    "a MathUnit's factor must be positive, of 64 bits at most", instance.position
                )
            self._unit = arithmetic.MathUnit.fitted(first, numerator / denominator)
        else:
            shift, scale = signed(rest[0], 2), signed(rest[1], 6)
            assert isinstance(shift, int) and isinstance(scale, int)
            self._unit = arithmetic.MathUnit.explicit(bool(first), shift, scale, tuple(rest[2]))

    def execute(self, call: Call) -> Scalar:
        call.note(rules.MATH_UNIT)
        width = call.width_of(0)
        return digest(
            f"{self._unit} of {width}", lambda x: self._unit(x) % (1 << width), call[0], width
        )


@touches(Touch.PACKET)
def extreme(call: Call) -> Scalar:
    """`min` and `max`."""
    first, second, sign = call[0], call[1], sign_bit(call.type_of(0))
    keep_first = less(first ^ sign, second ^ sign) ^ (call.node.name == "max")
    return select(keep_first, first, second)


@touches(Touch.PACKET)
def funnel_shift_right(call: Call) -> None:
    call["dst"] = (call["src1"] << call.width_of("src2") | call["src2"]) >> max(
        call["shift_amount"], 0
    )


@touches(Touch.PACKET)
def size_in_bits(call: Call) -> int:
    return call.width_of(0)


@touches(Touch.PACKET)
def size_in_bytes(call: Call) -> int:
    return -(-call.width_of(0) // 8)
