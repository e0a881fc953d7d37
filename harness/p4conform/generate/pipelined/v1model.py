"""The parts of a generated program that are v1model's own."""

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block
from p4conform.generate.pipelined import expressions
from p4conform.generate.pipelined.dialect import (
    CELLS,
    PORT,
    Dialect,
    cell_index,
    check_counter,
    guarded,
    hash_input,
    metadata_type,
    multicast_group,
)
from p4conform.generate.pipelined.draft import Draft, Field, Number, Scope
from p4conform.generate.pipelined.layout import Layout

_PARAMETERS = "inout headers_t hdr, inout metadata_t meta"
_STANDARD = f"{_PARAMETERS}, inout standard_metadata_t standard"


class V1model(Dialect):
    def route(self, draft: Draft, scope: Scope) -> Lines:
        """Never to a group and a port at once: Tofino would send to both."""
        if draft.has(Feature.MULTICAST) and draft.choices.chance(20):
            return [f"standard.mcast_grp = {multicast_group(draft)};"]
        return [f"standard.egress_spec = {PORT};"]

    def drop(self, draft: Draft, scope: Scope) -> Lines:
        lines = ["mark_to_drop(standard);"]
        if self.in_ingress and draft.has(Feature.UNSPECIFIED) and draft.choices.chance(50):
            lines.append("standard.egress_spec = 1;")
        return guarded(draft, scope, lines)

    def register(self, draft: Draft, scope: Scope) -> Lines:
        name, type_ = draft.name("cells"), Number(draft.choices.pick((8, 16, 32)))
        old, target = f"{name}_old", draft.target(scope)
        index = cell_index(draft, scope, Number(32))
        operator = draft.choices.pick(("+", "-", "^", "|"))
        lines = [
            f"{type_} {old};",
            f"{name}.read({old}, {index});",
            f"{name}.write({index}, {old} {operator} {expressions.variable(draft, scope, type_)});",
            f"{target.text} = ({target.type})({Number(target.type.width)}){old};",
        ]
        draft.declarations.append(f"register<{type_}>({CELLS}) {name};")
        if not (draft.has(Feature.EXTERN_IN_ACTION) and draft.choices.chance(70)):
            return lines
        draft.declarations += block(f"action update_{name}()", lines)
        return [f"update_{name}();"]

    def counter(self, draft: Draft, scope: Scope) -> Lines:
        name = draft.name("tally")
        draft.declarations.append(f"counter({CELLS}, CounterType.packets_and_bytes) {name};")
        check_counter(draft, name)
        return [f"{name}.count({cell_index(draft, scope, Number(32))});"]

    def hash(self, draft: Draft, scope: Scope) -> Lines:
        choices = draft.choices
        target = draft.pick(f for f in scope.fields if f.writable and not f.type.signed)
        algorithm = choices.pick(("crc16", "crc32", "identity", "csum16"))
        base, limit = choices.bits(4), 1 << choices.between(1, 16)
        data = hash_input(draft, scope)
        return [f"hash({target.text}, HashAlgorithm.{algorithm}, 16w{base}, {data}, 32w{limit});"]

    def program(
        self, draft: Draft, layout: Layout, metadata: list[Field], controls: list[Lines]
    ) -> Lines:
        update = []
        if draft.has(Feature.CHECKSUM):
            data = ", ".join(each.text for each in layout.data.fields)
            arguments = f"hdr.a.isValid(), {{ {data} }}, hdr.top.sum, HashAlgorithm.csum16"
            update = [f"update_checksum({arguments});"]
        start = block("state start", ["transition parse_top;"])
        parser = "packet_in pkt, out headers_t hdr, inout metadata_t meta"
        return [
            "#include <core.p4>",
            "#include <v1model.p4>",
            *layout.types([]),
            *metadata_type(metadata),
            *draft.top_level,
            *block(
                f"parser Parse({parser}, inout standard_metadata_t standard)",
                start + layout.states(),
            ),
            *block(f"control Verify({_PARAMETERS})", ["apply {}"]),
            *block(f"control ingress({_STANDARD})", controls[0]),
            *block(f"control egress({_STANDARD})", controls[1]),
            *block(f"control Update({_PARAMETERS})", block("apply", update)),
            *block(
                "control Deparse(packet_out pkt, in headers_t hdr)", ["apply { pkt.emit(hdr); }"]
            ),
            "V1Switch(Parse(), Verify(), ingress(), egress(), Update(), Deparse()) main;",
        ]
