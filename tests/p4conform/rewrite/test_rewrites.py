"""Rewrites keep meaning, take their trigger away, and leave the rest of a program alone."""

from dataclasses import replace
from random import Random

import pytest

from p4conform.generate import GenerateOptions, generate_case
from p4conform.rewrite import TRIGGERS, Breadth, NotPreserved, avoid, held, places, rewritten
from p4interp.syntax import tree as t

_chance = Random(0)
_EDGES = (0, 1, 2, 3, 0x7F, 0x80, 0x81, 0xFE, 0xFF)
PACKETS = "".join(
    f"packet 0 {bytes(_chance.choice(_EDGES) for _ in range(16)).hex()}\n" for _ in range(60)
)
A, B, C, D = (f"hdr.data.{name}" for name in "abcd")
SA, SB = f"(int<8>){A}", f"(int<8>){B}"
BUMP = "bit<8> bump(inout bit<8> v) { v = v + 1; return v ^ 5; }"
STACK = {"members": "data_t[3] s;", "parsing": "pkt.extract(hdr.s.next); " * 3}
NEW_CONSTANT = "type bit<8> id_t; const id_t K = (id_t)8w9;"
SET = f"action set(bit<8> v) {{ {D} = v; }}"
STOP = f"action stop(inout bit<4> v) {{ v = 1; if ({A} == 1) exit; v = 2; }}"


def table(kind, entries):
    keys = f"key = {{ {A} : {kind}; }} actions = {{ set; }} default_action = set(9);"
    return {"locals": f"{SET} table tbl {{ {keys} entries = {{ {entries} }} }}"}


def select(cases):
    rest = f"state one {{ {D} = 1; transition accept; }} state two {{ {D} = 2;"
    return {"parsing": f"transition select({A}, {B}) {{ {cases} }} }} {rest}"}


VALUES = {
    "add": f"{A} + {B} + 3",
    "subtract": f"{A} - {B}",
    "subtract-constant": f"{A} - 3",
    "wide-sum": f"(({A} ++ {B} ++ 4w9) - ({C} ++ {D} ++ 4w15) + ({B} ++ 12w0xFFF))[19:12]",
    "multiply": f"{A} * {B} * 5",
    "divide": f"{A} / 4",
    "remainder": f"{A} % 4",
    "bitwise-and": f"{A} & {B}",
    "bitwise-or": f"{A} | bump({A})",
    "exclusive-or": f"bump({B}) ^ {B} ^ {C}",
    "saturating-add": f"({A} |+| {B}) ^ (bit<8>)({SA} |+| {SB})",
    "saturating-subtract": f"({A} |-| {B}) ^ (bit<8>)({SA} |-| {SB})",
    "signed-saturation": f"(bit<8>)(({SA} |+| {SB}) - ({SA} |-| {SB}))",
    "unsigned-saturation": f"({A} |+| {B}) - ({A} |-| {B})",
    "shift-left": f"({A} << 3) + ({A} << {B}) + ({A} << 9)",
    "shift-right": f"({A} >> 3) + (bit<8>)({SA} >> {B})",
    "run-time-shift": f"({A} << {B}) + (bit<8>)({SA} >> {B})",
    "signed-shift": f"(bit<8>)({SA} >> 2)",
    "concatenate": f"(bit<8>)((int<4>){A}[3:0] ++ {B}[3:0])",
    "sign-extension": f"((int<16>){SA})[11:4]",
    "zero-extension": f"((bit<16>){A})[11:4]",
    "truncation": f"(bit<8>)(bit<3>){A}",
    "boolean-cast": f"(bit<8>)(bit<1>)!(bool){A}[0:0]",
    "slice": f"{A}[6:3] ++ {B}[3:0]",
    "variable-offset-slice": f"{A}[{B}[1:0] +: 4] ++ 4w0",
    "complement": f"~{A}",
    "negate": f"-{A}",
    "conditional": f"{B} + ({A} > 2 ? bump({B}) : bump({C}))",
    "function-call": f"{A} + bump({A}) + bump({A})",
    "constant-add": f"{A} ^ (8w200 + 8w100)",
}
CONDITIONS = {
    "less": f"{A} < {B}",
    "greater": f"{A} > {B}",
    "at-most": f"{A} <= {B}",
    "at-least": f"{SA} >= {SB}",
    "equal": f"{A} == {B}",
    "not-equal": f"{A} != {B}",
    "wide-equality": f"{A} ++ 16w0 ++ {B} != {C} ++ 16w0 ++ {B}",
    "signed-comparison": f"{SA} < {SB}",
    "logical-and": f"{A} > 2 && bump({B}) > 9",
    "logical-or": f"{A} > 2 || bump({B}) > 9",
    "logical-not": f"!({A} > 2)",
}
JUMPS = f"if (i == {A}) continue; if (i == {B}) break; {D} = {D} * 3 + i;"
CASES = [
    *((name, f"{D} = {value};", {"top": BUMP}) for name, value in VALUES.items()),
    *((name, f"if ({test}) {D} += 1;", {"top": BUMP}) for name, test in CONDITIONS.items()),
    ("exclusive-or", f"hdr.s[bump({A}) & 1].a ^= bump({A});", {"top": BUMP, **STACK}),
    ("exclusive-or", "tbl.apply();",
     {"locals": table("exact", "1: set(1);")["locals"].replace(f"{A} :", f'({A} ^ bump({B})) :')
      .replace("exact;", 'exact @name("k");'), "top": BUMP}),
    ("conditional", f"{D} = x;", {"locals": f"bit<8> x = {A} > 1 ? {B} : {C};"}),
    ("read-next", f"{A} = {A} + {B}; {C} = {A} ^ {A}; {D} = 3; {D} = {D} + {B};", {}),
    ("tested-next", f"{A} = {A} + {B}; if ({A} > 3) {C} = {A};", {}),
    ("slice-assignment", f"{A}[5:2] += bump({A})[3:0];", {"top": BUMP}),
    ("slice-argument", f"{D} = {A} + bump({A}[7:0]);", {"top": BUMP}),
    ("loop", f"for (bit<8> i = 0; i < 4; i += 1) {{ {JUMPS} }}", {}),
    ("loop", f"for (bit<8> i = 3, {C} = 0; i > ({C} & 1); i = i - 1, {C} += 1) {{ {JUMPS} }}", {}),
    ("loop", f"for (bit<8> i in ({C} & 1) .. ({D} & 3)) {{ {JUMPS} }}", {}),
    ("loop", f"for (data_t h in hdr.s) {{ {D} = {D} * 3 + h.a; }}", STACK),
    ("loop-with-no-iteration", f"for (bit<8> i = 0; i < ({A} & 3); i += 1) {D} += 1;", {}),
    ("switch", f"switch (bump({A})) {{ 4: 7: {{ {D} = 1; }} 1: {{ }} 6: default: {{ {D} = 2; }} }}",
     {"top": BUMP}),
    ("return", f"if ({A} == 1) {{ if ({B} > 1) return; {C} = 1; }} {D} = 2;", {}),
    ("return", f"for (bit<8> i in 0 .. 3) {{ if (i == {A}) return; {C} += 1; }} {D} = 2;", {}),
    ("exit", f"stop({B}[3:0]); {D} = 2;", {"locals": STOP}),
    ("exit", f"if (tbl.apply().miss) {C} = 3; {D} = 2;",
     {"top": "action stop(inout bit<8> v) { v += 1; if (v == 2) exit; }",
      "locals": f"table tbl {{ actions = {{ stop({A}); }} default_action = stop({A}); }}"}),
    ("exit-skips-copy-out", f"K.apply({B}[3:0], {A}); {D} = 2;",
     {"top": "control K(inout bit<4> v, in bit<8> a) { apply { v = 1; if (a == 1) exit; } }"}),
    ("action-call", f"stop({B}[3:0]); {D} = 2;", {"locals": STOP}),
    ("run-time-index", f"hdr.s[{A} & 1].a = bump({A}) + hdr.s[{B} & 1].b;", {"top": BUMP, **STACK}),
    ("stack-index-out-of-range", f"hdr.s[{A}].a = bump({B}); bump(hdr.s[{C}].c);",
     {"top": BUMP, **STACK}),
    ("local-hides-parameter", f"{D} = f({A});",
     {"top": "bit<8> f(in bit<8> x) { { bit<8> x = x + 1; return x; } }"}),
    ("whole-slice-of-signed-as-inout", f"int<8> x = {SA}; bump(x[7:0]); {D} = (bit<8>)x;",
     {"top": BUMP}),
    ("push-front", "hdr.s.push_front(2);", STACK),
    ("pop-front", "hdr.s.pop_front(2);", STACK),
    ("set-invalid", f"if ({A} == 1) hdr.s[1].setInvalid(); else hdr.s[0] = {{#}};", STACK),
    ("aggregate-copy", f"if ({A} == 1) hdr.s[1].setInvalid(); hdr.s[0] = hdr.s[1];", STACK),
    ("aggregate-equality",
     f"if ({A} > 1) hdr.s[0] = hdr.s[1]; if ({B} > 1) hdr.s[0] = {{#}};"
     f"if ({C} > 1) hdr.s[1] = {{#}}; if (hdr.s[0] != hdr.s[1]) {D} += 1;", STACK),
    ("overlapping-entries", "tbl.apply();",
     table("ternary", "1 &&& 129: set(1); 0 &&& 2: set(2);")),
    ("overlapping-entries", "tbl.apply();", table("range", "1 .. 2: set(1); 0 .. 0x80: set(2);")),
    ("nested-prefixes", "tbl.apply();", table("lpm", "0 &&& 0x80: set(1); 2 &&& 0xFE: set(2);")),
    ("ternary-entries", "tbl.apply();", table("ternary", "1 &&& 129: set(1); 0 &&& 2: set(2);")),
    ("range-entries", "tbl.apply();", table("range", "1 .. 2: set(1); 0 .. 0x80: set(2);")),
    ("lpm-entries", "tbl.apply();", table("lpm", "0 &&& 0x80: set(1); 2 &&& 0xFE: set(2);")),
    ("table-hit", f"if ({B} > 1 && tbl.apply().hit) {C} = 7;", table("exact", "1: set(1);")),
    ("default-action-data", "tbl.apply();", table("exact", "1: set(1);")),
    ("overlapping-cases", "", select("(1 &&& 1, _): one; (_, 0 .. 2): two; default: accept;")),
    ("masked-case", "", select("(1 &&& 1, _): one; (_, 0 .. 2): two;")),
    ("register-write-at-index", f"r.write((bit<32>)({A} & 3), {B}); r.read({D}, 1);",
     {"locals": "register<bit<8>>(4) r;", "script": "register_reset r\n" + PACKETS}),
    ("stack-index-out-of-range", f"{D} = hdr.s[{A}[0:0] ++ (int<2>){B}[1:0]].a;", STACK),
    ("generic-call-in-loop", f'for (bit<8> i = 0; i < {A}; i += 1) {{ log_msg("x"); {D} += i; }}',
     {}),
    ("enum-member-for-directionless-parameter", f"E e = (E){A}; Sub.apply(e, {D});",
     {"top": "enum bit<8> E { X = 1 }"
      "control Sub(in bit<8> v, out bit<8> r) { apply { r = (bit<8>)(bit<9>)v; } }"}),
    ("header-compared-with-conditional", f"{D} = ({A} > 1 ? hdr.s[0] : hdr.s[1]).b;", STACK),
    ("unary-on-enum-member", f"{D} = {A} + ((bit<8>)K >> 1);", {"top": NEW_CONSTANT}),
    ("select-on-number-cast-to-enum", "",
     {"top": NEW_CONSTANT, "parsing": "transition select((bit<8>)K) { 1: reject; default: on; } }"
      "state on {"}),
    ("constant-field-as-width", f"{D} = (bit<8>)(bit<(N)>){A} + ((int)(bit<8>)K)[7:0];",
     {"top": NEW_CONSTANT + "const bit<8> N = (bit<8>)K - 4;"}),
    ("constant-field-as-width", f"tuple<bit<8>, bit<8>> v = {{ {A}, {B} }}; {D} = v[K[1]];",
     {"top": "const tuple<bit<8>, bit<8>> K = { 0, 1 };"}),
    ("union-member-copy-outlives-its-validity", "fill(hdr.u);",
     {"members": "union_t u;", "parsing": "pkt.extract(hdr.u.y);", "fields": "bit<8> a; }"
      "header_union union_t { data_t x; data_t y;",
      "top": "void fill(inout union_t u) { u.x = { 1 }; }"}),
]  # fmt: skip


@pytest.mark.parametrize(("name", "body", "parts"), CASES, ids=[case[0] for case in CASES])
def test_a_rewrite_takes_its_trigger_away_and_keeps_meaning(small_case, name, body, parts):
    case, trigger = small_case(body, **{"script": PACKETS} | parts), TRIGGERS[name]
    assert trigger in held(case)
    avoided = avoid(case, [trigger])
    assert (avoided.rewritten, avoided.left) == ((trigger,), ())
    assert not places(avoided.case, trigger)


@pytest.mark.parametrize(
    ("cases", "count"),
    [("(0 .. 127, _): one; (128 .. 255, _): two;", 0), ("(0 .. 126, _): one; (128, _): two;", 1)],
)
def test_a_select_whose_cases_hold_every_value_cannot_fail_to_match(small_case, cases, count):
    assert len(places(small_case("", **select(cases)), TRIGGERS["select-no-match-error"])) == count


def test_only_the_places_of_the_trigger_change(small_case):
    case = small_case(f"{A} += bump({A}); {B} += bump({C}); {C} = {A} ^ {B};", top=BUMP)
    source = avoid(case, [TRIGGERS["compound-assignment-reads-late"]]).case.source
    for kept in (f"{A} = {A} + bump({A});", f"{B} += bump({C});", f"{C} = {A} ^ {B};"):
        assert kept in source


def test_a_case_without_the_trigger_is_the_same_object(small_case):
    case = small_case(f"{A} += {B};")
    assert avoid(case, [TRIGGERS["exclusive-or"]]).case is case
    assert held(replace(case, source=case.source + "error")) == []


def test_the_narrowest_trigger_comes_first(small_case):
    case = small_case(f"if ({SA} < {SB} && {A} < {B}) {A} += bump({A});", top=BUMP)
    names = [trigger.name for trigger in held(case)]
    order = ("compound-assignment-reads-late", "signed-comparison", "logical-and", "less")
    assert tuple(name for name in names if name in order) == order


def test_a_rewrite_that_changes_an_outcome_is_refused(small_case):
    def wrong(editor, node):
        editor.replace(node, t.Binary("|", node.left, node.right))

    faulty = replace(TRIGGERS["exclusive-or"], rewrite=wrong)
    case = small_case(f"{D} = {A} ^ {B};", "packet 0 01020304\npacket 0 01010304")
    with pytest.raises(NotPreserved, match="packet 2"):
        avoid(case, [faulty])


def test_a_rewrite_that_leaves_more_unspecified_is_refused(small_case):
    def forgetful(editor, node):
        editor.replace(node, t.Name("unset"))

    faulty = replace(TRIGGERS["exclusive-or"], rewrite=forgetful)
    with pytest.raises(NotPreserved):
        avoid(small_case(f"bit<8> unset; {D} = {A} ^ {A};"), [faulty])


def test_a_place_that_cannot_be_rewritten_is_reported(small_case):
    case = small_case(f"for (bit<8> i = 0; i < {A}; i += 1) {D} += 1;", PACKETS)
    avoided = avoid(case, [TRIGGERS["loop"]])
    assert avoided.rewritten == avoided.left == (TRIGGERS["loop"],)


@pytest.mark.parametrize(("second_key", "is_left"), [(1, True), (2, False)])
def test_a_selector_stays_where_the_script_makes_a_group(small_case, second_key, is_left):
    keys = f'key = {{ {A} : exact @name("k"); {B} : selector; }} actions = {{ set; }}'
    selector = "implementation = action_selector(HashAlgorithm.crc16, 8, 4);"
    local = f"{SET} table tbl {{ {keys} default_action = set(9); {selector} }}"
    script = f"add tbl k:1 set(v:1)\nadd tbl k:{second_key} set(v:2)\n"
    case = small_case("tbl.apply();", script, locals=local)
    assert bool(rewritten(case, [TRIGGERS["default-action-with-profile"]]).left) == is_left


def test_an_exit_behind_a_constructor_parameter_is_left(small_case):
    top = """control Any(inout bit<4> v);
        control Stop(inout bit<4> v) { apply { exit; } }
        control Wrap(inout bit<4> v)(Any inner) { apply { inner.apply(v); } }"""
    case = small_case(f"wrap.apply({A}[3:0]);", top=top, locals="Wrap(Stop()) wrap;")
    for name in ("exit-skips-copy-out", "exit"):
        avoided = avoid(case, [TRIGGERS[name]])
        assert avoided.case is case and avoided.left


def test_operators_that_are_said_with_one_another_come_to_an_end(small_case):
    triggers = [TRIGGERS[name] for name in ("exclusive-or", "bitwise-or", "bitwise-and")]
    case = small_case(f"{D} = ({A} ^ {B}) | ({C} & {D});", PACKETS)
    assert len(avoid(case, triggers).case.source) < 2 * len(case.source)


@pytest.mark.parametrize("seed", range(4))
def test_all_known_bugs_are_avoided_at_once(seed):
    case = generate_case(seed, GenerateOptions(profiles=("bmv2",), bodies=2))
    bugs = [trigger for trigger in TRIGGERS.values() if trigger.breadth is Breadth.BUG]
    assert avoid(case, bugs) == rewritten(case, bugs)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_each_rewrite_gives_a_program_that_checks(seed):
    case = generate_case(seed, GenerateOptions(profiles=("full",), bodies=1))
    for trigger in held(case):
        avoided = rewritten(case, [trigger])
        assert trigger in avoided.left or not places(avoided.case, trigger)


@pytest.mark.parametrize(
    ("name", "body", "count"),
    [
        ("dead-code-is-not-checked", f"if (1 > 2) {{ if (true) {{ {A} = true; }} }}", 1),
        ("dead-code-is-not-checked", f"{A} = true ? {B} : {B} + true;", 1),
        ("dead-code-is-not-checked", "const bit<8> k = true ? 16w7 : 16w7;", 0),
        ("dead-code-is-not-checked", f"if ({A} > 2) {{ {A} = true; }} if (false) {{ }}", 0),
        ("logical-operand-folded-unchecked", f"{A} = true ? {B} : false;", 1),
        ("logical-operand-folded-unchecked", f"bool b = false || {A};", 1),
        ("logical-operand-folded-unchecked", f"bool b = false || {A} + true > 1;", 0),
    ],
)
def test_a_constant_that_hides_an_error_is_kept_from_folding(small_case, name, body, count):
    case, trigger = small_case(body), TRIGGERS[name]
    assert len(places(case, trigger)) == count
    avoided = avoid(case, [trigger])
    assert (avoided.case is not case) == bool(count) and not avoided.left


def test_triggers_of_valid_and_of_invalid_programs_stay_apart(small_case):
    assert not places(small_case(f"if (false) {A} = 1;"), TRIGGERS["dead-code-is-not-checked"])
    assert not places(small_case(f"{A} = {A} ^ 1; {B} = true;"), TRIGGERS["exclusive-or"])


def test_a_control_that_is_passed_on_and_cannot_exit_is_no_trigger(small_case):
    top = """control Any(inout bit<4> v);
        control Add(inout bit<4> v) { apply { v = v + 1; } }
        control Wrap(inout bit<4> v)(Any inner) { apply { inner.apply(v); } }"""
    body = f"{A} = 1; wrap.apply({A}[3:0]); {A} = 2;"
    case = small_case(body, top=top, locals="Wrap(Add()) wrap;")
    assert not places(case, TRIGGERS["exit-in-callee-dead-store"])


def test_a_slice_that_a_loop_writes_in_its_head_is_rewritten_too(small_case):
    top = "bit<8> note(in bit<8> v, inout bit<4> p) { p = p + 1; return v; }"
    case = small_case("for (bit<8> i = 0; i < 3; i = note(i + 1, hdr.data.a[3:0])) { }", top=top)
    avoided = avoid(case, [TRIGGERS["loop-slice-write-stale"]])
    assert avoided.rewritten and not avoided.left
