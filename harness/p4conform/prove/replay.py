"""Sends an example's packets to the concrete interpreter, with the inputs that the solver chose."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.prove.state import record_effects
from p4conform.prove.steps import Stimulus
from p4conform.reference import Reference
from p4conform.symbolic.control_plane import membership
from p4conform.symbolic.sharing import Sharing
from p4interp.semantics.flow import Thunk
from p4interp.semantics.hooks import Contents
from p4interp.semantics.layout import Value
from p4interp.semantics.memory import Memory
from p4interp.semantics.outcomes import Outcome
from p4interp.semantics.surroundings import Input, Surroundings, begin_packet, surroundings
from p4interp.values.scalar import Domain, Scalar

_SHOWN_INPUTS = 4


class Passage(NamedTuple):
    before: Memory
    outcome: Outcome


class _GivenMembers(Contents):
    def __init__(self, around: Surroundings) -> None:
        self._around = around

    def in_value_set(self, name: str, keys: list[Value]) -> Scalar:
        supply = self._around.supply
        return (supply(membership(name, keys)) if supply else None) or 0


def after_script(case: Case, domain: Domain | None = None) -> Reference:
    """Raises `StfError` for a command that the program does not take."""
    reference = Reference(case, domain=domain)
    list(reference.steps())
    return reference


def commands_for(
    phases: Sequence[p4stf.Script | None],
    own: Sequence[p4stf.Command],
    stimuli: Sequence[Stimulus],
) -> list[p4stf.Command]:
    """The user's commands, with each packet in its phase, and the example's `own` before all."""
    commands: list[p4stf.Command] = []
    done, clock = 0, None
    for number, each in enumerate(stimuli):
        given = (phases[each.phase] or p4stf.Script()).commands
        commands += (*given[done:], *(() if number else own))
        if each.clock not in (None, clock):
            assert each.clock is not None
            commands.append(p4stf.Clock(clock := each.clock))
        commands.append(each.packet)
        done = len(given)
    return commands


def passages(
    reference: Reference, stimuli: Sequence[Stimulus], tick: Thunk, sharing: Sharing | None = None
) -> Iterator[list[Passage]]:
    """Those of each packet of the script. It goes on from the ones that are left in the list.

    Raises `StfError` and `BoundReached`, as `tick` may after each outcome.
    """
    around, inputs = surroundings(reference.switch.machine), (each.inputs for each in stimuli)
    record_effects(reference.switch)
    reference.switch.machine.contents = _GivenMembers(around)
    sharing = sharing or Sharing()
    sharing.arrange(reference.switch.machine)
    for command in reference.case.script.commands:
        if not isinstance(command, p4stf.Packet):
            reference.control.configure(command, reference.states)
            continue
        around.supply = partial(_supply, next(inputs, {}), sharing)
        found = []
        for state in reference.states:
            begin_packet(state)
            for outcome in reference.switch.each_outcome(state, command.port, command.data):
                found.append(Passage(state, outcome))
                tick()
        yield found
        reference.keep(each.outcome.memory for each in found if not each.outcome.halted)


def _supply(values: Mapping[Input, int], sharing: Sharing, own: Input) -> int | None:
    return values.get(sharing.input(own))


def up_to_packet(script: p4stf.Script, count: int) -> p4stf.Script:
    """Without the later packets and what comes between them. Checks at the end stay."""
    places = [n for n, each in enumerate(script.commands) if isinstance(each, p4stf.Packet)]
    kept = script.commands[: places[count - 1] + 1] + script.commands[places[-1] + 1 :]
    return p4stf.Script(kept)


def given_inputs(stimuli: Sequence[Stimulus], or_zero: bool = False) -> str:
    """Words for those that a script cannot set, to end a sentence."""
    said = dict.fromkeys(
        _worded(each, value) for one in stimuli for each, value in one.inputs.items() if value
    )
    if or_zero and not said and any(each.inputs for each in stimuli):
        return ", if meters are green and other inputs are 0"
    return f", if {' and '.join(list(said)[:_SHOWN_INPUTS])}" if said else ""


def _worded(wanted: Input, value: int) -> str:
    if wanted.is_latent:
        return wanted.kind.format(wanted.name)
    what = f"{wanted.kind} {wanted.name}".strip()
    if wanted.kind == "meter":
        return f"{what} is not green"
    return f"the {what} is {value & ~(wanted.is_setting << wanted.width - 1):#x}"
