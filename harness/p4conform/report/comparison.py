"""What changed between two runs: their tools, their findings, and how each rule stands."""

from collections.abc import Iterator

from p4conform.report.results import Results


def changes_between(before: Results, after: Results) -> Iterator[dict[str, str]]:
    """Two runs of one target each are compared whatever it is called, as two builds are."""
    pairs = [(name, name) for name in after.targets if name in before.targets]
    if len(before.targets) == len(after.targets) == 1:
        pairs = [(before.targets[0], after.targets[0])]
    for old, new in pairs:
        for tool, version in after.versions[new].items():
            if (earlier := before.versions[old].get(tool, "absent")) != version:
                message = f"{tool} was {earlier}, and is {version}"
                yield {"status": "version", "target": new, "message": message}
    ran = {old for old, _ in pairs}
    for status, ours, theirs in (("new", after, before), ("gone", before, after)):
        keys = {found.key for found in theirs.findings}
        for found in ours.findings:
            if found.key not in keys and (status == "new" or ran.issuperset(found.targets)):
                yield {"status": status, "finding": found.key, "message": found.title}
    for rule in (rule for rule in after.matrix if rule in before.matrix):
        for old, new in pairs:
            was, now = (
                before.matrix[rule][old].standing.value,
                after.matrix[rule][new].standing.value,
            )
            if was != now:
                cell = {"rule": rule, "target": new, "before": was}
                yield {"status": now, **cell, "message": f"{rule} on {new}, which was: {was}"}
