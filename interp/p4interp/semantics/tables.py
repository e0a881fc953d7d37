"""Applying a table."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from operator import le

from p4interp.core import tree as c
from p4interp.diagnostics import Position
from p4interp.instantiation import InstanceRef
from p4interp.rules import declare
from p4interp.semantics import layout
from p4interp.semantics.calls import cells_of, invoke, routine
from p4interp.semantics.control_plane import TableState, as_key, data_parameters, table_state
from p4interp.semantics.entries import Choice, Entry, Matching
from p4interp.semantics.externs import attach_externs
from p4interp.semantics.flow import Thunk
from p4interp.semantics.keysets import Interval, Ternary, rule_of
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.observers import EventKind, PartKind
from p4interp.semantics.surroundings import Input, given, manner
from p4interp.values.scalar import Scalar, equal, ones

_SEMANTICS = "Match-action unit execution semantics"
_HIT = declare(
    "table.hit", "If an entry matches, its action runs with its data.", section=_SEMANTICS
).id
_MISS = declare(
    "table.miss", "If no entry matches, the default action runs.", section="Default action"
).id
_KINDS = {
    kind: declare(f"table.match.{kind}", sentence, section="Keys").id
    for kind, sentence in {
        "exact": "An `exact` key matches one value.",
        "ternary": "A `ternary` key matches where `key & mask == value & mask`.",
        "lpm": "An `lpm` key matches a prefix.",
        "range": "A `range` key matches the numbers from one bound to the other.",
        "optional": "An `optional` key matches one value, or all.",
    }.items()
}
_LONGEST = declare(
    "table.longest-prefix", "Of several prefixes that match, the longest wins.", section="Keys"
).id
_PRIORITY = declare(
    "table.priority",
    "Of several entries that match, the one of the highest priority wins.",
    section="Entry priorities",
).id
_TIE = declare(
    "unspecified.priority-tie",
    "Of several matching entries of the same priority, any may win.",
    section="Entry priorities",
).id
_TWO_CONVENTIONS = declare(
    "unspecified.priority-convention",
    "If the smallest priority wins among initial entries, they may win or lose against one that a "
    "control plane adds with the other convention.",
    section="Entry priorities",
).id
_RANGE_AS_PREFIXES = declare(
    "unspecified.range-as-prefixes",
    "A range for an `lpm` key stands for the fewest prefixes that cover it, or for one a value.",
    section="Entries",
).id
_MEMBER = declare(
    "unspecified.selector-choice",
    "Which member of a group an action selector takes is up to the target.",
    section="Additional properties",
).id
_INITIAL = declare(
    "table.constant-entry",
    "Entries written in the program are there from the start.",
    section="Entries",
).id
_BOUND = declare(
    "table.bound-argument",
    "An argument in the list of actions is evaluated when the action is invoked.",
    section="Actions",
).id


@compiles(c.ApplyTable)
@executes("table.apply", section=_SEMANTICS)
def apply_table(m: Machine, node: c.ApplyTable) -> Thunk:
    """The keys are evaluated in order, and the result tells `hit`, `miss` and `action_run`."""
    order = [component.suffix for component in layout.components(node.type)]
    assert order == [".hit", ".miss", ".action_run"]
    return m.compiled.once(node.table, lambda: _table(m, node.table))


def _table(m: Machine, table: c.Table) -> Thunk:
    state, first, store, at = table_state(m, table), m.flow.first, m.store, table.position
    keys = [_key(m, key) for key in table.keys]
    actions = [_action(m, table, action) for action in table.actions]
    attach_externs(m, state)
    selects = len(state.matched) < len(keys)
    named = (each.value for each in table.properties if "implementation" in each.name)
    hashing = [n for each in named if isinstance(each, InstanceRef) for n in manner(each.instance)]

    def perform(hit: int, choice: Choice) -> Value:
        actions[choice.action](choice.data)
        return [hit, hit ^ 1, choice.action]

    def hit(entry: Entry) -> Value:
        store[state.entry_cell] = entry.number
        if m.observer:
            _note_hit(m, state, entry)
        for listener in state.on_hit:
            listener(state)
        if len(entry.choices) == 1:
            return perform(1, entry.choices[0])
        return any_member(entry.choices)

    def any_member(group: Sequence[Choice]) -> Value:
        *others, last = group
        wanted = Input(
            "member", table.name, (*hashing, len(group), *state.selectors), len(others).bit_length()
        )
        member = given(m, wanted, _MEMBER, at)
        cases = ((equal(member, n), partial(perform, 1, one)) for n, one in enumerate(others))
        return first(cases, partial(perform, 1, last))

    data = [m.compile(each) for each in table.default.data] if state.default_varies else []

    def default() -> Value:
        if state.default_varies:
            return perform(0, state.default._replace(data=tuple(each() for each in data)))
        return perform(0, state.default)

    def miss() -> Value:
        store[state.entry_cell] = 0
        m.note(_MISS, at)
        if m.detailed:
            m.tell(EventKind.TABLE, at, f"table {table.name} misses{_shown_keys(state)}")
        if others := m.contents.defaults(state):
            cases = ((condition, partial(perform, 0, choice)) for condition, choice in others)
            return first(cases, default)
        return default()

    def run() -> Value:
        values = [key() for key in keys]
        state.keys = [values[index] for index in state.matched] if selects else values
        if selects:
            state.selectors = [key for n, key in enumerate(values) if n not in state.matched]
        for listener in state.on_lookup:
            listener(state)
        found = m.contents.entries(state, state.lookup(state.keys))
        if m.observer:
            found = m.observer.lookup(state, found)
        if not found:
            return miss()
        if len(found) == 1 and found[0][0] == 1:
            return hit(found[0][1])
        ranked = _by_rank(m, state, found)
        return first(((wins, partial(hit, entry)) for wins, entry in ranked), miss)

    return run


def _by_rank(m: Machine, state: TableState, found: Matching) -> Iterator[tuple[Scalar, Entry]]:
    """The entries from the best down, each with the condition that it wins if none before did."""
    found.sort(key=lambda each: (-each[1].rank, _age(each[1])))
    at = state.table.position
    if len(found) > 1 and found[0][1].rank != found[-1][1].rank:
        m.note(_PRIORITY if state.needs_priority else _LONGEST, at)
    if state.mixes_conventions:
        initial = [each for each in found if state.is_initial(each[1])]
        if 0 < len(initial) < len(found):
            prevail = m.either(_TWO_CONVENTIONS, at)
            yield from ((wins & prevail, entry) for wins, entry in _with_ties(m, initial, at))
    if not state.needs_priority and len(found) > 1:
        found = [(wins & (_yields(m, state, entry, found) ^ 1), entry) for wins, entry in found]
    if not state.needs_priority and len(state.prefixes) > 1:
        found = [(wins & (_is_outdone(state, e, found) ^ 1), e) for wins, e in found]
    yield from _with_ties(m, found, at)


def _yields(m: Machine, state: TableState, entry: Entry, found: Matching) -> Scalar:
    """Whether a range loses to a prefix, as it does if it is cut into the fewest prefixes."""
    beaten: Scalar = 0
    for index, match in enumerate(entry.matches):
        for wins, rival in found if isinstance(match, Interval) else ():
            if rival.matches and isinstance(prefix := rival.matches[index], Ternary):
                every, sign = ones(state.formats[index].width), state.formats[index].sign
                shorter = prefix.mask << 1 & every
                low = prefix.value & shorter
                inside = match.contains(low, sign) & match.contains(low | shorter ^ every, sign)
                beaten |= wins & inside & (equal(prefix.mask, 0) ^ 1)
    return 0 if beaten == 0 else beaten & m.either(_RANGE_AS_PREFIXES, state.table.position)


def _is_outdone(state: TableState, entry: Entry, found: Matching) -> Scalar:
    """With several `lpm` keys: whether a rival has a longer prefix in one, and no shorter."""
    beaten: Scalar = 0
    for wins, rival in found:
        if rival.matches and entry.matches and rival.rank == entry.rank:
            ours, theirs = (state.prefix_lengths(each.matches) for each in (entry, rival))
            beaten |= wins if ours != theirs and all(map(le, ours, theirs)) else 0
    return beaten


def _age(entry: Entry) -> int:
    return entry.number if entry.matches else 0


def _with_ties(m: Machine, found: Matching, at: Position) -> Iterator[tuple[Scalar, Entry]]:
    for index, (condition, entry) in enumerate(found):
        contested: Scalar = 0
        for other, rival in islice(found, index + 1, None):
            if rival.rank != entry.rank:
                break
            if entry.overlaps(rival):
                contested |= other
        if contested != 0:
            condition &= (contested & m.either(_TIE, at)) ^ 1
        yield condition, entry


def _key(m: Machine, key: c.Key) -> Thunk:
    value, type_ = m.compile(key.expression), key.expression.type
    return (lambda: as_key(m, key, type_, value())) if layout.is_compound(type_) else value


def _action(m: Machine, table: c.Table, item: c.TableAction) -> Callable[[tuple[Value, ...]], None]:
    targets = [(index, cells_of(m, each)) for index, each in enumerate(data_parameters(item))]
    store = m.store
    at = item.position if item.position.line else table.position
    run = invoke(m, item.arguments, item.action.parameters, routine(m, item.action).body, at)
    if item.arguments:
        run = m.noting(_BOUND, at, run)
    run = m.covered(PartKind.TABLE_ACTION, at, f"{table.name}: {item.action.name}", run)

    def perform(data: tuple[Value, ...]) -> None:
        for index, target in targets:
            store[target] = data[index]
        run()

    return perform


def _note_hit(m: Machine, state: TableState, entry: Entry) -> None:
    at = state.table.position
    m.note(_HIT, at)
    if state.is_initial(entry):
        m.note(_INITIAL, at)
        for keyset in state.table.entries[entry.number - 1].keysets:
            m.note(rule_of(keyset), at)
    for format_ in state.formats:
        if format_.kind in _KINDS:
            m.note(_KINDS[format_.kind], at)
    if m.detailed:
        which = f"entry {entry.number}" if entry.matches else "a learned entry"
        m.tell(EventKind.TABLE, at, f"table {state.name} hits {which}{_shown_keys(state)}")


def _shown_keys(state: TableState) -> str:
    shown = (
        f"{format_.name} = {key:#x}" if isinstance(key, int) else f"{format_.name} = {key}"
        for format_, key in zip(state.formats, state.keys, strict=True)
    )
    return f" on {', '.join(shown)}" if state.keys else ""
