"""What a search has learnt from the edits that it tried, and so how likely another is to hold."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from p4conform.minimize.passes import Pass
from p4conform.minimize.subject import Subject
from p4conform.minimize.trials import Slip

_PRIOR_WEIGHT = 4
"""How many observed edits a pass's stated risk is worth."""
_BESIDE_SUSPECTS = (0.4, 0.2, 0.15)
"""The share of a pass's stated risk that is left where its edit keeps all suspects, by best fit."""
_TELLING = 10
"""How much likelier a suspect is for each degree of fit, and each time the fault went with it."""
_DOOMED = 0.15
"""An edit that keeps less than this share of the suspects will hardly hold."""


class Edit(NamedTuple):
    """Names an edit by what it does, whatever else has changed since."""

    removed: frozenset[str]
    added: frozenset[str]

    @staticmethod
    def between(parent: Subject, candidate: Subject) -> Edit:
        before, after = parent.pieces, candidate.pieces
        return Edit(frozenset(before - after), frozenset(after - before))


class Odds:
    def __init__(self) -> None:
        self._tried: Counter[Pass] = Counter()
        self._failed: Counter[Pass] = Counter()
        self._convictions: Counter[Slip] = Counter()
        self._failed_edits: dict[Edit, int] = {}
        """Each with the count of tokens that the case then had."""
        self._needed: set[frozenset[str]] = set()

    def chance(self, made_by: Pass, parent: Subject, candidate: Subject) -> float:
        """That the candidate keeps the fault, if its parent does."""
        shares = (_BESIDE_SUSPECTS[suspect.fit] for suspect in parent.suspects)
        failures = self._failed[made_by] + made_by.risk * min(shares, default=1) * _PRIOR_WEIGHT
        risk = failures / (self._tried[made_by] + _PRIOR_WEIGHT)
        return (1 - risk) * max(self._share_kept(parent, candidate), _DOOMED)

    def is_doomed(self, parent: Subject, candidate: Subject) -> bool:
        return self._share_kept(parent, candidate) < _DOOMED

    def is_hopeless(self, edit: Edit) -> bool:
        """It has failed before, or it only deletes, and more than a deletion that failed."""
        if edit in self._failed_edits:
            return True
        return not edit.added and any(needed < edit.removed for needed in self._needed)

    def note_tries(self, passes: Iterable[Pass]) -> None:
        self._tried.update(passes)

    def note_failure(self, made_by: Pass, parent: Subject, candidate: Subject) -> None:
        self._failed[made_by] += not self.is_doomed(parent, candidate)
        for slip, _ in parent.suspects:
            self._convictions[slip] += candidate.chance_of(slip) < parent.chance_of(slip)
        edit = Edit.between(parent, candidate)
        self._failed_edits[edit] = parent.size.tokens
        if edit.removed and not edit.added:
            self._needed.add(edit.removed)

    def forgive(self, best: Subject) -> None:
        """An edit that failed in a larger program deserves another try."""
        tokens = best.size.tokens
        self._failed_edits = {edit: n for edit, n in self._failed_edits.items() if n == tokens}

    def _share_kept(self, parent: Subject, candidate: Subject) -> float:
        """Of the suspects, each weighed by how likely it is to be the fault."""
        before = after = 0.0
        for slip, fit in parent.suspects:
            weight = _TELLING ** (fit + self._convictions[slip])
            before += weight * parent.chance_of(slip)
            after += weight * min(parent.chance_of(slip), candidate.chance_of(slip))
        return after / before if before else 1
