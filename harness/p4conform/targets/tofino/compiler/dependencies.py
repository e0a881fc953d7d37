"""Which node must come after which, and by how many stages."""

from collections.abc import Iterator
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
    """For the nodes of one thread."""
    missed = [kind for kind, fault in _MISSED.items() if fault in faults]
    prints = {n: _Footprint(n.match_reads(), n.reads(), n.writes()) for n in nodes}
    readers: dict[Var, list[Node]] = {}
    writers: dict[Var, list[Node]] = {}
    found: dict[Node, list[Dependency]] = {}
    for node in nodes:
        own = prints[node]
        related = [n for var in own.reads | own.writes for n in writers.get(var, ())]
        related += [n for var in own.writes for n in readers.get(var, ())]
        found[node] = []
        for earlier in dict.fromkeys(related):
            if earlier.excludes(node):
                continue
            theirs = prints[earlier]
            if len(possible := earlier.actions_before(node)) < len(earlier.actions):
                reads = union([theirs.match, *(action.reads() for action in possible)])
                writes = union([earlier.outcomes(), *(action.writes() for action in possible)])
                theirs = _Footprint(theirs.match, reads, writes)
            edges = [d for d in _between(earlier, theirs, own) if d.kind not in missed]
            if edges:
                found[node].append(max(edges, key=lambda edge: edge.stages))
        for index, masks in ((readers, own.reads), (writers, own.writes)):
            for var in masks:
                index.setdefault(var, []).append(node)
    return found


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
