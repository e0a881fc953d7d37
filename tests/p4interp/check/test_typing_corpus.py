"""Each program of corpora/typing is accepted, or refused by the rule that its first line names."""

import re
import subprocess

import pytest

from p4conform.shipped import corpora_folder
from p4interp.diagnostics import ProgramError
from p4interp.frontend import load_file
from p4interp.rules import Document, Phase, declared_rules

FILES = sorted((corpora_folder() / "typing").glob("*/*.p4"))
VALID = [file for file in FILES if file.stem == "valid"]


def labelled(label):
    found = [(file, re.match(rf"// {label}: (\S+)", file.read_text())) for file in FILES]
    return [pytest.param(file, match[1], id=file.stem) for file, match in found if match]


def static_rules():
    return [
        rule
        for rule in declared_rules().values()
        if rule.phase is not Phase.EXECUTION and rule.document is not Document.P4_14
    ]


@pytest.mark.parametrize(("file", "rule"), labelled("error"))
def test_an_invalid_program_breaks_only_its_rule(file, rule):
    with pytest.raises(ProgramError) as refusal:
        load_file(file)
    (diagnostic,) = refusal.value.diagnostics
    assert diagnostic.rule.id == rule
    assert diagnostic.position.file == str(file)
    assert diagnostic.position.line > 1


@pytest.mark.parametrize(("file", "rule"), labelled("departure"))
def test_a_departure_is_accepted_and_listed(file, rule):
    assert [each.rule.id for each in load_file(file).departures] == [rule]


def test_the_valid_programs_meet_every_typing_rule():
    reached = set()
    for file in VALID:
        program = load_file(file)
        assert not program.departures
        reached |= program.rules
    assert {rule.id for rule in static_rules() if rule.phase is Phase.TYPING} <= reached


def test_every_rule_that_can_be_broken_is():
    broken = {case.values[1] for case in labelled("error") + labelled("departure")}
    only_permit = {"type.cast.implicit-int", "type.cast.implicit-enum", "type.literal.integer"}
    assert {rule.id for rule in static_rules()} - broken == only_permit


def test_sections_are_titles_of_the_specification(shared):
    text = (shared / "reference" / "P4-16-spec.adoc").read_text()
    titles = set(re.findall(r"^=+ +(.*?) *$", text, re.MULTILINE))
    cited = {rule.section for rule in static_rules() if rule.document is Document.P4_16}
    assert cited <= titles


@pytest.mark.slow
@pytest.mark.parametrize("file", VALID, ids=lambda file: file.parent.name)
def test_p4test_accepts_the_valid_programs(p4c, file):
    result = subprocess.run([p4c, file], capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
