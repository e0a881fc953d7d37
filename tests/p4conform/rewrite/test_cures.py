"""On real tools with a seeded fault, the first trigger that cures a case is the one at fault."""

from contextlib import closing

import pytest

from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.rewrite import avoid, held
from p4conform.targets import open_target

A, B, C, D = (f"hdr.data.{name}" for name in "abcd")
SIGNED = {"fields": "int<8> a; int<8> b; int<8> c; bit<8> d;"}
STACK = {"members": "data_t[3] s;", "parsing": "pkt.extract(hdr.s.next); " * 3}
PACKETS = "".join(
    f"packet 0 {first}{bytes(range(12)).hex()}\n"
    for first in ("01010304", "03020304", "f0f10304", "70700304", "81200304", "02000304")
)


def table(kind, entries):
    keys = f"key = {{ {A} : {kind}; }} actions = {{ set; }} entries = {{ {entries} }}"
    return {"locals": f"action set(bit<8> v) {{ {D} = v; }} table tbl {{ {keys} }}"}


def select(cases):
    rest = f"state one {{ {D} = 1; transition accept; }} state two {{ {D} = 2;"
    return {"parsing": f"transition select({A}) {{ {cases} default: accept; }} }} {rest}"}


def by_default(body, parameters="", arguments=""):
    listing = f"actions = {{ go; }} default_action = go({arguments});"
    return {"locals": f"action go({parameters}) {{ {body} }} table tbl {{ {listing} }}"}


ON_BMV2 = [
    ("xor-becomes-or", "exclusive-or", f"{D} = {A} ^ {B};", {}),
    ("minus-becomes-plus", "subtract", f"{D} = {A} - {B};", {}),
    ("less-includes-equal", "less", f"if ({A} < {B}) {D} = 9;", {}),
    ("at-least-excludes-equal", "at-least", f"if ({A} >= {B}) {D} = 9;", {}),
    ("and-becomes-or", "logical-and", f"if ({A} == 1 && {B} == 2) {D} = 9;", {}),
    ("lost-sign", "signed-comparison", f"if ((int<8>){A} < 1) {D} = 9;", {}),
    ("unsigned-fields", "signed-shift", f"{C} = {A} >> 1;", SIGNED),
    ("unsigned-saturation-wraps", "unsigned-saturation", f"{D} = {A} |+| {B};", {}),
    ("signed-saturation-wraps", "signed-saturation", f"{C} = {A} |+| {B};", SIGNED),
    ("kept-carry", "add", f"if ({A} + {B} == 0xE1) {D} = 9;", {}),
    ("shift-amount-wraps", "run-time-shift", f"{D} = {A} << {B};", {}),
    ("lost-exit", "exit-in-table-action", f"tbl.apply(); {D} = 9;", by_default("exit;")),
    ("lost-set-invalid", "set-invalid", "hdr.s[1].setInvalid();", STACK),
    ("push-too-far", "push-front", "hdr.s.push_front(1);", STACK),
    ("pop-only-one", "pop-front", "hdr.s.pop_front(2);", STACK),
    ("reversed-priority", "overlapping-entries", "tbl.apply();",
     table("ternary", "1 &&& 1: set(1); 2 &&& 2: set(2);")),
    ("ternary-mask-loses-bit", "ternary-entries", "tbl.apply();",
     table("ternary", "3 &&& 3: set(1);")),
    ("prefix-too-short", "lpm-entries", "tbl.apply();", table("lpm", "2 &&& 0xFE: set(1);")),
    ("range-excludes-end", "range-entries", "tbl.apply();", table("range", "1 .. 3: set(1);")),
    ("swapped-hit-and-miss", "table-hit", f"if (tbl.apply().hit) {C} = 9;",
     table("exact", "1: set(1);")),
    ("default-argument-lost", "default-action-data", "tbl.apply();",
     by_default(f"{D} = v;", "bit<8> v", "7")),
    ("select-ignores-mask", "masked-case", "", select("1 &&& 1: one;")),
    ("select-last-match-wins", "overlapping-cases", "", select("1 &&& 1: one; 2 &&& 2: two;")),
    ("register-writes-first-cell", "register-write-at-index",
     f"r.write((bit<32>){A}[1:0], {B}); r.read({D}, 1);",
     {"locals": "register<bit<8>>(4) r;", "script": "register_reset r\n" + PACKETS}),
]  # fmt: skip
WIDE = {"fields": "bit<64> a; bit<64> b; bit<8> c; bit<8> d;"}
ON_TOFINO = [
    ("wrapping-saturation", "saturating-add", f"{D} = {A} |+| {B};", {}),
    ("wrapping-saturation", "saturating-subtract", f"{C} = {A} |-| {B};", SIGNED),
    ("lost-sign", "signed-shift", f"{C} = {A} >> 1;", SIGNED),
    ("gateway-off-by-one", "less", f"if ({A} < 3) {D} = 9;", {}),
    ("gateway-truncated", "wide-equality", f"if ({A} == 0x1111111100010203) {D} = 9;",
     WIDE | {"script": f"packet 0 {bytes(4).hex()}{bytes(range(20)).hex()}"}),
    ("lost-carry", "wide-sum", f"{A} = {A} + {B};", WIDE | {"script": f"packet 0 {'f1' * 24}"}),
    ("stale-validity", "aggregate-copy", "hdr.copy = hdr.data;", {"members": "data_t copy;"}),
    ("ignored-exit", "exit-in-table-action", f"tbl.apply(); {D} = 9;", by_default("exit;")),
    ("inverted-priority", "overlapping-entries", "tbl.apply();",
     table("ternary", "1 &&& 1: set(1); 2 &&& 2: set(2);")),
    ("parser-row-order", "overlapping-cases", "", select("1 &&& 1: one; 3: two;")),
]  # fmt: skip


def first_cure(case, name):
    with closing(open_target(name)) as target:

        def verdict(tried):
            return judge(tried, target.run(tried), latitude=target.latitude).verdict

        assert verdict(case) is Verdict.VIOLATION
        cures = (each for each in held(case) if verdict(avoid(case, [each]).case) is Verdict.AGREE)
        return getattr(next(cures, None), "name", None)


@pytest.mark.parametrize(
    ("fault", "cure", "body", "parts"), ON_TOFINO, ids=[c[0] for c in ON_TOFINO]
)
def test_a_fault_of_the_tofino_model(small_case, fault, cure, body, parts):
    case = small_case(body, **{"script": PACKETS} | parts)
    assert first_cure(case, f"tofino:fault={fault}") == cure


@pytest.mark.slow
@pytest.mark.parametrize(("fault", "cure", "body", "parts"), ON_BMV2, ids=[c[0] for c in ON_BMV2])
def test_a_fault_of_p4c(small_case, faulty_bmv2, fault, cure, body, parts):
    faulty_bmv2(fault)
    case = small_case(body, **{"script": PACKETS} | parts)
    assert first_cure(case, "bmv2:native") == cure
