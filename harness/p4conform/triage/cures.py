"""The basic experiment: avoid some triggers in a failing case, and ask the target again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import p4stf
from p4conform.case import Case
from p4conform.minimize.goals import judge_all
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.reference import Undefined
from p4conform.rewrite import Breadth, NotPreserved, Trigger, avoid, causes, held
from p4conform.rewrite.triggers.aggregates import COPY
from p4conform.rewrite.triggers.constants import KIN
from p4conform.targets import kind_of
from p4conform.targets.protocol import Observation, Target
from p4conform.triage.history import Dumping, lowered_forms
from p4conform.triage.hits import Hit
from p4conform.triage.keys import Basis, Cause
from p4conform.triage.misreadings import ALL, explaining

_NO_MAIN = "does not contain a `main' module"
"""A back end says so once its front end is through, and a reduced program may have none."""


@dataclass(frozen=True, slots=True)
class Cured:
    """The target agrees on the rewritten case."""

    seen: Observation | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Remains:
    """The rewritten case holds none of the triggers, and the target fails on it too."""

    hit: Hit


@dataclass(frozen=True, slots=True)
class Unclear:
    why: str


@dataclass(frozen=True, slots=True)
class Bench:
    """The target of a hit, or all those that differ in it."""

    targets: tuple[Target, ...]
    undefined: Undefined

    def judge(self, case: Case) -> Judgement:
        try:
            seen = [target.run(case) for target in self.targets]
            return judge_all(case, self.targets, seen, self.undefined)
        except p4stf.StfError as error:
            return Judgement(Verdict.UNSUPPORTED, str(error))

    def avoiding(self, triggers: Iterable[Trigger], hit: Hit) -> Cured | Remains | Unclear:
        assert hit.case is not None
        try:
            avoided = avoid(hit.case, triggers, undefined=self.undefined, latitude=self._latitude)
        except NotPreserved as error:
            return Unclear(str(error))
        unwritten = f"{_names(avoided.left)} cannot be rewritten in this program"
        if avoided.case is hit.case:
            return Unclear(unwritten)
        judgement = self.judge(avoided.case)
        verdict = judgement.verdict
        if verdict is Verdict.AGREE or (verdict is Verdict.PORTABILITY and not hit.is_lawful):
            return Cured(judgement.observation)
        if verdict is Verdict.UNSUPPORTED and _NO_MAIN in judgement.summary:
            return Cured()
        if not verdict.is_finding:
            return Unclear(f"without {_names(avoided.rewritten)}, {judgement.summary}")
        return Unclear(unwritten) if avoided.left else Remains(hit.on(avoided.case, judgement))

    @property
    def dumps(self) -> Dumping | None:
        """The one target, if it shows what its passes leave."""
        only, *others = self.targets
        return only if isinstance(only, Dumping) and not others else None

    def lowered_forms(self, hit: Hit) -> list[Case]:
        assert hit.case and self.dumps
        return lowered_forms(hit.case, self.dumps)

    def again_on(self, hit: Hit, case: Case) -> Hit | None:
        """The hit of another program, if that is wrong in just the same way."""
        other = hit.on(case, self.judge(case))
        return other if other.fails_like(hit) and other.responses == hit.responses else None

    def mended(
        self, hit: Hit, triggers: Iterable[Trigger], lowered: Hit
    ) -> Cured | Remains | Unclear:
        """As `avoiding` in its lowered form, but the target must then do what the source says."""
        assert hit.case is not None
        cured = self.avoiding(triggers, lowered)
        if not (isinstance(cured, Cured) and cured.seen):
            return cured
        verdict = judge_all(hit.case, self.targets, [cured.seen], self.undefined).verdict
        is_right = verdict in (Verdict.AGREE, Verdict.PORTABILITY)
        return cured if is_right else Unclear("the lowering is wrong too")

    def cures(self, trigger: Trigger, hit: Hit) -> bool:
        return self.avoiding([trigger], hit) == Cured()

    def cure_of(self, hit: Hit) -> Trigger | None:
        """The narrowest trigger whose rewrite cures it."""
        triggers = self.held(hit.case) if hit.case else ()
        return next((each for each in triggers if self.cures(each, hit)), None)

    def cause_of(self, hit: Hit) -> Cause:
        """It needs a reduced case, in which every construct has a part in the fault."""
        assert hit.case is not None
        triggers, ruled_out = self.held(hit.case), []
        limit = min((each.breadth for each in triggers if not each.rewrite), default=max(Breadth))
        # A wrong copy of a header may show only through a construct that has no rewrite.
        tried = (each for each in triggers if each.breadth <= limit or each.cause == COPY)
        for trigger in tried:
            match self.avoiding([trigger], hit):
                case Cured():
                    return Cause(Basis.CURE, (self._name(trigger, hit),))
                case Remains(rest) if rest.symptom == hit.symptom:
                    ruled_out.append(trigger)
        plain = ("plain statements",) * bool(hit.case.script.packets)
        return Cause(Basis.CONSTRUCTS, causes(hit.case, ruled_out) or plain)

    def _name(self, cure: Trigger, hit: Hit) -> str:
        """Kindred operators share a word, unless one is taken for another in a way of its own."""
        if cure.cause in KIN.values() and hit.case:
            ways = explaining(ALL, hit.case, self.targets[0], self.undefined)
            misread = {operator for way in ways for operator, _ in way.swaps}
            if len(misread) == 1 and KIN.get(operator := misread.pop()) == cure.cause:
                return operator
        return cure.cause

    def held(self, case: Case) -> list[Trigger]:
        return held(case, {kind_of(target.name) for target in self.targets})

    @property
    def _latitude(self) -> frozenset[str]:
        return frozenset().union(*(target.latitude for target in self.targets))


def _names(triggers: Sequence[Trigger]) -> str:
    return ", ".join(f"`{trigger.name}`" for trigger in triggers)
