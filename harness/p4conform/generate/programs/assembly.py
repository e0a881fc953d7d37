"""A whole program from its bodies, and the script that runs each of them."""

import p4stf
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs import (
    calls,
    guests,
    packets,
    parsers,
    pna,
    psa,
    statements,
    v1model,
    values,
)
from p4conform.generate.programs import types as t
from p4conform.generate.programs.architecture import Architecture, Stage
from p4conform.generate.programs.draft import Body, Draft, Steering
from p4conform.generate.programs.guests import Guest
from p4conform.generate.programs.palette import choose_palette
from p4conform.generate.programs.scope import Locals, Routine, Scope, Site, Variable
from p4conform.generate.programs.text import record
from p4conform.generate.selection import Selection
from p4conform.generate.shapes import reshaped

ARCHITECTURES: dict[str, Architecture] = {"v1model": v1model, "psa": psa, "pna": pna}

_TEST: t.Fields = (
    *((name, t.BYTE) for name in ("parse", "body", "route", "errors", "done", "mark", "passes")),
    ("sum", t.Bits(16)),
)
_FILLS = 2
"""The values of `hdr.test.parse` below this fill the optional headers in fixed ways."""
_BODY_BUDGET = 9
_PARSER_BUDGET = 7


def generate_program(
    choices: Choices,
    selection: Selection,
    arch: str,
    bodies: int,
    guest: Guest | None = None,
    ports: tuple[int, ...] = (),
) -> tuple[str, p4stf.Script, frozenset[Feature]]:
    """A program of up to so many control bodies, its script, and the features that it uses."""
    architecture = ARCHITECTURES[arch]
    features, externs = selection.features - architecture.LACKS, architecture.EXTERNS
    draft = Draft(choices, features, externs, selection.focus, selection.is_terse, guest, ports)
    choose_palette(draft)
    parser, ingress, egress = Stage(), Stage(), Stage()
    parser_bodies = _parser(draft, parser)
    draft.next_phase()
    ingress.body += _show_parser_error(draft, architecture.PARSER_ERROR)
    control_bodies = []
    for number in range(1, choices.between((bodies + 1) // 2, bodies) + 1):
        in_egress = architecture.HAS_EGRESS_BODIES and choices.chance(12)
        control_bodies.append(
            _control_body(draft, egress if in_egress else ingress, number, in_egress)
        )
    # A packet without this mark met `exit` or `return`.
    ingress.body.append("hdr.test.done = 1;")
    emits = _emits(draft)
    if guest:
        guest.join(ingress, egress, emits)
        draft.type_declarations[:0] = guest.declarations
        draft.commands += guest.commands
    blocks, routes = architecture.blocks(draft, parser, ingress, egress, emits)
    layout = _layout(draft)
    members = [("test", "test_t"), ("arg", "arg_t"), ("res", "res_t"), *_in_wire_order(draft)]
    members += [("guest", guest.headers)] if guest else []
    lines = [
        "#include <core.p4>",
        f"#include <{architecture.INCLUDE}>",
        *draft.type_declarations,
        *record("header", "test_t", layout.test),
        *record("header", "arg_t", layout.inputs),
        *record("header", "res_t", layout.slots),
        *block("struct headers_t", (f"{type_} {name};" for name, type_ in members)),
        *draft.declarations,
        *blocks,
    ]
    draft.choices = choices.bulk()
    sent = _packets(draft, layout, parser_bodies, control_bodies, routes)
    script = p4stf.Script((*draft.commands, *sent, *draft.checks))
    source, shapes = reshaped("\n".join(lines) + "\n", draft.choices, selection.features)
    return source, script, shapes | draft.used


def _in_wire_order(draft: Draft) -> list[tuple[str, t.Type]]:
    """The headers that are always valid come first, so that a recirculated packet has them too."""
    return sorted(draft.headers.items(), key=lambda item: item[0] not in ("data", "full"))


def _emits(draft: Draft) -> Lines:
    """Emit all the headers: at once, or one member or element at a time."""
    choices = draft.choices
    if not draft.guest and not choices.chance(40):
        return ["pkt.emit(hdr);"]
    parts = ["test", "arg", "res"]
    for name, type_ in _in_wire_order(draft):
        if isinstance(type_, t.Stack) and choices.chance(50):
            parts += (f"{name}[{index}]" for index in range(type_.size))
        elif isinstance(type_, t.Union | t.Struct) and choices.chance(50):
            parts += (f"{name}.{member}" for member, _ in type_.fields)
        else:
            parts.append(name)
    lines = [f"pkt.emit(hdr.{part});" for part in parts]
    if draft.wants(Feature.SUB_CONTROL, 30):
        emitter = "control $(packet_out pkt, in res_t h) { apply { pkt.emit(h); } }"
        lines[2] = f"{draft.share('Emit', emitter)}.apply(pkt, hdr.res);"
    return lines


def _layout(draft: Draft) -> packets.Layout:
    data, full = draft.header("data"), draft.headers.get("full")
    stack_bits = t.wire_width(full) if isinstance(full, t.Stack) else 0
    inputs, slots = (
        pool.fields(aligned=not draft.has(Feature.ODD_FIELD))
        for pool in (draft.inputs, draft.slots)
    )
    return packets.Layout(_TEST, inputs, slots, data.fields, stack_bits)


def _scope(draft: Draft, site: Site, *, metadata: bool, writable: bool = True) -> Scope:
    variables = list(draft.constants)
    named = [(f"hdr.{name}", type_) for name, type_ in reversed(draft.headers.items())]
    if metadata:
        named.insert(0, ("meta", t.Struct("", draft.metadata)))
    for name, type_ in named:
        variable = Variable(name, type_, writable=writable)
        if name in ("meta", "hdr.data"):
            # No other variable has the type of either.
            variable.places = variable.places[1:]
        variables.append(variable)
    variables.append(variables[-1])
    return Scope(draft, draft.features, Routine(site, sees_packet=True), Locals([]), variables)


def _control_body(draft: Draft, stage: Stage, number: int, in_egress: bool) -> Body:
    body = draft.begin_body(_BODY_BUDGET)
    scope = _scope(draft, Site.CONTROL, metadata=not in_egress)
    scope = scope.unless(Feature.LOOP_OUTSIDE_ACTION, Feature.LOOP)
    if in_egress:
        # The copies of a packet pass through egress in no promised order.
        scope = scope.without(Feature.REGISTER)
    first = len(scope.variables)
    scope = calls.declare_locals(scope)

    def another() -> Lines:
        return statements.statement(scope) if not lines or draft.choices.chance(97) else []

    lines: Lines = []
    while body.budget > 0 and (more := draft.choices.together(another)):
        lines += more
    lines += statements.flush_most(scope, [v for v in scope.variables[first:] if v.name])
    if not in_egress:
        lines += statements.flush(scope, [Variable("meta", t.Struct("", draft.metadata))])
    assert scope.locals is not None
    stage.locals += scope.locals.lines
    stage.body += if_else(f"hdr.test.body == {number}", lines)
    return body


def _parser(draft: Draft, stage: Stage) -> list[Body]:
    fills = [(draft.name("fill"), _fill(draft, variant)) for variant in range(_FILLS)]
    made = [(name, block(f"state {name}", [*lines, "transition accept;"])) for name, lines in fills]
    bodies = []
    overwrite = draft.wants(Feature.PARSER_OVERWRITE)
    for _ in range(draft.choices.between(1, 2) if draft.wants(Feature.PARSER) else 0):
        bodies.append(draft.begin_body(_PARSER_BUDGET))
        scope = _scope(draft, Site.PARSER, metadata=overwrite, writable=overwrite)
        scope = parsers.restricted(scope)
        assert scope.locals is not None
        loop = draft.choices.pick((parsers.stack_loop, parsers.counted_loop))
        looped = loop(scope) if draft.choices.chance(35) else None
        made.append(looped or parsers.parser_body(scope))
        stage.locals += scope.locals.lines
    if draft.wants(Feature.PARSER, 50):
        bodies.append(draft.begin_body(_BODY_BUDGET))
        scope = parsers.restricted(_scope(draft, Site.PARSER, metadata=True), extracts=False)
        assert scope.locals is not None
        made.append(parsers.moved_body(scope, draft.choices.pick(fills)[1]))
        stage.locals += scope.locals.lines
    start = [f"pkt.extract(hdr.{name});" for name in ("test", "arg", "res", "data")]
    if isinstance(full := draft.headers.get("full"), t.Stack):
        by_index = draft.choices.chance(30)
        start += (
            f"pkt.extract(hdr.full{f'[{index}]' if by_index else '.next'});"
            for index in range(full.size)
        )
    simple = _scope(draft, Site.PARSER, metadata=False)
    start += (f"meta.{name} = {values.known(simple, type_)};" for name, type_ in draft.metadata)
    cases = [f"{number}: {first};" for number, (first, _) in enumerate(made)]
    if draft.guest:
        made.append(draft.guest.state(stage))
        cases.append(f"{guests.PARSE}: {made[-1][0]};")
    start += block("transition select(hdr.test.parse)", [*cases, "default: accept;"])
    stage.body += block("state start", start) + [line for _, states in made for line in states]
    return bodies


def _fill(draft: Draft, variant: int) -> Lines:
    """Extractions that make most of the optional headers valid or, as the second variant, a few."""
    targets = [("opt", draft.headers["opt"], "")] if variant == 0 else []
    if isinstance(stack := draft.headers.get("stack"), t.Stack):
        count = draft.choices.between(stack.size - 1, stack.size) if variant == 0 else 1
        targets += [("stack.next", stack.element, "")] * count
    if isinstance(union := draft.headers.get("choice"), t.Union):
        member, header = union.fields[variant]
        targets.append((f"choice.{member}", header, ""))
    if isinstance(unions := draft.headers.get("choices"), t.Stack):
        assert isinstance(unions.element, t.Union)
        for _ in range(unions.size - variant):
            member, header = draft.choices.pick(unions.element.fields)
            targets.append((f"choices.next.{member}", header, ""))
    if group := draft.headers.get("group"):
        inside = [p for p in Variable("group", group).places if isinstance(p.type, t.Header)]
        chosen = [p for p in inside if not p.element and draft.choices.chance(70 - 30 * variant)]
        targets += ((p.text, p.type, "") for p in chosen)
    if "options" in draft.headers:
        targets += [
            (name, t.WORD, f", {8 * draft.choices.below(4)}") for name in ("options", "more")
        ]
    draft.tail_bits = max(draft.tail_bits, sum(t.wire_width(type_) for _, type_, _ in targets))
    return [f"pkt.extract(hdr.{text}{size});" for text, _, size in targets]


def _show_parser_error(draft: Draft, error: str) -> Lines:
    flags = [f"(bit<1>)({error} == error.{name})" for name in ("NoError", *draft.parser_errors)]
    return [f"hdr.test.errors = (bit<8>)({' ++ '.join(flags)});"]


def _packets(
    draft: Draft, layout: packets.Layout, parsing: list[Body], controls: list[Body], routes: int
) -> list[p4stf.Packet]:
    choices = draft.choices
    plans: list[tuple[Body, Steering, Steering]] = []
    for number, body in enumerate(controls, 1):
        for steering in packets.steerings(draft, body):
            fill = choices.pick((0, 0, 0, 1, 1, 255))
            plans.append((body, steering, {"body": number, "parse": fill}))
    for number, body in enumerate(parsing, _FILLS):
        for steering in packets.steerings(draft, body):
            then = choices.below(len(controls) + 1) * choices.below(2)
            plans.append((body, steering, {"body": then, "parse": number}))
    for route in range(1, routes + 1):
        for number in (0, choices.between(1, len(controls))):
            plans.append(
                (controls[0], {}, {"body": number, "route": route, "mark": choices.bits(8)})
            )
    sent = [
        p4stf.Packet(draft.port(choices.pick((0, 0, 0, 2))), packets.packet(draft, layout, *plan))
        for plan in plans
    ]
    for own in draft.guest.packets if draft.guest else ():
        test = {"parse": guests.PARSE, "body": choices.below(len(controls) + 1)}
        opening = packets.packet(draft, layout, controls[0], {packets.END: 0}, test)
        sent.append(p4stf.Packet(own.port, opening + own.data))
    return sent
