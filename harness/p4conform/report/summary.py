"""The short account of a campaign: as text for a terminal, and as Markdown for a CI summary."""

from collections.abc import Iterator, Sequence

from p4conform.account import listed
from p4conform.quantities import counted, share
from p4conform.report import markup
from p4conform.report.results import MODEL_NOTICE, Found, Results
from p4interp.rules import Rule

_MARKDOWN_FINDINGS = 200
"""GitHub refuses a step summary of more than 1 MiB."""


def verdict_rows(results: Results) -> list[list[str]]:
    """A heading, then a row for each status. What was not decided is always listed."""
    usual = ("inconclusive", "unsupported", "agree")
    statuses = [*(status for status in results.statuses if status not in usual), *usual]
    rows = [["verdict", *results.targets]]
    for status in statuses:
        counts: dict[str, int] = results.statuses.get(status, {})
        rows.append([status, *(f"{counts.get(target, 0):,}" for target in results.targets)])
    return rows


def extent(results: Results, rules: Sequence[Rule]) -> str:
    """How much was run, and how much of the language it reached."""
    text = counted(results.cases, "case")
    if results.seeds:
        text += f" (seeds {results.seeds[0]} to {results.seeds[1]})"
    if results.shard != "1/1":
        text += f" in shard {results.shard}"
    reached = sum(rule.id in results.rules for rule in rules)
    text += f" reached {reached} of {len(rules)} rules ({share(reached, len(rules))})."
    if results.total_bits:
        text += f" {share(results.known_bits, results.total_bits)} of output bits were checked."
    return text


def labels(found: Found) -> str:
    words = [", ".join(found.targets), counted(found.count, "hit")]
    if found.flaky:
        words.append("flaky")
    if found.known and found.known != "baseline":
        words.append(f"deviation {found.known}")
    return "; ".join(words)


def cautions(results: Results) -> Iterator[str]:
    if results.internal_errors:
        (summary, _), *_ = results.internal_errors.most_common(1)
        yield (
            f"p4conform itself failed on {counted(results.internal_errors.total(), 'case')}, "
            f"counted as inconclusive; the first is {results.first_internal_error}. "
            f"Most often: {summary}"
        )
    if results.unplaced:
        yield (
            f"{counted(len(results.unplaced), 'failing case')} could not be put under a finding "
            f"in time, so this run is not a pass: {', '.join(results.unplaced)}. "
            "Resuming the run takes them up again."
        )
    if results.left_out:
        yield (
            f"{counted(len(results.left_out), 'test')} could not be imported: "
            f"{listed(results.left_out)}. `p4conform import` says why."
        )
    if results.cut_off:
        yield (
            f"The time ended during {counted(results.cut_off, 'case')}, counted as inconclusive. "
            "If a tool hangs, give the run more time than that tool's own limit."
        )
    if results.on_model:
        yield MODEL_NOTICE


def render_markdown(results: Results, rules: Sequence[Rule]) -> str:
    outcome = results.account.outcome.words
    heading, *rows = verdict_rows(results)
    lines = [f"## p4conform: {outcome}", "", f"{results.headline}. {extent(results, rules)}", ""]
    for note in (*results.account.problems, *cautions(results)):
        lines += [f"> {markup.text(note)}", ""]
    lines += [_row(heading), "|---" + "|---:" * len(results.targets) + "|", *map(_row, rows), ""]
    findings = [
        [found.state, found.status, found.title, labels(found), f"findings/{found.folder.name}"]
        for found in results.findings
    ] + [["fixed", "", title, "", ""] for title in results.fixed.values()]
    if findings:
        lines += ["| state | verdict | finding | seen | folder |", "|---|---|---|---|---|"]
        lines += [*map(_row, findings[:_MARKDOWN_FINDINGS]), ""]
    if len(findings) > _MARKDOWN_FINDINGS:
        lines += [f"{len(findings) - _MARKDOWN_FINDINGS} more are on the HTML page.", ""]
    for tools in results.versions.values():
        lines += (f"- {markup.text(f'{tool}: {version}')}" for tool, version in tools.items())
    return "\n".join(lines) + "\n"


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(map(markup.text, cells))} |"
