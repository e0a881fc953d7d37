"""The chip: pipes, and the traffic manager between their ingress and egress threads."""

from collections import deque
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from p4conform.targets.tofino import limits
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import Architecture, PipelineImage, ThreadImage
from p4conform.targets.tofino.limits import not_modelled
from p4conform.targets.tofino.simulator.memory import Memory, TableState
from p4conform.targets.tofino.simulator.parde import Message, Pass, scatter
from p4conform.targets.tofino.simulator.stages import Stages
from p4conform.targets.tofino.terms import ones
from p4stf import Sent

MOST_PASSES = 4096
PORT_METADATA = bytes(8)
_DROP, _DROP_MIRROR = 0b001, 0b100


class _Arrival(NamedTuple):
    port: int
    frame: bytes
    resubmitted: bytes | None = None


class _Copy(NamedTuple):
    """A packet on its way to egress."""

    port: int
    data: bytes
    length: int
    """That of the frame as it arrived at ingress, with the mirror header if there is one."""
    rid: int | None = None
    first_of_rid: bool = False
    queue: int = 0


@dataclass(slots=True)
class Replication:
    """Multicast groups and mirror sessions."""

    nodes: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    groups: dict[int, list[int]] = field(default_factory=dict)
    session_ports: dict[int, int] = field(default_factory=dict)
    session_groups: dict[int, int] = field(default_factory=dict)

    def multicast(self, group: int, copy: _Copy) -> list[_Copy]:
        return [
            copy._replace(port=port, rid=rid, first_of_rid=not index)
            for rid, ports in (self.nodes[node] for node in self.groups.get(group, ()))
            for index, port in enumerate(sorted(set(ports)))
        ]

    def mirror(self, message: Message, frame: bytes, length: int) -> list[_Copy]:
        port = self.session_ports.get(message.session)
        copy = _Copy(port or 0, message.data + frame, len(message.data) + length)
        group = self.session_groups.get(message.session)
        return ([] if port is None else [copy]) + (
            [] if group is None else self.multicast(group, copy)
        )


class Switch:
    def __init__(self, images: tuple[PipelineImage, ...], faults: frozenset[Fault]) -> None:
        lowest_wins = Fault.INVERTED_PRIORITY in faults
        self.images = images
        self.memories = {
            each.name: Memory({t: TableState(t, lowest_wins=lowest_wins) for t in each.tables})
            for each in images
        }
        self.replication = Replication()
        self.clock: int | None = None
        self.native = images[0].architecture is Architecture.TNA
        self._packets = 0
        self._random = Random(0)
        self._waiting: deque[_Arrival | _Copy] = deque()
        self._sent: list[Sent] = []

    def process(self, port: int, frame: bytes) -> tuple[Sent, ...]:
        """Raises `DoesNotFitError` if the packet keeps going round."""
        self._packets += 1
        self._waiting, self._sent = deque([_Arrival(port, frame)]), []
        for _ in range(MOST_PASSES):
            if not self._waiting:
                return tuple(self._sent)
            match self._waiting.popleft():
                case _Arrival() as arrival:
                    self._ingress(arrival)
                case _Copy() as copy if self._exists(copy.port):
                    self._egress(copy)
        raise not_modelled(f"a packet that makes more than {MOST_PASSES} passes")

    @property
    def _now(self) -> int:
        """In nanoseconds for TNA, and in microseconds for v1model."""
        tick = 1 if self.native else 1000
        return (self._packets if self.clock is None else self.clock // tick) & ones(48)

    def _exists(self, port: int) -> bool:
        most = limits.PORTS_IN_PIPE if self.native else limits.FIRST_LOOPBACK_PORT
        return port & ones(limits.PIPE_SHIFT) < most

    def _pipeline(self, port: int) -> PipelineImage:
        return self.images[(port >> limits.PIPE_SHIFT) % len(self.images)]

    def _start(self, thread: ThreadImage, packet: bytes, **inputs: int) -> Pass:
        started = Pass(thread, packet)
        for name, value in (inputs | {"global_tstamp": self._now}).items():
            if name in thread.inputs:
                scatter(started.values, thread.inputs[name], value)
        return started

    def _finish(self, pipeline: PipelineImage, parsed: Pass, length: int) -> bytes:
        counted = length + limits.FCS_BYTES * self.native
        Stages(self.memories[pipeline.name], self._random, parsed.values, counted).run(
            parsed.thread
        )
        return parsed.deparse()

    def _ingress(self, arrival: _Arrival) -> None:
        port, frame, resubmitted = arrival
        pipeline, packet = self._pipeline(port), frame
        if self.native:
            intrinsic = (resubmitted is not None) << 63 | (port & ones(9)) << 48 | self._now
            packet = intrinsic.to_bytes(8) + (resubmitted or PORT_METADATA) + frame
        state = self._start(pipeline.ingress, packet, ingress_port=port)
        error = state.parse()
        if error == "NoMatch" or (error and not pipeline.ingress.handles_errors):
            return
        data = self._finish(pipeline, state, len(frame))
        dropped = state.output("drop_ctl") & _DROP
        if (again := _message(state, "Resubmit", "resubmit_type")) and not dropped:
            if resubmitted is None:
                carried = again.data.ljust(len(PORT_METADATA), b"\0")
                self._waiting.append(_Arrival(port, frame, carried))
            return
        if state.output("mirror_type") and (mirror := _message(state, "Mirror", "mirror_type")):
            self._waiting += self.replication.mirror(mirror, frame, len(frame))
        if dropped:
            return
        copy = _Copy(state.output("ucast_egress_port"), data, len(frame), queue=state.output("qid"))
        copies = [copy] if state.output("ucast_egress_port.valid") else []
        for group in ("mcast_grp_a", "mcast_grp_b"):
            if state.output(f"{group}.valid"):
                copies += self.replication.multicast(state.output(group), copy)
        if not state.output("bypass_egress"):
            self._waiting += copies
            return
        for each in copies:
            if self._exists(each.port):
                self._transmit(each.port, each.data)

    def _egress(self, copy: _Copy) -> None:
        pipeline = self._pipeline(copy.port)
        packet = _egress_intrinsic(copy) + copy.data
        state = self._start(pipeline.egress, packet, replicated=copy.rid is not None)
        state.parse()
        data = self._finish(pipeline, state, len(copy.data) if self.native else copy.length)
        control = state.output("drop_ctl")
        if not control & _DROP_MIRROR and (mirror := _message(state, "Mirror", "mirror_type")):
            self._waiting += self.replication.mirror(mirror, data, copy.length)
        if not control & _DROP:
            self._transmit(copy.port, data)

    def _transmit(self, port: int, frame: bytes) -> None:
        if port & ones(limits.PIPE_SHIFT) >= limits.FIRST_LOOPBACK_PORT:
            self._waiting.append(_Arrival(port, frame))
        else:
            self._sent.append(Sent(port, frame))


def _message(state: Pass, extern: str, type_field: str) -> Message | None:
    """What the deparser gave an extern, if the type field is valid and selects it."""
    validity = f"{type_field}.valid"
    if validity in state.thread.outputs and not state.output(validity):
        return None
    wanted = (None, state.output(type_field))
    return next((m for m in state.messages if m.extern == extern and m.selector in wanted), None)


def _egress_intrinsic(copy: _Copy) -> bytes:
    """Queues are always empty, so their depths and delays are zero."""
    length = min(copy.length + limits.FCS_BYTES, 0xFFFF)
    flags = bytes((copy.first_of_rid, copy.queue, 0, 0))
    rid = (copy.rid or 0) & 0xFFFF
    return (
        (copy.port & ones(9)).to_bytes(2) + bytes(17) + rid.to_bytes(2) + flags + length.to_bytes(2)
    )
