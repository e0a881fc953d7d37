"""Examines each place at which a program may do what a check forbids."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial

from p4conform.prove.attempt import Attempt, Judge, Site
from p4conform.prove.hazards import Hazard
from p4conform.reference import Reference
from p4conform.symbolic.exploration import Asked, Path
from p4conform.symbolic.world import every, some
from p4interp.diagnostics import UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.values.scalar import Scalar, equal

_FIRST_BATCH = 4
_OUT_OF_TIME = "its share of the time is spent; give a longer --time, or narrow it with --assume"


class Sites:
    def __init__(self, attempt: Attempt, claims: Collection[str]) -> None:
        self._attempt, self._claims = attempt, claims
        attempt.observer.report = self._note
        self._waits = attempt.observer.has_assumptions or bool(attempt.life.setting.assumption)
        """Whether a packet that has met a hazard may yet be left out."""
        self._pending: dict[Site, tuple[Scalar, Scalar]] = {}
        """When each is met, and when by a packet that is long enough for the parser."""
        self._seen: set[tuple[Site, Scalar]] = set()
        self._batch = _FIRST_BATCH

    def paths(self) -> Iterator[Path]:
        """Those of the attempt's way, less the packets that fail an `assume`."""
        attempt, observer, run = self._attempt, self._attempt.observer, self._attempt.run
        try:
            for path in attempt.paths():
                self._examine(path.condition if self._waits else 1, path.asked)
                yield path
        except (BoundReached, UnsupportedError):
            # What was met before the bound may still be refuted.
            self._examine(observer.assumed & run.assumed, run.asked())
            raise
        self._examine(observer.assumed & run.assumed, run.asked())

    def _note(self, hazard: Hazard) -> None:
        site, run = _site(hazard), self._attempt.run
        if site.claim not in self._claims or site in self._attempt.findings.refuted:
            return
        m, condition = run.machine, hazard.condition & every(run.flow.path)
        if self._waits or (site, condition) not in self._seen:
            self._seen.add((site, condition))
            is_cut = equal(m.store[m.parser_error], m.error("PacketTooShort"))
            met, when_whole = self._pending.get(site, (0, 0))
            self._pending[site] = met | condition, when_whole | condition & (is_cut ^ 1)
        # A large program may not be run to its end in the time, so its first sites come early.
        if len(self._seen) >= self._batch and not self._waits:
            self._batch *= 4
            self._examine(1, run.asked())

    def _examine(self, assumed: Scalar, asked: Asked) -> None:
        """All at once while that is quick, and then each with a share of the time."""
        attempt, world = self._attempt, self._attempt.world
        suspects, self._pending = self._pending, {}
        try:
            while suspects:
                with world.within(1 / 2 if len(suspects) > 1 else 1):
                    self._settle_some(suspects, assumed, asked)
        except BoundReached:
            for left, site in zip(range(len(suspects), 0, -1), suspects, strict=True):
                try:
                    with world.within(1 / left):
                        self._settle_some({site: suspects[site]}, assumed, asked)
                except BoundReached:
                    attempt.doubt(site, f"it may be that {site.message}, but {_OUT_OF_TIME}")
            world.check_time()

    def _settle_some(
        self, suspects: dict[Site, tuple[Scalar, Scalar]], assumed: Scalar, asked: Asked
    ) -> None:
        """Take out those that one packet meets, or all if none does."""
        attempt, refuted = self._attempt, self._attempt.findings.refuted
        met, when_whole = (some(each) for each in zip(*suspects.values(), strict=True))
        tried: set[Site] = set()
        for example in attempt.examples(assumed & met, asked, [when_whole]):
            part = example.model[when_whole]
            sites = {site for site, when in suspects.items() if example.model[when[part]]}
            tried |= sites
            for site in sites:
                attempt.doubt(site)
            if found := attempt.replayed(example, asked, partial(_meeting, sites)):
                shown, tried = found
                refuted |= {site: shown.refuting(site) for site in tried}
                break
        for site in tried or list(suspects):
            del suspects[site]


def _site(hazard: Hazard) -> Site:
    return Site(hazard.check.value, hazard.message, hazard.position)


def _meeting(sites: set[Site], reference: Reference, met: list[Hazard]) -> Judge[set[Site]]:
    return lambda passages: sites.intersection(map(_site, met))
