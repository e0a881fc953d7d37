"""Judges a campaign's seeds, attributes each hit, and says what share of the CPU that took.

    python ci/benchmarks/attribution.py --target bmv2 --seed 100000 --count 1000

New hits are not minimized, which would only make the share smaller.
"""

import argparse
import gc
import os
import time
from collections import Counter
from contextlib import closing
from pathlib import Path

from p4conform.campaign.generation import Generation
from p4conform.campaign.judge_task import load
from p4conform.campaign.plan import Fuzzing
from p4conform.reference import Undefined
from p4conform.targets import open_target
from p4conform.triage.attribution import Known, attribute
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import judge_targets
from p4conform.triage.records import shipped_records


def tools_seconds() -> float:
    """A target's tools are counted once it is closed."""
    times = os.times()
    return times.children_user + times.children_system


def measure(name: str, first: int, count: int, seconds: float, keep: Path | None) -> None:
    records, tally, attributing = shipped_records(), Counter[str](), 0.0
    deadline = time.monotonic() + seconds
    with closing(open_target(name)) as judged:
        generation = Generation.of(Fuzzing(first), {name: judged.profile}, records)
        with closing(open_target(name)) as asked:
            for seed in range(first, first + count):
                if time.monotonic() > deadline:
                    break
                case, _ = load(generation.item(seed, frozenset()))
                judgements, hits = judge_targets(case, {name: judged}, Undefined.ANY)
                tally.update(["seeds", judgements[name].verdict.value])
                for hit in (hit for hit in hits if not hit.is_lawful):
                    started = time.process_time()
                    decided = attribute(hit, Experiments(records, [asked]))
                    attributing += time.process_time() - started
                    tally[kind := type(decided).__name__.lower()] += 1
                    said = decided.record.id if isinstance(decided, Known) else decided.hit.text
                    print(
                        seed, hit.status.value, kind, said, getattr(decided, "why", ""), flush=True
                    )
                    if keep and not isinstance(decided, Known):
                        assert decided.hit.case is not None
                        decided.hit.case.write(keep, f"seed-{seed}")
            before = tools_seconds()
        attributing += tools_seconds() - before
    total = time.process_time() + tools_seconds()
    print(", ".join(f"{number} {what}" for what, number in tally.items()))
    print(
        f"attribution took {attributing:.0f} of {total:.0f} CPU seconds: {attributing / total:.1%}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--target", default="bmv2")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seconds", type=float, default=float("inf"), help="stop after so long")
    parser.add_argument("--keep", type=Path, help="write the cases that are not known here")
    args = parser.parse_args()
    gc.set_threshold(50_000, 10, 10)  # As the command line does.
    measure(args.target, args.seed, args.count, args.seconds, args.keep)
