"""Replays a suspected difference between two programs on the concrete interpreter."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.oracle.demands import Observed
from p4conform.oracle.exact import explain
from p4conform.oracle.matching import pairing
from p4conform.oracle.replay import follow
from p4conform.prove.outputs import HasPort
from p4conform.prove.overtaking import Overtaking
from p4conform.prove.replay import Passage, after_script, given_inputs, passages, up_to_packet
from p4conform.prove.state import Array, Side, agreements, unit_of
from p4conform.prove.steps import Stimulus
from p4conform.reference import Reference
from p4conform.symbolic.sharing import Sharing
from p4conform.targets.protocol import Ran, Response
from p4interp.arch.stateful import RegisterArray
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics import layout
from p4interp.semantics.cells import Kept
from p4interp.semantics.concurrency import INTERLEAVING
from p4interp.semantics.flow import BoundReached, Thunk
from p4interp.semantics.outcomes import Outcome
from p4interp.values.concrete import Filled, parts
from p4interp.values.scalar import Domain, Origin, Scalar, ones
from p4interp.values.solver import Model
from p4interp.values.symbolic import variables_in
from p4stf import Sent

FILLINGS = (0, -1, 0x5555_5555_5555_5555, -0x5555_5555_5555_5556)
"""Each gives one real outcome of a program. Between them they set each unknown bit both ways."""
_FILLINGS_FROM_A_MODEL = 4
_VARIED_FILLINGS = 2
_FEW_PACKETS = 32
_GLANCED_SIZES = (1, 2, 4, 16, 64)
_ANYTHING = "what is sent or stored"
_SENT = "what is sent"
_ONLY_EXACT = "though `test` passes both, since it takes each unspecified bit on its own"

Chosen = Sequence[tuple[Origin, int]]
_Check = p4stf.CheckRegister | p4stf.CheckCounter


class Difference(NamedTuple):
    message: str
    scripts: tuple[p4stf.Script, ...]
    """One for each program, or one for both. They expect what only one of the two can do."""


class _Choosing:
    """Gives the unknowns of each place in turn; others are a filling or, with a seed, random."""

    def __init__(self, filling: int, seed: int | None = None, chosen: Chosen = ()) -> None:
        self._filling, self._seed, self._chosen = Filled(filling), seed, chosen
        self.was_asked = False
        self.anew()

    def anew(self) -> _Choosing:
        self._random, self._left = Random(self._seed), list(self._chosen)
        return self

    def unknown(self, width: int, origin: Origin) -> Scalar:
        self.was_asked = True
        if origin.rule == INTERLEAVING and (self._chosen or self._seed is not None):
            # A pass that is overtaken runs again, and must then get the same values.
            return 0
        if found := next(
            (each for each in self._left if each[0].position == origin.position), None
        ):
            self._left.remove(found)
            return found[1] & ones(width)
        if self._seed is None:
            return self._filling.unknown(width, origin)
        return self._random.getrandbits(width)


def _while_they_matter(domains: Iterable[_Choosing]) -> Iterator[Domain]:
    """One run stands for all if it meets no unknown."""
    for domain in domains:
        yield domain.anew()
        if not domain.was_asked:
            return


def fillings(model: Model, conditions: Iterable[Scalar]) -> Iterator[int]:
    """The usual ones, and then the values that the model gives to unknowns of the conditions."""
    yield from FILLINGS
    unknowns = (each for each in variables_in(conditions) if each in each.domain.origins)
    values = {model[each] for each in unknowns if each.width > 1} - {0}
    yield from sorted(values)[:_FILLINGS_FROM_A_MODEL]


def checks_of(array: Array, index: int) -> list[_Check]:
    """The commands that read an element, as far as STF can."""
    if isinstance(array, Kept) or (array.size is None and array.table is None):
        return []
    if array.holds(index) != 1:
        return []
    if not isinstance(array, RegisterArray):
        units = [unit for unit in p4stf.Unit if unit.value in (unit_of(array) or unit.value)]
        return [p4stf.CheckCounter(array.name, index, unit) for unit in units]
    halves = ("lo", "hi") if len(list(layout.leaves(array.type))) > 1 else ("",)
    return [p4stf.CheckRegister(array.name, index, part=half) for half in halves]


class Comparing(NamedTuple):
    """What counts as the same, in two programs."""

    sharings: Sequence[Sharing]
    tick: Thunk
    """It ends a replay when the time is spent."""
    ignored: Collection[str] = ()
    has_port: HasPort | None = None
    """If only some ports count."""
    is_lenient: bool = True
    may_race: bool = False
    """Whether copies may do more by interleaving than one after another."""
    overtakes: bool = False
    """Whether an example may need copies that interleave."""

    def one_run(self, case: Case, domain: Domain) -> Reference:
        """The reference, with a domain that makes each choice."""
        reference = Reference(case, domain=domain, is_lenient=self.is_lenient)
        if self.overtakes:
            Overtaking(reference.switch)
        return reference


def confirm(
    cases: Sequence[Case],
    wider: int,
    stimuli: Sequence[Stimulus],
    comparing: Comparing,
    tried: Iterable[int] = FILLINGS,
    chosen: Chosen = (),
    exactly: bool = True,
) -> Difference | None:
    """Something that the other case can do and case `wider` cannot.

    Their scripts send the packets of the stimuli, and end in checks of the same cells. `chosen`
    has the values that the solver gave to the other's unknowns. Unless `exactly`, it is taken on
    trust that the unknown bits of case `wider` can be anything together.
    """
    domains = [*map(_Choosing, tried), *(_Choosing(0, seed) for seed in range(_VARIED_FILLINGS))]
    domains[1:1] = [_Choosing(0, None, chosen)] if chosen else []
    is_short = len(stimuli) <= _FEW_PACKETS
    for domain in _while_they_matter(domains[: None if is_short else 1]) if stimuli else ():
        found = None
        with suppress(BoundReached, p4stf.StfError):
            found = _first_unmatched(cases, wider, stimuli, comparing, domain)
        if found is None:
            continue
        count, what, is_sure = found
        cut = [replace(each, script=up_to_packet(each.script, count)) for each in cases]
        # What is learned shows when the packet comes again.
        for shown in (cut, [_sending(each, each.script.packets[-1]) for each in cut])[
            : 1 + ("learned" in what)
        ]:
            if plain := _shown(shown, wider, domains, comparing):
                return plain
        if not is_sure:
            continue
        proviso = given_inputs(stimuli[:count], or_zero=what == _SENT)
        message = f"they differ in {what}{proviso}; STF cannot show that"
        return Difference(message, tuple(dict.fromkeys(each.script for each in cut)))
    return _shown(cases, wider, domains, comparing) if is_short and exactly else None


def at_a_glance(cases: Sequence[Case], wider: int, comparing: Comparing) -> Difference | None:
    """What a few plain packets show after the cases' commands. That costs little."""
    random = Random(0)
    contents = [data for size in _GLANCED_SIZES for data in (bytes(size), random.randbytes(size))]
    with suppress(BoundReached, UnsupportedError):
        references = [after_script(case, Filled(0)) for case in cases]
        for packet in (p4stf.Packet(0, data) for data in contents):
            ours, theirs = (each.outcomes(packet)[0].outputs for each in references)
            if [(o.port, o.data) for o in ours] != [(o.port, o.data) for o in theirs]:
                sending = [_sending(case, packet) for case in cases]
                return confirm(sending, wider, [Stimulus(packet, 0, None, {})], comparing, [0])
    return None


def _first_unmatched(
    cases: Sequence[Case],
    wider: int,
    stimuli: Sequence[Stimulus],
    comparing: Comparing,
    domain: Domain,
) -> tuple[int, str, bool] | None:
    """After how many packets they differ, and in what, when both get the same inputs.

    That is not sure if the wider can race, since only its orders of whole passes are listed.
    """
    able, unable = comparing.one_run(cases[1 - wider], domain), Reference(cases[wider])
    narrow, wide = comparing.sharings[1 - wider], comparing.sharings[wider]

    def counted(outcome: Outcome) -> Outcome:
        has_port = comparing.has_port or (lambda port: 1)
        return replace(outcome, outputs=tuple(o for o in outcome.outputs if has_port(o.port) != 0))

    def unlike(seen: Passage, other: Passage) -> str:
        if seen.outcome.halted or other.outcome.halted:
            return "" if seen.outcome.halted and other.outcome.halted else "halting"
        sent = [Sent(parts(o.port)[0], o.data) for o in counted(seen.outcome).outputs]
        may_vanish = comparing.has_port and any(parts(o.port)[1] for o in other.outcome.outputs)
        if pairing(counted(other.outcome), sent) is None and not may_vanish:
            return _SENT
        ours = Side(unable.switch, wide, other.before, other.outcome.memory)
        theirs = Side(able.switch, narrow, seen.before, seen.outcome.memory)
        same = agreements(ours, theirs, ignored=comparing.ignored)
        return next((what for what, holds in same if holds == 0), "")

    tick = comparing.tick
    both = zip(
        passages(able, stimuli, tick, narrow), passages(unable, stimuli, tick, wide), strict=True
    )
    is_sure = True
    for count, (seen, allowed) in enumerate(both, 1):
        is_sure &= not (comparing.may_race and unable.switch.may_race)
        del seen[1:]
        reasons = [unlike(seen[0], each) for each in allowed]
        if all(reasons):
            return count, reasons[0], is_sure
        if seen[0].outcome.halted:
            break
        allowed[:] = [each for each, why in zip(allowed, reasons, strict=True) if not why]
    return None


def _sending(case: Case, packet: p4stf.Packet) -> Case:
    return replace(case, script=p4stf.Script((*case.script.commands, packet)))


def _shown(
    cases: Sequence[Case], wider: int, domains: Iterable[_Choosing], comparing: Comparing
) -> Difference | None:
    """A difference that the script shows by itself."""
    able, unable = cases[1 - wider], cases[wider]
    judged: set[Ran | None] = set()
    with suppress(BoundReached, p4stf.StfError):
        for seen in (observed(comparing.one_run(able, d)) for d in _while_they_matter(domains)):
            if seen in judged:
                continue
            judged.add(seen)
            if seen is None and not any(_halts(unable)):
                message = f"{able.filename} halts on this packet, and {unable.filename} does not"
                return Difference(message, tuple(dict.fromkeys(case.script for case in cases)))
            if seen is not None and (fields := _departure(seen, unable)):
                names = f"{able.filename} meets this test and {unable.filename} cannot"
                message = f"{names}: they differ in {fields}"
                scripts = (_expecting(case.script, seen) for case in cases)
                return Difference(message, tuple(dict.fromkeys(scripts)))
    return None


def observed(reference: Reference) -> Ran | None:
    """What its case does, where its domain leaves no bit open. None if it halts."""
    responses = []
    for index, command in enumerate(reference.case.script.commands):
        if isinstance(command, p4stf.Packet):
            outcome = reference.outcomes(command)[0]
            if outcome.halted:
                return None
            reference.keep([outcome.memory])
            sent = tuple(Sent(parts(each.port)[0], each.data) for each in outcome.outputs)
            responses.append(Response(index, sent))
        elif isinstance(command, _Check):
            reading = reference.control.reading(command, reference.states[0])
            responses.append(Response(index, reading=parts(reading)[0]))
        else:
            reference.control.configure(command, reference.states)
    return Ran(tuple(responses))


def _departure(seen: Ran, unable: Case) -> str:
    """In what the other case cannot do what one was seen to do, if in anything."""
    commands = enumerate(unable.script.commands)
    places = (n for n, each in commands if isinstance(each, p4stf.Packet | _Check))
    pairs = zip(seen.responses, places, strict=True)
    moved = [replace(each, command=place) for each, place in pairs]
    replay = follow(Reference(unable), moved)
    if replay.mismatch:
        return ", ".join(replay.mismatch.fields[:4]) or _ANYTHING
    if (replay.open or not replay.is_decided) and explain(
        unable, Observed(moved)
    ).unexplained is not None:
        return f"{_ANYTHING}, {_ONLY_EXACT}" if replay.is_decided else _ANYTHING
    return "halting" if unable.script.packets and all(_halts(unable)) else ""


def _halts(case: Case) -> list[bool]:
    """For each outcome of its last packet."""
    *_, (_, outcomes) = Reference(case).steps()
    return [bool(each.halted) for each in outcomes]


def _expecting(script: p4stf.Script, seen: Ran) -> p4stf.Script:
    commands: list[p4stf.Command] = []
    responses = iter(seen.responses)
    for command in script.commands:
        if isinstance(command, _Check):
            commands.append(replace(command, value=next(responses).reading or 0))
            continue
        commands.append(command)
        if isinstance(command, p4stf.Packet):
            expected = [p4stf.Expect.of(each.port, each.data) for each in next(responses).sent]
            commands += expected or [p4stf.NoPacket()]
    return p4stf.Script(tuple(commands))
