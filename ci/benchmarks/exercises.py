"""`testgen` and `diff` on bmv2, for the programs of two courses with each file of entries.

    python ci/benchmarks/exercises.py FOLDER [--only REGEX] [--ptf]

FOLDER holds checkouts of p4lang/tutorials and nsg-ethz/p4-learning, under those names. The
exceptions are the `exercises` of corpora/exclusions.yaml. With `--ptf` the suites are
written for PTF instead, and run by `ptf` on `simple_switch_grpc`.
"""

import argparse
import re
import runpy
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import yaml

from p4conform.campaign.packets import with_made_packets
from p4conform.case import Case
from p4conform.entries import EntriesFile
from p4conform.oracle.expectations import run_test
from p4conform.oracle.judge import judge
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4conform.targets.protocol import Target
from p4conform.testgen import generate
from p4conform.testgen.headers import ETHERNET_BYTES
from p4conform.testgen.ptf import ptf_files

SECONDS = 30
DIFF_SECONDS = 10
REAL_PTF = runpy.run_path(str(Path(__file__).parents[2] / "tests" / "real_ptf.py"))


def solutions(tutorials: Path) -> Iterator[tuple[Path, Path | None]]:
    for solution in sorted(tutorials.glob("exercises/*/solution/*.p4")):
        exercise = solution.parents[1]
        for file in sorted(exercise.rglob("*-runtime.json")) or [None]:
            # Only one switch of the firewall's network runs the firewall.
            is_plain = file and exercise.name == "firewall" and "basic" in file.read_text()
            yield exercise / "basic.p4" if is_plain else solution, file


def examples(learning: Path) -> Iterator[tuple[Path, Path | None]]:
    for example in sorted(learning.glob("examples/*/")):
        for program in (p for p in sorted(example.rglob("*.p4")) if "main;" in p.read_text()):
            files = sorted(example.rglob("*.txt"))
            if example.name in ("counter", "meter"):
                files = [f for f in files if f.name.split("_")[0] == program.name.split("_")[0]]
            for file in files or [None]:
                yield program, file


def read(program: Path, entries: Path | None) -> Case:
    case = Case.read(program)
    return replace(case, script=EntriesFile(entries).read(case).script) if entries else case


def measure(case: Case, makes_entries: bool, target: Target) -> Counter[str]:
    suite = generate(case, makes_entries=makes_entries, seconds=SECONDS)
    counts = Counter(account.status.value for account in suite.accounts)
    for test in suite.tests:
        script = suite.script(test)
        result = run_test(replace(case, script=script), target)
        counts[f"test {result.status.value}"] += 1
        if result.message:
            print(f"    {result.message}")
    case = with_made_packets(case, [target.name], 0, DIFF_SECONDS, makes_entries)
    judgement = judge(case, target.run(case), latitude=target.latitude)
    counts[f"diff {judgement.verdict.value if case.script.packets else 'without packets'}"] += 1
    return counts


def measure_ptf(case: Case, makes_entries: bool, program: Path) -> Counter[str]:
    suite = generate(case, makes_entries=makes_entries, seconds=SECONDS, shortest=ETHERNET_BYTES)
    done = REAL_PTF["run_ptf"](*ptf_files(suite, "suite").values(), program.absolute())
    if done.returncode:
        print(done.stdout, done.stderr)
    counts = Counter(tests=len(suite.tests), skipped=done.stderr.count("... skipped"))
    return counts + Counter(["ptf fails" if done.returncode else "ptf passes"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="the programs whose path matches")
    parser.add_argument("--ptf", action="store_true")
    arguments = parser.parse_args()
    folder, total = arguments.folder, Counter[str]()
    excluded = yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())["exercises"]
    pairs = [*solutions(folder / "tutorials"), *examples(folder / "p4-learning")]
    with closing(open_target("bmv2")) as target:
        for program, entries in pairs:
            name, started = str(program.relative_to(folder)), time.process_time()
            if name not in excluded and re.search(arguments.only, name):
                given = read(program, entries), entries is None
                counts = measure_ptf(*given, program) if arguments.ptf else measure(*given, target)
                total += counts + Counter(pairs=1)
                seconds = time.process_time() - started
                print(name, entries and entries.name, f"{seconds:.1f} s", dict(counts), flush=True)
    print(dict(total))


if __name__ == "__main__":
    main()
