from contextlib import closing

import pytest
import yaml

from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.reference import Undefined
from p4conform.report.folder import read_finding
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4conform.targets.protocol import Ran, Response
from p4conform.triage.blame import blame
from p4conform.triage.history import lowered_forms
from p4stf import Sent

RIGHT, WRONG = "hdr.data.a = hdr.data.b + 1;", "hdr.data.a = hdr.data.b - 1;"


class Miscompiler:
    """Sends a wrong packet, and says that its passes left these bodies."""

    name, latitude = "staged", frozenset()

    def __init__(self, make, bodies):
        self._dumps = [(f"FrontEnd_{n}_Pass{n}", make(b).source) for n, b in enumerate(bodies)]

    def run(self, case):
        return Ran((Response(0, (Sent(1, bytes([1, 2, 3, 4])),)),))

    def pass_dumps(self, case):
        return self._dumps


def blamed(case, target):
    return blame(case, judge(case, target.run(case)), target, Undefined.ANY)


def test_the_first_pass_that_changes_the_result_for_good_is_named(small_case):
    bodies = [RIGHT, "", f"{{ {RIGHT} }}", WRONG, "not P4", f"{{ {WRONG} }}"]
    found = blamed(small_case(RIGHT), Miscompiler(small_case, bodies))
    assert found.pass_name == "Pass3"
    assert RIGHT in found.before and WRONG in found.after and "Deparse" not in found.after


def test_a_pass_that_leaves_the_value_open_is_named(small_case):
    zero, open_ = "bit<8> x = 0; hdr.data.a = x;", "bit<8> x; hdr.data.a = x;"
    assert blamed(small_case(zero), Miscompiler(small_case, [zero, open_])).pass_name == "Pass1"


def test_with_no_such_pass_it_is_the_back_end(small_case):
    found = blamed(small_case(RIGHT), Miscompiler(small_case, [RIGHT, f"{{ {RIGHT} }}"]))
    assert not found.pass_name and "so the back end or the switch is at fault" in found.explanation


def test_passes_that_the_reference_cannot_follow_are_not_cleared(small_case):
    found = blamed(small_case(RIGHT), Miscompiler(small_case, [RIGHT, "not P4"]))
    assert not found.pass_name and "That pass, a later one" in found.explanation


@pytest.mark.parametrize(
    ("name", "guilty"),
    [
        ("exit-in-callee-dead-store", "SimplifyDefUse"),
        ("compare-members-of-two-enums", "ConstantFolding"),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in {
                "assignment-index-after-right-side": "InlineFunctions",
                "constant-conditional-loses-width": "ConstantFolding",
                "constant-replaces-out-argument": "GlobalCopyPropagation",
                "exit-in-control-applied-twice": "SimplifyDefUse",
                "exit-slice-argument-copy-out": "SideEffectOrdering",
                "loop-body-becomes-empty": "LocalCopyPropagation",
                "loop-slice-write-stale": "LocalCopyPropagation",
                "parser-header-reset-on-loop": "ResetHeaders",
                "stack-expression-swap": "CopyStructures",
                "zero-width-concat-sign": "StrengthReduction",
                "lpm-wide-key-matches-all": "",
                "variable-offset-slice": "",
            }.items()
        ),
    ],
)
def test_known_bugs_of_p4c(shared, p4c, bmv2, name, guilty):
    folder = shared / "suites" / "known-bugs" / name
    case = Case.read(folder / "program.p4", folder / "program.stf")
    with closing(
        open_target(yaml.safe_load((folder / "case.yaml").read_text())["target"])
    ) as target:
        assert blamed(case, target).pass_name == guilty


def test_a_pass_that_spoils_another_field_is_not_blamed(small_case):
    other = f"{RIGHT} hdr.data.c = 9;"
    case, target = small_case(RIGHT), Miscompiler(small_case, [RIGHT, other, other + WRONG])
    judgement = judge(case, target.run(case))
    assert blame(case, judgement, target, Undefined.ANY).pass_name == "Pass1"
    watched = frozenset({"hdr.data.a"})
    assert blame(case, judgement, target, Undefined.ANY, watched).pass_name == "Pass2"


def test_minimizing_does_not_slide_into_the_bug_of_another_pass(small_case, bmv2, found):
    """Without the `if`, LocalCopyPropagation loses the same store that RemoveReturns loses here."""
    body = "if (hdr.data.a == 1) { switch (hdr.data.b) { 9: { return; } } } hdr.data.d = 0xEE;"
    case = small_case(body)
    with closing(open_target("bmv2:native")) as target:
        finding = found(case, target).finding
    assert finding.minimized
    assert finding.blame.pass_name == "RemoveReturns"


def test_a_psa_program_is_followed_through_the_mid_end_and_named_without_its_plumbing(
    bmv2_psa, found
):
    case = read_finding(corpora_folder() / "findings" / "psa-slice-key").case
    with closing(open_target("bmv2:native")) as target:
        finding = found(case, target).finding
    assert finding.key == "bmv2 violation: psa-slice-key"
    assert finding.blame.explanation.startswith("No pass of the front end or the mid end")
    assert [field.name for field in finding.evidence.fields if field.differs] == ["hdr.arg.r10"]


def test_what_the_mid_end_leaves_of_a_psa_program_compiles_again(bmv2_psa):
    case = read_finding(corpora_folder() / "findings" / "psa-slice-key").case
    with closing(open_target("bmv2:native")) as target:
        lowered = lowered_forms(case, target)[-1]
        assert "(PortId_t)32w" in lowered.source
        assert target.run(lowered) == target.run(case)
