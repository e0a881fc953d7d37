"""The model against the reference on generated programs, with and without its faults."""

from collections import Counter
from functools import cache

import pytest

from p4conform.generate import generate_case
from p4conform.generate.options import GenerateOptions
from p4conform.oracle.judge import judge
from p4conform.targets.tofino import TofinoTarget
from p4conform.targets.tofino.faults import Fault


@cache
def generated(arch, seed):
    case = generate_case(seed, GenerateOptions(arch=arch, profiles=("tofino",)))
    return case, TofinoTarget().run(case)


def verdict(case, observed):
    return judge(case, observed, latitude=TofinoTarget.latitude).verdict.value


@pytest.mark.parametrize("arch", ["v1model", "tna"])
@pytest.mark.parametrize("seeds", [16, pytest.param(300, marks=pytest.mark.slow)])
def test_generated_programs_fit_and_raise_no_alarm(arch, seeds):
    verdicts = Counter(verdict(*generated.__wrapped__(arch, seed)) for seed in range(seeds))
    assert verdicts.keys() <= {"agree", "portability", "unsupported", "inconclusive"}
    assert verdicts["agree"] + verdicts["portability"] >= 0.9 * seeds


@pytest.mark.parametrize("fault", [fault.value for fault in Fault])
def test_each_fault_is_found(fault):
    faulty = TofinoTarget([fault])

    def caught(seed):
        case, sound = generated("v1model", seed)
        observed = faulty.run(case)
        return observed != sound and verdict(case, observed) == "violation"

    assert any(map(caught, range(200)))


def test_an_unknown_fault_is_refused_with_the_known_ones():
    with pytest.raises(ValueError, match="lost-carry"):
        TofinoTarget(["lost-marbles"])


def test_a_seed_always_gives_the_same_case():
    assert generated.__wrapped__("tna", 3) == generated.__wrapped__("tna", 3)
