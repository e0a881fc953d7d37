"""The provers never prove what a concrete run contradicts."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from p4conform.generate import Feature, GenerateOptions, generate_case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.prove.differences import observe
from p4conform.prove.equivalence import equivalent
from p4conform.prove.hazards import Hazards
from p4conform.prove.results import Conclusion
from p4conform.prove.setting import Setting
from p4conform.prove.verify import verify
from p4conform.reference import Reference
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse
from p4interp.syntax.printer import render
from p4interp.syntax.walk import find
from p4stf import StfError

SETTING = Setting(seconds=2)
# Each copy of a packet forks the proof, which mostly uses up this small budget.
COPIES = map(Feature, ("multicast", "clone", "resubmit", "recirculate"))
OPTIONS = GenerateOptions(bodies=1, turned_down=frozenset(COPIES))


def mutant(case, random):
    """The program with one statement deleted or the lowest bit of one literal flipped."""
    tree = parse(case.source)
    literals, statements = list(find(tree, t.Integer)), list(find(tree, t.Assignment))
    while True:
        if statements and random.random() < 0.4:
            changed = random.choice(statements)[0].replaced_by(t.Block(()))
        else:
            place, literal = random.choice(literals)
            changed = place.replaced_by(replace(literal, value=literal.value ^ 1))
        candidate = replace(case, source=render(changed))
        try:
            seen = observe(candidate, 0)
        except (ProgramError, UnsupportedError, BoundReached, StfError):
            continue
        return candidate, seen


def broken_checks(case):
    met = []
    watcher = Hazards(met.append, lambda: None)
    reference = Reference(case, observer=watcher)
    watcher.watch(reference.switch.machine)
    for _, outcomes in reference.steps(every_state=False):
        # Past a fork, a hazard may lie on a path that no real choice of unknowns takes.
        sure = {hazard.check for hazard in met if hazard.condition == 1 and len(outcomes) == 1}
        met.clear()
        yield from sure


def check_seeds(seeds):
    counts = Counter()
    for seed in seeds:
        case = generate_case(seed, OPTIONS)
        other, seen = mutant(case, Random(seed))
        counts["programs"] += 1
        if seen is not None and judge(case, seen, exact=False).verdict is Verdict.VIOLATION:
            conclusion = equivalent(case, other, SETTING, refines=True).conclusion
            assert conclusion is not Conclusion.PROVED, f"seed {seed}"
            counts[f"equiv {conclusion.value}"] += 1
        cut = replace(case.script.packets[0], data=case.script.packets[0].data[: 1 + seed % 40])
        other = replace(other, script=replace(case.script, commands=(*case.script.commands, cut)))
        try:
            checks = sorted(set(broken_checks(other)), key=str)
        except BoundReached:
            continue
        for result in verify(other, checks, SETTING) if checks else ():
            assert result.conclusion is not Conclusion.PROVED, f"seed {seed}, {result.claim}"
            counts[f"verify {result.conclusion.value}"] += 1
    return counts


def test_on_a_few_programs():
    counts = check_seeds(range(6, 12))
    assert counts["equiv refuted"] + counts["verify refuted"] > 0


@pytest.mark.slow
def test_on_a_thousand_programs():
    counts = check_seeds(range(1000))
    print(dict(counts))
    assert counts["equiv refuted"] > 100
    assert counts["verify refuted"] > 50
