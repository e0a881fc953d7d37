"""`testgen` beside P4Testgen: the statements that each covers, its tests, and its processor time.

    python ci/benchmarks/beside_p4testgen.py PATH... [--seconds N]

A PATH is a program, or a folder whose programs for v1model are taken. `p4testgen` must be on PATH.
It is asked for as few tests as cover the statements, and both get the same time at most. The tests
of both are counted on the reference, where what is unspecified reads as zero. A program is left
out of the totals if P4Testgen writes no test for it, or one that the reference cannot load.
"""

import argparse
import resource
import shlex
import subprocess
import sys
import tempfile
from collections import Counter, deque
from pathlib import Path

from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.control_plane import ControlPlaneError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Coverage, Part, PartKind
from p4stf import StfError

P4TESTGEN = shlex.split(
    "p4testgen --target bmv2 --arch v1model --test-backend STF --seed 1 --max-tests 0"
    " --track-coverage STATEMENTS --only-covering-tests --stop-metric MAX_NODE_COVERAGE"
    " --path-selection GREEDY_STATEMENT_SEARCH --out-dir"
)
OURS = sys.executable, "-m", "p4conform", "testgen"
_UNLOADABLE = ProgramError, UnsupportedError, StfError, ControlPlaneError, BoundReached


def seconds_of(*command: object) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(list(map(str, command)), capture_output=True, check=False)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def statements(program: Path, tests: list[Path]) -> set[Part]:
    coverage = Coverage()
    for test in tests:
        reference = Reference(Case.read(program, test), undefined=Undefined.ZERO, observer=coverage)
        deque(reference.steps(), maxlen=0)
    return {part for part in coverage.hits if part.kind is PartKind.STATEMENT}


def compare(program: Path, seconds: int, folder: Path) -> Counter[str]:
    counts, covered = Counter(programs=1), {}
    for side, command in (
        ("their", ["prlimit", f"--cpu={seconds}", *P4TESTGEN]),
        ("our", [*OURS, "--time", f"{seconds}s", "--out"]),
    ):
        counts[f"{side} ms"] = round(1000 * seconds_of(*command, folder / side, program))
        tests = sorted((folder / side).glob("*.stf"))
        if side == "their" and not tests:
            return Counter({"with no test of theirs": 1})
        try:
            covered[side] = statements(program, tests)
        except _UNLOADABLE as error:
            print(f"    {error}")
            return Counter({f"with {side} test unloadable": 1})
        counts[f"{side} statements"], counts[f"{side} tests"] = len(covered[side]), len(tests)
    for part in covered["their"] - covered["our"]:
        print(f"    only they reach {part.position}")
    counts["with fewer statements"] = int(counts["our statements"] < counts["their statements"])
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+")
    parser.add_argument("--seconds", type=int, default=10, help="for each program and tool")
    arguments = parser.parse_args()
    total = Counter[str]()
    for path in arguments.paths:
        inside = (each for each in sorted(path.glob("*.p4")) if b"V1Switch" in each.read_bytes())
        for program in inside if path.is_dir() else [path]:
            with tempfile.TemporaryDirectory() as folder:
                counts = compare(program, arguments.seconds, Path(folder))
            total += counts
            print(program.name, dict(counts), flush=True)
    print(dict(total))


if __name__ == "__main__":
    main()
