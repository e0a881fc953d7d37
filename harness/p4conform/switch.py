"""A program with its entries, on the reference or on a target, for tests in Python."""

from __future__ import annotations

import warnings
import weakref
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self, SupportsBytes, TypeVar, overload

import p4stf
from p4conform import readout
from p4conform.bitfields import bits_at
from p4conform.case import Case
from p4conform.entries import EntriesFile
from p4conform.entries.configuration import named
from p4conform.readout import Content, Count, Digest
from p4conform.reference import Reference, Undefined
from p4conform.targets import open_target
from p4conform.targets.protocol import Accepted, Ran, Response
from p4conform.testgen.headers import Dissector, Field
from p4conform.testgen.runs import without_inputs
from p4interp.arch.stateful import CounterArray, Indexed, RegisterArray
from p4interp.diagnostics import UnsupportedError
from p4interp.frontend import SourceOptions
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.outcomes import Output
from p4interp.semantics.surroundings import begin_packet, surroundings
from p4interp.values.concrete import parts

_T = TypeVar("_T")
_REFERENCE = "reference"


class SwitchError(Exception):
    """A target refused the program, crashed or timed out, or the program stopped the switch."""


@dataclass(frozen=True, slots=True)
class Frame:
    """A packet at a port. `frame["ipv4.ttl"]` is a field, by the end of its name."""

    port: int
    data: bytes
    fields: Mapping[str, int | None] = field(default_factory=dict, compare=False, repr=False)
    """None for one that the specification leaves open."""
    unknown: bytes = field(default=b"", repr=False)
    """Empty, or as long as `data` with a 1 for each bit that is left open. Those are 0 there."""

    def __bytes__(self) -> bytes:
        return self.data

    def __getitem__(self, name: str) -> int | None:
        return _named(name, self.fields, "field")

    def __contains__(self, name: str) -> bool:
        """Whether it has such a field, or such a header."""
        return any(f".{name}." in f".{each}." for each in self.fields)

    def scapy(self) -> Any:
        """As Scapy dissects an Ethernet frame."""
        from scapy.layers import inet, inet6, l2  # noqa: F401 (they bind their layers to Ether)

        return l2.Ether(self.data)


class Cells(Sequence[_T]):
    """A register or a counter as it is now. For a direct one the index is that of the entry."""

    def __init__(self, array: Indexed, read: Callable[[Sequence[int]], list[_T]]) -> None:
        self._array, self._read = array, read

    def __len__(self) -> int:
        if self._array.size is not None:
            return self._array.size
        return (
            max((e.number for e in self._array.table.entries), default=0)
            if self._array.table
            else 0
        )

    @overload
    def __getitem__(self, index: int) -> _T: ...
    @overload
    def __getitem__(self, index: slice) -> list[_T]: ...
    def __getitem__(self, index: int | slice) -> _T | list[_T]:
        chosen = range(len(self))[index]
        return self._read([chosen])[0] if isinstance(chosen, int) else self._read(chosen)

    def __iter__(self) -> Iterator[_T]:
        return iter(self[:])


class Switch:
    """It keeps its state from packet to packet, until `reset`."""

    def __init__(
        self,
        program: Case | Path | str,
        entries: p4stf.Script | Path | str | None = None,
        target: str = _REFERENCE,
        *,
        entries_format: str = "",
        p4info: Path | str | None = None,
        options: SourceOptions | None = None,
        undefined: str = "any",
    ) -> None:
        """Of a script, only the control plane is taken. Raises as `Case.read` does."""
        case = program if isinstance(program, Case) else Case.read(program, None, options)
        if isinstance(entries, Path | str):
            file = EntriesFile(Path(entries), entries_format, Path(p4info) if p4info else None)
            entries, skipped = file.read(case)
            for warning in skipped:
                warnings.warn(warning, stacklevel=2)
        script = case.script if entries is None else case.script.after(entries)
        self._first = without_inputs(replace(case, script=script))
        self._undefined = Undefined(undefined)
        self._dissector = Dissector(self._first)
        self._target = None if target == _REFERENCE else open_target(target)
        self.close = weakref.finalize(self, self._target.close if self._target else bool)
        """Ends the target's processes, as leaving a `with` does."""
        self._load()

    @property
    def case(self) -> Case:
        """The program, with the control plane that it has now."""
        commands = (*self._first.script.commands, *self._history)
        script = replace(self._first.script, commands=commands)
        return without_inputs(replace(self._first, script=script))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _load(self) -> None:
        self._reference = reference = Reference(self._first, undefined=self._undefined)
        surroundings(reference.switch.machine).records = True
        for command in self._first.script.commands:
            reference.control.configure(command, reference.states)
        self._start = reference.states[0].fork()
        self._history: list[p4stf.Command] = []
        self._digests: list[Digest] = []

    def reset(self) -> None:
        """Back to the entries that it was made with, and to the state before any packet."""
        if not all(isinstance(each, p4stf.Packet) for each in self._history):
            self._load()
        self._reference.states, self._history, self._digests = [self._start.fork()], [], []

    def configure(self, commands: p4stf.Script | str) -> None:
        """Carry out the control-plane commands of a script, or of its text in STF."""
        script = p4stf.parse(commands) if isinstance(commands, str) else commands
        for command in without_inputs(replace(self._first, script=script)).script.commands:
            self._reference.control.configure(command, self._reference.states)
            self._history.append(command)

    def parse(self, packet: p4stf.Packet | SupportsBytes | bytes, port: int | None = None) -> Frame:
        """A packet with its fields as the program's parser takes them. Nothing is sent."""
        given = _packet(packet, port)
        return _frame(given.port, given.data, self._dissector.parse(given).fields)

    def send(
        self, packet: p4stf.Packet | SupportsBytes | bytes, port: int | None = None
    ) -> list[Frame]:
        """What leaves, by port. Bytes and Scapy packets enter at port 0 unless one is given.

        Where the specification allows several outcomes, the reference takes the one of bmv2.
        """
        given, reference = _packet(packet, port), self._reference
        begin_packet(reference.states[0])
        try:
            outcome = reference.outcomes(given)[0]
        except BoundReached as error:
            raise UnsupportedError(str(error)) from None
        if self._target is not None:
            has_state = bool(readout.stores_of(reference.switch))
            sent = self._on_target([given], has_state)[0].sent
            frames = [self._named_like(each, outcome.outputs) for each in sent]
        elif outcome.halted:
            raise SwitchError(outcome.halted)
        else:
            frames = [
                _frame(parts(o.port)[0], o.data, _spans(o), o.unknown) for o in outcome.outputs
            ]
        reference.keep([outcome.memory])
        self._history.append(given)
        self._digests += readout.digests(outcome.memory)
        return sorted(frames, key=lambda each: each.port)

    def register(self, name: str) -> Cells[Content]:
        register = _named(name, readout.registers_of(self._reference.switch), "register")
        return Cells(register, lambda indices: self._contents(register, indices))

    def counter(self, name: str) -> Cells[Count]:
        counter = _named(name, readout.counters_of(self._reference.switch), "counter")
        return Cells(counter, lambda indices: self._counts(counter, indices))

    @property
    def digests(self) -> list[Digest]:
        """All that were sent since the start or the last `reset`."""
        if self._target is None:
            return list(self._digests)
        alike = {len(each.fields): each for each in self._digests}
        found = []
        for response in self._run([*self._history, p4stf.CheckDigest(None)]):
            if response.digests is None:
                raise UnsupportedError(f"{self._target.name} shows no digests")
            for values in response.digests:
                name, fields = alike.get(len(values)) or ("", map(str, range(len(values))))
                found.append(Digest(name, dict(zip(fields, values, strict=True))))
        return found

    def _contents(self, register: RegisterArray, indices: Sequence[int]) -> list[Content]:
        if self._target is None:
            return [readout.content(register, self._reference.states[0], i) for i in indices]
        return [*self._readings([p4stf.CheckRegister(register.name, i) for i in indices])]

    def _counts(self, counter: CounterArray, indices: Sequence[int]) -> list[Count]:
        if self._target is None:
            return [readout.count(counter, self._reference.states[0], i) for i in indices]
        checks = [p4stf.CheckCounter(counter.name, i, unit) for i in indices for unit in p4stf.Unit]
        readings = self._readings(checks)
        return list(map(Count, readings[::2], readings[1::2]))

    def _readings(self, checks: Sequence[p4stf.Command]) -> list[int | None]:
        if len(responses := self._on_target(checks, True)) < len(checks):
            raise UnsupportedError("the target cannot read this")
        return [each.reading for each in responses]

    def _on_target(self, commands: Sequence[p4stf.Command], has_state: bool) -> list[Response]:
        """A target runs whole scripts, so it is first told what has happened so far."""
        history = [c for c in self._history if has_state or not isinstance(c, p4stf.Packet)]
        first = len(self._first.script.commands) + len(history)
        return [each for each in self._run([*history, *commands]) if each.command >= first]

    def _run(self, commands: Sequence[p4stf.Command]) -> Sequence[Response]:
        assert self._target is not None
        script = replace(self._first.script, commands=(*self._first.script.commands, *commands))
        observation = self._target.run(replace(self._first, script=script))
        if isinstance(observation, Ran):
            return observation.responses
        cause = "it runs no packets" if isinstance(observation, Accepted) else observation.message
        raise SwitchError(f"{self._target.name}: {cause}")

    def _named_like(self, sent: p4stf.Sent, outputs: Sequence[Output]) -> Frame:
        """By the reference's packet of that length, or else by the program's parser."""
        alike = [each for each in outputs if len(each.data) == len(sent.data)]
        if like := min(alike, key=lambda each: each.port != sent.port, default=None):
            return _frame(sent.port, sent.data, _spans(like))
        return self.parse(sent.data, sent.port)


def _packet(packet: p4stf.Packet | SupportsBytes | bytes, port: int | None) -> p4stf.Packet:
    if isinstance(packet, int | str) or (port or 0) < 0:
        raise TypeError("give bytes, a Scapy packet or a p4stf.Packet, and then a port from 0 up")
    if isinstance(packet, p4stf.Packet | Frame):
        return p4stf.Packet(packet.port if port is None else port, packet.data)
    return p4stf.Packet(port or 0, bytes(packet))


def _spans(output: Output) -> list[Field]:
    return [Field(*span[:3]) for span in output.fields if span.name != "payload"]


def _frame(port: int, data: bytes, fields: Sequence[Field], unknown: bytes = b"") -> Frame:
    """Of two fields with one name, the first counts."""
    values: dict[str, int | None] = {}
    for name, offset, width in fields:
        is_open = bits_at(unknown, offset, width)
        values.setdefault(name, None if is_open else bits_at(data, offset, width))
    return Frame(port, data, values, unknown if any(unknown) else b"")


def _named(name: str, things: Mapping[str, _T], what: str) -> _T:
    try:
        return named(name, things, what)
    except p4stf.StfError as error:
        raise KeyError(error.message) from None
