"""Externs whose state lasts for one run of a block, such as a running checksum."""

from __future__ import annotations

from typing import ClassVar

from p4interp.arch.hashes import ones_complement_sum
from p4interp.instantiation import Instance
from p4interp.semantics.bitstrings import Bitstring, digest_of
from p4interp.semantics.blocks import Block, Record
from p4interp.semantics.externs import Extern
from p4interp.semantics.machine import Machine
from p4interp.values.scalar import Scalar, ones


class Transient(Extern):
    fields: ClassVar[dict[str, int]]
    """The names and widths of its state, which starts at zero."""

    def __init__(self, machine: Machine, instance: Instance) -> None:
        super().__init__(machine, instance)
        self.state = Record.of(machine, **self.fields)
        _states(machine).append(self.state)


def _states(m: Machine) -> list[Record]:
    return m.compiled.once(Transient, list)


class FreshBlock(Block):
    """A block that finds every transient extern cleared."""

    def __init__(self, m: Machine, instance: Instance, *arguments: object) -> None:
        super().__init__(m, instance, *arguments)
        self._states = _states(m)

    def run(self) -> None:
        for state in self._states:
            state.restore(state.zero)
        super().run()


def summed(total: Scalar, data: Bitstring, negate: bool = False) -> Scalar:
    """A ones' complement sum with the 16-bit words of the data added, or taken away."""
    width = data.width + -data.width % 16
    words = data.bits << width - data.width ^ (ones(width) if negate else 0)
    whole = Bitstring(total << width | words, width + 16)
    return digest_of("sum16", ones_complement_sum, [whole.piece()], 16)
