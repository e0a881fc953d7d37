"""Measure the minimizer, grouping and blame. Nothing here depends on the speed of the machine.

    sizes     minimize the first hit of each seeded fault of the Tofino model
    cvise     side by side with C-Vise, on folders that hold a program.p4: cvise TARGET DIR...
    large     minimize one program of your choice: large PROG.p4 TEST.stf TARGET
    grouping  a campaign with several faults at once: grouping TARGET COUNT
    blame     name the pass for each case of a folder like suites/known-bugs: blame DIR

Hits, and C-Vise's results, are kept in the work folder and used again.
"""

import argparse
import json
import shutil
import socketserver
import subprocess
import sys
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from statistics import median

import yaml

import p4stf
from p4conform.case import Case
from p4conform.findings.blame import blame
from p4conform.findings.folder import finding_folders, read_finding
from p4conform.findings.triage import Inquiry, first_hit
from p4conform.generate import GenerateOptions, generate_case
from p4conform.minimize.execution import CANNOT_RUN
from p4conform.minimize.goals import SameFault
from p4conform.minimize.loop import Budget, Minimized
from p4conform.minimize.size import TOKEN
from p4conform.minimize.subject import Subject
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Undefined
from p4conform.targets import open_target
from p4conform.targets.protocol import Target
from p4conform.targets.tofino.faults import Fault
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find

CLIENT = """#!/bin/bash
exec 3<>/dev/tcp/127.0.0.1/{port}
echo "$PWD" >&3
read -r status <&3
exit "${{status:-1}}"
"""


def violates(case: Case, target: Target) -> bool:
    judgement = judge(case, target.run(case), latitude=target.latitude, exact=False)
    return judgement.verdict is Verdict.VIOLATION


def hits(work: Path) -> Iterator[tuple[str, Target, Case]]:
    """The first generated program on which each fault, and only the fault, shows."""
    sound = open_target("tofino")
    for fault in Fault:
        target, folder = open_target(f"tofino:fault={fault.value}"), work / fault.value
        if not folder.exists():
            cases = (generate_case(n, GenerateOptions(profiles=("tofino",))) for n in count())
            case = next(c for c in cases if violates(c, target) and not violates(c, sound))
            case.write(folder, "program")
        yield fault.value, target, Case.read(folder / "program.p4", folder / "program.stf")


def minimized(case: Case, target: Target) -> Minimized:
    targets, judgement = first_hit(case, [target], Undefined.ANY)
    return Inquiry(case, judgement, [targets], Undefined.ANY).minimize(Budget())


def tokens(source: str) -> int:
    return sum(token[:2] not in ("//", "/*") for token in TOKEN.findall(source))


def measures(result: Minimized) -> dict[str, int]:
    best = result.best
    statements = [node for _, node in find(best.program, t.Statement) if type(node) is not t.Block]
    return {
        "statements": sum(not is_plumbing(statement) for statement in statements),
        "with plumbing": len(statements),
        "packets": len(best.script.packets),
        "lines": len(best.case.source.splitlines()),
        "tokens": tokens(best.case.source),
        "runs": result.runs + 1,
    }


def is_plumbing(statement: t.Node) -> bool:
    """What any test needs: to take the packet in, to choose a port, and to send it."""
    match statement:
        case t.CallStatement(t.Call(t.Member(_, "extract" | "emit"))):
            return True
        case t.Assignment(t.Member(_, "egress_spec"), t.Integer()):
            return True
    return False


def tabulate(rows: Iterator[tuple[str, dict[str, int]]]) -> None:
    seen = []
    for name, row in rows:
        print(f"{name:26}", ", ".join(f"{k} {v}" for k, v in row.items()), flush=True)
        seen.append(row)
    print(f"{'median':26}", ", ".join(f"{k} {median(r[k] for r in seen):g}" for k in seen[0]))


def sizes(work: Path) -> None:
    tabulate((name, measures(minimized(case, target))) for name, target, case in hits(work))


def cvise(work: Path, name: str, *folders: str) -> None:
    def rows(target: Target) -> Iterator[tuple[str, dict[str, int]]]:
        for folder in map(Path, folders):
            test = folder / "program.stf"
            case = Case.read(folder / "program.p4", test if name != "p4c" else None)
            record = work / f"cvise-{folder.name}.json"
            if not record.exists():
                record.write_text(json.dumps(run_cvise(case, target, record.with_suffix(""))))
            ours = measures(minimized(case, target))
            theirs = json.loads(record.read_text())
            yield folder.name, {key: ours[key] for key in ("tokens", "runs")} | theirs

    with closing(open_target(name)) as target:
        tabulate(rows(target))


def run_cvise(case: Case, target: Target, folder: Path) -> dict[str, int]:
    """Its test is the minimizer's own. It asks this process, to save starting Python each time."""
    judgement = first_hit(case, [target], Undefined.ANY)[1]
    assert judgement.verdict.is_finding, judgement.summary
    goal = SameFault(case, judgement, [[target]], Undefined.ANY)
    start = goal.start()
    shutil.rmtree(folder, ignore_errors=True)
    start.case.write(folder, "program")
    files = ["program.p4", "program.stf"] if start.script.commands else ["program.p4"]
    runs: Counter[str] = Counter()

    def is_interesting(asked: Path) -> bool:
        runs["C-Vise tests"] += 1
        candidate = Subject(Case.read(*(asked / name for name in files)), watched=start.watched)
        if not goal.admits(candidate, start):
            return False
        runs["past the reference"] += 1
        return goal.confirm(candidate, goal.observe(candidate.case)) is not None

    class Test(socketserver.StreamRequestHandler):
        def handle(self) -> None:
            with suppress(*CANNOT_RUN, OSError):
                asked = Path(self.rfile.readline().decode().strip())
                self.wfile.write(b"0\n" if is_interesting(asked) else b"1\n")

    with socketserver.TCPServer(("127.0.0.1", 0), Test) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        test = folder / "test.sh"
        test.write_text(CLIENT.format(port=server.server_address[1]))
        test.chmod(0o755)
        argv = ["cvise", "--n", "1", "--not-c", "--tidy", "--skip-key-off", "./test.sh"]
        with (folder / "log").open("w") as log:
            subprocess.run([*argv, *files], cwd=folder, stdout=log, stderr=log, check=True)
        server.shutdown()
    return {"C-Vise tokens": tokens((folder / "program.p4").read_text()), **runs}


def large(work: Path, program: str, test: str, name: str) -> None:
    case = Case.read(Path(program), Path(test))
    with closing(open_target(name)) as target:
        result = minimized(case, target)
    print(result.best.case.source, p4stf.render(result.best.script), sep="\n")
    print(f"from {len(case.source.splitlines())} lines to", measures(result))


def grouping(work: Path, name: str, programs: str) -> None:
    with tempfile.TemporaryDirectory(dir=work) as out:
        fuzz = ["fuzz", "--target", name, "--count", programs, "--out", out, "--jobs", "1"]
        subprocess.run([sys.executable, "-m", "p4conform", *fuzz], capture_output=True)
        for finding in map(read_finding, finding_folders(Path(out))):
            print(f"{finding.count:5} {finding.key}")


def blamed(work: Path, suite: str) -> None:
    for record in sorted(Path(suite).glob("*/case.yaml")):
        label = yaml.safe_load(record.read_text())
        if label["verdict"] in ("violation", "crash", "rejects-valid"):
            test = record.with_name("program.stf")
            case = Case.read(record.with_name("program.p4"), test if test.exists() else None)
            with closing(open_target(label["target"])) as target:
                judgement = first_hit(case, [target], Undefined.ANY)[1]
                found = blame(case, judgement, target, Undefined.ANY)
            print(f"{record.parent.name:36}", found and found.explanation, flush=True)


COMMANDS = {"sizes": sizes, "cvise": cvise, "large": large, "grouping": grouping, "blame": blamed}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("what", choices=COMMANDS)
    parser.add_argument("arguments", nargs="*")
    parser.add_argument("--work", type=Path, default=Path("build/minimizing"))
    args = parser.parse_intermixed_args()
    args.work.mkdir(parents=True, exist_ok=True)
    COMMANDS[args.what](args.work, *args.arguments)
