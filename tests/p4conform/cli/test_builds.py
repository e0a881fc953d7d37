"""One build against another, bisection, and the conformance matrix."""

import shutil
from argparse import Namespace
from pathlib import Path

import pytest

from p4conform.campaign.against import NOT_RIGHT_THERE, for_experiments
from p4conform.campaign.conformance import matrix_of
from p4conform.campaign.open_targets import close_targets
from p4conform.campaign.porting import for_psa
from p4conform.campaign.records import CaseRecord, TargetResult
from p4conform.case import Case
from p4conform.cli.generating import deviation_files
from p4conform.reference import Undefined
from p4conform.shipped import corpora_folder
from p4conform.targets.bmv2.session import Session
from p4conform.targets.protocol import Ran, Unsupported

BODY = "h.data.a = h.data.a |+| h.data.b;"
TEST = "packet 0 F0F0\nexpect 1 FFF0\n"
SLICES = "conformance/expressions/slices.stf"
FAULTY = "tofino:fault=wrapping-saturation"


@pytest.mark.parametrize(
    "command", ["diff x.p4 x.stf", "test x.stf", "nightly c.yaml --minimize-runs 2 --out out"]
)
@pytest.mark.parametrize(("other", "status"), [("tofino", 1), (f"{FAULTY},lost-carry", 0)])
def test_only_what_is_right_on_the_other_build_counts(cli, write, command, other, status):
    write("x", BODY, TEST)
    write("fine", "", "packet 0 0102\n")
    Path("c.yaml").write_text("targets: tofino\ncorpora: [x.stf, fine.stf]\n")
    ran = cli(f"{command} --target {FAULTY} --against {other} -j1 --json")
    assert ran.status == status
    assert ran.statuses[0] in (("violation", "fail") if status else ("inconclusive",))


@pytest.mark.parametrize("against", [None, "bmv2"])
def test_known_bugs_are_steered_around_whenever_two_builds_are_compared(against):
    args = Namespace(deviations=[], no_shipped_deviations=True, against=against)
    assert bool(deviation_files(args)) == bool(against)


def test_a_reduction_stays_with_what_the_other_build_gets_right(write, tmp_path):
    def run(body):
        write("x", body, "packet 0 F0F0\n")
        case = Case.read(tmp_path / "x.p4", tmp_path / "x.stf")
        (target,) = for_experiments([f"{FAULTY},lost-carry"], FAULTY, Undefined.ANY)
        return target.run(case)

    assert run(BODY) == Unsupported(NOT_RIGHT_THERE)
    assert isinstance(run("h.data.a = 1;"), Ran)
    close_targets()


@pytest.mark.parametrize(("fault", "starts"), [("lost-exit", 0), ("xor-becomes-or", 2)])
def test_no_switch_runs_for_an_output_that_the_other_build_gives_too(
    cli, write, faulty_bmv2, monkeypatch, fault, starts
):
    started = []
    run = Session.run
    monkeypatch.setattr(Session, "run", lambda self: started.append(self) or run(self))
    write("x", "h.data.a = h.data.a ^ h.data.b;", "packet 0 F0F0\n")
    base = Path(shutil.which("p4c-bm2-ss")).parent
    ran = cli(f"diff x.p4 x.stf --target {faulty_bmv2(fault)} --against bmv2:native={base} -j1")
    assert (ran.status, min(len(started), 2)) == (bool(starts), starts)


@pytest.mark.parametrize(
    ("compiler", "status"),
    [
        ("'true'", 0),
        ("""[sh, -c, '! grep -qF "|+|" {program}']""", 1),
        ("'false'", 125),
        ("[sh, -c, 'kill -SEGV $$']", 125),
        ("./absent", 125),
    ],
)
def test_bisection_skips_a_broken_build(cli, write, compiler, status):
    write("x", BODY, "")
    Path("cc.yaml").write_text(f"compile: {compiler}\n")
    assert cli("diff x.p4 x.stf --target cc.yaml --bisect -j1").status == status


@pytest.mark.parametrize(("target", "status"), [("tofino", 0), (FAULTY, 1), ("p4c=absent", 125)])
def test_a_test_can_be_bisected(cli, write, target, status):
    write("x", BODY, TEST)
    assert cli(f"test x.stf --target {target} --bisect -j1").status == status


@pytest.mark.parametrize(
    ("case", "status", "summary", "rule", "standing"),
    [
        (SLICES, "agree", "2 packets as allowed", "slice.read", "pass"),
        (SLICES, "agree", "2 packets as allowed", "packet.extract", "untested"),
        (SLICES, "agree", "both accept it", "slice.read", "untested"),
        (SLICES, "portability", "packet 1 differs in packet count", "slice.read", "untested"),
        (SLICES, "portability", "packet 1 differs in h.data.a", "slice.read", "pass"),
        (SLICES, "portability", "in packet count; by itself: as allowed", "slice.read", "pass"),
        (SLICES, "error", "its program is refused", "slice.read", "unsupported"),
        (SLICES, "crash", "", "slice.read", "fail"),
        (
            "conformance/undefined/reads-may-differ.stf",
            "portability",
            "",
            "unspecified.uninitialized",
            "pass",
        ),
        (
            "typing/calls/argument.count.p4",
            "agree",
            "both refuse it",
            "type.argument.count",
            "pass",
        ),
        (
            "typing/tables/table.key-type--lpm-bool.p4",
            "agree",
            "both accept it",
            "type.table.key-type",
            "fail",
        ),
    ],
)
def test_a_rule_stands_by_the_tests_that_are_for_it(case, status, summary, rule, standing):
    record = CaseRecord(case, 0, None, (TargetResult("t", status, summary),))
    assert matrix_of([record], ["t"], {})[rule]["t"].standing.value == standing


def test_a_test_for_psa_stands_in_only_for_one_that_a_target_cannot_run():
    ported = SLICES.replace("conformance", "conformance-psa")
    original = (TargetResult("v1", "agree", "as allowed"), TargetResult("psa", "unsupported", ""))
    failing = tuple(TargetResult(name, "violation", "") for name in ("v1", "psa"))
    records = [CaseRecord(SLICES, 0, None, original), CaseRecord(ported, 1, None, failing)]
    cells = matrix_of(records, ["v1", "psa"], {})["slice.read"]
    assert [cell.standing.value for cell in cells.values()] == ["pass", "fail"]


@pytest.mark.parametrize(("name", "is_ported"), [("expressions/slices", 1), ("v1model/drop", 0)])
def test_a_test_of_the_language_alone_is_ported_to_psa(name, is_ported):
    program = corpora_folder() / f"conformance/{name}.p4"
    ported = for_psa(Case.read(program, program.with_suffix(".stf")))
    assert bool(ported and "PSA_Switch" in ported.source) == is_ported


def test_a_comparison_shows_the_rules_that_a_fault_breaks(cli):
    only = "['[!e]*', 'expressions/[!s]*', 'expressions/s[!a]*']"
    Path("c.yaml").write_text(
        f"targets: tofino\ncorpora: {{shipped: conformance, exclude: {only}}}"
    )
    assert cli("nightly c.yaml --out before -j1 --minimize-runs 1").status == 0
    site = "--playground https://example.org/"
    assert cli(f"nightly c.yaml --target {FAULTY} --out after -j1 --minimize-runs 1 {site}").status
    changes = [line for line in cli("report after --compare before --json").lines if "rule" in line]
    assert {(line["before"], line["status"]) for line in changes} == {("pass", "fail")}
    assert all(line["rule"].startswith("operator.saturating") for line in changes)
    page = Path("after/index.html").read_text()
    assert "conformance/expressions/saturating-arithmetic.stf</a>" in page
    assert 'href="https://example.org/#' in page


@pytest.mark.slow
def test_conform_gives_each_rule_a_line(cli):
    lines = cli("conform --out matrix --json").lines
    assert len(lines) == len({line["rule"] for line in lines}) > 400
    assert {"rule": "tna.unicast", "target": "tofino", "status": "pass"}.items() <= next(
        line for line in lines if line["rule"] == "tna.unicast"
    ).items()


@pytest.mark.parametrize("command", ["test x.stf", "diff x.p4 x.stf", "fuzz --count 30"])
def test_a_broken_base_excuses_nothing(cli, write, command):
    write("x", BODY, TEST)
    Path("base.yaml").write_text("compile: [sh, -c, 'kill -SEGV $$']\n")
    assert cli(f"{command} --target {FAULTY} --against base.yaml -j1").status == 3


def test_a_base_that_cannot_run_a_test_does_not_excuse_it(cli, write):
    write("x", BODY, TEST)
    Path("base.yaml").write_text("compile: 'true'\n")
    assert cli(f"test x.stf --target {FAULTY} --against base.yaml -j1").status == 1


def tool(path, script):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f"#!/bin/sh\n{script}\n")
    Path(path).chmod(0o755)


@pytest.mark.parametrize("command", ["test x.stf", "diff x.p4 x.stf"])
def test_a_limit_that_the_base_lacks_is_a_regression(cli, write, bmv2, command):
    write("x", BODY, TEST)
    refusal = "echo '[--Werror=target-error] error: |+|: not supported on this target'; exit 1"
    tool("new/p4c-bm2-ss", f"grep -qsF '|+|' source/*.p4 && {{ {refusal}; }}; exec {bmv2} \"$@\"")
    assert cli(f"{command} --target bmv2:native=new --against bmv2:native -j1").status == 1
    assert cli(f"{command} --target bmv2:native=new --against bmv2:native=new -j1").status == 3


@pytest.mark.parametrize("damage", ["dead switch", "no program"])
def test_bisection_skips_a_build_with_a_tool_that_does_not_run(cli, write, bmv2, damage):
    write("x", BODY, TEST)
    tool("build/bin/simple_switch", '[ "$1" = --version ] && echo 1 || kill -ABRT $$')
    if damage == "no program":
        Path("build/bin/simple_switch").chmod(0o644)
    assert cli("diff x.p4 x.stf --target bmv2:native=build --bisect -j1").status == 125


def test_a_refusal_by_a_yaml_target_is_told_without_the_warnings_before_it(cli, write):
    write("x", BODY, "")
    tool("cc", "echo 'x.p4(3): [--Wwarn=shadow] warning: a shadows a'; echo 'no adder'; exit 1")
    Path("cc.yaml").write_text("compile: '{here}/cc'\n")
    said = cli("diff x.p4 x.stf --target cc.yaml -j1").out
    assert "no adder" in said and "shadows" not in said
