"""Run `p4conform minimize --keep` and C-Vise with one test, and count tokens and compiler runs.

The inputs are the original programs of the shipped findings on `p4test` that include only core.p4,
which are cheap to run: the five longest and the five shortest, taking the verdicts in turn.
C-Vise's results are kept in the work folder and used again.
"""

import argparse
import json
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice, zip_longest
from pathlib import Path

from sizes import tokens

from p4conform.findings.finding import Finding
from p4conform.minimize.subject import Subject
from p4conform.minimize.symptom import symptom_of
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.report.folder import finding_folders, read_finding
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4interp.diagnostics import ProgramError

P4CONFORM = [sys.executable, "-m", "p4conform"]
VERDICTS = (Verdict.CRASH, Verdict.REJECTS_VALID, Verdict.ACCEPTS_INVALID)
TEST = """#!/bin/bash
program=${{1:-program.p4}}
echo >> {runs}
said=$(ulimit -t 5; p4test "$program" 2>&1)
[[ $? {compiler} ]] || exit 1
[[ $({check} "$program") == *{reference}* ]]
"""


def inputs(longest: bool) -> Iterator[tuple[str, Finding, str]]:
    """Each with the fixed words of its message, or the rule that it breaks."""
    cheap = [
        (folder.name, replace(finding, case=case))
        for folder in finding_folders(corpora_folder() / "findings")
        if (case := (finding := read_finding(folder)).original) and finding.targets == ("p4c",)
        if case.source.count("#include") == 1 and "<core.p4>" in case.source
    ]
    cheap.sort(key=lambda each: tokens(each[1].case.source) * (-1 if longest else 1))
    kinds = [[each for each in cheap if each[1].verdict is verdict] for verdict in VERDICTS]
    with closing(open_target("p4c")) as target:
        for row in zip_longest(*kinds):
            for name, finding in filter(None, row):
                case = finding.case
                symptom = symptom_of(judge(case, target.run(case)), case.source)
                if symptom.verdict is finding.verdict and symptom.cause:
                    yield name, finding, symptom.cause


def write_test(folder: Path, finding: Finding, cause: str) -> Path:
    """The compiler must do as before. Only then is the reference asked for its old answer."""
    words = "*".join(map(shlex.quote, cause.split()))
    accepts = finding.verdict is Verdict.ACCEPTS_INVALID
    compiler = "== 0" if accepts else f"!= 0 && $said == *{words}*"
    checked = Subject(finding.case).checked
    if isinstance(checked, ProgramError):
        reference = f'"rule": "{checked.diagnostics[0].rule.id}"'
    else:
        reference = '"status": "ok", "diagnostics": []'
    test = folder / "test.sh"
    test.write_text(
        TEST.format(
            runs=shlex.quote(str(folder / "runs")),
            compiler=compiler,
            check=shlex.join([*P4CONFORM, "check", "--json"]),
            reference=shlex.quote(reference),
        )
    )
    test.chmod(0o755)
    return test


def reduce(argv: list[str], folder: Path, source: str, result: str) -> dict[str, int]:
    """Every run of the test runs the compiler once, and adds a byte to `runs`."""
    (folder / "program.p4").write_text(source)
    (folder / "runs").write_text("")
    with (folder / "log").open("w") as log:
        subprocess.run(argv, cwd=folder, stdout=log, stderr=log, check=True)
    runs = (folder / "runs").stat().st_size
    subprocess.run([folder / "test.sh", folder / result], check=True)
    return {"tokens": tokens((folder / result).read_text()), "runs": runs}


def compare(folder: Path, finding: Finding, cause: str) -> tuple[dict[str, int], dict[str, int]]:
    folder.mkdir(parents=True, exist_ok=True)
    test, source = str(write_test(folder, finding, cause)), finding.case.source
    kept = folder / "cvise.json"
    if not kept.exists():
        cvise = ["cvise", "--n", "1", "--not-c", "--tidy", "--skip-key-off", test, "program.p4"]
        theirs = reduce(cvise, folder, source, "program.p4")
        shutil.copy(folder / "program.p4", folder / "cvise.p4")
        kept.write_text(json.dumps(theirs))
    minimize = ["minimize", "program.p4", "--keep", shlex.quote(test), "--out", "ours", "-j1"]
    ours = reduce([*P4CONFORM, *minimize], folder, source, "ours/program.p4")
    return ours, json.loads(kept.read_text())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", type=int, default=5, help="how many long and short inputs")
    parser.add_argument("--work", type=Path, default=Path("build/cvise"))
    args = parser.parse_args()
    print("finding | verdict | tokens before | ours | C-Vise's | our runs | C-Vise's")
    chosen = [each for longest in (True, False) for each in islice(inputs(longest), args.each)]
    for name, finding, cause in chosen:
        ours, theirs = compare(args.work.absolute() / name, finding, cause)
        figures = (each[what] for what in ("tokens", "runs") for each in (ours, theirs))
        before = tokens(finding.case.source)
        print(name, finding.verdict.value, before, *figures, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
