"""Registers, counters and hashes, in the spellings of the architecture."""

from __future__ import annotations

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines
from p4conform.generate.programs import conditions, numbers, places, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Locals, Scope, Variable
from p4conform.generate.programs.text import Expr, binary, braces, cast, literal

_CELLS = 2


def _cell(scope: Scope) -> Expr:
    return cast(t.WORD, numbers.number(scope.without(Feature.GENERICS), t.BIT, 0))


def declared_register(scope: Scope, home: Lines, type_: t.Bits) -> str:
    name, declaration = scope.draft.name("reg"), scope.draft.externs.register
    home.append(declaration.format(type=type_, cells=_CELLS, zero=literal(type_, 0), name=name))
    return name


def register(scope: Scope) -> Lines | None:
    """Read a cell and write one, so that each packet sees what earlier ones left."""
    if scope.locals is None:
        return None
    type_, externs = scope.number_type(), scope.draft.externs
    at_top = externs.at_top_level and scope.choices.chance(25)
    home = scope.draft.declarations if at_top else scope.locals.lines
    if type_.signed and not scope.wants(Feature.SIGNED_REGISTER):
        type_ = t.BYTE
    whole = scope.unless(Feature.EXTERN_INTO_PART, Feature.SLICE, Feature.RUN_TIME_INDEX)
    old = places.target(whole, type_) if scope.choices.chance(50) else None
    lines = []
    if old is None:
        old = Expr(scope.draft.name("v"))
        lines.append(f"{type_} {old};")
    name = declared_register(scope, home, type_)
    if scope.wants(Feature.SUB_CONTROL, 25):
        kind = externs.register.partition("(")[0].format(type=type_)
        read = externs.read.format(name="cells", target="v", cell=1)
        reader = f"control $(out {type_} v)({kind} cells) {{ apply {{ {read} }} }}"
        scope.locals.lines.append(f"{scope.draft.share('Reader', reader)}({name}) {name}_reader;")
        lines.append(f"{name}_reader.apply({old});")
    else:
        lines.append(externs.read.format(name=name, target=old, cell=_cell(scope)))
    lines += values.observe(scope, old, type_)
    scope = scope.unless(Feature.GENERIC_CALL_AS_ARGUMENT, Feature.GENERICS)
    return [*lines, f"{name}.write({_cell(scope)}, {numbers.number(scope, type_, 1)});"]


def counter(scope: Scope) -> Lines | None:
    if scope.locals is None:
        return None
    name, externs = scope.draft.name("tally"), scope.draft.externs
    scope.locals.lines.append(externs.counter.format(cells=_CELLS, name=name))
    if externs.counts_are_read and scope.routine.sees_packet and not scope.routine.level:
        # The condition always holds. What is judged is the count that the target reads.
        unit, holds = p4stf.Unit.PACKETS, p4stf.Comparison.AT_LEAST
        scope.draft.checks += (p4stf.CheckCounter(name, n, unit, holds) for n in range(_CELLS))
    return [f"{name}.count({_cell(scope)});"]


def monitor(scope: Scope) -> Lines | None:
    """A call that must leave the packet as it is."""
    value = numbers.number(scope, scope.number_type(), scope.choices.below(2))
    call = scope.choices.pick(("assert", "assume", "log_msg", "log_msg"))
    if call == "log_msg":
        record = scope.place(_is_loggable)
        # p4c refuses a record beside a number.
        logged = [record.text if record else value] * scope.choices.below(3)
        data = f", {braces(logged)}" * bool(logged)
        return [f'log_msg("value{" {}" * len(logged)}"{data});']
    truth = binary(conditions.boolean(scope, 0), "||", Expr("hdr.test.isValid()"))
    return [f"{call}({truth});"] if scope.routine.sees_packet else None


def _is_loggable(type_: t.Type) -> bool:
    if not isinstance(type_, t.Header) or type_.loose:
        return False
    return all(isinstance(each, t.Bits) for _, each in type_.fields)


def fixed_draw(scope: Scope) -> Lines | None:
    """A random number from a range of one: an extern whose `out` argument is certain."""
    whole = scope.pure().unless(Feature.EXTERN_INTO_PART, Feature.SLICE, Feature.RUN_TIME_INDEX)
    found = places.number_target(whole)
    if not found or found[1].signed or found[1].width > 32 or not scope.draft.externs.fixed_draw:
        return None
    value = numbers.number(scope.pure().without(Feature.FUNCTION), found[1], 1)
    return [scope.draft.externs.fixed_draw.format(target=found[0], value=value)]


def delay(scope: Scope) -> Lines | None:
    """A control that is constructed with a register of its own, and gives what it got last."""
    if scope.locals is None or not scope.wants(Feature.SUB_CONTROL):
        return None
    externs, name = scope.draft.externs, scope.draft.name("v")
    made = externs.register.format(type=t.BYTE, cells=1, zero="8w0", name="").rstrip(" ;")
    read = externs.read.format(name="cells", target="old", cell=0)
    control = scope.draft.share(
        "Delay",
        f"control $(inout bit<8> v)({made.partition('(')[0]} cells) "
        f"{{ apply {{ bit<8> old; {read} cells.write(0, v); v = old; }} }}",
    )
    scope.locals.lines.append(f"{control}({made}) {name}_delay;")
    lines = [f"bit<8> {name} = {numbers.number(scope, t.BYTE, 0)};"]
    scope.declare(Variable(name, t.BYTE))
    return lines + [f"{name}_delay.apply({name});"] * scope.choices.between(1, 2)


def hash_value(scope: Scope) -> Lines | None:
    if scope.locals is None:
        return None
    choices, name = scope.choices, scope.draft.name("v")
    whole_bytes = [n for n in scope.draft.numbers if n.width % 8 == 0]
    inputs = scope.pure().without(Feature.FUNCTION)
    fields = [choices.pick(whole_bytes) for _ in range(choices.between(1, 3))]
    data = braces(numbers.number(inputs, type_, choices.below(2)) for type_ in fields)
    result = t.Bits(choices.pick((16, 32, 8)))
    base = literal(result, choices.edgy_bits(result.width))
    modulus = literal(t.WORD, choices.edgy_bits(32) | 4)
    externs = scope.draft.externs
    parts = {"type": result, "name": name, "data": data, "base": base, "modulus": modulus}
    parts |= {"algorithm": choices.pick(externs.hashes), "unit": f"{name}_hasher"}
    if externs.hash_unit:
        scope.locals.lines.append(externs.hash_unit.format_map(parts))
    lines = [line.format_map(parts) for line in externs.hash]
    return lines + values.observe(scope, Expr(name), result)


def open_byte(scope: Scope, home: Locals, name: str) -> Lines:
    """A value that the architecture leaves open."""
    declaration, call = scope.choices.pick(scope.draft.externs.open_bytes)
    low = scope.choices.below(200)
    home.lines += [declaration.format(name=name)] * bool(declaration)
    call = call.format(name=name, low=low, high=low + scope.choices.below(4))
    return [f"bit<8> {name};", call, *values.observe(scope, Expr(name), t.BYTE)]
