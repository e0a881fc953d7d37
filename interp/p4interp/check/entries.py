"""The entries that a program gives a table, and their priorities."""

from p4interp.check import expressions, folding, keysets
from p4interp.check.annotations import check_annotations
from p4interp.check.environment import Scope, typing_rule
from p4interp.check.nesting import representation
from p4interp.check.table_actions import ActionList
from p4interp.core import tree as core
from p4interp.core.types import Bits
from p4interp.rules import Document, Phase, declare
from p4interp.syntax import tree as t

_PRIORITIES = "Entry priorities"
HAS_KEY = typing_rule("entry.has-key", "Entries", "A table with no key has no entries.")
KNOWN = typing_rule("entry.known", "Entries", "The keysets of an entry are compile-time known.")
CONST_PRIORITY = typing_rule(
    "entry.const-priority", "Entries", "The entries of `const entries` have no priorities."
)
FIRST_PRIORITY = typing_rule(
    "entry.first-priority", _PRIORITIES, "If any entry has a priority, the first one has."
)
PRIORITY = typing_rule(
    "entry.priority",
    _PRIORITIES,
    "A priority is a known number, not negative, in a table whose keys need one.",
)

DISTINCT = typing_rule(
    "entry.distinct",
    _PRIORITIES,
    "Where entries have no priorities, no two have the same single value as key.",
)
PREFIX = typing_rule("entry.prefix", "Keys", "The mask of an lpm key is ones followed by zeros.")
SUITED = typing_rule(
    "entry.suits-key", "Entries", "An exact key has no mask, and an exact or lpm key has no range."
)
ALL_OR_NONE = declare(
    "type.entry.optional",
    "An optional key matches one value or all values.",
    section="Table match kinds supported",
    phase=Phase.TYPING,
    document=Document.V1MODEL,
)

_UNORDERED_KINDS = ("exact", "lpm", "selector")


def check_entries(
    scope: Scope,
    node: t.EntriesProperty,
    keys: tuple[core.Key, ...],
    actions: ActionList,
    step: int,
) -> tuple[core.Entry, ...]:
    """`step` leads from an entry's priority to the next's: it is negative if the largest wins."""
    check_annotations(scope, node)
    scope.require(HAS_KEY, keys or not node.entries, node, "this table has no key")
    ordered = any(key.match_kind not in _UNORDERED_KINDS for key in keys)
    priorities = _priorities(scope, node, step)
    if not ordered and node.entries and node.entries[0].priority:
        scope.tolerate(PRIORITY, node.entries[0], "no key of this table needs priorities")
    entries = tuple(
        core.Entry(
            _keysets(scope, entry, keys),
            actions.choose(entry.action, as_default=False),
            priority if ordered else None,
            node.const or entry.const,
            check_annotations(scope, entry),
            position=entry.position,
        )
        for entry, priority in zip(node.entries, priorities, strict=True)
    )
    if not ordered:
        _require_distinct(scope, entries)
    return entries


def _require_distinct(scope: Scope, entries: tuple[core.Entry, ...]) -> None:
    seen: set[tuple[object, ...]] = set()
    for entry in entries:
        values = tuple(each.value for each in entry.keysets if isinstance(each, core.Constant))
        if len(values) == len(entry.keysets):
            scope.require(DISTINCT, values not in seen, entry, "an earlier entry has this key")
            seen.add(values)


def _check_mask(scope: Scope, mask: core.Expression, match_kind: str) -> None:
    shape, value = representation(mask.type), folding.number(mask)
    if value is None or not isinstance(shape, Bits):
        return
    ignored = ~value & (1 << shape.width) - 1
    if match_kind == "lpm":
        scope.require(PREFIX, ignored & ignored + 1 == 0, mask, "this mask is not a prefix")
    elif match_kind == "optional":
        scope.require(ALL_OR_NONE, value == 0 or ignored == 0, mask, "this mask is partial")


def _keysets(scope: Scope, entry: t.Entry, keys: tuple[core.Key, ...]) -> tuple[core.Keyset, ...]:
    sets = []
    for node, key in zip(keysets.spread(scope, entry.keyset, len(keys), entry), keys, strict=True):
        keyset = keysets.check_keyset(scope, node, key.expression.type)
        known = all(folding.is_known(scope.unit, value) for value in _values(keyset))
        scope.require(KNOWN, known, node, "this keyset is not known at compile time")
        if isinstance(keyset, core.Mask):
            _check_mask(scope, keyset.mask, key.match_kind)
        suited = {
            "exact": not isinstance(keyset, core.Mask | core.Range),
            "lpm": not isinstance(keyset, core.Range),
        }
        scope.reach(SUITED)
        if not suited.get(key.match_kind, True):
            scope.tolerate(SUITED, node, "this keyset does not suit an {} key", key.match_kind)
        sets.append(keyset)
    return tuple(sets)


def _values(keyset: core.Keyset) -> tuple[core.Expression, ...]:
    match keyset:
        case None:
            return ()
        case core.Mask():
            return keyset.value, keyset.mask
        case core.Range():
            return keyset.low, keyset.high
    return (keyset,)


def _priorities(scope: Scope, node: t.EntriesProperty, step: int) -> list[int]:
    count = len(node.entries)
    explicit = next((entry for entry in node.entries if entry.priority), None)
    if node.const:
        scope.require(CONST_PRIORITY, not explicit, explicit or node, "this entry has a priority")
    if explicit is None:
        first = 1 if step > 0 else 1 - step * (count - 1)
        return [first + step * index for index in range(count)]
    first_entry = node.entries[0]
    scope.require(
        FIRST_PRIORITY, explicit is first_entry, first_entry, "this entry has no priority"
    )
    priorities: list[int] = []
    for entry in node.entries:
        if entry.priority:
            priority = expressions.natural(scope, entry.priority, PRIORITY, "the priority")
        else:
            priority = priorities[-1] + step
            scope.require(PRIORITY, priority >= 0, entry, "the priority comes to {}", priority)
        priorities.append(priority)
    return priorities
