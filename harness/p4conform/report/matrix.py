"""The conformance matrix: which rules each target follows, by the tests that are for them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from p4conform.report.rule_coverage import chapters
from p4interp.rules import Rule


class Standing(Enum):
    """Of a rule's tests, the first of these that any has is the rule's."""

    FAIL = "fail"
    PASS = "pass"
    UNSUPPORTED = "unsupported"
    UNTESTED = "untested"


@dataclass(frozen=True, slots=True)
class Cell:
    standing: Standing = Standing.UNTESTED
    case: str = ""
    """The smallest test that has this standing."""
    summary: str = ""
    finding: str = ""
    """The name of its finding's folder."""


Matrix: TypeAlias = dict[str, dict[str, Cell]]
"""By rule, and then by target."""


def rules_named(source: str) -> list[str]:
    """Those that a test says it is for."""
    return re.findall(r"^// (?:rule|error|departure): (\S+)", source, re.MULTILINE)


def records(matrix: Matrix, rules: Mapping[str, Rule]) -> Iterator[dict[str, str]]:
    for rule, row in matrix.items():
        for target, cell in row.items():
            place = {"rule": rule, "section": rules[rule].section, "target": target}
            details = {"case": cell.case, "message": cell.summary, "finding": cell.finding}
            yield {**place, "status": cell.standing.value, **details}


def tally(matrix: Matrix, rules: Sequence[Rule], target: str) -> Counter[str]:
    return Counter(matrix[rule.id][target].standing.value for rule in rules)


def table_rows(
    matrix: Matrix, rules: Mapping[str, Rule], targets: Sequence[str]
) -> list[list[str]]:
    """For each chapter and target: the rules that pass, of those that pass or fail."""

    def row(title: str, members: Sequence[Rule]) -> list[str]:
        counts = (tally(matrix, members, target) for target in targets)
        shares = (f"{n['pass']} of {n['pass'] + n['fail']}" for n in counts)
        return [title, str(len(members)), *(share.replace("0 of 0", "-") for share in shares)]

    every = [rules[rule] for rule in matrix]
    rows = [row(chapter.title, chapter.rules) for chapter in chapters(every)]
    return [["", "rules", *targets], *rows, row("All", every)]
