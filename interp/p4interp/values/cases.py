"""Takes the branches out of a condition, so that the solver sees only what arithmetic must decide.

Two programs that do the same in another order leave terms that share almost nothing, and Z3 would
compare them bit by bit. Here each term becomes its cases: values with no branch in them, each with
a binary decision diagram that says when. Equal values are then the same term.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from random import Random

from p4interp.values.scalar import Operation, Scalar, select
from p4interp.values.solver import Solver, Undecided
from p4interp.values.symbolic import Form, Term, evaluate, is_condition, rebuilt, terms_in

FEW_TERMS = 800
"""Z3 is quick enough with fewer."""
_NEVER, _ALWAYS = 0, 1
_MOST_STEPS = 1_000_000
_MOST_CASES = 400
_EFFORT = 500_000
_LOGIC = (Operation.AND, Operation.OR, Operation.XOR, Form.SELECT)


class _TooLarge(Exception):
    pass


class Simplifier:
    """It keeps what it has worked out for the next condition. `tick` is called now and then."""

    def __init__(self, solver: Solver, tick: Callable[[], None]) -> None:
        self._anew = partial(_Cases, solver, tick)
        self._cases = self._anew()

    def __call__(self, condition: Scalar) -> Scalar:
        """One that holds just when the condition does."""
        if not isinstance(condition, Term) or len(terms_in([condition])) < FEW_TERMS:
            return condition
        try:
            return self._cases.simplified(condition)
        except (_TooLarge, RecursionError):
            self._cases = self._anew()
            return condition


class _Diagrams:
    """Each is a number. It tests the atoms in the order in which they were met."""

    def __init__(self) -> None:
        self._atoms: list[Term] = []
        self._nodes = [(_MOST_STEPS, _NEVER, _NEVER), (_MOST_STEPS, _ALWAYS, _ALWAYS)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._chosen: dict[tuple[int, int, int], int] = {}

    def new(self, atom: Term) -> int:
        self._atoms.append(atom)
        return self._node((len(self._atoms) - 1, _ALWAYS, _NEVER))

    def both(self, a: int, b: int) -> int:
        return self.choose(a, b, _NEVER) if a < b else self.choose(b, a, _NEVER)

    def choose(self, test: int, then: int, otherwise: int) -> int:
        if test <= _ALWAYS or then == otherwise:
            return then if test else otherwise
        if (then, otherwise) == (_ALWAYS, _NEVER):
            return test
        if (found := self._chosen.get(key := (test, then, otherwise))) is None:
            if len(self._chosen) > _MOST_STEPS:
                raise _TooLarge
            a, b, c = self._nodes[test], self._nodes[then], self._nodes[otherwise]
            top = min(a[0], b[0], c[0])
            _, a1, a0 = a if a[0] == top else (top, test, test)
            _, b1, b0 = b if b[0] == top else (top, then, then)
            _, c1, c0 = c if c[0] == top else (top, otherwise, otherwise)
            high, low = self.choose(a1, b1, c1), self.choose(a0, b0, c0)
            found = self._chosen[key] = high if high == low else self._node((top, high, low))
        return found

    def term(self, diagram: int) -> Scalar:
        @cache
        def made(number: int) -> Scalar:
            atom, high, low = self._nodes[number]
            return number if number <= _ALWAYS else select(self._atoms[atom], made(high), made(low))

        return made(diagram)

    def _node(self, node: tuple[int, int, int]) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self._nodes)
            self._nodes.append(node)
        return self._numbers[node]


class _Cases(_Diagrams):
    def __init__(self, solver: Solver, tick: Callable[[], None]) -> None:
        super().__init__()
        self._solver, self._tick, self._random = solver, tick, Random(0)
        self._cases: dict[Term, dict[Scalar, int]] = {}
        self._known: dict[Scalar, int] = {0: _NEVER, 1: _ALWAYS}
        """When each condition holds."""
        self._tests: dict[Term, list[tuple[Term, int]]] = {}
        """For each value, the atoms that compare it with a number."""

    def simplified(self, root: Term) -> Scalar:
        inner = set(terms_in(each for each in terms_in([root]) if not is_condition(each)))
        for term in [each for each in root.domain.terms if each in inner]:
            self._tick()
            if is_condition(term):
                self._known[term] = self._holds(term, _ALWAYS)
            elif term not in self._cases:
                self._cases[term] = self._split(term)
        return self.term(self._holds(root, _ALWAYS))

    def _holds(self, condition: Scalar, care: int) -> int:
        """When it holds and `care` does. Values that differ only elsewhere then make no atom."""
        if condition in self._known:
            return self.both(care, self._known[condition])
        assert isinstance(condition, Term)
        self._tick()
        if care == _NEVER:
            return _NEVER
        if condition.form not in _LOGIC or not all(map(is_condition, condition.operands)):
            for value, when in self._combined(condition):
                if value != 1 and self.both(care, when):
                    care = self.choose(when, self.both(care, self._atom(value)), care)
            return care
        first, second, third = (*condition.operands, 0)[:3]
        yes = self._holds(first, care)
        no = self.choose(yes, _NEVER, care)
        match condition.form:
            case Operation.AND:
                return self._holds(second, yes)
            case Operation.OR:
                return self.choose(yes, _ALWAYS, self._holds(second, no))
            case Operation.XOR:
                return self.choose(self._holds(second, care), no, yes)
        return self.choose(yes, self._holds(second, yes), self._holds(third, no))

    def _split(self, term: Term) -> dict[Scalar, int]:
        cases: dict[Scalar, int] = {}
        for value, when in self._combined(term):
            cases[value] = self.choose(when, _ALWAYS, cases.get(value, _NEVER))
            if len(cases) > _MOST_CASES:
                return {term: _ALWAYS}
        return cases

    def _combined(self, term: Term) -> Iterator[tuple[Scalar, int]]:
        """A value may come twice. A shift by an open count stays whole."""
        if term.form is Form.VARIABLE:
            yield term, _ALWAYS
        elif term.form is Form.SELECT and not _is_step_of_shift(term):
            test, *arms = term.operands
            taken = self._known[test]
            for arm, care in zip(arms, (taken, self.choose(taken, _NEVER, _ALWAYS)), strict=True):
                yield from self._within(arm, care)
        else:
            taken_so_far: list[tuple[tuple[Scalar, ...], int]] = [((), _ALWAYS)]
            for each in term.operands:
                taken_so_far = [
                    ((*values, value), when)
                    for values, care in taken_so_far
                    for value, when in self._within(each, care)
                ]
            yield from ((rebuilt(term, *values), when) for values, when in taken_so_far)

    def _within(self, value: Scalar, care: int) -> Iterator[tuple[Scalar, int]]:
        if isinstance(value, Term) and value not in self._cases:
            if value.form is Form.TRUNCATE:
                self._cases[value] = self._split(value)
            else:
                holds = self._holds(value, _ALWAYS)
                self._cases[value] = {1: holds, 0: self.choose(holds, _NEVER, _ALWAYS)}
        cases = self._cases[value] if isinstance(value, Term) else {value: _ALWAYS}
        return ((each, both) for each, when in cases.items() if (both := self.both(care, when)))

    def _atom(self, value: Scalar) -> int:
        """What is known of comparisons with numbers is built in, so no case needs both of two."""
        if value in self._known:
            return self._known[value]
        assert isinstance(value, Term)
        if value.form is Operation.XOR and value.operands[1] == 1:
            return self.choose(self._atom(value.operands[0]), _NEVER, _ALWAYS)
        if value.form is Operation.EQUAL and self._always_holds(value):
            self._known[value] = _ALWAYS
            return _ALWAYS
        diagram = self.new(value)
        if value.form in (Operation.EQUAL, Operation.LESS) and isinstance(value.operands[1], int):
            subject, number = value.operands
            for other, known in self._tests.setdefault(subject, []):
                diagram = self._related(value, other, diagram, known, number - other.operands[1])
            self._tests[subject].append((value, diagram))
        self._known[value] = diagram
        return diagram

    def _always_holds(self, atom: Term) -> bool:
        samples = (evaluate([atom], lambda v: self._random.getrandbits(v.width)) for _ in range(2))
        with suppress(Undecided):
            return all(map(all, samples)) and self._solver.solve([atom ^ 1], _EFFORT) is None
        return False

    def _related(self, new: Term, old: Term, diagram: int, known: int, above: int) -> int:
        """The new test's number is `above` the old one's."""
        if old.form is Operation.EQUAL:
            holds = above > 0 if new.form is Operation.LESS else above == 0
            return self.choose(known, int(holds), diagram)
        if new.form is Operation.LESS and above >= 0:
            return self.choose(known, _ALWAYS, diagram)
        return self.choose(known, _NEVER, diagram) if above >= 0 else self.both(known, diagram)


def _is_step_of_shift(term: Term) -> bool:
    _, shifted, plain = term.operands
    if isinstance(shifted, Term) and shifted.form is Form.TRUNCATE:
        shifted = shifted.operands[0]
    is_shift = isinstance(shifted, Term) and shifted.form in (Form.SHIFT_LEFT, Form.SHIFT_RIGHT)
    return is_shift and shifted.operands[0] is plain
