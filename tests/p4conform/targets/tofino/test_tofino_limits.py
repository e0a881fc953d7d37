"""What the model refuses, and what it must not."""

import pytest

from p4conform.targets.tofino.listing import as_text

REGISTER = """
    Register<bit<8>, bit<8>>(4, 0) r;
    RegisterAction<bit<8>, bit<8>, bit<8>>(r) ra = {
        void apply(inout bit<8> v, out bit<8> rv) { %s }
    };
"""


def chain(length):
    tables = "".join(
        f"action a{i}(bit<8> v) {{ hdr.h.a = v; }}\n"
        f"table t{i} {{ key = {{ hdr.h.a : exact; }} actions = {{ a{i}; }} }}\n"
        for i in range(length)
    )
    return {"locals": tables, "body": "\n".join(f"t{i}.apply();" for i in range(length))}


def test_twelve_dependent_tables_fill_the_stages(tna):
    stages = tna(**chain(12)).stages()
    assert [stages[f"table I.t{i}"] for i in range(12)] == list(range(12))


def test_a_thirteenth_is_refused_with_its_line_and_its_chain(tna):
    program = tna(**chain(13))
    first, *links = program.refusal().splitlines()
    assert first.startswith(f"test.p4:{program.line_of('t12.apply')}:")
    assert "12 stages" in first
    assert len(links) == 13
    assert f"test.p4:{program.line_of('t5.apply')}:" in links[5]
    assert "hdr.h.a" in links[5]
    assert "match dependency" in links[5]


@pytest.mark.parametrize(
    ("body", "declared", "reason"),
    [
        ("hdr.h.a = hdr.h.b * hdr.h.c;", "", "multiplies"),
        ("hdr.h.a = hdr.h.b << hdr.h.c;", "", "shift count"),
        ("if (hdr.h.a < hdr.h.b) { hdr.h.c = 1; }", "", "must be a constant"),
        ("if (hdr.h.a + 1 == hdr.h.b) { hdr.h.c = 1; }", "", "arithmetic"),
        ("if ((hdr.h.a & hdr.h.b) == 0) { hdr.h.c = 1; }", "", "constant operand"),
        ("if (hdr.h.a ++ hdr.h.b < 0x5555) { hdr.h.c = 1; }", "", "12 bits"),
        ("f();", "action f() { hdr.h.a = hdr.h.a + 1; hdr.h.b = hdr.h.a + hdr.h.c; }", "one stage"),
        ("f();", "action f() { if (hdr.h.a == 1) { hdr.h.b = 2; } }", "action data only"),
        ("ra.execute(0); ra.execute(1);", REGISTER % "v = v + 1;", "once in a pass"),
        ("ra.execute(0);", REGISTER % "v = v >> 1;", "cannot shift"),
        ("ra.execute(0);", REGISTER % "v = v + hdr.h.a + hdr.h.b;", "one operation"),
        ("ra.execute(0);", REGISTER % "if (v == 1 || v == 5 || v == 9) { v = 0; }", "2 compar"),
        ("ra.execute(0);", REGISTER % "if (hdr.h.a == hdr.h.b) { v = hdr.h.c; }", "2 fields"),
        (
            "t.apply();",
            "table t { key = { hdr.h.a : lpm; hdr.h.b : ternary; } actions = { NoAction; } }",
            "lpm key",
        ),
    ],
)
def test_confirmed_limits_are_refused_at_a_line(tna, body, declared, reason):
    message = tna(body, locals=declared).refusal()
    assert message.startswith("test.p4:")
    assert reason in message


@pytest.mark.parametrize(
    ("body", "declared", "sent"),
    [
        ("hdr.h.a = hdr.h.b * 3;", "", "06020304"),
        ("hdr.h.a = hdr.h.d / 3; hdr.h.b = hdr.h.d % 3;", "", "01010304"),
        ("f();", "action f() { hdr.h.a = hdr.h.d; hdr.h.b = hdr.h.a + 1; }", "04050304"),
        (
            "hdr.h.a = big.read(5);",
            "Register<bit<8>, bit<32>>(32w500000, 7) big;",
            "07020304",
        ),
    ],
)
def test_unconfirmed_limits_are_not_enforced(tna, body, declared, sent):
    assert tna(body, locals=declared).sends("packet 0 01020304") == [f"1:{sent}"]


def test_a_parser_spends_rows_on_transitions_and_not_on_states(tna):
    hops = "".join(f"transition s{i}; }} state s{i} {{" for i in range(300))
    assert tna(parser=f"{hops} transition accept;").sends("packet 0 01020304") == ["1:01020304"]
    cases = "".join(f"{i}: accept;" for i in range(257))
    crowded = tna(parser=f"transition select(hdr.h.a ++ hdr.h.b) {{ {cases} }}")
    assert "256 TCAM rows" in crowded.refusal()


def test_containers_run_out(tna):
    program = tna("hdr.h.big = ~hdr.h.big;", fields="bit<4000> big;")
    assert "no container is left for hdr.h.big" in program.refusal()


def test_a_header_must_be_whole_bytes_unless_it_is_flexible(tna):
    assert "whole bytes" in tna(fields="bit<7> a;").refusal()
    assert tna(fields="@flexible bit<7> a;").sends("packet 0 fe01") == ["1:fe01"]


def test_sums_and_saturation_have_a_width(tna):
    assert "carry" in tna("hdr.h.a = hdr.h.a + 1;", fields="bit<128> a;").refusal()
    assert "32 bits" in tna("hdr.h.a = hdr.h.a |+| 1;", fields="bit<48> a;").refusal()


def test_what_the_model_lacks_is_said_to_be_the_models(v1model):
    assert "not part of the Tofino model" in v1model("truncate(4);").refusal()
    assert "egress only" in v1model("hdr.h.a = (bit<8>)sm.packet_length;").refusal()


def test_a_deep_signed_expression_is_refused_without_delay(tna):
    value = "hdr.h.a"
    for _ in range(60):
        value = f"(({value} + hdr.h.b) >> 1)"
    assert "12 stages" in tna(f"hdr.h.a = {value};", fields="int<8> a; int<8> b;").refusal()


def test_an_exact_key_takes_no_mask(v1model):
    table = """action f() { hdr.h.b = 1; }
               table t { key = { hdr.h.a : exact; } actions = { f; }
                         const entries = { 0x10 &&& 0xfe : f(); } }"""
    assert "does not suit" in v1model("t.apply();", locals=table).refusal()


def registers(cell, *sizes):
    declared = "".join(f"Register<{cell}, bit<8>>({size}) r{n};" for n, size in enumerate(sizes))
    body = "".join(f"r{n}.write(hdr.h.a, m.v);" for n in range(len(sizes)))
    top = "struct pair_t { bit<32> lo; bit<32> hi; }"
    return {"locals": declared, "body": body, "meta": f"{cell} v;", "top": top}


@pytest.mark.parametrize(
    ("cell", "most"),
    [("bit<32>", 143_360), ("bit<9>", 286_720), ("bit<1>", 4_587_520), ("bit<64>", 71_680)],
)
def test_a_register_has_at_most_35_blocks(tna, cell, most):
    assert tna(**registers(cell, most)).image().usage[0]["SRAM blocks"] == 36
    assert f"can have 35, which is {most:,} cells" in tna(**registers(cell, most + 1)).refusal()


def test_registers_share_the_map_rams_of_a_stage(tna):
    def stages(size):
        program = tna(**registers("bit<32>", size, size)).stages()
        return program["I.r0.write"], program["I.r1.write"]

    assert stages(23 * 4096) == (0, 0)
    assert stages(23 * 4096 + 1) == (0, 1)


@pytest.mark.parametrize(
    ("counter", "most"),
    [
        ("Counter<bit<32>, bit<8>>({}, CounterType_t.PACKETS)", 143_360),
        ("Counter<bit<64>, bit<8>>({}, CounterType_t.BYTES)", 71_680),
        ("Counter<bit<32>, bit<8>>({}, CounterType_t.PACKETS_AND_BYTES)", 71_680),
        ("Counter<bit<64>, bit<8>>({}, CounterType_t.PACKETS_AND_BYTES)", 35_840),
    ],
)
def test_a_counter_is_charged_its_width(tna, counter, most):
    assert tna("c.count(1);", locals=f"{counter.format(most)} c;").image()
    refusal = tna("c.count(1);", locals=f"{counter.format(most + 1)} c;").refusal()
    assert f"can have 35, which is {most:,} cells" in refusal


@pytest.mark.parametrize(("note", "blocks"), [("", "131,072"), ("@min_width(32)", "65,536")])
def test_a_v1model_counter_has_64_bits_unless_it_says_otherwise(v1model, note, blocks):
    program = v1model("c.count(1);", locals=f"{note} counter(1 << 28, CounterType.packets) c;")
    assert f"counter I.c needs {blocks} SRAM blocks" in program.refusal()


def table(key, size, data=8, more="", note="", actions="f; NoAction;"):
    text = f"""ActionProfile(1 << 20) profile;
        action f(bit<{data}> v) {{ hdr.h.b = v[7:0]; }}
        {note} table t {{
            key = {{ hdr.h.{key}; }} actions = {{ {actions} }} size = {size}; {more}
        }}"""
    fields = "bit<8> a; bit<8> b; bit<16> c; bit<32> d; bit<128> e;"
    return {"body": "t.apply();", "locals": text, "fields": fields}


@pytest.mark.parametrize(
    ("parts", "sram", "tcam"),
    [
        (table("c : exact", 50 * 1024), 10, 0),
        (table("d : exact", 21 * 1024), 6, 0),
        (table("d : exact", 20 * 1024, data=128), 25, 0),
        (table("d : exact", 10 * 1024, data=248), 23, 0),
        (table("e : exact", 10 * 1024), 11, 0),
        (table("e : exact", 10 * 1024, note="@proxy_hash_width(12)"), 2, 0),
        (table("c : exact", 1 << 16, actions="f;", more="default_action = f(0);"), 4, 0),
        (table("d : ternary", 2048), 1, 4),
        (table("c : range", 2048), 1, 10),
        (table("c : range", 2048, note="@entries_with_ranges(10)"), 1, 5),
    ],
)
def test_a_table_is_charged_its_best_layout(tna, parts, sram, tcam):
    usage = tna(**parts).image().usage[0]
    assert (usage["SRAM blocks"], usage.get("TCAM blocks", 0)) == (sram, tcam)


@pytest.mark.parametrize(
    ("parts", "why"),
    [
        (table("d : exact", 1 << 28), "for 268,435,456 entries, and all stages have 960"),
        (table("a : lpm", 1 << 28), "for 268,435,456 entries, and all stages have"),
        (table("d : lpm", 288 * 512 + 1), "289 TCAM blocks"),
        (table("a : exact", 8, 16, "implementation = profile;"), "I.profile needs 128 SRAM"),
    ],
)
def test_a_table_that_no_pipeline_holds(tna, parts, why):
    assert why in tna(**parts).refusal()


def test_a_table_larger_than_its_key_is_said_to_be_shrunk(tna):
    listing = "".join(as_text(tna(**table("a : exact", 1 << 28)).image(), instructions=False))
    assert "allows only 256 of its 268,435,456 entries" in listing


def test_empty_loops_and_calls_are_bounded_too(tna):
    loops = "".join(f"for (bit<8> i{n} in 0..199) " for n in range(4))
    assert "100,000 statements" in tna(loops + "{ }").refusal()
