"""Registers, counters and hashes, as v1model and PSA spell them."""

from __future__ import annotations

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines
from p4conform.generate.programs import numbers, places, values
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Scope
from p4conform.generate.programs.text import Expr, braces, cast, literal

_CELLS = 2
_V1MODEL_HASHES = ("crc16", "crc32", "csum16", "identity", "xor16")
_PSA_HASHES = ("CRC16", "CRC32")


def _cell(scope: Scope) -> Expr:
    return cast(t.WORD, numbers.number(scope.without(Feature.GENERICS), t.BIT, 0))


def register(scope: Scope) -> Lines | None:
    """Read a cell and write one, so that each packet sees what earlier ones left."""
    if scope.locals is None:
        return None
    type_, name = scope.number_type(), scope.draft.name("reg")
    at_top = scope.draft.arch == "v1model" and scope.choices.chance(25)
    home = scope.draft.declarations if at_top else scope.locals.lines
    if type_.signed and not scope.wants(Feature.SIGNED_REGISTER):
        type_ = t.BYTE
    whole = scope.unless(Feature.EXTERN_INTO_PART, Feature.SLICE, Feature.RUN_TIME_INDEX)
    old = places.target(whole, type_) if scope.choices.chance(50) else None
    lines = []
    if old is None:
        old = Expr(scope.draft.name("v"))
        lines.append(f"{type_} {old};")
    if scope.draft.arch == "psa":
        home.append(f"Register<{type_}, bit<32>>({_CELLS}, {literal(type_, 0)}) {name};")
        lines.append(f"{old} = {name}.read({_cell(scope)});")
    else:
        home.append(f"register<{type_}>({_CELLS}) {name};")
        lines.append(f"{name}.read({old}, {_cell(scope)});")
    lines += values.observe(scope, old, type_)
    scope = scope.unless(Feature.GENERIC_CALL_AS_ARGUMENT, Feature.GENERICS)
    return [*lines, f"{name}.write({_cell(scope)}, {numbers.number(scope, type_, 1)});"]


def counter(scope: Scope) -> Lines | None:
    if scope.locals is None:
        return None
    name = scope.draft.name("tally")
    if scope.draft.arch == "psa":
        declared = f"Counter<bit<32>, bit<32>>({_CELLS}, PSA_CounterType_t.PACKETS)"
    else:
        declared = f"counter({_CELLS}, CounterType.packets)"
    scope.locals.lines.append(f"{declared} {name};")
    if scope.draft.arch == "v1model" and scope.routine.sees_packet and not scope.routine.level:
        # The condition always holds. What is judged is the count that the target reads.
        unit, holds = p4stf.Unit.PACKETS, p4stf.Comparison.AT_LEAST
        scope.draft.checks += (p4stf.CheckCounter(name, n, unit, holds) for n in range(_CELLS))
    return [f"{name}.count({_cell(scope)});"]


def monitor(scope: Scope) -> Lines | None:
    """A call that must leave the packet as it is."""
    if scope.draft.arch != "v1model":
        return None
    value = numbers.variable(scope, scope.number_type())
    call = scope.choices.pick(("assert", "assume", "log_msg"))
    if call == "log_msg":
        return [f'log_msg("value {{}}", {braces([value])});']
    return [f"{call}(hdr.test.isValid());"] if scope.routine.sees_packet else None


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
    modulus = literal(t.WORD, choices.edgy_bits(32) or 1)
    if scope.draft.arch == "psa":
        unit = scope.draft.name("hasher")
        algorithm = choices.pick(_PSA_HASHES)
        scope.locals.lines.append(f"Hash<{result}>(PSA_HashAlgorithm_t.{algorithm}) {unit};")
        lines = [f"{result} {name} = {unit}.get_hash({data});"]
    else:
        algorithm = f"HashAlgorithm.{choices.pick(_V1MODEL_HASHES)}"
        lines = [f"{result} {name};", f"hash({name}, {algorithm}, {base}, {data}, {modulus});"]
    return lines + values.observe(scope, Expr(name), result)
