"""Puts a case together: test bodies in ingress and egress, chosen by a field of the packet."""

import p4stf
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.pipelined import expressions
from p4conform.generate.pipelined.dialect import Dialect
from p4conform.generate.pipelined.draft import Draft, Field, Scope
from p4conform.generate.pipelined.layout import Layout
from p4conform.generate.pipelined.native import Native
from p4conform.generate.pipelined.statements import Statements, unspecified_read
from p4conform.generate.pipelined.v1model import V1model
from p4conform.generate.shapes import reshaped
from p4stf.commands import Packet

_BODIES = 3
_PACKETS_PER_BODY = 5
_RESHAPED_PERCENT = 10
"""The Tofino model has the reference's front end, so other spellings test little there."""
_COSTLY_TO_SOLVE = frozenset(
    {Feature.CHECKSUM, Feature.HASH, Feature.MULTICAST, Feature.RECIRCULATE}
)
_COSTLY_IN_STAGES = frozenset({Feature.CARRIED_OPERAND, Feature.IDENTITY, Feature.OUTLINING})


def pipeline_case(
    choices: Choices, features: frozenset[Feature], arch: str
) -> tuple[str, p4stf.Script]:
    """A program for `arch`, which is `tna` or `v1model`, and a script with no expectations."""
    # An unspecified value sends every packet to the solver, so such a program is kept small.
    unspecified = Feature.UNSPECIFIED in features
    draft = Draft(choices, features - _COSTLY_TO_SOLVE if unspecified else features)
    dialect: Dialect = Native() if arch == "tna" else V1model()
    metadata = [Field(f"meta.m{index}", draft.number_type()) for index in range(2)]
    local = [Field(f"local{index}", draft.number_type()) for index in range(2)]
    layout = Layout(draft, [each.type for each in metadata + local])
    bodies = 1 if unspecified else choices.between(1, _BODIES)
    ending, carried = dialect.carried(metadata)
    ingress = _control(draft, dialect, layout, metadata, local, bodies, ending)
    dialect.in_ingress = False
    egress = _control(draft, dialect, layout, carried, [], bodies, [])
    source = "\n".join(dialect.program(draft, layout, metadata, [ingress, egress])) + "\n"
    packets = [
        Packet(choices.below(4), layout.packet(body))
        for _ in range(_PACKETS_PER_BODY)
        for body in range(bodies)
    ]
    # A parser error is a point where v1model on Tofino may differ from simple_switch.
    if draft.has(Feature.SHORT_PACKET) and (arch == "tna" or unspecified):
        packets.append(Packet(0, packets[0].data[: choices.between(1, 8)]))
    if choices.chance(_RESHAPED_PERCENT):
        source, _ = reshaped(source, choices, features - _COSTLY_IN_STAGES)
    return source, p4stf.Script((*draft.setup, *packets, *draft.checks))


def _control(
    draft: Draft,
    dialect: Dialect,
    layout: Layout,
    metadata: list[Field],
    local: list[Field],
    bodies: int,
    ending: Lines,
) -> Lines:
    choices, ingress = draft.choices, dialect.in_ingress
    draft.declarations = [f"{each.type} {each.text};" for each in local]
    parsed = Scope(layout.data.fields, layout.optional)
    scope = parsed.with_fields(*metadata, *local)
    statements = Statements(draft, dialect.externs(draft))
    *shown, spare = layout.shown.fields
    lines: Lines = []
    for body in range(bodies):
        draft.recent = []
        inside = []
        for each in local:
            start = expressions.operation if choices.chance(50) else expressions.operand
            inside.append(f"{each.text} = {start(draft, parsed, each.type)};")
        if ingress:
            inside += dialect.route(draft, scope)
        inside += statements.sequence(scope, choices.between(2, 5) if ingress else choices.below(3))
        if ingress and draft.has(Feature.UNSPECIFIED):
            inside += unspecified_read(draft, parsed, spare)
        # Ingress shows its locals, and egress the metadata that reached it.
        pairs = zip(shown[-len(local) :] if ingress else shown, local or metadata, strict=False)
        inside += [f"{to.text} = {expressions.converted(each, to.type)};" for to, each in pairs]
        branch = block(f"{'} else ' * bool(body)}if (hdr.top.body == {body})", inside + ending)
        lines[len(lines) - bool(body) :] = branch
    return draft.declarations + block("apply", lines)
