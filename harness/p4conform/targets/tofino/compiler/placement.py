"""Nodes to stages: each as early as its dependencies and the stage's resources allow."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain

from p4conform.targets.tofino import flat, limits
from p4conform.targets.tofino.compiler import gateways
from p4conform.targets.tofino.compiler.dependencies import Dependency, dependencies, register_users
from p4conform.targets.tofino.compiler.memory import profile_blocks, table_memory, unit_blocks
from p4conform.targets.tofino.compiler.nodes import Node
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.limits import STAGE_RESOURCES, DoesNotFitError
from p4conform.targets.tofino.resources import MatchTable, Unit, UnitKind
from p4conform.targets.tofino.terms import Masks
from p4conform.targets.tofino.traversal import masks

_MEMORIES = ("SRAM blocks", "TCAM blocks", "map RAMs")

Claims = dict[tuple[str, object], int]
"""Amounts of a resource, each under the name of what can share it within a stage."""


@dataclass(slots=True)
class _Stage:
    spent: Counter[str] = field(default_factory=Counter)
    claimed: set[tuple[str, object]] = field(default_factory=set)
    writers: dict[object, list[Node]] = field(default_factory=dict)

    def new(self, claims: Claims) -> dict[str, int]:
        wanted: dict[str, int] = defaultdict(int)
        for claim, amount in claims.items():
            if claim not in self.claimed:
                wanted[claim[0]] += amount
        return wanted


def place(
    threads: list[list[Node]],
    containers_of: list[Callable[[Masks], Iterable[object]]],
    faults: frozenset[Fault],
) -> list[dict[str, int]]:
    """Set the stage of every node, and return what each stage spends. Raises `DoesNotFitError`."""
    users = register_users(threads)
    edges = {node: found for each in threads for node, found in dependencies(each, faults).items()}
    written = {
        node: [(thread, container) for container in containers_of[thread](node.writes())]
        for thread, nodes in enumerate(threads)
        for node in nodes
    }
    height = {node: _extra_stages(node) for node in edges}
    for node in reversed(edges):
        for earlier, stages, _, _ in edges[node]:
            height[earlier] = max(height[earlier], _extra_stages(earlier) + stages + height[node])
    try:
        return _place_in_order(sorted(edges, key=lambda n: -height[n]), edges, written, users)
    except DoesNotFitError as refusal:
        # Greedy placement can miss a fit when stages are full, so other orders get a try.
        for order in (threads, threads[::-1]):
            with suppress(DoesNotFitError):
                return _place_in_order(list(chain(*order)), edges, written, users)
        raise refusal from None


def _extra_stages(node: Node) -> int:
    if not node.apply:
        return 0
    memory = table_memory(node.apply.table)
    return max(max(memory[each] - 1, 0) // STAGE_RESOURCES[each] for each in _MEMORIES)


def _place_in_order(
    order: list[Node],
    edges: dict[Node, list[Dependency]],
    written: dict[Node, list[tuple[int, object]]],
    users: dict[Unit, list[Node]],
) -> list[dict[str, int]]:
    """The users of a register are moved to the stage of the latest, until they all agree."""
    floors: dict[Node, tuple[int, Unit]] = {}
    while True:
        attempt = _Attempt(edges, written, floors)
        for node in order:
            attempt.place(node)
        split = {unit: nodes for unit, nodes in users.items() if len({n.stage for n in nodes}) > 1}
        if not split:
            return [dict(+stage.spent) for stage in attempt.stages]
        for unit, nodes in split.items():
            floors |= dict.fromkeys(nodes, (max(node.stage for node in nodes), unit))


class _Attempt:
    def __init__(
        self,
        edges: dict[Node, list[Dependency]],
        written: dict[Node, list[tuple[int, object]]],
        floors: dict[Node, tuple[int, Unit]],
    ) -> None:
        self.stages = [_Stage() for _ in range(limits.STAGES)]
        self._edges = edges
        self._written = written
        self._floors = floors
        self._causes: dict[Node, tuple[Dependency | None, str]] = {}
        self._stored: set[MatchTable] = set()

    def place(self, node: Node) -> None:
        cause = max(self._edges[node], key=lambda e: e.earlier.stage + e.stages, default=None)
        number, delay = cause.earlier.stage + cause.stages if cause else 0, ""
        floor, register = self._floors.get(node, (0, None))
        if register and floor - _extra_stages(node) > number:
            number = floor - _extra_stages(node)
            delay = f"must share a stage with the other users of register {register.name}"
        claims, memory = _claims(node), Counter[str]()
        if node.apply and node.apply.table not in self._stored:
            self._stored.add(node.apply.table)
            memory = table_memory(node.apply.table)
            _check_size(node, claims, memory)
        first = None
        while number < limits.STAGES:
            if obstacle := self._obstacle(node, claims, memory, self.stages[number]):
                delay = obstacle
            else:
                first = number if first is None else first
                self._occupy(node, claims, memory, self.stages[number])
                if any(memory.values()):
                    delay = f"has more entries than the {' and '.join(+memory)} left can hold"
                elif number >= floor:
                    break
            number += 1
        node.first_stage, node.stage = number if first is None else first, number
        self._causes[node] = cause, delay
        if number >= limits.STAGES:
            limit = f"{node.name} does not fit in the {limits.STAGES} stages"
            raise DoesNotFitError(limit, node.position, self._chain(node))

    def _obstacle(self, node: Node, claims: Claims, memory: Counter[str], stage: _Stage) -> str:
        wanted = stage.new(claims)
        for resource, blocks in memory.items():
            wanted[resource] += blocks > 0
        for resource, amount in wanted.items():
            if stage.spent[resource] + amount > STAGE_RESOURCES[resource]:
                return f"is put off, as a stage has {STAGE_RESOURCES[resource]} {resource}"
        for container in self._written[node]:
            for other in stage.writers.get(container, ()):
                if other.logical_table != node.logical_table and not other.excludes(node):
                    return f"writes a container that {other.name} writes too"
        return ""

    def _occupy(self, node: Node, claims: Claims, memory: Counter[str], stage: _Stage) -> None:
        for resource, amount in stage.new(claims).items():
            stage.spent[resource] += amount
        stage.claimed |= claims.keys()
        for resource in memory:
            taken = min(memory[resource], STAGE_RESOURCES[resource] - stage.spent[resource])
            stage.spent[resource] += taken
            memory[resource] -= taken
        for container in self._written[node]:
            stage.writers.setdefault(container, []).append(node)

    def _chain(self, last: Node) -> tuple[str, ...]:
        lines = []
        node: Node | None = last
        while node:
            cause, delay = self._causes[node]
            reasons = " and ".join(filter(None, (str(cause or ""), delay)))
            lines.append(f"stage {node.stage}: {node.name} ({node.position}) {reasons}".rstrip())
            node = cause.earlier if cause else None
        return tuple(reversed(lines))


def _check_size(node: Node, claims: Claims, memory: Counter[str]) -> None:
    """Refuses a table that an empty pipeline has no room for."""
    assert node.apply is not None
    table = node.apply.table
    for resource, blocks in memory.items():
        if blocks > (most := limits.STAGES * STAGE_RESOURCES[resource]):
            needs = f"needs {blocks:,} {resource} for {table.capacity:,} entries"
            raise DoesNotFitError(f"{node.name} {needs}, and all stages have {most}", node.position)
    most = STAGE_RESOURCES["SRAM blocks"]
    if (blocks := claims.get(("SRAM blocks", table.profiles[-1:]), 0)) > most:
        needs = f"action profile {table.profiles[-1]} needs {blocks:,} SRAM blocks"
        raise DoesNotFitError(f"{needs}, and a stage has {most}", node.position)


def _claims(node: Node) -> Claims:
    if node.decision:
        most = STAGE_RESOURCES["gateways"]
        return {("gateways", node): min(gateways.gateways_used(node.decision), most)}
    claims: Claims = {("logical tables", node.logical_table): 1}
    units = [use.unit for action in node.actions for use in action.uses]
    if node.apply:
        table = node.apply.table
        units += table.direct
        crossbar = "ternary crossbar bytes" if table.in_tcam else "exact crossbar bytes"
        for var, mask in masks(flat.operands(node.apply)).items():
            claims[crossbar, (var, mask)] = mask.bit_count() // 8
        if table.in_tcam:
            claims["ternary tables", table] = 1
        if table.profiles:
            claims["SRAM blocks", table.profiles[-1:]] = profile_blocks(table)
        if node.apply.selector_keys:
            claims["meter ALUs", table.profiles] = 1
    for unit in units:
        claims["counter ALUs" if unit.kind is UnitKind.COUNTER else "meter ALUs", unit] = 1
        if unit.size is not None:
            claims["SRAM blocks", unit] = claims["map RAMs", unit] = unit_blocks(unit, unit.size)
    return claims
