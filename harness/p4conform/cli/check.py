"""Parse and type-check programs. A folder stands for every .p4 file in and below it.

A file that the others only include is checked as a part of them.
"""

import argparse
from collections import Counter
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from p4conform.campaign.ordered import in_order
from p4conform.campaign.tasks import InternalError
from p4conform.cli import options, output
from p4conform.cli.inputs import files_under
from p4conform.cli.progress import progress_bar
from p4conform.cli.status import Exit
from p4conform.fragments import fragments_among
from p4conform.importing import CorpusError, options_of
from p4conform.quantities import counted
from p4interp.diagnostics import Diagnostic, ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions, load_file

EXAMPLE = "p4conform check router.p4 -I include -D PORTS=8"


@dataclass(frozen=True, slots=True)
class _Checked:
    status: str
    message: str = ""
    diagnostics: tuple[Diagnostic, ...] = ()
    exit: Exit = Exit.FINDINGS
    warnings: tuple[Diagnostic, ...] = ()


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="+", help="programs, or folders of them")
    options.add_source(parser)
    options.add_strict(parser, "refuse what compilers accept against the specification")
    options.add_jobs(parser)
    options.add_json(parser)
    options.add_junit(parser)


def run(args: argparse.Namespace) -> Exit:
    source = options.source_options(args)
    paths = programs_under(args.paths, source)
    check = partial(_check, source, args.strict)
    results: dict[str, _Checked] = {}
    with progress_bar("Checking") as bar:
        for path, result in bar.counting(in_order(check, paths, args.jobs), len(paths)):
            if isinstance(result, InternalError):
                result = _Checked("unsupported", f"{path}: {output.describe_fault(result)}")
            results[path] = result
            if args.json:
                bar.make_way()
                output.emit_json(_record(path, result))
            elif result.message:
                bar.clear()
                output.warn(result.message)
    if not args.json:
        counts = Counter(result.status for result in results.values())
        output.say(f"{counted(len(paths), 'program')}: {output.tally(counts)}")
    if args.junit:
        _write_junit(args.junit, results)
    return max(result.exit for result in results.values())


def programs_under(given: list[str], source: SourceOptions) -> list[str]:
    """A file that is named counts as a program, whatever it holds."""
    files = files_under(given, ".p4")
    parts = fragments_among(files, source).difference(given) if files != given else set()
    return [file for file in files if file not in parts] or files


def _check(source: SourceOptions, strict: bool, path: str) -> _Checked:
    try:
        departures = load_file(Path(path), options_of(Path(path), source)).departures
        if departures and strict:
            raise ProgramError(*departures)
    except ProgramError as error:
        return _Checked("error", _rendered(error.diagnostics, "error"), error.diagnostics)
    except UnsupportedError as error:
        place = error.position if error.position.line else path
        return _Checked("unsupported", f"{place}: unsupported: {error.message}")
    except CorpusError as error:
        return _Checked("error", str(error), exit=Exit.USAGE)
    except OSError as error:
        return _Checked("error", f"{path}: error: {error.strerror or error}", exit=Exit.USAGE)
    return _Checked("ok", _rendered(departures, "warning"), (), Exit.CLEAN, departures)


def _rendered(diagnostics: tuple[Diagnostic, ...], severity: str) -> str:
    if not diagnostics:
        return ""
    from p4interp.syntax.excerpt import render_diagnostic

    texts = map(render_diagnostic, diagnostics)
    return "\n".join(text.replace(": error: ", f": {severity}: ", 1) for text in texts)


def _record(path: str, result: _Checked) -> dict[str, object]:
    diagnostics = list(map(output.diagnostic_record, result.diagnostics))
    record: dict[str, object] = {"path": path, "status": result.status, "diagnostics": diagnostics}
    if result.warnings:
        record["warnings"] = list(map(output.diagnostic_record, result.warnings))
    elif result.message and not diagnostics:
        record["message"] = result.message
    return record


def _write_junit(file: Path, results: dict[str, _Checked]) -> None:
    from p4conform.report.junit import Entry, Mark, write_junit

    marks = {"ok": Mark.PASSED, "error": Mark.FAILED, "unsupported": Mark.SKIPPED}
    entries = (
        Entry("check", path, marks[result.status], result.status, result.message)
        for path, result in results.items()
    )
    write_junit(file, entries)
