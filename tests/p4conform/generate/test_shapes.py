import re

import pytest

from p4conform.case import Case
from p4conform.generate import Feature, GenerateOptions, generate_case
from p4conform.generate.choices import SeededChoices
from p4conform.generate.shapes import SHAPES, reshaped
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
}


@pytest.mark.parametrize("feature", sorted(SHAPES, key=str))
def test_a_change_of_shape_is_made_and_keeps_every_packet(feature):
    texts = []
    for seed in range(3):
        case = generate_case(seed, PLAIN)
        text, used = reshaped(
            case.source, SeededChoices(seed), frozenset(Feature) - SHAPES | {feature}
        )
        assert used == {feature}
        assert predict(Case(case.name, text, case.script)) == predict(case)
        texts.append(text)
    assert re.search(SIGNS[feature], "".join(texts))
