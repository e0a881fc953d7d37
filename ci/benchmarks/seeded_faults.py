"""How soon `fuzz --target bmv2`, with default options, reports each fault seeded in p4c's JSON.

    python ci/benchmarks/seeded_faults.py [--beside OTHER_P4CONFORM] [--jobs N] [FAULT...]

The faults are those of tests/faulty_compiler.py. A time runs from the start of the process to the
line of the first new finding, so it includes minimizing. The size is that of the finding.
On a busy machine, use `--jobs 1` and go by `cpu`, the processor time of the run and its tools.
With `--beside`, another version runs each fault too, and a result with more statements is marked.
"""

import argparse
import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil
from sizes import size_of

from p4conform.report.folder import read_finding

COMPILER = runpy.run_path(str(Path(__file__).parents[2] / "tests" / "faulty_compiler.py"))


def first_finding(p4conform: list[str], fault: str, options: list[str]) -> dict[str, float] | None:
    """The seconds until it is reported, its seed and its size."""
    with tempfile.TemporaryDirectory() as folder:
        tools = COMPILER["install"](Path(folder, "bin"), [fault])
        environment = os.environ | {"PATH": os.pathsep.join((tools, os.environ["PATH"]))}
        command = [*p4conform, "fuzz", "--target", "bmv2", "--json", *options]
        started = time.monotonic()
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as run:
            for line in map(json.loads, run.stdout or ()):
                if line["status"] == "violation" and not line.get("known"):
                    seconds, cpu = time.monotonic() - started, processor_time(run.pid)
                    run.terminate()
                    run.communicate()
                    case = read_finding(Path(folder, line["path"])).case
                    times = {"seconds": round(seconds, 1), "cpu": round(cpu, 1)}
                    return {**times, "seed": line["seed"], **size_of(case)}
    return None


def processor_time(pid: int) -> float:
    """Of a process and all below it, those that have ended too."""
    top, total = psutil.Process(pid), 0.0
    for process in (top, *top.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


def show(name: str, row: dict[str, float] | None) -> None:
    said = ", ".join(f"{what} {value:g}" for what, value in row.items()) if row else "not found"
    print(f"{name:28} {said}", flush=True)


def sum_up(label: str, rows: list[dict[str, float]]) -> None:
    for name, measure in (("median", median), ("most", max)) if rows else ():
        show(f"{name}{label}", {what: measure(row[what] for row in rows) for what in rows[0]})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("faults", nargs="*", default=list(COMPILER["FAULTS"]))
    parser.add_argument("--beside", metavar="OTHER_P4CONFORM", type=os.path.abspath)
    parser.add_argument("--jobs", metavar="N")
    args = parser.parse_args()
    # A busy machine may need longer than the minute that a run gets with no count.
    options = ["--jobs", args.jobs, "--count", "50"] if args.jobs else []
    ours, theirs = [], []
    for fault in args.faults:
        row = first_finding([sys.executable, "-m", "p4conform"], fault, options)
        show(fault, row)
        ours += [row] if row else []
        if args.beside:
            other = first_finding([args.beside], fault, options)
            is_smaller = row and other and other["statements"] < row["statements"]
            show("  beside, and SMALLER" if is_smaller else "  beside", other)
            theirs += [other] if other else []
    sum_up("", ours)
    sum_up(", beside", theirs)
    return int(len(ours) < len(args.faults))


if __name__ == "__main__":
    sys.exit(main())
