"""Turn a p4c checkout or a folder into a self-contained corpus.

Programs are paired with their tests, and the files that they include are gathered, so that the
corpus needs no -I or -D. Its manifest.json holds the origin, the licences and what was skipped.
Importing again brings it up to date, and keeps any file that you have edited there.
"""

import argparse
from collections import Counter
from pathlib import Path

from p4conform.cli import options, output, paths
from p4conform.cli.status import Exit
from p4conform.importing.corpus import Change, Imported, import_paths
from p4conform.quantities import counted

EXAMPLE = "p4conform import ~/src/p4c --into corpus"

_KEPT = "it differs from what was imported; delete it to take the source's version"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="+", type=Path, help="folders or files")
    parser.add_argument(
        "--into", metavar="DIR", type=paths.output_folder, required=True, help="the corpus"
    )
    options.add_source(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> Exit:
    for imported in import_paths(args.paths, args.into, options.source_options(args)):
        (_emit if args.json else _say)(imported, args.into)
    return Exit.CLEAN


def _emit(imported: Imported, corpus: Path) -> None:
    for place, change in imported.changes.items():
        reason = {"reason": _KEPT} if change is Change.KEPT else {}
        output.emit_json({"path": str(corpus / place), "status": change.value, **reason})
    for path, why in _skipped(imported):
        output.emit_json({"path": str(path), "status": "skipped", "reason": why})


def _say(imported: Imported, corpus: Path) -> None:
    for path, why in _skipped(imported):
        output.say_status("skipped", f"{path}: {why}")
    for place, change in imported.changes.items():
        if change is Change.KEPT:
            output.say_status(change.value, f"{corpus / place}: {_KEPT}")
    programs = imported.source.programs
    tests = sum(len(program.tests) for program in programs)
    changes = Counter(change.value for change in imported.changes.values())
    output.say(
        f"{corpus / imported.name}: {counted(len(programs), 'program')}, {counted(tests, 'test')}; "
        f"files: {output.tally({**changes, 'skipped': len(imported.source.skipped)})}"
    )
    if not imported.source.licences:
        output.say(f"{imported.given} has no licence file; ask its authors before you share it")


def _skipped(imported: Imported) -> list[tuple[Path, str]]:
    top = imported.given if imported.given.is_dir() else imported.given.parent
    return [(top / place, why) for place, why in imported.source.skipped.items()]
