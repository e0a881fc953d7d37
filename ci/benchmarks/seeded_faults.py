"""How soon `fuzz --target bmv2`, with default options, reports each fault seeded in p4c's JSON.

    python ci/benchmarks/seeded_faults.py [FAULT...]

The faults are those of tests/faulty_compiler.py. A time runs from the start of the process to the
line of the first new finding, so it includes minimizing. The size is that of the finding.
"""

import json
import os
import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from sizes import size_of

from p4conform.report.folder import read_finding

COMPILER = runpy.run_path(str(Path(__file__).parents[2] / "tests" / "faulty_compiler.py"))


def first_finding(fault: str) -> dict[str, float] | None:
    """The seconds until it is reported, its seed and its size."""
    with tempfile.TemporaryDirectory() as folder:
        tools = COMPILER["install"](Path(folder, "bin"), [fault])
        environment = os.environ | {"PATH": os.pathsep.join((tools, os.environ["PATH"]))}
        command = [sys.executable, "-m", "p4conform", "fuzz", "--target", "bmv2", "--json"]
        started = time.monotonic()
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as run:
            for line in map(json.loads, run.stdout or ()):
                if line["status"] == "violation" and not line.get("known"):
                    seconds = time.monotonic() - started
                    run.terminate()
                    run.communicate()
                    case = read_finding(Path(folder, line["path"])).case
                    return {"seconds": round(seconds, 1), "seed": line["seed"], **size_of(case)}
    return None


def show(name: str, row: dict[str, float] | None) -> None:
    said = ", ".join(f"{what} {value:g}" for what, value in row.items()) if row else "not found"
    print(f"{name:28} {said}", flush=True)


def main(faults: list[str]) -> int:
    rows = []
    for fault in faults:
        row = first_finding(fault)
        show(fault, row)
        rows += [row] if row else []
    if rows:
        show("median", {what: median(row[what] for row in rows) for what in rows[0]})
        show("most", {what: max(row[what] for row in rows) for what in rows[0]})
    return int(len(rows) < len(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(COMPILER["FAULTS"])))
