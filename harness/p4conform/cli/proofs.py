"""What `verify` and `equiv` share: their options, and how they print a result."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import p4stf
from p4conform.cli import options, output, paths
from p4conform.cli.status import Exit
from p4conform.prove.results import Conclusion, Result, overall


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time",
        metavar="T",
        type=options.duration,
        default=600.0,
        help="give up after this much processor time (default: 10m)",
    )
    parser.add_argument(
        "--out", metavar="DIR", type=paths.output_folder, help="write the counterexamples here"
    )
    options.add_source(parser)
    options.add_externs(parser)
    options.add_json(parser)


def report(args: argparse.Namespace, programs: Sequence[str], results: list[Result]) -> Exit:
    """Only a proof is a clean exit."""
    files = [_write(args.out, programs, result) if args.out else [] for result in results]
    conclusion = overall(results)
    if args.json:
        records = list(map(_record, results, files))
        first = next(each for each in records if each["status"] == conclusion.value)
        output.emit_json({**first, "path": programs[0], "checks": records})
    else:
        for result, written in zip(results, files, strict=True):
            _print(result, written, programs)
        assumed = dict.fromkeys(line for result in results for line in result.assumptions)
        if assumed:
            output.say("Assuming that:\n" + "\n".join(f"  - {line}" for line in assumed))
    return Exit.CLEAN if conclusion is Conclusion.PROVED else Exit.FINDINGS


def _write(folder: Path, programs: Sequence[str], result: Result) -> list[str]:
    """Each counterexample under a name by which `test` finds its program."""
    files: list[str] = []
    for program, script in zip(programs, result.counterexamples, strict=False):
        path = folder / f"{Path(program).stem}__{result.claim}.stf"
        if str(path) in files:
            path = path.with_stem(f"{path.stem}-2")
        folder.mkdir(parents=True, exist_ok=True)
        path.write_text(p4stf.render(script), encoding="utf-8")
        files.append(str(path))
    return files


def _record(result: Result, files: list[str]) -> dict[str, object]:
    return {
        "check": result.claim,
        "status": result.conclusion.value,
        "message": result.message,
        "file": result.position.file,
        "line": result.position.line,
        "counterexamples": [p4stf.render(script) for script in result.counterexamples],
        "files": files,
        "assumptions": list(result.assumptions),
    }


def _print(result: Result, files: list[str], programs: Sequence[str]) -> None:
    place = f" at {result.position}" if result.position.line else ""
    detail = f": {result.message}{place}" if result.message else ""
    output.say_status(result.conclusion.value, f"{result.claim}{detail}")
    if files:
        output.say(output.indented("\n".join(files)))
    else:
        for program, script in zip(programs, result.counterexamples, strict=False):
            heading = f"# For {program}:\n" if len(result.counterexamples) > 1 else ""
            output.say(output.indented(heading + p4stf.render(script)) + "\n")
