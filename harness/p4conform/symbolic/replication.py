"""Any multicast groups and clone sessions."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

import p4stf
from p4conform.entries.configuration import SESSION_GROUPS
from p4conform.symbolic.questions import Question
from p4conform.symbolic.world import World, all_equal
from p4interp.arch.replication import Replica, Replication
from p4interp.semantics.flow import Flow
from p4interp.values.scalar import Scalar, equal, less
from p4interp.values.solver import Model

SUBJECTS = ("group", "session")


_Install = Callable[[int, list[Replica]], list[p4stf.Command]]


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
        return self._copies(flow, "group", group, _group)

    def clones(self, flow: Flow, session: Scalar) -> list[Replica]:
        return self._copies(flow, "session", session, _session)

    def _copies(self, flow: Flow, kind: str, key: Scalar, install: _Install) -> list[Replica]:
        if self._may_be_empty and flow.decide(self._world.function(f"{kind} empty", [key], 1)):
            return []
        uses, count = self._uses[kind], self._world.precision.copies
        earlier = sum(equal(key, other) for other, _ in uses)
        copies = [self._copy(kind, key, earlier + n) for n in range(count)]
        # A group cannot have the same member twice.
        for number, (port, instance) in enumerate(copies[1:], 1):
            is_twin = all_equal(copies[0], (port, instance))
            copies[number] = Replica(cast(int, port ^ is_twin), instance)
        uses += ((key, each) for each in copies)

        def commands(model: Model) -> list[p4stf.Command]:
            same = (each for other, each in uses if model[other] == model[key])
            members = {Replica(model[each.port], model[each.instance]) for each in same}
            return install(model[key], sorted(members))

        for number, copy in enumerate(copies):
            plain = less(copy.port, 8) & all_equal(copy, self._copy(kind, key, number))
            if kind == "session":
                plain &= equal(copy.instance, 0) & less(0, key) & less(key, SESSION_GROUPS)
            self._note(Question(kind, (key,), commands, copy), plain)
        return copies

    def _copy(self, kind: str, key: Scalar, earlier_uses: Scalar) -> Replica:
        port = self._world.function(f"{kind} port", [key, earlier_uses], self._port_bits)
        instance = self._world.function(f"{kind} instance", [key, earlier_uses], 16)
        return Replica(cast(int, port), cast(int, instance))


def _session(number: int, copies: list[Replica]) -> list[p4stf.Command]:
    if len(copies) == 1 and not copies[0].instance:
        return [p4stf.MirroringAdd(number, copies[0].port)]
    group = SESSION_GROUPS + number % SESSION_GROUPS
    return [*_group(group, copies), p4stf.MirroringAddMc(number, group)]


def _group(number: int, copies: list[Replica]) -> list[p4stf.Command]:
    commands: list[p4stf.Command] = [p4stf.McGroupCreate(number)]
    for port, instance in copies:
        # The script's builder gives each node its handle.
        commands += p4stf.McNodeCreate(instance, (port,)), p4stf.McNodeAssociate(number, 0)
    return commands
