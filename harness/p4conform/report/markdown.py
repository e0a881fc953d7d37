"""A finding's report, ready to paste into an issue of the target or of the specification."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from difflib import unified_diff
from urllib.parse import quote

import p4stf
from p4conform.findings.finding import Blame, Evidence, Finding, Frame, Origin, Question
from p4conform.oracle.verdicts import Verdict
from p4conform.playground.links import link_to
from p4conform.quantities import counted
from p4conform.report.dissection import dissect
from p4conform.report.links import anchors, rule_url, section_url
from p4conform.report.markup import block, code, folded, table, text
from p4conform.report.reproduction import (
    attachments,
    bmv2_tools,
    local_targets,
    own_command,
    reaches_a_switch,
    reproduction,
)
from p4conform.targets import kind_of
from p4interp.catalog import all_rules
from p4interp.rules import Document

_MODEL = (
    "> The `tofino` target is a model built from public documents. This report says nothing "
    "about the chip or about Intel's compiler."
)
_MOST_UNFOLDED = 12
"""Lines of a trace, a message or a dump."""
_MOST_DIGITS = 32
_MOST_FIELDS = 8
_BMV2_TOOLS = ("p4c-bm2-ss", "simple_switch", "p4c-bm2-psa", "psa_switch")
_ENDINGS = {Verdict.CRASH: "a crash", Verdict.TIMEOUT: "no answer in time"}
_ORIGINS = {
    Origin.GENERATED: "a generated program",
    Origin.MUTANT: "a mutant of another program",
    Origin.AIMED: "a program written to try this corner",
}


def render_report(finding: Finding, playground: str = "") -> str:
    """`playground` is the address of a site at which the report is to offer its case."""
    body = _spec_issue(finding, finding.question) if finding.question else _bug(finding)
    parts = [f"# {text(finding.title)}", *_caveats(finding), *body, *_reproduce(finding)]
    if playground:
        parts.append(f"[Open this case in a browser](<{link_to(finding.case, playground)}>)")
    parts.append("\n".join(f"- {fact}" for fact in _facts(finding)))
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
    notes = finding.notes.strip()
    yield re.sub(r'"([^"]+)"', _linked, notes) if finding.case.options.std == "p4-16" else notes
    yield from _case(finding)
    if evidence.diagnostic:
        yield f"The program is invalid at {text(evidence.diagnostic)}."
    if evidence.message:
        yield _listing("What the target says", evidence.message)
    yield from _comparison(finding)
    if not (evidence.diagnostic or evidence.message or evidence.fields):
        yield text(evidence.summary)
    # A crash or a refusal breaks no rule in particular.
    if finding.verdict in (Verdict.VIOLATION, Verdict.ACCEPTS_INVALID):
        lead = "At a guess, the" if evidence.guessed else "The"
        yield "\n".join(f"{lead} rule at stake is {_rule(rule)}" for rule in evidence.rules[:1])
    yield from _warnings(evidence)
    if finding.blame:
        yield from _blame(finding.blame)
    if finding.verdict is Verdict.VIOLATION:
        yield from _trace(evidence)


def _linked(quoted: re.Match[str]) -> str:
    """A note names a section of P4_16 by its title in quotes."""
    title = " ".join(quoted[1].split())
    return f'"[{title}]({section_url(Document.P4_16, title)})"' if title in anchors() else quoted[0]


def _spec_issue(finding: Finding, question: Question) -> Iterator[str]:
    """A campaign gives only the question, the behaviours and the rules. A person adds the rest."""
    evidence = finding.evidence
    yield question.question.strip()
    yield from _case(finding)
    yield "\n".join(f"- **{text(row.target)}** {text(row.does)}" for row in question.behaviours)
    if not question.behaviours:
        yield from _comparison(finding)
    yield from _warnings(evidence)
    yield _section("What the specification says", question.text)
    links = (f"[{text(s)}]({section_url(Document.P4_16, s)})" for s in question.sections)
    if question.sections:
        yield f"See {', '.join(links)}."
    if finding.verdict is Verdict.PORTABILITY:
        yield "\n".join(f"This is left open by {_rule(rule)}" for rule in evidence.rules[:2])
        yield from _trace(evidence)
    readings = (f"{n}. {' '.join(r.split())}" for n, r in enumerate(question.readings, start=1))
    yield _section("Readings that the text allows", "\n".join(readings))
    yield _section("Who is affected", question.affected)
    yield _section("Proposal", question.proposal)
    yield finding.notes.strip()


def _section(heading: str, markdown: str) -> str:
    return f"## {heading}\n\n{markdown.strip()}" if markdown.strip() else ""


def _listing(label: str, content: str, language: str = "text") -> str:
    fenced = block(content, language)
    is_long = len(content.strip().splitlines()) > _MOST_UNFOLDED
    return folded(label, fenced) if is_long else f"{label}:\n{fenced}"


def _case(finding: Finding) -> Iterator[str]:
    yield f"`program.p4`:\n{block(finding.case.source, 'p4')}"
    if finding.case.script.commands:
        yield _listing("program.stf", p4stf.render(finding.case.script))


def _comparison(finding: Finding) -> Iterator[str]:
    """The test shows the bytes that are allowed, so only what differs from them is given."""
    evidence = finding.evidence
    wrong = [field for field in evidence.fields if field.differs]
    if wrong and finding.case.script.packets[1:]:
        yield f"In the test, {text(evidence.summary)}."
    if wrong:
        rows = [
            (code(field.name), *map(code, _apart(field.allowed, field.observed)))
            for field in wrong[:_MOST_FIELDS]
        ]
        if more := len(wrong[_MOST_FIELDS:]):
            rows.append((f"and {more} more", "", ""))
        yield table(("Field", "Allowed", "Observed"), rows)
    if any(re.match(r"(0x\w*)?\*", field.allowed) for field in wrong):
        yield "A `*` is a digit that the specification leaves open."
    if len(evidence.allowed) > 1 and wrong:
        yield "Several outcomes are allowed, and this is the nearest."
    is_misshapen = any(field.name.endswith(("packet count", "length")) for field in wrong)
    if is_misshapen or (evidence.observed and not wrong):
        ending = None if evidence.observed else _ENDINGS.get(finding.verdict)
        yield f"Observed: {ending or _frames(evidence.observed)}"


def _apart(allowed: str, observed: str) -> tuple[str, str]:
    """Of two long values, the part in which they first differ."""
    if max(len(allowed), len(observed)) <= _MOST_DIGITS + 2:
        return allowed, observed
    pairs = enumerate(zip(allowed[2:], observed[2:], strict=False))
    skipped = next((place // 2 for place, (a, b) in pairs if a not in ("*", b)), 0)

    def part(value: str) -> str:
        if not (skipped and value.startswith("0x")):
            return _shortened(value)
        return f"from byte {skipped}: {_shortened(value[2 + 2 * skipped :])}"

    return part(allowed), part(observed)


def _shortened(digits: str) -> str:
    return digits if len(digits) <= _MOST_DIGITS + 2 else f"{digits[:_MOST_DIGITS]}..."


def _frames(frames: Sequence[Frame]) -> str:
    shown = (
        f"{counted(len(frame.data) // 2, 'byte')} on port {frame.port} "
        + code(_shortened(frame.data))
        for frame in frames
    )
    return "; ".join(map(str.rstrip, shown)) or "no packet"


def _warnings(evidence: Evidence) -> Iterator[str]:
    if evidence.warnings:
        has_errors = any("error:" in line for line in evidence.warnings)
        label = "Before that, the compiler says" if has_errors else "The compiler warns"
        yield _listing(label, "\n".join(evidence.warnings))


def _trace(evidence: Evidence) -> Iterator[str]:
    layers = (
        dissect(bytes.fromhex(evidence.packet.data.replace("*", "0"))) if evidence.packet else []
    )
    lines = [*(f"{'packet':8} {name}: {fields}" for name, fields in layers), *evidence.trace]
    if evidence.trace:
        steps = re.sub(r"\w{35,}", lambda digits: _shortened(digits[0]), "\n".join(lines))
        yield _listing("What the reference does", steps)


def _rule(rule_id: str) -> str:
    rule = all_rules().get(rule_id)
    if rule is None:
        return f"{code(rule_id)}."
    link = f"[{text(rule.section.replace('`', ''))}]({rule_url(rule)})"
    return f"{code(rule_id)}: {_sentence(rule.sentence)} See {link} ({text(rule.document.value)})."


def _sentence(sentence: str) -> str:
    """Rules mark code with backticks, and are plain text otherwise."""
    pieces = sentence.split("`")
    return "".join(
        code(piece) if n % 2 else re.sub(r"[<>*|]", r"\\\g<0>", piece)
        for n, piece in enumerate(pieces)
    )


def _blame(blame: Blame) -> Iterator[str]:
    yield text(blame.explanation)
    if blame.before and blame.after:
        changes = unified_diff(blame.before.splitlines(), blame.after.splitlines(), n=2)
        lines = ("..." if line.startswith("@@") else line for line in list(changes)[3:])
        yield _listing("What that pass changes", "\n".join(lines), "diff")
    elif blame.after:
        yield folded("The program that it makes", block(blame.after, "p4"))


def _reproduce(finding: Finding) -> Iterator[str]:
    lines, attached = reproduction(finding), attachments(finding)
    yield from (folded(name, block(source, "c")) for name, source in attached.items())
    if lines:
        is_played = attached or any("--use-files" in line for line in lines)
        is_partial = reaches_a_switch(finding) and not is_played
        lead = "That only compiles it. To run it too," if is_partial else "Or,"
        lines.append(f"# {lead} with p4conform:")
    for name, variable in local_targets(finding.targets):
        meaning = "the path of its YAML file" if kind_of(name) == "yaml" else "NAME=FOLDER"
        lines.append(f"# For your own target, set {variable} to {meaning}.")
    commands = block("\n".join([*lines, own_command(finding)]), "sh")
    yield f"To reproduce it, in a folder with the files above:\n{commands}"


def _facts(finding: Finding) -> Iterator[str]:
    tools = (f"{text(tool)} {code(version)}" for tool, version in _tools_used(finding).items())
    if reaches_a_switch(finding):
        yield f"Tools: {', '.join(tools)}."
    else:
        inferred = ": what is observed is what the reference sends, given the compiler's output"
        yield f"Tools: {', '.join(tools)}. No switch ran{inferred * bool(finding.evidence.fields)}."
    found = [_ORIGINS[finding.origin]] if finding.origin else []
    found += [f"seed {finding.seed}"] * (finding.seed is not None)
    found += [counted(finding.count, "hit")] * (finding.count > 1)
    if found:
        yield f"Found by: {', '.join(found)}."
    if finding.also_on:
        yield f"Also met on: {', '.join(map(code, finding.also_on))}."
    if addressee := _addressee(finding):
        yield addressee


def _tools_used(finding: Finding) -> dict[str, str]:
    """The first lines of a report say what `tofino` is."""
    unused = {"tofino"}
    if "bmv2" in map(kind_of, finding.targets):
        compiler, switch = bmv2_tools(finding)
        unused |= set(_BMV2_TOOLS) - {compiler, switch if reaches_a_switch(finding) else ""}
    return {tool: version for tool, version in finding.versions.items() if tool not in unused}


def _addressee(finding: Finding) -> str:
    public = finding.public_report
    if re.fullmatch(r"https?://[\w./#?=&%~+-]+", public):
        return f"Existing report: <{public}>. Send this as a comment there."
    said = f"Existing report: {'none found' if public == 'none' else text(public)}. " * bool(public)
    said = said or "Public reports were not searched. " * bool(finding.origin)
    repository = _repository(finding)
    return (said + f"Send it to {repository}." * bool(repository)).rstrip()


def _repository(finding: Finding) -> str:
    def issues(name: str) -> str:
        return f"[{text(name)}](https://github.com/{quote(name)}/issues)"

    kinds = set(map(kind_of, finding.targets))
    if finding.repository:
        return issues(finding.repository.removeprefix("https://github.com/").rstrip("/"))
    if finding.question:
        # A model is no evidence for an editor.
        return "" if "tofino" in kinds else issues("p4lang/p4-spec")
    if not kinds <= {"p4c", "bmv2", "dpdk"}:
        return ""
    is_compilers = finding.verdict is Verdict.ACCEPTS_INVALID or not reaches_a_switch(finding)
    if is_compilers or (finding.blame and finding.blame.pass_name):
        return issues("p4lang/p4c")
    switch = issues("p4lang/behavioral-model") if "bmv2" in kinds else "DPDK"
    return f"{issues('p4lang/p4c')}, or to {switch} if the compiler's output is right"
