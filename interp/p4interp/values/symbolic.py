"""The symbolic domain: terms over variables.

Terms are shared, so equal terms are the same object, and each knows bounds on its value. They are
handed to Z3 only when a question is asked, by `p4interp.values.solver`; most never are.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Iterable, Sequence
from enum import Enum, auto
from typing import Any

from p4interp.values.scalar import Open, Operation, Origin, Scalar, digest, ones, select

_FEW = 64
_WIDE = 512
_WINDOW_NODES = 3000


class Form(Enum):
    """The terms that are not an `Operation`."""

    VARIABLE = auto()
    """Its name."""
    SHIFT_LEFT = auto()
    """A term and a count."""
    SHIFT_RIGHT = auto()
    TRUNCATE = auto()
    """A term, and how many of its low bits."""
    SELECT = auto()
    DIGEST = auto()
    """A name, and the term that a function of that name is applied to."""


class Term(Open):
    __slots__ = ("domain", "form", "high", "low", "operands", "values")

    def __init__(
        self,
        domain: Symbolic,
        form: Form | Operation,
        operands: tuple[Any, ...],
        low: int,
        high: int,
    ) -> None:
        self.domain = domain
        self.form = form
        self.operands = operands
        self.low = low
        self.high = high
        self.values: frozenset[int] | None = None
        """All that it can be, where those are few."""

    @property
    def width(self) -> int:
        """The bits that hold it, with one for the sign if it may be negative."""
        if self.low < 0:
            return max((~self.low).bit_length(), max(self.high, 0).bit_length()) + 1
        return max(self.high.bit_length(), 1)

    def few_values(self) -> Collection[int] | None:
        return self.values

    def natural(self) -> Scalar:
        return self & ones(max(self.high, 0).bit_length())

    def combine(self, operation: Operation, left: Scalar, right: Scalar) -> Scalar:
        if isinstance(left, int) and operation in _COMMUTATIVE:
            left, right = right, left
        simpler = _simplify(operation, left, right)
        if simpler is not None:
            return simpler
        low, high = _bounds(operation, *bounds(left), *bounds(right))
        term = self.domain.term(operation, (left, right), low, high)
        if isinstance(term, Term) and self.values and operation in _ARITHMETIC:
            apply = _ARITHMETIC[operation]
            if isinstance(right, int):
                term.values = frozenset(apply(value, right) for value in self.values)
            elif isinstance(left, int):
                term.values = frozenset(apply(left, value) for value in self.values)
            elif (lefts := _values(left)) and (rights := _values(right)):
                results = frozenset(apply(a, b) for a in lefts for b in rights)
                term.values = results if len(results) <= _FEW else None
        return term

    def __lshift__(self, count: int) -> Scalar:
        if not count:
            return self
        term = self.domain.term(
            Form.SHIFT_LEFT, (self, count), self.low << count, self.high << count
        )
        return self._mapped(term, lambda value: value << count)

    def __rshift__(self, count: int) -> Scalar:
        if not count:
            return self
        inner, by = self.operands[0], self.operands[-1]
        if self.form is Form.SHIFT_RIGHT:
            return inner >> by + count  # type: ignore[no-any-return]
        if self.form is Form.SHIFT_LEFT:
            return inner << by - count if by >= count else inner >> count - by  # type: ignore[no-any-return]
        if self.form is Operation.OR:
            for kept, lost in (self.operands, self.operands[::-1]):
                if bounds(lost)[0] >= 0 and not bounds(lost)[1] >> count:
                    return kept >> count  # type: ignore[no-any-return]
        if self.form is Form.TRUNCATE and by > count:
            return inner >> count & ones(by - count)  # type: ignore[no-any-return]
        low, high = self.low >> count, self.high >> count
        term = self.domain.term(Form.SHIFT_RIGHT, (self, count), low, high)
        return self._mapped(term, lambda value: value >> count)

    def truncated(self, width: int) -> Scalar:
        if self.low >= 0 and self.high <= ones(width):
            return self
        if _low_zeros(self) >= width:
            return 0
        if self.form is Operation.OR:
            for kept, lost in (self.operands, self.operands[::-1]):
                if _low_zeros(lost) >= width:
                    return kept & ones(width)  # type: ignore[no-any-return]
        whole, low = self.operands if self.form is Form.SHIFT_RIGHT else (self, 0)
        if whole.width > max(_WIDE, 2 * width) and whole.low >= 0:
            return _Window().of(whole, low, width)
        return self.cut(width)

    def cut(self, width: int) -> Scalar:
        """`truncated`, with no attempt to look inside."""
        if self.low >= 0 and self.high <= ones(width):
            return self
        inner = self.operands[0] if self.form is Form.TRUNCATE else self
        term = self.domain.term(Form.TRUNCATE, (inner, width), 0, ones(width))
        return self._mapped(term, lambda value: value & ones(width))

    def select(self, then: Scalar, otherwise: Scalar) -> Scalar:
        # Each path that forks late merges the same stores again.
        made, key = self.domain.selects, (self, then, otherwise)
        if (found := made.get(key)) is None:
            found = made[key] = self._select(then, otherwise)
        return found

    def _select(self, then: Scalar, otherwise: Scalar) -> Scalar:
        if self.form is Operation.XOR and self.operands[1] == 1:
            return select(self.operands[0], otherwise, then)
        if isinstance(then, Term) and then.form is Form.SELECT and then.operands[0] is self:
            then = then.operands[1]
        if then == otherwise:
            return then
        (a_low, a_high), (b_low, b_high) = bounds(then), bounds(otherwise)
        low, high = min(a_low, b_low), max(a_high, b_high)
        if low >= 0 and high <= 1:
            if isinstance(then, int):
                return self | otherwise if then else (self ^ 1) & otherwise
            if isinstance(otherwise, int):
                return (self ^ 1) | then if otherwise else self & then
        term = self.domain.term(Form.SELECT, (self, then, otherwise), low, high)
        a, b = _values(then), _values(otherwise)
        if isinstance(term, Term) and a and b and len(a | b) <= _FEW:
            term.values = a | b
        return term

    def digest(self, name: str, function: Callable[[int], int], width: int) -> Scalar:
        self.domain.functions[name] = function
        return self.domain.term(Form.DIGEST, (name, self), 0, ones(width))

    def _mapped(self, term: Scalar, function: Callable[[int], int]) -> Scalar:
        if isinstance(term, Term) and self.values:
            term.values = frozenset(map(function, self.values))
            if len(term.values) == 1:
                return min(term.values)
        return term

    def __str__(self) -> str:
        return str(self.operands[0]) if self.form is Form.VARIABLE else "(a term)"


class _Window:
    """Takes a few bits of a term as wide as a packet from its parts, so that Z3 sees only those."""

    def __init__(self) -> None:
        self._made: dict[tuple[Term, int, int], Scalar] = {}

    def of(self, value: Scalar, low: int, width: int) -> Scalar:
        if not isinstance(value, Term) or width <= 0 or low >= value.width:
            return 0 if isinstance(value, Term) else value >> low & ones(max(width, 0))
        if (value, low, width) not in self._made:
            self._made[value, low, width] = self._make(value, low, width)
        return self._made[value, low, width]

    def _make(self, term: Term, low: int, width: int) -> Scalar:
        first, second = term.operands[0], term.operands[-1]
        natural = all(each.low >= 0 for each in term.operands if isinstance(each, Term))
        if natural and term.width > _WIDE and len(self._made) < _WINDOW_NODES:
            match term.form:
                case Form.SELECT:
                    return select(first, *(self.of(arm, low, width) for arm in term.operands[1:]))
                case Form.SHIFT_RIGHT:
                    return self.of(first, low + second, width)
                case Form.SHIFT_LEFT:
                    zeros = max(second - low, 0)
                    return self.of(first, max(low - second, 0), width - zeros) << zeros
                case Form.TRUNCATE:
                    return self.of(first, low, min(width, second - low))
                case Operation.AND | Operation.OR | Operation.XOR:
                    join: Callable[[Any, Any], Scalar] = _ARITHMETIC[term.form]
                    return join(self.of(first, low, width), self.of(second, low, width))
        shifted = term >> low
        return shifted.cut(width) if isinstance(shifted, Term) else shifted & ones(width)


class Symbolic:
    def __init__(self) -> None:
        self._terms: dict[tuple[object, ...], Term] = {}
        self.selects: dict[tuple[Term, Scalar, Scalar], Scalar] = {}
        self.count = 0
        """Of the unknowns so far. A path that is run again rewinds it, and gets the same ones."""
        self._most = 0
        self.origins: dict[Term, Origin] = {}
        """Of each variable that stands for an unspecified value."""
        self.drawn: list[tuple[Origin, Scalar]] = []
        """Each unknown so far, in order. Whoever wants those of one run empties it."""
        self.functions: dict[str, Callable[[int], int]] = {}
        """What each digest really computes."""

    def term(
        self, form: Form | Operation, operands: tuple[Any, ...], low: int, high: int
    ) -> Scalar:
        if low == high:
            return low
        key = (form, high, *operands)
        term = self._terms.get(key)
        if term is None:
            term = self._terms[key] = Term(self, form, operands, low, high)
        return term

    @property
    def terms(self) -> Iterable[Term]:
        """In the order in which they were made, so each comes after its operands."""
        return self._terms.values()

    def variable(self, name: str, width: int) -> Scalar:
        return self.term(Form.VARIABLE, (name,), 0, ones(width))

    def unknown(self, width: int, origin: Origin) -> Scalar:
        self.count += 1
        self._most = max(self._most, self.count)
        variable = self.variable(f"?{self.count}/{width}", width)
        if isinstance(variable, Term):
            self.origins[variable] = origin
        self.drawn.append((origin, variable))
        return variable

    def start_afresh(self) -> None:
        """The unknowns from here on are none of those so far, however the count was rewound."""
        self.count = self._most


def bounds(value: Scalar) -> tuple[int, int]:
    if isinstance(value, Term):
        return value.low, value.high
    assert isinstance(value, int)
    return value, value


def is_condition(value: object) -> bool:
    return bounds(value) == (0, 1) if isinstance(value, Term) else value in (0, 1)


def terms_in(values: Iterable[Scalar]) -> list[Term]:
    """Each once, in an order that is the same on every run."""
    seen: dict[Term, None] = {}
    pending = list(values)
    while pending:
        if isinstance(term := pending.pop(), Term) and term not in seen:
            seen[term] = None
            pending += term.operands
    return list(seen)


def variables_in(values: Iterable[Scalar]) -> set[Term]:
    return {term for term in terms_in(values) if term.form is Form.VARIABLE}


def evaluate(values: Sequence[Scalar], variable: Callable[[Term], int]) -> list[int]:
    """With a number for each variable, which is asked for once."""
    known = Substitution(lambda term: variable(term) if term.form is Form.VARIABLE else None)
    return [bounds(known(each))[0] for each in values]


class Substitution:
    """Builds terms again with other parts, and simplifies them on the way."""

    def __init__(self, replace: Callable[[Term], Scalar | None]) -> None:
        """`replace` gives what stands for a variable, or None; for any other term, a part of it."""
        self._replace = replace
        self._made: dict[Term, Scalar] = {}

    def __call__(self, value: Scalar) -> Scalar:
        made, pending = self._made, [(value, value)] if isinstance(value, Term) else []
        while pending:
            term, source = pending.pop()
            if term in made:
                continue
            if source is term and (other := self._replace(term)) is not None:
                if term.form is Form.VARIABLE or not isinstance(other, Term):
                    made[term] = other
                else:
                    pending += (term, other), (other, other)
            elif source is not term:
                made[term] = made[source]
            elif missing := [o for o in term.operands if isinstance(o, Term) and o not in made]:
                pending += ((each, each) for each in (term, *missing))
            else:
                parts = tuple(made[o] if isinstance(o, Term) else o for o in term.operands)
                made[term] = term if parts == term.operands else rebuilt(term, *parts)
        return made[value] if isinstance(value, Term) else value


def rebuilt(term: Term, a: Any, b: Any, c: Any = 0) -> Scalar:
    """A term of the same form with other operands."""
    if term.form is Form.SELECT:
        return select(a, b, c)
    if term.form is Form.DIGEST:
        return digest(a, term.domain.functions[a], b, term.width) & term.high
    if isinstance(term.form, Operation) and (isinstance(a, Term) or isinstance(b, Term)):
        either: Term = a if isinstance(a, Term) else b
        return either.combine(term.form, a, b)
    return _MEANINGS[term.form](a, b) + 0


def _low_zeros(value: Scalar) -> int:
    """How many of its lowest bits are plainly 0, as in the high part of a concatenation."""
    if isinstance(value, Term):
        return int(value.operands[1]) if value.form is Form.SHIFT_LEFT else 0
    number = bounds(value)[0]
    return (number & -number).bit_length() - 1


def _values(value: Scalar) -> frozenset[int] | None:
    if isinstance(value, Term):
        return value.values or (frozenset((0, 1)) if bounds(value) == (0, 1) else None)
    return frozenset(bounds(value))


_COMMUTATIVE = frozenset(Operation) - {
    Operation.SUBTRACT,
    Operation.DIVIDE,
    Operation.MODULO,
    Operation.LESS,
}
_ARITHMETIC: dict[Operation, Callable[[int, int], int]] = {
    Operation.ADD: operator.add,
    Operation.SUBTRACT: operator.sub,
    Operation.MULTIPLY: operator.mul,
    Operation.AND: operator.and_,
    Operation.OR: operator.or_,
    Operation.XOR: operator.xor,
}


_MEANINGS: dict[Form | Operation, Callable[[int, int], int]] = {
    Operation.DIVIDE: lambda a, b: a // b if b else 0,
    Operation.MODULO: lambda a, b: a % b if b else 0,
    Operation.EQUAL: operator.eq,
    Operation.LESS: operator.lt,
    Form.SHIFT_LEFT: operator.lshift,
    Form.SHIFT_RIGHT: operator.rshift,
    Form.TRUNCATE: lambda a, b: a & ones(b),
}
_MEANINGS.update(_ARITHMETIC.items())


def _simplify(operation: Operation, left: Scalar, right: Scalar) -> Scalar | None:
    if left is right:
        if operation in (Operation.AND, Operation.OR):
            return left
        if operation in (Operation.XOR, Operation.SUBTRACT, Operation.LESS, Operation.EQUAL):
            return int(operation is Operation.EQUAL)
    if not isinstance(left, Term):
        return None
    if not isinstance(right, int):
        if operation in (Operation.AND, Operation.OR) and _opposite(left, right):
            return int(operation is Operation.OR)
        return None
    match operation:
        case Operation.ADD | Operation.SUBTRACT | Operation.OR | Operation.XOR if right == 0:
            return left
        case Operation.ADD if left.form is Operation.ADD and isinstance(left.operands[1], int):
            return left.operands[0] + (left.operands[1] + right)  # type: ignore[no-any-return]
        case Operation.MULTIPLY | Operation.DIVIDE if right > 0 and right.bit_count() == 1:
            count = right.bit_length() - 1
            return left << count if operation is Operation.MULTIPLY else left >> count
        case Operation.MODULO if right > 0 and right.bit_count() == 1:
            return left & right - 1
        case Operation.AND if right == -1:
            return left
        case Operation.AND if right >= 0 and not right & (right + 1):
            return left.truncated(right.bit_length())
        case Operation.OR if left.low >= 0 and right & ones(left.width) == ones(left.width):
            return right
        case Operation.XOR if left.form is Operation.XOR and isinstance(left.operands[1], int):
            return left.operands[0] ^ (left.operands[1] ^ right)  # type: ignore[no-any-return]
        case Operation.EQUAL if left.values and right not in left.values:
            return 0
        case Operation.EQUAL if bounds(left) == (0, 1) and right in (0, 1):
            return left ^ right ^ 1
    return None


def _opposite(a: Scalar, b: Scalar) -> bool:
    return bounds(a) == (0, 1) and any(
        isinstance(one, Term) and one.form is Operation.XOR and one.operands == (other, 1)
        for one, other in ((a, b), (b, a))
    )


def _bounds(operation: Operation, a: int, a_high: int, b: int, b_high: int) -> tuple[int, int]:
    match operation:
        case Operation.ADD:
            return a + b, a_high + b_high
        case Operation.SUBTRACT:
            return a - b_high, a_high - b
        case Operation.MULTIPLY:
            corners = (a * b, a * b_high, a_high * b, a_high * b_high)
            return min(corners), max(corners)
        case Operation.DIVIDE:
            return 0, max(a_high, 0)
        case Operation.MODULO:
            return 0, max(min(a_high, b_high - 1), 0)
        case Operation.EQUAL:
            return 0, int(a <= b_high and b <= a_high)
        case Operation.LESS:
            return int(a_high < b), int(a < b_high)
        case Operation.AND if a >= 0 or b >= 0:
            return 0, min(high for low, high in ((a, a_high), (b, b_high)) if low >= 0)
    span = ones(max((end if end >= 0 else ~end).bit_length() for end in (a, a_high, b, b_high)))
    return 0 if a >= 0 and b >= 0 else ~span, span
