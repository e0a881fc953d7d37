"""What `verify` and `equiv` share: their options, and how they print a result."""

import argparse
from collections.abc import Sequence
from pathlib import Path

import p4stf
from p4conform.cli import options, output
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
    parser.add_argument("--out", metavar="DIR", type=Path, help="write the counterexamples here")
    options.add_source(parser)
    options.add_json(parser)


def report(args: argparse.Namespace, programs: Sequence[str], results: list[Result]) -> Exit:
    """Only a proof is a clean exit."""
    records = [_record(args.out, programs, result) for result in results]
    conclusion = overall(results)
    if args.json:
        first = next(r for r in records if r["status"] == conclusion.value)
        output.emit_json({**first, "path": programs[0], "checks": records})
    else:
        for result, record in zip(results, records, strict=True):
            _print(result, record["files"])
        assumed = dict.fromkeys(line for result in results for line in result.assumptions)
        if assumed:
            output.say("Assuming that:\n" + "\n".join(f"  - {line}" for line in assumed))
    return Exit.CLEAN if conclusion is Conclusion.PROVED else Exit.FINDINGS


def _record(folder: Path | None, programs: Sequence[str], result: Result) -> dict[str, object]:
    texts = [p4stf.render(script) for script in result.counterexamples]
    files = []
    for number, (program, text) in enumerate(zip(programs, texts, strict=False) if folder else ()):
        assert folder is not None
        folder.mkdir(parents=True, exist_ok=True)
        again = f"-{number + 1}" if number and Path(program).stem == Path(programs[0]).stem else ""
        files.append(folder / f"{Path(program).stem}__{result.claim}{again}.stf")
        files[-1].write_text(text, encoding="utf-8")
    return {
        "check": result.claim,
        "status": result.conclusion.value,
        "message": result.message,
        "file": result.position.file,
        "line": result.position.line,
        "counterexamples": texts,
        "files": [str(each) for each in files],
        "assumptions": list(result.assumptions),
    }


def _print(result: Result, files: object) -> None:
    place = f" at {result.position}" if result.position.line else ""
    detail = f": {result.message}{place}" if result.message else ""
    output.say_status(result.conclusion.value, f"{result.claim}{detail}")
    if isinstance(files, list) and files:
        output.say(output.indented("\n".join(files)))
    else:
        for script in result.counterexamples:
            output.say(output.indented(p4stf.render(script)) + "\n")
