"""The blocks of a PSA program, and its routes: drop, multicast, clone and the rest."""

import p4stf
from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.programs.architecture import (
    Routes,
    Stage,
    multicast_group,
    portable_externs,
)
from p4conform.generate.programs.draft import Draft
from p4conform.generate.programs.text import record

INCLUDE = "psa.p4"
PARSER_ERROR = "istd.parser_error"
HAS_EGRESS_BODIES = False
EXTERNS = portable_externs("PSA", ("CRC16", "CRC32"))
LACKS = frozenset({Feature.MONITOR, Feature.ACTION_PROFILE})

_GROUP, _SESSION = 5, 7
_EGRESS_PARSER = """\
struct egress_headers_t { test_t test; }
parser ParseOut(packet_in pkt, out egress_headers_t hdr, inout none_t meta,
        in psa_egress_parser_input_metadata_t istd,
        in none_t normal, in none_t i2e, in none_t e2e) {
    state start { %s transition accept; }
}"""
_INGRESS_DEPARSER = """\
control Deparse(packet_out pkt, out none_t i2e, out none_t resubmitted, out none_t normal,
        inout headers_t hdr, in meta_t meta, in psa_ingress_output_metadata_t istd)"""
_ENDING = """\
control DeparseOut(packet_out pkt, out none_t e2e, out none_t recirculated,
        inout egress_headers_t hdr, in none_t meta, in psa_egress_output_metadata_t istd,
        in psa_egress_deparser_input_metadata_t edstd) {
    apply { %s }
}
IngressPipeline(Parse(), In(), Deparse()) ingress;
EgressPipeline(ParseOut(), Out(), DeparseOut()) egress;
PSA_Switch(ingress, PacketReplicationEngine(), egress, BufferingQueueingEngine()) main;"""


def blocks(
    draft: Draft, parser: Stage, ingress: Stage, egress: Stage, emits: Lines
) -> tuple[Lines, int]:
    routes = _routes(draft)
    ingress_body = [_send(draft.port(1)), *ingress.body, *routes.ingress]
    # Some targets have no egress, so it is left empty where no route needs it.
    extract, emit = ("pkt.extract(hdr.test);", "pkt.emit(hdr);") if routes.egress else ("", "")
    lines = [
        *record("struct", "meta_t", draft.metadata),
        "struct none_t { }",
        *block(
            "parser Parse(packet_in pkt, out headers_t hdr, inout meta_t meta, in "
            "psa_ingress_parser_input_metadata_t istd, in none_t resubmitted, in none_t again)",
            parser.locals + parser.body,
        ),
        *block(
            "control In(inout headers_t hdr, inout meta_t meta, "
            "in psa_ingress_input_metadata_t istd, inout psa_ingress_output_metadata_t ostd)",
            ingress.locals + block("apply", ingress_body),
        ),
        *(_EGRESS_PARSER % extract).splitlines(),
        *block(
            "control Out(inout egress_headers_t hdr, inout none_t meta, "
            "in psa_egress_input_metadata_t istd, inout psa_egress_output_metadata_t ostd)",
            block("apply", routes.egress + egress.body),
        ),
        *block(_INGRESS_DEPARSER, block("apply", emits)),
        *(_ENDING % emit).splitlines(),
    ]
    return lines, routes.count


def _send(port: int) -> str:
    return f"send_to_port(ostd, (PortId_t)(PortIdUint_t){port});"


def _came(path: str) -> str:
    return f"istd.packet_path == PSA_PacketPath_t.{path}"


def _routes(draft: Draft) -> Routes:
    choices, routes = draft.choices, Routes()
    if choices.chance(30):
        port = "hdr.test.mark = (bit<8>)(PortIdUint_t)istd.ingress_port;"
        routes.ingress += if_else(routes.add(), [_send(draft.port(2)), port])
    if draft.wants(Feature.DROP, 60):
        stage, name = choices.pick(((routes.ingress, "ingress"), (routes.egress, "egress")))
        stage += if_else(routes.add(), [f"{name}_drop(ostd);"])
    if draft.wants(Feature.MULTICAST, 40):
        draft.commands += multicast_group(draft, _GROUP)
        selected = routes.add()
        group = f"multicast(ostd, (MulticastGroup_t)(MulticastGroupUint_t){_GROUP});"
        routes.ingress += if_else(selected, [group])
        instance = "hdr.test.mark = (bit<8>)(EgressInstanceUint_t)istd.instance;"
        routes.egress += if_else(f"{selected} && {_came('NORMAL_MULTICAST')}", [instance])
    if draft.wants(Feature.CLONE, 40):
        draft.commands.append(p4stf.MirroringAdd(_SESSION, draft.port(3)))
        selected = routes.add()
        session = f"ostd.clone_session_id = (CloneSessionId_t)(CloneSessionIdUint_t){_SESSION};"
        routes.ingress += if_else(selected, ["ostd.clone = true;", session])
        routes.egress += if_else(f"{selected} && {_came('CLONE_I2E')}", ["hdr.test.mark = 9;"])
    if draft.wants(Feature.RESUBMIT, 40):
        again = if_else(_came("NORMAL"), ["ostd.resubmit = true;"], ["hdr.test.mark = 6;"])
        routes.ingress += if_else(routes.add(), again)
    if draft.wants(Feature.RECIRCULATE, 40):
        loop = "send_to_port(ostd, PSA_PORT_RECIRCULATE);"
        again = if_else(_came("NORMAL"), [loop], ["hdr.test.mark = 4;"])
        routes.ingress += if_else(routes.add(), again)
    return routes
