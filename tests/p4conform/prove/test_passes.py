import pytest

from p4conform.case import Case
from p4conform.prove.passes import validate
from p4conform.prove.results import Conclusion
from p4conform.targets import open_target

GUILTY = {
    "assignment-index-after-right-side": "InlineFunctions",
    "constant-conditional-loses-width": "ConstantFolding",
    "exit-in-callee-dead-store": "SimplifyDefUse",
    "exit-slice-argument-copy-out": "SideEffectOrdering",
    "loop-slice-write-stale": "MidEnd",
    "parser-header-reset-on-loop": "ResetHeaders",
    "stack-expression-swap": "CopyStructures",
    "union-set-invalid-other-member": "FlattenHeaderUnion",
}


@pytest.fixture
def validation(p4c, shared):
    target = open_target("p4c")
    folder = shared / "suites" / "known-bugs"
    yield lambda name: validate(Case.read(folder / name / "program.p4"), target)
    target.close()


@pytest.mark.parametrize("name", GUILTY)
def test_miscompilation_is_found_with_no_packet(name, validation):
    result, guilty = validation(name)
    assert result.conclusion is Conclusion.REFUTED
    assert GUILTY[name] in guilty


@pytest.mark.parametrize("name", ["lpm-wide-key-matches-all", "saved-element-survives-pop"])
def test_right_passes_are_proved(name, validation):
    assert validation(name).result.conclusion is Conclusion.PROVED
