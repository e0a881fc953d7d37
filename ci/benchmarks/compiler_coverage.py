"""The lines and branches of p4c that generated programs reach, beside other programs.

    python ci/benchmarks/compiler_coverage.py BUILD COUNTS [--minutes N] [--programs DIR]...

BUILD holds a `p4c-bm2-ss` compiled with `--coverage`, and is left as it is. Generated programs get
N minutes of the compiler's CPU. Each DIR, such as p4c's `p4_16_samples` or programs from P4Smith,
gives another column: its programs for v1model, with those that the compiler refuses. COUNTS keeps
the counts of each column, and a later run reports them again or adds to them.

A pass goes by the stem of its files. It transforms if it has a visitor that rebuilds the tree, and
it counts if any column runs a tenth of its lines, which is more than initializers do. Branches are
left out if only an exception takes them, or if their statement logs, checks or reports.
"""

import argparse
import json
import os
import re
import resource
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from pathlib import Path

from defaults import default_options

from p4conform.generate import generate_case

FOLDERS = ("frontends/", "midend/", "backends/bmv2/")
_REPORTING = re.compile(
    r"\b(LOG\w+|BUG\w*|CHECK_NULL|P4C_UNIMPL\w+|error|warn\w*|typeError)\([^;]*;"
)
_REBUILDING = re.compile(r"public (Transform|Modifier)\b")


@dataclass
class Reached:
    """Whether each line of a pass was run, and each branch taken."""

    lines: dict[tuple[Path, int], bool] = field(default_factory=lambda: defaultdict(bool))
    branches: dict[tuple[Path, int, int], bool] = field(default_factory=lambda: defaultdict(bool))


def compile_all(build: Path, programs: Iterable[Path], counts: Path, flags: list[str]) -> None:
    environment = os.environ | {"GCOV_PREFIX": str(counts)}
    for program in programs:
        command = [build / "p4c-bm2-ss", *flags, program, "-o", os.devnull]
        done = subprocess.run(command, env=environment, capture_output=True, check=False)
        print(f"{program.name}: exit status {done.returncode}", flush=True)


def generated(minutes: float, first_seed: int) -> Iterator[Path]:
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    options, end = default_options(), spent() + 60 * minutes
    with tempfile.TemporaryDirectory() as folder:
        for seed in count(first_seed):
            if spent() >= end:
                return
            yield generate_case(seed, options).write(folder)


def for_v1model(folder: Path) -> Iterator[Path]:
    return (each for each in sorted(folder.rglob("*.p4")) if b"V1Switch" in each.read_bytes())


def read(counts: Path) -> dict[str, Reached]:
    passes: dict[str, Reached] = defaultdict(Reached)
    for data in counts.rglob("*.gcda"):
        notes = data.with_suffix(".gcno")
        if not notes.exists():
            notes.symlink_to("/" / notes.relative_to(counts))
        command = ["gcov", "--json-format", "--stdout", "--branch-probabilities", str(data)]
        for source in json.loads(subprocess.check_output(command))["files"]:
            file = source["file"]
            if starts := [file.index(folder) for folder in FOLDERS if folder in file]:
                name = str(Path(file[min(starts) :]).with_suffix(""))
                add(passes[name], Path(file), source["lines"])
    return passes


def add(reached: Reached, file: Path, lines: list[dict]) -> None:
    for line in lines:
        key = file, line["line_number"]
        reached.lines[key] |= line["count"] > 0
        for number, branch in enumerate(line["branches"]):
            if not branch["throw"] and key[1] not in reporting_lines(file):
                reached.branches[*key, number] |= branch["count"] > 0


@cache
def reporting_lines(file: Path) -> set[int]:
    text = file.read_text()
    ends = ([text.count("\n", 0, at) + 1 for at in m.span()] for m in _REPORTING.finditer(text))
    return {line for first, last in ends for line in range(first, last + 1)}


def transforms(columns: list[Reached]) -> bool:
    files = {file for each in columns for file, _ in each.lines}
    is_run = any(10 * sum(each.lines.values()) > len(each.lines) for each in columns)
    return is_run and any(_REBUILDING.search(file.read_text()) for file in files)


def show(name: str, columns: Iterable[list[Reached]]) -> None:
    def share(parts: list[dict]) -> str:
        return f"{sum(sum(each.values()) for each in parts):6}/{sum(map(len, parts)):<6}"

    cells = (share([r.lines for r in each]) + share([r.branches for r in each]) for each in columns)
    print(f"{name:56}", *cells)


def show_unreached(reached: Reached) -> None:
    for (file, line), was_run in sorted(reached.lines.items()):
        if not was_run and line not in reporting_lines(file):
            print(f"    {file.name}:{line}: {file.read_text().splitlines()[line - 1].strip()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("counts", type=Path)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="the first seed")
    parser.add_argument("--programs", type=Path, action="append", default=[])
    parser.add_argument("-I", dest="includes", action="append", default=[], help="for p4c")
    parser.add_argument("--unreached", action="store_true", help="list what generated ones miss")
    arguments = parser.parse_args()
    counts, flags = arguments.counts.resolve(), [f"-I{each}" for each in arguments.includes]
    sources = {"generated": generated(arguments.minutes, arguments.seed)}
    sources |= {folder.name: for_v1model(folder) for folder in arguments.programs}
    for name, programs in sources.items():
        compile_all(arguments.build, programs, counts / name, flags)
    columns = {folder.name: read(folder) for folder in sorted(counts.iterdir())}
    print(f"{'lines and branches':56}", *(f"{name:^26}" for name in columns))
    names = sorted(set().union(*columns.values()))
    transforming = [name for name in names if transforms([c[name] for c in columns.values()])]
    for name in names:
        show(name, ([column[name]] for column in columns.values()))
        if arguments.unreached and name in transforming:
            show_unreached(columns["generated"][name])
    for title, chosen in (("all", names), ("passes that transform", transforming)):
        show(title, ([column[name] for name in chosen] for column in columns.values()))


if __name__ == "__main__":
    main()
