"""Any multicast groups and clone sessions."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

import p4stf
from p4conform.symbolic.questions import Question
from p4conform.symbolic.world import World, all_equal
from p4interp.arch.replication import Replica, Replication
from p4interp.semantics.flow import Flow
from p4interp.values.scalar import Scalar, equal, less
from p4interp.values.solver import Model

SUBJECTS = ("group", "session")
_SESSION_GROUPS = 1 << 15
"""The first of the groups that a counterexample makes for its clone sessions."""


class AnyReplication(Replication):
    """One copy to any port stands for any number, as long as no copy writes to a register.

    What the copies send and count is a sum over them. So two programs that agree on no copy and on
    any one agree on any number. A copy that is copied again may have another port the second time,
    so each use of a group or session on a path has a copy of its own.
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
        self.begin_path()

    def begin_path(self) -> None:
        self._uses: dict[str, list[tuple[Scalar, Replica]]] = {kind: [] for kind in SUBJECTS}

    def multicast(self, flow: Flow, group: Scalar) -> list[Replica]:
        if self._is_empty(flow, "group", group):
            return []
        copy, like_the_first, members = self._use("group", group)

        def commands(model: Model) -> list[p4stf.Command]:
            return _group(model[group], members(model))

        self._note(Question("group", (group,), commands, copy), less(copy.port, 8) & like_the_first)
        return [copy]

    def clones(self, flow: Flow, session: Scalar) -> list[Replica]:
        if self._is_empty(flow, "session", session):
            return []
        copy, like_the_first, members = self._use("session", session)

        def commands(model: Model) -> list[p4stf.Command]:
            number, copies = model[session], members(model)
            if len(copies) == 1 and not copies[0].instance:
                return [p4stf.MirroringAdd(number, copies[0].port)]
            group = _SESSION_GROUPS + number % _SESSION_GROUPS
            return [*_group(group, copies), p4stf.MirroringAddMc(number, group)]

        plain = less(copy.port, 8) & equal(copy.instance, 0) & less(session, 1 << 15)
        self._note(Question("session", (session,), commands, copy), plain & like_the_first)
        return [copy]

    def _is_empty(self, flow: Flow, kind: str, key: Scalar) -> bool:
        return self._may_be_empty and flow.decide(self._world.function(f"{kind} empty", [key], 1))

    def _use(
        self, kind: str, key: Scalar
    ) -> tuple[Replica, Scalar, Callable[[Model], list[Replica]]]:
        """A copy, whether it is that of the first use, and the copies of all uses in a model."""
        uses = self._uses[kind]
        copy = self._copy(kind, key, sum(equal(key, earlier) for earlier, _ in uses))
        uses.append((key, copy))

        def members(model: Model) -> list[Replica]:
            same = (each for other, each in uses if model[other] == model[key])
            return sorted({Replica(model[each.port], model[each.instance]) for each in same})

        return copy, all_equal(copy, self._copy(kind, key, 0)), members

    def _copy(self, kind: str, key: Scalar, earlier_uses: Scalar) -> Replica:
        port = self._world.function(f"{kind} port", [key, earlier_uses], self._port_bits)
        instance = self._world.function(f"{kind} instance", [key, earlier_uses], 16)
        return Replica(cast(int, port), cast(int, instance))


def _group(number: int, copies: list[Replica]) -> list[p4stf.Command]:
    commands: list[p4stf.Command] = [p4stf.McGroupCreate(number)]
    for port, instance in copies:
        # The script's builder gives each node its handle.
        commands += p4stf.McNodeCreate(instance, (port,)), p4stf.McNodeAssociate(number, 0)
    return commands
