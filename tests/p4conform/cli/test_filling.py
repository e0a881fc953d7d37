"""From a gap in coverage to tests that fill it."""

import json
from pathlib import Path

import pytest

from p4conform.shipped import corpora_folder
from p4interp.catalog import all_rules


def all_but(*missed):
    lines = ({"rule": rule, "status": "reached"} for rule in all_rules() if rule not in missed)
    Path("suite.jsonl").write_text("".join(f"{json.dumps(line)}\n" for line in lines))
    return "suite.jsonl"


def filled(ran):
    return {line["rule"]: line["fill"] for line in ran.lines if "fill" in line}


def test_the_tests_stand_alone_and_reach_just_what_was_missed(cli):
    missed = (
        "switch.default",
        "switch.no-case",
        "type.argument.count",
        "p4-14.primitive.field-list",
    )
    suite = all_but(*missed)
    made = filled(cli(f"coverage {suite} --fill out --json -j1"))
    assert {rule: each["status"] for rule, each in made.items()} == dict.fromkeys(
        missed, "untested"
    )
    programs = sorted(Path("out").rglob("*.p4"))
    assert [path.parent.name for path in programs] == ["p4_14_samples", "p4_16_errors", "out"]
    assert not any('#include "' in path.read_text() for path in programs)
    assert cli("test out/statements-switch-on-value-bmv2.stf").status == 0
    after = cli(f"coverage {suite} out/p4_16_errors {programs[2]} --json -j1").lines
    assert [line["rule"] for line in after if line["status"] == "missed"] == [missed[3]]


def test_what_a_target_fails_or_cannot_run_is_marked(cli):
    suite = all_but("operator.saturating-add", "switch.default", "psa.unicast")
    made = filled(
        cli(f"coverage {suite} --fill out --target tofino:fault=wrapping-saturation --json")
    )
    assert {rule: each["status"] for rule, each in made.items()} == {
        "operator.saturating-add": "fail",
        "switch.default": "pass",
        "psa.unicast": "unsupported",
    }
    assert "// XFAIL: on tofino" in Path(made["operator.saturating-add"]["path"]).read_text()
    assert len(list(Path("out").glob("*.p4"))) == 2


def test_what_the_runner_of_p4c_cannot_do_is_not_written(cli):
    ran = cli(f"coverage {all_but('unspecified.selector-choice')} --fill out --json -j1")
    assert "p4c's runner adds no entry" in filled(ran)["unspecified.selector-choice"]["message"]
    assert not list(Path("out").glob("*.p4"))


def test_an_edited_test_is_not_replaced(cli):
    command = f"coverage {all_but('switch.default')} --fill out -j1"
    cli(command)
    (program,) = Path("out").glob("*.p4")
    program.write_text("mine")
    assert cli(command).status == 2 and program.read_text() == "mine"


def test_each_rule_has_its_sentence_its_link_and_its_tests(cli, write):
    write("x", "h.data.a = h.data.a + 1;", "packet 0 0102\n")
    line = next(
        each for each in cli("coverage x.stf --json").lines if each["rule"] == "operator.add"
    )
    assert line["sentence"] == all_rules()["operator.add"].sentence
    assert line["link"].startswith("https://") and line["tests"] == ["x.stf"]


def test_a_subset_has_only_what_is_gained(cli, write):
    write("adds", "h.data.a = h.data.a + 1;", "packet 0 0102\n")
    write("xors", "h.data.a = h.data.a ^ 1;", "packet 0 0102\n")
    cli("coverage adds.stf xors.stf --compare adds.stf --subset few.txt -j1")
    assert Path("few.txt").read_text() == "xors.stf\n"


@pytest.mark.parametrize("other", ["psa/unicast-and-drop", "tna/register-actions"])
def test_a_subset_leaves_the_language_to_v1model(cli, write, other):
    write("x", "if (h.data.a == 1) { h.data.a = 2; }", "packet 0 0102\n")
    test = corpora_folder() / f"conformance/{other}.stf"
    cli(f"coverage {test} x.stf --phase execution --subset few.txt -j1")
    assert "x.stf" in Path("few.txt").read_text().split()
