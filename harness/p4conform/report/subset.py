"""A smallest set of tests that reaches all that the whole set does."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Set
from typing import NamedTuple

_SOLVER_STEPS = 20_000_000
"""A bound in Z3's own units, so that the answer does not depend on the machine."""


class Subset(NamedTuple):
    names: list[str]
    smallest: bool
    """Whether no smaller one exists. Otherwise no test can be left out of this one."""


def smallest_subset(reached: Mapping[str, Set[Hashable]]) -> Subset:
    """`reached` gives the goals that each test reaches."""
    by_goal: defaultdict[Hashable, set[str]] = defaultdict(set)
    for name, goals in reached.items():
        for goal in goals:
            by_goal[goal].add(name)
    needs: list[frozenset[str]] = []
    for need in sorted(set(map(frozenset, by_goal.values())), key=lambda n: (len(n), sorted(n))):
        if not any(smaller <= need for smaller in needs):
            needs.append(need)
    forced = {name for need in needs if len(need) == 1 for name in need}
    needs = [need for need in needs if len(need) > 1]
    exact = _exact(needs) if needs else set()
    chosen = _greedy(needs) if exact is None else exact
    return Subset(sorted(forced | chosen), exact is not None)


def _exact(needs: list[frozenset[str]]) -> set[str] | None:
    import z3

    context = z3.Context()
    names = sorted(frozenset().union(*needs))
    kept = {name: z3.Bool(f"test{number}", context) for number, name in enumerate(names)}
    optimizer = z3.Optimize(ctx=context)
    optimizer.set("rlimit", _SOLVER_STEPS)
    for need in needs:
        optimizer.add(z3.Or([kept[name] for name in sorted(need)]))
    for variable in kept.values():
        optimizer.add_soft(z3.Not(variable))
    if optimizer.check() != z3.sat:
        return None
    model = optimizer.model()
    return {name for name, variable in kept.items() if z3.is_true(model.eval(variable))}


def _greedy(needs: list[frozenset[str]]) -> set[str]:
    chosen: set[str] = set()
    while unmet := [need for need in needs if not need & chosen]:
        candidates = sorted(frozenset().union(*unmet))
        chosen.add(max(candidates, key=lambda name: sum(name in need for need in unmet)))
    for name in sorted(chosen):
        if all(need & (chosen - {name}) for need in needs):
            chosen.remove(name)
    return chosen
