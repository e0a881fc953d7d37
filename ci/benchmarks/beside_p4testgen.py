"""The statements that `testgen` covers, beside those of recorded tests that P4Testgen chose.

    python ci/benchmarks/beside_p4testgen.py RECORDED SAMPLES [--only REGEX]

RECORDED is the folder `recorded/samples` of the suites, and SAMPLES is p4c's `p4_16_samples`. Both
sides are counted on the reference, where what is unspecified reads as zero.
"""

import argparse
import re
import time
from collections import Counter, deque
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4conform.testgen import generate
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions
from p4interp.semantics.observers import Coverage, Part, PartKind


def statements(cases: Iterable[Case]) -> set[Part]:
    coverage = Coverage()
    for case in cases:
        deque(Reference(case, undefined=Undefined.ZERO, observer=coverage).steps(), maxlen=0)
    return {part for part in coverage.hits if part.kind is PartKind.STATEMENT}


def compare(program: Path, options: SourceOptions, seconds: float) -> Counter[str]:
    case = Case.read(program, None, options)
    files = program.parent.glob(f"{program.stem}__*.stf")
    theirs = [Case.read(program, file, options) for file in sorted(files)]
    suite = generate(case, makes_entries=True, seconds=seconds)
    ours = [replace(case, script=suite.script(test)) for test in suite.tests]
    counts, covered = Counter(account.status.value for account in suite.accounts), []
    for side, cases in (("their", theirs), ("our", ours)):
        covered.append(statements(cases))
        counts[f"{side} statements"] = len(covered[-1])
        counts[f"{side} tests"] = len(cases)
        counts[f"{side} packets"] = sum(len(each.script.packets) for each in cases)
    lacking = covered[0] - covered[1]
    for account in (each for each in suite.accounts if each.part in lacking):
        print(f"    {account.part.position}: {account.status.value}: {account.message}")
    return counts + Counter(programs=1, **{"with fewer": len(covered[1]) < len(covered[0])})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recorded", type=Path)
    parser.add_argument("samples", type=Path)
    parser.add_argument("--only", default="", help="the programs whose name matches")
    parser.add_argument("--seconds", type=float, default=10, help="for each program")
    arguments = parser.parse_args()
    options, total = SourceOptions((arguments.samples,)), Counter[str]()
    programs = sorted(arguments.recorded.glob("*.p4"))
    for program in (each for each in programs if re.search(arguments.only, each.name)):
        started = time.process_time()
        try:
            counts = compare(program, options, arguments.seconds)
        except (ProgramError, UnsupportedError) as error:
            counts = Counter({f"not run: {error}": 1})
        total += counts
        print(program.name, f"{time.process_time() - started:.1f} s", dict(counts), flush=True)
    print(dict(total))


if __name__ == "__main__":
    main()
