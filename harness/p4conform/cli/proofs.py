"""What `verify`, `equiv` and `network` share: their options, and how they print a result."""

import argparse
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import p4stf
from p4conform.cli import options, output, paths
from p4conform.cli.status import Exit
from p4conform.files import Writer
from p4conform.prove.results import Conclusion, Result, overall

_Files = dict[Result, list[Path]]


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
    options.add_force(parser)
    options.add_source(parser)
    options.add_externs(parser)
    options.add_json(parser)


def add_assume(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--assume",
        metavar="CONDITION",
        action="append",
        default=[],
        help="only the packets that meet this P4 condition on what the parser gives, "
        "such as 'hdr.ipv4.isValid()'",
    )


def assumption(args: argparse.Namespace) -> str:
    return conjunction(args.assume)


def conjunction(conditions: list[str]) -> str:
    return " && ".join(f"({each})" if conditions[1:] else each for each in conditions)


def writer(args: argparse.Namespace, programs: Sequence[str]) -> Writer:
    others = (getattr(args, name, None) for name in ("entries", "mapping", "p4info"))
    inputs = (*map(Path, programs), *filter(None, others))
    return Writer(
        " ".join(["proof of", *(Path(each).name for each in programs)]), args.force, inputs
    )


def report(args: argparse.Namespace, programs: Sequence[str], results: list[Result]) -> Exit:
    """Only a proof is a clean exit."""
    files = _files(args.out, programs, results) if args.out else {}
    contents = {
        path: p4stf.render(script)
        for result, named in files.items()
        for path, script in zip(named, result.counterexamples, strict=True)
    }
    writer(args, programs).write(contents)
    conclusion = overall(results)
    if args.json:
        records = [_record(result, files) for result in results]
        first = next(each for each in records if each["status"] == conclusion.value)
        output.emit_json({**first, "path": programs[0], "checks": records})
    else:
        for result in results:
            _print(result, files, programs)
        assumed = dict.fromkeys(line for result in results for line in result.assumptions)
        if assumed:
            output.say("Assuming that:\n" + "\n".join(f"  - {line}" for line in assumed))
    return Exit.CLEAN if conclusion is Conclusion.PROVED else Exit.FINDINGS


def _files(folder: Path, programs: Sequence[str], results: Sequence[Result]) -> _Files:
    """A name for each counterexample, by which `test` finds its program."""
    files: _Files = {}
    counts = Counter[str]()
    for result in (site for each in results for site in _shown(each) if not site.waiver):
        for program, _ in zip(programs, result.counterexamples, strict=False):
            stem = f"{Path(program).stem}__{result.claim}"
            counts[stem] += 1
            path = folder / f"{stem}{f'-{counts[stem]}' * (counts[stem] > 1)}.stf"
            files.setdefault(result, []).append(path)
    return files


def _shown(result: Result) -> list[Result]:
    """Its sites, and itself unless it is one of them."""
    return list(dict.fromkeys((replace(result, sites=()), *result.sites)))


def _status(result: Result) -> str:
    return "waived" if result.waiver else result.conclusion.value


def _record(result: Result, files: _Files) -> dict[str, object]:
    sites = [_place(each, files) | {"waiver": each.waiver} for each in result.sites]
    own = _place(replace(result, sites=()), files)
    return {"check": result.claim, **own, "assumptions": list(result.assumptions), "sites": sites}


def _place(result: Result, files: _Files) -> dict[str, object]:
    return {
        "status": _status(result),
        "message": result.message,
        "file": result.position.file,
        "line": result.position.line,
        "column": result.position.column,
        "counterexamples": [p4stf.render(script) for script in result.counterexamples],
        "files": list(map(str, files.get(result, ()))),
    }


def _print(whole: Result, files: _Files, programs: Sequence[str]) -> None:
    printed: set[tuple[p4stf.Script, ...]] = set()
    for result in _shown(whole):
        place = f" at {result.position}" if result.position.line else ""
        detail = f": {result.message}{place}" if result.message else ""
        output.say_status(_status(result), f"{result.claim}{detail}")
        if result.waiver or result in files:
            output.say(output.indented(result.waiver or "\n".join(map(str, files[result]))))
        elif result.counterexamples in printed:
            output.say(output.indented("by a script above"))
        else:
            for program, script in zip(programs, result.counterexamples, strict=False):
                heading = f"# For {program}:\n" if len(result.counterexamples) > 1 else ""
                output.say(output.indented(heading + p4stf.render(script)) + "\n")
                printed.add(result.counterexamples)
