"""The primitive actions: those of the specification, and the further ones that p4c knows."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from p4interp.diagnostics import NOWHERE, UnsupportedError
from p4interp.p4_14 import build, rules
from p4interp.p4_14.arithmetic import Arithmetic, Shape, Value
from p4interp.p4_14.calculations import ALGORITHMS, Item, Payload
from p4interp.p4_14.headers import Header, Instance, Place
from p4interp.p4_14.memories import COLOR
from p4interp.p4_14.site import Site, Statements
from p4interp.p4_14.symbols import constant
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal

DROPPED = t.Name(build.mangled("egress", "dropped"))
_LONG = Shape(64)
_DROP_PORT = 511


# Fields


def _modify_field(
    site: Site, destination: t.Expression, value: t.Expression, mask: t.Expression | None = None
) -> Statements:
    place = site.headers.place(destination)
    if mask is None:
        return site.writer.under(rules.MODIFY, site.store(place, value))

    def merge(how: Arithmetic) -> t.Expression:
        chosen = site.plain(mask, place.shape._replace(saturating=False))
        kept = t.Binary("&", place.read().expression, t.Unary("~", chosen))
        return t.Binary("|", kept, t.Binary("&", how.stored(value, place.shape), chosen))

    before, result = site.computed(place.shape, merge)
    return site.writer.under(rules.MODIFY, [*before, place.write(result, site.at)])


def _modify_conditionally(
    site: Site, destination: t.Expression, condition: t.Expression, value: t.Expression
) -> Statements:
    holds = site.first_reading.condition(condition)
    return [build.branch(holds, _modify_field(site, destination, value), at=site.at)]


def _modify_with_shift(
    site: Site, destination: t.Expression, value: t.Expression, by: t.Expression, mask: t.Expression
) -> Statements:
    return _modify_field(site, destination, t.Binary(">>", value, by, position=site.at), mask)


def _sum(
    sign: str, site: Site, destination: t.Expression, left: t.Expression, right: t.Expression
) -> Statements:
    place = site.headers.place(destination)
    sum_ = t.Binary(sign, left, right, position=site.at)
    if not place.shape.saturating:
        return site.writer.under(rules.ARITHMETIC, site.store(place, sum_))
    before, result = site.computed(place.shape, lambda how: how.saturated(sum_, place.shape))
    return site.writer.under(rules.SATURATE, [*before, place.write(result, site.at)])


def _accumulate(
    sign: str, site: Site, destination: t.Expression, value: t.Expression
) -> Statements:
    return _sum(sign, site, destination, destination, value)


def _bitwise(
    form: str, site: Site, destination: t.Expression, left: t.Expression, right: t.Expression
) -> Statements:
    """`form` is the operator, and which of `a`, `b` and the result `r` are complemented."""

    def operand(value: t.Expression, letter: str) -> t.Expression:
        return t.Unary("~", value, position=site.at) if letter in form else value

    result = t.Binary(form[0], operand(left, "a"), operand(right, "b"), position=site.at)
    place = site.headers.place(destination)
    return site.writer.under(rules.ARITHMETIC, site.store(place, operand(result, "r")))


def _bit_not(site: Site, destination: t.Expression, value: t.Expression) -> Statements:
    return _modify_field(site, destination, t.Unary("~", value, position=site.at))


def _shift(
    sign: str, site: Site, destination: t.Expression, value: t.Expression, by: t.Expression
) -> Statements:
    place = site.headers.place(destination)
    amount = site.first_reading.value(by)
    variable, anything = site.writer.unknown(rules.NEGATIVE_SHIFT, place.shape.type, site.at)
    unspecified: Statements = [variable, place.write(anything, site.at)]
    if amount.constant is not None and amount.constant < 0:
        return unspecified
    shifted = site.store(place, t.Binary(sign, value, by, position=site.at))
    shifted = site.writer.under(rules.ARITHMETIC, shifted)
    if not amount.shape.signed or site.writer.one_reading:
        return shifted
    is_negative = t.Binary("<", amount.expression, amount.shape.literal(0))
    return [build.branch(is_negative, unspecified, shifted)]


def _extreme(
    sign: str, site: Site, destination: t.Expression, left: t.Expression, right: t.Expression
) -> Statements:
    place = site.headers.place(destination)

    def pick(how: Arithmetic) -> t.Expression:
        first, second = (how.stored(operand, place.shape) for operand in (left, right))
        return t.Conditional(how.condition(t.Binary(sign, left, right)), first, second)

    before, result = site.computed(place.shape, pick)
    return [*before, place.write(result, site.at)]


def _hash(
    site: Site,
    destination: t.Expression,
    base: t.Expression,
    name: t.Expression,
    size: t.Expression,
) -> Statements:
    calculation = site.calculations.named_by(name)
    algorithm = calculation.algorithm
    start, modulus = site.plain(base, _LONG), site.plain(size, _LONG)

    def use(result: t.Expression, data: t.Expression) -> Statements:
        width = calculation.output.width
        if width >= ALGORITHMS[calculation.algorithm_name]:
            return [site.call("hash", result, algorithm, start, data, modulus)]
        # The remainder is that of the output, which is the low bits of the algorithm's result.
        variable, output = site.writer.variable(_LONG.type, _LONG.literal(0))
        identity = build.member_of("HashAlgorithm", "identity")
        return [
            variable,
            site.call("hash", output, algorithm, _LONG.literal(0), data, _LONG.literal(1 << width)),
            site.call("hash", result, identity, start, t.TupleExpression((output,)), modulus),
        ]

    def fill(result: t.Expression) -> Statements:
        return site.calculations.over_valid(calculation, calculation.items, partial(use, result))

    place = site.headers.place(destination)
    shape = _LONG if place.shape.saturating else Shape(place.shape.width)
    return site.writer.under(rules.HASH, site.receive(place, shape, fill))


def _random(
    site: Site, destination: t.Expression, low: t.Expression, high: t.Expression
) -> Statements:
    place = site.headers.place(destination)
    widths = [site.first_reading.value(bound).shape.width for bound in (low, high)]
    shape = Shape(max(place.shape.width, *widths))
    bounds = site.plain(low, shape), site.plain(high, shape)
    return site.receive(place, shape, lambda result: [site.call("random", result, *bounds)])


# Headers and stacks


def _packet_header(site: Site, reference: t.Expression) -> Header:
    header = site.headers.header(reference)
    if header.instance.is_metadata:
        raise refusal(
            reference.position, rules.REFERENCE, f"metadata {header.name} is always valid"
        )
    return header


def _add_header(site: Site, reference: t.Expression) -> Statements:
    header = _packet_header(site, reference)
    site.headers.made_valid.add(header.instance.name)
    fresh = t.Assignment(header.expression, t.TupleExpression((t.Dots(),)), position=site.at)
    add = build.branch(t.Unary("!", header.validity), [fresh])
    return site.writer.under(rules.ADD_HEADER, [add])


def _remove_header(site: Site, reference: t.Expression) -> Statements:
    return [site.method(_packet_header(site, reference).expression, "setInvalid")]


def _copy_header(site: Site, to: t.Expression, from_: t.Expression) -> Statements:
    destination, source = site.headers.header(to), site.headers.header(from_)
    if destination.instance.layout != source.instance.layout:
        message = f"{destination.name} and {source.name} have different header types"
        raise refusal(site.at, rules.ARGUMENTS, message)
    site.headers.made_valid.add(destination.instance.name)
    if not (destination.instance.is_metadata or source.instance.is_metadata):
        return [t.Assignment(destination.expression, source.expression, position=site.at)]
    pairs = zip(destination.places(), source.places(), strict=True)
    copies: Statements = [place.write(origin.read().expression, site.at) for place, origin in pairs]
    if destination.instance.is_metadata:
        return copies
    return [site.method(destination.expression, "setValid"), *copies]


def _stack(site: Site, reference: t.Expression, count: t.Expression | None) -> tuple[Instance, int]:
    stack = site.headers.instance(reference)
    if stack.size is None:
        raise refusal(reference.position, rules.REFERENCE, f"{stack.name} is not a stack")
    return stack, min(constant(count, "the count", 0) if count else 1, stack.size)


def _pop(site: Site, reference: t.Expression, count: t.Expression | None = None) -> Statements:
    stack, popped = _stack(site, reference, count)
    site.headers.made_valid.add(stack.name)
    whole = stack.element(None, site.at).expression
    return [site.method(whole, "pop_front", t.Integer(popped))] if popped else []


def _push(site: Site, reference: t.Expression, count: t.Expression | None = None) -> Statements:
    stack, pushed = _stack(site, reference, count)
    site.headers.made_valid.add(stack.name)
    whole = stack.element(None, site.at).expression
    statements = [site.method(whole, "push_front", t.Integer(pushed))] if pushed else []
    for header in stack.elements(site.at)[:pushed]:
        statements.append(site.method(header.expression, "setValid"))
        for place in header.places():
            if not place.is_variable and not site.writer.one_reading:
                variable, anything = site.writer.unknown(rules.PUSHED, place.shape.type, site.at)
                statements += [variable, place.write(anything, NOWHERE)]
    return statements


# Stateful memories


def _count(site: Site, name: t.Expression, index: t.Expression) -> Statements:
    counter = site.memories.indexed("counter", name, site.table)
    return [site.method(counter.reference, "count", site.plain(index))]


def _execute_meter(
    site: Site, name: t.Expression, index: t.Expression, result: t.Expression
) -> Statements:
    meter = site.memories.indexed("meter", name, site.table).reference
    return site.receive(
        site.headers.place(result),
        COLOR,
        lambda color: [site.method(meter, "execute_meter", site.plain(index), color)],
    )


def _register_read(
    site: Site, destination: t.Expression, name: t.Expression, index: t.Expression
) -> Statements:
    register = site.memories.indexed("register", name, site.table)
    return site.receive(
        site.headers.place(destination),
        register.cell,
        lambda result: [site.method(register.reference, "read", result, site.plain(index))],
    )


def _register_write(
    site: Site, name: t.Expression, index: t.Expression, value: t.Expression
) -> Statements:
    register = site.memories.indexed("register", name, site.table)
    before, stored = site.computed(register.cell, lambda how: how.stored(value, register.cell))
    return [*before, site.method(register.reference, "write", site.plain(index), stored)]


# Where the packet goes


def _drop(site: Site) -> Statements:
    if site.pipeline == "egress":
        site.drops = True
        return [site.call("mark_to_drop", build.STANDARD), t.Assignment(DROPPED, build.TRUE)]
    # Not `mark_to_drop`, which a target may take as final: here a later port overrides the drop.
    return [
        t.Assignment(t.Member(build.STANDARD, name), t.Integer(value), position=site.at)
        for name, value in (("egress_spec", _DROP_PORT), ("mcast_grp", 0))
    ]


def _listed(site: Site, name: t.Expression) -> tuple[str, list[Item]]:
    declared = site.headers.symbols.field_lists.named_by(name)
    return declared.name, site.calculations.items(declared)


def _list_number(site: Site, name: t.Expression | None) -> t.Expression:
    """The number by which v1model knows a field list. Number 0 holds no field."""
    if name is None:
        return t.Integer(0, 8)
    list_name, items = _listed(site, name)
    number = site.list_numbers.setdefault(list_name, len(site.list_numbers) + 1)
    if number > 255:
        raise UnsupportedError("v1model can preserve only 255 field lists", name.position)
    for item in items:
        if not isinstance(item, Place) or not item.header.instance.is_metadata:
            message = f"field list {list_name} may hold only metadata, since a copy keeps it"
            raise refusal(name.position, rules.PRESERVED, message)
        site.headers.preserved[item.header.name, item.name].add(number)
    return t.Integer(number, 8)


def _submit_again(
    extern: str, pipeline: str, site: Site, name: t.Expression | None = None
) -> Statements:
    if site.pipeline not in (None, pipeline):
        raise refusal(site.at, rules.PIPELINE, f"{extern} is valid only in the {pipeline} pipeline")
    again = site.call(f"{extern}_preserving_field_list", _list_number(site, name))
    return site.writer.under(rules.PRESERVE, [again])


def _clone(
    kind: str, site: Site, session: t.Expression, name: t.Expression | None = None
) -> Statements:
    arguments = build.member_of("CloneType", kind), site.plain(session), _list_number(site, name)
    if kind.endswith("I"):
        raise UnsupportedError("v1model cannot clone a packet to ingress", site.at)
    return site.writer.under(rules.PRESERVE, [site.call("clone_preserving_field_list", *arguments)])


def _digest(site: Site, receiver: t.Expression, name: t.Expression) -> Statements:
    """The control plane knows it by the names of the field list and of its fields."""
    list_name, items = _listed(site, name)
    values: dict[str, Value] = {}
    for position, item in enumerate(each for each in items if not isinstance(each, Payload)):
        field = item.name if isinstance(item, Place) else "value"
        value = item.read() if isinstance(item, Place) else item
        values[f"{field}_{position}" if field in values else field] = value
    fields = tuple(t.Field(value.shape.type, field) for field, value in values.items())
    record = t.Struct(
        build.mangled("list", list_name), fields, annotations=build.global_name(list_name)
    )
    site.headers.digests[list_name] = record
    data = t.TupleExpression(tuple(value.expression for value in values.values()))
    return [site.call("digest", site.plain(receiver), t.Cast(t.NamedType(record.name), data))]


class Primitive(NamedTuple):
    translate: Callable[..., Statements]
    roles: str
    """A letter for each parameter, in lower case if p4c lets it be left out.

    `D` is the destination, `V` a value of the destination's shape, `R` a register, `N` the name of
    something else, and `I` any other number. They give action parameters their widths.
    """


PRIMITIVES: dict[str, Primitive] = {
    "modify_field": Primitive(_modify_field, "DVv"),
    "modify_field_conditionally": Primitive(_modify_conditionally, "DIV"),
    "modify_field_with_shift": Primitive(_modify_with_shift, "DVIV"),
    "modify_field_with_hash_based_offset": Primitive(_hash, "DINI"),
    "modify_field_rng_uniform": Primitive(_random, "DVV"),
    "add": Primitive(partial(_sum, "+"), "DVV"),
    "subtract": Primitive(partial(_sum, "-"), "DVV"),
    "add_to_field": Primitive(partial(_accumulate, "+"), "DV"),
    "subtract_from_field": Primitive(partial(_accumulate, "-"), "DV"),
    **{
        f"bit_{name}": Primitive(partial(_bitwise, form), "DVV")
        for name, form in {
            "and": "&", "or": "|", "xor": "^", "nand": "&r", "nor": "|r", "xnor": "^r",
            "andca": "&a", "andcb": "&b", "orca": "|a", "orcb": "|b",
        }.items()
    },
    "bit_not": Primitive(_bit_not, "DV"),
    "shift_left": Primitive(partial(_shift, "<<"), "DVI"),
    "shift_right": Primitive(partial(_shift, ">>"), "DVI"),
    "min": Primitive(partial(_extreme, "<="), "DVV"),
    "max": Primitive(partial(_extreme, ">="), "DVV"),
    "add_header": Primitive(_add_header, "N"),
    "remove_header": Primitive(_remove_header, "N"),
    "copy_header": Primitive(_copy_header, "NN"),
    "push": Primitive(_push, "Ni"),
    "pop": Primitive(_pop, "Ni"),
    "count": Primitive(_count, "NI"),
    "execute_meter": Primitive(_execute_meter, "NID"),
    "register_read": Primitive(_register_read, "DNI"),
    "register_write": Primitive(_register_write, "RIV"),
    "no_op": Primitive(lambda site: [], ""),
    "exit": Primitive(lambda site: [t.Exit(position=site.at)], ""),
    "drop": Primitive(_drop, ""),
    "truncate": Primitive(lambda site, length: [site.call("truncate", site.plain(length))], "I"),
    "generate_digest": Primitive(_digest, "IN"),
    "resubmit": Primitive(partial(_submit_again, "resubmit", "ingress"), "n"),
    "recirculate": Primitive(partial(_submit_again, "recirculate", "egress"), "n"),
    **{
        name: Primitive(partial(_clone, f"{source[0]}2{goal[0]}".upper()), "In")
        for source in ("ingress", "egress")
        for goal in ("ingress", "egress")
        for name in (f"clone_{source}_pkt_to_{goal}", f"clone_{source[0]}2{goal[0]}")
    },
}  # fmt: skip
