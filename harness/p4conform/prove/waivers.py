"""`@waive("CHECK", "REASON")`: the sites of that check within what it annotates do not count."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from p4conform.case import Case
from p4conform.prove.hazards import Check
from p4interp.diagnostics import Position
from p4interp.frontend import parse_text
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, walk


class Waiver(NamedTuple):
    check: str
    reason: str
    over: Position

    def covers(self, claim: str, at: Position) -> bool:
        over = self.over
        return claim == self.check and at.file == over.file and over[1:3] <= at[1:3] < over[3:5]


def waivers_in(case: Case) -> Iterator[Waiver]:
    """Raises `ValueError` for one that names no check or gives no reason."""
    checks = [each.value for each in Check]
    for node in walk(parse_text(case.source, case.filename, case.options)):
        for each in children(node):
            if isinstance(each, t.Annotation) and each.name == "waive":
                match each.tokens:
                    case (check, ",", why) if check[1:-1] in checks and why[0] == '"' != why[1]:
                        yield Waiver(check[1:-1], why[1:-1], node.position)
                    case _:
                        raise ValueError(
                            f'{each.position}: write `@waive("CHECK", "REASON")`, with '
                            f"a reason and one of the checks {', '.join(checks)}"
                        )
