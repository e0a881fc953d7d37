"""Which node must come after which, and by how many stages."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from p4conform.targets.tofino import limits
from p4conform.targets.tofino.compiler.nodes import Node
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.resources import Unit, UnitKind
from p4conform.targets.tofino.terms import Kind, Masks, Var
from p4conform.targets.tofino.traversal import union

_MISSED = {
    "match": Fault.MISSED_MATCH_DEPENDENCY,
    "action": Fault.MISSED_ACTION_DEPENDENCY,
    "anti": Fault.MISSED_ANTI_DEPENDENCY,
}


class Dependency(NamedTuple):
    earlier: Node
    stages: int
    kind: str
    var: Var

    def __str__(self) -> str:
        reasons = {
            "match": f"tests {self.var}, which that writes",
            "action": f"reads {self.var}, which that writes",
            "output": f"writes {self.var}, as that does",
            "anti": f"writes {self.var}, which that reads",
            "control": "runs or not as that decides",
        }
        kind = "action" if self.kind == "output" else self.kind
        return f"{reasons[self.kind]} ({kind} dependency)"


class _Footprint(NamedTuple):
    match: Masks
    reads: Masks
    writes: Masks


def dependencies(nodes: list[Node], faults: frozenset[Fault]) -> dict[Node, list[Dependency]]:
    """For the nodes of one thread. Those that follow from others are left out."""
    search = _Search(nodes, faults)
    search.visit_branch(nodes, depth=0)
    return search.found


_Accesses = dict[Node, int]
"""The nodes that read a variable, or that write it, each with the bits."""


class _Change(NamedTuple):
    accesses: _Accesses
    node: Node
    mask: int
    added: bool

    def apply(self, *, forward: bool) -> None:
        if self.added == forward:
            self.accesses[self.node] = self.mask
        else:
            self.accesses.pop(self.node, None)


class _Search:
    """Keeps the accesses that the next node can follow, and that no later write stands in for."""

    def __init__(self, nodes: list[Node], faults: frozenset[Fault]) -> None:
        self.found: dict[Node, list[Dependency]] = {}
        self._missed = [kind for kind, fault in _MISSED.items() if fault in faults]
        self._prints = {n: _Footprint(n.match_reads(), n.reads(), n.writes()) for n in nodes}
        self._order = {node: index for index, node in enumerate(nodes)}
        self._readers: dict[Var, _Accesses] = defaultdict(dict)
        self._writers: dict[Var, _Accesses] = defaultdict(dict)
        self._changes: list[_Change] = []

    def visit_branch(self, nodes: Iterable[Node], depth: int) -> None:
        """The nodes have the first `depth` tests of their guards in common."""
        for test, group in groupby(nodes, lambda n: len(n.guard) > depth and n.guard[depth].var):
            if not test:
                for node in group:
                    self._visit(node)
                continue
            # Neither arm sees what the other did, and what follows them sees both.
            start = len(self._changes)
            made: list[_Change] = []
            for _, arm in groupby(group, lambda n: n.guard[depth].value):
                self.visit_branch(list(arm), depth + 1)
                made += self._changes[start:]
                while len(self._changes) > start:
                    self._changes.pop().apply(forward=False)
            for change in made:
                self._make(change)

    def _make(self, change: _Change) -> None:
        if change.added or change.node in change.accesses:
            change.apply(forward=True)
            self._changes.append(change)

    def _visit(self, node: Node) -> None:
        own = self._prints[node]
        touched = union((own.reads, own.writes))
        related = {
            earlier
            for index, masks in ((self._writers, touched), (self._readers, own.writes))
            for var, mask in masks.items()
            for earlier, theirs in index[var].items()
            if mask & theirs
        }
        edges = (self._edge(each, node) for each in sorted(related, key=self._order.__getitem__))
        self.found[node] = [edge for edge in edges if edge]
        # A table stands in for nothing, as what follows one of its actions may miss the others.
        before = set() if node.apply else {edge.earlier for edge in self.found[node]}
        for index, masks in ((self._readers, own.reads), (self._writers, own.writes)):
            for var, mask in own.writes.items():
                for earlier, theirs in list(index[var].items()):
                    if earlier in before and not theirs & ~mask:
                        self._make(_Change(index[var], earlier, theirs, added=False))
            for var, mask in masks.items():
                if index is self._writers or node.apply or mask & ~own.writes.get(var, 0):
                    self._make(_Change(index[var], node, mask, added=True))

    def _edge(self, earlier: Node, node: Node) -> Dependency | None:
        theirs = self._prints[earlier]
        if len(possible := earlier.actions_before(node)) < len(earlier.actions):
            reads = union([theirs.match, *(action.reads() for action in possible)])
            writes = union([earlier.outcomes(), *(action.writes() for action in possible)])
            theirs = _Footprint(theirs.match, reads, writes)
        edges = _between(earlier, theirs, self._prints[node])
        kept = (edge for edge in edges if edge.kind not in self._missed)
        return max(kept, key=lambda edge: edge.stages, default=None)


def _between(earlier: Node, first: _Footprint, second: _Footprint) -> Iterator[Dependency]:
    operands = {var: mask & ~second.match.get(var, 0) for var, mask in second.reads.items()}
    for kind, stages, before, after in (
        ("match", 1, first.writes, second.match),
        ("action", 1, first.writes, operands),
        ("output", 1, first.writes, second.writes),
        ("anti", 0, first.reads, second.writes),
    ):
        for var, mask in before.items():
            if mask & after.get(var, 0):
                if var.kind is Kind.PREDICATE:
                    yield Dependency(earlier, 0, "control", var)
                else:
                    yield Dependency(earlier, stages, kind, var)


def register_users(threads: list[list[Node]]) -> dict[Unit, list[Node]]:
    """Raises `DoesNotFitError` if one packet could reach a register twice."""
    users: dict[Unit, list[Node]] = {}
    programs: dict[Unit, set[str]] = {}
    for nodes in threads:
        elsewhere = set(users)
        for node in nodes:
            for use in (
                u for a in node.actions for u in a.uses if u.unit.kind is UnitKind.REGISTER
            ):
                unit, earlier = use.unit, users.setdefault(use.unit, [])
                programs.setdefault(unit, set()).update(filter(None, (use.program,)))
                reason, other = "", next((n for n in earlier if _both_use(n, node, unit)), None)
                if unit in elsewhere:
                    reason, other = "belongs to ingress or to egress, not to both", earlier[0]
                elif other:
                    reason = "can be accessed once in a pass"
                elif len(programs[unit]) > limits.REGISTER_ACTIONS:
                    reason = f"can have at most {limits.REGISTER_ACTIONS} RegisterActions"
                if reason:
                    chain = (f"{other.name} ({other.position}) accesses it too",) if other else ()
                    raise DoesNotFitError(f"register {unit.name} {reason}", use.position, chain)
                if node not in earlier:
                    earlier.append(node)
    return users


def _both_use(earlier: Node, later: Node, unit: Unit) -> bool:
    if earlier is later or earlier.excludes(later):
        return False
    possible = earlier.actions_before(later, any_default=False)
    return any(use.unit is unit for action in possible for use in action.uses)
