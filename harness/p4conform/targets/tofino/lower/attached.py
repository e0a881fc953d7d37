"""The externs that a stage attaches to an action: registers, counters, meters and hashes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from p4conform.targets.tofino import flat, units
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.lower import shapes
from p4conform.targets.tofino.lower.lowering import Extern, ExternCall, Lowering
from p4conform.targets.tofino.lower.shapes import Value, is_signed, record, scalar
from p4conform.targets.tofino.resources import Unit, UnitKind
from p4conform.targets.tofino.terms import (
    FALSE,
    Const,
    Kind,
    Term,
    Var,
    all_of,
    binary,
    concat,
    invert,
    mux,
    ones,
    part,
    resize,
    signed,
    unit_result,
)
from p4conform.targets.tofino.traversal import masks, substitute
from p4interp.core import tree as c
from p4interp.core import types as t
from p4interp.instantiation import Instance

_HASHES: dict[str, Callable[[int, int], int]] = {
    "IDENTITY": units.identity,
    "RANDOM": units.Crc(64, 0xAD93D23594C935A9, reflected=True),
    "XOR8": units.XorFold(8),
    "XOR16": units.XorFold(16),
    "XOR32": units.XorFold(32),
    "CRC8": units.CRC8,
    "CRC16": units.CRC16,
    "CRC32": units.CRC32,
    "CRC64": units.CRC64,
}
_COLOURS = {"green": 0, "yellow": 1, "red": 3}


def member_name(type_: t.Type, index: int) -> str:
    assert isinstance(type_, t.EnumType)
    return type_.members[index]


@contextmanager
def one_action(lowering: Lowering, name: str) -> Iterator[None]:
    """The statements inside become an action, unless they are in one already."""
    if lowering.in_action:
        yield
        return
    position = lowering.position
    with lowering.nested(action=True) as body:
        yield
    lowering.position = position
    lowering.emit(flat.Run(name, body, position=position))


def on_bus(lowering: Lowering, unit: Unit | None, name: str, value: Term) -> Term:
    bus = Var(name, value.width, Kind.BUS)
    lowering.emit(flat.Output(unit, bus, value, position=lowering.position))
    return bus.whole


def draw(lowering: Lowering, width: int) -> Term:
    bus = Var("random", width, Kind.BUS)
    lowering.emit(flat.Draw(bus, position=lowering.position))
    return bus.whole


def touch(lowering: Lowering, unit: Unit, index: Value | None, program: str = "") -> None:
    cell = None if index is None else shapes.bits(index)
    lowering.emit(flat.Touch(unit, cell, program, position=lowering.position))


def _returning(body: Callable[[Lowering, ExternCall], Term]) -> Extern:
    """An extern whose result is written by the action that holds its unit."""

    def extern(lowering: Lowering, call: ExternCall) -> Value:
        name, type_ = f"{call.receiver.name}.{call.node.name}", call.node.type
        result = lowering.local(f"{name}()", type_)
        with one_action(lowering, name):
            value = resize(body(lowering, call), shapes.bits(result).width)
            lowering.store(result, shapes.from_bits(type_, value))
        return result

    return extern


def count(lowering: Lowering, call: ExternCall) -> None:
    unit = lowering.unit(call.receiver, UnitKind.COUNTER)
    index = None if unit.size is None else call.term(0)
    skipped = call.optional("adjust_byte_count")
    with one_action(lowering, f"{unit.name}.count"):
        uncounted = None if skipped is None else scalar(skipped)
        lowering.emit(flat.Touch(unit, index, "", uncounted, position=lowering.position))


def _setting(lowering: Lowering, instance: Instance, name: str, default: int) -> int:
    given = instance.arguments.get(name)
    return lowering.constant(given, f"`{name}`") if given else default


def _meter(lowering: Lowering, call: ExternCall) -> Term:
    """No rate is ever exceeded, so a meter keeps the colour that the packet came with."""
    unit = lowering.unit(call.receiver, UnitKind.METER)
    touch(lowering, unit, call.optional("index"))
    green, yellow, red = (
        Const(_setting(lowering, call.receiver, name, code), 8) for name, code in _COLOURS.items()
    )
    before = resize(scalar(call.optional("color") or Const(0, 2)), 2)
    colour = mux(binary("eq", before, Const(0, 2)), green, yellow)
    return on_bus(lowering, unit, unit.name, mux(binary("eq", before, Const(3, 2)), red, colour))


def _filter(lowering: Lowering, call: ExternCall) -> Term:
    """An Lpf passes its sample through, and a Wred never drops."""
    unit = lowering.unit(call.receiver, UnitKind.METER)
    touch(lowering, unit, call.optional("index"))
    result = call.term(0)
    if call.receiver.type.name.endswith("Wred"):
        result = Const(_setting(lowering, call.receiver, "no_drop_value", 0), 8)
    return on_bus(lowering, unit, unit.name, result)


def _register_read(lowering: Lowering, call: ExternCall) -> Term:
    unit = lowering.unit(call.receiver, UnitKind.REGISTER)
    touch(lowering, unit, None if unit.size is None else call.value(0))
    return unit.cell.whole


def _register_write(lowering: Lowering, call: ExternCall) -> Term:
    cell = _register_read(lowering, call)
    lowering.store(cell, shapes.bits(call.given()[-1]))
    return cell


def _execute(lowering: Lowering, call: ExternCall) -> Term:
    action = call.receiver
    register = lowering.instance(next(iter(action.arguments.values())))
    if register is None or "apply" not in action.abstract:
        raise not_modelled(f"a {action.type.name} without a register or an `apply`")
    unit = lowering.unit(register, UnitKind.REGISTER)
    if action.type.name.startswith("Direct"):
        unit.size = None
    touch(lowering, unit, next(iter(call.given()), None), action.name)
    function = action.abstract["apply"]
    cell, *results = function.parameters
    width = shapes.size_in_bits(cell.type)
    lowering.declare(cell, shapes.from_bits(cell.type, _leading(unit.cell.whole, width)))
    for result in results:
        lowering.declare(result, shapes.zero(result.type))
    lowering.body(function.body)
    kept = min(width, unit.cell.width)
    written = part(shapes.bits(lowering.variables[cell]), width - kept, kept)
    lowering.store(_leading(unit.cell.whole, kept), written)
    if not results:
        return FALSE
    return on_bus(lowering, unit, action.name, shapes.bits(lowering.variables[results[0]]))


def _leading(term: Term, width: int) -> Term:
    return resize(term, width) if width >= term.width else part(term, term.width - width, width)


def _predicate(_lowering: Lowering, call: ExternCall) -> Term:
    """One bit for each outcome of the two comparisons."""
    if not call.given():
        raise not_modelled("`predicate()` without its comparisons")
    low, high = (scalar(call.optional(name) or FALSE) for name in ("cmplo", "cmphi"))
    hot = [all_of((a, b)) for a in (high, invert(high)) for b in (low, invert(low))]
    return resize(concat(hot), shapes.width_of(call.node.type))


def _math_unit(lowering: Lowering, call: ExternCall) -> Term:
    first, *rest = call.receiver.arguments.values()
    if isinstance(first.type, t.EnumType):
        operation = units.MathOp[member_name(first.type, lowering.constant(first, "an operation"))]
        top, bottom, *_ = *(lowering.constant(each, "a factor") for each in rest), 1
        if not bottom or max(top, bottom) >> 64:
            raise not_modelled("a MathUnit with this factor", call.receiver.position)
        unit = units.approximate(operation, top / bottom)
    else:
        shift, scale = (lowering.constant(each, "a shift") for each in rest[:2])
        entries = record(lowering.value(rest[2])).parts
        table = [each.value & 0xFF if isinstance(each, Const) else 0 for each in reversed(entries)]
        inverted = bool(lowering.constant(first, "a flag"))
        padded = (0,) * (16 - len(table)) + tuple(table)
        unit = units.MathUnit(inverted, signed(shift, 2), signed(scale, 6), padded)
    return unit_result("math", unit, call.term(0), call.term(0).width)


def _hash(lowering: Lowering, call: ExternCall) -> Term:
    chosen, *rest = call.receiver.arguments.values()
    name = member_name(chosen.type, lowering.constant(chosen, "an algorithm"))
    data, width = shapes.bits(call.value(0)), shapes.size_in_bits(call.node.type)
    data = _symmetric(data, call.receiver)
    if name == "CUSTOM" and rest and (polynomial := lowering.instance(rest[0])):
        result = _custom_crc(lowering, polynomial, data, width)
    elif name in _HASHES:
        unit = _HASHES[name]
        size = unit.width if isinstance(unit, units.Crc) else width
        result = _repeated(unit_result("hash", unit, data, size), width)
    else:
        raise not_modelled(f"the hash algorithm {name} without a polynomial")
    return on_bus(lowering, None, call.receiver.name, result)


def _custom_crc(lowering: Lowering, polynomial: Instance, data: Term, width: int) -> Term:
    coefficients, reflected, msb, extended, initial, final = (
        lowering.constant(each, "a polynomial") for each in polynomial.arguments.values()
    )
    size = shapes.width_of(polynomial.type.arguments[0])
    # A type of 17 or 33 bits spells out the polynomial's leading term.
    size -= size % 8 == 1 and size > 1
    mask = ones(size)
    crc = units.Crc(size, coefficients & mask, bool(reflected), initial & mask, final & mask)
    result = unit_result("hash", crc, data, size)
    if extended and width > size:
        return _repeated(result, width)
    return _leading(result, width) if msb else resize(result, width)


def _repeated(result: Term, width: int) -> Term:
    return resize(concat([result] * -(-width // max(result.width, 1))), width)


def _symmetric(data: Term, hash_: Instance) -> Term:
    """`@symmetric("a", "b")` puts the XOR of the two fields in the place of each."""
    fields = {var.name.partition(".")[2]: var for var in masks((data,))}
    joint: dict[Var, Term] = {}
    for each in hash_.annotations:
        pair = [fields.get(str(name).partition(".")[2]) for name in each.arguments]
        match pair:
            case [Var() as a, Var() as b] if each.name == "symmetric" and a.width == b.width:
                joint[a] = joint[b] = binary("xor", a.whole, b.whole)
    return substitute(data, joint)


def _extreme(name: str, _lowering: Lowering, call: ExternCall) -> Term:
    return binary(name + "us"[is_signed(call.node.type)], call.term(0), call.term(1))


def _parameter(lowering: Lowering, call: ExternCall) -> Value:
    initial: c.Expression = next(iter(call.receiver.arguments.values()))
    return lowering.value(initial)


_ALSO_DIRECT: dict[str, Extern] = {
    "Counter.count": count,
    "Meter.execute": _returning(_meter),
    "Lpf.execute": _returning(_filter),
    "Wred.execute": _returning(_filter),
    "Register.read": _returning(_register_read),
    "Register.write": _returning(_register_write),
    "RegisterAction.execute": _returning(_execute),
    "RegisterAction.predicate": _predicate,
}
ATTACHED_EXTERNS: dict[str, Extern] = {
    "min": partial(_extreme, "min"),
    "max": partial(_extreme, "max"),
    "Hash.get": _returning(_hash),
    "Random.get": _returning(lambda low, call: draw(low, shapes.width_of(call.node.type))),
    "MathUnit.execute": _math_unit,
    "math_unit.execute": _math_unit,
    "RegisterParam.read": _parameter,
    "RegisterAction.execute_log": _returning(_execute),
    "SelectorAction.execute": _returning(_execute),
    **{prefix + name: extern for prefix in ("", "Direct") for name, extern in _ALSO_DIRECT.items()},
}
