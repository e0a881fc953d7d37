"""The blocks of a PNA program, and its routes: drop, mirror and recirculate."""

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs.architecture import Routes, Stage, portable_externs
from p4conform.generate.programs.draft import Draft
from p4conform.generate.programs.text import record

INCLUDE = "pna.p4"
PARSER_ERROR = "istd.parser_error"
HAS_EGRESS_BODIES = False
EXTERNS = portable_externs("PNA", ())
LACKS = frozenset({Feature.MONITOR, Feature.ACTION_PROFILE, Feature.HASH})
"""Its one hash algorithm is the target's own."""

_SESSION = 7
_PRE_CONTROL = """\
control Pre(in headers_t hdr, inout meta_t meta,
        in pna_pre_input_metadata_t istd, inout pna_pre_output_metadata_t ostd) {
    apply { }
}"""


def blocks(
    draft: Draft, parser: Stage, ingress: Stage, egress: Stage, emits: Lines
) -> tuple[Lines, int]:
    routes = _routes(draft)
    lines = [
        *record("struct", "meta_t", draft.metadata),
        *block(
            "parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, "
            "in pna_main_parser_input_metadata_t istd)",
            parser.locals + parser.body,
        ),
        *_PRE_CONTROL.splitlines(),
        *block(
            "control In(inout headers_t hdr, inout meta_t meta, "
            "in pna_main_input_metadata_t istd, inout pna_main_output_metadata_t ostd)",
            ingress.locals + block("apply", [_send(draft.port(1)), *ingress.body, *routes.ingress]),
        ),
        *block(
            "control Deparse(packet_out pkt, in headers_t hdr, in meta_t meta, "
            "in pna_main_output_metadata_t ostd)",
            block("apply", emits),
        ),
        "PNA_NIC(Parse(), Pre(), In(), Deparse()) main;",
    ]
    return lines, routes.count


def _send(port: int) -> str:
    return f"send_to_port((PortId_t)(PortIdUint_t){port});"


def _routes(draft: Draft) -> Routes:
    choices, routes = draft.choices, Routes()
    if choices.chance(30):
        port = "hdr.test.mark = (bit<8>)(PortIdUint_t)istd.input_port;"
        routes.ingress += if_else(routes.add(), [_send(draft.port(2)), port])
    if draft.wants(Feature.DROP, 60):
        routes.ingress += if_else(routes.add(), ["drop_packet();"])
    if draft.wants(Feature.CLONE, 40):
        draft.commands.append(p4stf.MirroringAdd(_SESSION, draft.port(3)))
        session = f"(MirrorSessionId_t)(MirrorSessionIdUint_t){_SESSION}"
        slot = f"(MirrorSlotId_t)(MirrorSlotIdUint_t){choices.below(4)}"
        routes.ingress += if_else(routes.add(), [f"mirror_packet({slot}, {session});"])
    if draft.wants(Feature.RECIRCULATE, 40):
        first_pass = f"{routes.add()} && hdr.test.passes == 0"
        routes.ingress += if_else(first_pass, ["hdr.test.passes = 1;", "recirculate();"])
    return routes
