"""Actions that fit one stage, and the tables that choose among them."""

from dataclasses import replace
from typing import NamedTuple

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.pipelined import expressions
from p4conform.generate.pipelined.draft import Draft, Field, Number, Scope
from p4stf import commands


class Action(NamedTuple):
    name: str
    data: tuple[Field, ...]


class _Key(NamedTuple):
    name: str
    kind: str
    bits: Field
    field: Field
    low: int


def action_body(draft: Draft, scope: Scope, *, may_exit: bool = True) -> Lines:
    """No statement computes on what another computed, but one may read what another copied."""
    choices, lines = draft.choices, []
    for _ in range(choices.between(1, 3)):
        target = draft.target(scope)
        if choices.chance(40):
            lines.append(f"{target.text} = {expressions.operand(draft, scope, target.type)};")
            continue
        lines.append(f"{target.text} = {expressions.operation(draft, scope, target.type)};")
        scope = replace(scope, fields=tuple(each for each in scope.fields if each != target))
    if may_exit and draft.has(Feature.EXIT) and choices.chance(15):
        lines.append("exit;")
    return lines


def call_action(draft: Draft, scope: Scope) -> Lines:
    name, choices = draft.name("step"), draft.choices
    parameters, declared, arguments = [], [], []
    for index in range(choices.below(3)):
        direction = choices.pick(("in", "inout"))
        aliased = draft.has(Feature.ALIASING)
        passed = draft.pick(
            f for f in scope.fields if f.writable and (aliased or f not in arguments)
        )
        parameters.append(Field(f"p{index}", passed.type, direction == "inout"))
        declared.append(f"{direction} {passed.type} p{index}")
        arguments.append(passed)
    visible = [
        each for each in scope.fields if draft.has(Feature.ALIASING) or each not in arguments
    ]
    draft.recent += parameters
    may_exit = not parameters or draft.has(Feature.EXIT_WITH_COPY)
    body = action_body(draft, Scope((*visible, *parameters)), may_exit=may_exit)
    draft.declarations += block(f"action {name}({', '.join(declared)})", body)
    return [f"{name}({', '.join(each.text for each in arguments)});"]


def table(draft: Draft, scope: Scope) -> tuple[str, list[Action]]:
    """Declare a table with its actions and its entries."""
    name, choices = draft.name("table"), draft.choices
    keys = _keys(draft, scope)
    actions = [_table_action(draft, scope) for _ in range(choices.between(1, 3))]
    default = choices.pick(actions)
    lines = [
        *block("key =", (f'{key.bits.text} : {key.kind} @name("{key.name}");' for key in keys)),
        *block("actions =", (f"{action.name};" for action in actions)),
        f"default_action = {_written(default, _data(draft, default))};",
    ]
    if choices.chance(30):
        lines.append(f"size = {choices.pick((8, 64, 512))};")
    rows = list(
        {tuple(_keyset(draft, key) for key in keys): None for _ in range(choices.between(2, 5))}
    )
    has_range = any(key.kind == "range" for key in keys)
    if has_range or (draft.has(Feature.CONSTANT_ENTRIES) and choices.chance(50)):
        lines += block("const entries =", [_constant(draft, keys, row, actions) for row in rows])
    else:
        ranked = any(key.kind == "ternary" for key in keys)
        for priority, row in zip(choices.shuffled(range(1, len(rows) + 1)), rows, strict=True):
            draft.setup.append(
                _added(draft, name, keys, row, actions, priority if ranked else None)
            )
    draft.declarations += block(f"table {name}", lines)
    return name, actions


def _table_action(draft: Draft, scope: Scope) -> Action:
    types = [Number(draft.number_type().width) for _ in range(draft.choices.below(3))]
    data = tuple(Field(f"d{index}", each, False) for index, each in enumerate(types))
    action = Action(draft.name("act"), data)
    draft.recent += data
    body = action_body(draft, scope.with_fields(*data))
    parameters = ", ".join(f"{each.type} {each.text}" for each in data)
    draft.declarations += block(f"action {action.name}({parameters})", body)
    return action


def _keys(draft: Draft, scope: Scope) -> list[_Key]:
    choices = draft.choices
    special = choices.weighted(
        (
            (3, "exact"),
            (draft.weight(Feature.TERNARY, 4), "ternary"),
            (draft.weight(Feature.LPM, 2), "lpm"),
            (draft.weight(Feature.RANGE, 1), "range"),
        )
    )
    keys = []
    for index, kind in enumerate((special, "exact")[: choices.between(1, 2)]):
        field = draft.pick(each for each in scope.fields if not each.type.signed)
        bits, low = field, 0
        if index or choices.chance(60):
            bits, low = expressions.sliced(draft, field, min(field.type.width, 4 - 2 * index))
        if kind == "lpm" and not _suits_lpm(draft, bits.type.width):
            field = bits = draft.pick(each for each in scope.fields if each.type == Number(8))
            low = 0
        keys.append(_Key(f"k{index}", kind, bits, field, low))
    return keys


def _suits_lpm(draft: Draft, width: int) -> bool:
    if width % 8:
        return draft.has(Feature.NARROW_LPM)
    return width <= 32 or draft.has(Feature.WIDE_LPM)


def _keyset(draft: Draft, key: _Key) -> tuple[int, int]:
    """A value and a mask, or the two ends of a range."""
    choices, width = draft.choices, key.bits.type.width
    value, every = draft.aim(key.field, key.low, width), (1 << width) - 1
    if key.kind == "range":
        return value, min(value + choices.edgy_bits(width), every)
    mask = every
    if key.kind == "ternary":
        mask = choices.bits(width) & choices.bits(width)
    elif key.kind == "lpm":
        mask = every & ~(every >> choices.between(1, width))
    return value & mask, mask


def _data(draft: Draft, action: Action) -> list[int]:
    return [draft.choices.edgy_bits(each.type.width) for each in action.data]


def _written(action: Action, data: list[int]) -> str:
    literals = (each.type.literal(value) for each, value in zip(action.data, data, strict=True))
    return f"{action.name}({', '.join(literals)})"


def _constant(
    draft: Draft, keys: list[_Key], row: tuple[tuple[int, int], ...], actions: list[Action]
) -> str:
    keysets = []
    for key, numbers in zip(keys, row, strict=True):
        first, second = map(key.bits.type.literal, numbers)
        joiner = ".." if key.kind == "range" else "&&&"
        if key.kind == "ternary" and not numbers[1]:
            keysets.append(draft.choices.pick(("_", "default")))
            continue
        keysets.append(first if key.kind == "exact" else f"{first} {joiner} {second}")
    action = draft.choices.pick(actions)
    return f"({', '.join(keysets)}) : {_written(action, _data(draft, action))};"


def _added(
    draft: Draft,
    name: str,
    keys: list[_Key],
    row: tuple[tuple[int, int], ...],
    actions: list[Action],
    priority: int | None,
) -> commands.Add:
    matches = tuple(
        commands.Key(
            key.name,
            commands.Number(value)
            if key.kind == "exact"
            else commands.Number.masked(value, mask, key.bits.type.width),
        )
        for key, (value, mask) in zip(keys, row, strict=True)
    )
    action = draft.choices.pick(actions)
    pairs = zip(action.data, _data(draft, action), strict=True)
    arguments = tuple(commands.Argument(each.text, value) for each, value in pairs)
    return commands.Add(name, matches, commands.ActionCall(action.name, arguments), priority)
