"""Judge one case on the spot and print the verdicts, as `diff` and `replay` do."""

import argparse
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from p4conform.campaign.deviations import load_deviations, shipped_files
from p4conform.campaign.equipment import close_targets, worker_target
from p4conform.campaign.excusing import known_deviation
from p4conform.campaign.judging import Hit, judge_everywhere
from p4conform.campaign.records import UNDECIDED, gravest
from p4conform.case import Case
from p4conform.cli import options, output, paths
from p4conform.cli.status import Exit, UsageError
from p4conform.findings.finding import Finding
from p4conform.findings.triage import investigate
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.report.folder import REPORT, with_notes_from, write_finding
from p4conform.report.junit import Entry, Mark, write_junit
from p4conform.report.results import MODEL_NOTICE
from p4conform.targets import kind_of
from p4interp.syntax.excerpt import render_diagnostic
from p4stf import Expect, Sent, render
from p4stf.printer import render_bytes, render_command

_MESSAGE_LINES = 15


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        metavar="DIR",
        type=paths.output_folder,
        help="minimize each finding, and write it under DIR",
    )
    parser.add_argument(
        "--save",
        metavar="DIR",
        type=paths.output_folder,
        help="write the program and its packets here",
    )
    options.add_strict(parser)
    options.add_jobs(parser)
    options.add_json(parser)
    options.add_junit(parser)


def judge_and_print(
    args: argparse.Namespace,
    case: Case,
    targets: Mapping[str, str],
    undefined: Undefined,
    record: dict[str, object],
) -> Exit:
    """`record` begins the JSON line, and has the `path`."""
    if args.save:
        _save(case, args.save)
    with ExitStack() as stack:
        stack.callback(close_targets)
        judgements, hits = judge_everywhere(case, targets, undefined)
        folders = {h.targets: _keep(h, targets, undefined, args.out) for h in hits if args.out}
    verdicts: dict[tuple[str, ...], Judgement]
    verdicts = {(name,): judgement for name, judgement in judgements.items()}
    verdicts |= {hit.targets: hit.judgement for hit in hits if hit.judgement}
    shown = {hit.targets: hit.case for hit in hits if hit.case}
    texts = {names: _explained(shown.get(names, case), one) for names, one in verdicts.items()}
    deviations = (
        [each for path in shipped_files() for each in load_deviations(path)] if hits else []
    )
    for hit in hits:
        if deviation := known_deviation(deviations, hit):
            texts[hit.targets] += f"\nThis is the known deviation {deviation.id}. {deviation.link}"
        if folder := folders.get(hit.targets):
            texts[hit.targets] += f"\nReport: {folder / REPORT}"
    status = gravest(judgement.verdict.value for judgement in verdicts.values())
    if args.json:
        worst = next(names for names, one in verdicts.items() if one.verdict.value == status)
        record |= {
            "status": status,
            "targets": {name: one.verdict.value for name, one in judgements.items()},
            "message": texts[worst],
        }
        output.emit_json(record | ({"findings": [*map(str, folders.values())]} if folders else {}))
    else:
        for names, judgement in verdicts.items():
            summary, _, details = texts[names].partition("\n")
            text = f"{' and '.join(names)}: {summary}\n{output.indented(details)}"
            output.say_status(judgement.verdict.value, text.rstrip())
        if "tofino" in map(kind_of, targets):
            output.say(MODEL_NOTICE)
    if args.junit:
        entries = (
            _entry(" and ".join(names), str(record["path"]), one, texts[names], args.strict)
            for names, one in verdicts.items()
        )
        write_junit(args.junit, entries)
    if Verdict(status).fails(args.strict):
        return Exit.FINDINGS
    if all(judgement.verdict.value in UNDECIDED for judgement in verdicts.values()):
        return output.nothing_judged()
    return Exit.CLEAN


def _save(case: Case, folder: Path) -> None:
    for suffix, text in ((".p4", case.source), (".stf", render(case.script))):
        file = folder / f"{case.name}{suffix}"
        if file.exists() and file.read_bytes() != text.encode():
            raise UsageError(f"--save would overwrite {file}; name another folder")
    case.write(folder)


def _keep(hit: Hit, targets: Mapping[str, str], undefined: Undefined, out: Path) -> Path:
    assert hit.case and hit.judgement
    opened = [worker_target(targets[name]) for name in hit.targets]
    finding = investigate(hit.case, hit.judgement, opened, undefined=undefined)
    assert isinstance(finding, Finding), "nothing is known that it could be a duplicate of"
    folder = out / finding.slug
    write_finding(with_notes_from(folder, replace(finding, targets=hit.targets)), folder)
    return folder


def _entry(suite: str, name: str, judgement: Judgement, text: str, strict: bool) -> Entry:
    verdict = judgement.verdict
    lawful = Mark.SKIPPED if verdict.value in UNDECIDED else Mark.PASSED
    return Entry(suite, name, Mark.FAILED if verdict.fails(strict) else lawful, verdict.value, text)


def _explained(case: Case, judgement: Judgement) -> str:
    lines = [judgement.summary or judgement.verdict.value]
    if mismatch := judgement.mismatch:
        lines.append(f"input:    {render_command(case.script.commands[mismatch.command])}")
        if mismatch.other is not None:
            lines.append(f"one way:  {_frames(mismatch.other)}")
        elif mismatch.allowed:
            allowed = (
                _frame(sent.port if isinstance(sent.port, int) else None, sent.data, sent.unknown)
                for sent in mismatch.allowed[0]
            )
            lines.append(f"allowed:  {'; '.join(allowed) or 'no packet'}")
        lines.append(f"observed: {_frames(mismatch.observed)}")
    lines += (output.left_open(*origin) for origin in judgement.origins[:5])
    if judgement.diagnostic:
        lines.append(render_diagnostic(judgement.diagnostic))
    message = getattr(judgement.observation, "message", "").strip()
    if message not in "\n".join(lines):
        lines += message.splitlines()[:_MESSAGE_LINES]
    return "\n".join(line.rstrip() for line in lines)


def _frames(frames: tuple[Sent, ...]) -> str:
    return "; ".join(_frame(sent.port, sent.data) for sent in frames) or "no packet"


def _frame(port: int | None, data: bytes, unknown: bytes = b"") -> str:
    shown = Expect.of(0, data, unknown)
    return f"port {'*' if port is None else port:<2} {render_bytes(shown.data, shown.wildcard)}"
