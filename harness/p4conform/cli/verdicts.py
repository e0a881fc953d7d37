"""Judge one case on the spot and print the verdicts, as `diff` and `replay` do."""

import argparse
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path

from p4conform.account import Fate, Item, account
from p4conform.campaign.against import NOT_RIGHT_THERE, for_experiments, only_here, unchanged
from p4conform.campaign.judge_task import judge_everywhere
from p4conform.campaign.open_targets import close_targets
from p4conform.campaign.records import UNDECIDED, UNREADABLE, gravest, is_failing
from p4conform.campaign.refusals import why_never_run
from p4conform.case import Case
from p4conform.cli import generating, options, output, paths
from p4conform.cli.ending import exit_status
from p4conform.cli.status import Exit
from p4conform.files import Writer, inside
from p4conform.oracle.verdicts import Judgement, Mismatch
from p4conform.reference import Undefined
from p4conform.report.folder import REPORT, write_finding
from p4conform.report.junit import Entry, Mark, write_junit
from p4conform.report.results import MODEL_NOTICE
from p4conform.targets import kind_of
from p4conform.triage.attribution import Known, attribute
from p4conform.triage.conclusions import conclude, finding_of, remark
from p4conform.triage.experiments import Experiments
from p4conform.triage.hits import Hit
from p4interp.semantics.outcomes import Output
from p4interp.syntax.excerpt import render_diagnostic
from p4stf import Command, Expect, Packet, Sent
from p4stf.matching import first_difference
from p4stf.printer import excerpt_bytes, render_command

_MESSAGE_LINES = 15
_MARKS = {Fate.PASSED: Mark.PASSED, Fate.FAILED: Mark.FAILED, Fate.UNDECIDED: Mark.SKIPPED}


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
    generating.add_deviations(parser)
    options.add_against(parser)
    options.add_playground(parser)
    options.add_force(parser)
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
    *,
    is_test: bool = False,
) -> Exit:
    """`record` begins the JSON line, and has the `path`. A test's packets must get to run."""
    if args.save:
        inputs = [Path(file) for file in (case.path, case.script.filename) if file]
        writer = Writer(f"save {record['path']}", args.force, tuple(inputs))
        writer.write(case.files(args.save))
    with ExitStack() as stack:
        stack.callback(close_targets)
        same = unchanged(case, targets, args.against)
        judged = judge_everywhere(case, targets, undefined, seen=same)
        there = partial(judge_everywhere, case, undefined=undefined)
        judgements, hits = only_here(case, judged, targets, args.against, there)
        triaged = {hit.targets: _triaged(hit, targets, undefined, args) for hit in hits}
    folders = {names: folder for names, (_, folder) in triaged.items() if folder}
    verdicts: dict[tuple[str, ...], Judgement]
    verdicts = {(name,): judgement for name, judgement in judgements.items()}
    verdicts |= {hit.targets: hit.judgement for hit in hits if hit.judgement}
    shown = {hit.targets: hit.case for hit in hits if hit.case}
    texts = {names: _explained(shown.get(names, case), one) for names, one in verdicts.items()}
    for names, (known, folder) in triaged.items():
        lines = texts[names], known, f"Report: {folder / REPORT}" if folder else ""
        texts[names] = "\n".join(filter(None, lines))
    statuses = {names: one.verdict.value for names, one in verdicts.items()}
    for name, judgement in judgements.items():
        if is_test and (refusal := why_never_run(case, judgement)):
            statuses[name,] = UNREADABLE
            texts[name,] = f"the program is refused, so the test did not run\n{refusal}"
    status = gravest(statuses.values())
    if args.json:
        record |= {
            "status": status,
            "targets": {name: statuses[name,] for name in targets},
            "message": next(texts[names] for names, one in statuses.items() if one == status),
        }
        output.emit_json(record | ({"findings": [*map(str, folders.values())]} if folders else {}))
    else:
        for names, one in statuses.items():
            summary, _, details = texts[names].partition("\n")
            text = f"{' and '.join(names)}: {summary}\n{output.indented(details)}"
            output.say_status(one, text.rstrip())
        if "tofino" in map(kind_of, targets):
            output.say(MODEL_NOTICE)
    path = str(record["path"])
    fates, entries = {}, []
    for names, one in statuses.items():
        item = Item(path, " and ".join(names))
        is_shared = texts[names].startswith(NOT_RIGHT_THERE)
        fates[item] = Fate.PASSED if is_shared else _fate(one, args.strict)
        entries.append(Entry(item.target, path, _MARKS[fates[item]], one, texts[names]))
    if args.junit:
        write_junit(args.junit, entries)
    return exit_status(account((Item(path, name) for name in targets), fates))


def _triaged(
    hit: Hit, targets: Mapping[str, str], undefined: Undefined, args: argparse.Namespace
) -> tuple[str, Path | None]:
    """What is known of a hit, and with `--out` the folder of its finding."""
    opened = for_experiments([targets[name] for name in hit.targets], args.against, undefined)
    evidence = Experiments(generating.deviations(args), opened, undefined)
    if not args.out:
        return remark(attribute(hit, evidence)), None
    conclusion = conclude(hit, evidence)
    attribution, finding = conclusion.attribution, conclusion.finding
    if isinstance(attribution, Known):
        result = evidence.inquiry(hit).minimize(evidence.budget).unless_interrupted()
        finding = finding_of(hit, attribution, result, evidence, conclusion.key)
    assert finding is not None, "no key was seen before"
    writer = Writer(f"diff {finding.key}", args.force)
    folder = inside(args.out, args.out / finding.slug)
    write_finding(replace(finding, targets=hit.targets), folder, writer, args.playground)
    return remark(attribution), folder


def _fate(status: str, strict: bool) -> Fate:
    if status in UNDECIDED:
        return Fate.UNDECIDED
    return Fate.FAILED if is_failing(status, strict) else Fate.PASSED


def _explained(case: Case, judgement: Judgement) -> str:
    lines = [judgement.summary or judgement.verdict.value]
    if mismatch := judgement.mismatch:
        lines += _compared(case.script.commands[mismatch.command], mismatch)
    lines += (output.left_open(*origin) for origin in judgement.origins[:5])
    if judgement.diagnostic:
        lines.append(render_diagnostic(judgement.diagnostic))
    message = getattr(judgement.observation, "message", "").strip()
    if message not in "\n".join(lines):
        lines += message.splitlines()[:_MESSAGE_LINES]
    return "\n".join(line.rstrip() for line in lines)


def _compared(command: Command, mismatch: Mismatch) -> Iterator[str]:
    """Long packets are shown around the first byte that differs."""
    if isinstance(command, Packet):
        yield f"input:    packet {command.port} {excerpt_bytes(command.data)}"
    else:
        yield f"input:    {render_command(command)}"
    wanted: Sequence[Sent | Output] | None = mismatch.other
    if wanted is None and mismatch.allowed:
        wanted = mismatch.allowed[0]
    pairs = zip(wanted or (), mismatch.observed, strict=False)
    around = min((first_difference(_as_expected(one), sent) for one, sent in pairs), default=0)
    if wanted is not None:
        yield f"{'allowed:' if mismatch.other is None else 'one way:'}  {_frames(wanted, around)}"
    yield f"observed: {_frames(mismatch.observed, around)}"


def _frames(frames: Sequence[Sent | Output], around: int) -> str:
    shown = (
        f"port {frame.port if isinstance(frame.port, int) else '*':<2} "
        + excerpt_bytes(frame.data, _as_expected(frame).wildcard, around)
        for frame in frames
    )
    return "; ".join(shown) or "no packet"


def _as_expected(frame: Sent | Output) -> Expect:
    return Expect.of(0, frame.data, frame.unknown)
