"""Holds a compiled NAP program to its meaning, on the reference or on a target."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from random import Random

import p4stf
from p4conform.case import Case
from p4conform.minimize.passes.editing import chunks, without
from p4conform.nap import packet
from p4conform.nap import tree as n
from p4conform.nap.meaning import BrokenPromise, Meaning, Tally
from p4conform.nap.p4 import Design, write_p4
from p4conform.nap.packet import Arrival
from p4conform.nap.traffic import Traffic, case_of, keeps_pace
from p4conform.reference import Reference, predict
from p4conform.targets.protocol import Accepted, Ran, Target, Unsupported

SMALL_SLOT_BITS = 6
_PACKETS = 300
_SWEPT_PACKETS = 1200
_STEADY_PACKETS = 1200
_SHRINKING_RUNS = 150
_SHRINKING_PACKETS = 15_000

_Sent = list[tuple[p4stf.Sent, ...]]


class CannotCheck(Exception):
    """The target does not run the program, for a reason that is no fault of either."""


@dataclass(frozen=True, slots=True)
class Failure:
    message: str
    arrivals: Sequence[Arrival]
    """Up to the packet that shows it."""
    right: dict[str, int] | None = None
    """Fields of that packet, if the fault is in what left."""


@dataclass(slots=True)
class Checked:
    packets: int = 0
    tallies: list[Tally] = field(default_factory=list)
    """For each dictionary. The errors are those of steady traffic on small tables."""
    message: str = ""
    case: Case | None = None
    """The shrunk failure, with what should have left."""
    unchecked: str = ""
    """A promise that no answer put to the test."""


def check(
    design: Design, target: Target | None, seed: int = 0, write: Callable[[Design], str] = write_p4
) -> Checked:
    """With no target, on the reference. Raises `CannotCheck`."""
    design = _with_every_dictionary_asked(design)
    checked = Checked(tallies=[Tally() for _ in design.layouts])
    for sized, arrivals, measured in _trials(design, Random(seed)):
        trial = _Trial(sized, write(sized), target)
        meaning = Meaning(sized)
        failure = trial.failure(arrivals, meaning)
        checked.packets += len(arrivals)
        if failure:
            failure = trial.shrunk(failure)
            checked.message, checked.case = failure.message, trial.saved(failure)
            return checked
        for index, (total, tally) in enumerate(
            zip(checked.tallies, meaning.tallies(), strict=True)
        ):
            checked.tallies[index] = replace(
                tally if index in measured else total,
                answers=total.answers + tally.answers,
                held=total.held + tally.held,
                lapsed=total.lapsed + tally.lapsed,
            )
    checked.unchecked = "\n".join(_unchecked(design, checked.tallies))
    return checked


def _with_every_dictionary_asked(design: Design) -> Design:
    """Where the handler never queries a dictionary, each add becomes an `add_query`."""
    queried = {call.dictionary for call in design.program.calls() if call.queries}

    def asking(statement: n.Statement) -> n.Statement:
        match statement:
            case n.If(condition, then, otherwise):
                return n.If(condition, (*map(asking, then),), (*map(asking, otherwise),))
            case n.Call(dictionary) if dictionary not in queried:
                return replace(statement, queries=True)
        return statement

    handler = tuple(map(asking, design.program.handler))
    return replace(design, program=replace(design.program, handler=handler))


def _unchecked(design: Design, tallies: list[Tally]) -> Iterator[str]:
    for layout, tally in zip(design.layouts, tallies, strict=True):
        name = layout.dictionary.name
        calls = [each for each in design.program.calls() if each.dictionary is layout.dictionary]
        has_keys = any(each.adds for each in calls)
        if calls and not tally.answers:
            yield f"no packet reached a query of {name}, so it is not checked"
        elif has_keys and not tally.held:
            yield f"no packet asked {name} for a key that was added before, so it is not checked"
        elif has_keys and not tally.lapsed:
            yield f"no packet asked {name} for a key past its window, so the window is not checked"


def _trials(design: Design, random: Random) -> Iterator[tuple[Design, list[Arrival], list[int]]]:
    """Small tables first, as their failures shrink best. Each names the layouts it measures."""
    tiny, small = design.shrunk(2), design.shrunk(SMALL_SLOT_BITS)
    swept = any(each.rotation.cleaning for each in design.layouts)
    yield tiny, Traffic(tiny, random).bursty(_SWEPT_PACKETS if swept else _PACKETS), []
    yield design, Traffic(design, random).bursty(_PACKETS), []
    for layout in design.layouts:
        yield design, Traffic(design, random).at_edges(layout, _PACKETS), []
    for rotation in dict.fromkeys(each.rotation for each in small.layouts):
        in_a_step = min(2 << SMALL_SLOT_BITS, _STEADY_PACKETS // (rotation.panes + 3))
        measured = [at for at, each in enumerate(small.layouts) if each.rotation == rotation]
        yield small, Traffic(small, random).steady(rotation, in_a_step, _STEADY_PACKETS), measured


@dataclass(frozen=True, slots=True)
class _Trial:
    design: Design
    source: str
    target: Target | None

    def _case(self, arrivals: Sequence[Arrival]) -> Case:
        return case_of(self.design, arrivals, "failure", self.source)

    def _layout(self, arrival: Arrival) -> dict[str, int]:
        return packet.probe_fields(self.design.program) | arrival.layout()

    def _run(self, arrivals: Sequence[Arrival]) -> _Sent | str:
        """What left for each packet, or why the run came to nothing."""
        case = self._case(arrivals)
        if self.target is None:
            sent: _Sent = []
            for _, (first, *others) in Reference(case).steps():
                if others or any(any(each.unknown) for each in first.outputs):
                    return "what the program sends depends on something unspecified"
                sent.append(tuple(p4stf.Sent(1, each.data) for each in first.outputs))
            return sent
        match observed := self.target.run(case):
            case Ran(responses):
                return [each.sent for each in responses]
            case Accepted():
                raise CannotCheck(f"{self.target.name} runs no packets")
            case Unsupported(message):
                raise CannotCheck(f"{self.target.name} does not support the program: {message}")
        return f"{type(observed).__name__.lower()}: {observed.message}"

    def failure(
        self, arrivals: Sequence[Arrival], meaning: Meaning | None = None
    ) -> Failure | None:
        meaning = meaning or Meaning(self.design)
        if isinstance(outcome := self._run(arrivals), str):
            return Failure(outcome, arrivals)
        for count, (arrival, sent) in enumerate(zip(arrivals, outcome, strict=True), 1):
            layout = self._layout(arrival)
            if [(each.port, 8 * len(each.data)) for each in sent] != [(1, sum(layout.values()))]:
                message = "the frame should leave once, on port 1 and at its length, and does not"
                return Failure(message, arrivals[:count], {})
            try:
                meaning.process(arrival, packet.unpacked(layout, sent[0].data))
            except BrokenPromise as broken:
                return Failure(str(broken), arrivals[:count], dict(broken.right))
        return None

    def shrunk(self, failure: Failure) -> Failure:
        """Leave out packets, as long as those that stay are dense enough for cleaning."""
        runs = packets = 0
        while True:
            for chunk in chunks(len(failure.arrivals)):
                fewer = without(tuple(failure.arrivals), chunk)
                if runs >= _SHRINKING_RUNS or packets >= _SHRINKING_PACKETS:
                    return failure
                if not keeps_pace(self.design, fewer):
                    continue
                runs, packets = runs + 1, packets + len(fewer)
                if (found := self.failure(fewer)) and (found.right is None) == (
                    failure.right is None
                ):
                    failure = found
                    break
            else:
                return failure

    def saved(self, failure: Failure) -> Case:
        """Its test expects what the reference sends if that is right, or else the true answer."""
        case = self._case(failure.arrivals)
        if self.target and not replace(self, target=None).failure(failure.arrivals):
            return replace(case, script=predict(case))
        if failure.right is None:
            return case
        *earlier, last = failure.arrivals
        layout = self._layout(last)
        wild = {
            name: (1 << width) - 1 for name, width in layout.items() if name not in failure.right
        }
        wanted = p4stf.Expect.of(
            1, packet.packed(layout, failure.right), packet.packed(layout, wild)
        )
        expected = iter([p4stf.Expect(1)] * len(earlier) + [wanted])
        commands: list[p4stf.Command] = []
        for command in case.script.commands:
            commands += (
                [command, next(expected)] if isinstance(command, p4stf.Packet) else [command]
            )
        return replace(case, script=p4stf.Script(tuple(commands)))
