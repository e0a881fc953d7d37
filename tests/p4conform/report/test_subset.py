from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from p4conform.report import subset

TESTS = st.dictionaries(st.sampled_from("abcdefg"), st.frozensets(st.integers(0, 7)))


def union(reached, names):
    return set().union(*(reached[name] for name in names))


@settings(derandomize=True, max_examples=40, deadline=None)
@given(TESTS)
def test_no_smaller_subset_reaches_as_much(reached):
    names, smallest = subset.smallest_subset(reached)
    assert smallest
    assert union(reached, names) == union(reached, reached)
    for fewer in combinations(reached, len(names) - 1) if names else ():
        assert union(reached, fewer) != union(reached, reached)


def test_past_the_bound_the_subset_is_still_complete(monkeypatch):
    monkeypatch.setattr(subset, "_SOLVER_STEPS", 1)
    reached = {"a": {1, 2}, "b": {2, 3}, "c": {3, 1}}
    assert subset.smallest_subset(reached) == (["a", "b"], False)
