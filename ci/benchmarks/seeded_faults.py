"""How soon `fuzz --target bmv2`, with default options, reports each fault seeded in p4c's JSON.

    python ci/benchmarks/seeded_faults.py [FAULT...]

The faults are those of tests/faulty_compiler.py. A time runs from the start of the process to the
line of the first new finding, so it includes minimizing.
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

COMPILER = runpy.run_path(str(Path(__file__).parents[2] / "tests" / "faulty_compiler.py"))


def first_finding(fault: str) -> tuple[float, int] | None:
    """The seconds until it is reported, and its seed."""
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
                    return seconds, line["seed"]
    return None


def main(faults: list[str]) -> int:
    times = []
    for fault in faults:
        if found := first_finding(fault):
            times.append(found[0])
        said = f"{found[0]:5.1f} s, seed {found[1]}" if found else "not found"
        print(f"{fault:28} {said}", flush=True)
    if times:
        print(
            f"{len(times)} of {len(faults)}; median {median(times):.0f} s, most {max(times):.0f} s"
        )
    return int(len(times) < len(faults))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(COMPILER["FAULTS"])))
