import pytest
from hypothesis import Phase, find, given, settings

import p4stf
from p4conform import strategies
from p4conform.case import Case
from p4conform.generate import generate_case
from p4conform.generate.choices import SeededChoices
from p4conform.generate.inputs import packet_for
from p4conform.reference import Reference
from p4interp.semantics.observers import Trace

QUICK = settings(
    max_examples=15,
    deadline=None,
    derandomize=True,
    database=None,
    phases=(Phase.generate, Phase.shrink),
)


@QUICK
@given(strategies.cases())
def test_drawn_cases_type_check_and_have_packets(case):
    case.instantiated()
    assert case.script.packets


@QUICK
@given(strategies.programs(arch="psa", features=["table"]))
def test_only_the_named_features_appear(source):
    assert "PSA_Switch" in source
    assert "exit;" not in source


def test_the_simplest_program_has_one_statement_under_test():
    simplest = find(strategies.programs(), lambda _: True, settings=QUICK)
    assert simplest.count("hdr.res.") <= 2


@pytest.mark.slow
def test_a_program_shrinks_to_the_one_statement_that_matters():
    programs = strategies.programs(features=["saturate"])
    smallest = find(programs, lambda s: "|+|" in s, settings=settings(QUICK, max_examples=200))
    assert smallest.count("|+|") == 1
    assert smallest.count("hdr.res.") <= 4


@pytest.fixture(scope="module")
def with_table():
    cases = map(generate_case, range(100))
    case = next(c for c in cases if any(isinstance(x, p4stf.Add) for x in c.script.commands))
    return Case(case.name, case.source, p4stf.Script())


def test_entries_shrink_to_one_for_each_table(with_table):
    smallest = find(strategies.entries(with_table), bool, settings=QUICK)
    assert len(smallest) == len({entry.table for entry in smallest})


def test_a_walk_holds_at_least_the_headers_that_the_parser_always_extracts(with_table):
    trace = Trace()
    # No case of the first select matches this packet, so only the fixed headers are extracted.
    Reference(with_table, observer=trace).outcomes(p4stf.Packet(0, b"\xff" + bytes(1000)))
    fixed = max(each.offset + each.width for each in trace.extracts) // 8
    walks = (packet_for(with_table.instantiated(), (), SeededChoices(n)) for n in range(20))
    assert all(len(packet.data) >= fixed for packet in walks)


@pytest.mark.parametrize("arguments", [{"arch": "tna"}, {"features": ["goto"]}, {"bodies": 0}])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(ValueError, match=r"tna|goto|bodies"):
        strategies.cases(**arguments)
