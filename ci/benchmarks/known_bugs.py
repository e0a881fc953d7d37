"""How soon the fuzzer meets each real bug of a suite, with no steering and no splicing.

    python ci/benchmarks/known_bugs.py SUITE [--seed S] [--count N]

The programs are those of `fuzz --target bmv2 --target p4c --no-shipped-deviations`. A bug is met
when a hit is attributed to the same shipped record as the suite's own program for it. To save
time, a program is run only if it has the trigger of a bug that is still to be met, or is ill-typed.
"""

import argparse
import gc
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path

from p4conform.campaign.generation import Generation
from p4conform.campaign.judge_task import load
from p4conform.campaign.plan import Fuzzing
from p4conform.case import Case
from p4conform.minimize.loop import Budget
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined
from p4conform.rewrite import TRIGGERS, places
from p4conform.targets import open_target
from p4conform.targets.protocol import Target
from p4conform.triage.attribution import Known, attribute
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import Hit, judge_targets
from p4conform.triage.records import KnownBug, shipped_records

RECORDS = shipped_records()


def hits_of(case: Case, targets: dict[str, Target]) -> Iterator[Hit]:
    return (hit for hit in judge_targets(case, targets, Undefined.ANY)[1] if not hit.is_lawful)


def record_of(hit: Hit, targets: dict[str, Target]) -> KnownBug | None:
    asked = [targets[name] for name in hit.targets]
    decided = attribute(hit, Experiments(RECORDS, asked, budget=Budget(seconds=20)))
    return decided.record if isinstance(decided, Known) else None


def may_show(case: Case, is_ill_typed: bool, record: KnownBug) -> bool:
    if is_ill_typed or Verdict.ACCEPTS_INVALID in record.match.statuses:
        return is_ill_typed == (Verdict.ACCEPTS_INVALID in record.match.statuses)
    return any(places(case, TRIGGERS[name]) for name in record.triggers or ())


def may_be(hit: Hit, record: KnownBug) -> bool:
    match = record.match
    is_said = not match.message or match.message.search(f"{hit.text}\n{hit.message}")
    return bool(is_said) and (not match.statuses or hit.status in match.statuses)


def measure(suite: Path, seeds: range, targets: dict[str, Target]) -> None:
    wanted: dict[str, KnownBug] = {}
    for folder in sorted(suite.iterdir()):
        case = Case.read(folder / "program.p4", next(folder.glob("program.stf"), None))
        for hit in hits_of(case, targets):
            if record := record_of(hit, targets):
                wanted[folder.name] = record
    bugs = len(wanted)
    profiles = {name: target.profile for name, target in targets.items()}
    generation = Generation.of(Fuzzing(seeds.start), profiles, ())
    for count, seed in enumerate(seeds, 1):
        item = generation.item(seed, frozenset())
        case = load(item)[0]
        open_ = [each for each in wanted.values() if may_show(case, item.options.ill_typed, each)]
        # A bug of both targets shows in either, and p4test is the quicker.
        names = {"p4c" if each.concerns("p4c") else "bmv2" for each in open_}
        for hit in hits_of(case, {name: targets[name] for name in sorted(names)}):
            if any(may_be(hit, each) for each in open_):
                record = record_of(hit, targets)
                for name in [name for name in wanted if wanted[name] is record]:
                    del wanted[name]
                    print(f"{bugs - len(wanted)} of {bugs} in {count} programs: {name}", flush=True)
        if not wanted:
            return
    print("not met:", *wanted)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=4000)
    args = parser.parse_args()
    gc.set_threshold(50_000, 10, 10)  # As the command line does.
    with ExitStack() as stack:
        opened = {name: stack.enter_context(closing(open_target(name))) for name in ("bmv2", "p4c")}
        measure(args.suite, range(args.seed, args.seed + args.count), opened)
