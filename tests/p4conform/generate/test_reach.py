"""What generated cases reach on the reference. Run with `-s` to see the figures."""

from collections import Counter
from dataclasses import dataclass, field

import pytest

from p4conform.campaign.generation import Generation
from p4conform.campaign.plan import Fuzzing
from p4conform.generate import Feature, GenerateOptions, generate
from p4conform.generate.shapes import SHAPES
from p4conform.reference import Reference
from p4conform.triage.records import shipped_records
from p4interp.catalog import all_rules
from p4interp.rules import Document, Phase
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.observers import Coverage, PartKind


@dataclass
class Reach:
    rules: set = field(default_factory=set)
    parts: Counter = field(default_factory=Counter)
    reached: Counter = field(default_factory=Counter)
    bits: int = 0
    unknown_bits: int = 0
    open_by_accident: set = field(default_factory=set)
    inconclusive: int = 0

    def share(self, kind):
        return self.reached[kind] / self.parts[kind]


def default_options():
    """Those of `generate` with no target: within the limits and known bugs of bmv2 and p4test."""
    return Generation.of(Fuzzing(), {"bmv2": "bmv2", "p4c": "p4c"}, shipped_records()).options


def measure(seeds, options):
    reach = Reach()
    for seed in seeds:
        made, coverage = generate(seed, options), Coverage()
        try:
            steps = list(Reference(made.case, observer=coverage).steps())
        except BoundReached:
            reach.inconclusive += 1
            continue
        for _, outcomes in steps:
            unknown = sum(int.from_bytes(o.unknown).bit_count() for o in outcomes[0].outputs)
            reach.bits += sum(8 * len(output.data) for output in outcomes[0].outputs)
            reach.unknown_bits += unknown
            # A parser that rejects may lose a write that it would have overwritten.
            is_open = "unspecified.write-before-reject" in coverage.rules
            if unknown and not is_open and Feature.UNSPECIFIED not in made.features:
                reach.open_by_accident.add(seed)
        reach.rules |= coverage.rules
        reach.parts.update(part.kind for part in coverage.parts)
        reach.reached.update(part.kind for part in coverage.parts if part in coverage.hits)
    return reach


@pytest.mark.parametrize(("arch", "count"), [("v1model", 12), ("psa", 24)])
def test_packets_reach_most_statements_and_read_nothing_unknown_by_accident(arch, count):
    # These add code that no packet runs, on purpose.
    dead_code = SHAPES | {Feature.CONSTANT_EXPRESSION}
    options = GenerateOptions(arch=arch, profiles=("full",), turned_down=dead_code)
    reach = measure(range(count), options)
    assert reach.share(PartKind.STATEMENT) >= 0.9
    assert not reach.open_by_accident


def test_retries_reach_the_rules_that_deviations_and_limits_hide():
    reach = measure(range(37, 487, 50), default_options())
    assert reach.rules >= {
        *("equal.varbit", "expression.stack", "packet.length", "parser.no-match", "parser.reject"),
        *("slice.run-time-offset", "statement.for-elements", "statement.for-range"),
        *("union.is-valid", "unspecified.index"),
    }


@pytest.mark.slow
def test_a_thousand_seeds_reach_the_language():
    reach = measure(range(1000), default_options())
    language = {
        rule.id
        for rule in all_rules().values()
        if rule.phase is Phase.EXECUTION and rule.document is Document.P4_16
    }
    print({kind.value: round(reach.share(kind), 3) for kind in reach.parts})
    print(f"{len(language & reach.rules)} of {len(language)} rules; missed", language - reach.rules)
    print(f"{1 - reach.unknown_bits / reach.bits:.4f} known, {reach.inconclusive} inconclusive")
    print("unknown by accident:", sorted(reach.open_by_accident))
    assert len(language & reach.rules) >= 0.95 * len(language)
    assert reach.share(PartKind.STATEMENT) >= 0.9
    assert reach.unknown_bits <= 0.1 * reach.bits
    assert reach.inconclusive < 10
