"""Whether two whole programs take the same commands, send the same, and keep the same state."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import p4stf
from p4conform.case import Case
from p4conform.prove.comparison import Comparison
from p4conform.prove.differences import Difference, at_a_glance
from p4conform.prove.life import Life
from p4conform.prove.mapping import Mapping
from p4conform.prove.names import own_entries
from p4conform.prove.pairing import Pairing
from p4conform.prove.replay import after_script
from p4conform.prove.results import Conclusion, Result, undecided
from p4conform.prove.setting import Setting, next_world
from p4conform.prove.views import Mismatch, Probe, mismatches
from p4conform.symbolic.exploration import Exploration
from p4conform.symbolic.world import Precision, World
from p4interp.arch.v1model.requests import LOG
from p4interp.diagnostics import NOWHERE, UnsupportedError
from p4interp.semantics.flow import BoundReached

_PROBED_MISMATCHES = 8


def equivalent(
    a: Case, b: Case, setting: Setting, mapping: Mapping | None = None, *, refines: bool = False
) -> Result:
    """With `refines`, the second may also fix values that the first leaves open.

    Raises `ProgramError`, `StfError`, `DocumentError`, and `ValueError` for a bad assumption.
    """
    claim = "refinement" if refines else "equivalence"
    budget = World(setting.seconds, precision=Precision(inductive=True))

    def asked(guessed: dict[str, str], ignored: Sequence[str] = ()) -> _Question:
        sides = (0,) if refines else (0, 1)
        return _Question((a, b), setting, mapping or Mapping(), guessed, ignored, sides, budget)

    try:
        plain = asked({})
        guessed = plain.pairing.likely_renamed() if mapping is None else {}
        # A new name is taken for granted only where nothing that is sent depends on the guess.
        sends_alike = guessed and asked({}, [*guessed, *guessed.values()]).answer(claim).is_proved
        if sends_alike and (renamed := asked(guessed).answer(claim)).is_proved:
            return renamed
        return plain.answer(claim)
    except (BoundReached, UnsupportedError) as error:
        return undecided(claim, error)


class _Question:
    def __init__(
        self,
        cases: Sequence[Case],
        setting: Setting,
        mapping: Mapping,
        guessed: dict[str, str],
        ignored: Sequence[str],
        sides: Sequence[int],
        budget: World,
    ) -> None:
        """Each of the `sides` must be able to do whatever the other can."""
        self._cases, self._setting, self._sides, self._budget = cases, setting, sides, budget
        self._mapping, self._guessed, self._ignored = mapping, guessed, ignored
        self._runs, self.pairing = self._paired(budget.again(budget.precision))

    def answer(self, claim: str) -> Result:
        """Raises `BoundReached` and `UnsupportedError`."""
        is_free = self._setting.entries is None
        unlike = list(mismatches(self.pairing, self._runs)) if is_free else []
        probed = next(self._probed(unlike[:_PROBED_MISMATCHES]), None)
        phases = list(map(self._phases, self._runs, self._runs[::-1]))
        found = probed or self._glanced([own[-1] for own in phases]) or self._compared(phases)
        if isinstance(found, Difference):
            return Result(claim, Conclusion.REFUTED, found.message, NOWHERE, found.scripts)
        if unlike:
            found = f"{unlike[0].message}, which no script shows; --entries compares the rest"
        if gap := found or (self.pairing.emptiness() if is_free else ""):
            return Result(claim, Conclusion.INCONCLUSIVE, gap)
        assumptions = (*self._setting.assumptions(), *self.pairing.assumptions)
        pairs = " and ".join(f"{its} to {own}" for own, its in self._guessed.items())
        message = pairs and f"but for the renaming of {pairs}"
        return Result(claim, Conclusion.PROVED, message, assumptions=assumptions)

    def _paired(self, world: World) -> tuple[list[Exploration], Pairing]:
        is_lenient = not self._setting.is_plain
        runs = [Exploration(case, world, is_lenient=is_lenient) for case in self._cases]
        pairing = Pairing(runs, self._mapping, self._guessed)
        ignored = {*pairing.comparing.ignored, *self._ignored, *[LOG] * self._setting.is_plain}
        pairing.comparing = pairing.comparing._replace(ignored=ignored, is_lenient=is_lenient)
        return runs, pairing

    def _phases(self, run: Exploration, other: Exploration) -> list[p4stf.Script | None]:
        return [each and own_entries(each, run, other) for each in self._setting.phases()]

    def _glanced(self, scripts: Sequence[p4stf.Script | None]) -> Difference | None:
        comparing = self.pairing.comparing
        if self._setting.assumption or self._mapping.relations or comparing.has_port:
            return None
        both = zip(self._cases, scripts, strict=True)
        cases = [replace(case, script=script or p4stf.Script()) for case, script in both]
        return at_a_glance(cases, 0, comparing)

    def _compared(self, phases: Sequence[Sequence[p4stf.Script | None]]) -> Difference | str:
        """With the phases of each program. Gives a difference, or why there is no proof, or ""."""
        # A packet that the second parses otherwise must not be left out for that.
        settings = self._setting, replace(self._setting, assumption="")
        lives = list(map(Life, self._cases, phases, settings, self.pairing.comparing.sharings))
        gap, has_packets = "", False
        for phase in range(len(phases[0])):
            world: World | None = self._budget.again(self._budget.precision)
            while world is not None:
                runs, pairing = self._paired(world)
                comparison = Comparison(runs, pairing, lives, phase)
                if found := comparison.difference(self._sides):
                    return found
                world = next_world(runs, comparison.doubted)
            gap, has_packets = gap or comparison.gap(), has_packets or comparison.has_packets
        return gap or ("" if has_packets else "no packet is left to compare them on")

    def _probed(self, unlike: Sequence[Mismatch]) -> Iterator[Difference]:
        for mismatch in unlike:
            for probe in mismatch.probes:
                if found := self._tried(probe):
                    yield found._replace(message=f"{mismatch.message}; {found.message}")

    def _tried(self, probe: Probe) -> Difference | None:
        scripts = [p4stf.Script(tuple(commands)) for commands in probe]
        cases = [replace(c, script=each) for c, each in zip(self._cases, scripts, strict=True)]
        taking = [case for case in cases if _takes(case)]
        if len(taking) == 1:
            message = f"only {taking[0].filename} takes this command"
            return Difference(message, tuple(dict.fromkeys(scripts)))
        with suppress(BoundReached), self._budget.within(1 / 8):
            if taking and isinstance(found := self._compared([[s] for s in scripts]), Difference):
                return found
        return None


def _takes(case: Case) -> bool:
    try:
        after_script(case)
    except (p4stf.StfError, UnsupportedError):
        return False
    return True
