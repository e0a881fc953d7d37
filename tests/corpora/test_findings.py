"""The shipped bugs and deviations agree with one another, with the reference and with the tools."""

import re
import runpy
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

import p4stf
from p4conform.campaign.open_targets import open_named
from p4conform.case import Case
from p4conform.minimize.loop import Budget
from p4conform.minimize.subject import Subject
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.reference import Undefined
from p4conform.report.folder import finding_folders, read_finding
from p4conform.rewrite import TRIGGERS, avoid
from p4conform.shipped import corpora_folder
from p4conform.targets import survey
from p4conform.triage.attribution import Known, New, attribute
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import judge_targets
from p4conform.triage.records import misspelt_targets, shipped_records
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find

FINDINGS = corpora_folder() / "findings"
BUGS = [f.name for f in finding_folders(FINDINGS) if not f.name.startswith("spec-")]
RECORDS = {record.id: record for record in shipped_records()}
WRONG_PACKETS = [
    name
    for name, record in RECORDS.items()
    if record.concerns("bmv2") and record.match.statuses == {Verdict.VIOLATION}
]
QUICK = ("lpm-key-of-part-of-a-byte", "compound-assignment-reads-late", "loop-with-no-iteration")


def test_every_finding_has_one_record_and_every_record_an_example():
    folders = [record.given_example.program.resolve().parent for record in shipped_records()]
    assert sorted(f.name for f in folders if f.parent == FINDINGS.resolve()) == BUGS
    examples = (corpora_folder() / "deviations" / "examples").glob("*.p4")
    assert sorted([*BUGS, *(file.stem for file in examples)]) == sorted(RECORDS)
    assert len(RECORDS) == len(folders) and not misspelt_targets(RECORDS.values(), ())


def test_the_rewrite_of_each_record_applies_to_its_example_and_keeps_its_meaning():
    for record in filter(lambda record: record.triggers, RECORDS.values()):
        avoided = avoid(record.example, [TRIGGERS[name] for name in record.triggers])
        assert avoided.rewritten, record.id


def test_the_reference_sends_what_each_example_expects():
    tested = {name: case for name in RECORDS if (case := RECORDS[name].example).script.expectations}
    assert len(tested) >= 50
    assert [n for n, case in tested.items() if run_test(case).status is not Status.PASS] == []


def test_the_list_of_findings_is_current():
    page = runpy.run_path(str(Path(__file__).parents[2] / "ci" / "list_findings.py"))["page"]()
    assert (FINDINGS / "README.md").read_text() == page, "run python ci/list_findings.py"
    assert all(f"({name}/report.md)" in page for name in BUGS)


def hit_on(case, target):
    judgements, hits = judge_targets(case, {target.name: target}, Undefined.ANY)
    if case.options.std == "p4-14" and judgements[target.name].verdict is Verdict.UNSUPPORTED:
        pytest.skip("this p4c was built without P4_14")
    (hit,) = hits
    return hit


@pytest.mark.slow
@pytest.mark.parametrize("name", RECORDS)
def test_the_real_tools_have_the_bug_and_only_its_own_record_claims_it(name, p4c, bmv2, bmv2_psa):
    record = RECORDS[name]
    if "dpdk" in record.targets and (problem := next(survey(("dpdk",))).problem):
        pytest.skip(problem)
    others = [each for each in RECORDS.values() if each is not record]
    variants = [
        Case.read(program, next(program.parent.glob(f"{program.stem}.stf"), None))
        for program in (FINDINGS / name).glob("variants/*.p4")
    ]
    where = record.targets[0] if "main;" in record.example.source else record.targets[-1]
    where = read_finding(FINDINGS / name).targets[0] if name in BUGS else where
    with closing(open_named(record.targets[0] if name.startswith("p4-14") else where)) as target:
        for case in (record.example, *variants):
            hit = hit_on(case, target)
            alone = Experiments([record], [target], budget=Budget(runs=0))
            assert attribute(hit, alone) == Known(record)
            without = Experiments(others, [target], budget=Budget(runs=0))
            assert not isinstance(attribute(hit, without), Known)


def with_a_port_from_xor(case):
    """The same program, but its packets leave on port (ingress port + 3) ^ 1."""
    if case.options.std == "p4-14":
        port = "standard_metadata.egress_spec"
        probe = (
            f"action probe() {{ add({port}, standard_metadata.ingress_port, 3);"
            f" bit_xor({port}, {port}, 1); }}\n"
            "table probing { actions { probe; } default_action : probe; }\n"
        )
        opening = "control ingress {"
        return replace(
            case, source=case.source.replace(opening, f"{probe}{opening} apply(probing);")
        )
    # p4c cannot make two pipelines of one control that does something.
    idle = "control Idle(inout S h, inout S m, inout standard_metadata_t s) { apply { } }"
    source = re.sub(r"(V1Switch\(P\(\), \w\(\), In\(\)), In", rf"{idle}\n\1, Idle", case.source)
    subject = Subject(replace(case, source=source))
    (main,) = (n for _, n in find(subject.program, t.Instantiation) if n.name == "main")
    if main.type.name == "V1Switch":
        name = main.arguments[2].value.type.name
        probe = "{0}.egress_spec = ({0}.ingress_port + 3) ^ 1;"
    else:
        pipe = main.arguments[0].value.name
        (pipeline,) = (n for _, n in find(subject.program, t.Instantiation) if n.name == pipe)
        name = pipeline.arguments[1].value.type.name
        probe = "send_to_port({1}, (PortId_t)(((PortIdUint_t){0}.ingress_port + 3) ^ 1));"
    place, control = next(pair for pair in find(subject.program, t.Control) if pair[1].name == name)
    marker = t.CallStatement(t.Call(t.Name("PROBE")))
    body = replace(control.body, statements=(marker, *control.body.statements))
    source = subject.edited(place.replaced_by(replace(control, body=body))).case.source
    source = re.sub(r"\w+\.egress_(spec|port) = [^;]*;|send_to_port\([^;]*;", "{ }", source)
    names = [parameter.name for parameter in control.parameters[2:]]
    return replace(case, source=source.replace("PROBE();", probe.format(*names)))


@pytest.mark.parametrize(
    "name",
    [pytest.param(n, marks=() if n in QUICK else pytest.mark.slow) for n in WRONG_PACKETS],
)
def test_a_new_fault_beside_a_known_one_is_new(name, faulty_bmv2, bmv2_psa):
    case = with_a_port_from_xor(RECORDS[name].example)
    if not Subject(case).execution.outputs:
        pytest.skip("the example drops its packet, so no other fault can show in it")
    with closing(open_named(faulty_bmv2("xor-becomes-or"))) as target:
        decided = attribute(hit_on(case, target), Experiments(RECORDS.values(), [target]))
    assert isinstance(decided, New)
    assert "port" in decided.hit.judgement.mismatch.fields


def test_a_refusal_is_known_in_a_program_with_no_main(bmv2):
    source = "#include <v1model.p4>\nconst int K = 2;"
    source += "control c(inout bit<8> x) { apply { x[K:0] = 1; } }"
    record = RECORDS["constant-as-bound-of-written-slice"]
    with closing(open_named("bmv2:native")) as target:
        hit = hit_on(Case("bare", source, p4stf.Script()), target)
        assert attribute(hit, Experiments([record], [target])) == Known(record)
