"""One attempt at some claims about a program, in one phase: what it finds, and how it replays."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from typing import NamedTuple, TypeVar

import p4stf
from p4conform.prove.hazards import Hazard, Hazards
from p4conform.prove.life import Life, SoFar
from p4conform.prove.overtaking import FEW_PACKETS, Overtaking
from p4conform.prove.past import Example, Past
from p4conform.prove.replay import Passage, commands_for, given_inputs, passages, up_to_packet
from p4conform.prove.results import Conclusion, Result, unconfirmed
from p4conform.prove.setting import set_up
from p4conform.prove.steps import Hop, Step, Stimulus, stimulus
from p4conform.reference import Reference
from p4conform.symbolic.exploration import Asked, Exploration, Path, all_ways
from p4conform.symbolic.questions import setup
from p4conform.symbolic.reentries import Way
from p4conform.symbolic.world import World
from p4interp.diagnostics import NOWHERE, Position, UnsupportedError
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.surroundings import Input
from p4interp.values.scalar import Scalar
from p4interp.values.solver import Model

_T = TypeVar("_T")
Judge = Callable[[list[Passage]], _T | None]
"""What the outcomes of one packet show, if anything."""


class Site(NamedTuple):
    claim: str
    message: str
    position: Position = NOWHERE


NO_PACKET = Site("", "the assumptions leave no packet")


@dataclass(slots=True)
class Findings:
    refuted: dict[Site, Result] = field(default_factory=dict)
    doubts: dict[Site, str] = field(default_factory=dict)
    """Why a site is neither proved nor refuted."""
    is_met: dict[Site, bool] = field(default_factory=lambda: {NO_PACKET: False})
    """Whether some packet keeps a claim from being empty in the way that the site says."""


class Shown(NamedTuple):
    script: p4stf.Script
    proviso: str
    """The inputs that it needs, to end a sentence."""

    def refuting(self, site: Site) -> Result:
        message = site.message + self.proviso
        return Result(site.claim, Conclusion.REFUTED, message, site.position, (self.script,))


class Attempt:
    def __init__(self, life: Life, phase: int, world: World, findings: Findings) -> None:
        """Raises `ValueError` for a malformed assumption, and `UnsupportedError`."""
        self.life, self.phase, self.world, self.findings = life, phase, world, findings
        self.observer = Hazards(tick=world.check_time)
        self.run = Exploration(life.case, world, self.observer)
        self.observer.watch(self.run.machine)
        set_up(self.run, life.phases[phase])
        if life.setting.assumption:
            self.run.assume(life.setting.assumption)
        self.past = Past(world, [self.run.plane.state], SoFar([life], phase, world))
        self.way: Way | None = None
        """How the packet in hand came to ingress, if not from outside."""
        self.given: Scalar = 1
        """What is assumed of the registers before the packet."""

    def ways(self) -> Iterator[None]:
        """Take each way into ingress in hand, in turn."""
        for way in all_ways([self.run]):
            self.way = way
            yield

    def paths(self) -> Iterator[Path]:
        """Those of the way in hand, less the packets that fail an `assume`."""
        observer, run = self.observer, self.run
        observer.assumed = 1
        for whole in run.paths(self.way):
            path = replace(whole, condition=whole.condition & observer.assumed)
            if self.way is None and observer.assumed & run.assumed == 1:
                self.findings.is_met[NO_PACKET] = True
            elif self.way is None:
                self.look_for(NO_PACKET, path.condition)
            yield path
            observer.assumed = 1

    def look_for(self, emptiness: Site, condition: Scalar) -> None:
        """A claim is empty unless a packet meets one of the conditions that are given for it."""
        if not self.findings.is_met.get(emptiness):
            found = self.past.allows(condition, self.run.plane.state.readings())
            self.findings.is_met[emptiness] = found is not None

    def require_implementations(self) -> None:
        """For a claim on what is sent, which an unknown extern might change in any way."""
        for call in self.observer.unknown_externs:
            raise UnsupportedError(f"extern `{call.name}` has no implementation", call.position)

    def doubt(self, site: Site, why: str = "") -> None:
        why = why or unconfirmed(f"that {site.message}", self.past.needs_state)
        self.findings.doubts[site] = why

    def examples(
        self, condition: Scalar, asked: Asked, wishes: Sequence[Scalar] = (), short: bool = True
    ) -> Iterator[Example]:
        """One for a packet that has come back to ingress has no packets, as no script sends it."""
        run, condition = self.run, self.given & condition
        readings = run.plane.state.readings()
        if self.way is not None:
            if model := self.past.allows(condition, readings):
                yield Example(model, list, list)
            return
        first, *others = run.wishes(asked)
        wishes = [first, *wishes, *others]
        goal = Step(condition, (Hop(readings),), partial(self._stimulus, asked, condition))
        for example in self.past.examples(goal, wishes):
            if short:
                example.shorten(self.world, wishes)
            yield example

    def replayed(
        self,
        example: Example,
        asked: Asked,
        judging: Callable[[Reference, list[Hazard]], Judge[_T]],
        is_given: Callable[[Input], bool] = lambda wanted: True,
    ) -> tuple[Shown, _T] | None:
        """The script up to the first packet that shows something, and what that is.

        `judging` is given the reference, and the hazards of its latest packet. An input that is
        not given is unknown.
        """
        plane = self.run.plane
        stimuli = [
            each._replace(inputs={one: n for one, n in each.inputs.items() if is_given(one)})
            for each in example.stimuli()
        ]
        if not stimuli:
            return None
        own = setup(example.model, asked.questions, []) + plane.state.commands(example.firsts())
        rates = list(plane.meter_commands()) if self.life.phases[self.phase] is None else []
        may_race = bool(self.run.racing or self.world.precision.forgotten)
        may_race &= len(stimuli) <= FEW_PACKETS
        for overtakes, extra in product(
            (False, True)[: 1 + may_race], ([], rates)[: 1 + bool(rates)]
        ):
            script = p4stf.Script(tuple(commands_for(self.life.phases, extra + own, stimuli)))
            met: list[Hazard] = []
            reference = self.reference(script, Hazards(met.append))
            if overtakes:
                Overtaking(reference.switch)
            judge = judging(reference, met)
            sent = _so_far(reference, stimuli, self.world)
            for count, found in enumerate(sent, 1):
                if seen := judge(found):
                    return Shown(up_to_packet(script, count), given_inputs(stimuli[:count])), seen
                met.clear()
        return None

    def refute(
        self,
        site: Site,
        condition: Scalar,
        asked: Asked,
        judging: Callable[[Reference, list[Hazard]], Judge[bool]],
    ) -> None:
        """Find a script for a site where the condition can hold, or else doubt it."""
        for example in () if site in self.findings.refuted else self.examples(condition, asked):
            self.doubt(site)
            if found := self.replayed(example, asked, judging):
                self.findings.refuted[site] = found[0].refuting(site)
                return

    def reference(self, script: p4stf.Script, observer: Hazards | None = None) -> Reference:
        observer = observer or Hazards()
        reference = Reference(replace(self.life.case, script=script), observer=observer)
        observer.watch(reference.switch.machine)
        return reference

    def _stimulus(self, asked: Asked, condition: Scalar, model: Model) -> Stimulus:
        return stimulus(model, self.phase, [(self.run, asked)], [condition])


def _so_far(
    reference: Reference, stimuli: Sequence[Stimulus], world: World
) -> Iterator[list[Passage]]:
    """A packet with too many outcomes to list has none here, but has met its hazards."""
    left = len(reference.case.script.packets)
    try:
        for found in passages(reference, stimuli, world.check_time):
            left -= 1
            yield found
    except BoundReached:
        if left:
            yield []
    except p4stf.StfError:
        return
