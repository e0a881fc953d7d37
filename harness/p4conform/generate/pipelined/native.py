"""The parts of a generated program that are TNA's own."""

from p4conform.generate.features import Feature
from p4conform.generate.lines import Lines, block, if_else
from p4conform.generate.pipelined import dialect, expressions
from p4conform.generate.pipelined.dialect import CELLS, Dialect, guarded
from p4conform.generate.pipelined.draft import Draft, Field, Number, Scope
from p4conform.generate.pipelined.layout import Layout
from p4conform.generate.pipelined.statements import Writer
from p4stf import commands

_INDEX = Number(2)
_BRIDGED = Field("hdr.bridge.value", Number(32))
_LOOPBACK_PORT = 68
_MIRROR_SESSION, _MIRROR_PORT = 7, 8
_USER = "headers_t hdr, {} metadata_t meta"
_INGRESS = (
    "in ingress_intrinsic_metadata_t intrinsic",
    "in ingress_intrinsic_metadata_from_parser_t from_parser",
    "inout ingress_intrinsic_metadata_for_deparser_t for_deparser",
    "inout ingress_intrinsic_metadata_for_tm_t for_tm",
)
_EGRESS = (
    "in egress_intrinsic_metadata_t intrinsic",
    "in egress_intrinsic_metadata_from_parser_t from_parser",
    "inout egress_intrinsic_metadata_for_deparser_t for_deparser",
    "inout egress_intrinsic_metadata_for_output_port_t for_port",
)


class Native(Dialect):
    def route(self, draft: Draft, scope: Scope) -> Lines:
        detour: Writer = draft.choices.weighted(
            (
                (4, lambda _draft, _scope: []),
                (1, lambda draft, scope: guarded(draft, scope, ["for_tm.bypass_egress = 1;"])),
                (draft.weight(Feature.MULTICAST, 1), self._multicast),
                (draft.weight(Feature.CLONE, 1), self._mirror),
                (draft.weight(Feature.RESUBMIT, 1), self._resubmit),
                (draft.weight(Feature.RECIRCULATE, 1), self._recirculate),
            )
        )
        return [f"for_tm.ucast_egress_port = {dialect.PORT};", *detour(draft, scope)]

    def carried(self, metadata: list[Field]) -> tuple[Lines, list[Field]]:
        value = expressions.converted(metadata[0], _BRIDGED.type)
        return [f"{_BRIDGED.text} = {value};"], [_BRIDGED]

    def drop(self, draft: Draft, scope: Scope) -> Lines:
        return guarded(draft, scope, ["for_deparser.drop_ctl = 1;"])

    def _multicast(self, draft: Draft, scope: Scope) -> Lines:
        return [f"for_tm.mcast_grp_{draft.choices.pick('ab')} = {dialect.multicast_group(draft)};"]

    def _mirror(self, draft: Draft, scope: Scope) -> Lines:
        if (session := commands.MirroringAdd(_MIRROR_SESSION, _MIRROR_PORT)) not in draft.setup:
            draft.setup.append(session)
        lines = ["for_deparser.mirror_type = 1;", f"meta.session = {_MIRROR_SESSION};"]
        return block(f"if ({expressions.condition(draft, scope)})", lines)

    def _resubmit(self, draft: Draft, scope: Scope) -> Lines:
        kept, shown = expressions.variable(draft, scope, Number(64)), draft.target(scope)
        returned = expressions.converted(Field("meta.again.value", Number(64)), shown.type)
        first = ["for_deparser.resubmit_type = 1;", f"meta.again = {{ {kept} }};"]
        return if_else("intrinsic.resubmit_flag == 0", first, [f"{shown.text} = {returned};"])

    def _recirculate(self, draft: Draft, scope: Scope) -> Lines:
        fresh = f"intrinsic.ingress_port != {_LOOPBACK_PORT}"
        return block(f"if ({fresh})", [f"for_tm.ucast_egress_port = {_LOOPBACK_PORT};"])

    def register(self, draft: Draft, scope: Scope) -> Lines:
        choices, name = draft.choices, draft.name("cells")
        word = Number(choices.pick((8, 16, 32)), draft.has(Feature.SIGNED) and choices.chance(30))
        cell, words, initial = str(word), ["cell"], word.literal(choices.bits(7))
        if draft.has(Feature.STRUCT) and choices.chance(50):
            cell, words = f"{name}_t", ["cell.lo", "cell.hi"]
            initial = f"{{ {initial}, {initial} }}"
            draft.top_level += block(f"struct {cell}", [f"{word} lo;", f"{word} hi;"])
        source = expressions.variable(draft, scope, word)
        operators = ["+", "-", "^", "|", *["|+|", "|-|"] * draft.has(Feature.SATURATE)]

        def update(each: str) -> str:
            operand = choices.pick((source, word.literal(choices.edgy_bits(word.width))))
            value = f"{choices.pick(words)} {choices.pick(operators)} {operand}"
            return f"{each} = {operand if choices.chance(20) else value};"

        body = [update(words[0])]
        if not word.signed and choices.chance(15):
            function = choices.pick(("MUL", "SQR", "SQRT", "DIV"))
            settings = f"MathOp_t.{function}, {choices.between(1, 300)}"
            draft.declarations.append(f"MathUnit<{word}>({settings}) {name}_math;")
            body = [f"{words[0]} = {name}_math.execute({source});"]
        if choices.chance(60):
            test = f"{choices.pick(words)} {choices.pick(('<', '>', '==', '!='))} {source}"
            body = if_else(test, body, [update(words[-1])])
        body.insert(choices.pick((0, len(body))), f"result = {choices.pick(words)};")
        apply = block(f"void apply(inout {cell} cell, out {word} result)", body)
        draft.declarations += [
            f"Register<{cell}, {_INDEX}>({CELLS}, {initial}) {name};",
            *block(f"RegisterAction<{cell}, {_INDEX}, {word}>({name}) update_{name} =", apply, ";"),
        ]
        call = Field(f"update_{name}.execute({dialect.cell_index(draft, scope, _INDEX)})", word)
        target = draft.target(scope)
        return [f"{target.text} = {expressions.converted(call, target.type)};"]

    def counter(self, draft: Draft, scope: Scope) -> Lines:
        name = draft.name("tally")
        arguments = f"{CELLS}, CounterType_t.PACKETS_AND_BYTES"
        draft.declarations.append(f"Counter<bit<32>, {_INDEX}>({arguments}) {name};")
        dialect.check_counter(draft, name)
        return [f"{name}.count({dialect.cell_index(draft, scope, _INDEX)});"]

    def hash(self, draft: Draft, scope: Scope) -> Lines:
        choices, name = draft.choices, draft.name("hash")
        algorithm, width = choices.pick(
            (("CRC16", 16), ("CRC32", 32), ("IDENTITY", 8), ("CUSTOM", 16))
        )
        arguments = f"HashAlgorithm_t.{algorithm}"
        if algorithm == "CUSTOM":
            polynomial, initial, final = choices.bits(16) | 1, choices.bits(16), choices.bits(16)
            flags = f"{choices.pick(('false', 'true'))}, false, false"
            settings = f"{polynomial}, {flags}, {initial}, {final}"
            draft.declarations.append(f"CRCPolynomial<bit<16>>({settings}) {name}_polynomial;")
            arguments += f", {name}_polynomial"
        draft.declarations.append(f"Hash<bit<{width}>>({arguments}) {name};")
        call = Field(f"{name}.get({dialect.hash_input(draft, scope)})", Number(width))
        target = draft.target(scope)
        return [f"{target.text} = {expressions.converted(call, target.type)};"]

    def program(
        self, draft: Draft, layout: Layout, metadata: list[Field], controls: list[Lines]
    ) -> Lines:
        common = block("state start", ["transition parse_top;"]) + layout.states()
        more = ("MirrorId_t session;", "again_t again;")
        return [
            "#include <core.p4>",
            "#include <tna.p4>",
            *block("header bridge_t", [f"{_BRIDGED.type} value;"]),
            *block("header again_t", ["bit<64> value;"]),
            *layout.types(["bridge_t bridge;"]),
            *dialect.metadata_type(metadata, *more),
            *draft.top_level,
            *block("parser Common(packet_in pkt, inout headers_t hdr)", common),
            *_parser("ingress", _ingress_states(draft, metadata)),
            *block(_control("ingress", _INGRESS), controls[0]),
            *_deparser("ingress", _ingress_deparser()),
            *_parser("egress", _egress_states()),
            *block(_control("egress", _EGRESS), controls[1]),
            *_deparser("egress", _egress_deparser(draft, layout)),
            "Pipeline(ingress_parser(), ingress(), ingress_deparser(),",
            "         egress_parser(), egress(), egress_deparser()) pipe;",
            "Switch(pipe) main;",
        ]


def _control(name: str, intrinsic: tuple[str, ...]) -> str:
    return ",\n        ".join((f"control {name}(inout {_USER.format('inout')}", *intrinsic)) + ")"


def _parser(thread: str, states: Lines) -> Lines:
    intrinsic = f"out {thread}_intrinsic_metadata_t intrinsic"
    head = f"parser {thread}_parser(packet_in pkt, out {_USER.format('out')},\n        {intrinsic})"
    return block(head, ["Common() common;", *states])


def _deparser(thread: str, inside: Lines) -> Lines:
    intrinsic = f"in {thread}_intrinsic_metadata_for_deparser_t for_deparser"
    head = f"control {thread}_deparser(packet_out pkt, inout {_USER.format('in')},"
    return block(f"{head}\n        {intrinsic})", inside)


def _ingress_states(draft: Draft, metadata: list[Field]) -> Lines:
    cleared = [f"{each.text} = 0;" for each in metadata] + [
        "meta.session = 0;",
        "hdr.bridge = { 0 };",
    ]
    select = block("transition select(intrinsic.resubmit_flag)", ["0: first;", "1: again;"])
    units, frame, loop = [], ["common.apply(pkt, hdr);"], []
    if draft.has(Feature.CHECKSUM):
        units.append("Checksum() residual;")
        frame += ["residual.subtract(hdr.data);", "hdr.shown.spare[15:0] = residual.get();"]
    if draft.has(Feature.PARSER):
        units.append("ParserCounter() left;")
        frame.append("left.set((bit<8>)hdr.top.port[1:0]);")
        test = block("transition select(left.is_zero())", ["true: accept;", "false: skip;"])
        skip = ["pkt.advance(8);", "left.decrement(1);", "transition count;"]
        loop = block("state count", test) + block("state skip", skip)
    return [
        *units,
        *block("state start", ["pkt.extract(intrinsic);", *cleared, *select]),
        *block("state first", ["pkt.advance(PORT_METADATA_SIZE);", "transition frame;"]),
        *block("state again", ["pkt.extract(meta.again);", "transition frame;"]),
        *block("state frame", [*frame, f"transition {'count' if loop else 'accept'};"]),
        *loop,
    ]


def _egress_states() -> Lines:
    steps = ["pkt.extract(intrinsic);", "pkt.extract(hdr.bridge);", "common.apply(pkt, hdr);"]
    return block("state start", [*steps, "transition accept;"])


def _ingress_deparser() -> Lines:
    steps = [
        "if (for_deparser.mirror_type == 1) { mirror.emit(meta.session, hdr.bridge); }",
        "if (for_deparser.resubmit_type == 1) { resubmit.emit(meta.again); }",
        "pkt.emit(hdr);",
    ]
    return ["Mirror() mirror;", "Resubmit() resubmit;", *block("apply", steps)]


def _egress_deparser(draft: Draft, layout: Layout) -> Lines:
    names = ["top", "data", "shown", "a", "b", *["tags"] * bool(layout.tags)]
    steps = [f"pkt.emit(hdr.{name});" for name in names]
    if not draft.has(Feature.CHECKSUM):
        return block("apply", steps)
    data = ", ".join(each.text for each in layout.data.fields)
    update = f"hdr.top.sum = checksum.update({{ {data} }});"
    return ["Checksum() checksum;", *block("apply", [update, *steps])]
