import subprocess

import pytest

from p4conform.generate import GenerateOptions, generate
from p4conform.generate.ill_typed import LEFT_TO_TARGETS
from p4conform.generate.ill_typed.conditions import PROGRAMS
from p4interp.diagnostics import ProgramError
from p4interp.frontend import load_text


def mutant(seed, arch="v1model"):
    return generate(seed, GenerateOptions(arch=arch, ill_typed=True))


def test_each_mutant_breaks_exactly_its_rule_and_many_rules_are_broken():
    rules = set()
    for seed in range(80):
        made = mutant(seed, "psa" if seed % 4 == 0 else "v1model")
        with pytest.raises(ProgramError) as refusal:
            load_text(made.case.source, "mutant.p4")
        assert [each.rule.id for each in refusal.value.diagnostics] == [made.broken_rule]
        rules.add(made.broken_rule)
    assert len(rules) >= 35
    assert not rules & LEFT_TO_TARGETS


def test_a_seed_gives_one_mutant():
    assert mutant(7).case.source == mutant(7).case.source


@pytest.mark.slow
def test_p4test_refuses_nearly_all_mutants(p4c, tmp_path):
    file = tmp_path / "mutant.p4"
    accepted = []
    for seed in range(60):
        made = mutant(seed)
        file.write_text(made.case.source)
        if subprocess.run([p4c, file], capture_output=True, check=False).returncode == 0:
            accepted.append(made.broken_rule)
    assert len(accepted) <= 9, accepted


def test_each_fragment_breaks_one_rule_that_no_target_may_waive():
    for program in PROGRAMS:
        with pytest.raises(ProgramError) as refusal:
            load_text(program, "fragment.p4")
        (rule,) = (each.rule.id for each in refusal.value.diagnostics)
        assert rule.startswith("type.") and rule not in LEFT_TO_TARGETS, program
