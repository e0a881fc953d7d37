import pytest

import p4stf
from p4conform.cli import main

VALID = "if (h.data.isValid()) { %s }"
UNSET = "bit<8> x; h.data.ttl = x;"
REGISTER = "register<bit<8>>(4) r;"
TABLE = """
action set(bit<8> v) { h.data.ttl = v; }
table t { key = { h.data.%s : exact @name("k"); } actions = { set; NoAction; } }
"""


@pytest.mark.parametrize(
    ("a", "b", "options", "status"),
    [
        ("h.data.ttl = h.data.ttl * 2;", "h.data.ttl = h.data.ttl << 1;", (), "proved"),
        ("h.data.ttl = h.data.ttl |+| 1;", "h.data.ttl = h.data.ttl + 1;", (), "refuted"),
        ("h.data.setInvalid();", "", (), "refuted"),
        ("mark_to_drop(sm);", "sm.egress_spec = 511;", (), "proved"),
        (UNSET, UNSET, (), "proved"),
        (UNSET, "h.data.ttl = 0;", (), "refuted"),
        (UNSET, "h.data.ttl = 0;", ("--refines",), "proved"),
        (UNSET, "h.data.ttl = h.data.count + 3;", ("--refines",), "proved"),
        ("h.data.ttl = 0;", UNSET, ("--refines",), "refuted"),
        ("bit<8> x; h.data.ttl = x & 1;", "h.data.ttl = h.data.count;", ("--refines",), "refuted"),
        ("r.write(1, h.data.ttl);", "r.write(1, ~~h.data.ttl);", (), "proved"),
        ("r.write(1, h.data.ttl);", "r.write(2, h.data.ttl);", (), "refuted"),
        ("r.write((bit<32>) h.data.ttl, 0);", "", (), "refuted"),
        ("bit<8> x; if (x == 0x42) { mark_to_drop(sm); }", "", (), "refuted"),
    ],
)
def test_programs(a, b, options, status, prove, program):
    first, second = program(VALID % a, REGISTER, "a"), program(VALID % b, REGISTER, "b")
    assert prove("equiv", first, second, *options)["status"] == status


def test_one_choice_must_fit_every_cell(prove, program):
    both = "bit<8> x; bit<8> y = x; r.write(0, y); r.write(1, %s);"
    a, b = program(both % "y", REGISTER, "a"), program(both % "0", REGISTER, "b")
    assert prove("equiv", a, b, "--refines")["status"] != "proved"


def test_counterexample_passes_on_one_program_only(prove, program, tmp_path):
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "t.apply();", TABLE % "count", "b")
    (script,) = prove("equiv", a, b)["counterexamples"]
    for name in "ab":
        (tmp_path / f"{name}.stf").write_text(script)
    assert main(["test", str(tmp_path / "b.stf"), "-j1"]) == 0
    assert main(["test", str(tmp_path / "a.stf"), "-j1"]) == 1


@pytest.mark.parametrize(
    ("a", "b", "mapping", "status"),
    [
        ("whole", "split", "split", "proved"),
        ("whole", "split", "equation-5.1", "refuted"),
        ("separate", "merged", "merged", "proved"),
    ],
)
def test_mapping(a, b, mapping, status, prove, proofs):
    folder = proofs / "tables"
    words = (folder / f"{a}.p4", folder / f"{b}.p4", "--mapping", folder / f"{mapping}.yaml")
    assert prove("equiv", *words)["status"] == status


def test_renaming(prove, program, tmp_path):
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "u.apply();", (TABLE % "class").replace("table t", "table u"), "b")
    mapping = tmp_path / "mapping.yaml"
    mapping.write_text("version: 1\nrename: {Main.u: Main.t}\n")
    assert prove("equiv", a, b)["status"] == "refuted"
    assert prove("equiv", a, b, "--mapping", mapping)["status"] == "proved"


def test_contradictory_mapping_proves_nothing(prove, proofs, tmp_path):
    mapping = tmp_path / "mapping.yaml"
    mapping.write_text("version: 1\nrelations: ['a.all(x).count && !a.all(x).hit']\n")
    folder = proofs / "tables"
    record = prove("equiv", folder / "whole.p4", folder / "split.p4", "--mapping", mapping)
    assert record["status"] == "inconclusive"


def test_an_action_of_one_program_alone_is_not_proved_away(prove, program):
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "t.apply();", (TABLE % "class").replace("set", "put"), "b")
    assert "only one program has Main.set" in prove("equiv", a, b)["message"]


def test_tables_with_other_keys_share_nothing(prove, program):
    wider = (TABLE % "class").replace("key = {", "key = { h.data.count : exact;")
    a, b = (program(VALID % "t.apply();", t, n) for t, n in ((TABLE % "class", "a"), (wider, "b")))
    assert prove("equiv", a, b)["status"] == "refuted"


def test_action_data_goes_by_name(prove, program):
    local = """
    action set(bit<8> %s, bit<8> %s) { h.data.ttl = %s; }
    table t { key = { h.data.class : exact; } actions = { set; NoAction; } }
    """
    a = program(VALID % "t.apply();", local % ("p", "q", "p"), "a")
    reordered = program(VALID % "t.apply();", local % ("q", "p", "p"), "b")
    swapped = program(VALID % "t.apply();", local % ("q", "p", "q"), "c")
    assert prove("equiv", a, reordered)["status"] == "proved"
    assert prove("equiv", a, swapped)["status"] == "refuted"


def with_tables(program, *tables, body="t.apply();"):
    return [program(VALID % body, table, name) for table, name in zip(tables, "ab", strict=True)]


def test_keys_with_other_names_go_by_position(prove, program):
    unnamed = TABLE.replace('@name("k")', "")
    assert (
        prove("equiv", *with_tables(program, unnamed % "class", unnamed % "count"))["status"]
        == "refuted"
    )


PLAIN = TABLE % "class"
INITIAL = PLAIN.replace("exact", "ternary").replace("NoAction; }", "NoAction; } entries = { %s }")


@pytest.mark.parametrize(
    ("a", "b", "words"),
    [
        (
            PLAIN,
            PLAIN.replace("bit<8> v", "bit<16> v").replace("= v", "= (bit<8>) v"),
            "other data",
        ),
        (PLAIN, PLAIN.replace("; } }", "; } const default_action = NoAction; }"), "default action"),
        (PLAIN, PLAIN.replace("exact", "lpm"), "exact in the first and lpm"),
        (PLAIN, PLAIN.replace("h.data.class", "(bit<9>) h.data.class"), "8 bits in the first"),
        (INITIAL % "priority=9: 1 : set(1);", INITIAL % "priority=20: 1 : set(1);", "initial"),
    ],
)
def test_paired_tables_must_take_the_same_entries(a, b, words, prove, program, tmp_path):
    files = with_tables(program, a, b)
    record = prove("equiv", *files)
    assert record["status"] == "refuted" and words in record["message"]
    (tmp_path / "entries.stf").write_text("add t 30 k:2 set(v:7)\n")
    assert prove("equiv", *files, "--entries", tmp_path / "entries.stf")["status"] == "proved"


def test_an_empty_action_matters_where_the_result_is_used(prove, program):
    table = """action %s() { }
    table t { key = { h.data.ttl : exact; } actions = { %s; @defaultonly NoAction; } }"""
    a = program(VALID % "if (t.apply().hit) { exit; }", table % ("one", "one"), "a")
    b = program(VALID % "if (t.apply().hit) { mark_to_drop(sm); }", table % ("two", "two"), "b")
    assert prove("equiv", a, b)["status"] == "refuted"


def test_a_table_that_moves_to_another_control_is_the_same(prove, program):
    inner = f"control Inner(inout headers_t h) {{ {TABLE % 'class'} apply {{ t.apply(); }} }}"
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "inner.apply(h);", "Inner() inner;", "b", shared=inner)
    assert prove("equiv", a, b)["status"] == "proved"


def test_renaming_what_is_not_there_is_an_error(program, tmp_path, capsys):
    mapping = tmp_path / "mapping.yaml"
    mapping.write_text("version: 1\nrename: {Main.v: Main.t}\n")
    files = with_tables(program, TABLE % "class", TABLE % "class")
    assert main(["equiv", *map(str, files), "--mapping", str(mapping)]) == 2
    assert "mapping.yaml:2: error" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("ingress", "egress", "status"), [("", "c.count(0);", "proved"), ("c.count(0);", "", "refuted")]
)
def test_copies_are_counted_however_many(ingress, egress, status, prove, program):
    shared, copy = "counter(1, CounterType.packets) c;", "sm.mcast_grp = 1;"
    a = program(copy, name="a", egress="c.count(0);", shared=shared)
    b = program(copy + ingress, name="b", egress=egress, shared=shared)
    assert prove("equiv", a, b)["status"] == status


@pytest.mark.parametrize(("body", "size"), [("h.data.ttl = 1;", 4), ("truncate(300);", 301)])
def test_the_packet_is_no_longer_than_it_need_be(body, size, prove, program):
    a, b = program(VALID % body, name="a"), program("", name="b")
    (script,) = prove("equiv", a, b)["counterexamples"]
    assert len(p4stf.parse(script).packets[0].data) == size


def test_a_refutation_suggests_the_missing_rename(prove, program):
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "u.apply();", (TABLE % "class").replace("table t", "table u"), "b")
    assert "--mapping with `rename: {Main.u: Main.t}`" in prove("equiv", a, b)["message"]


@pytest.mark.parametrize(("value", "status"), [(1, "proved"), (2, "refuted")])
def test_a_new_name_does_not_hide_what_is_stored(value, status, prove, program):
    a = program("r.write(0, 1);", REGISTER, "a")
    b = program(f"s.write(0, {value});", "register<bit<8>>(4) s;", "b")
    record = prove("equiv", a, b)
    assert record["status"] == status
    assert "Main.s" in " ".join([record["message"], *record["assumptions"]])


@pytest.mark.parametrize(("key", "status"), [(1, "proved"), (2, "refuted")])
def test_entries_go_to_the_program_that_has_the_table(key, status, prove, program, tmp_path):
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "if (h.data.class == 1) { h.data.ttl = 7; }", name="b")
    entries = tmp_path / "entries.stf"
    entries.write_text(f"add t k:{key} set(v:7)\n")
    assert prove("equiv", a, b, "--entries", entries)["status"] == status
    entries.write_text("add absent k:1 set(v:7)\n")
    assert main(["equiv", str(a), str(b), "--entries", str(entries)]) == 2


def test_entries_follow_a_rename(prove, program, tmp_path):
    other = (TABLE % "class").replace("table t", "table u").replace("set", "put")
    a = program(VALID % "t.apply();", TABLE % "class", "a")
    b = program(VALID % "u.apply();", other, "b")
    entries, mapping = tmp_path / "entries.stf", tmp_path / "mapping.yaml"
    entries.write_text("add t k:1 set(v:7)\nadd u k:2 put(v:8)\n")
    mapping.write_text("version: 1\nrename: {Main.u: Main.t, Main.put: Main.set}\n")
    assert prove("equiv", a, b, "--entries", entries, "--mapping", mapping)["status"] == "proved"


def test_two_random_numbers_are_not_one(prove, program):
    first = "random(h.data.ttl, 8w0, 8w7);"
    a = program(VALID % f"{first} random(h.data.count, 8w0, 8w7);", name="a")
    b = program(VALID % f"{first} h.data.count = h.data.ttl;", name="b")
    record = prove("equiv", a, b)
    assert record["status"] == "refuted"
    assert "the random number is" in record["message"]


def test_action_data_of_an_enum_with_another_member(prove, program):
    table = """action set(E e) { if (e != E.A && e != E.B) { h.data.ttl = %d; } }
    table t { key = { h.data.class : exact; } actions = { set; } }"""
    a = program(VALID % "t.apply();", table % 1, "a", shared="enum E { A, B, C }")
    b = program(VALID % "t.apply();", table % 2, "b", shared="enum E { A, B }")
    assert prove("equiv", a, b)["status"] == "refuted"


@pytest.mark.parametrize(
    ("key", "width", "status"),
    [("", 4, "proved"), ("", 2, "inconclusive"), ("(bit<16>)", 4, "inconclusive")],
)
def test_how_a_selector_hashes(key, width, status, prove, program):
    table = """action set(bit<8> v) { h.data.ttl = v; }
    table t { key = { h.data.class : exact; %s h.data.count : selector; } actions = { set; }
        implementation = action_selector(HashAlgorithm.crc16, 16, %d); }"""
    a = program(VALID % "t.apply();", table % ("", 4), "a")
    b = program(VALID % "t.apply();", table % (key, width), "b")
    assert prove("equiv", a, b)["status"] == status


def test_an_unlisted_no_action_is_one_that_is_only_the_default(prove, program):
    body, table = VALID % "if (t.apply().hit) { h.data.count = 1; }", TABLE % "class"
    a = program(body, table.replace("NoAction;", ""), "a")
    b = program(body, table.replace("NoAction;", "@defaultonly NoAction;"), "b")
    assert prove("equiv", a, b)["status"] == "proved"
    assert prove("equiv", program(body, table, "c"), b)["status"] == "refuted"


@pytest.mark.parametrize(
    ("width", "use", "status"),
    [(9, "p", "proved"), (16, "p", "proved"), (8, "p", "refuted"), (16, "p + (p >> 9)", "refuted")],
)
def test_a_port_needs_every_bit_of_action_data_that_matters(width, use, status, prove, program):
    local = f"""action send(bit<{width}> p) {{ sm.egress_spec = (bit<9>) ({use}); }}
        table t {{ key = {{ h.data.ttl : exact; }} actions = {{ send; }} }}"""
    new = program("if (h.data.isValid()) { t.apply(); } else { mark_to_drop(sm); }", local)
    old = new.with_name("old.p4")
    old.write_text("""header_type data_t { fields { rest : 24; ttl : 8; } }
        header data_t data;
        parser start { extract(data); return ingress; }
        action send(p) { modify_field(standard_metadata.egress_spec, p); }
        table t { reads { data.ttl : exact; } actions { send; } }
        control ingress { apply(t); }""")
    record = prove("equiv", old, new, "--std-a", "p4-14", "--refines")
    assert record["status"] == status
    assert ("too narrow" in record["message"]) == (status == "refuted")


@pytest.mark.parametrize(
    ("lists", "status"), [("learn alarm", "proved"), ("alarm learn", "refuted")]
)
def test_a_digest_of_p4_14_goes_by_its_field_list(lists, status, prove, tmp_path):
    text = """header_type data_t {{ fields {{ a : 8; }} }}
        header data_t data;
        parser start {{ extract(data); return ingress; }}
        field_list learn {{ data.a; }}
        field_list alarm {{ data.a; }}
        action one() {{ generate_digest(1, {}); }}
        action two() {{ generate_digest(1, {}); }}
        table t {{ reads {{ data.a : exact; }} actions {{ one; two; }} }}
        control ingress {{ apply(t); }}"""
    (tmp_path / "a.p4").write_text(text.format("learn", "alarm"))
    (tmp_path / "b.p4").write_text(text.format(*lists.split()))
    record = prove("equiv", tmp_path / "a.p4", tmp_path / "b.p4", "--std", "p4-14")
    assert record["status"] == status
