"""An abstract model of the sliding-window Bloom filter that Mengying Pan published.

It knows nothing of registers, clock edges or cleaning. A pane is the set of flows that went out
during one step of time, and hashing enters only to say which false positives there are.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

PANES = 4


class SparseTraffic(Exception):
    """Packets came too seldom to keep the filter's clock running or to clean a pane in time."""


@dataclass
class SlidingBloomFilter:
    hashes: Sequence[Callable[[bytes], int]]
    slots: int
    half_period: int
    """Nanoseconds between two changes of the clock bit."""
    step: int
    """Nanoseconds between two rotations."""
    now: int = 0
    packets: int = 0
    """How many have arrived since the last rotation. Each cleans one slot."""
    panes: list[set[bytes]] = field(default_factory=lambda: [set() for _ in range(PANES - 1)])
    """Oldest first."""
    retired: set[bytes] = field(default_factory=set)
    """What the pane that is being cleaned held."""

    @property
    def window(self) -> int:
        """A flow is remembered for at least this long."""
        return (PANES - 2) * self.step

    def insert(self, now: int, flow: bytes) -> None:
        self._arrive(now)
        self.panes[-1].add(flow)

    def query(self, now: int, flow: bytes) -> bool:
        self._arrive(now)
        return any(
            all(self._slot(row, flow) in {self._slot(row, f) for f in pane} for row in self.hashes)
            for pane in self.panes
        )

    def _slot(self, row: Callable[[bytes], int], flow: bytes) -> int:
        return row(flow) % self.slots

    def _arrive(self, now: int) -> None:
        if not self.now <= now <= self.now + self.half_period:
            raise SparseTraffic(f"no packet between {self.now} and {now}")
        if now // self.step > self.now // self.step:
            if self.retired and self.packets < self.slots:
                raise SparseTraffic(f"only {self.packets} of {self.slots} slots were cleaned")
            self.retired = self.panes.pop(0)
            self.panes.append(set())
            self.packets = 0
        self.now = now
        self.packets += 1
