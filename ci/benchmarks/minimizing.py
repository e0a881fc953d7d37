"""Measure the minimizer and blame. Nothing here depends on the speed of the machine.

    sizes     minimize the first hit of each seeded fault of the Tofino model
    blame     name the pass for each case of a folder like suites/known-bugs: blame DIR

Hits are kept in the work folder and used again.
"""

import argparse
from collections.abc import Iterator
from contextlib import closing
from itertools import count
from pathlib import Path
from statistics import median

import yaml
from sizes import size_of

from p4conform.case import Case
from p4conform.generate import GenerateOptions, generate_case
from p4conform.minimize.loop import Budget, Minimized
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined
from p4conform.targets import open_target
from p4conform.targets.protocol import Target
from p4conform.targets.tofino.faults import Fault
from p4conform.triage.blame import blame
from p4conform.triage.hits import judge_targets
from p4conform.triage.inquiry import Inquiry


def violates(case: Case, target: Target) -> bool:
    judgement = judge(case, target.run(case), latitude=target.latitude, exact=False)
    return judgement.verdict is Verdict.VIOLATION


def hits(work: Path) -> Iterator[tuple[str, Target, Case]]:
    """The first generated program on which each fault, and only the fault, shows."""
    sound = open_target("tofino")
    for fault in Fault:
        target, folder = open_target(f"tofino:fault={fault.value}"), work / fault.value
        if not folder.exists():
            cases = (generate_case(n, GenerateOptions(profiles=("tofino",))) for n in count())
            case = next(c for c in cases if violates(c, target) and not violates(c, sound))
            case.write(folder, "program")
        yield fault.value, target, Case.read(folder / "program.p4", folder / "program.stf")


def minimized(case: Case, target: Target) -> Minimized:
    _, (hit,) = judge_targets(case, {target.name: target}, Undefined.ANY)
    return Inquiry(hit, [[target]], Undefined.ANY).minimize(Budget())


def measures(result: Minimized) -> dict[str, int]:
    return {**size_of(result.best.case), "runs": result.runs + 1}


def tabulate(rows: Iterator[tuple[str, dict[str, int]]]) -> None:
    seen = []
    for name, row in rows:
        print(f"{name:26}", ", ".join(f"{k} {v}" for k, v in row.items()), flush=True)
        seen.append(row)
    print(f"{'median':26}", ", ".join(f"{k} {median(r[k] for r in seen):g}" for k in seen[0]))


def sizes(work: Path) -> None:
    tabulate((name, measures(minimized(case, target))) for name, target, case in hits(work))


def blamed(work: Path, suite: str) -> None:
    for record in sorted(Path(suite).glob("*/case.yaml")):
        label = yaml.safe_load(record.read_text())
        if label["verdict"] in ("violation", "crash", "rejects-valid"):
            test = record.with_name("program.stf")
            case = Case.read(record.with_name("program.p4"), test if test.exists() else None)
            with closing(open_target(label["target"])) as target:
                judgement = judge(case, target.run(case), latitude=target.latitude)
                found = blame(case, judgement, target, Undefined.ANY)
            print(f"{record.parent.name:36}", found and found.explanation, flush=True)


COMMANDS = {"sizes": sizes, "blame": blamed}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=COMMANDS)
    parser.add_argument("arguments", nargs="*")
    parser.add_argument("--work", type=Path, default=Path("build/minimizing"))
    args = parser.parse_intermixed_args()
    args.work.mkdir(parents=True, exist_ok=True)
    COMMANDS[args.what](args.work, *args.arguments)
