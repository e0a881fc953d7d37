"""The provers never prove what a concrete run contradicts."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

from p4conform.generate import Feature, GenerateOptions, generate_case
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.prove.differences import observed
from p4conform.prove.equivalence import equivalent
from p4conform.prove.hazards import Check, Hazards
from p4conform.prove.setting import Setting
from p4conform.prove.verify import verify
from p4conform.reference import Reference
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse
from p4interp.syntax.printer import render
from p4interp.syntax.walk import find
from p4interp.values.concrete import Filled
from p4stf import StfError

SETTING = Setting(seconds=2)
# Each copy of a packet forks the proof, which mostly uses up this small budget.
COPIES = map(Feature, ("multicast", "clone", "resubmit", "recirculate"))
OPTIONS = GenerateOptions(bodies=1, turned_down=frozenset(COPIES))


def observe(case, filling):
    return observed(Reference(case, domain=Filled(filling)))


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
    """Those that some packet of the script surely breaks."""
    met = []
    watcher = Hazards(met.append)
    reference = Reference(case, observer=watcher)
    watcher.watch(reference.switch.machine)
    with suppress(BoundReached, StfError, UnsupportedError):
        for _, outcomes in reference.steps(every_state=False):
            # Past a fork, a hazard may lie on a path that no real choice of unknowns takes.
            yield from {h.check for h in met if h.condition == 1 and len(outcomes) == 1}
            met.clear()
        if observe(case, 0) != observe(case, -1):
            yield Check.DETERMINISM


def with_short_packets(case, random):
    """The generator's packets are long enough for every header, and so hide many faults."""
    whole = random.choices(case.script.packets, k=3)
    cut = (replace(each, data=each.data[: random.randint(1, len(each.data))]) for each in whole)
    return replace(case, script=replace(case.script, commands=(*case.script.commands, *cut)))


def trial(seed):
    """For each claim: the prover, whether a concrete run breaks the claim, and the conclusion."""
    random = Random(seed)
    case = with_short_packets(generate_case(seed, OPTIONS), random)
    other, seen = mutant(case, random)
    differ = seen is not None and judge(case, seen, exact=False).verdict is Verdict.VIOLATION
    yield "equiv", differ, equivalent(case, other, SETTING, refines=True).conclusion.value
    broken = {check.value for check in broken_checks(other)}
    # Determinism costs as much as all the rest, since it compares two whole runs.
    checks = [each for each in Check if each is not Check.DETERMINISM or seed % 5 == 0]
    for result in verify(other, checks, SETTING):
        yield result.claim, result.claim in broken, result.conclusion.value


def check_seeds(seeds):
    counts = Counter()
    for seed in seeds:
        for claim, is_broken, conclusion in trial(seed):
            assert not (is_broken and conclusion == "proved"), f"seed {seed}, {claim}"
            counts["equiv" if claim == "equiv" else "verify", is_broken, conclusion] += 1
    return counts


def test_on_a_few_programs():
    counts = check_seeds(range(6, 10))
    assert counts["equiv", True, "refuted"] + counts["verify", True, "refuted"] > 0


@pytest.mark.slow
def test_on_a_thousand_programs():
    counts = check_seeds(range(1000))
    for (prover, is_broken, conclusion), count in sorted(counts.items()):
        print(prover, "broken by a run" if is_broken else "kept by every run", conclusion, count)
    for prover in ("equiv", "verify"):
        assert counts[prover, True, "refuted"] > 100
        assert counts[prover, False, "proved"] > 50
