"""Each pass proposes what its name says, and keeps the script in step."""

from dataclasses import replace

import pytest

import p4stf
from p4conform.minimize.blemishes import Blemish
from p4conform.minimize.passes import (
    constants,
    deletion,
    headers,
    hoisting,
    inlining,
    isolation,
    renaming,
    script,
    slicing,
    storage,
)
from p4conform.minimize.subject import Subject

TABLE = """
    action set(bit<8> value, bit<8> spare) { hdr.data.c = value; }
    table lookup { key = { hdr.data.a : exact; hdr.data.b : ternary; } actions = { set; } }
"""
ENTRY = "add lookup 5 hdr.data.a:1 hdr.data.b:0x0* set(value:7, spare:9)\npacket 0 01020304"


def proposed(propose, case, watched=()):
    """The well-typed proposals, each as its program and script on one line."""
    subject = Subject(case, watched=frozenset(watched)).reprinted()
    candidates = (subject.edited(proposal).reconciled() for proposal in propose(subject))
    return [
        " ".join((each.case.source + p4stf.render(each.script)).split())
        for each in candidates
        if each.is_well_typed
    ]


@pytest.mark.parametrize(
    ("propose", "body", "parts", "wanted", "gone"),
    [
        (slicing.drop_unexecuted, "if (hdr.data.a == 9) hdr.data.b = 7; else hdr.data.c = 8;",
         {}, "hdr.data.c = 8", "hdr.data.b = 7"),
        (slicing.drop_unexecuted, "if (hdr.data.a == 9) hdr.data.b = 7; exit; hdr.data.c = 8;",
         {}, "hdr.data.c = 8", "hdr.data.b = 7"),
        (hoisting.exit_in_action, "if (hdr.data.a == 1) exit; hdr.data.c = 8;",
         {}, "stop(); hdr.data.c = 8", "if ("),
        (slicing.drop_unexecuted_regions,
         "if (hdr.data.a > 9) hdr.data.b = 7; if (hdr.data.a > 8) hdr.data.c = 8;",
         {}, "hdr.data.b = 7", "hdr.data.c = 8"),
        (inlining.use_default_actions, "lookup.apply();",
         {"locals": TABLE.replace("set; }", "set; } entries = { (1, _): set(7, 9); }")},
         "default_action = set(7, 9)", "ternary"),
        (deletion.drop_unused, "", {"top": "const bit<8> K = 1; const bit<8> L = K;"}, "main", "K"),
        (deletion.drop_declarations, "lookup.apply(); hdr.data.d = 1;",
         {"locals": TABLE, "script": ENTRY}, "hdr.data.d = 1", "lookup"),
        (deletion.drop_parameters, "lookup.apply();", {"locals": TABLE, "script": ENTRY},
         "set(value:0x7)", "spare"),
        (deletion.drop_parameters, "hdr.data.a = f(y = 2, x = 3);",
         {"top": "bit<8> f(in bit<8> x, in bit<8> y) { return x; }"}, "f(x = 3)", "y = 2"),
        (deletion.drop_keys, "lookup.apply();", {"locals": TABLE, "script": ENTRY},
         "add lookup hdr.data.a:1 set", "ternary"),
        (hoisting.keep_one_branch, "for (bit<8> i in 3 .. 5) hdr.data.a = i;", {},
         "bit<8> i = 3; hdr.data.a = i;", "for"),
        (hoisting.keep_one_branch, "if (lookup.apply().miss) hdr.data.d = 1;", {"locals": TABLE},
         "lookup.apply(); hdr.data.d = 1;", "miss"),
        (deletion.drop_unused, "E e; hdr.data.a = (bit<8>)e;",
         {"top": "enum bit<8> E { ONE = 1, TWO = 2 }"}, "ONE = 1", "TWO"),
        (hoisting.hoist_operands, "hdr.data.a = hdr.data.b + (hdr.data.c ^ 3);", {},
         "hdr.data.a = hdr.data.c ^ 3;", "+"),
        (constants.use_computed_values, "hdr.data.a = hdr.data.b * hdr.data.c + hdr.data.d;", {},
         "8w6 + hdr.data.d", "*"),
        (constants.use_computed_values, "hdr.data.a = (bit<8>)((int<8>)hdr.data.a - 3 >> 1);", {},
         "-8s2 >> 1", "- 3"),
        (storage.unify_places, "meta.scratch = hdr.data.a + 1; hdr.data.b = meta.scratch;", {},
         "hdr.data.b = hdr.data.a + 1;", "meta.scratch"),
        (inlining.inline_definitions, "const bit<8> K = 5; hdr.data.a = K;", {},
         "hdr.data.a = 5", "const"),
        (inlining.forward_assignments, "hdr.data.a = hdr.data.b; hdr.data.a += 2;", {},
         "{ sm.egress_spec = 1; hdr.data.a = hdr.data.b + 2; }", "+="),
        (inlining.inline_calls, "hdr.data.a = twice(hdr.data.b);",
         {"top": "bit<8> twice(in bit<8> x) { return x + x; }"},
         "hdr.data.b + hdr.data.b", "twice"),
        (inlining.call_actions_directly, "lookup.apply();", {"locals": TABLE, "script": ENTRY},
         "set(7, 9);", "lookup"),
        (inlining.inline_blocks, "inner.apply(hdr.data.b);",
         {"top": "control Sub(inout bit<8> x)(bit<8> k) { apply { x = k; } }",
          "locals": "Sub(4) inner;"}, "hdr.data.b = 8w4", "Sub"),
        (inlining.inline_blocks, "Sub.apply(hdr.data.b);",
         {"top": "control Sub(in bit<8> x) { apply { bit<8> idle = x; } }"},
         "idle = hdr.data.b", "Sub"),
        (headers.drop_unused_fields, "hdr.data.b = hdr.data.d;", {}, "packet 0 0204", "bit<8> a"),
        (headers.drop_unused_fields, "hdr.data.b = 1;",
         {"fields": "bit<12> a; bit<4> b; bit<16> c;", "script": "packet 0 ABCDEF01 77"},
         "packet 0 CD77", "bit<16>"),
        (headers.drop_fields, "hdr.data = { 5, 6, 7, 8 }; hdr.data.b = 9;", {},
         "hdr.data = { 5, 7, 8 };", "= 9"),
        (headers.narrow_types, "hdr.data.b = hdr.data.b + 24w0x123456;",
         {"fields": "bit<8> a; bit<24> b;"}, "packet 0 0104", "bit<24>"),
        (headers.drop_extracts, "",
         {"members": "data_t more;", "parsing": "pkt.extract(hdr.more);",
          "script": "packet 0 01020304 05060708 09"}, "packet 0 05060708 09", "extract(hdr.data)"),
        (isolation.isolate_operations, "hdr.data.d = (hdr.data.a + 4) * (hdr.data.b | 4);", {},
         "hdr.data.f1 = hdr.data.f0 * hdr.data.f1;", "hdr.data.d ="),
        (renaming.rename, "lookup.apply();", {"locals": TABLE, "script": ENTRY},
         "add tbl 5 hdr.data.a:1", "lookup"),
        (constants.use_plain_widths, "bit<(true ? 8 : 4)> x = 1; hdr.data.a = x;", {},
         "bit<8> x", "true"),
        (script.cut_payloads, "", {"script": "packet 0 01020304 05060708"},
         "packet 0 01020304", "05"),
    ],
)  # fmt: skip
def test_a_pass_proposes(small_case, propose, body, parts, wanted, gone):
    texts = proposed(propose, small_case(body, **parts))
    assert any(wanted in text and gone not in text for text in texts), texts


def test_an_isolated_operation_gets_its_operands_from_the_packet(small_case):
    case = small_case("hdr.data.d = (hdr.data.a + 4) * (hdr.data.b | 4);")
    assert "packet 0 0506" in proposed(isolation.isolate_operations, case)[0]


def test_an_operation_is_lifted_out_of_the_parser(small_case):
    case = small_case("", parsing="if (hdr.data.a + 1 >= 2) { hdr.data.b = 1; }")
    case = replace(case, source=case.source.replace("sm.egress_spec = 1;", ""))
    text = proposed(isolation.isolate_operations, case)[0]
    assert (
        "(hdr.data); transition" in text and "sm) { apply { hdr.data.f" in text and ">= 2 ?" in text
    )


def test_operations_that_are_few_are_also_isolated_together(small_case):
    case = small_case("if (hdr.data.a + 255 > 0) { hdr.data.b = 1; }")
    assert "= hdr.data.f0 + 255 > 0 ?" in proposed(isolation.isolate_operations, case)[-1]


def test_idle_statements_go_and_those_that_feed_the_fault_stay(small_case):
    body = "meta.scratch = 4; meta.scratch = 5; hdr.data.b = 6; hdr.data.a = meta.scratch | 255;"
    (text,) = proposed(slicing.drop_idle_statements, small_case(body), watched=["hdr.data.a"])
    assert "{ sm.egress_spec = 1; meta.scratch = 5; hdr.data.a = meta.scratch | 255; }" in text


def test_an_entry_keeps_the_fields_of_its_structured_data(small_case):
    table = """
        action set(pair_t pair) { hdr.data.c = pair.x; }
        table lookup { key = { hdr.data.a : exact; } actions = { set; } }
    """
    case = small_case(
        "lookup.apply();",
        top="struct pair_t { bit<8> x; bit<4> y; }",
        locals=table,
        script="add lookup hdr.data.a:1 set(pair.x:7, pair.y:0x19, gone:1)\npacket 0 01020304",
    )
    kept = Subject(case).reconciled().script.commands[0].action.arguments
    assert [(each.name, each.value) for each in kept] == [("pair.x", 7), ("pair.y", 9)]


@pytest.mark.parametrize(
    ("body", "parts", "blemish"),
    [
        ("lookup.apply();", {"locals": TABLE.replace("hdr.data.b :", "8w1 :")}, "CONSTANT_KEY"),
        ("for (; false;) hdr.data.a = 1;", {}, "CONSTANT_LOOP"),
        ("if (true) hdr.data.a = 1;", {}, "CONSTANT_BRANCH"),
        ("hdr.data.a = 8w200 |+| 8w100;", {}, "FOLDED_OPERATOR"),
        ("int<8> x = -128; x = 255;", {}, "OVERFLOW"),
        ("", {"top": "bit<8> same(bit<8> v) { return v; }"}, "NO_DIRECTION"),
        ("", {"fields": "bit<9> a;"}, "PART_OF_A_BYTE"),
        (
            "more_t more; hdr.data.a = more.x;",
            {"top": "header more_t { bit<8> x; }"},
            "NEVER_VALID",
        ),
    ],
)
def test_a_blemish_is_seen(small_case, body, parts, blemish):
    assert Subject(small_case(body, **parts)).blemishes == {Blemish[blemish]: 1}


def test_a_selected_negative_value_stays_negative(small_case):
    parsing = "transition select((int<8>)hdr.data.a) { -2 .. -1: rest; } } state rest {"
    case = small_case("", "packet 0 FF020304", parsing=parsing)
    assert any("-8s1: rest;" in each for each in proposed(constants.use_selected_values, case))


def test_headers_and_metadata_keep_their_own_structs(small_case):
    case = small_case("")
    case = replace(case, source=case.source.replace("bit<8> scratch;", ""))
    assert all("meta_t meta" in each for each in proposed(inlining.share_declarations, case))
