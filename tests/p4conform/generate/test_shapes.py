import re
from dataclasses import replace

import pytest

from p4conform.case import Case
from p4conform.generate import Feature, GenerateOptions, generate_case
from p4conform.generate.choices import SeededChoices
from p4conform.generate.shapes import SHAPES, reshaped
from p4conform.generate.shapes.ways import CARRIERS, IDENTITIES
from p4conform.reference import predict

PLAIN = GenerateOptions(bodies=2, turned_down=SHAPES | {Feature.UNSPECIFIED})
SIGNS = {
    Feature.RESHAPED_FLOW: r"\) hdr\.\S+ = ",
    Feature.RESPELLING: r"if \(!\(",
    Feature.CARRIED_OPERAND: r"via1_",
    Feature.IDENTITY: r"via\d+_same|~~|~\(~| [-+|^] 0\b",
    Feature.OUTLINING: r"[mM]oved1\(",
    Feature.TYPEDEF: r"typedef \S+ alias1_t;",
    Feature.NAMED_CONSTANT: r"const \S+ CONSTANT1 = ",
    Feature.ANNOTATION: r"@(remark|facts)",
    Feature.RENAMING: r"\b(tmp|retval|hasReturned)(_0)?\b",
    Feature.UNUSED_DECLARATION: r"Spare1",
    Feature.COMPILER_OPTION: r'@command_line\("--\S+"\)\s+V1Switch',
}


@pytest.mark.parametrize("feature", sorted(SHAPES, key=str))
def test_a_change_of_shape_is_made_and_keeps_every_packet(feature):
    texts = []
    for seed in range(3):
        case = generate_case(seed, PLAIN)
        text, used = reshaped(
            case.source, SeededChoices(seed), frozenset(Feature) - SHAPES | {feature}
        )
        assert used - {Feature.DIVISION, Feature.GENERIC_BLOCK} == {feature}
        assert predict(Case(case.name, text, case.script)) == predict(case)
        texts.append(text)
    assert re.search(SIGNS[feature], "".join(texts))


@pytest.mark.parametrize("way", [*IDENTITIES, *CARRIERS], ids=lambda way: way.result + way.steps)
def test_each_way_gives_its_operand_back(way, small_case):
    is_bool = "bool" in way.needs
    type_, operand = ("bool", "(hdr.data.a > 9)") if is_bool else ("bit<8>", "hdr.data.a")
    parts = (way.top, way.local, f"{way.steps} hdr.data.a = {'(bit<8>)(bit<1>)' * is_bool}(%s);")
    names = {"E": operand, "T": type_, "W": "8", "C": "3", "J": "5", "K": "200"}
    top, local, body = (
        re.sub(r"\b[ETWCJK]\b", lambda name: names[name[0]], text.replace("%s", way.result))
        for text in parts
    )
    where = {"parsing": body} if "in-parser" in way.needs else {"locals": local}
    script = "packet 0 05000000\npacket 0 C8000000\npacket 0 77000000"
    case = small_case("" if "parsing" in where else body, script, top=top, **where)
    source = case.source.replace(
        "state start { pkt", f"{local * ('parsing' in where)} state start {{ pkt"
    )
    sent = predict(replace(case, source=source.replace("$", "via_")))
    plain = small_case(f"hdr.data.a = (bit<8>){'(bit<1>)' * is_bool}{operand};", script)
    assert sent == predict(plain)
