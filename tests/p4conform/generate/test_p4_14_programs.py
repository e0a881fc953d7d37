import re

from p4conform.generate import GenerateOptions, generate
from p4conform.generate.features import Feature
from p4conform.reference import Reference
from p4interp.p4_14.parser import parse
from p4interp.p4_14.printer import render
from p4interp.semantics.observers import Coverage

OPTIONS = GenerateOptions(std="p4-14")
OPEN_ON_PURPOSE = {Feature.UNSPECIFIED, Feature.P4_14_MIXED_OPERANDS}


def test_programs_are_valid_and_mostly_have_one_outcome():
    coverage = Coverage()
    packets = certain = 0
    for seed in range(30):
        made = generate(seed, OPTIONS)
        assert render(parse(made.case.source)) == made.case.source
        for _, outcomes in Reference(made.case, observer=coverage).steps():
            if not made.features & OPEN_ON_PURPOSE:
                packets += 1
                certain += len(outcomes) == 1 and not any(
                    any(o.unknown) for o in outcomes[0].outputs
                )
    assert certain > 0.9 * packets > 100
    assert {"p4-14.primitive.saturate", "p4-14.exception.handler"} <= coverage.rules


def test_the_common_constructs_are_generated():
    words = set(re.findall(r"\w+", "".join(generate(n, OPTIONS).case.source for n in range(80))))
    assert words >= {
        "parser_exception", "parse_error", "current", "latest", "max_length", "next", "mask",
        "calculated_field", "counter", "register_read", "push", "pop", "add_header", "copy_header",
        "modify_field_with_hash_based_offset", "resubmit", "recirculate", "hit", "miss", "valid",
        "clone_ingress_pkt_to_egress", "clone_egress_pkt_to_egress", "ternary", "lpm", "saturating",
    }  # fmt: skip


def test_a_seed_gives_one_case():
    assert generate(7, OPTIONS) == generate(7, OPTIONS) != generate(8, OPTIONS)
