"""Both domains describe what plain integers do."""

import operator

from hypothesis import given, settings
from hypothesis import strategies as st

from p4interp.diagnostics import NOWHERE
from p4interp.values import scalar
from p4interp.values.concrete import Concrete, may_be, parts
from p4interp.values.scalar import Origin, equal, less, ones, select
from p4interp.values.solver import Solver
from p4interp.values.symbolic import Symbolic, bounds

WIDTH = 9
ALL = ones(WIDTH)
ORIGIN = Origin("a.rule", NOWHERE)

OPERATIONS = {
    "add": lambda a, b: (a + b) & ALL,
    "subtract": lambda a, b: (a - b) & ALL,
    "multiply": lambda a, b: (a * b) & ALL,
    "divide": lambda a, b: a // (b | 1),
    "modulo": lambda a, b: a % (b | 1),
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "equal": equal,
    "less": less,
    "minimum": lambda a, b: scalar.minimum(a + b, ALL) & ALL,
    "select": lambda a, b: select(a & 1, b, 5),
    "select-constants": lambda a, b: scalar.shift_right(b, select(a & 1, 3, 1) + 1, WIDTH),
    "shift-left": lambda a, b: scalar.shift_left(a, b & 15, WIDTH),
    "shift-right": lambda a, b: scalar.shift_right(a, b & 15, WIDTH),
    "sign-extend": lambda a, b: scalar.signed(a & 15, 4) & ALL,
    "negative-shift": lambda a, b: (a - b) >> 3 & ALL,
    "concatenate": lambda a, b: (a << 4 | b & 15) >> 2 & ALL,
}

numbers = st.one_of(st.sampled_from([0, 1, 2, 255, 256, ALL]), st.integers(0, ALL))
trees = st.recursive(
    st.one_of(numbers, st.sampled_from("xy")),
    lambda inner: st.tuples(st.sampled_from(sorted(OPERATIONS)), inner, inner),
    max_leaves=6,
)


def evaluate(tree, **variables):
    if isinstance(tree, tuple):
        name, left, right = tree
        return OPERATIONS[name](evaluate(left, **variables), evaluate(right, **variables))
    return variables.get(tree, tree)


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(trees, numbers, numbers, numbers, numbers)
def test_unknown_bits_cover_the_true_result(tree, x, y, x_hidden, y_hidden):
    def hide(value, mask):
        return value & ~mask | Concrete().unknown(WIDTH, ORIGIN) & mask

    result = evaluate(tree, x=hide(x, x_hidden), y=hide(y, y_hidden))
    assert may_be(result, evaluate(tree, x=x, y=y))


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(trees, numbers, numbers)
def test_a_term_has_the_true_result(tree, x, y):
    domain = Symbolic()
    a, b = domain.variable("x", WIDTH), domain.variable("y", WIDTH)
    term, expected = evaluate(tree, x=a, y=b), evaluate(tree, x=x, y=y)
    low, high = bounds(term)
    assert low <= expected <= high
    assert Solver().solve([equal(a, x), equal(b, y)])[term] == expected


def test_bits_that_cannot_depend_on_an_unknown_stay_known():
    low_nibble = Concrete().unknown(4, ORIGIN)
    assert parts((low_nibble | 0xA0) + 0x100) == (0x1A0, 0xF, {ORIGIN})
    assert low_nibble & 0xF0 == 0
    assert less(low_nibble, 16) == 1
    assert equal(low_nibble, 16) == 0
    assert parts(low_nibble * 4)[1] == 0x3C
