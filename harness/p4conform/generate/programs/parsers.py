"""Parser bodies: trees of states, with packets steered along every transition.

A state is made knowing how many bits lie before it on one path, which lets it name the bits of
the packet that its keys will read.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.programs import (
    calls,
    conditions,
    keysets,
    numbers,
    statements,
    sub_parsers,
)
from p4conform.generate.programs import types as t
from p4conform.generate.programs.conditions import Dial
from p4conform.generate.programs.draft import Steering
from p4conform.generate.programs.extractions import STEPS, VARBIT_HEADERS, Cursor, peek
from p4conform.generate.programs.scope import Scope, Variable
from p4conform.generate.programs.text import Expr, commas, constant

_NOT_IN_PARSERS = (*calls.NOT_IN_FUNCTIONS, Feature.SWITCH, Feature.LOOP, Feature.RUN_TIME_INDEX)


def restricted(scope: Scope, *, extracts: bool = True) -> Scope:
    """The scope, with only what a parser may use."""
    scope = scope.without(*_NOT_IN_PARSERS)
    if not scope.draft.has(Feature.PARSER_SIDE_EFFECT):
        scope = scope.pure()
    if extracts and not scope.wants(Feature.STACK_READ_IN_PARSER):
        scope = scope.hiding("hdr.stack")
    return scope.unless(Feature.FUNCTION_IN_PARSER, Feature.FUNCTION, Feature.GENERICS)


def parser_body(scope: Scope) -> tuple[str, Lines]:
    """The name of the body's first state, and the declarations of all its states."""
    cursor = Cursor({})
    first = _state(calls.declare_locals(scope), cursor)
    return first, [line for lines in reversed(cursor.states.values()) for line in lines]


def moved_body(scope: Scope, opening: Lines) -> tuple[str, Lines]:
    """What could be a control's body, in a row of states after all that could reject."""
    draft, first = scope.draft, len(scope.variables)
    scope = calls.declare_locals(scope)
    names = [draft.name("state") for _ in range(4)]
    states: Lines = []
    for name, then in pairwise(names):
        lines = sub_parsers.application(scope) if scope.wants(Feature.SUB_PARSER, 25) else None
        if lines and not opening and scope.choices.chance(50):
            # Two states apply one instance alike, and go on to one state.
            twins, way = [draft.name("state") for _ in "12"], conditions.dial(scope, t.BIT)
            cases = [f"0: {twins[0]};", f"default: {twins[1]};"]
            states += block(f"state {name}", block(f"transition select({way.expr})", cases))
            for twin in twins:
                states += block(f"state {twin}", [*lines, f"transition {then};"])
            continue
        lines = [*opening, *(lines or []), *statements.sequence(scope.nested(), 4)]
        states += block(f"state {name}", [*lines, f"transition {then};"])
        opening = []
    shown = statements.flush(scope, scope.variables[first:])
    return names[0], states + block(f"state {names[-1]}", [*shown, "transition accept;"])


def _state(scope: Scope, cursor: Cursor) -> str:
    name, cursor = scope.draft.name("state"), replace(cursor, keys=[])
    inner = replace(scope, variables=list(scope.variables), depth=1)
    lines = [
        line for _ in range(scope.choices.between(1, 3)) for line in inner.produce(STEPS, cursor)
    ]
    lines += statements.flush(inner, inner.variables[len(scope.variables) :])
    if inner.variables[: len(scope.variables)] != scope.variables:
        # A declaration hides a name that the transition may use.
        lines = block("", lines)
    scope.draft.body.budget -= 1
    if scope.draft.body.budget > 0 and scope.depth < 2:
        lines += _select(scope, cursor)
    else:
        assert scope.locals is not None
        own = [v for v in inner.variables if v.shadowable and v in scope.locals.variables]
        lines += [*statements.flush(scope, own), "transition accept;"]
    cursor.states[name] = block(f"state {name}", lines)
    return name


def _select(scope: Scope, cursor: Cursor) -> Lines:
    choices, draft = scope.choices, scope.draft
    keys = [_select_key(scope, cursor) for _ in range(choices.pick((1, 1, 1, 2, 2, 3)))]
    if scope.wants(Feature.KEY_EXPRESSION, 20):
        # Nothing steers it, so it is narrow enough to be hit by chance.
        computed = scope.constant() if choices.chance(30) else scope
        keys = [
            Dial(numbers.number(computed, t.Bits(2), choices.below(2)), t.Bits(2), lambda _: {})
        ]
    keys = list({key.expr: key for key in keys}.values())
    # p4c may find a key that no input steers to be constant, and bmv2 stops at that among others.
    keys = [key for key in keys if key.steer(0)] or keys[:1]
    stores = []
    if choices.chance(25):
        key, name = keys[0], draft.name("v")
        stores.append(f"{key.type.encodes or key.type} {name} = {key.expr};")
        keys[0] = key._replace(expr=Expr(name))
    near = [choices.edgy_bits(key.type.width) for key in keys]
    if scope.wants(Feature.CONSTANT_EXPRESSION, 12):
        # All of them, since bmv2 stops at a constant beside a variable.
        keys = [
            Dial(constant(keysets.spell(key.type, value, typed=True)), key.type, lambda _: {})
            for key, value in zip(keys, near, strict=True)
        ]
    kinds = ["exact", "exact", "ternary", "optional"]
    if not any(key.type.signed for key in keys) or scope.wants(Feature.SIGNED_SELECT_RANGE):
        kinds.append("range")
    rows = [
        tuple(
            keysets.keyset(choices, choices.pick(kinds), key.type, value)
            for key, value in zip(keys, near, strict=True)
        )
        for _ in range(choices.between(1, 3))
    ]
    if scope.wants(Feature.EARLY_WILDCARD, 30):
        rows.insert(0, tuple(keysets.Mask(key.type, 0, 0) for key in keys))
    else:
        rows = [row for row in rows if not keysets.holds_everything(row)]
    winners, edges = keysets.probes(choices, rows, [key.type for key in keys])

    peeks = sum("lookahead" in key.expr.text for key in keys)
    is_steered = peeks < 2 and all(key.steer(0) or key.expr.known for key in keys)

    def steering(point: tuple[int, ...]) -> Steering:
        return {k: v for key, at in zip(keys, point, strict=True) for k, v in key.steer(at).items()}

    def target(row: int | None) -> str:
        is_cut_off = keys[0].expr.known and row != keysets.first_match(rows, tuple(near))
        # Packets seldom meet a case of several keys that nothing steers, or that overlap.
        is_met = is_steered or row is None or len(keys) == 1
        if row in winners and draft.body.budget > 0 and is_met and not is_cut_off:
            return _state(scope.nested(steering(winners[row])), cursor)
        scope.aim(steering(winners[row]) if row in winners else {})
        if scope.wants(Feature.EXPLICIT_REJECT, 30):
            return "reject"
        # A finished state may extract a header again, which bmv2 gets wrong for a varbit.
        has_varbit = not cursor.extracted.isdisjoint(VARBIT_HEADERS)
        return "accept" if has_varbit else choices.pick(("accept", *cursor.states))

    if not rows and not scope.wants(Feature.SELECT_DEFAULT_ONLY):
        return [*stores, f"transition {target(None)};"]
    for point in edges:
        scope.aim(steering(point))
    cases = [f"{keysets.spelled_row(choices, row)}: {target(i)};" for i, row in enumerate(rows)]
    # bmv2 stops at a value set whose key p4c finds to be constant.
    plain = all(key.steer(0) and not (key.type.encodes or key.type.signed) for key in keys)
    if plain and scope.locals and scope.wants(Feature.VALUE_SET, 30):
        name, element = draft.name("values"), str(keys[0].type)
        if keys[1:] and choices.chance(50):
            element = str(t.Tuple(tuple(key.type for key in keys)))
        elif keys[1:]:
            marks = ("", "@match(exact) ", "@match(ternary) ")
            fields = " ".join(f"{choices.pick(marks)}{k.type} f{n};" for n, k in enumerate(keys))
            element = draft.share("Keys", f"struct $ {{ {fields} }}")
        scope.locals.lines.append(f"value_set<{element}>(2) {name};")
        cases.insert(0, f"{name}: accept;")
    if rows and scope.wants(Feature.NO_MATCH, 50):
        draft.parser_errors["NoMatch"] = None
        scope.aim(steering(winners[None]) if None in winners else {})
    else:
        cases.append(f"{choices.pick(('default', '_'))}: {target(None)};")
    return stores + block(f"transition select({commas(key.expr for key in keys)})", cases)


def _select_key(scope: Scope, cursor: Cursor) -> Dial:
    signs = Feature.NEGATIVE_KEY in scope.features
    fields = [key for key in cursor.keys if key.type.signed <= signs]
    if fields and scope.choices.chance(60):
        return scope.choices.pick(fields)
    type_ = conditions.key_type(scope)
    if scope.wants(Feature.TYPED_KEY, 30):
        return conditions.typed_dial(scope)
    if scope.wants(Feature.LOOKAHEAD, 40):
        return peek(scope, cursor, type_)
    return conditions.dial(scope, type_, plain=not scope.wants(Feature.KEY_EXPRESSION))


def counted_loop(scope: Scope) -> tuple[str, Lines] | None:
    """A body whose state skips a byte and computes, as many times as an input says."""
    if not scope.draft.has(Feature.ADVANCE):
        return None
    scope = calls.declare_locals(scope)
    assert scope.locals is not None
    draft, own = scope.draft, [v for v in scope.variables if v.shadowable and not v.known]
    first, again, last, left = (draft.name(stem) for stem in ("state", "state", "state", "w"))
    count = conditions.dial(scope, t.BYTE, plain=True)
    for times in range(4):
        scope.aim(count.steer(times))
    draft.tail_bits = max(draft.tail_bits, 4 * 8)
    scope.locals.lines.append(f"bit<8> {left};")
    inner = scope.looping()
    inner.declare(Variable(left, t.BYTE, writable=False))
    steps = ["pkt.advance(8);", *statements.sequence(inner, 3), f"{left} = {left} - 1;"]
    select = block(f"transition select({left})", [f"0: {last};", f"default: {again};"])
    return first, [
        *block(f"state {first}", [f"{left} = {count.expr} & 3;", *select]),
        *block(f"state {again}", steps + select),
        *block(f"state {last}", [*statements.flush(scope, own), "transition accept;"]),
    ]


def stack_loop(scope: Scope) -> tuple[str, Lines] | None:
    """A body that fills the stack for as long as a bit of the last element says so."""
    if not (found := scope.draft.stack("stack")):
        return None
    stack, element = found
    cursor, name = Cursor({}), scope.draft.name("state")
    if not (dials := cursor.dials("hdr.stack.last", element)):
        return None
    position = scope.choices.below(len(dials))
    for _ in range(stack.size + 1):
        key = cursor.dials("", element)[position]
        scope.aim(key.steer(scope.choices.bits(key.type.width) & ~1))
        scope.path.update(key.steer(scope.choices.bits(key.type.width) | 1))
        # Which error a short packet gives at a full stack is left open.
        may_fail = cursor.offset == 0 or scope.wants(Feature.UNSPECIFIED)
        cursor.advance(scope, t.wire_width(element), may_fail=may_fail)
    scope.draft.parser_errors["StackOutOfBounds"] = None
    key = dials[position]
    cases = [f"1: {name};", "0: accept;", "default: accept;"]
    lines = ["pkt.extract(hdr.stack.next);", *block(f"transition select({key.expr}[0:0])", cases)]
    return name, block(f"state {name}", lines)
