"""Any multicast groups and clone sessions."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

import p4stf
from p4conform.symbolic.questions import Question
from p4conform.symbolic.world import World
from p4interp.arch.replication import Replica, Replication
from p4interp.semantics.flow import Flow
from p4interp.values.scalar import Scalar, equal, less
from p4interp.values.solver import Model

SUBJECTS = ("group", "session")


class AnyReplication(Replication):
    """One copy to any port stands for any number, as long as no copy writes to a register.

    What the copies send and count is a sum over them. So two programs that agree on no copy and on
    any one agree on any number.
    """

    def __init__(
        self,
        world: World,
        port_bits: int,
        may_be_empty: bool,
        note: Callable[[Question, Scalar], None],
    ) -> None:
        """`note` is told of each copy, and of what makes it easier to install."""
        super().__init__()
        self._world, self._port_bits = world, port_bits
        self._may_be_empty, self._note = may_be_empty, note

    def multicast(self, flow: Flow, group: Scalar) -> list[Replica]:
        if self._is_empty(flow, "group", group):
            return []
        port, instance = copy = self._copy("group", group)

        def commands(model: Model) -> list[p4stf.Command]:
            # The script's builder gives each node its handle.
            node = p4stf.McNodeCreate(model[instance], (model[port],))
            return [p4stf.McGroupCreate(model[group]), node, p4stf.McNodeAssociate(model[group], 0)]

        self._note(Question("group", (group,), commands, copy), less(port, 8))
        return [copy]

    def clones(self, flow: Flow, session: Scalar) -> list[Replica]:
        if self._is_empty(flow, "session", session):
            return []
        port, instance = copy = self._copy("session", session)

        def commands(model: Model) -> list[p4stf.Command]:
            return [p4stf.MirroringAdd(model[session], model[port])]

        plain = less(port, 8) & equal(instance, 0) & less(session, 1 << 15)
        self._note(Question("session", (session,), commands, (port,)), plain)
        return [copy]

    def _is_empty(self, flow: Flow, kind: str, key: Scalar) -> bool:
        return self._may_be_empty and flow.decide(self._world.function(f"{kind} empty", [key], 1))

    def _copy(self, kind: str, key: Scalar) -> Replica:
        port = self._world.function(f"{kind} port", [key], self._port_bits)
        instance = self._world.function(f"{kind} instance", [key], 16)
        return Replica(cast(int, port), cast(int, instance))
