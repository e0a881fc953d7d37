"""The commands are cut out of reports that were moved elsewhere, and run as printed."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from p4conform.case import Case
from p4conform.findings.finding import Evidence, Finding
from p4conform.oracle.verdicts import Verdict
from p4conform.report.folder import REPORT, finding_folders, read_finding, write_finding
from p4conform.report.reproduction import own_command, reaches_a_switch, reproduction
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target, survey
from p4conform.targets.protocol import ControlLine

HERE = Path(__file__).parent
CONFIGURED = Case.read(HERE / "configured.p4", HERE / "configured.stf")
SHIPPED = finding_folders(corpora_folder() / "findings")


def finding_on(*targets, **evidence):
    return Finding("k", "t", Verdict.VIOLATION, targets, CONFIGURED, Evidence("", **evidence))


@pytest.fixture
def isolation():
    probe = "unshare -rn ip link set lo up && xxd -v"
    if subprocess.run(probe, shell=True, capture_output=True).returncode:
        pytest.skip("it needs xxd, ip, and unshare with user namespaces")


def pasted(report, folder):
    """What a reader has who gets only the report: its files, and the two kinds of command."""
    fences = [t for t in MarkdownIt().parse(report.read_text()) if t.type == "fence"]
    folder.mkdir()
    program, test, *_ = fences
    (folder / "program.p4").write_text(program.content)
    if (report.parent / "program.stf").read_text():
        (folder / "program.stf").write_text(test.content)
    for fence in (each for each in fences if each.info == "c"):
        (folder / "driver.c").write_text(fence.content)
    *theirs, ours = next(f for f in reversed(fences) if f.info == "sh").content.splitlines()
    return "\n".join(theirs), ours


def shell(commands, folder, **variables):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    return subprocess.run(
        ["sh", "-c", commands], cwd=folder, env=os.environ | {"PATH": path} | variables,
        stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, errors="replace", timeout=600,
    )  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("folder", SHIPPED, ids=lambda folder: folder.name)
def test_a_shipped_report_reproduces(folder, p4c, bmv2, bmv2_psa, isolation, tmp_path):
    finding, there = read_finding(folder), tmp_path / "pasted"
    on_dpdk = "dpdk" in finding.targets
    if on_dpdk and (problem := next(survey(("dpdk",))).problem):
        pytest.skip(problem)
    theirs, ours = pasted(folder / REPORT, there)
    said = shell(ours, there, P4CONFORM_COMPILE_SECONDS="5").stdout
    if "built without P4_14" in said:
        pytest.skip("this p4c was built without P4_14")
    assert finding.question or re.search(rf"^{finding.verdict.value} ", said, re.M), said
    if finding.verdict is Verdict.TIMEOUT:
        return
    ran = shell(theirs, there)
    if on_dpdk and reaches_a_switch(finding) and finding.verdict is Verdict.CRASH:
        assert "does not load the compiler's output" in ran.stdout, ran.stdout
    elif on_dpdk and reaches_a_switch(finding):
        sent = re.findall(r"^expect (\d+) (\w*)", ran.stdout.rpartition("packet ")[2], re.M)
        observed = [(str(frame.port), frame.data.upper()) for frame in finding.evidence.observed]
        assert ran.returncode == 0 and sent == observed, ran.stdout
    elif ending := re.search(r"status (\d+), which is 124", ran.stdout):
        assert ending[1] not in ("0", "124"), ran.stdout
    elif finding.evidence.message:
        message = finding.evidence.message.replace("SIGSEGV", "segmentation dumped")
        words = set(re.findall(r"[a-z]{4,}", message.lower()))
        assert words & set(re.findall(r"[a-z]{4,}", ran.stdout.lower())), ran.stdout
        assert reaches_a_switch(finding) or ran.returncode
    elif reaches_a_switch(finding):
        sent = [frame.data for frame in finding.evidence.observed]
        for row in finding.question.behaviours if finding.question else ():
            sent += re.findall(r"(\w+) on port", row.does) if row.target == "bmv2" else []
        assert all(data in ran.stdout.replace("\n", "") for data in sent), ran.stdout
        assert (
            sent or finding.question or {f.stat().st_size for f in there.glob("*_out.*")} <= {0, 24}
        )
    else:
        assert ran.returncode == 0 or finding.question, ran.stdout


@pytest.mark.slow
def test_the_command_line_of_bmv2_installs_what_the_script_does(bmv2, isolation, tmp_path):
    if not shutil.which("simple_switch_CLI"):
        pytest.skip("simple_switch_CLI is not on PATH")
    with closing(open_target("bmv2:native")) as target:
        control = target.run(CONFIGURED).transcript.control
    report = write_finding(finding_on("bmv2", control=control), tmp_path / "finding")
    assert read_finding(report.parent).evidence.control == control
    said = shell(pasted(report, tmp_path / "pasted")[0], tmp_path / "pasted").stdout
    assert not re.search("Error|Invalid", said), said
    assert re.search("03c8123452.{32}03c8223421$", said.replace("\n", "")), said
    assert "seen[0]= (5 bytes, 1 packets)" in said


def test_a_script_that_bmv2s_tools_cannot_play_is_only_compiled():
    compiling = ["p4c-bm2-ss -o program.json program.p4"]
    assert reproduction(finding_on("bmv2")) == compiling
    between = finding_on("bmv2", control=(ControlLine(1, "register_reset r"),))
    assert "  register_reset r" in reproduction(between)
    first, second = CONFIGURED.script.packets
    script = replace(CONFIGURED.script, commands=(first, replace(second, port=1)))
    assert reproduction(replace(between, case=replace(CONFIGURED, script=script))) == compiling


def test_a_name_cannot_end_the_text_that_is_given_to_the_command_line():
    finding = finding_on("bmv2", control=(ControlLine(0, "CLI"), ControlLine(0, "a\nEND\nb")))
    lines = "\n".join(reproduction(finding)).splitlines()
    assert (lines.count("CLI"), lines.count("END")) == (1, 1)


@pytest.mark.parametrize(
    ("targets", "variables", "given"),
    [
        (["lab/my rig.yaml"], {}, ["my rig.yaml"]),
        (["rig.yaml", "p4c=build"], {"TARGET": "/a b/rig.yaml"}, ["/a b/rig.yaml", "p4c"]),
        (["bmv2:docker", "bmv2:native=x"], {"TARGET": "y"}, ["bmv2:docker", "y"]),
        (['$(echo "x").yaml'], {}, ["_(echo _x_).yaml"]),
    ],
)
def test_a_target_in_a_folder_is_taken_from_a_variable(targets, variables, given, tmp_path):
    command = own_command(finding_on(*targets)).replace("p4conform", "printf '%s\\n'", 1)
    assert shell(command, tmp_path, **variables).stdout.splitlines()[4::2] == given


def test_the_reports_of_a_campaign_reproduce_after_it_is_moved(tmp_path):
    tests = tmp_path / "tests"
    tests.mkdir()
    source = CONFIGURED.source[: CONFIGURED.source.index("    register<")]
    source += "apply { h.h.d = h.h.a |+| h.h.b; s.egress_spec = 1; } }\n"
    (tests / "sum.p4").write_text(source + CONFIGURED.source.partition("\n}\n")[2])
    (tests / "sum.stf").write_text("packet 0 FF 02 0000 00\n")
    target = "--target tofino:fault=wrapping-saturation"
    said = shell(f"p4conform diff tests/sum.p4 tests/sum.stf {target} --out out", tmp_path).stdout
    shutil.rmtree(tests)
    reports = list((tmp_path / "out").rename(tmp_path / "moved").rglob(REPORT))
    assert len(reports) == 1, said
    _, ours = pasted(reports[0], tmp_path / "pasted")
    assert shell(ours, tmp_path / "pasted").stdout.startswith("violation")
    assert len(reports[0].read_text().splitlines()) < 80
