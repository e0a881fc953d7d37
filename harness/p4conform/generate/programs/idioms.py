"""Runs of statements that tempt an optimizer, and that chance would seldom put together."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs import (
    algebra,
    calls,
    conditions,
    externs,
    functions,
    numbers,
    places,
    statements,
    values,
)
from p4conform.generate.programs import types as t
from p4conform.generate.programs.scope import Menu, Scope, Site, Variable, is_number
from p4conform.generate.programs.text import Expr, binary, braces, cast, postfix


def _overwritten(scope: Scope) -> Lines | None:
    """Two stores to one place. The first is dead unless what lies between reads it or leaves."""
    place = scope.place(is_number, writable=True)
    if place is None or not isinstance(place.type, t.Bits):
        return None
    first = f"{place.text} = {numbers.number(scope, place.type, 1)};"
    inner = scope.nested()
    if scope.routine.level:
        inner = inner.unless(Feature.EXIT_IN_CALLEE, Feature.EXIT)
    with scope.nearby(60):
        between = block("", statements.sequence(inner, 1))
    return [first, *between, f"{place.text} = {values.known(scope, place.type)};"]


def _patchwork(scope: Scope) -> Lines:
    """Stores to overlapping slices of one variable, of which some hide others."""
    choices, name = scope.choices, scope.draft.name("v")
    type_ = choices.pick([n for n in scope.draft.numbers if not n.signed and n.width >= 4])
    lines = [f"{type_} {name} = {numbers.operand(scope, type_, 0)};"]
    cuts = [0, type_.width, *(choices.between(1, type_.width - 1) for _ in range(2))]
    scope.declare(Variable(name, type_))
    for _ in range(choices.between(2, 4)):
        low, high = sorted(choices.shuffled(sorted(set(cuts)))[:2])
        part = t.Bits(high - low)
        store = [f"{name}[{high - 1}:{low}] = {numbers.operand(scope, part, 0)};"]
        if scope.depth < statements.MAX_DEPTH and choices.chance(25):
            store = if_else(conditions.boolean(scope, 0), store)
        lines += store
    return lines


def _simplifications(scope: Scope) -> Lines:
    """A row of expressions that a compiler simplifies or folds, and that so cost it little."""
    lines: Lines = []
    for _ in range(scope.choices.between(3, 5)):
        type_ = scope.choices.pick(scope.draft.numbers)
        match scope.choices.below(6):
            case 0 | 1 if scope.wants(Feature.CONSTANT_EXPRESSION):
                value = algebra.constant_operation(scope, type_)
            case 2 if scope.wants(Feature.CONSTANT_EXPRESSION):
                value = numbers.folded(scope, type_, 0)
            case 3:
                value, type_ = cast(t.BIT, algebra.boolean(scope, 0)), t.BIT
            case _:
                value = algebra.number(scope, type_, 0)
        lines += values.observe(scope, value, type_)
    return lines


def _stale_fact(scope: Scope) -> Lines | None:
    """A constant or a copy is stored, anything happens around it or its source, and it is read."""
    place = scope.place(
        lambda type_: not isinstance(type_, t.Varbit), writable=True, in_union=False
    )
    if place is None or not scope.has_value(place.type):
        return None
    fact = f"{place.text} = {values.stored_in(scope, place.text, place.type, 0)};"
    with scope.nearby():
        between = block("", statements.sequence(scope.nested(), 1))
    return [fact, *between, *values.observe(scope, Expr(place.text), place.type)]


def _fact_across_call(scope: Scope) -> Lines | None:
    """A value is stored, an action may write the place in some way, and both sides read it."""
    if scope.locals is None or scope.routine.site is not Site.CONTROL or scope.in_loop:
        return None
    if scope.routine.level or not scope.routine.sees_packet:
        return None
    choices, draft, home = scope.choices, scope.draft, scope.locals.lines
    type_ = choices.pick([each for each in draft.numbers if not each.signed])
    held, seen, action = draft.name("v"), draft.name("v"), draft.name("act")
    home += [f"{type_} {held};", f"{type_} {seen};"]
    first = values.known(scope, type_) if choices.chance(70) else numbers.operand(scope, type_, 0)
    lines, other = [f"{held} = {first};"], values.known(scope, type_)
    write = [f"{held} {choices.pick(('=', '^='))} {other};"]
    if Feature.REGISTER in scope.features and scope.wants(Feature.EXTERN_IN_ACTION, 60):
        name = externs.declared_register(scope, home, type_)
        lines.insert(0, f"{name}.write(0, {other});")
        write = [draft.externs.read.format(name=name, target=held, cell=0)]
    elif scope.wants(Feature.FUNCTION, 50):
        way = choices.pick(("out", "inout"))
        put = draft.share("put", f"void $({way} {type_} to, in {type_} from) {{ to = from; }}")
        write = [f"{put}({held}, {other});"]
    if scope.wants(Feature.BRANCH_IN_ACTION, 75):
        flag, condition = draft.name("v"), conditions.condition(scope.pure(), 0)
        scope.aim(condition.when_true)
        scope.aim(condition.when_false)
        home.append(f"bool {flag};")
        lines.insert(0, f"{flag} = {condition.expr};")
        write = if_else(flag, write)
    home += block(f"action {action}()", [*write, f"{seen} = {held};"])
    shown = (values.observe(scope, Expr(name), type_) for name in (seen, held))
    return [*lines, f"{action}();", *chain.from_iterable(shown)]


def _nearly_equal(scope: Scope) -> Lines | None:
    """A compound value against a copy of it, of which one part may have changed."""
    kinds = t.Header | t.Struct | t.Stack | t.Union | t.Tuple
    place = scope.place(lambda type_: isinstance(type_, kinds) and values.comparable(scope, type_))
    if place is None or Feature.HEADER_VARIABLE not in scope.features:
        return None
    copy = Variable(scope.draft.name("v"), place.type)
    parts = [p for p in copy.places if p.writable and not p.in_union and scope.can_build(p.type)]
    if not parts:
        return None
    part, condition = scope.choices.pick(parts), conditions.condition(scope, 0)
    scope.aim(condition.when_true)
    scope.aim(condition.when_false)
    change = f"{part.text} = {values.value(scope, part.type, 0)};"
    other = Expr(place.text)
    is_filled = not values.starts_invalid(place.type)
    if is_filled and isinstance(place.type, t.Header | t.Struct) and scope.choices.chance(35):
        named = scope.choices.chance(50)
        fields = scope.choices.shuffled(place.type.fields) if named else place.type.fields
        other = braces(f"{name} = " * named + f"{place.text}.{name}" for name, _ in fields)
    test = binary(Expr(copy.name), scope.choices.pick(("==", "!=")), other)
    return [
        f"{place.type} {copy.name} = {place.text};",
        *if_else(condition.expr, [change]),
        *values.observe(scope, test, t.BOOL),
    ]


def _empty_record(scope: Scope) -> Lines:
    """A header with no fields, of which only the validity is left to copy and to compare."""
    draft = scope.draft
    type_ = header = draft.share("Empty", "header $ { }")
    part = ""
    if scope.wants(Feature.STRUCT, 50):
        nothing = draft.share("Nothing", "struct $ { }")
        type_, part = draft.share("Hollow", f"struct $ {{ {nothing} none; {header} h; }}"), ".h"
    one, other = draft.name("v"), draft.name("v")
    fill = scope.choices.pick((f"{one}{part}.setValid();", f"{one}{part} = {{ }};"))
    return [
        f"{type_} {one};",
        f"{type_} {other};",
        *if_else(conditions.boolean(scope, 0), [fill]),
        *values.observe(scope, Expr(f"({one} == {other})"), t.BOOL),
        f"{other} = {one};",
        *values.observe(scope, Expr(f"{other}{part}.isValid()"), t.BOOL),
    ]


def _relay(scope: Scope) -> Lines | None:
    """A value handed down a long row of variables, which may all have one name."""
    if scope.in_loop or not scope.choices.chance(30):
        return None
    type_, total = scope.number_type(), scope.draft.name("v")
    lines = [f"{type_} {total} = {numbers.variable(scope, type_)};"]
    name, one_name = scope.draft.name("v"), scope.choices.chance(50)
    for _ in range(scope.choices.pick((11, 12, 21, 40))):
        name = name if one_name else scope.draft.name("v")
        step = f"{type_} {name} = {total} + {values.known(scope, type_)};"
        lines += block("", [step, f"{total} = ~{name};"])
    scope.declare(Variable(total, type_))
    return lines


def _saved_copy(scope: Scope) -> Lines | None:
    """A copy that must keep its value when the original changes."""
    place = scope.place(lambda type_: True, writable=True, in_union=False)
    if place is None or not scope.has_value(place.type) or isinstance(place.type, t.Varbit):
        return None
    if isinstance(place.type, t.Header) and Feature.HEADER_VARIABLE not in scope.features:
        return None
    name = scope.draft.name("v")
    change = f"{place.text} = {values.stored_in(scope, place.text, place.type, 1)};"
    scope.declare(Variable(name, place.type))
    return [f"{place.type} {name} = {place.text};", change]


def _switch_that_returns(scope: Scope) -> Lines | None:
    """A switch whose cases all return, though none need run."""
    if Feature.SWITCH not in scope.features or scope.routine.site is Site.PARSER:
        return None
    outer = conditions.condition(scope, 0)
    subject = numbers.variable(scope.nested(outer.when_true), t.Bits(2))
    cases = block("1:", [calls.return_statement(scope)])
    return if_else(outer.expr, block(f"switch ({subject})", cases))


def _full_stack(scope: Scope) -> tuple[t.Stack, t.Header] | None:
    in_control = scope.routine.sees_packet and scope.routine.site is not Site.PARSER
    return scope.draft.stack("full") if in_control else None


def _indexed_field(scope: Scope) -> Lines | None:
    """A field at a run-time index is read, updated or passed, and the index is evaluated once."""
    if not (found := _full_stack(scope)):
        return None
    choices, (name, type_) = scope.choices, scope.choices.pick(found[1].fields)
    if not isinstance(type_, t.Bits):
        return None
    field = Expr(f"hdr.full[{places.index(scope, found[0].size)}].{name}")
    if not type_.signed and scope.wants(Feature.SLICE, 25):
        part = t.Bits(choices.between(1, type_.width))
        field, type_ = postfix(field, places.slice_suffix(scope, type_.width, part.width)), part
    if choices.chance(50):
        operator = choices.pick(("", *numbers.operators(scope)))
        return [f"{field} {operator}= {numbers.variable(scope.pure(), type_)};"]
    is_passed = scope.features >= {Feature.FUNCTION, Feature.SIDE_EFFECT} and choices.chance(60)
    call = functions.stepped(scope, type_, (field, type_)) if is_passed else None
    return values.observe(scope, call or field, type_)


def _write_out_of_range(scope: Scope) -> Lines | None:
    """A write through an index past the end of a stack, which must change nothing."""
    if not (found := _full_stack(scope)):
        return None
    stack, element = found
    index = conditions.dial(scope, t.BYTE, plain=True)
    scope.aim(index.steer(stack.size))
    name, member = scope.choices.pick(element.fields)
    return [f"hdr.full[{index.expr}].{name} = {values.known(scope, member)};"]


def _stepper(scope: Scope, changed: t.Bits, result: t.Bits) -> str:
    """The name of a new function that flips the lowest bit of its argument."""
    name = scope.draft.name("step")
    body = ["p = p ^ 1;", f"return {values.known(scope, result)};"]
    scope.draft.declarations += block(f"{result} {name}(inout {changed} p)", body)
    return name


def _moved_index(scope: Scope) -> Lines | None:
    """An assignment whose right side changes the index on its left."""
    if not (found := _full_stack(scope)):
        return None
    field, member = scope.choices.pick(found[1].fields)
    if not isinstance(member, t.Bits):
        return None
    index, step = scope.draft.name("v"), _stepper(scope, t.BYTE, member)
    start = cast(t.BYTE, numbers.variable(scope.pure(), t.BIT))
    return [f"bit<8> {index} = {start};", f"hdr.full[{index}].{field} = {step}({index});"]


def _permuted_stack(scope: Scope) -> Lines | None:
    """A stack assigned its own elements in another order."""
    if not (found := _full_stack(scope)):
        return None
    order = scope.choices.shuffled(range(found[0].size))
    return [f"hdr.full = {cast(found[0], braces(f'hdr.full[{n}]' for n in order))};"]


def _changed_in_loop(scope: Scope) -> Lines | None:
    """A variable with a known first value, which a loop reads and then changes in part."""
    if Feature.LOOP not in scope.features or Feature.SLICE not in scope.features:
        return None
    choices, name, counter = scope.choices, scope.draft.name("v"), scope.draft.name("i")
    type_ = choices.pick([n for n in scope.draft.numbers if not n.signed and n.width > 1])
    part = t.Bits(choices.between(1, type_.width - 1))
    target = name + places.slice_suffix(scope, type_.width, part.width)
    body = values.observe(scope.looping(), Expr(name), type_)
    body.append(f"{target} = {values.known(scope, part)};")
    bound = cast(t.BYTE, numbers.variable(scope.pure(), t.Bits(2)))
    head = f"for (bit<8> {counter} = 0; {counter} <= {bound}; {counter} += 1)"
    return [f"{type_} {name} = {values.known(scope, type_)};", *block(head, body)]


def _loops_in_action(scope: Scope) -> Lines | None:
    """An action that adds up a range, and then a list."""
    if scope.locals is None or scope.routine.site is not Site.CONTROL:
        return None
    if not (found := places.number_target(scope.pure().without(Feature.RUN_TIME_INDEX))):
        return None
    (target, type_), name = found, scope.draft.name("act")
    if type_.width < 3:
        return None
    items = braces(values.known(scope, type_) for _ in range(scope.choices.between(1, 3)))
    body = [
        line
        for over in (f"{scope.choices.below(2)} .. 2", f"(list<{type_}>){items}")
        for line in block(f"for ({type_} i in {over})", ["p = p + p + i;"])
    ]
    scope.locals.lines += block(f"action {name}(inout {type_} p)", body)
    return [f"{name}({target});"]


def _sliding_slice(scope: Scope) -> Lines | None:
    """A read or a write of a slice at a run-time offset, which stays within its base."""
    place = scope.place(lambda n: isinstance(n, t.Bits) and n.width >= 8, writable=True)
    if place is None or not isinstance(place.type, t.Bits) or place.type.signed:
        return None
    part = t.Bits(scope.choices.between(1, place.type.width - 3))
    bits = Expr(f"{place.text}[{numbers.variable(scope.pure(), t.Bits(2))}+:{part.width}]")
    if scope.choices.chance(50):
        return [f"{bits} = {values.known(scope, part)};"]
    return values.observe(scope, bits, part)


def _field_of_literal(scope: Scope) -> Lines | None:
    structs = [s for s in scope.draft.types if isinstance(s, t.Struct)]
    if not structs:
        return None
    struct = scope.choices.pick(structs)
    name, member = scope.choices.pick(struct.fields)
    if not isinstance(member, t.Bits):
        return None
    whole = values.value(scope, struct, 1, typed=True)
    return values.observe(scope, postfix(whole, f".{name}"), member)


def _exiting_callee(scope: Scope) -> Lines | None:
    """A call that writes its argument and may then exit, which must still copy it out."""
    if scope.routine.site is not Site.CONTROL or scope.routine.level or scope.in_loop:
        return None
    if Feature.BRANCH_IN_ACTION not in scope.features:
        return None
    plain = scope.pure().without(Feature.SLICE, Feature.RUN_TIME_INDEX)
    if not (found := places.number_target(plain)) or found[1].width < 2:
        return None
    (target, type_), draft = found, scope.draft
    if not type_.signed and scope.wants(Feature.EXIT_WITH_COPY):
        part = t.Bits(scope.choices.between(1, type_.width - 1))
        target, type_ = postfix(target, places.slice_suffix(scope, type_.width, part.width)), part
    home = scope.locals.lines if scope.locals and scope.choices.chance(70) else draft.declarations
    leave = "exit;"
    if scope.wants(Feature.EXIT_IN_CALLEE):
        stop = draft.name("stop")
        home += block(f"action {stop}()", [leave])
        leave = f"{stop}();"
    condition = conditions.condition(plain, 0)
    scope.aim(condition.when_true)
    scope.path.update(scope.aim(condition.when_false))
    scope.routine.exits = True
    first = f"p = {values.known(scope, type_)};"
    operator = "=" if scope.wants(Feature.EXIT_IN_CALLEE) else "+="
    second = f"p {operator} {values.known(scope, type_)};"
    signature, body = f"(inout {type_} p, in bool q)", [first, *if_else("q", [leave]), second]
    arguments = f"({target}, {condition.expr});"
    if scope.locals is None or leave != "exit;" or not scope.wants(Feature.EXIT_APPLIED_TWICE):
        name = draft.name("act")
        home += block(f"action {name}{signature}", body)
        return [name + arguments]
    name, instance = draft.name("Sub"), draft.name("sub")
    draft.declarations += block(f"control {name}{signature}", block("apply", body))
    scope.locals.lines.append(f"{name}() {instance};")
    return [f"{instance}.apply{arguments}"] * 2


def _compared_members(scope: Scope) -> Lines | None:
    """Members of serializable enums, which compare as their values do."""
    enums = [type_ for type_ in scope.draft.types if isinstance(type_, t.SerialEnum)]
    if not enums:
        return None
    other = enums[-1] if scope.wants(Feature.MIXED_ENUMS) else enums[0]
    test = binary(Expr(f"{enums[0]}.P"), scope.choices.pick(("==", "!=")), Expr(f"{other}.Q"))
    return values.observe(scope, test, t.BOOL)


def _read_before_change(scope: Scope) -> Lines | None:
    """A compound assignment whose right side changes its target."""
    if not (found := places.number_target(scope.pure().without(Feature.RUN_TIME_INDEX))):
        return None
    target, type_ = found
    step = _stepper(scope, type_, type_)
    return [f"{target} {scope.choices.pick('+-^')}= {step}({target});"]


def menu() -> Menu[Callable[[Scope], Lines | None]]:
    return (
        (3, None, _overwritten),
        (3, None, _saved_copy),
        (1, Feature.MANY_DECLARATIONS, _relay),
        (8, None, _stale_fact),
        (3, Feature.ACTION, _fact_across_call),
        (3, Feature.SLICE, _patchwork),
        (6, Feature.RUN_TIME_INDEX, _indexed_field),
        (8, Feature.ALGEBRA, _simplifications),
        (5, Feature.COMPOUND_EQUALITY, _nearly_equal),
        (1, Feature.HEADER_VARIABLE, _empty_record),
        (2, Feature.EXIT, _exiting_callee),
        (1, Feature.ENUM, _compared_members),
        (2, Feature.COMPOUND_SIDE_EFFECT, _read_before_change),
        (2, Feature.SWITCH_RETURNS, _switch_that_returns),
        (2, Feature.INDEX_OUT_OF_RANGE, _write_out_of_range),
        (2, Feature.INDEX_SIDE_EFFECT, _moved_index),
        (2, Feature.STACK_EXPRESSION, _permuted_stack),
        (2, Feature.LOOP_SLICE_WRITE, _changed_in_loop),
        (1, Feature.FOR_IN, _loops_in_action),
        (2, Feature.VARIABLE_SLICE, _sliding_slice),
        (2, Feature.FIELD_OF_LITERAL, _field_of_literal),
    )
