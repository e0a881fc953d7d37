"""A condition that is taken by its cases holds just when it did."""

from itertools import product
from operator import add, and_, mul, or_, xor
from random import Random

import pytest

from p4interp.values.cases import Simplifier
from p4interp.values.scalar import equal, less, select, shift_left, shift_right
from p4interp.values.solver import Solver
from p4interp.values.symbolic import Symbolic, evaluate


@pytest.fixture
def simplified(monkeypatch):
    monkeypatch.setattr("p4interp.values.cases.FEW_TERMS", 0)
    return Simplifier(Solver(), lambda: None)


@pytest.mark.parametrize("seed", range(6))
def test_on_every_value_of_its_variables(seed, simplified):
    random, domain = Random(seed), Symbolic()
    variables = [domain.variable(name, 3) for name in "xy"]
    numbers, conditions = variables[:], [variables[0] & 1]
    for _ in range(25):
        a, b = random.choice(numbers), random.choice([*numbers, *range(8)])
        p, q = random.choices(conditions, k=2)
        shifted = random.choice((shift_left, shift_right))(a, b, 3)
        numbers += random.choice((add, mul, and_, xor))(a, b) & 7, select(p, a, b), shifted
        conditions += random.choice((equal, less))(a, b), random.choice((and_, or_, xor))(p, q)
        conditions += p ^ 1, select(p, q, equal(variables[1], random.randrange(8)))
    after = list(map(simplified, conditions))
    for values in product(range(8), repeat=2):
        given = dict(zip(variables, values, strict=True)).__getitem__
        assert evaluate(after, given) == evaluate(conditions, given)


def test_branches_in_another_order_leave_nothing_to_solve(simplified):
    domain = Symbolic()
    kind, x, y = (domain.variable(name, 128) for name in "kxy")
    one, two = equal(kind, 1), equal(kind, 2)
    first = select(one, x, select(two, y, 3)) * y
    second = select(two, y * y, select(one, x, 3) * y)
    assert simplified(equal(first, second)) == 1
