"""Facts about the state that every packet keeps, guessed from the program and then proved.

Each says that a cell is as it was before any packet, or else passes a test. So each holds at the
start, and after whatever a script writes. Those that a packet can break are dropped, until the
rest prove one another.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from functools import cache
from itertools import product
from typing import NamedTuple

from p4conform.prove.links import Link
from p4conform.prove.steps import Contents, Hop, Step
from p4conform.symbolic.state import Access
from p4conform.symbolic.world import World, all_equal, every, some
from p4interp.values.scalar import Operation, Scalar, equal, less
from p4interp.values.symbolic import Form, Term, bounds, terms_in, variables_in

_NUMBERS = 12
_FIXED_INDICES = 8
_LOW_BITS = 3
_SMALL = 8
_VALUES = 32


class _Test(Enum):
    AMONG = auto()
    AT_MOST = auto()
    AT_LEAST = auto()
    DIFFERS = auto()
    BIT_IS_CLEAR = auto()
    BIT_IS_SET = auto()

    def passes(self, value: Scalar, number: int) -> Scalar:
        match self:
            case _Test.AT_MOST:
                return less(value, number + 1)
            case _Test.AT_LEAST:
                return less(value, number) ^ 1
            case _Test.DIFFERS:
                return equal(value, number) ^ 1
            case _Test.BIT_IS_CLEAR | _Test.BIT_IS_SET:
                return equal(value >> number & 1, int(self is _Test.BIT_IS_SET))
        return equal(value, number)


class OneCell(NamedTuple):
    store: str
    at: int | None
    """None stands for all."""
    field: int
    by_field: bool
    """Whether it is enough that this field is as it was, and not the whole element."""
    test: _Test
    numbers: tuple[int, ...]
    """It must pass the test with one of them."""

    def assumed(self, readings: Sequence[Access], start: Contents) -> Scalar:
        return every(self._holds(each, start) for each in readings if each.store == self.store)

    def broken(self, hop: Hop, start: Contents) -> Scalar:
        own = (each for each in hop.writes if each.store == self.store)
        return some(each.when & (self._holds(each, start) ^ 1) for each in own)

    def _holds(self, access: Access, start: Contents) -> Scalar:
        first = start(access.store, access.at)
        part = slice(self.field, self.field + 1) if self.by_field else slice(None)
        elsewhere = 0 if self.at is None else equal(access.at, self.at) ^ 1
        same = all_equal(access.cells[part], first.cells[part])
        passes = some(self.test.passes(access.cells[self.field], n) for n in self.numbers)
        return elsewhere | first.is_unset | (access.is_unset ^ 1) & (same | passes)


Fact = OneCell | Link


def kept_by(
    world: World, steps: Sequence[Step], start: Contents, facts: Iterable[Fact]
) -> list[Fact]:
    """The most of the facts that no step breaks while they hold. Raises `BoundReached`."""
    readings = list(dict.fromkeys(each for s in steps for hop in s.hops for each in hop.readings))
    start = cache(start)
    before: dict[Fact, Scalar] = {}
    broken: dict[Fact, Scalar] = {}
    for fact in facts:
        world.check_time()
        before[fact] = fact.assumed(readings, start)
        broken[fact] = some(step.condition & fact.broken(step.hops[-1], start) for step in steps)
    while model := world.solve([every(before[f] for f in broken), some(broken.values())]):
        broken = {fact: when for fact, when in broken.items() if not model[when]}
    return list(broken)


def guesses(steps: Sequence[Step], shapes: Sequence[Access]) -> Iterator[OneCell]:
    """`shapes` has one element of each store, with a variable in each cell."""
    accesses = [each for s in steps for hop in s.hops for part in hop for each in part]
    for shape in shapes:
        own = [each for each in accesses if each.store == shape.store]
        fixed = dict.fromkeys(each.at for each in own if isinstance(each.at, int))
        indices = [None, *list(fixed)[:_FIXED_INDICES]]
        for field, cell in enumerate(shape.cells):
            values = [each.cells[field] for each in own]
            found = _tests(values, [step.condition for step in steps], bounds(cell)[1])
            tests = [(_Test.AMONG, ()), *((test, (number,)) for test, number in found)]
            manners = (False, True) if len(shape.cells) > 1 else (False,)
            for index, by_field, test in product(indices, manners, tests):
                yield OneCell(shape.store, index, field, by_field, *test)


def listed_values(
    world: World, steps: Sequence[Step], start: Contents, facts: Sequence[OneCell]
) -> Iterator[OneCell]:
    """For each field that the facts are about, all that packets can put there, if it is little."""
    readings = [each for step in steps for each in step.hops[-1].readings]
    writes = [(step.condition, each) for step in steps for each in step.hops[-1].writes]
    for store, at, field in dict.fromkeys(each[:3] for each in facts):
        fact = OneCell(store, at, field, True, _Test.AMONG, ())
        for _ in range(_VALUES):
            new = [(when & fact.broken(Hop((), (w,)), start), w) for when, w in writes]
            model = world.suppose([fact.assumed(readings, start), some(when for when, _ in new)])
            if model is None:
                yield fact
                break
            value = next(model[write.cells[field]] for when, write in new if model[when])
            fact = fact._replace(numbers=(*fact.numbers, value))


def _tests(values: list[Scalar], context: list[Scalar], most: int) -> Iterator[tuple[_Test, int]]:
    """By the numbers that are written to a field, and those that it is compared with."""
    found = list(range(most + 1)) if most < _SMALL else [0]
    pending = values[:]
    for value in pending:
        if isinstance(value, int):
            found.append(value)
        elif isinstance(value, Term) and value.form is Form.SELECT:
            pending += (each for each in value.operands[1:] if each not in pending)
        elif isinstance(value, Term):
            found.append(value.high)
    held = variables_in(values)
    for term in terms_in([*values, *context]):
        if term.form in (Operation.EQUAL, Operation.LESS):
            numbers = [each for each in term.operands if isinstance(each, int)]
            found += numbers if numbers and held & variables_in([term]) else ()
    numbers = list(dict.fromkeys(found))[:_NUMBERS]
    for number in dict.fromkeys(each + by for each in numbers for by in (0, -1, 1)):
        if 0 <= number <= most:
            yield from ((test, number) for test in (_Test.AT_MOST, _Test.AT_LEAST, _Test.DIFFERS))
    for bit in range(min(most.bit_length(), _LOW_BITS)):
        yield from ((_Test.BIT_IS_CLEAR, bit), (_Test.BIT_IS_SET, bit))
