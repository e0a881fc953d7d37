"""Intel's own tests and programs, and the command that shows a placement."""

import json
import re

import pytest
import yaml

import p4conform
from p4conform.case import Case, program_of
from p4conform.cli import main
from p4conform.oracle.expectations import run_test
from p4conform.shipped import corpora_folder
from p4conform.targets.tofino import TofinoTarget
from p4conform.targets.tofino.compiler.pipeline import compile_program
from p4conform.targets.tofino.limits import DoesNotFitError
from p4interp.diagnostics import ProgramError


def excluded(check):
    return yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())[check].keys()


def test_intels_stf_tests_pass_but_for_those_excluded(shared):
    suites, failed = shared / "suites", set()
    tests = sorted(suites.glob("tofino/stf/*.stf"))
    for test in tests:
        result = run_test(Case.read(test.with_suffix(".p4"), test), TofinoTarget())
        if result.status.value != "pass":
            failed.add(str(test.relative_to(suites)))
    assert len(tests) >= 82
    assert failed == excluded("tofino")


@pytest.mark.slow
def test_complete_programs_are_placed_but_for_those_excluded(shared):
    suites, refused = shared / "suites", set()
    programs = [p for p in suites.glob("tofino/**/*.p4") if re.search(r"\bmain;", p.read_text())]
    for program in programs:
        try:
            compile_program(Case.read(program).instantiated())
        except (DoesNotFitError, ProgramError):
            refused.add(str(program.relative_to(suites)))
    assert len(programs) > 40
    assert refused == excluded("tofino-placement")


def placement(tmp_path, program, *options):
    path = tmp_path / "program.p4"
    path.write_text(program.source)
    return main(["placement", str(path), *options])


def test_placement_shows_stages_containers_and_instructions(tna, tmp_path, capsys):
    program = tna("hdr.h.a = hdr.h.a + 1; hdr.h.b = hdr.h.a + hdr.h.b;")
    assert placement(tmp_path, program, "--instructions") == 0
    text = capsys.readouterr().out
    assert "2 of 12 stages" in text
    container = re.search(r"(B\d+) +hdr\.h\.a +parser to deparser", text)[1]
    assert f"add {container}, {container}, 1" in text
    assert "never compared with a chip" in text


def test_placement_reports_a_refusal_as_json(tna, tmp_path, capsys):
    assert placement(tmp_path, tna("hdr.h.a = hdr.h.a * hdr.h.b;"), "--json") == 1
    record = json.loads(capsys.readouterr().out)
    assert record["status"] == "unsupported"
    assert "multiplies" in record["message"]


def test_the_model_keeps_to_the_reference_on_the_conformance_corpus():
    tests = sorted((corpora_folder() / "conformance").rglob("*.stf"))
    results = {test.stem: p4conform.diff(Case.read(program_of(test), test)) for test in tests}
    assert {name: each.summary for name, each in results.items() if each.verdict.fails()} == {}
    assert sum(each.verdict.value in ("agree", "portability") for each in results.values()) > 100
