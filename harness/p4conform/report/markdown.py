"""A finding's report, ready to paste into an issue of the target or of the specification."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import p4stf
from p4conform.findings.finding import Blame, Evidence, Finding, Frame, Question
from p4conform.oracle.verdicts import Verdict
from p4conform.playground.links import link_to
from p4conform.report.dissection import dissect
from p4conform.report.links import section_url
from p4conform.report.markup import block, code, table, text
from p4conform.report.reproduction import own_command, reproduction
from p4conform.targets import kind_of
from p4interp.catalog import all_rules
from p4interp.rules import Document

_MODEL = (
    "> The `tofino` target is a model built from public documents. This report says nothing "
    "about the chip or about Intel's compiler."
)


def render_report(finding: Finding, playground: str = "") -> str:
    """`playground` is the address of a site at which the report is to offer its case."""
    body = _spec_issue(finding, finding.question) if finding.question else _bug(finding)
    parts = [f"# {text(finding.title)}", *_caveats(finding), *body, *_reproduce(finding)]
    if playground:
        parts.append(f"[Open this case in a browser](<{link_to(finding.case, playground)}>)")
    return "\n\n".join(part for part in parts if part) + "\n"


def _caveats(finding: Finding) -> Iterator[str]:
    rows = finding.question.behaviours if finding.question else ()
    if "tofino" in map(kind_of, [*finding.targets, *(row.target for row in rows)]):
        yield _MODEL
    if finding.flaky:
        yield "> **Flaky:** a second run of the same case did not fail in the same way."
    elif not finding.minimized and (finding.original or not finding.question):
        yield "> This case is not fully minimized, so a smaller one may exist."


def _bug(finding: Finding) -> Iterator[str]:
    evidence = finding.evidence
    yield text(evidence.summary)
    yield finding.notes.strip()
    yield _facts(finding)
    yield from _case(finding)
    if evidence.diagnostic:
        yield "## Why the program is invalid"
        yield block(evidence.diagnostic)
    if evidence.message:
        yield "## What the target says"
        yield block(evidence.message)
    yield from _packet(evidence)
    yield from _comparison(finding)
    yield from _trace(evidence)
    if evidence.rules:
        yield "## Rules"
        yield _rules(evidence.rules)
    if finding.blame:
        yield from _blame(finding.blame)


def _spec_issue(finding: Finding, question: Question) -> Iterator[str]:
    evidence = finding.evidence
    yield "## Question"
    yield question.question.strip()
    yield from _case(finding)
    yield "## What each target does"
    rows = ((text(row.target), text(row.does)) for row in question.behaviours)
    yield table(("Target", "Behaviour"), rows)
    yield from _packet(evidence)
    if evidence.fields:
        yield from _comparison(finding)
    if finding.verdict is Verdict.PORTABILITY:
        yield from _trace(evidence)
    yield "## What the specification says"
    yield question.text.strip()
    links = (f"[{text(s)}]({section_url(Document.P4_16, s)})" for s in question.sections)
    if question.sections:
        yield f"See {', '.join(links)}."
    yield _rules(evidence.rules)
    yield "## Readings that the text allows"
    yield "\n".join(f"{n}. {' '.join(r.split())}" for n, r in enumerate(question.readings, start=1))
    yield "## Who is affected"
    yield question.affected.strip()
    if question.proposal:
        yield "## Proposal"
        yield question.proposal.strip()
    yield finding.notes.strip()
    yield "## Versions"
    yield _facts(finding)


def _facts(finding: Finding) -> str:
    verdict = f"{code(finding.verdict.value)} on {', '.join(map(code, finding.targets))}"
    rows = [("Tool", "Version") if finding.question else ("Verdict", verdict)]
    rows += [(text(tool), code(version)) for tool, version in finding.versions.items()]
    if finding.count > 1:
        rows.append(("Hits", f"{finding.count:,}"))
    if finding.seed is not None:
        rows.append(("Seed", str(finding.seed)))
    if re.fullmatch(r"https?://[\w./#?=&%~+-]+", finding.public_report):
        rows.append(("Existing report", f"<{finding.public_report}>"))
    elif finding.public_report:
        said = "none found" if finding.public_report == "none" else finding.public_report
        rows.append(("Existing report", text(said)))
    return table(rows[0], rows[1:])


def _case(finding: Finding) -> Iterator[str]:
    yield "## Program"
    yield "`program.p4`:"
    yield block(finding.case.source, "p4")
    if finding.case.script.commands:
        yield "`program.stf`:"
        yield block(p4stf.render(finding.case.script))


def _packet(evidence: Evidence) -> Iterator[str]:
    if evidence.packet is None:
        return
    yield "## Packet"
    yield f"In on {_frame(evidence.packet)}"
    if evidence.packet_fields:
        rows = ((code(field.name), code(field.value)) for field in evidence.packet_fields)
        yield table(("Field", "Value"), rows)
    if layers := dissect(bytes.fromhex(evidence.packet.data)):
        yield table(("Protocol", "Fields"), ((text(name), code(fields)) for name, fields in layers))


_ENDINGS = {Verdict.CRASH: "a crash", Verdict.TIMEOUT: "no answer in time"}


def _comparison(finding: Finding) -> Iterator[str]:
    evidence = finding.evidence
    if not (evidence.allowed or evidence.observed):
        return
    yield "## Allowed and observed"
    lines = [
        f"- {'Also allowed' if n else 'Allowed'}: {_frames(outcome)}"
        for n, outcome in enumerate(evidence.allowed)
    ]
    ending = None if evidence.observed else _ENDINGS.get(finding.verdict)
    lines.append(f"- Observed: {ending or _frames(evidence.observed)}")
    if evidence.other is not None:
        other = "The other target" if len(finding.targets) > 1 else "With open values read as zero"
        lines.append(f"- {other}: {_frames(evidence.other)}")
    yield "\n".join(lines)
    if any("*" in frame.data for outcome in evidence.allowed for frame in outcome):
        yield "A `*` is a digit that the specification leaves open."
    if evidence.fields:
        rows = (
            (code(f.name), code(f.allowed), code(f.observed), "**differs**" if f.differs else "")
            for f in evidence.fields
        )
        yield table(("Field", "Allowed", "Observed", ""), rows)


def _frames(frames: Sequence[Frame]) -> str:
    return "; ".join(map(_frame, frames)) or "no packet"


def _frame(frame: Frame) -> str:
    port = "an open port" if frame.port is None else f"port {frame.port}"
    return f"{port}, {code(frame.data) or 'no bytes'}"


def _trace(evidence: Evidence) -> Iterator[str]:
    if evidence.trace:
        yield "## How the reference gets there"
        yield block("\n".join(evidence.trace))


def _rules(ids: Sequence[str]) -> str:
    known = all_rules()
    lines = []
    for rule_id in ids:
        line = f"- {code(rule_id)}"
        if rule := known.get(rule_id):
            title = text(rule.section.replace("`", ""))
            link = f"[{title}]({section_url(rule.document, rule.section)})"
            line += f": {_sentence(rule.sentence)} See {link} ({text(rule.document.value)})."
        lines.append(line)
    return "\n".join(lines)


def _sentence(sentence: str) -> str:
    """Rules mark code with backticks, and are plain text otherwise."""
    pieces = sentence.split("`")
    return "".join(
        code(piece) if n % 2 else re.sub(r"[<>*|]", r"\\\g<0>", piece)
        for n, piece in enumerate(pieces)
    )


def _blame(blame: Blame) -> Iterator[str]:
    yield "## Where the fault lies"
    yield text(blame.explanation)
    for when, source in (("Before", blame.before), ("After", blame.after)):
        if source:
            yield f"{when} {code(blame.pass_name)}:"
            yield block(source, "p4")


def _reproduce(finding: Finding) -> Iterator[str]:
    yield "## To reproduce"
    if commands := reproduction(finding):
        yield block("\n".join(commands), "sh")
        yield "Or with p4conform:"
    yield block(own_command(finding), "sh")
