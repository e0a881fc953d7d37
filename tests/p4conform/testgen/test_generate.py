from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest
from scapy.layers.inet import IP
from scapy.layers.l2 import Ether
from scapy.utils import checksum

import p4stf
from p4conform.case import Case
from p4conform.entries import EntriesFile
from p4conform.oracle.expectations import run_test
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4conform.testgen import generate
from p4interp import SourceOptions

DATA = Path(__file__).parents[2] / "data/entries"
SOURCE = """#include <v1model.p4>
header data_t { bit<8> a; bit<8> b; bit<16> c; bit<16> d; }
struct headers_t { data_t data; data_t other; }
struct meta_t { @field_list(1) bit<8> rounds; }
parser P(packet_in p, out headers_t h, inout meta_t m, inout standard_metadata_t s) {
    state start { p.extract(h.data); transition accept; }
}
control I(inout headers_t h, inout meta_t m, inout standard_metadata_t s) {
    action set(bit<8> b) { h.data.b = b; }
    table t { key = { h.data.a: ternary; } actions = { set; } }
    register<bit<8>>(256) r;
    apply { s.egress_spec = 1; bit<8> x; bit<32> i;
BODY
    }
}
control E(inout headers_t h, inout meta_t m, inout standard_metadata_t s) { apply { } }
control C(inout headers_t h, inout meta_t m) { apply { } }
control D(packet_out p, in headers_t h) { apply { p.emit(h); } }
V1Switch(P(), C(), I(), E(), C(), D()) main;
"""


def case_of(body, entries=""):
    return Case("x", SOURCE.replace("BODY", body), p4stf.parse(entries, "entries.stf"))


def results(case, suite, target=None):
    scripts = (p4stf.parse(p4stf.render(suite.script(test))) for test in suite.tests)
    return {run_test(replace(case, script=script), target).status.value for script in scripts}


def missed(suite):
    return {
        (each.status.value, each.part.position.line, each.part.label or "statement")
        for each in suite.accounts
        if each.status.value != "reached"
    }


def test_dead_code_and_a_shadowed_entry_are_proved_unreachable():
    entries = "add t 2 a:0x1* set(b:1)\nadd t 1 a:0x12 set(b:2)"
    case = case_of("t.apply(); if (h.data.a * 2 == 1) { }", entries)
    suite = generate(case, makes_entries=False)
    assert missed(suite) == {
        ("unreachable", 13, "then"),
        ("unreachable", 2, "I.t: 1 a:0x12 set(b:0x2)"),
    }
    assert results(case, suite) == {"pass"}


@pytest.mark.parametrize(
    ("body", "packets"),
    [
        ("r.read(x, 0); r.write(0, x + 1); if (x == 40) { h.data.b = 0; }", 41),
        (
            "r.read(x, 0); if (x == 3) { h.data.b = 0; } "
            "if (h.data.c == (bit<16>) x * 7 + 999) { r.write(0, x + 1); } else { r.write(0, 0); }",
            4,
        ),
        (
            "hash(i, HashAlgorithm.crc32, 8w0, { h.data.c }, 9w256); r.read(x, i); "
            "if (h.data.a == 1 && h.data.c == 443) { r.write(i, 1); } "
            "if (h.data.a == 2 && x == 1) { h.data.b = 0; }",
            2,
        ),
    ],
    ids=["threshold", "knocking", "hashed"],
)
def test_a_part_behind_state_gets_a_sequence_of_packets(body, packets):
    case = case_of(body)
    suite = generate(case, makes_entries=False, reach=["13"])
    assert missed(suite) == set()
    assert max(len(test.exchanges) for test in suite.tests) >= packets
    assert not any(test.setup for test in suite.tests)
    assert results(case, suite) == {"pass"}


def test_state_that_no_packet_makes_is_not_called_reached_under_given_entries():
    constant = case_of("r.read(x, 0); if (x == 5) { }", "register_write r 0 4")
    assert missed(generate(constant, makes_entries=False)) == {("unreachable", 13, "then")}
    assert missed(generate(replace(constant, script=p4stf.Script()), makes_entries=True)) == set()
    odd = case_of("r.read(x, 0); r.write(0, x + 2); if (x == 5) { }")
    assert missed(generate(odd, makes_entries=False, reach=["13"])) == {("undecided", 13, "then")}


def test_a_part_on_a_later_pass_is_reached():
    body = "m.rounds = m.rounds + 1; if (m.rounds < 4) { resubmit_preserving_field_list(1); }"
    assert missed(generate(case_of(body), makes_entries=True)) == set()


def test_what_is_up_to_the_target_is_masked_or_allowed_either_way():
    body = "if (s.enq_qdepth > 9) { h.data.b = 7; }\n"
    body += "if (h.data.a == 1 && h.other.a == 0) { s.egress_spec = 2; }"
    case = case_of(body)
    suite = generate(case, makes_entries=False)
    assert ("undecided", 13, "then") in missed(suite)
    runs = [each.run for test in suite.tests for each in test.exchanges if each.run.is_open]
    assert {way.packets[0].port for run in runs for way in run.ways} == {1, 2}
    assert "fail" in results(case_of(body.replace("= 2", "= 3")), suite)
    for taken in (body.replace("s.enq_qdepth", "10"), body.replace("h.other.a", "8w1")):
        assert results(case_of(taken), suite) == {"pass"}


def selecting(ports):
    entries = "".join(f"add t a:0x01 send(port:{port})\n" for port in ports)
    case = case_of("t.apply();", entries)
    source = case.source.replace(
        "table t { key = { h.data.a: ternary; } actions = { set; } }",
        "action send(bit<9> port) { s.egress_spec = port; h.data.b = h.data.b + 1; } "
        "table t { key = { h.data.a: exact; h.data.c: selector; } actions = { send; } "
        "implementation = action_selector(HashAlgorithm.crc16, 8, 8); }",
    )
    return replace(case, source=source)


def test_where_a_selector_picks_the_port_each_member_is_checked():
    case = selecting([0, 2])
    suite = generate(case, makes_entries=False)
    assert missed(suite) == set()
    assert results(case, suite) == {"pass"}
    assert "fail" in results(replace(case, source=case.source.replace("b + 1", "b + 2")), suite)
    for ports in ([0, 3], [3, 2], [0, 2, 3]):
        assert "fail" in results(case, replace(suite, given=selecting(ports).script.commands))


def test_a_port_with_unspecified_bits_is_checked_in_the_others():
    body = "s.egress_spec = (bit<9>) s.enq_qdepth & 3 | 8;"
    suite = generate(case_of(body), makes_entries=False)
    assert missed(suite) == set() and results(case_of(body), suite) == {"pass"}
    for changed in (body.replace("8", "16"), body.replace("3", "7")):
        assert results(case_of(changed), suite) == {"fail"}


def test_an_outcome_that_no_choice_leads_to_need_not_be_allowed():
    body = "x = (bit<8>) s.enq_qdepth; if (x < 3) { s.egress_spec = 2; if (x > 5) { PORT } }"
    suite = generate(case_of(body.replace("PORT", "")), makes_entries=False)
    assert results(case_of(body.replace("PORT", "s.egress_spec = 7;")), suite) == {"pass"}


DIGESTS = "if (h.data.a < 9) { digest(1, { h.data.c + 1, h.data.b, 8w7 }); } h.data.b = 0;"


@pytest.mark.parametrize(
    ("old", "new"), [("+ 1", "- 1"), ("< 9", "<= 9"), ("< 9", "== 77"), (", h.data.b,", ",")]
)
def test_a_changed_digest_fails_the_suite(old, new):
    suite = generate(case_of(DIGESTS), makes_entries=False)
    assert results(case_of(DIGESTS), suite) == {"pass"}
    assert results(case_of(DIGESTS.replace(old, new)), suite) == {"fail"}


def test_digests_and_a_selector_are_checked_on_bmv2(bmv2):
    again = "digest(1, { h.data.d }); " + DIGESTS
    with closing(open_target("bmv2")) as target:
        for case, old, new in ((case_of(again), "8w7", "8w6"), (selecting([0, 2]), "+ 1", "+ 2")):
            suite = generate(case, makes_entries=False)
            assert results(case, suite, target) == {"pass"}
            changed = replace(case, source=case.source.replace(old, new))
            assert "fail" in results(changed, suite, target)


@pytest.mark.parametrize(
    ("macro", "use"),
    [
        ("BOTH if (h.data.a == 1) { x = 1; } if (h.data.a * 2 == 1) { x = 2; }", "BOTH"),
        ("BOTH(s) if (h.data.a == 1) { s } if (h.data.a * 2 == 1) { s }", "BOTH(x = 1;)"),
    ],
)
def test_dead_code_in_a_macro_is_not_reached_with_the_rest_of_it(macro, use):
    case = case_of(use)
    suite = generate(replace(case, source=f"#define {macro}\n{case.source}"), makes_entries=False)
    assert missed(suite) == {("unreachable", 14, "then"), ("unreachable", 14, "statement")}


def test_a_file_that_is_included_twice_has_its_parts_twice(tmp_path):
    (tmp_path / "step.p4").write_text("x = 1;")
    body = '#include "step.p4"\nif (h.data.a * 2 == 1) {\n#include "step.p4"\n}'
    (tmp_path / "x.p4").write_text(case_of(body).source)
    suite = generate(Case.read(tmp_path / "x.p4"), makes_entries=False)
    assert missed(suite) == {("unreachable", 14, "then"), ("unreachable", 1, "statement")}


def test_a_miss_of_a_p4_14_table_is_reached_though_it_chooses_no_port():
    source = """header_type h_t { fields { a: 8; } } header h_t h;
    parser start { extract(h); return ingress; }
    action send(port) { modify_field(standard_metadata.egress_spec, port); }
    table t { reads { h.a: exact; } actions { send; } } control ingress { apply(t); }"""
    case = Case("x", source, p4stf.Script(), SourceOptions(std="p4-14"))
    suite = generate(case, makes_entries=True)
    assert missed(suite) == set() and results(case, suite) == {"pass"}


def test_a_suite_for_real_links_has_no_frame_that_they_cannot_carry():
    case = case_of("if (s.packet_length < 9) { x = 1; }\nif (h.data.a == 1) { truncate(5); }")
    assert missed(generate(case, makes_entries=False)) == set()
    suite = generate(case, makes_entries=False, shortest=14)
    assert {line for _, line, _ in missed(suite)} == {13, 14}
    script = suite.script(suite.tests[0])
    assert min(len(each.data) for each in (*script.packets, *script.expectations)) >= 14


@pytest.mark.parametrize(
    ("old", "new"),
    [("<", "<="), ("&&", "||"), ("== 9", "!= 9"), ("+", "|+|"), ("+", "|"), ("h.data.b =", "x =")],
)
def test_a_changed_operator_fails_the_suite(old, new):
    body = "if (h.data.c < 1000 && h.data.d == 9) { h.data.b = h.data.b + h.data.a; }"
    suite = generate(case_of(body), makes_entries=False)
    assert "fail" in results(case_of(body.replace(old, new)), suite)


def test_a_write_under_a_looser_condition_fails_the_suite():
    body = "if (h.data.a == 1) { r.write((bit<32>) h.data.b, 7); }"
    suite = generate(case_of(body), makes_entries=False)
    assert "fail" in results(case_of(body.replace("==", "<=")), suite)


def test_a_made_entry_takes_any_value_for_a_key_that_is_unspecified():
    source = SOURCE.replace("h.data.a: ternary;", "h.data.a: ternary; h.other.a: ternary;")
    case = Case("x", source.replace("BODY", "t.apply();"), p4stf.Script())
    suite = generate(case, makes_entries=True)
    assert {(each.status.value, each.message) for each in suite.accounts} == {("reached", "")}
    added = [each for test in suite.tests for each in test.setup if isinstance(each, p4stf.Add)]
    assert {each.keys[1].match for each in added} == {p4stf.Number.masked(0, 0, 8)}
    assert not any(any(e.wildcard) for t in suite.tests for e in suite.script(t).expectations)


def test_made_entries_keep_to_the_size_of_their_table():
    body = " ".join(f"if (h.data.a == {n} && t.apply().hit) {{ }}" for n in range(3))
    case = case_of(body)
    case = replace(case, source=case.source.replace("{ set; }", "{ set; } size = 2;"))
    suite = generate(case, makes_entries=True)
    assert missed(suite) == set()
    added = [sum(isinstance(each, p4stf.Add) for each in test.setup) for test in suite.tests]
    assert max(added) == 2


def test_a_made_session_is_one_that_bmv2_has_also_where_the_port_is_unusual():
    body = "if (s.ingress_port == 99) { clone(CloneType.I2E, 0 - (bit<32>) h.data.c); }"
    suite = generate(case_of(body), makes_entries=True)
    sessions = [c.session for t in suite.tests for c in t.setup if hasattr(c, "session")]
    assert sessions and max(sessions) < 1 << 15


def test_a_packet_on_a_port_that_the_test_does_not_name_fails_it():
    suite = generate(case_of("", "mirroring_add 5 7"), makes_entries=False)
    assert results(case_of("clone(CloneType.I2E, 5);"), suite) == {"fail"}


def test_a_register_that_equal_packets_write_is_checked():
    body = "r.read(x, 0); r.write(0, x + 1); r.write(1, h.data.a); if (x == 3) { }"
    suite = generate(case_of(body), makes_entries=False)
    assert "fail" in results(case_of(body.replace("r.write(1, h.data.a);", "")), suite)


def test_a_program_that_the_solver_has_no_time_for_still_gets_a_suite():
    case = case_of("t.apply(); h.data.d = 3;")
    suite = generate(case, makes_entries=True, seconds=0)
    statements = (each for each in suite.accounts if each.part.kind.value == "statement")
    assert {each.status.value for each in statements if each.part.position.line > 11} == {"reached"}
    assert results(case, suite) == {"pass"}


def test_a_large_stack_is_filled_only_if_a_part_needs_it():
    loop = "transition more; } state more { p.extract(h.more.next); "
    loop += "transition select(h.more.last.a) { 0: more; default: accept; }"
    source = SOURCE.replace("data_t other;", "data_t[24] more;").replace("transition accept;", loop)
    for body in ("", "if (h.more[20].isValid()) { x = 1; }"):
        suite = generate(
            Case("x", source.replace("BODY", body), p4stf.Script()), makes_entries=True
        )
        assert {label for _, _, label in missed(suite)} <= {"I.t: I.set", "I.t: NoAction"}
        longest = max(len(each.run.packet.data) for t in suite.tests for each in t.exchanges)
        assert (longest > 6 * 21) == bool(body)


def test_one_packet_takes_all_the_parts_that_it_can():
    body = " ".join(f"if (h.data.c[{n}:{n}] == 1) {{ h.data.b = {n}; }}" for n in range(12))
    (test,) = generate(case_of(body), makes_entries=False, reach=["13"]).tests
    assert len(test.exchanges) == 2


@pytest.fixture(scope="module")
def router():
    case = Case.read(*(corpora_folder() / f"examples/router.{ending}" for ending in ("p4", "stf")))
    return case, generate(case, makes_entries=False)


@pytest.mark.parametrize("prefix", [p4stf.Prefix(0x0A010000, 17), p4stf.Prefix(0x0A000000, 15)])
def test_a_changed_prefix_fails_the_suite(router, prefix):
    case, suite = router
    first, second, *rest = suite.given
    changed = replace(second, keys=(replace(second.keys[0], match=prefix),))
    assert "fail" in results(case, replace(suite, given=(first, changed, *rest)))


def test_packets_are_realistic_unless_their_path_needs_otherwise(router):
    runs = [each.run for test in router[1].tests for each in test.exchanges]
    assert all(60 <= len(run.packet.data) <= 1514 for run in runs)
    for data in (run.packet.data for run in runs if run.copies):
        assert checksum(data[14:34]) == 0 and Ether(data)[IP].len == len(data) - 14
    assert any(not run.has_right_checksums for run in runs)


@pytest.mark.parametrize("given", [True, False])
def test_a_suite_passes_on_bmv2(bmv2, given):
    case = Case.read(DATA / "gateway.p4")
    if given:
        case = replace(case, script=EntriesFile(DATA / "gateway.txt").read(case).script)
    suite, target = generate(case, makes_entries=not given), open_target("bmv2")
    try:
        assert results(case, suite, target) == {"pass"}
    finally:
        target.close()
    assert given or missed(suite) == set()


def test_digests_that_no_target_shows_are_in_tests_of_their_own():
    case = Case.read(corpora_folder() / "conformance/psa/digest.p4")
    suite = generate(case, makes_entries=True, reach=["prelude.h:50"])
    kinds = [{type(each) for each in suite.script(test).commands} for test in suite.tests]
    assert [p4stf.CheckDigest in each for each in kinds] == [False, True]
    assert results(case, suite) == {"pass"}
