from dataclasses import replace

import pytest
import yaml

import p4stf
from p4conform.minimize.loop import Budget
from p4conform.prove.differences import observed
from p4conform.reference import Reference, Undefined
from p4conform.triage.attribution import attribute
from p4conform.triage.conclusions import conclude
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import judge_targets
from p4conform.triage.records import load_records
from p4interp.values.concrete import Filled


class Acme:
    """A compiler that changes a program's text, and a switch that is the reference."""

    name, profile, latitude = "acme.yaml", "full", frozenset()

    def __init__(self, *changes, react=lambda source: None):
        self.changes, self.react, self.runs = changes, react, 0

    def versions(self):
        return {"acme": "1"}

    def run(self, case):
        self.runs += 1
        source = case.source
        for old, new in self.changes:
            source = source.replace(old, new)
        return self.react(case.source) or observed(
            Reference(replace(case, source=source), domain=Filled(0))
        )


@pytest.fixture
def acme():
    return Acme


@pytest.fixture
def hit_of():
    def judge(case, target):
        (hit,) = judge_targets(case, {target.name: target}, Undefined.ANY)[1]
        return hit

    return judge


@pytest.fixture
def decide(hit_of):
    def decided(case, target, records, **budget):
        evidence = Experiments(records, [target], Undefined.ANY, Budget(**budget))
        return attribute(hit_of(case, target), evidence)

    return decided


@pytest.fixture
def deviation(tmp_path):
    """The records of a file with one deviation, read as a user's would be."""

    def read(example=None, **fields):
        if example:
            fields |= {"program": example.source, "test": p4stf.render(example.script)}
        record = {"id": "bug", "targets": "acme", "why": "It is wrong.", **fields}
        (tmp_path / "known.yaml").write_text(yaml.safe_dump({"deviations": [record]}))
        return load_records(tmp_path / "known.yaml")

    return read


@pytest.fixture
def found(hit_of):
    """The conclusion on a case, with no known bugs."""

    def concluded(case, target, seen=(), **budget):
        evidence = Experiments((), [target], Undefined.ANY, Budget(**budget))
        return conclude(hit_of(case, target), evidence, seen)

    return concluded
