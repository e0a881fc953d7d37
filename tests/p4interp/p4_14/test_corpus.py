"""The P4_14 conformance tests pass, reach every rule, and allow no outcome too many."""

import re

import pytest

from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.reference import Reference
from p4conform.shipped import corpora_folder
from p4interp.diagnostics import ProgramError
from p4interp.frontend import SourceOptions, load_file
from p4interp.p4_14.parser import parse
from p4interp.p4_14.printer import render
from p4interp.rules import Document, declared_rules
from p4interp.semantics.observers import Coverage

FOLDER = corpora_folder() / "p4-14"
TESTS = sorted(FOLDER.rglob("*.stf"))
INVALID = {
    path: re.match(r"// error: (\S+)", path.read_text())[1] for path in FOLDER.glob("invalid/*.p4")
}
P4_14 = SourceOptions(std="p4-14")


def case_of(test, options=P4_14):
    return Case.read(test.with_suffix(".p4"), test, options)


@pytest.mark.parametrize("test", TESTS, ids=lambda test: test.stem)
def test_a_conformance_test_passes_in_every_reading_and_in_one(test):
    for options in (P4_14, SourceOptions(std="p4-14", one_reading=True)):
        result = run_test(case_of(test, options), strict=True)
        assert result.status is Status.PASS, result.message
    program = parse(case_of(test).source, str(test))
    assert parse(render(program)) == program


@pytest.mark.parametrize("path", sorted(INVALID), ids=lambda path: path.stem)
def test_an_invalid_program_is_refused_in_the_users_file(path):
    with pytest.raises(ProgramError) as raised:
        load_file(path, P4_14)
    (diagnostic,) = raised.value.diagnostics
    assert (diagnostic.rule.id, diagnostic.position.file) == (INVALID[path], str(path))


def test_the_corpus_reaches_every_rule():
    coverage = Coverage()
    for test in TESTS:
        run_test(case_of(test), observer=coverage)
    rules = {rule.id for rule in declared_rules().values() if rule.document is Document.P4_14}
    assert rules - coverage.rules - set(INVALID.values()) == set()


def outcomes(test):
    """For each packet, what may leave: in hex, with `*` for a digit that has an unknown bit."""

    def shown(output):
        digits = zip(output.data.hex(), output.unknown.hex(), strict=True)
        return "".join(digit if unknown == "0" else "*" for digit, unknown in digits)

    steps = Reference(case_of(test)).steps()
    return [{"+".join(map(shown, one.outputs)) for one in allowed} for _, allowed in steps]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("deparse-order", [{"010000001112", "010000001211"}]),
        ("never-parsed", [{"00000001", "0000000100", "0000000001"}]),
        (
            "never-parsed-element",
            [{"00000001aa", "00000001aa77", "0000000177aa", "7700000001aa"}],
        ),
        ("update-order", [{"0000000100010001", "0000000100010002"}]),
        ("payload", [{"0010000002110200", "0010000002100200"}]),
        ("expression-width", [{"ff0200000101", "ff0200000001"}, {"010200000003"}]),
        ("minus", [{"0000000060", "000000ff60"}, {"0000000000"}]),
        ("signedness", [{"01000000ff", "010000ffff"}, {"020000ff01"}]),
        ("narrowing", [{"1100000010", "11000000f0"}, {"0700000070"}]),
        ("negative-shift", [{"**000000ff"}, {"0400000002"}]),
        ("pushed-fields", [{"00000000**03"}]),
        ("register", [{"07**0000"}, {"08070000"}]),
        ("several-lpm", [{"11220001", "11220002"}, {"11230001"}]),
    ],
)
def test_an_unspecified_point_allows_just_its_outcomes(name, expected):
    assert outcomes(FOLDER / "unspecified" / f"{name}.stf") == expected


def test_what_is_specified_has_one_outcome():
    for test in TESTS:
        if test.parent.name not in ("unspecified", "copies"):
            assert all(
                len(allowed) == 1 and "*" not in min(allowed) for allowed in outcomes(test)
            ), test
