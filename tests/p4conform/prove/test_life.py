"""Claims about every packet of a switch's life, and claims that are empty."""

import pytest

import p4stf
from p4conform.cli import main
from p4interp.arch.user_externs import USER_EXTERNS

REGISTER = "register<bit<8>>(2) r; bit<8> v;"
VALID = "if (h.data.isValid()) { %s }"


@pytest.fixture
def entries(tmp_path):
    def write(text="", name="entries.stf"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("body", "script", "packets"),
    [
        ("r.read(v, 0); assert(v == 5);", "register_write r 0 5", 0),
        ("r.read(v, 0); assert(v <= 9); if (v < 9) { r.write(0, v + 1); }", "", 0),
        ("r.read(v, 0); assert(v != 7); r.write(0, v + 2);", "", 0),
        ("r.read(v, 1); assert(v == 0); r.write(0, 1);", "", 0),
        ("r.read(v, 0); assert(v != 2); r.write(0, v + 1);", "", 3),
        ("r.read(v, 0); assert(v != 200); r.write(0, v + 1);", "", 201),
        ("r.read(v, 0); assert(v != 9);" + VALID % "r.write(0, h.data.ttl);", "", 2),
        ("r.read(v, 0); assert(v == 5);", "register_write r 0 5\npacket 0 00\nregister_reset r", 1),
    ],
)
def test_only_states_that_can_arise_count(body, script, packets, prove, program, entries):
    words = (program(body, REGISTER), "--check", "assertions", "--entries", entries(script))
    record = prove("verify", *words)
    assert record["status"] == ("refuted" if packets else "proved")
    assert sum(len(p4stf.parse(each).packets) for each in record["counterexamples"]) == packets


def test_what_an_earlier_entry_let_packets_store_stays(prove, program, entries):
    local = """action store() { r.write(0, 1); }
    table t { key = { sm.ingress_port : exact; } actions = { store; } }"""
    path = program(
        "r.read(v, 0); assert(t.apply().hit || v == 0 || sm.ingress_port != 1);", REGISTER + local
    )
    script = entries("add t ingress_port:1 store()\npacket 0 00\nremove all\n")
    (found,) = prove("verify", path, "--check", "assertions", "--entries", script)[
        "counterexamples"
    ]
    assert [line.split()[0] for line in found.splitlines()] == ["add", "packet", "remove", "packet"]


@pytest.mark.parametrize(("write", "status"), [("", "proved"), ("r.write(0, v + 1);", "refuted")])
def test_two_programs_from_the_given_registers(write, status, prove, program, entries):
    a = program(f"r.read(v, 0); sm.egress_spec = (bit<9>) v; {write}", REGISTER, "a")
    b = program(f"r.read(v, 0); sm.egress_spec = 5; {write}", REGISTER, "b")
    assert prove("equiv", a, b, "--entries", entries("register_write r 0 5"))["status"] == status


@pytest.mark.parametrize(("passed", "status"), [("!= 7", "proved"), ("!= 8", "refuted")])
def test_a_knock_that_cannot_get_to_the_gate(passed, status, prove, program, entries):
    gate = """r.read(v, 0); sm.egress_spec = v == 1 ? 9w2 : 9w511;
    if (h.data.isValid() && sm.ingress_port == 0 && h.data.class == 7) { r.write(0, 1); }"""
    program(gate, REGISTER, "gate")
    program(
        f"sm.egress_spec = h.data.isValid() && h.data.class {passed} ? 9w1 : 9w511;", name="acl"
    )
    text = "switches: {a: {program: acl.p4}, g: {program: gate.p4}}\nlinks: [[a:1, g:0]]\n"
    assert (
        prove("network", entries(text, "net.yaml"), "--isolated", "a:0", "g:2")["status"] == status
    )


@pytest.mark.parametrize(("second", "status"), [(10, "refuted"), (11, "proved")])
def test_a_tie_in_priority_is_not_deterministic(second, status, prove, program, entries):
    local = """action go(bit<9> port) { sm.egress_spec = port; }
    table t { key = { sm.ingress_port : ternary; } actions = { go; } %s }"""
    own = f"entries = {{ priority=10: 1 &&& 1 : go(1); priority={second}: 2 &&& 2 : go(2); }}"
    given = f"add t 10 ingress_port:1&&&1 go(port:1)\nadd t {second} ingress_port:2&&&2 go(port:2)"
    for properties, options in ((own, ()), ("", ("--entries", entries(given)))):
        words = (program("t.apply();", local % properties), "--check", "determinism", *options)
        assert prove("verify", *words)["status"] == status


@pytest.mark.parametrize(
    ("body", "options"),
    [
        ("assume(sm.ingress_port == 1); assume(sm.ingress_port == 2);", ()),
        ("", ("--assume", "h.data.isValid() && in.length < 2")),
        ("mark_to_drop(sm);", ("--property", "out.port == 3")),
    ],
)
def test_a_claim_about_no_packet(body, options, prove, program):
    statuses = {each["status"] for each in prove("verify", program(body), *options)["checks"]}
    assert "inconclusive" in statuses and "proved" not in statuses


def test_a_port_that_cannot_exist(proofs, capsys):
    assert (
        main(["network", str(proofs / "network/line.yaml"), "--isolated", "left:0", "right:600"])
        == 2
    )
    assert "there is no port right:600" in capsys.readouterr().err


PARSER = """#include <core.p4>
header h_t { bit<8> v; }
struct s_t { h_t %s; }
parser P(packet_in p, out s_t s) { state start { %s transition accept; } }
"""


@pytest.mark.parametrize(
    ("other", "options", "status"),
    [
        (("y", "p.extract(s.y);"), (), "inconclusive"),
        (("y", "p.extract(s.y);"), ("--relation", "a.s.x.v == b.s.y.v"), "proved"),
        (("x", "s.x = p.lookahead<h_t>();"), (), "refuted"),
        (("x", "s.x = p.lookahead<h_t>();"), ("--relation", "true"), "proved"),
        (("x", "p.extract(s.x);"), ("--filter-a", "false", "--filter-b", "false"), "inconclusive"),
    ],
)
def test_what_two_parsers_are_compared_in(other, options, status, prove, entries):
    a, b = entries(PARSER % ("x", "p.extract(s.x);"), "a.p4"), entries(PARSER % other, "b.p4")
    assert prove("equiv", a, b, *options)["status"] == status


@pytest.mark.parametrize(("pure", "status"), [(False, "unsupported"), (True, "proved")])
def test_an_extern_must_say_what_it_touches(pure, status, prove, program, monkeypatch):
    from p4interp import extern

    monkeypatch.setitem(USER_EXTERNS, "one", None)
    extern("one", pure=pure)(lambda call: 1)
    path = program("assert(one() == 1);", shared="extern bit<8> one();")
    assert prove("verify", path, "--check", "assertions")["status"] == status


TNA = """#include "%s"
INGRESS(Main) {
    action go(PortId_t port) { tm.ucast_egress_port = port; }
    table t { key = { h.data.a : exact @name("k"); } actions = { go; } default_action = go(1); }
    apply { h.data.d = h.data.d - %d; t.apply(); }
}
Switch(Pipeline(ParseData(), Main(), EmitAll(), ParseEgress(), Pass(), EmitAgain())) main;
"""


@pytest.mark.parametrize(("step", "status"), [(1, "proved"), (2, "refuted")])
def test_a_port_from_v1model_to_tna(step, status, prove, program, proofs, entries):
    local = """action go(bit<9> port) { sm.egress_spec = port; }
    table t { key = { h.data.destination : exact @name("k"); } actions = { go; }
        default_action = go(1); }"""
    a = program(
        VALID % "h.data.ttl = h.data.ttl - 1; t.apply();" + "else { mark_to_drop(sm); }", local
    )
    b = entries(TNA % (proofs.parent / "conformance/tna/prelude.h", step), "b.p4")
    assert prove("equiv", a, b)["status"] == status


def test_one_copy_does_not_stand_for_a_count(prove, program):
    path = program("sm.mcast_grp = 1;")
    assert prove("verify", path, "--property", "sent == 1")["status"] == "refuted"
    assert prove("verify", path, "--property", "sent <= 1")["status"] == "refuted"
    assert prove("verify", path, "--property", "sent <= 2")["status"] == "inconclusive"


@pytest.mark.parametrize(
    ("use", "status"), [("", "proved"), ("sm.egress_spec = (bit<9>) v;", "refuted")]
)
def test_an_ignored_register_may_come_to_differ(use, status, prove, program, entries):
    a, b = (program(f"r.read(v, 0); r.write(0, {n}); {use}", REGISTER, f"p{n}") for n in (1, 2))
    words = ("--mapping", entries("ignore: [r]\n", "mapping.yaml"), "--entries", entries())
    assert prove("equiv", a, b, *words)["status"] == status


CELLS = "register<bit<8>>(4) r; register<bit<8>>(4) s; bit<8> v; bit<8> w;"
BOTH = "r.read(v, 0); r.read(w, 1); assert(%s); %s"
IN_STEP = "r.write(0, v + 1); r.write(1, w + 1);"
AT_ANY = "bit<32> i = (bit<32>) sm.ingress_port & 3; r.read(v, i); s.read(w, i); assert(v == w);"


@pytest.mark.parametrize(
    ("body", "script", "status"),
    [
        (BOTH % ("v == w", IN_STEP), "", "proved"),
        (BOTH % ("v == w + 3", IN_STEP), "register_write r 0 3", "proved"),
        (BOTH % ("v == w", IN_STEP), "packet 0 00\nregister_reset r", "proved"),
        (BOTH % ("v == w", IN_STEP), "packet 0 00\nregister_write r 0 0", "refuted"),
        (BOTH % ("v + w == 0", "r.write(0, v + 1); r.write(1, w - 1);"), "", "proved"),
        (BOTH % ("v <= w", "r.write(0, w); r.write(1, w |+| 2);"), "", "proved"),
        (BOTH % ("v <= w", "r.write(0, w); r.write(1, w + 64);"), "", "refuted"),
        (BOTH % ("v == w + w", "r.write(0, v + 2); r.write(1, w + 1);"), "", "proved"),
        (BOTH % ("v == w + w", "r.write(0, v + 2); r.write(1, w |+| 1);"), "", "refuted"),
        (BOTH % ("v & 16 == 0", "r.write(0, (bit<8>) sm.ingress_port & 0xef);"), "", "proved"),
        (BOTH % ("v != 5", "r.write(0, v == 30 ? 8w0 : v + 3);"), "", "proved"),
        (AT_ANY + "r.write(i, v + 1); s.write(i, w + 1);", "", "proved"),
        (AT_ANY + "r.write(i, v + 1); s.write(0, w + 1);", "", "refuted"),
    ],
)
def test_facts_are_found_by_induction(body, script, status, prove, program, entries):
    words = (program(body, CELLS), "--check", "assertions", "--entries", entries(script))
    assert prove("verify", *words)["status"] == status


def test_a_copy_that_fails_an_assumption_does_not_hide_the_packet(prove, program):
    body = "clone(CloneType.I2E, 1); assert(sm.ingress_port != 3);"
    path = program(body, egress="assume(sm.instance_type == 0);")
    assert prove("verify", path, "--check", "assertions")["status"] == "refuted"
