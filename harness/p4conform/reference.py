"""Runs a case on the reference interpreter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum
from typing import TypeAlias

import p4stf
from p4conform.case import Case
from p4conform.control import ControlPlane
from p4interp.arch.switch import Switch
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.memory import Memory
from p4interp.semantics.observers import Observer
from p4interp.semantics.outcomes import Outcome, Output
from p4interp.values.concrete import Concrete, Zero, may_be, parts
from p4interp.values.scalar import Domain, Origin

MAX_STATES = 256
"""States of the registers that are followed from one packet to the next."""
_FOLLOWED_STATES = 8
_LISTED_ORDERS = 24

Check: TypeAlias = p4stf.CheckCounter | p4stf.CheckRegister


class Undefined(Enum):
    ANY = "any"
    ZERO = "zero"


class Reference:
    """The reference, and the set of states that it may be in.

    Making one raises `ProgramError` or `UnsupportedError`. Running it may also raise `StfError`
    and `BoundReached`.
    """

    def __init__(
        self,
        case: Case,
        *,
        undefined: Undefined = Undefined.ANY,
        observer: Observer | None = None,
        latitude: frozenset[str] = frozenset(),
        domain: Domain | None = None,
        is_lenient: bool = False,
    ) -> None:
        """A `domain` takes the place of the one that `undefined` stands for.

        With none, it always has the readings of `Machine.is_lenient`.
        """
        self.case = case
        is_lenient |= domain is None
        domain = domain or (Zero() if undefined is Undefined.ZERO else Concrete())
        self.switch = Switch(case.instantiated(), domain, None, observer, latitude, is_lenient)
        self.control = ControlPlane(self.switch, case.script.filename)
        self.states = [Memory()]

    def outcomes(self, packet: p4stf.Packet) -> list[Outcome]:
        """From any of the states. The first is the one in which every choice goes bmv2's way."""
        outcomes = self.switch.outcomes
        return [each for state in self.states for each in outcomes(state, packet.port, packet.data)]

    def keep(self, states: Iterable[Memory]) -> None:
        """Go on from these states."""
        self.states = []
        for state in states:
            if not any(map(state.same_as, self.states)):
                self.states.append(state)
            if len(self.states) > MAX_STATES:
                raise BoundReached(f"the registers may be in more than {MAX_STATES} states")

    def steps(self, *, every_state: bool = True) -> Iterator[tuple[int, list[Outcome]]]:
        """Run the script, and give the index and the outcomes of each packet.

        Without `every_state`, each packet starts from the first outcome of the one before.
        """
        for index, command in enumerate(self.case.script.commands):
            if isinstance(command, p4stf.Packet):
                outcomes = self.outcomes(command)
                yield index, outcomes
                self.keep(each.memory for each in outcomes[: None if every_state else 1])
            else:
                self.control.configure(command, self.states)


def without_clock(case: Case) -> Case:
    """For a target whose clock cannot be set. Each command keeps its index."""
    if not any(isinstance(each, p4stf.Clock) for each in case.script.commands):
        return case
    commands = (p4stf.Wait() if isinstance(c, p4stf.Clock) else c for c in case.script.commands)
    return replace(case, script=replace(case.script, commands=tuple(commands)))


def without_halts(case: Case) -> Case:
    """Without the packets that cannot be judged: they may fail an `assert`, or never leave.

    If that is all of them, they stay, so that the verdict says why.
    """
    reference, commands = Reference(case), []
    most = None if reference.switch.has_asserts else 1
    for command in case.script.commands:
        if isinstance(command, p4stf.Packet):
            outcomes, _ = _some_outcomes(reference, command, most)
            if not outcomes or any(each.failed for each in outcomes):
                continue
            reference.keep([outcomes[0].memory])
        else:
            reference.control.configure(command, reference.states)
        commands.append(command)
    script = replace(case.script, commands=tuple(commands))
    return replace(case, script=script) if script.packets else case


class Recording:
    """A test in the making: a script's commands, each with what it caused."""

    def __init__(self, filename: str = "") -> None:
        self._filename = filename
        self._commands: list[p4stf.Command] = []
        self.notes: dict[int, list[str]] = defaultdict(list)
        """What a reader should know, by the index of the command that it follows."""
        self.failures: list[str] = []
        """The notes on each `assert` that fails."""

    @property
    def script(self) -> p4stf.Script:
        return p4stf.Script(tuple(self._commands), self._filename)

    def add(self, command: p4stf.Command) -> None:
        if not isinstance(command, p4stf.Expectation):
            self._commands.append(command)

    def add_sent(self, expectations: Sequence[p4stf.Expect]) -> None:
        self._commands += expectations or [p4stf.NoPacket()]

    def add_reading(self, check: Check, value: int | None, why_none: str) -> None:
        if value is None:
            name = check.counter if isinstance(check, p4stf.CheckCounter) else check.register
            self.note(f"{name}({check.index}) is not checked: {why_none}")
        else:
            self._commands.append(replace(check, comparison=p4stf.Comparison.EQUAL, value=value))

    def note(self, text: str) -> None:
        self.notes[max(len(self._commands) - 1, 0)].append(text)


def reads_as_checks(script: p4stf.Script) -> p4stf.Script:
    """With a check for each value that a line reads, so that a recording can state it."""
    commands: list[p4stf.Command] = []
    for each in script.commands:
        match each:
            case p4stf.RegisterRead(register, index):
                commands.append(p4stf.CheckRegister(register, index, line=each.line))
            case p4stf.CounterRead(counter, index) | p4stf.CheckCounter(counter, index, None):
                commands += (
                    p4stf.CheckCounter(counter, index, u, line=each.line) for u in p4stf.Unit
                )
            case _:
                commands.append(each)
    return replace(script, commands=tuple(commands))


def predict(
    case: Case, *, undefined: Undefined = Undefined.ANY, observer: Observer | None = None
) -> p4stf.Script:
    """The script as a test, with what the reference sends and reads for its expectations."""
    return record(case, undefined=undefined, observer=observer).script


def record(
    case: Case, *, undefined: Undefined = Undefined.ANY, observer: Observer | None = None
) -> Recording:
    """`predict`, with its notes.

    The packets are those of the all-zero reading, which is sure to be allowed. A digit is `*` if it
    is unknown, or differs in another outcome with the same ports and lengths.
    """
    case = replace(case, script=reads_as_checks(case.script))
    reference = Reference(case, undefined=undefined, observer=observer)
    recording, zero = Recording(case.script.filename), _zero_outcomes(case)
    for index, command in enumerate(case.script.commands):
        if isinstance(command, Check):
            first, *others = {reference.control.reading(command, s) for s in reference.states}
            value = first if isinstance(first, int) and not others else None
            recording.add_reading(command, value, "its value is left open")
            continue
        recording.add(command)
        if not isinstance(command, p4stf.Packet):
            reference.control.configure(command, reference.states)
            continue
        outcomes, are_all = _some_outcomes(reference, command)
        is_open = not are_all or len(outcomes) > 1 or bool(_port_origins(outcomes))
        chosen = next(each for at, each in zero if at == index) if is_open else outcomes[0]
        alike = [each for each in outcomes if _has_shape_of(chosen, each)]
        if not are_all or _port_origins(outcomes) or len(set(map(_visible, outcomes))) > 1:
            origins = _port_origins(outcomes).union(*(each.choices for each in outcomes))
            rules = ", ".join(sorted({origin.rule for origin in origins}))
            recording.note(f"other outcomes are allowed too, and this one was chosen [{rules}]")
        _add_outcome(recording, chosen, alike)
        states = [each.memory for each in alike[: _FOLLOWED_STATES if are_all else 1]]
        reference.keep(states or [chosen.memory.fork()])
    return recording


def _zero_outcomes(case: Case) -> Iterator[tuple[int, Outcome]]:
    """It runs only as far as it is asked to."""
    for index, (outcome,) in Reference(case, undefined=Undefined.ZERO).steps():
        yield index, outcome


def _some_outcomes(
    reference: Reference, packet: p4stf.Packet, most: int | None = None
) -> tuple[list[Outcome], bool]:
    """And whether they are all."""
    switch, found, are_all = reference.switch, [], True
    try:
        for state in reference.states:
            for outcome in switch.each_outcome(state, packet.port, packet.data):
                found.append(outcome)
                if len(found) == most or (switch.may_race and len(found) > _LISTED_ORDERS):
                    return found, False
    except BoundReached:
        are_all = False
    return found, are_all


def _add_outcome(recording: Recording, chosen: Outcome, alike: list[Outcome]) -> None:
    if chosen.halted:
        recording.note(chosen.halted)
    if chosen.failed:
        recording.failures.append(chosen.halted)
        return
    expectations = []
    for first, *others in zip(*map(_by_port, (chosen, *alike)), strict=True):
        data, unknown = int.from_bytes(first.data), int.from_bytes(first.unknown)
        for other in others:
            unknown |= int.from_bytes(other.unknown) | data ^ int.from_bytes(other.data)
        mask = unknown.to_bytes(len(first.data))
        expectations.append(p4stf.Expect.of(parts(first.port)[0], first.data, mask))
    recording.add_sent(expectations)


def _by_port(outcome: Outcome) -> list[Output]:
    return sorted(outcome.outputs, key=lambda output: parts(output.port)[0])


def _has_shape_of(chosen: Outcome, other: Outcome) -> bool:
    return (
        chosen.halted == other.halted
        and len(chosen.outputs) == len(other.outputs)
        and all(
            may_be(theirs.port, parts(ours.port)[0]) and len(ours.data) == len(theirs.data)
            for ours, theirs in zip(_by_port(chosen), _by_port(other), strict=True)
        )
    )


def _port_origins(outcomes: list[Outcome]) -> set[Origin]:
    return {o for each in outcomes for output in each.outputs for o in parts(output.port)[2]}


def _visible(outcome: Outcome) -> Hashable:
    sent = tuple((parts(o.port)[:2], o.data, o.unknown) for o in _by_port(outcome))
    return outcome.halted, sent
