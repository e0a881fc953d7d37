"""A control as a list of nodes in logical order, each run if its guard holds."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from p4conform.targets.tofino import flat
from p4conform.targets.tofino.compiler.actions import Action
from p4conform.targets.tofino.image import Decision
from p4conform.targets.tofino.resources import UnitKind
from p4conform.targets.tofino.terms import EMPTY, Kind, Masks, Term, Var, evaluate
from p4conform.targets.tofino.traversal import masks, union
from p4interp.diagnostics import Position


class Literal(NamedTuple):
    """The outcome of an earlier condition."""

    var: Var
    value: bool
    condition: Term


Guard = tuple[Literal, ...]


@dataclass(slots=True, eq=False)
class Node:
    """A condition, a table, or one action."""

    name: str
    position: Position
    guard: Guard
    condition: tuple[Var, Term] | None = None
    apply: flat.Apply | None = None
    actions: list[Action] = field(default_factory=list)
    decision: Decision | None = None
    first_stage: int = 0
    stage: int = 0
    _settled: tuple[Masks, Masks] | None = None

    def settle(self) -> None:
        """Its actions will not change again, so what they read and write can be kept."""
        self._settled = self.reads(), self.writes()

    @property
    def logical_table(self) -> object:
        """Actions with no table that share a guard and a stage are compiled to one."""
        return self.apply.table if self.apply else tuple(each[:2] for each in self.guard)

    def match_reads(self) -> Masks:
        terms: list[Term] = [each.var.whole for each in self.guard]
        if self.condition:
            terms.append(self.condition[1])
        return masks(terms + list(flat.operands(self.apply) if self.apply else ()))

    def reads(self) -> Masks:
        if self._settled:
            return self._settled[0]
        return union([self.match_reads(), *(action.reads() for action in self.actions)])

    def outcomes(self) -> Masks:
        if self.apply:
            return masks((self.apply.hit.whole, self.apply.action_run.whole))
        return masks((self.condition[0].whole,)) if self.condition else {}

    def writes(self) -> Masks:
        if self._settled:
            return self._settled[1]
        return union([self.outcomes(), *(action.writes() for action in self.actions)])

    def excludes(self, other: Node) -> bool:
        for mine, theirs in zip(self.guard, other.guard, strict=False):
            if mine.var is not theirs.var:
                break
            if mine.value != theirs.value:
                return True
        return False

    def actions_before(self, later: Node, *, any_default: bool = True) -> list[Action]:
        """Those of its actions after which `later` can still run."""
        if not self.apply or len(later.guard) <= len(self.guard):
            return self.actions
        apply, table = self.apply, self.apply.table
        own = {apply.hit, apply.action_run}
        tests = [each for each in later.guard if masks((each.condition,)).keys() <= own]

        def leads_on(index: int, hit: int) -> bool:
            outcome = {apply.hit: hit, apply.action_run: index}
            return all(evaluate(test.condition, outcome) == test.value for test in tests)

        open_default = any_default and not table.constant_default
        return [
            action
            for index, action in enumerate(self.actions)
            if leads_on(index, 1)
            or ((open_default or index == table.default.action) and leads_on(index, 0))
        ]


def without_dead_code(nodes: list[Node], needed: Masks) -> list[Node]:
    """Drop each write that nothing reads, or that a later one is sure to replace first."""
    wanted = dict(needed)
    replaced: dict[Var, list[tuple[int, Guard]]] = {}
    kept = []

    def is_live(var: Var, mask: int, guard: Guard) -> bool:
        for later, its_guard in replaced.get(var, ()):
            if its_guard == guard[: len(its_guard)]:
                mask &= ~later
        return bool(mask & wanted.get(var, 0))

    for node in reversed(nodes):
        for action in node.actions:
            action.moves = [(f, v) for f, v in action.moves if is_live(f.var, f.mask, node.guard)]
            _drop_unread_units(action)
        acts = any(action.moves or action.uses for action in node.actions)
        counts = node.apply is not None and bool(node.apply.table.direct)
        if not (
            acts or counts or any(is_live(v, m, node.guard) for v, m in node.outcomes().items())
        ):
            continue
        node.settle()
        kept.append(node)
        if not node.apply:
            for var, mask in node.writes().items():
                replaced.setdefault(var, []).append((mask, node.guard))
        for var, mask in node.reads().items():
            wanted[var] = wanted.get(var, 0) | mask
            replaced.pop(var, None)
    return kept[::-1]


def _drop_unread_units(action: Action) -> None:
    if not action.uses and not action.feeds:
        return
    read = set(action.reads())
    for use in action.uses:
        use.outputs = {bus: value for bus, value in use.outputs.items() if bus in read}
    action.uses = [
        use
        for use in action.uses
        if use.outputs or use.cell != use.unit.cell.whole or use.unit.kind is not UnitKind.REGISTER
    ]
    feeds, action.feeds = action.feeds, []
    read = {var for var in action.reads() if var.kind is Kind.BUS}
    for feed in reversed(feeds):
        if feed.bus in read:
            action.feeds.insert(0, feed)
            read |= masks((feed.value or EMPTY,)).keys()
