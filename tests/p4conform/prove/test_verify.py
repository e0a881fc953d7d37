from pathlib import Path

import pytest

from p4conform.case import Case
from p4conform.cli import main
from p4conform.reference import Reference

VALID = "if (h.data.isValid()) { %s }"
ROUTE = """
action set(bit<8> v) { h.data.ttl = v; }
action hide() { h.data.setInvalid(); }
table t { key = { sm.ingress_port : exact; } actions = { %s NoAction; } }
"""
CASES = [
    ("header-validity", "", "h.data.ttl = 1;", "refuted"),
    ("header-validity", "", VALID % "h.data.ttl = 1;", "proved"),
    ("header-validity", "", "if (h.data.isValid() && h.data.ttl == 1) { exit; }", "proved"),
    ("header-validity", "", "if (h.data.isValid() || h.data.ttl == 1) { exit; }", "refuted"),
    ("header-validity", "", "if (!h.data.isValid()) { return; } h.data.ttl = 1;", "proved"),
    ("header-validity", "", "if (sm.packet_length > 4000) { h.data.ttl = 1; }", "proved"),
    (
        "header-validity",
        "",
        "if (sm.packet_length == 4000) { h.data.setInvalid(); h.data.ttl = 1; }",
        "refuted",
    ),
    ("header-validity", ROUTE % "set;", VALID % "t.apply(); h.data.count = 1;", "proved"),
    ("header-validity", ROUTE % "hide;", VALID % "t.apply(); h.data.count = 1;", "refuted"),
    ("header-validity", "", "assume(h.data.isValid()); h.data.ttl = 1;", "proved"),
    ("bounds", "data_t[4] s;", VALID % "s[h.data.ttl & 3].setValid();", "proved"),
    ("bounds", "data_t[4] s;", VALID % "s[h.data.ttl & 4].setValid();", "refuted"),
    ("bounds", "register<bit<8>>(16) r;", VALID % "r.write((bit<32>) h.data.ttl, 1);", "refuted"),
    ("determinism", "", "bit<8> x;" + VALID % "h.data.ttl = x;", "refuted"),
    ("determinism", "", "bit<8> x; bit<8> y = x;" + VALID % "h.data.ttl = y ^ y;", "proved"),
    ("forwarding", "", VALID % "sm.egress_spec = 0;", "refuted"),
    ("forwarding", "", VALID % "sm.egress_spec = 0;" + "else { mark_to_drop(sm); }", "proved"),
    ("assertions", "", VALID % "assert(h.data.ttl * 3 != 7);", "refuted"),
    ("assertions", "", VALID % "assert(h.data.ttl * 2 != 7);", "proved"),
]


@pytest.mark.parametrize(("check", "local", "body", "status"), CASES)
def test_check(check, local, body, status, prove, program):
    assert prove("verify", program(body, local), "--check", check)["status"] == status


def test_counterexample_is_a_test_with_the_entry_it_needs(prove, program, tmp_path):
    path = program(VALID % "t.apply(); h.data.count = 1;", ROUTE % "hide;")
    record = prove("verify", path, "--check", "header-validity", "--out", tmp_path)
    assert (record["line"], record["message"]) == (9, "a field of an invalid header is written")
    assert "Main.hide()" in record["counterexamples"][0]
    assert main(["run", str(path), record["files"][0]]) == 0


def test_given_entries_narrow_the_claim(prove, program, tmp_path):
    path = program(VALID % "t.apply(); h.data.count = 1;", ROUTE % "set; hide;")
    entries = tmp_path / "entries.stf"
    entries.write_text("add t ingress_port:1 set(v:3)\n")
    record = prove("verify", path, "--check", "header-validity", "--entries", entries)
    assert record["status"] == "proved"
    assert any(str(entries) in each for each in record["assumptions"])


@pytest.mark.parametrize(
    ("invariant", "status"),
    [
        ("sent[0] == sent[1] + (bit<64>) turn[0]", "proved"),
        ("sent[0] == sent[1]", "refuted"),
        ("turn[0] == 1", "refuted"),
    ],
)
def test_load_balancer(invariant, status, prove, proofs):
    folder = proofs / "registers"
    words = ("--entries", folder / "balancer.stf", "--invariant", invariant)
    assert prove("verify", folder / "balancer.p4", *words)["status"] == status


def test_wrong_invariant_is_a_usage_error(proofs, capsys):
    assert (
        main(["verify", str(proofs / "registers/balancer.p4"), "--invariant", "tern[0] == 1"]) == 2
    )
    assert "no register named `tern`" in capsys.readouterr().err


def test_a_bound_is_never_a_proof(prove, program):
    body = VALID % "for (bit<32> i = 0; i < sm.packet_length; i = i + 1) { assert(i != 3000); }"
    assert prove("verify", program(body), "--check", "assertions")["status"] == "inconclusive"


COPIES = {"body": "r.write(0, 0); sm.mcast_grp = 1;", "shared": "register<bit<8>>(1) r;"}


def test_one_copy_does_not_stand_for_several_that_share_a_register(prove, program, tmp_path):
    path = program(**COPIES, egress="bit<8> x; r.read(x, 0); assert(x == 0); r.write(0, 1);")
    assert prove("verify", path, "--check", "assertions")["status"] == "refuted"
    entries = tmp_path / "two.stf"
    entries.write_text("mc_mgrp_create 1\nmc_node_create 0 1 2\nmc_node_associate 1 0\n")
    assert (
        prove("verify", path, "--check", "assertions", "--entries", entries)["status"] == "refuted"
    )


def test_what_holds_whatever_the_copies_write_is_proved(prove, program):
    path = program(**COPIES, egress="bit<8> x; r.read(x, 0); r.write(0, x + 1);")
    statuses = {each["check"]: each["status"] for each in prove("verify", path)["checks"]}
    assert (statuses["bounds"], statuses["determinism"]) == ("proved", "refuted")


@pytest.mark.parametrize(("more", "status"), [("", "refuted"), ("p.b = 2;", "proved")])
def test_a_stored_struct_with_an_unset_field(more, status, prove, program):
    shared = "struct pair_t { bit<8> a; bit<8> b; } register<pair_t>(1) r;"
    path = program(f"pair_t p; p.a = 1; {more} r.write(0, p);", shared=shared)
    assert prove("verify", path, "--check", "determinism")["status"] == status


INITIAL = """
action set(bit<8> v) { h.data.ttl = v; }
table t { key = { h.data.class : %s; } actions = { set; } entries = { %s : set(1); } }
"""
KEPT = "t.apply(); assert(h.data.class != 1 || h.data.ttl == 1);"
HITS = "assert(t.apply().hit || h.data.class != 1);"


@pytest.mark.parametrize(
    ("kind", "entry", "body", "status"),
    [
        ("exact", "1", KEPT, "refuted"),
        ("exact", "const 1", KEPT, "proved"),
        ("lpm", "const 1", KEPT, "proved"),
        ("lpm", "const 0 &&& 0xF0", KEPT, "refuted"),
        ("lpm", "0 &&& 0xF0", HITS, "refuted"),
        ("range", "0 .. 5", HITS, "refuted"),
        ("ternary", "const priority = 100000 : 1", KEPT, "refuted"),
    ],
)
def test_entries_of_the_program_can_be_changed(kind, entry, body, status, prove, program, tmp_path):
    path = program(VALID % body, INITIAL % (kind, entry))
    record = prove("verify", path, "--check", "assertions", "--out", tmp_path)
    assert record["status"] == status
    for file in record["files"]:
        (outcome,) = next(Reference(Case.read(path, Path(file))).steps())[1]
        assert outcome.halted


@pytest.mark.parametrize(("last", "status"), [("C", "proved"), ("B", "refuted")])
def test_action_data_is_a_member_of_its_enum(last, status, prove, program):
    local = f"""action set(kind_t k) {{
        assert(k == kind_t.A || k == kind_t.B || k == kind_t.{last});
    }}
    table t {{ key = {{ sm.ingress_port : exact; }} actions = {{ set; }} }}"""
    path = program("t.apply();", local, shared="enum kind_t { A, B, C }")
    assert prove("verify", path, "--check", "assertions")["status"] == status


@pytest.mark.parametrize(
    "egress",
    [
        "assert(sm.instance_type != 1 || sm.egress_rid == 0);",
        """if (sm.instance_type == 1) {
            h.data = {0, 0, 0, (bit<8>) sm.egress_port};
            clone(CloneType.E2E, 1);
        }
        assert(sm.instance_type != 2 || h.data.ttl == (bit<8>) sm.egress_port);""",
    ],
)
def test_a_session_may_be_a_group(egress, prove, program):
    record = prove(
        "verify", program("clone(CloneType.I2E, 1);", egress=egress), "--check", "assertions"
    )
    assert "mirroring_add_mc 1" in record["counterexamples"][0]


@pytest.mark.parametrize(("second", "status"), [("ttl", "proved"), ("count", "refuted")])
def test_an_invariant_over_fields(second, status, prove, program):
    shared = "struct pair_t { bit<8> a; bit<8> b; } register<pair_t>(1) r;"
    path = program(VALID % f"r.write(0, {{h.data.ttl, h.data.{second}}});", shared=shared)
    words = ("--check", "bounds", "--invariant", "r[0].a == r[0].b")
    assert prove("verify", path, *words)["status"] == status
