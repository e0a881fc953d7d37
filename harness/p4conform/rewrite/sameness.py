"""Asks the reference whether two cases allow the same outcomes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable
from functools import lru_cache

from p4conform.case import Case
from p4conform.reference import Reference, Undefined
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.outcomes import Outcome
from p4interp.values.concrete import parts
from p4stf import StfError


class NotPreserved(Exception):
    """A rewritten case is not seen to mean what the original does. It is evidence of nothing."""


def require_same(
    before: Case,
    after: Case,
    undefined: Undefined = Undefined.ANY,
    latitude: frozenset[str] = frozenset(),
) -> None:
    """Each packet must have the same outcomes, with the same bits unknown."""
    try:
        after.checked()
        if not before.script.packets:
            return
        old, new = (_outcomes(case, undefined, latitude) for case in (before, after))
    except (ProgramError, UnsupportedError, BoundReached, StfError) as error:
        raise NotPreserved(f"the reference cannot run the case: {error}") from error
    for number, (allowed, now) in enumerate(zip(old, new, strict=True), start=1):
        if allowed != now:
            raise NotPreserved(f"the rewrite changes the outcomes of packet {number}")


@lru_cache(maxsize=4)  # One case is tried with many rewrites.
def _outcomes(
    case: Case, undefined: Undefined, latitude: frozenset[str]
) -> list[frozenset[Hashable]]:
    steps = Reference(case, undefined=undefined, latitude=latitude).steps()
    return [frozenset(map(_visible, outcomes)) for _, outcomes in steps]


def _visible(outcome: Outcome) -> Hashable:
    sent = [(parts(each.port)[:2], each.data, each.unknown) for each in outcome.outputs]
    return bool(outcome.halted), frozenset(Counter(sent).items())
