"""A table as the control plane sees it."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from p4interp.core import tree as c
from p4interp.core.types import Type, annotation, given_name
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics import layout
from p4interp.semantics.bitstrings import Piece, join, serializer
from p4interp.semantics.entries import Choice, Entries, Entry, KeyFormat, Matching
from p4interp.semantics.keysets import Interval, Match, Ternary
from p4interp.semantics.layout import Value
from p4interp.semantics.machine import Machine, variable_in
from p4interp.semantics.operators import sign_bit
from p4interp.values.scalar import Scalar, ones

LEARNED = 1 << 30
"""An entry that no script added has this number, plus one that stands for its keys."""
_UNRANKED_KINDS = ("exact", "lpm", "atcam_partition_index")


class ControlPlaneError(Exception):
    """A command of the control plane cannot be carried out."""


def data_parameters(action: c.TableAction) -> tuple[c.Variable, ...]:
    bound = [argument.parameter for argument in action.arguments]
    return tuple(each for each in action.action.parameters if each not in bound)


def control_plane_name(parameter: c.Variable) -> str:
    return given_name(parameter.annotations, parameter.name)


def table_state(m: Machine, table: c.Table) -> TableState:
    return m.compiled.once((TableState, table), lambda: TableState(m, table))


class TableState:
    def __init__(self, m: Machine, table: c.Table) -> None:
        self._m = m
        self.table = table
        self.name = table.name
        self.matched = tuple(i for i, key in enumerate(table.keys) if key.match_kind != "selector")
        """The indices of the keys that entries match on."""
        self.formats = tuple(_format(table.keys[index]) for index in self.matched)
        self.needs_priority = any(each.kind not in _UNRANKED_KINDS for each in self.formats)
        self.prefixes = [n for n, each in enumerate(self.formats) if each.kind == "lpm"]
        """The places of its `lpm` keys. With several, the lengths give entries no rank."""
        self.entries = Entries(self.formats)
        self.default_varies = variable_in(table.default.data) is not None
        """Whether the default action's data is computed at each miss. `default` then has none."""
        self.default = (
            Choice(table.default.index) if self.default_varies else self._choice(table.default)
        )
        self.entry_cell = m.storage.allocate(1)
        """Holds the number of the entry that the latest lookup found, or 0 after a miss."""
        self.keys: list[Scalar] = []
        """Those of the latest lookup."""
        self.on_lookup: list[Callable[[TableState], None]] = []
        self.on_hit: list[Callable[[TableState], None]] = []
        self.mixes_conventions = False
        """Whether the smallest priority wins among some entries, and the largest among others."""
        self.selectors: list[Scalar] = []
        """The keys of the latest lookup that choose a member of a group."""
        self.in_data_plane: Callable[[Sequence[Scalar], Matching], Matching] | None = None
        """Gives what matches some keys, after the data plane has added and deleted entries."""
        self._count = 0
        self._load_entries()

    def add(
        self, matches: Sequence[Match], choices: Sequence[Choice], priority: int | None = None
    ) -> Entry:
        """The larger priority wins, and none is 0."""
        if self.table.constant_entries:
            raise ControlPlaneError(f"table {self.name} has constant entries")
        if not self.formats:
            raise ControlPlaneError(f"table {self.name} has no key, so it takes no entries")
        self._require_scope(choices, "defaultonly")
        is_ranked = self.needs_priority or len(self.prefixes) > 1
        entry = self._entry(matches, choices, (priority or 0) if is_ranked else None)
        if any(other.rank == entry.rank for other in self.entries.with_matches(matches)):
            raise ControlPlaneError(f"table {self.name} already has an entry with these keys")
        self.entries.add(entry)
        self.mixes_conventions = self.needs_priority and not self.table.largest_priority_wins
        return entry

    def add_member(self, entry: Entry, choice: Choice) -> Entry:
        """The entry with one more member in its group. It keeps its number, and so its counters."""
        self._require_scope([choice], "defaultonly")
        grown = Entry(entry.number, entry.matches, (*entry.choices, choice), entry.rank)
        self.entries.remove(entry)
        self.entries.add(grown)
        return grown

    def prefix_lengths(self, matches: Sequence[Match]) -> list[int]:
        return [_prefix_length(matches[n], self.formats[n]) for n in self.prefixes]

    def _require_scope(self, choices: Sequence[Choice], barred: str) -> None:
        for item in (self.table.actions[each.action] for each in choices):
            if annotation(item.annotations, barred):
                raise ControlPlaneError(f"{item.action.name} is @{barred} in table {self.name}")

    def is_initial(self, entry: Entry) -> bool:
        return isinstance(entry.number, int) and entry.number <= len(self.table.entries)

    def set_default(self, choice: Choice) -> None:
        if self.table.constant_default:
            raise ControlPlaneError(f"table {self.name} has a constant default action")
        self._require_scope([choice], "tableonly")
        self.default, self.default_varies = choice, False

    def lookup(self, keys: list[Scalar]) -> Matching:
        found = self.entries.matching(keys)
        return self.in_data_plane(keys, found) if self.in_data_plane else found

    def _entry(
        self,
        matches: Sequence[Match],
        choices: Sequence[Choice],
        priority: int | None,
        constant: bool = False,
    ) -> Entry:
        if priority is None:
            lengths = self.prefix_lengths(matches)
            priority = lengths[0] if len(lengths) == 1 else 0
        self._count += 1
        return Entry(self._count, tuple(matches), tuple(choices), priority, constant)

    def _choice(self, choice: c.ActionChoice) -> Choice:
        return Choice(choice.index, tuple(map(self._m.constant, choice.data)))

    def _load_entries(self) -> None:
        table = self.table
        annotated = any(annotation(entry.annotations, "priority") for entry in table.entries)
        for number, entry in enumerate(table.entries, 1):
            priority = entry.priority
            if annotated and self.needs_priority:
                # bmv2's `@priority`: the smaller wins, and the others count from 1 in order.
                priority = -_annotated_priority(entry, number)
            elif priority is not None and not table.largest_priority_wins:
                priority = -priority
            keysets = entry.keysets
            if len(keysets) == len(table.keys):
                keysets = tuple(keysets[index] for index in self.matched)
            matches = [self._match(*pair) for pair in zip(keysets, self.formats, strict=True)]
            constant = entry.constant or table.constant_entries
            self.entries.add(self._entry(matches, [self._choice(entry.action)], priority, constant))

    def _match(self, keyset: c.Keyset, format_: KeyFormat) -> Match:
        def bits(expression: c.Expression) -> Scalar:
            value = self._m.constant(expression)
            return as_key(self._m, expression, expression.type, value) & ones(format_.width)

        match keyset:
            case None:
                return Ternary(0, 0)
            case c.Mask():
                return Ternary(bits(keyset.value), bits(keyset.mask))
            case c.Range():
                return Interval(bits(keyset.low), bits(keyset.high))
        return Ternary(bits(keyset), ones(format_.width))


def _prefix_length(match: Match, format_: KeyFormat) -> int:
    """A range counts as one prefix of full length for each of its values."""
    if isinstance(match, Interval):
        return format_.width
    return match.mask.bit_count() if isinstance(match.mask, int) else 0


def _annotated_priority(entry: c.Entry, default: int) -> int:
    given = annotation(entry.annotations, "priority")
    priority = given.arguments[0] if given and given.arguments else default
    if isinstance(priority, str):
        raise UnsupportedError("`@priority` takes a number", entry.position)
    return priority


def as_key(m: Machine, node: c.Node, type_: Type, value: Value) -> Scalar:
    """A compound key is matched as the bits of its fields."""
    if not layout.is_compound(type_):
        scalar: Scalar = value
        return scalar
    pieces: list[Piece] = []
    serializer(m, type_, "", node.position)(value, 0, pieces)
    return join(m.flow, pieces).bits


def _format(key: c.Key) -> KeyFormat:
    type_ = key.expression.type
    return KeyFormat(key.name, key.match_kind, layout.fixed_width(type_), sign_bit(type_))
