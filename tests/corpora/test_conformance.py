"""The shipped tests pass, fix every bit that they spell out, and reach every execution rule."""

import re
from collections import Counter

import pytest

from p4conform.case import Case, program_of
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.reference import Reference, Undefined, predict
from p4conform.report.matrix import rules_named
from p4conform.shipped import corpora_folder
from p4interp.catalog import all_rules
from p4interp.rules import Document, Phase
from p4interp.semantics.observers import Coverage

CORPORA = corpora_folder()
TESTS = sorted([*CORPORA.glob("conformance/*/*.stf"), *CORPORA.glob("examples/*.stf")])
LATITUDES = frozenset(rule for rule in all_rules() if ".latitude." in rule)


def read(test):
    return Case.read(program_of(test), test)


def name(test):
    return f"{test.parent.name}/{test.stem}"


@pytest.mark.parametrize("test", TESTS, ids=name)
def test_on_the_reference(test):
    case = read(test)
    for undefined in Undefined:
        result = run_test(case, undefined=undefined)
        assert result.status is Status.PASS, result.message


@pytest.mark.parametrize("test", TESTS, ids=name)
def test_exactly_the_starred_digits_are_unknown(test):
    """A test that passed only because the reference left too much open would show nothing."""
    case = read(test)
    written = case.script.expectations
    if all(each.exact for each in written):
        assert Counter(written) <= Counter(predict(case).expectations)


def test_every_execution_rule_is_reached():
    reached = set()
    for test in TESTS:
        coverage = Coverage()
        for latitude in (frozenset(), LATITUDES):
            for _ in Reference(read(test), observer=coverage, latitude=latitude).steps():
                pass
        reached |= coverage.rules
    wanted = {
        rule.id
        for rule in all_rules().values()
        if rule.phase is Phase.EXECUTION and rule.document is not Document.P4_14
    }
    assert wanted - reached == set()


def test_the_page_on_nondeterminism_names_real_tests_and_all_the_open_ones():
    page = (CORPORA / "conformance" / "README.md").read_text()
    named = set(re.findall(r"`([a-z0-9]+/[\w./-]+[a-z])`", page))
    folder = {False: CORPORA / "conformance", True: CORPORA}
    assert not [n for n in named if not (folder[n.startswith("typing/")] / f"{n}.p4").exists()]
    assert {name(test) for test in TESTS if test.parent.name == "undefined"} <= named


def test_each_test_names_rules_that_it_reaches_and_each_rule_is_named():
    named, reached = {}, {}
    for test in CORPORA.glob("conformance/*/*.stf"):
        case, coverage = read(test), Coverage(parts=False)
        for latitude in (frozenset(), LATITUDES):
            list(Reference(case, observer=coverage, latitude=latitude).steps())
        named[case.path] = set(rules_named(case.source))
        reached.setdefault(case.path, set(case.checked().rules)).update(coverage.rules)
    assert [path.stem for path in named if not named[path] or named[path] - reached[path]] == []
    executed = {rule for rules in reached.values() for rule in rules}
    unnamed = executed.difference(*named.values())
    assert {rule for rule in unnamed if all_rules()[rule].phase is Phase.EXECUTION} == set()
