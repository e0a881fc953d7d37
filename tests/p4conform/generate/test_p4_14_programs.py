import re
from contextlib import closing, suppress

from p4conform.generate import GenerateOptions, generate
from p4conform.generate.features import Feature
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.reference import Reference
from p4conform.targets import open_target
from p4interp.p4_14.parser import parse
from p4interp.p4_14.printer import render
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Coverage

OPTIONS = GenerateOptions(std="p4-14")
# A handler of exceptions sends a short packet on, with headers that are not extracted.
OPEN_ON_PURPOSE = {Feature.UNSPECIFIED, Feature.P4_14_MIXED_OPERANDS, Feature.P4_14_EXCEPTION}


def test_programs_are_valid_and_mostly_have_one_outcome():
    coverage = Coverage()
    packets = certain = 0
    for seed in range(12):
        made = generate(seed, OPTIONS)
        assert render(parse(made.case.source)) == made.case.source
        is_counted = not made.features & OPEN_ON_PURPOSE
        packets += is_counted * len(made.case.script.packets)
        # A packet with too many outcomes to list is not certain, nor is any after it.
        with suppress(BoundReached):
            for _, outcomes in Reference(made.case, observer=coverage).steps():
                sent = {tuple((o.data, o.unknown) for o in each.outputs) for each in outcomes}
                is_certain = len(sent) == 1 and not any(any(unknown) for _, unknown in min(sent))
                certain += is_counted and is_certain
    assert certain > 0.9 * packets > 50
    assert {"p4-14.primitive.saturate", "p4-14.parser.select"} <= coverage.rules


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


def test_most_pipelined_programs_fit_the_tofino_model_and_none_is_a_false_alarm():
    options = GenerateOptions(std="p4-14", profiles=("tofino",))
    with closing(open_target("tofino")) as target:
        cases = [generate(seed, options).case for seed in range(6)]
        verdicts = [judge(c, target.run(c), latitude=target.latitude).verdict for c in cases]
    assert verdicts.count(Verdict.AGREE) >= 4
    assert not any(verdict.fails() for verdict in verdicts)
