"""The reference on the public suites."""

from dataclasses import replace
from pathlib import Path
from random import Random

import pytest
import yaml

import p4interp
import p4stf
from p4conform.case import Case, program_of
from p4conform.generate import generate_case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.reference import Undefined, predict
from p4conform.shipped import corpora_folder
from p4interp.arch import user_externs

EXCLUSIONS = yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())
EXTERNS = Path(__file__).parents[3] / "docs" / "externs"


@pytest.fixture
def example_externs():
    p4interp.load_externs(EXTERNS / "externs.py")
    yield
    user_externs.USER_EXTERNS.clear()


def read(test):
    return Case.read(program_of(test), test)


def not_passing(shared, tests, **options):
    results = {test: run_test(read(test), **options) for test in tests}
    suites = shared / "suites"
    return {str(t.relative_to(suites)) for t, r in results.items() if r.status is not Status.PASS}


def test_a_users_extern_keeps_its_state(example_externs):
    assert run_test(read(EXTERNS / "accumulator.stf")).status is Status.PASS


def test_an_extern_with_no_implementation_is_unsupported():
    assert run_test(read(EXTERNS / "accumulator.stf")).status is Status.UNSUPPORTED


def test_the_tests_of_p4c(shared, example_externs):
    tests = sorted((shared / "suites/p4c/p4_16_samples").rglob("*.stf"))
    assert len(tests) == 266
    failed = not_passing(shared, tests, undefined=Undefined.ZERO)
    assert failed <= EXCLUSIONS["test-zero"].keys()
    assert not any("extern-funcs" in name for name in failed)


def test_no_false_alarm_on_what_bmv2_sent(shared):
    tests = sorted((shared / "suites/recorded").glob("*/*.stf"))
    failed = not_passing(shared, tests, strict=True)
    print(f"{len(tests) - len(failed)} of {len(tests)} pass")
    assert tests and failed <= EXCLUSIONS["recorded"].keys()


def with_one_bit_flipped(case, random):
    commands = list(case.script.commands)
    places = [n for n, each in enumerate(commands) if isinstance(each, p4stf.Expect) and each.data]
    if not places:
        return None
    place = random.choice(places)
    data = bytearray(commands[place].data)
    data[random.randrange(len(data))] ^= 1 << random.randrange(8)
    commands[place] = replace(commands[place], data=bytes(data))
    return replace(case, script=p4stf.Script(tuple(commands)))


@pytest.mark.parametrize("step", [16, pytest.param(1, marks=pytest.mark.slow)])
def test_no_blind_spot(shared, step):
    random, tests = Random(0), sorted((shared / "suites/recorded/samples").glob("*.stf"))[::step]
    flipped = filter(None, (with_one_bit_flipped(read(test), random) for test in tests))
    caught = [run_test(case, strict=True).status is Status.FAIL for case in flipped]
    print(f"{sum(caught)} of {len(caught)} fail")
    assert sum(caught) >= 0.9 * len(caught) > 0


def test_what_the_specification_requires_in_known_bugs(shared):
    tests = sorted((shared / "suites/known-bugs").glob("*/program.stf"))
    assert tests
    assert not not_passing(shared, tests, strict=True)


@pytest.mark.parametrize("seed", range(10))
def test_the_zero_reading_is_an_allowed_outcome(seed):
    case = generate_case(seed)
    zero = replace(case, script=predict(case, undefined=Undefined.ZERO))
    assert run_test(zero, strict=True).status is Status.PASS
