"""The lines and branches of p4c that generated programs reach, beside other programs.

    python ci/benchmarks/compiler_coverage.py BUILD [--samples DIR] [--smith DIR] [--minutes N]

BUILD is a build tree of p4c compiled with `--coverage`, and is left as it is. SAMPLES is p4c's
folder `p4_16_samples`, and SMITH a folder of programs from P4Smith. Of those, only the ones that
`p4c-bm2-ss` compiles count. Generated programs get N minutes of the compiler's CPU.
Branches that only an exception takes are left out. A pass goes by the stem of its files.
"""

import argparse
import json
import os
import resource
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from defaults import default_options

from p4conform.generate import generate_case

FOLDERS = ("frontends/", "midend/", "backends/bmv2/")
_SECONDS = 300


@dataclass
class Reached:
    """Whether each line of a pass was run, and each branch taken."""

    lines: dict[object, bool] = field(default_factory=lambda: defaultdict(bool))
    branches: dict[object, bool] = field(default_factory=lambda: defaultdict(bool))


def compiles(build: Path, program: Path, counts: Path | None = None) -> bool:
    with tempfile.TemporaryDirectory() as scratch:
        command = [build / "p4c-bm2-ss", program, "-o", Path(scratch, "out.json")]
        environment = os.environ | {"GCOV_PREFIX": str(counts or scratch)}
        try:
            subprocess.run(
                command, env=environment, capture_output=True, timeout=_SECONDS, check=True
            )
        except subprocess.SubprocessError:
            return False
    return True


def generated(minutes: float) -> Iterator[Path]:
    def spent() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    options, end = default_options(), spent() + 60 * minutes
    with tempfile.TemporaryDirectory() as folder:
        for seed in count():
            if spent() >= end:
                return
            yield generate_case(seed, options).write(folder, "program")


def measure(build: Path, programs: Iterable[Path]) -> dict[str, Reached]:
    passes: dict[str, Reached] = defaultdict(Reached)
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder)
        for program in programs:
            compiles(build, program, counts)
        for data in counts.rglob("*.gcda"):
            notes = data.with_suffix(".gcno")
            notes.symlink_to("/" / notes.relative_to(counts))
            command = ["gcov", "--json-format", "--stdout", "--branch-probabilities", str(data)]
            for source in json.loads(subprocess.check_output(command, cwd=folder))["files"]:
                if name := pass_of(source["file"]):
                    add(passes[name], source["file"], source["lines"])
    return passes


def pass_of(file: str) -> str | None:
    starts = [file.index(folder) for folder in FOLDERS if folder in file]
    return str(Path(file[min(starts) :]).with_suffix("")) if starts else None


def add(reached: Reached, file: str, lines: list[dict]) -> None:
    for line in lines:
        key = Path(file).name, line["line_number"]
        reached.lines[key] |= line["count"] > 0
        for number, branch in enumerate(line["branches"]):
            if not branch["throw"]:
                reached.branches[*key, number] |= branch["count"] > 0


def show(name: str, columns: list[list[Reached]]) -> None:
    def share(parts: list[dict[object, bool]]) -> str:
        return f"{sum(sum(each.values()) for each in parts):6}/{sum(map(len, parts)):<6}"

    cells = (share([r.lines for r in each]) + share([r.branches for r in each]) for each in columns)
    print(f"{name:56}", *cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--samples", type=Path)
    parser.add_argument("--smith", type=Path)
    parser.add_argument("--minutes", type=float, default=10)
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    columns = {"generated": measure(build, generated(arguments.minutes))}
    for name in ("samples", "smith"):
        if folder := getattr(arguments, name):
            valid = (each for each in sorted(folder.rglob("*.p4")) if compiles(build, each))
            columns[name] = measure(build, valid)
    print(f"{'lines and branches':56}", *(f"{name:^26}" for name in columns))
    for name in sorted(set().union(*columns.values())):
        show(name, [[each[name]] for each in columns.values()])
    show("all", [list(each.values()) for each in columns.values()])


if __name__ == "__main__":
    main()
