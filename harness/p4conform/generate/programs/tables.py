"""Tables, their entries, and the statements that apply them. A packet applies each at most once."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs import (
    actions,
    calls,
    conditions,
    functions,
    keysets,
    numbers,
    statements,
    values,
)
from p4conform.generate.programs import types as t
from p4conform.generate.programs.draft import Steering
from p4conform.generate.programs.keysets import Keyset, Mask, Span
from p4conform.generate.programs.scope import Callee, Scope, Site
from p4conform.generate.programs.text import Expr, binary, commas, conditional, literal

_KINDS = {"ternary": Feature.TERNARY, "lpm": Feature.LPM, "range": Feature.RANGE}
_NAMED_BY_ITS_TEXT = re.compile(r"hdr(\.\w+|\[\d\])+(\[\d+:\d+\]|\.isValid\(\)| & \d+w\w+)?")


@dataclass(frozen=True, slots=True)
class _Key:
    name: str
    kind: str
    dial: conditions.Dial


class _Stored(NamedTuple):
    """A variable that a table matches on, and the value that steers it."""

    name: str
    type: t.Type
    value: Expr


@dataclass(frozen=True, slots=True)
class _Action:
    callee: Callee
    bound: str
    """The arguments of its parameters that have a direction."""
    steering: Steering

    def invoked(self, scope: Scope) -> tuple[str, p4stf.ActionCall]:
        """A call with fresh action data, as the program and as the control plane write it."""
        data = [
            (p.name, _as_bits(p.type), scope.choices.edgy_bits(t.wire_width(p.type)))
            for p in self.callee.parameters
            if not p.direction and isinstance(p.type, t.Bits | t.SerialEnum)
        ]
        spelled = [self.bound] * bool(self.bound) + [keysets.spell(n, v, False) for _, n, v in data]
        installed = tuple(p4stf.Argument(name, value) for name, _, value in data)
        name = self.callee.name
        is_bare = not spelled and scope.choices.chance(50)
        return name if is_bare else f"{name}({commas(spelled)})", p4stf.ActionCall(name, installed)


def _as_bits(type_: t.Bits | t.SerialEnum) -> t.Bits:
    return type_ if isinstance(type_, t.Bits) else replace(type_.underlying, encodes=type_)


@dataclass(frozen=True, slots=True)
class _Table:
    name: str
    actions: list[_Action]
    hit: Steering
    miss: Steering
    lists_no_action: bool


def table_statement(scope: Scope) -> Lines:
    match scope.choices.below(5):
        case 4:
            return _with_stored_keys(scope)
        case 2:
            return statements.branch(scope, hit_or_miss(scope))
        case 1 if scope.choices.chance(50):
            test = conditions.boolean(scope.without(Feature.TABLE), 0)
            applied = [f"{_new_table(scope.without(Feature.EXIT), nests=False).name}.apply();"]
            before = statements.sequence(scope.without(Feature.TABLE).nested(), 1)
            return if_else(test, *scope.choices.shuffled([applied, before + applied]))
        case 3:
            table = _new_table(scope.unless(Feature.PROFILE_ACTION_RUN, Feature.ACTION_PROFILE))
            chosen = scope.choices.shuffled(table.actions)[: scope.choices.between(1, 2)]
            labels = [(action.callee.name, action.steering) for action in chosen]
            labels = labels if scope.choices.chance(90) else []
            labels += [("default", table.miss)] * scope.choices.below(2)
            if table.lists_no_action and scope.choices.chance(50):
                labels.insert(0, ("NoAction", table.miss))
            cases = statements.switch_cases(scope, labels)
            return block(f"switch ({table.name}.apply().action_run)", cases)
        case _:
            return [f"{_new_table(scope).name}.apply();"]


def _with_stored_keys(scope: Scope) -> Lines:
    """A table that matches on variables, which are set before each place that applies it."""
    choices = scope.choices
    stored: list[_Stored] = []
    applied = f"{_new_table(scope.without(Feature.EXIT), stored).name}.apply();"

    def site(inner: Scope, steered: bool) -> Lines:
        lines = [
            f"{name} = {value if steered else values.value(inner, type_, 0)};"
            for name, type_, value in stored
        ]
        if choices.chance(40):
            lines += block("", statements.sequence(inner.without(Feature.TABLE).nested(), 1))
        return [*lines, applied]

    if choices.chance(50):
        return site(scope, steered=True)
    # Packets that are not steered through the condition take either way.
    test = conditions.boolean(scope.without(Feature.TABLE), 0)
    return if_else(test, *choices.shuffled([site(scope, True), site(scope, choices.chance(30))]))


def hit_or_miss(scope: Scope) -> conditions.Condition:
    table = _new_table(scope)
    if scope.choices.chance(30):
        return conditions.Condition(Expr(f"{table.name}.apply().miss"), table.miss, table.hit)
    return conditions.Condition(Expr(f"{table.name}.apply().hit"), table.hit, table.miss)


def _new_table(site: Scope, stored: list[_Stored] | None = None, *, nests: bool = True) -> _Table:
    """With `stored`, its keys are new variables, which are added to that list.

    If it `nests`, a key may apply another table. Switches then allow it in only one place.
    """
    home, draft, choices = site.locals, site.draft, site.choices
    assert home is not None
    scope = replace(site, variables=list(home.variables)).without(Feature.TABLE)
    scope = scope.unless(Feature.INDEX_OF_HEADER, Feature.RUN_TIME_INDEX)
    name = draft.name("t")
    draft.body.budget -= 1
    constant = scope.wants(Feature.CONSTANT_ENTRIES, 65)
    if stored is None:
        keys = _keys(scope, constant)
        if nests and keys and draft.body.budget > 0 and scope.wants(Feature.SIDE_EFFECT, 8):
            inner = hit_or_miss(replace(site, variables=scope.variables))
            keys.insert(choices.below(2), _Key("inner", "exact", conditions.truth_dial(inner)))
    else:
        keys = _keys(site.without(Feature.TABLE), constant)
        for position, key in enumerate(keys):
            variable = _Stored(
                draft.name("w"), key.dial.type.encodes or key.dial.type, key.dial.expr
            )
            home.lines.append(f"{variable.type} {variable.name};")
            keys[position] = replace(key, dial=key.dial._replace(expr=Expr(variable.name)))
            stored.append(variable)
    rows = _rows(scope, keys)
    winners, edges = keysets.probes(choices, rows, [key.dial.type for key in keys])

    def steering(point: tuple[int, ...] | None) -> Steering:
        steered = zip(keys, point or (), strict=False)
        return {k: v for key, value in steered for k, v in key.dial.steer(value).items()}

    for point in (*winners.values(), *edges):
        scope.aim(steering(point))
    # Each action is the first choice of one row that can win, or of a miss.
    firsts = choices.shuffled(list(winners))[: choices.between(1, 2)]
    actions: list[_Action] = []
    for first in firsts:
        actions.append(_action(scope, steering(winners[first]), actions))
    chosen = dict(zip(firsts, actions, strict=True))
    entries = [(row, chosen.get(i) or choices.pick(actions)) for i, row in enumerate(rows)]

    # Switches take neither entries nor a default action from the program for such a table.
    indirect = bool(keys) and not constant
    indirect = indirect and scope.wants(Feature.ACTION_PROFILE, 50)
    selects = indirect and scope.routine.sees_packet and choices.chance(50)
    # A compiler names a key by its text, unless the control plane needs our name for it.
    named = not constant or Feature.UNSPECIFIED in scope.features or choices.chance(50)
    key_lines = [*(_key_line(key, named) for key in keys), *["hdr.test.mark : selector;"] * selects]
    lines = block("key =", key_lines) if keys else []
    listed = [f"{a.callee.name}({a.bound});" if a.bound else f"{a.callee.name};" for a in actions]
    if lists_no_action := choices.chance(30):
        listed.insert(
            choices.below(len(listed) + 1), "@defaultonly " * choices.below(2) + "NoAction;"
        )
    properties = _direct_externs(scope, name, listed) if keys and not indirect else []
    lines += block("actions =", listed)
    if indirect:
        made = "action_selector(HashAlgorithm.crc16, 8, 4)" if selects else "action_profile(8)"
        if choices.chance(50):
            home.lines.append(f"{made} {name}_members;")
            made = f"{name}_members"
        lines.append(f"implementation = {made};")
    elif None in chosen or choices.chance(50):
        lines += _default_action(scope, name, chosen.get(None) or choices.pick(actions))
    if constant and entries:
        lines += _constant_entries(scope, name, keys, entries)
    else:
        _install(scope, name, keys, entries)
        if selects and scope.wants(Feature.UNSPECIFIED):
            # The same keys again make groups of two members.
            _install(scope, name, keys, entries)
    lines += properties
    if choices.chance(20):
        lines.append(f"size = {len(rows) + 1}{choices.pick(('', '', ' + 1', ' * 2'))};")
    home.lines += block(f"table {name}", lines)
    hit = next((point for row, point in winners.items() if row is not None), None)
    return _Table(name, actions, steering(hit), steering(winners.get(None)), lists_no_action)


def _direct_externs(scope: Scope, table: str, listed: Lines) -> Lines:
    """Properties that change no packet. An action that no entry runs may use their externs."""
    assert scope.locals is not None
    lines = []
    for feature, declaration, property_, use in scope.draft.externs.direct:
        if scope.wants(feature, 15):
            name = scope.draft.name(f"{table}_direct")
            scope.locals.lines.append(declaration.format(name=name))
            lines.append(property_.format(name=name))
            if feature is Feature.MONITOR or scope.choices.chance(50):
                scope.locals.lines += block(f"action {name}_use()", [use.format(name=name)])
                listed.append(f"{scope.choices.pick(('', '@tableonly '))}{name}_use;")
    return lines


def _keys(scope: Scope, constant: bool) -> list[_Key]:
    choices = scope.choices
    keys: list[_Key] = []
    for position in range(choices.pick((1, 1, 1, 1, 2, 2, 2, 3, 0))):
        kinds = ["exact", *(kind for kind, needs in _KINDS.items() if needs in scope.features)]
        kinds += ["optional"] * ("ternary" in kinds and choices.chance(30))
        inexact = {key.kind for key in keys} - {"exact"}
        if inexact and not scope.draft.has(Feature.PREFIX_AMONG_MASKS):
            kinds = ["exact"] if "lpm" in inexact else [k for k in kinds if k != "lpm"]
        kind = choices.pick([k for k in kinds if k != "lpm" or all(o.kind != k for o in keys)])
        scope.draft.used.add(_KINDS.get(kind, Feature.TABLE))
        type_ = conditions.key_type(scope) if constant else scope.number_type()
        if type_.signed and kind == "range" and not constant:
            type_ = t.BYTE
        if kind in ("exact", "ternary") and scope.wants(Feature.TYPED_KEY, 25):
            keys.append(_Key(f"k{position}", kind, conditions.typed_dial(scope, written=constant)))
            continue
        if kind == "lpm":
            keys.append(_Key(f"k{position}", kind, _prefix_dial(scope, type_, constant)))
            continue
        keys.append(_Key(f"k{position}", kind, _key_dial(scope, type_)))
    return keys


def _prefix_dial(scope: Scope, type_: t.Bits, constant: bool) -> conditions.Dial:
    if constant and scope.wants(Feature.WIDE_LPM, 40):
        type_ = t.Bits(scope.choices.pick((72, 128, 128)))
    elif constant and type_.width > 64:
        type_ = t.BYTE
    if not scope.wants(Feature.NARROW_LPM):
        type_ = t.BYTE if type_.width % 8 else type_
        if not scope.routine.sees_packet:
            return conditions.Dial(numbers.variable(scope, t.BYTE), t.BYTE, lambda _: {})
        scope = scope.without(Feature.KEY_EXPRESSION)
    return _key_dial(scope, type_)


def _key_dial(scope: Scope, type_: t.Bits) -> conditions.Dial:
    choices = scope.choices
    if not scope.routine.sees_packet or scope.wants(Feature.KEY_EXPRESSION, 35):
        # Nothing steers a computed key, so it is narrow enough to be hit by chance.
        narrow = t.Bits(choices.between(1, 2))
        call = functions.stepped(scope, narrow) if choices.chance(30) else None
        if call is None and choices.chance(25):
            call = functions.function_value(scope, narrow, 0)
        value = call or numbers.number(scope, narrow, choices.below(2))
        if choices.chance(50):
            value = binary(numbers.variable(scope, narrow), "^", value)
        elif not scope.wants(Feature.MASKED_KEY):
            value = value if call else _unmasked(scope, narrow)
        return conditions.Dial(value, narrow, lambda _: {})
    dial = conditions.dial(scope, type_, plain=not scope.wants(Feature.KEY_EXPRESSION))
    if scope.wants(Feature.MASKED_KEY, 30):
        mask = literal(dial.type, choices.bits(dial.type.width))
        left, right = choices.shuffled((dial.expr, mask))
        return dial._replace(expr=binary(left, "&", right))
    return dial


def _unmasked(scope: Scope, type_: t.Bits) -> Expr:
    """A key that no compiler takes for a field under a mask."""
    if scope.wants(Feature.CONDITIONAL, 30):
        test = conditions.condition(scope, 0).expr
        return conditional(test, numbers.variable(scope, type_), values.known(scope, type_))
    return (
        values.known(scope, type_) if scope.choices.chance(15) else numbers.variable(scope, type_)
    )


def _key_line(key: _Key, named: bool) -> str:
    if not named and _NAMED_BY_ITS_TEXT.fullmatch(key.dial.expr.text):
        return f"{key.dial.expr} : {key.kind};"
    return f'{key.dial.expr} : {key.kind} @name("{key.name}");'


def _is_ranked(keys: list[_Key]) -> bool:
    return any(key.kind not in ("exact", "lpm") for key in keys)


def _rows(scope: Scope, keys: list[_Key]) -> list[tuple[Keyset, ...]]:
    """The keysets of the entries, from the highest priority to the lowest."""
    choices = scope.choices
    near = [choices.edgy_bits(key.dial.type.width) for key in keys]
    most = 24 if scope.wants(Feature.MANY_DECLARATIONS, 5) else 4
    is_short = choices.chance(50)
    made = (
        tuple(
            keysets.keyset(choices, key.kind, key.dial.type, pattern, is_short)
            for key, pattern in zip(keys, near, strict=True)
        )
        for _ in range(choices.between(2, most) if keys else 0)
    )
    rows = list(made)
    if rows and isinstance(last := rows[-1][0], Span) and choices.chance(30):
        allowed = last.type.width < 31 or scope.wants(Feature.WIDE_RANGE_WILDCARD)
        rows += [(Span.everything(last.type), *rows[-1][1:])] * allowed
    rows = list(dict.fromkeys(rows))
    if not _is_ranked(keys):
        rows.sort(key=lambda row: -sum(c.mask.bit_count() for c in row if isinstance(c, Mask)))
    return rows


def _action(scope: Scope, steering: Steering, others: list[_Action]) -> _Action:
    """A new action, or one that another table lists too."""
    assert scope.locals is not None
    steered = replace(scope, path=scope.path | steering)
    visible = scope.locals.callees + scope.draft.callees
    shared = [
        each
        for each in scope.draft.listed
        if any(each is v for v in visible) and all(each is not o.callee for o in others)
    ]
    bound = None
    while bound is None:
        reused = calls.reuse(scope, calls.reusable(scope, shared, Site.ACTION))
        callee = reused or actions.new_action(steered, for_table=True)
        simple = scope.pure().without(Feature.FUNCTION, Feature.CONDITIONAL, Feature.VALIDITY)
        simple = simple.unless(Feature.BOUND_LITERAL, Feature.DEFAULT_VALUE)
        # No rewrite can steer a list of actions around the bugs in members of unions.
        simple = simple.without(Feature.UNION_INVALIDATE)
        bound = calls.arguments(simple, callee, 0, bound_only=True)
    scope.draft.listed.append(callee)
    return _Action(callee, bound, steering)


def _default_action(scope: Scope, table: str, action: _Action) -> Lines:
    spelled, installed = action.invoked(scope)
    if scope.choices.chance(25):
        scope.draft.commands.append(p4stf.SetDefault(table, installed))
        return []
    return ["const " * scope.choices.below(2) + f"default_action = {spelled};"]


def _constant_entries(
    scope: Scope, table: str, keys: list[_Key], entries: list[tuple[tuple[Keyset, ...], _Action]]
) -> Lines:
    choices = scope.choices
    lines = [
        f"{keysets.spelled_row(choices, row)} : {action.invoked(scope)[0]};"
        for row, action in entries
    ]
    if not _is_ranked(keys):
        return block("const entries =", choices.shuffled(lines))
    if not scope.wants(Feature.ENTRY_PRIORITY, 60):
        return block("const entries =", lines)
    largest = choices.chance(50)
    if not largest and scope.wants(Feature.UNSPECIFIED):
        # How an added entry ranks against these is left open.
        lines.pop(0)
        _install(scope, table, keys, entries[:1])
    if choices.chance(60):
        ranks = range(len(lines), 0, -1) if largest else range(1, len(lines) + 1)
        ranked = [f"priority={10 * rank}: {line}" for rank, line in zip(ranks, lines, strict=True)]
        # An entry with no priority follows the one before it.
        some = [choices.pick(pair) for pair in zip(ranked[1:], lines[1:], strict=True)]
        lines = choices.shuffled(ranked) if choices.chance(50) else ranked[:1] + some
    properties = [f"largest_priority_wins = {str(largest).lower()};"] * (
        not largest or choices.chance(50)
    )
    properties += [f"priority_delta = {choices.between(1, 9)};"] * choices.below(2)
    return [*properties, *block("entries =", ["const " * choices.below(2) + e for e in lines])]


def _install(
    scope: Scope, table: str, keys: list[_Key], entries: list[tuple[tuple[Keyset, ...], _Action]]
) -> None:
    added = []
    step = 0 if scope.wants(Feature.UNSPECIFIED, 30) else 10
    for position, (row, action) in enumerate(entries):
        cells = zip(keys, row, strict=True)
        matches = tuple(p4stf.Key(key.name, cell.installed(key.kind)) for key, cell in cells)
        priority = 1 + step * (len(entries) - position) if _is_ranked(keys) else None
        added.append(p4stf.Add(table, matches, action.invoked(scope)[1], priority))
    scope.draft.commands += scope.choices.shuffled(added)
