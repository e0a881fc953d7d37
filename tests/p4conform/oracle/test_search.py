"""What cannot be judged by listing outcomes: races, many open branches, undecided packets."""

from dataclasses import replace
from functools import cache
from random import Random

import pytest

import p4stf
from p4conform.case import Case
from p4conform.generate import GenerateOptions, generate
from p4conform.oracle.demands import Observed
from p4conform.oracle.exact import explain
from p4conform.oracle.expectations import run_test
from p4conform.oracle.judge import compare, judge
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.reference import Reference, Undefined, predict, record, without_halts
from p4conform.shipped import corpora_folder
from p4conform.targets.protocol import Crashed, Ran, Response, Stage, TimedOut
from p4interp.arch.latitude import ATOMIC_ACTIONS, OWN_CLOCK
from p4interp.values.concrete import Filled
from p4stf import Sent

PRELUDE = corpora_folder() / "conformance" / "prelude.h"
PARAMETERS = "(inout headers_t h, inout meta_t m, inout standard_metadata_t sm)"
PACKET = "packet 0 00000000 AA\n"
COUNT = "r.read(h.data.a, 0); h.data.a = h.data.a + 1; r.write(0, h.data.a);"
HIDDEN_COUNT = "bit<8> n; r.read(n, 0); r.write(0, n + 1);"
BRANCHES = "bool b; for (bit<8> i in 1 .. 14) { if (b) { h.data.a = h.data.a + 2; } }"


def case(ingress, script=PACKET, egress="", local=""):
    source = (
        f'#define NO_PORT\n#include "{PRELUDE}"\n'
        "register<bit<8>>(512) r;\nregister<bit<48>>(1) last;\n"
        f"control In{PARAMETERS} {{ {local} apply {{ {ingress} }} }}\n"
        f"control Out{PARAMETERS} {{ {local} apply {{ {egress} }} }}\n"
        "V1Switch(ParseData(), NoChecksum(), In(), Out(), NoChecksum(), EmitAll()) main;\n"
    )
    return Case("case", source, p4stf.parse(script, "case.stf"))


def flood(copies, egress, rest=PACKET, local=""):
    ports = " ".join(map(str, range(copies)))
    setup = f"mc_mgrp_create 1\nmc_node_create 0 {ports}\nmc_node_associate 1 0\n"
    return case("sm.mcast_grp = 1;", setup + rest, egress, local)


def seen(program, *answers):
    """For each packet its outputs, from port 0 up and None for none. For each check, a number."""
    kinds = (p4stf.Packet, p4stf.CheckRegister)
    asked = [n for n, each in enumerate(program.script.commands) if isinstance(each, kinds)]
    return Ran(
        tuple(
            Response(index, reading=answer)
            if isinstance(answer, int)
            else Response(
                index, tuple(Sent(n, bytes.fromhex(d)) for n, d in enumerate(answer) if d)
            )
            for index, answer in zip(asked, answers, strict=False)
        )
    )


def counts(*values, payload="AA"):
    return [f"{value:02x}000000{payload}" for value in values]


def verdict(program, *answers, **options):
    return judge(program, seen(program, *answers), **options).verdict


def rules(program, *answers, **options):
    judgement = judge(program, seen(program, *answers), **options)
    assert judgement.verdict is Verdict.PORTABILITY
    return {origin.rule for origin in judgement.origins}


def test_copies_may_lose_an_update_and_the_next_packet_sees_it():
    program = flood(2, COUNT, PACKET * 2)
    assert rules(program, counts(1, 1), counts(2, 3)) == {"unspecified.interleaving"}
    assert rules(program, counts(2, 1), counts(3, 4)) == {"v1model.unspecified.copy-order"}
    assert verdict(program, counts(1, 1), counts(3, 4)) is Verdict.VIOLATION
    assert verdict(program, counts(2, 2), counts(3, 4)) is Verdict.VIOLATION


@pytest.mark.parametrize(
    ("egress", "local", "on_bmv2"),
    [
        (f"@atomic {{ {COUNT} }}", "", Verdict.UNSUPPORTED),
        ("@atomic { count(); }", f"action count() {{ {COUNT} }}", Verdict.VIOLATION),
        ("count();", f"action count() {{ @atomic {{ {COUNT} }} }}", Verdict.VIOLATION),
    ],
)
def test_nothing_comes_between_the_steps_of_an_atomic_block(egress, local, on_bmv2):
    program, bmv2 = flood(2, egress, local=local), frozenset([ATOMIC_ACTIONS])
    assert verdict(program, counts(2, 1)) is Verdict.PORTABILITY
    assert verdict(program, counts(1, 1)) is Verdict.VIOLATION
    assert verdict(program, counts(1, 1), latitude=bmv2) is on_bmv2
    assert verdict(program, counts(1, 3), latitude=bmv2) is Verdict.VIOLATION


def test_an_action_is_not_atomic_unless_it_says_so():
    program = flood(2, "count();", local=f"action count() {{ {COUNT} }}")
    assert verdict(program, counts(1, 1)) is Verdict.PORTABILITY


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        (counts(*range(1, 17)), Verdict.AGREE),
        (counts(*range(16, 0, -1)), Verdict.PORTABILITY),
        (counts(1, 2, 1, 3, 4, 4, 4, 5, 7, 6, 8, 8, 9, 5, 6, 7), Verdict.PORTABILITY),
        (counts(*range(1, 16), 17), Verdict.VIOLATION),
        (counts(*range(16, 1, -1)) + counts(1, payload="AB"), Verdict.VIOLATION),
        (counts(*range(1, 16)), Verdict.VIOLATION),
    ],
)
def test_sixteen_copies_that_count(sent, expected):
    assert verdict(flood(16, COUNT), sent) is expected


@pytest.mark.parametrize(
    ("total", "expected"),
    [(3, Verdict.AGREE), (1, Verdict.PORTABILITY), (0, Verdict.VIOLATION), (4, Verdict.VIOLATION)],
)
def test_a_race_that_shows_only_in_the_register(total, expected):
    program = flood(3, HIDDEN_COUNT, f"{PACKET}check_register r(0) == 0")
    assert verdict(program, counts(0, 0, 0), total) is expected


def hidden(update, condition="true"):
    return f"bit<8> n; r.read(n, 0); if ({condition}) {{ r.write(0, {update}); }}"


PORT = "(bit<8>) sm.egress_port"


@pytest.mark.parametrize(
    ("egress", "zero", "lawful", "wrong"),
    [
        (HIDDEN_COUNT, 16, [1, 7], [0, 17]),
        (f"@atomic {{ {HIDDEN_COUNT} }}", 16, [], [15, 17]),
        (hidden("n - 2"), 224, [254], [253, 222]),
        (hidden(f"n + 2 * {PORT}"), 240, [0, 100], [101, 242]),
        (hidden("n + 1", "n < 9"), 9, [1, 5], [0, 10]),
        (hidden("2 * n + 1"), 255, [1, 15], [0, 14]),
        (f"r.write(0, {PORT} + 1);", 16, [1, 9], [0, 17]),
    ],
)
def test_sixteen_copies_whose_race_shows_only_in_the_register(egress, zero, lawful, wrong):
    program, sent = flood(16, egress, f"{PACKET}check_register r(0) == 0"), counts(*[0] * 16)
    assert verdict(program, sent, zero) is Verdict.AGREE
    assert all(rules(program, sent, total) for total in lawful)
    assert {verdict(program, sent, total) for total in wrong} == {Verdict.VIOLATION}


def test_a_hidden_count_is_followed_over_many_packets():
    program = flood(16, HIDDEN_COUNT, f"{PACKET * 12}check_register r(0) == 0")
    sent = [counts(*[0] * 16)] * 12
    assert rules(program, *sent, 150) == {"unspecified.interleaving"}
    assert {verdict(program, *sent, total) for total in (11, 193)} == {Verdict.VIOLATION}


@pytest.mark.parametrize(
    ("passed", "total", "expected"),
    [
        (8, 16, Verdict.AGREE),
        pytest.param(9, 15, Verdict.PORTABILITY, marks=pytest.mark.slow),
        (9, 16, Verdict.VIOLATION),
        (7, 7, Verdict.VIOLATION),
    ],
)
def test_sixteen_copies_that_are_dropped_past_a_count(passed, total, expected):
    egress = f"{HIDDEN_COUNT} if (n >= 8) {{ mark_to_drop(sm); }}"
    program = flood(16, egress, f"{PACKET}check_register r(0) == 0")
    assert verdict(program, counts(*[0] * passed), total) is expected


def test_shown_counts_leave_only_the_last_write_open():
    program = flood(16, COUNT, f"{PACKET * 2}check_register r(0) == 0")
    first = counts(1, 2, 1, 3, 4, 4, 4, 5, 7, 6, 8, 8, 9, 5, 6, 7)
    # One of the two copies that wrote 1 may write last, but not the only one that wrote 2.
    assert verdict(program, first, counts(*[2] * 16), 2) is Verdict.PORTABILITY
    assert verdict(program, first, counts(*[3] * 16), 3) is Verdict.VIOLATION
    assert verdict(program, first, counts(*[2] * 16), 3) is Verdict.VIOLATION


def test_copies_with_a_cell_each_need_no_order():
    program = flood(
        512 - 1,
        COUNT.replace(", 0)", ", (bit<32>) sm.egress_port)").replace(
            "(0,", "((bit<32>) sm.egress_port,"
        ),
    )
    assert verdict(program, counts(*[1] * 511)) is Verdict.AGREE
    assert verdict(program, counts(*[1] * 510, 2)) is Verdict.VIOLATION


def test_each_copy_of_a_flood_may_take_its_own_branch():
    program = flood(24, "if (sm.deq_qdepth > 9) { mark_to_drop(sm); }")
    sent = [None if port % 3 else counts(0)[0] for port in range(24)]
    assert rules(program, sent) == {"v1model.unspecified.time"}
    assert verdict(program, [*sent, *counts(0)]) is Verdict.VIOLATION


def test_open_branches_excuse_only_what_they_can_do():
    program = case(BRANCHES)
    assert verdict(program, counts(0)) is Verdict.AGREE
    assert rules(program, counts(28)) == {"unspecified.uninitialized"}
    assert verdict(program, counts(30)) is Verdict.VIOLATION
    wrong = judge(program, seen(program, counts(2, payload="AB")))
    assert (wrong.verdict, wrong.mismatch.fields) == (Verdict.VIOLATION, ("payload",))


def test_a_rate_limiter_that_stores_a_timestamp():
    limiter = """bit<48> then; last.read(then, 0); bit<48> now = sm.ingress_global_timestamp;
        if (now > then && now - then > 1000) { last.write(0, now); } else { mark_to_drop(sm); }"""
    program = case(limiter, PACKET * 30)
    answers = [counts(0) if n % 3 else [] for n in range(30)]
    assert rules(program, *answers) == {"v1model.unspecified.time"}
    assert verdict(program, *answers[:-1], counts(1)) is Verdict.VIOLATION


def test_an_earlier_choice_is_made_again_when_a_later_packet_shows_it():
    body = """if (h.data.b == 1) { bit<8> x; random(x, 0, 9); r.write(0, x); }
        r.read(h.data.c, 0); h.data = { h.data.c & h.data.d, 0, 0, 0 };"""
    program = case(body, "packet 0 00010000 AA\n" + PACKET * 5 + "packet 0 000000FF AA\n" * 2)
    quiet = [counts(0)] * 6
    assert verdict(program, *quiet, counts(7), counts(7)) is Verdict.PORTABILITY
    assert verdict(program, *quiet, counts(7), counts(6)) is Verdict.VIOLATION
    assert verdict(program, *quiet, counts(10), counts(10)) is Verdict.VIOLATION


@pytest.mark.parametrize("undefined", Undefined)
@pytest.mark.parametrize(
    ("trouble", "undecided"),
    [
        ("assert(false);", Verdict.UNSUPPORTED),
        ("resubmit_preserving_field_list(0);", Verdict.INCONCLUSIVE),
    ],
)
def test_one_undecided_packet_does_not_excuse_the_rest(trouble, undecided, undefined):
    program = case(f"{COUNT} if (h.data.d == 1) {{ {trouble} }}", f"packet 0 00000001\n{PACKET}")
    assert verdict(program, [], counts(2), undefined=undefined) is undecided
    assert verdict(program, [], counts(2, payload="AB"), undefined=undefined) is Verdict.VIOLATION
    assert verdict(program, [], counts(9), undefined=undefined) is undecided


@pytest.mark.parametrize("prelude", ["", pytest.param(BRANCHES, marks=pytest.mark.slow)])
def test_an_empty_packet_is_dropped_or_padded(prelude):
    body = f"{prelude} {COUNT} if (h.data.d == 1) {{ h.data.setInvalid(); }}"
    program = case(body, f"packet 0 00000001\n{PACKET}")
    assert verdict(program, [], counts(2)) is Verdict.AGREE
    assert verdict(program, ["00" * 60], counts(2)) is Verdict.AGREE
    assert verdict(program, ["01000001"], counts(2)) is Verdict.VIOLATION
    assert verdict(program, [], counts(9)) is Verdict.VIOLATION
    assert judge(program, Crashed(Stage.SWITCH, "")).verdict is Verdict.CRASH


def test_a_packet_that_may_be_empty_is_judged_on_either_branch():
    program = case("bool b; if (b) { h.data.setInvalid(); }", "packet 0 01020304")
    assert verdict(program, ["01020304"]) is Verdict.AGREE
    assert rules(program, []) == {"unspecified.uninitialized"}
    assert verdict(program, ["01020305"]) is Verdict.VIOLATION


def test_a_failed_assert_excuses_a_lost_packet_and_no_wrong_one():
    maybe, surely = case("bool b; assert(!b);"), case("assert(false);")
    assert verdict(maybe, counts(0)) is Verdict.AGREE
    assert rules(surely, counts(0)) == {"v1model.assert"}
    assert verdict(surely, counts(0), undefined=Undefined.ZERO) is Verdict.VIOLATION
    for program in (maybe, surely):
        assert verdict(program, []) is Verdict.UNSUPPORTED
        wrong = judge(program, seen(program, counts(0, payload="AB")))
        assert (wrong.verdict, wrong.mismatch.fields) == (Verdict.VIOLATION, ("payload",))


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        ([], Verdict.UNSUPPORTED),
        ([*counts(0), None, *counts(0)], Verdict.UNSUPPORTED),
        (counts(0, 0, 0), Verdict.PORTABILITY),
        ([*counts(0), None, *counts(1)], Verdict.VIOLATION),
    ],
)
def test_an_assert_that_fails_in_one_copy(sent, expected):
    assert verdict(flood(3, "assert(sm.egress_port != 1);"), sent) is expected


@pytest.mark.parametrize("failure", [TimedOut, Crashed])
def test_a_programs_own_endless_loop_is_not_the_switchs_fault(failure):
    stopped = failure(Stage.SWITCH, "ran too long")
    endless = case("", egress="recirculate_preserving_field_list(0);")
    assert judge(endless, stopped).verdict is Verdict.INCONCLUSIVE
    assert judge(case(""), stopped).verdict in (Verdict.TIMEOUT, Verdict.CRASH)


@pytest.mark.parametrize(
    ("trouble", "undecided"),
    [
        ("assert(false);", Verdict.UNSUPPORTED),
        ("recirculate_preserving_field_list(0);", Verdict.INCONCLUSIVE),
    ],
)
def test_a_crash_is_not_excused_by_another_packet(trouble, undecided):
    egress, other = f"if (h.data.a == 1) {{ {trouble} }}", "packet 0 01000000\n"
    later, earlier = case("", PACKET + other, egress), case("", other + PACKET, egress)
    at_first, at_any = Crashed(Stage.SWITCH, "", is_in_step=True), Crashed(Stage.SWITCH, "")
    assert judge(later, at_first).verdict is Verdict.CRASH
    assert judge(later, at_any).verdict is judge(earlier, at_first).verdict is undecided
    assert judge(earlier, Crashed(Stage.SWITCH, "", (Response(0),))).verdict is Verdict.CRASH


def test_what_was_sent_before_a_failed_assert_is_judged():
    program = case("assert(h.data.d == 0);", f"{PACKET}packet 0 00000001")
    for sent, expected in ((counts(0), Verdict.UNSUPPORTED), (counts(1), Verdict.VIOLATION)):
        stopped = Crashed(Stage.SWITCH, "abort", seen(program, sent).responses)
        assert judge(program, stopped).verdict is expected
    assert without_halts(program).script.packets == program.script.packets[:1]


def test_nested_loops_meet_the_bound_on_steps():
    loop = "for (bit<16> {} in 0 .. 60000)".format
    body = f"{loop('i')} {{ {loop('j')} {{ if (i == j) {{ {'h.data.a = 1;' * 50} }} }} }}"
    result = run_test(case(body), undefined=Undefined.ZERO)
    assert (result.status, "statements" in result.message) == (Status.INCONCLUSIVE, True)


TIE = """action a() { } table t { key = { h.data.a: ternary; } actions = { a; }
    entries = { priority = 1: 0 &&& 1: a(); priority = 1: 0 &&& 2: a(); } }"""
MODEL = frozenset({"v1model.latitude.unwritten-port", "v1model.latitude.parser-error-drops"})


def test_portability_names_only_the_rule_that_explains_it():
    program = case("t.apply();", local=TIE)
    assert rules(program, [], latitude=MODEL) == {"v1model.latitude.unwritten-port"}


def test_where_either_of_two_rules_explains_it_both_are_named():
    assert rules(case("", "packet 0 00"), [], latitude=MODEL) == MODEL


def is_ruled_out(program, answers, closed, latitude=frozenset()):
    observed = Observed(seen(program, *answers).responses)
    return explain(program, observed, latitude, closed).unexplained is not None


UNSET, TIME = "unspecified.uninitialized", "v1model.unspecified.time"
RANDOM, INVALID = "v1model.unspecified.random", "unspecified.invalid-header"
NOW, DRAW = "(bit<8>) sm.ingress_global_timestamp", "bit<8> u; bit<8> x; random(x, 0, 9);"
STALE = "h.x.setValid(); h.x.v = 7; h.x.setInvalid(); h.data.b = h.x.v;"


@pytest.mark.parametrize(
    ("ingress", "sent", "named"),
    [
        (f"bit<8> u; h.data.a = u | {NOW};", ["01000000AA"], {UNSET, TIME}),
        (f"{DRAW} h.data.a = x; h.data.b = u | {NOW};", ["01010000AA"], {RANDOM, UNSET, TIME}),
        (f"{DRAW} h.data.a = x & u | {NOW};", ["01000000AA"], {RANDOM, UNSET, TIME}),
        (f"{DRAW} h.data.a = x | u | {NOW};", ["F0000000AA"], {UNSET, TIME}),
        (f"{STALE} if ({NOW} > 0) {{ h.data.a = 1; }}", ["01070000AA"], {TIME}),
        (f"{STALE} if ({NOW} > 0) {{ truncate(2); }}", ["0007"], {TIME}),
        (f"{STALE} if ({NOW} > 0) {{ mark_to_drop(sm); }}", [], {TIME}),
        (f"bit<8> u; h.data.a = u; if ({NOW} == 0) {{ mark_to_drop(sm); }}", counts(5), {TIME}),
        (f"{STALE} h.data.a = {NOW};", ["01000000AA"], {TIME, INVALID}),
    ],
)
def test_portability_names_each_explanation_and_closing_them_removes_it(ingress, sent, named):
    program = case(ingress)
    judgement = judge(program, seen(program, sent))
    assert {origin.rule for origin in judgement.origins} == named
    assert all(rule in judgement.summary for rule in named)
    assert is_ruled_out(program, [sent], judgement.origins)


def test_two_targets_differ_by_the_choice_that_they_make_differently():
    branch = "if (x == 1) { h.data.c = 1; } if (x == 2) { h.data.c = 2; }"
    program = case(f"{DRAW} h.data.a = {NOW}; h.data.b = u; {branch}")
    judged = {name: judge(program, seen(program, [f"0507{name}00AA"])) for name in ("01", "02")}
    assert {origin.rule for origin in compare(program, judged).origins} == {RANDOM}


def test_what_a_check_reads_is_one_choice_of_the_unknowns_too():
    checks = "check_register r(0) == 0\ncheck_register r(1) == 0\n"
    program = case("bit<8> u; bit<8> v = u; r.write(0, v); r.write(1, v);", PACKET + checks)
    assert verdict(program, counts(0), 0, 0) is Verdict.AGREE
    assert rules(program, counts(0), 1, 1) == {"unspecified.uninitialized"}
    assert verdict(program, counts(0), 1, 2) is Verdict.VIOLATION


@pytest.mark.parametrize(
    ("ingress", "egress"),
    [
        ("h.data.a = (bit<8>) sm.{0}; h.data.b = (bit<8>) sm.{0};", ""),
        ("h.data.a = (bit<8>) sm.{0};", "h.data.b = (bit<8>) sm.{0};"),
        ("", "h.data.a = (bit<8>) sm.enq_qdepth; h.data.b = (bit<8>) sm.enq_qdepth;"),
    ],
)
def test_two_reads_of_a_time_or_depth_find_one_value(ingress, egress):
    name = "ingress_global_timestamp"
    program = case(ingress.format(name), egress=egress.format(name))
    assert rules(program, ["07070000AA"]) == {"v1model.unspecified.time"}
    assert verdict(program, ["07060000AA"]) is Verdict.VIOLATION


@pytest.mark.parametrize(("algorithm", "of_five"), [("csum16", 0xFF), ("crc32", 0x02)])
def test_the_hash_of_an_unknown_value_that_is_seen_is_judged(algorithm, of_five):
    hashing = f"hash(h.data.b, HashAlgorithm.{algorithm}, 8w0, {{ h.data.a }}, 9w256);"
    program = case("random(h.data.a, 0, 255);" + hashing)
    assert verdict(program, [f"05{of_five:02x}0000AA"]) is Verdict.PORTABILITY
    assert verdict(program, [f"05{of_five ^ 1:02x}0000AA"]) is Verdict.VIOLATION


def test_the_hash_of_one_of_a_few_values_is_one_of_a_few():
    hashing = "hash(h.data.a, HashAlgorithm.crc16, 8w0, { x }, 9w256);"
    program = case(f"bit<8> x; random(x, 0, 7); {hashing}")
    assert verdict(program, counts(0xC1)) is Verdict.PORTABILITY
    assert verdict(program, counts(77)) is Verdict.VIOLATION


def test_times_stay_unknown_on_a_target_whose_clock_cannot_be_set():
    program = case("h.data.a = (bit<8>) sm.ingress_global_timestamp;", f"clock 5000\n{PACKET}")
    assert verdict(program, counts(5)) is Verdict.AGREE
    assert verdict(program, counts(6)) is Verdict.VIOLATION
    assert verdict(program, counts(6), latitude=frozenset([OWN_CLOCK])) is Verdict.PORTABILITY


def expecting(*packets):
    return "".join(f"expect {port} {data}\n" for port, data in enumerate(packets))


COPIED = "bit<8> x; bit<8> y = x & 0xFF; h.data.a = y; h.data.b = y; r.write(0, y);"


@pytest.mark.parametrize(
    ("program", "status"),
    [
        (case(COPIED, PACKET + expecting("0707")), Status.PASS),
        (case(COPIED, PACKET + expecting("0708")), Status.FAIL),
        (case(COPIED, PACKET + expecting("07**") + "check_register r(0) == 7"), Status.PASS),
        (case(COPIED, PACKET + expecting("07**") + "check_register r(0) > 7"), Status.FAIL),
        (
            case(
                "bit<8> x; bit<8> y = x & 0xFF; if (y != y) { h.data.a = 1; }",
                PACKET + expecting("01"),
            ),
            Status.FAIL,
        ),
        (case(BRANCHES, PACKET + expecting("1C")), Status.PASS),
        (case(BRANCHES, PACKET + expecting("1E")), Status.FAIL),
        (flood(2, COUNT, PACKET + expecting("01", "01")), Status.PASS),
        (flood(2, f"@atomic {{ {COUNT} }}", PACKET + expecting("01", "01")), Status.FAIL),
        (case("assert(h.data.a == 1);"), Status.FAIL),
        (case("bool b; assert(b);", PACKET + expecting("00")), Status.PASS),
        (case("h.data.setInvalid();", "packet 0 00000000"), Status.PASS),
        (case("h.data.setInvalid();", f"packet 0 00000000\n{PACKET}expect 0 AB"), Status.FAIL),
        (case("", PACKET * 3 + "expect 0"), Status.PASS),
        (case("", PACKET + "expect 0\nexpect 1"), Status.FAIL),
        (case("", PACKET + "expect 0\nexpect 0"), Status.FAIL),
        (case("", PACKET * 3 + "expect 0 00\nexpect 0"), Status.PASS),
        (case("", PACKET * 3 + "expect 0 01\nexpect 0"), Status.FAIL),
        (case(COPIED, PACKET * 3 + "expect 0 0101\nexpect 0"), Status.PASS),
    ],
)
def test_a_test_needs_one_run_that_meets_it(program, status):
    assert run_test(program).status is status


def test_a_prediction_is_a_whole_test():
    script = f"{PACKET}check_register r(0) > 5\nregister_read r 1\nregister_read last 0"
    body = "r.write(0, 1); last.write(0, sm.ingress_global_timestamp); mark_to_drop(sm);"
    recording = record(case(body, script))
    assert p4stf.render(recording.script).splitlines()[1:] == [
        "no_packet",
        "check_register r(0) == 0x1",
        "check_register r(1) == 0x0",
    ]
    assert recording.notes == {3: ["last(0) is not checked: its value is left open"]}


def test_a_prediction_names_a_port_that_the_program_can_choose_and_says_that_it_chose():
    recording = record(case("bool b; sm.egress_spec = b ? 9w1 : 9w2;"))
    assert [each.port for each in recording.script.expectations] == [2]
    assert "unspecified.uninitialized" in recording.notes[0][0]


def test_a_prediction_says_when_an_assert_fails():
    recording = record(case("assert(false);"))
    assert len(recording.script.commands) == 1
    assert recording.failures == recording.notes[0] and "`assert` fails" in recording.failures[0]


@pytest.mark.parametrize("program", [case(BRANCHES), flood(16, COUNT, PACKET * 2)])
def test_a_prediction_passes_where_the_outcomes_are_too_many_to_list(program):
    test = Case("test", program.source, predict(program))
    assert run_test(test, strict=True).status is Status.PASS


def lawful_run(program, filling):
    steps = Reference(program, domain=Filled(filling)).steps()
    outputs = ((index, outcome.outputs) for index, (outcome,) in steps)
    return [Response(n, tuple(Sent(o.port, o.data) for o in some)) for n, some in outputs]


@pytest.mark.parametrize("arch", ["v1model", "psa", "tna"])
@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 12))]
)
def test_the_search_explains_any_run_of_a_generated_program(arch, seed):
    program = without_halts(generate(seed, GenerateOptions(arch=arch)).case)
    responses = lawful_run(program, 0x0101010101)
    assert explain(program, Observed(responses)).is_found
    judgement = judge(program, Ran(tuple(responses)))
    assert judgement.verdict is Verdict.AGREE or judgement.origins


# The oracle against a listing of every interleaving

COPIES = 3
CHECKS = "check_register r(0) == 0\ncheck_register r(1) == 0\n"
CELLS = ["0", "0", "1", "1", "p & 1", "x & 1"]
UPDATES = ["{0} + 1", "{0} + 1", "{0} + p", "{0} * 2 + 1", "{0} ^ p", "p + 1", "x + y + 1"]
GUARDS = ["p == p", "p == p", "{0} < 3", "p != 1"]


def some_steps(random):
    """Each atomic step, as P4 and as Python."""
    steps = []
    for name in "xy"[: random.choice([1, 1, 2])]:
        source = random.choice(CELLS)
        target = source if random.random() < 0.85 else random.choice(CELLS)
        value, guard = (random.choice(each).format(name) for each in (UPDATES, GUARDS))
        read = f"r.read({name}, (bit<32>) ({source}));", f"{name} = r[{source}]"
        write = f"r.write((bit<32>) ({target}), {value});", f"r[{target}] = {value}"
        if guard != "p == p":
            write = f"if ({guard}) {{ {write[0]} }}", f"if {guard}: {write[1]}"
        both = f"@atomic {{ {read[0]} {write[0]} }}", f"{read[1]}\n{write[1]}"
        steps += [both] if random.random() < 0.25 else [read, write]
    if random.random() < 0.3:
        random.shuffle(steps)
    return steps


SHOWN = {
    "": "0",
    "h.data.a = x;": "x",
    "if (x >= 1) { mark_to_drop(sm); }": "None if x >= 1 else 0",
    "if (x == 1) { h.data.a = 1; }": "int(x == 1)",
    "h.data.a = x < y ? y : x;": "max(x, y)",
}
"""How a copy ends, and its first byte then."""


def results(steps, shown):
    """What each copy may send, with what the cells then hold."""
    code = [compile(python, "", "exec") for _, python in steps]

    @cache
    def from_state(cells, threads):
        found = set()
        for p, (done, x, y) in enumerate(threads):
            if done < len(code):
                exec(code[done], scope := {"r": list(cells), "x": x, "y": y, "p": p})
                moved = (*threads[:p], (done + 1, scope["x"], scope["y"]), *threads[p + 1 :])
                found |= from_state(tuple(each % 256 for each in scope["r"]), moved)
        return found or {(tuple(eval(shown, {"x": x, "y": y}) for _, x, y in threads), cells)}

    return from_state((0, 0), ((0, 0, 0),) * COPIES)


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(n, marks=pytest.mark.slow) for n in range(12, 200))]
)
def test_just_the_results_of_some_interleaving_are_lawful(seed):
    random, (end, shown) = Random(seed), list(SHOWN.items())[seed % len(SHOWN)]
    steps = some_steps(random)
    body = " ".join(p4 for p4, _ in steps) + end
    start = "bit<8> x = 0; bit<8> y = 0; bit<8> p = (bit<8>) sm.egress_port;"
    program, lawful = flood(COPIES, start + body, PACKET + CHECKS), results(steps, shown)
    for shift in (0, 0, 1):
        (sent, _), (_, (first, second)) = random.choices(sorted(lawful, key=str), k=2)
        is_lawful = (sent, (first + shift, second)) in lawful
        packets = [None if each is None else counts(each)[0] for each in sent]
        found = explain(program, Observed(seen(program, packets, first + shift, second).responses))
        assert (found.is_found, found.doubt) == (is_lawful, None)


BOTH = "r.read(x, 0); r.write(0, x + 1); r.read(y, 1); r.write(1, y + 1);"
OVERLAPPING = "r.read(x, 0); r.read(y, 1); r.write(0, x + 1); r.write(1, y + 1);"
RACED = [0, 1, 0, 2, 3, 3, 3, 4, 6, 5, 7, 7, 8, 4, 5, 6]


@pytest.mark.parametrize(
    ("steps", "second", "is_lawful"),
    [
        (BOTH, RACED[::-1], True),
        (BOTH, [*RACED[:-1], 10], False),
        (OVERLAPPING, RACED, True),
        pytest.param(OVERLAPPING, RACED[::-1], False, marks=pytest.mark.slow),
    ],
)
def test_sixteen_copies_that_count_in_two_cells(steps, second, is_lawful):
    program = flood(16, f"bit<8> x; bit<8> y; {steps} h.data.a = x; h.data.b = y;")
    sent = [f"{x:02x}{y:02x}0000AA" for x, y in zip(RACED, second, strict=True)]
    found = explain(program, Observed(seen(program, sent).responses))
    assert (found.is_found, found.doubt) == (is_lawful, None)


def test_whole_passes_are_tried_before_the_solver_is_asked():
    program = flood(16, COUNT * 2)
    assert explain(program, Observed(seen(program, counts(*range(32, 0, -2))).responses)).is_found


# Loops whose bound is not specified

ROUND = "h.data.a = h.data.a + 2; h.data.b[3:0] = h.data.b[3:0] + 1;"
OPEN_LOOPS = {
    "for": f"for (bit<32> i = 0; i < u; i = i + 1) {{ {ROUND} }}",
    "range": f"for (bit<32> i in 1 .. u) {{ {ROUND} }}",
    "break": f"for (; true;) {{ bool more; if (!more) {{ break; }} {ROUND} }}",
    "nested": f"for (bit<32> i in 1 .. u) {{ for (bit<32> j in 1 .. u) {{ {ROUND} }} }}",
}


@pytest.mark.parametrize(
    "name",
    ["for", "break", *(pytest.param(n, marks=pytest.mark.slow) for n in ("range", "nested"))],
)
def test_an_open_loop_excuses_only_the_bits_that_it_can_touch(name):
    program = case(f"bit<32> u; {OPEN_LOOPS[name]}")
    assert rules(program, ["08040000AA"]) == {UNSET}
    wrong = judge(program, seen(program, ["08040000AB"]))
    assert (wrong.verdict, wrong.mismatch.fields) == (Verdict.VIOLATION, ("payload",))
    assert is_ruled_out(program, [["09040000AA"]], ())
    assert is_ruled_out(program, [["08140000AA"]], ())


def test_what_only_a_late_round_does_is_not_ruled_out():
    late = "if (i == 100000) { h.data.c = 1; } if (h.data.c == 1) { r.write(0, 5); }"
    body = f"bit<32> u; for (bit<32> i = 0; i < u; i = i + 1) {{ {late} }}"
    program = case(body, PACKET + CHECKS)
    assert not is_ruled_out(program, [["00000100AA"], 5, 0], ())
    assert is_ruled_out(program, [["00000100AA"], 5, 1], ())


def test_a_loop_that_may_never_end_excuses_a_lost_packet_and_no_wrong_one():
    program = case("for (; true;) { bool stop; if (stop) { break; } }")
    assert verdict(program, []) is Verdict.INCONCLUSIVE
    assert judge(program, TimedOut(Stage.SWITCH, "")).verdict is Verdict.INCONCLUSIVE
    assert verdict(program, counts(1)) is Verdict.VIOLATION


def test_a_target_that_ends_where_the_all_zero_reading_does_not():
    program = case("", egress="if (sm.deq_qdepth == 0) { recirculate_preserving_field_list(0); }")
    assert rules(program, counts(0)) == {TIME}


def test_copies_may_race_after_an_open_loop():
    program = flood(2, f"bit<32> u; {OPEN_LOOPS['break']} {COUNT}")
    assert explain(program, Observed(seen(program, counts(1, 1)).responses)).is_found


def test_a_packet_that_goes_round_while_the_queue_is_long_keeps_its_other_bits():
    again = "h.data.a = h.data.a + 2; recirculate_preserving_field_list(0);"
    program = case("", egress=f"if (sm.deq_qdepth > 0) {{ {again} }}")
    assert rules(program, counts(6)) == {TIME}
    assert verdict(program, counts(6, payload="AB")) is Verdict.VIOLATION


def parsing(then):
    """A program whose parser goes on to a state with this body."""
    parser = f"""parser Own(packet_in pkt, out headers_t h, {PARAMETERS.partition(",")[2]} {{
        state start {{ pkt.extract(h.data); transition again; }}
        state again {{ {then} }}
    }}
    V1Switch(Own()"""
    plain = case("")
    return replace(plain, source=plain.source.replace("V1Switch(ParseData()", parser))


def test_an_unknown_advance_goes_no_further_than_the_packet():
    program = parsing("bit<8> u; pkt.advance((bit<32>) u << 3); transition accept;")
    assert verdict(program, counts(0, payload="")) is Verdict.PORTABILITY
    assert verdict(program, counts(0, payload="AB")) is Verdict.VIOLATION


def test_a_parser_that_may_loop_for_ever_does_not_hide_the_runs_that_end():
    ends = "transition select(more) { true: again; false: accept; }"
    program = parsing(f"bool more; h.data.a = h.data.a + 1; {ends}")
    assert verdict(program, counts(3, payload="AB")) is Verdict.VIOLATION
    assert rules(program, counts(3)) == rules(program, counts(20)) == {"unspecified.uninitialized"}


def test_what_is_written_after_a_failed_assert_is_known_again():
    program = case(f"assert(h.data.d == 0); {COUNT}", f"packet 0 00000001\n{PACKET * 3}")
    assert verdict(program, [], counts(7), counts(8), counts(9)) is Verdict.UNSUPPORTED
    assert verdict(program, [], counts(1), counts(2), counts(9)) is Verdict.VIOLATION
