from collections import Counter

from p4conform.generate.choices import SeededChoices
from p4conform.generate.features import Feature
from p4conform.generate.leaning import features_toward
from p4conform.generate.selection import choose_features


def features_over_seeds(count, **options):
    return Counter(
        f
        for seed in range(count)
        for f in choose_features(seed, SeededChoices(seed), **options).features
    )


def test_streams_of_one_seed_are_independent():
    assert SeededChoices(1).bits(64) == SeededChoices(1).bits(64)
    assert SeededChoices(1).bits(64) != SeededChoices(1, "packets").bits(64)


def test_a_weight_of_zero_is_never_chosen():
    choices = SeededChoices(0)
    assert {choices.weighted(((0, "a"), (1, "b"), (0, "c"))) for _ in range(50)} == {"b"}


def test_edgy_values_stay_in_range_and_reach_the_edges_of_both_signs():
    choices = SeededChoices(0)
    assert {choices.edgy_bits(1) for _ in range(100)} == {0, 1}
    values = {choices.edgy_bits(64) for _ in range(500)}
    assert {0, 1, 2**63 - 1, 2**63, 2**64 - 1} <= values
    assert all(0 <= value < 2**64 for value in values)


def test_a_turned_down_feature_stays_on_in_a_few_programs():
    counts = features_over_seeds(500, turned_down=frozenset({Feature.EXIT}))
    assert 5 <= counts[Feature.EXIT] <= 40
    assert counts[Feature.RETURN] > 250


def test_a_feature_that_the_profile_leaves_out_never_appears():
    only = frozenset({Feature.LOOP})
    assert not features_over_seeds(200, left_out=only, turned_down=only, favoured=only)[
        Feature.LOOP
    ]


def test_about_a_tenth_of_programs_read_unspecified_values():
    assert 30 <= features_over_seeds(500)[Feature.UNSPECIFIED] <= 70


def test_leaning_makes_the_features_of_a_missed_rule_likelier():
    favoured = features_toward(frozenset({"stack.pop-front"}))
    assert Feature.STACK in favoured
    plain, leaning = features_over_seeds(300), features_over_seeds(300, favoured=favoured)
    assert leaning[Feature.STACK] > plain[Feature.STACK] + 30
