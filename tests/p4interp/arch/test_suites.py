"""The public tests of PSA, the BPF architectures and TNA."""

import pytest
import yaml

from p4conform.case import Case, program_of
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.reference import Undefined
from p4conform.shipped import corpora_folder


@pytest.mark.slow
@pytest.mark.parametrize(
    "pattern", ["p4c/p4_16_samples/psa-*.stf", "p4c/p4_16_samples/*bpf*.stf", "tofino/stf/*.stf"]
)
def test_just_the_excluded_tests_fail(shared, pattern):
    suites = shared / "suites"
    excluded = yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())["test-zero"]
    tests = {str(test.relative_to(suites)): test for test in suites.glob(pattern)}
    failing = {
        name
        for name, test in tests.items()
        if run_test(Case.read(program_of(test), test), undefined=Undefined.ZERO).status
        is not Status.PASS
    }
    assert tests
    assert failing == tests.keys() & excluded.keys()
