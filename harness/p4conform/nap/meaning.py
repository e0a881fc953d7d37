"""What a NAP program may answer: each dictionary as the list of its adds, and a clock.

It knows which keys share a slot, and nothing of panes, marks or registers.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from p4conform.nap import packet
from p4conform.nap import tree as n
from p4conform.nap.p4 import Design
from p4conform.nap.packet import Arrival
from p4conform.nap.structures import Layout, Structure

_Answer = int | None
"""None where a FoldDict does not have the key."""


class BrokenPromise(Exception):
    def __init__(self, message: str, right: Mapping[str, int]) -> None:
        super().__init__(message)
        self.right = right
        """What fields of the probe header or of the frame would hold with no error at all."""


class _Add(NamedTuple):
    number: int
    time: int
    key: int
    slots: tuple[int, ...]
    fingerprint: int
    inputs: Mapping[n.Variable, int]


@dataclass(slots=True)
class Tally:
    """Sums over the answers of one dictionary."""

    answers: int = 0
    held: int = 0
    """The answers for a key that an earlier packet added inside the window."""
    lapsed: int = 0
    """The answers for a key of which an add has left the window."""
    samples: int = 0
    """The answers that could have shown the structure's kind of error."""
    measured: float = 0
    predicted: float = 0


class _Dictionary:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.tally = Tally()
        self._fold = layout.dictionary.fold
        self._adds: list[_Add] = []
        self._numbers = count()
        self._lapsed: set[int] = set()
        self._states: dict[tuple[int, int, int], n.State] = {}
        """The fold of each run of adds so far, by its first add, its last and its length."""
        self._now = self._start = 0
        """The time, and the start of the current tumbling window."""

    def advance(self, now: int) -> None:
        """Tumbling windows follow one another, but after one with no packet they start anew."""
        tick = self.layout.rotation.tick
        interval = self.layout.rotation.step * tick
        if now >= self._start + 2 * interval:
            self._start = now - now % tick
        elif now >= self._start + interval:
            self._start += interval
        self._now = now

    def add(self, key: int, values: Mapping[n.Variable, int]) -> None:
        inputs = {each: values[each] for each in (self._fold.inputs if self._fold else ())}
        self._adds.append(
            _Add(next(self._numbers), self._now, key, *self.layout.places(key), inputs)
        )

    def _window(self) -> tuple[list[_Add], list[_Add]]:
        """The adds that may still count, and the later ones that must."""
        rotation, window = self.layout.rotation, self.layout.dictionary.window
        if window.kind is n.WindowKind.WITHIN:
            self._forget(self._now - rotation.longest + 1)
            optional = sum(self._now - each.time >= window.low for each in self._adds)
            return self._adds[:optional], self._adds[optional:]
        is_last = window.kind is n.WindowKind.LAST
        self._forget(self._start - is_last * rotation.step * rotation.tick)
        return [], [each for each in self._adds if not is_last or each.time < self._start]

    def _forget(self, before: int) -> None:
        while self._adds and self._adds[0].time < before:
            self._lapsed.add(self._adds.pop(0).key)

    def _value(self, adds: list[_Add]) -> _Answer:
        if not self._fold:
            return min(len(adds), 1)
        if self.layout.dictionary.class_ is n.Class.COUNT:
            return len(adds)

        def run(length: int) -> tuple[int, int, int]:
            return adds[0].number, adds[length - 1].number, length

        done = next((at for at in range(len(adds), 0, -1) if run(at) in self._states), 0)
        state = self._states[run(done)] if done else {}
        for length, each in enumerate(adds[done:], done + 1):
            state = self._states[run(length)] = self._fold.after(state, each.inputs)
        return state.get(self._fold.read)

    def hold(self, key: int, answer: _Answer, *, just_added: bool) -> None:
        """Raises `BrokenPromise` unless a query for the key may give this answer now."""
        optional, certain = self._window()
        slots, fingerprint = self.layout.places(key)
        own = [[each for each in adds if each.key == key] for adds in (optional, certain)]
        true = [self._value(adds) for adds in _suffixes(*own)]
        if self.layout.structure.is_sketch:
            rows = ([e for e in optional + certain if e.slots[r] == s] for r, s in enumerate(slots))
            most = min(self._value(row) or 0 for row in rows)
            allowed: list[_Answer] = list(range(true[0] or 0, most + 1))
        else:
            near = [[each for each in adds if each.slots == slots] for adds in (optional, certain)]
            alike = [[each for each in adds if each.fingerprint == fingerprint] for adds in near]
            allowed = [self._value(adds) for adds in _suffixes(*alike)]
            allowed += [self._value([])] * (sum(map(len, alike)) < sum(map(len, near)))
        if answer not in allowed:
            raise self._broken(key, answer, true)
        window = self.layout.dictionary.window
        newest = self._adds[-1] if just_added else None
        self.tally.held += any(each is not newest for each in own[1 if window.low else 0])
        self.tally.lapsed += key in self._lapsed
        self._count(key, answer, true, optional + certain, is_certain=bool(own[1]))

    def _count(
        self, key: int, answer: _Answer, true: list[_Answer], adds: list[_Add], is_certain: bool
    ) -> None:
        tally, structure = self.tally, self.layout.structure
        tally.answers += 1
        telling = {Structure.BLOOM: not true[-1], Structure.SKETCH: bool(adds)}
        if self._now >= self.layout.dictionary.window.high and telling.get(structure, is_certain):
            tally.samples += 1
            keys, error = list(dict.fromkeys(each.key for each in adds)), self.layout.error
            if self.layout.fingerprint:
                # The first key keeps a slot, so each key risks more than those before it.
                earlier = keys.index(key)
                tally.predicted += (earlier + 1) * error(earlier + 1) - earlier * error(earlier)
            else:
                tally.predicted += error(len(keys))
            if structure is Structure.SKETCH:
                tally.measured += max((answer or 0) - (true[-1] or 0), 0) / len(adds)
            else:
                tally.measured += answer not in true

    def _broken(self, key: int, answer: _Answer, true: list[_Answer]) -> BrokenPromise:
        dictionary = self.layout.dictionary
        fields = []
        for name, width in reversed(dictionary.key.items()):
            key, value = divmod(key, 1 << width)
            fields.append(f"{name} = {value:#x}")
        said, *wanted = ("nothing" if each is None else str(each) for each in (answer, *true))
        message = (
            f"at {self._now / 1e9:.6f} s, {dictionary.name} answers {said} for "
            f"{{{'; '.join(reversed(fields))}}}, but in {dictionary.window} the key has "
            f"{' or '.join(list(dict.fromkeys(wanted))[:4])}, and no error that "
            f"`{dictionary.direction.value}` allows explains that"
        )
        if true[0] is None or not self._fold:
            return BrokenPromise(message, {f"found_{dictionary.name}": true[0] or 0})
        found = {f"found_{dictionary.name}": 1} if dictionary.class_ is n.Class.FOLD else {}
        return BrokenPromise(message, found | {f"value_{dictionary.name}": true[0]})


def _suffixes(optional: list[_Add], certain: list[_Add]) -> Iterator[list[_Add]]:
    """What each allowed length of the window holds, the shortest first."""
    return (optional[start:] + certain for start in reversed(range(len(optional) + 1)))


class Meaning:
    """Runs the handler on the answers that a program reported, and holds each to its promise."""

    def __init__(self, design: Design) -> None:
        self._program = design.program
        self._dictionaries = {each.dictionary: _Dictionary(each) for each in design.layouts}

    def tallies(self) -> list[Tally]:
        return [each.tally for each in self._dictionaries.values()]

    def process(self, arrival: Arrival, report: Mapping[str, int]) -> None:
        """`report` has the fields of the frame that left. Raises `BrokenPromise`."""
        for each in self._dictionaries.values():
            each.advance(arrival.time)
        values = arrival.values()
        for call in n.execute(self._program.handler, values):
            model, key = self._dictionaries[call.dictionary], n.evaluate(call.key, values)
            if call.adds:
                model.add(key, values)
            if call.queries:
                answer = _reported(call.dictionary, report)
                model.hold(key, answer, just_added=call.adds)
                if call.target and answer is not None:
                    values[call.target] = answer
        for name in (*packet.VERDICTS, *arrival.layout()):
            if report[name] != (right := values[packet.FIELDS[name]]) and name != "udp.checksum":
                message = f"at {arrival.time / 1e9:.6f} s, {name} is {report[name]}"
                raise BrokenPromise(f"{message}, but the handler gives {right}", {name: right})


def calls_without_error(
    program: n.Program, burst: Sequence[Mapping[str, int]]
) -> list[tuple[n.Call, int]]:
    """The calls and keys of the last packet, if no dictionary errs or forgets."""
    states: dict[tuple[n.Dictionary, int], n.State] = {}
    calls: list[tuple[n.Call, int]] = []
    for fields in burst:
        values, calls = Arrival(0, fields).values(), []
        for call in n.execute(program.handler, values):
            fold, key = call.dictionary.fold, n.evaluate(call.key, values)
            calls.append((call, key))
            state = states.get((call.dictionary, key))
            if call.adds:
                state = fold.after(state or {}, values) if fold else {}
                states[call.dictionary, key] = state
            if call.target and state is not None:
                values[call.target] = state[fold.read] if fold else 1
            elif call.target and call.dictionary.class_ is not n.Class.FOLD:
                values[call.target] = 0
    return calls


def _reported(dictionary: n.Dictionary, report: Mapping[str, int]) -> _Answer:
    found, value = report[f"found_{dictionary.name}"], report[f"value_{dictionary.name}"]
    if dictionary.class_ is n.Class.EXIST:
        return found
    return value if found or dictionary.class_ is n.Class.COUNT else None
