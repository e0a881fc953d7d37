"""Multicast groups and clone sessions, as the control plane sets them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.flow import Flow
from p4interp.values.scalar import Scalar, equal

_T = TypeVar("_T")


class Replica(NamedTuple):
    port: int
    instance: int = 0


class Session(NamedTuple):
    port: int | None = None
    group: int | None = None


@dataclass(slots=True)
class Replication:
    groups: dict[int, list[int]] = field(default_factory=dict)
    """The nodes of each group."""
    nodes: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    """The replication id and the ports of each node."""
    sessions: dict[int, Session] = field(default_factory=dict)

    def create_group(self, group: int) -> None:
        self.groups.setdefault(group, [])

    def create_node(self, instance: int, ports: tuple[int, ...]) -> None:
        self.nodes.append((instance, ports))

    def update_node(self, node: int, ports: tuple[int, ...]) -> None:
        self.nodes[node] = self._node(node)[0], ports

    def associate(self, group: int, node: int) -> None:
        self._node(node)
        if group not in self.groups:
            raise ControlPlaneError(f"multicast group {group} has not been created")
        if any(node in nodes for nodes in self.groups.values()):
            raise ControlPlaneError(f"multicast node {node} is in a group already; create another")
        self.groups[group].append(node)

    def multicast(self, flow: Flow, group: Scalar) -> list[Replica]:
        """The copies for a group; none if there is no such group."""
        nodes = (self.nodes[node] for node in _lookup(flow, self.groups, group) or ())
        return [Replica(port, instance) for instance, ports in nodes for port in sorted(set(ports))]

    def clones(self, flow: Flow, session: Scalar) -> list[Replica]:
        """The copies for a clone session; none if there is no such session."""
        port, group = _lookup(flow, self.sessions, session) or Session()
        copies = self.multicast(flow, group) if group is not None else []
        return copies if port is None else [*copies, Replica(port)]

    def _node(self, node: int) -> tuple[int, tuple[int, ...]]:
        if not 0 <= node < len(self.nodes):
            raise ControlPlaneError(f"multicast node {node} has not been created")
        return self.nodes[node]


def _lookup(flow: Flow, table: Mapping[int, _T], key: Scalar) -> _T | None:
    if isinstance(key, int):
        return table.get(key)
    return next((value for each, value in table.items() if flow.decide(equal(key, each))), None)
