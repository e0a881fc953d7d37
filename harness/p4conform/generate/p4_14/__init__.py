"""Valid P4_14 programs with table entries and packets.

A program holds several test bodies, and a byte of the packet chooses one. Every field that a body
writes, metadata included, shows in the packet that leaves.
"""

import p4stf
from p4conform.case import Case
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.p4_14.controls import Controls
from p4conform.generate.p4_14.packets import Packets
from p4conform.generate.p4_14.plan import Plan
from p4interp.frontend import SourceOptions
from p4interp.p4_14 import tree as p
from p4interp.p4_14.printer import render

_PACKETS_A_BODY = 5
_NOT_IN_A_PIPELINE = frozenset({
    Feature.CLONE, Feature.RESUBMIT, Feature.RECIRCULATE, Feature.VARIABLE_SHIFT, Feature.WIDE,
    Feature.P4_14_MIXED_OPERANDS, Feature.P4_14_INITIALIZER,
})  # fmt: skip


def generate_p4_14(
    choices: Choices, features: frozenset[Feature], name: str, pipelined: bool = False
) -> Case:
    """A `pipelined` program keeps to what fits a pipeline of match-action stages."""
    plan = Plan(choices, features - _NOT_IN_A_PIPELINE if pipelined else features, pipelined)
    packets = Packets(plan)
    bodies = Controls(plan, packets).declare()
    for body in range(bodies):
        plan.commands += [packets.packet(body) for _ in range(_PACKETS_A_BODY)]
    source = render(p.Program(tuple(plan.declarations)))
    return Case(name, source, p4stf.Script(tuple(plan.commands)), SourceOptions(std="p4-14"))
