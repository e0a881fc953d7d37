"""Programs that type-check but have no meaning are refused with a cause, and never crash."""

import pytest

from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.prove.hazards import Check
from p4conform.prove.results import Conclusion
from p4conform.prove.setting import Setting
from p4conform.prove.verify import verify
from p4conform.shipped import corpora_folder

PARAMETERS = "inout headers_t h, inout meta_t m, inout standard_metadata_t sm"
TABLE = "table t { key = { h.data.a: ternary; } actions = { a; } %s }"


@pytest.fixture
def case_of(tmp_path):
    def make(body="", *, before="", top="", local="", egress="", stf="packet 0 01020304"):
        program, test = tmp_path / "corner.p4", tmp_path / "corner.stf"
        program.write_text(f"""{before}
            #include "{corpora_folder() / "conformance" / "prelude.h"}"
            {top}
            control In({PARAMETERS}) {{ {local} apply {{ {body} }} }}
            control Out({PARAMETERS}) {{ apply {{ {egress} }} }}
            V1Switch(ParseData(), NoChecksum(), In(), Out(), NoChecksum(), EmitAll()) main;
        """)
        test.write_text(stf)
        return Case.read(program, test)

    return make


MEANINGLESS = {
    "`result` of `hash` must be a number": {
        "body": "hash(h.data, HashAlgorithm.crc16, 8w0, { h.data.a }, 8w4);"
    },
    "`lo` of `random` must be a number": {"body": "random(h.data, h.data, h.data);"},
    "`index` of `write` must be a number": {
        "before": "#define V1MODEL_VERSION 20200408",
        "local": "register<bit<8>, data_t>(4) r;",
        "body": "r.write(h.data, 1);",
    },
    "has no form in bits": {
        "body": "hash(h.data.a, HashAlgorithm.crc16, 8w0, (list<bit<8>>){ 1 }, 8w4);"
    },
    "`@field_list` on meta_t.f takes numbers": {"before": '#define META @field_list("a") bit f;'},
    "`@priority` takes a number": {
        "local": "action a() {} " + TABLE % 'const entries = { 1: a() @priority("x"); }'
    },
    "an `int` of more than": {
        "top": "control C(out bit<8> x)(int n) { apply { x = (bit<8>)(1 << n); } }",
        "local": "C(100000000000000) c;",
        "body": "c.apply(h.data.a);",
    },
    "a list that the program does not spell out": {
        "top": "void f(out list<bit<8>> unset, out bit<8> x) { for (bit<8> n in unset) x = n; }",
        "body": "f(_, h.data.a);",
    },
    "an instance depends on `k`": {
        "top": "control C(inout data_t d, bit<8> k) { action a(bit<8> v) { d.b = v; }"
        "table t { key = { d.a: exact; } actions = { a; } const entries = { 1: a(k + 1); } }"
        "apply { t.apply(); } }",
        "body": "C.apply(h.data, 7);",
    },
    "`_` hides that": {
        "top": "control Any<T>(inout T x); control Byte(inout bit<8> x) { apply {} }"
        "control C(inout data_t d)(Any<_> any) { apply { any.apply(d); } }",
        "local": "C(Byte()) c;",
        "body": "c.apply(h.data);",
    },
    "no way to write action data": {
        "top": "header_union either_t { byte_t x; byte_t y; }",
        "local": "action a(either_t u) {} " + TABLE % "",
        "stf": "add t 1 h.data.a:1 a(u.x.v:1, u.y.v:2)",
    },
}


@pytest.mark.parametrize("cause", MEANINGLESS)
def test_what_has_no_meaning_is_unsupported(case_of, cause):
    result = run_test(case_of(**MEANINGLESS[cause]))
    assert result.status is Status.UNSUPPORTED, result.message
    assert cause in result.message


def test_a_switch_label_may_be_a_directionless_parameter(case_of):
    case = case_of(
        "h.data.c = is(h.data.a, 1); h.data.d = is(h.data.a, 0);",
        top="bit<8> is(in bit<8> x, bit<8> k) { switch (x) { k: { return 0xAA; } } return 0xBB; }",
        stf="packet 0 01020304\nexpect 0 0102AABB",
    )
    result = run_test(case)
    assert result.status is Status.PASS, result.message


def test_strings_that_are_parameters_are_joined(case_of):
    case = case_of(
        'say("a");',
        top='void say(string first) { log_msg(first ++ "b"); }',
        stf="packet 0 01020304\nexpect 0 01020304",
    )
    assert run_test(case).status is Status.PASS


def test_an_array_of_instances_may_be_nested_or_empty(case_of):
    case = case_of(
        "grid[0][2].write(0, 0xAA); grid[1][h.data.b].write(0, 0xBB);"
        "grid[0][2].read(h.data.a, 0); grid[1][2].read(h.data.d, 0);",
        local="register<bit<8>>(1) grid[2][3]; register<bit<8>>(1) none[0];",
        stf="packet 0 01020304\nexpect 0 AA0203BB",
    )
    result = run_test(case)
    assert result.status is Status.PASS, result.message


def test_a_register_of_nothing_cannot_be_checked(case_of):
    case = case_of(top="struct none_t {} register<none_t>(1) r;", stf="check_register r(0) == 0")
    assert "register r holds no value" in run_test(case).message


def test_a_replication_id_is_cut_to_its_field(case_of):
    case = case_of(
        "sm.mcast_grp = 1;",
        top="header id_t { bit<8> zero; bit<16> id; }",
        egress="id_t t = { 0, sm.egress_rid }; h.data.a = (t.zero ++ t.id)[23:16];",
        stf="mc_mgrp_create 1\nmc_node_create 65537 1\nmc_node_associate 1 0\n"
        "packet 0 FF020304\nexpect 1 00020304",
    )
    assert run_test(case).status is Status.PASS


@pytest.mark.parametrize(
    "body",
    [
        "for (bit<8> i in h.data.a == 1 ? (numbers){ 1 } : (numbers){ 5 }) { assert(i == 5); }",
        "for (bit<8> i in chosen(h.data.a == 1)) { assert(i == 5); }",
        "assert((numbers){ h.data.a } != (numbers){ 1 });",
    ],
)
def test_a_prover_sees_every_list(case_of, body):
    top = """
        typedef list<bit<8>> numbers;
        numbers chosen(in bool first) {
            if (first) { return (numbers){ 1 }; }
            return (numbers){ 5 };
        }
    """
    (result,) = verify(case_of(body, top=top), [Check.ASSERTIONS], Setting())
    assert result.conclusion is Conclusion.REFUTED


@pytest.mark.parametrize(
    "inner",
    [
        "action a() { assert(harmless); } table t { key = { harmless: exact; } actions = { a; } }"
        "apply { t.apply(); }",
        "register<bit<8>>(1) r; apply { bit<8> v; r.read(v, 0); assert(harmless || v == 0); }",
    ],
)
def test_a_prover_sees_both_things_of_one_name(case_of, inner):
    case = case_of(
        "Twice.apply(false); Twice.apply(true);",
        top=f"control Twice(in bool harmless) {{ {inner} }}",
    )
    (result,) = verify(case, [Check.ASSERTIONS], Setting())
    assert result.conclusion is Conclusion.REFUTED


def test_a_varbit_of_unknown_size_never_takes_more_than_the_packet_has(tmp_path):
    program = tmp_path / "varbit.p4"
    program.write_text(f"""
        header options_t {{ varbit<16> bits; }}
        #define MORE_HEADERS options_t first; options_t second;
        #include "{corpora_folder() / "conformance" / "prelude.h"}"
        parser P(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
            state start {{
                pkt.extract(h.first, (bit<32>)h.data.a);
                pkt.extract(h.second, (bit<32>)h.data.b);
                transition accept;
            }}
        }}
        V1Switch(P(), NoChecksum(), Pass(), Pass(), NoChecksum(), EmitAll()) main;
    """)
    program.with_suffix(".stf").write_text("packet 0 550055\nexpect 0 550055 $")
    assert run_test(Case.read(program, program.with_suffix(".stf"))).status is Status.PASS


def test_a_block_and_the_type_that_it_is_passed_as_may_differ_in_their_last_parameters(tmp_path):
    program = tmp_path / "defaults.p4"
    program.write_text(f"""
        #include "{corpora_folder() / "conformance" / "prelude.h"}"
        control Narrow(inout bit<8> value);
        control Wide(inout bit<8> value, @optional in bit<8> hint);
        control Add(inout bit<8> sum, in bit<8> amount = 0x10) {{ apply {{ sum = sum + amount; }} }}
        control Double(inout bit<8> number) {{ apply {{ number = number * 2; }} }}
        control Chain(inout data_t data)(Narrow first, Wide second, Wide third) {{
            apply {{ first.apply(data.a); second.apply(data.b); third.apply(data.c); }}
        }}
        control In({PARAMETERS}, in bit<8> last = 0x77) {{
            Chain(Add(), Add(), Double()) chain;
            apply {{ chain.apply(h.data); h.data.d = last; }}
        }}
        V1Switch(ParseData(), NoChecksum(), In(), Pass(), NoChecksum(), EmitAll()) main;
    """)
    program.with_suffix(".stf").write_text("packet 0 01020304\nexpect 0 11120677 $")
    result = run_test(Case.read(program, program.with_suffix(".stf")))
    assert result.status is Status.PASS, result.message


def test_an_abstract_method_calls_another_by_its_name_or_through_the_instance(case_of):
    case = case_of(
        "h.data.a = steps.third();",
        top="extern Steps { Steps(); abstract bit<8> first(); abstract bit<8> second();"
        "abstract bit<8> third(); }",
        local="Steps() steps = { bit<8> first() { return h.data.d; }"
        "bit<8> second() { return first() + 0x10; }"
        "bit<8> third() { return steps.second() * 2; } };",
        stf="packet 0 01020304\nexpect 0 28020304",
    )
    result = run_test(case)
    assert result.status is Status.PASS, result.message


def test_a_loop_runs_over_a_range_of_a_serializable_enum(case_of):
    case = case_of(
        "for (level_t each in level_t.LOW .. level_t.HIGH) { h.data.a = h.data.a + each; }",
        top="enum bit<8> level_t { LOW = 2, HIGH = 4 }",
        stf="packet 0 01020304\nexpect 0 0A020304",
    )
    assert run_test(case).status is Status.PASS


def test_any_tuple_is_a_keyset_for_as_many_keys(case_of):
    case = case_of(
        "C.apply(h.data);",
        top="struct pair_t { tuple<bit<8>, bit<8>> both; }"
        "control C(inout data_t d)(pair_t pair = { { 1, 2 } }) { action a() { d.d = 0xAA; }"
        "table t { key = { d.a: exact; d.b: exact; } actions = { a; } entries = { pair.both: a; } }"
        "apply { t.apply(); } }",
        stf="packet 0 01020304\nexpect 0 010203AA\npacket 0 02010304\nexpect 0 02010304",
    )
    result = run_test(case)
    assert result.status is Status.PASS, result.message


def test_lists_are_equal_if_they_are_as_long_and_their_elements_are_equal(case_of):
    body = """h.x = { 1 }; h.x.setInvalid();
        h.data.a = (list<byte_t>){ h.x } == (list<byte_t>){ {#} } ? 8w1 : 8w0;
        h.data.b = (list<bit<8>>){ 1, 2 } == (list<bit<8>>){ 1, h.data.b, 3 } ? 8w1 : 8w0;"""
    case = case_of(body, stf="packet 0 FF020304\nexpect 0 01000304 $")
    assert run_test(case).status is Status.PASS


def test_an_int_is_sliced_at_an_offset_that_instantiation_makes_known(case_of):
    top = "control W(out bit<8> r)(int n, bit<8> at) { apply { r = n[at + 1 +: 8]; } }"
    body, local = "p.apply(h.data.a); n.apply(h.data.b);", "W(0xABC, 3) p; W(-0x20, 3) n;"
    case = case_of(body, top=top, local=local, stf="packet 0 00000000\nexpect 0 ABFE0000 $")
    assert run_test(case).status is Status.PASS and case.checked().departures
