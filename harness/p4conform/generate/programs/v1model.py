"""The blocks of a v1model program, and its routes: drop, multicast, clone and the rest."""

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs import types as t
from p4conform.generate.programs.architecture import Externs, Routes, Stage, multicast_group
from p4conform.generate.programs.draft import Draft
from p4conform.generate.programs.text import braces, commas

INCLUDE = "v1model.p4"
PARSER_ERROR = "sm.parser_error"
HAS_EGRESS_BODIES = True
EXTERNS = Externs(
    register="register<{type}>({cells}) {name};",
    read="{name}.read({target}, {cell});",
    counter="counter({cells}, CounterType.packets) {name};",
    hashes=tuple(f"HashAlgorithm.{n}" for n in ("crc16", "crc32", "csum16", "identity", "xor16")),
    hash=("{type} {name};", "hash({name}, {algorithm}, {base}, {data}, {modulus});"),
    direct=(
        (
            Feature.COUNTER,
            "direct_counter(CounterType.packets_and_bytes) {name};",
            "counters = {name};",
            "{name}.count();",
        ),
        (
            Feature.MONITOR,
            "direct_meter<bit<2>>(MeterType.bytes) {name}; bit<2> {name}_colour;",
            "meters = {name}; support_timeout = true;",
            "{name}.read({name}_colour);",
        ),
    ),
    fixed_draw="random({target}, {value}, {value});",
    open_bytes=(
        ("", "random({name}, 8w{low}, 8w{high});"),
        ("meter(1, MeterType.packets) {name}_meter;", "{name}_meter.execute_meter(0, {name});"),
        ("register<bit<8>>(1) {name}_cells;", "{name}_cells.read({name}, 1);"),
    ),
    at_top_level=True,
    counts_are_read=True,
)
LACKS: frozenset[Feature] = frozenset()

_PARAMETERS = "inout headers_t hdr, inout meta_t meta"
_STANDARD = "inout standard_metadata_t sm"
_GROUP, _SESSION = 5, 7
_KEEP = "meta.kept = hdr.test.mark + 7; meta.deep = { 1, hdr.test.mark ^ 5, 64 };"
_FIRST_PASS = "sm.instance_type == 0"
_SHOW_KEPT = "hdr.test.mark = meta.kept + meta.deep.one + meta.deep.both + meta.deep.lost;"
_FIELD_LISTS = ("1", "2", "lists_t.FIRST")
_DEEP = "struct deep_t { @field_list(%s) bit<8> one; @field_list(2, 1) bit<8> both; bit<8> lost; }"


def blocks(
    draft: Draft, parser: Stage, ingress: Stage, egress: Stage, emits: Lines
) -> tuple[Lines, int]:
    routes = _routes(draft)
    verify, update = _checksums(draft, routes)
    callees: Lines = []
    for stage, steps in (ingress, routes.ingress), (egress, routes.egress):
        steps[:] = _moved(draft, steps, stage, callees) if steps else []
    fields = [f"{type_} {name};" for name, type_ in draft.metadata]
    if draft.guest:
        fields.append(f"{draft.guest.metadata} guest;")
    is_given = draft.wants(Feature.SUB_CONTROL, 25)
    port = "port" if is_given else draft.port(1)
    ingress_body = [f"sm.egress_spec = {port};", *ingress.body, *routes.ingress]
    made = ["Parse()", "Verify()", f"In({f'9w{draft.port(1)}' * is_given})", "Out()", "Update()"]
    made.append("Deparse()")
    if draft.choices.chance(15):
        names = ("p", "vr", "ig", "eg", "ck", "dep")
        made = draft.choices.shuffled([" = ".join(each) for each in zip(names, made, strict=True)])
    lines = [
        "enum bit<8> lists_t { FIRST = 1 }",
        _DEEP % draft.choices.pick(_FIELD_LISTS),
        *block("struct meta_t", [*fields, "@field_list(1) bit<8> kept;", "deep_t deep;"]),
        *callees,
        *block(
            f"parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, {_STANDARD})",
            parser.locals + parser.body,
        ),
        *block(f"control Verify({_PARAMETERS})", block("apply", verify)),
        *block(
            f"control In({_PARAMETERS}, {_STANDARD})" + "(bit<9> port)" * is_given,
            ingress.locals + block("apply", ingress_body),
        ),
        *block(
            f"control Out({_PARAMETERS}, {_STANDARD})",
            egress.locals + block("apply", routes.egress + egress.body),
        ),
        *block(f"control Update({_PARAMETERS})", block("apply", update)),
        *block("control Deparse(packet_out pkt, in headers_t hdr)", block("apply", emits)),
        f"V1Switch({commas(made)}) main;",
    ]
    return lines, routes.count


def _moved(draft: Draft, steps: Lines, stage: Stage, callees: Lines) -> Lines:
    """Steps that use the standard metadata and its externs, now and then from within a callee."""
    name, signature = draft.name("route"), f"({_PARAMETERS}, {_STANDARD})"
    if draft.wants(Feature.SUB_CONTROL, 20):
        callees += block(f"control {name}{signature}", block("apply", steps))
        return [f"{name}.apply(hdr, meta, sm);"]
    if Feature.BRANCH_IN_ACTION in draft.features and draft.wants(Feature.ACTION, 25):
        is_passed = draft.choices.chance(50)
        stage.locals += block(f"action {name}({_STANDARD * is_passed})", steps)
        return [f"{name}({'sm' * is_passed});"]
    return steps


def _routes(draft: Draft) -> Routes:
    choices, routes = draft.choices, Routes()
    kept = choices.pick(_FIELD_LISTS)
    if choices.chance(30):
        facts = "hdr.test.mark = (bit<8>)sm.ingress_port + (bit<8>)sm.packet_length;"
        routes.ingress += if_else(routes.add(), [f"sm.egress_spec = {draft.port(2)};", facts])
    if draft.wants(Feature.MONITOR, 30):
        learnt = choices.pick(("<learnt_t>(1, { hdr.test.mark })", "(1, meta.deep)"))
        learn = f"digest{learnt};"
        draft.type_declarations.append("struct learnt_t { bit<8> mark; }")
        routes.ingress += if_else(routes.add(), [learn, f"truncate({choices.between(9, 40)});"])
    if draft.wants(Feature.DROP, 60):
        stage = choices.pick((routes.ingress, routes.egress))
        stage += if_else(routes.add(), ["mark_to_drop(sm);"])
    if draft.wants(Feature.MULTICAST, 40):
        draft.commands += multicast_group(draft, _GROUP)
        selected = routes.add()
        routes.ingress += if_else(selected, [f"sm.mcast_grp = {_GROUP};"])
        copy = "hdr.test.mark = (bit<8>)sm.egress_rid + (bit<8>)sm.egress_port;"
        routes.egress += if_else(selected, [copy])
    if draft.wants(Feature.CLONE, 40):
        draft.commands.append(p4stf.MirroringAdd(_SESSION, draft.port(3)))
        kind, stage = choices.pick((("I2E", routes.ingress), ("E2E", routes.egress)))
        selected = routes.add()
        if choices.chance(50):
            clone = [_KEEP, f"clone_preserving_field_list(CloneType.{kind}, {_SESSION}, {kept});"]
            shown = _SHOW_KEPT
        else:
            clone = [f"clone(CloneType.{kind}, {_SESSION});"]
            shown = "hdr.test.mark = (bit<8>)sm.instance_type;"
        stage += if_else(f"{selected} && {_FIRST_PASS}", clone)
        routes.egress += if_else(f"{selected} && sm.instance_type != 0", [shown])
    if draft.wants(Feature.RESUBMIT, 40):
        again = if_else(
            _FIRST_PASS, [_KEEP, f"resubmit_preserving_field_list({kept});"], [_SHOW_KEPT]
        )
        routes.ingress += if_else(routes.add(), again)
    if draft.wants(Feature.RECIRCULATE, 40):
        selected = routes.add()
        routes.ingress += if_else(f"{selected} && sm.instance_type != 0", [_SHOW_KEPT])
        again = [_KEEP, "hdr.test.passes = 1;", f"recirculate_preserving_field_list({kept});"]
        routes.egress += if_else(f"{selected} && hdr.test.passes == 0", again)
    return routes


def _checksums(draft: Draft, routes: Routes) -> tuple[Lines, Lines]:
    if not draft.wants(Feature.CHECKSUM, 40):
        return [], []
    choices, data = draft.choices, draft.header("data")
    fields = [f"hdr.data.{n}" for n, f in data.fields if isinstance(f, t.Bits) and f.width % 8 == 0]
    if choices.chance(50):
        fields += choices.shuffled(("8w7", "4w0, 4w9", "hdr.test.body", "hdr.test.route"))[:2]
    calls = []
    for _ in range(choices.between(1, 2)):
        selected = routes.add()
        test = choices.pick(("{}", "hdr.data.isValid() && {}", "!({} != true)")).format(selected)
        summed = braces(choices.shuffled(fields))
        algorithm = f"HashAlgorithm.{choices.pick(('csum16', 'crc16', 'xor16'))}"
        suffix = "_with_payload" * choices.below(2)
        calls.append(f"_checksum{suffix}({test}, {summed}, hdr.test.sum, {algorithm});")
        routes.ingress += if_else(selected, ["hdr.test.mark = (bit<8>)sm.checksum_error;"])
    return [f"verify{call}" for call in calls], [f"update{call}" for call in calls]
