"""Placement, containers and instructions."""

from hypothesis import given, settings
from hypothesis import strategies as st

from p4conform.targets.tofino.resources import range_pattern
from p4conform.targets.tofino.terms import signed


def tables(*specs):
    text = "".join(
        f"action a{i}() {{ {action} }} table t{i} {{ key = {{ {key}; }} actions = {{ a{i}; }} "
        f"{more} }}\n"
        for i, (key, action, more) in enumerate(specs)
    )
    return {"locals": text}


def placed(program):
    return [stage for name, stage in sorted(program.stages().items()) if name.startswith("table")]


def two(tna, first, second, body="t0.apply(); t1.apply();", **parts):
    key = "hdr.h.d : exact"
    return placed(tna(body, **tables((key, first, ""), (key, second, "")), **parts))


def test_a_reader_follows_its_writer(tna):
    assert two(tna, "hdr.h.a = 1;", "hdr.h.b = hdr.h.a;") == [0, 1]


def test_a_writer_may_share_the_stage_of_an_earlier_reader(tna):
    assert two(tna, "hdr.h.b = hdr.h.a;", "hdr.h.a = 1;") == [0, 0]


def test_tables_that_exclude_each_other_share_a_stage(tna):
    arms = "if (hdr.h.c == 0) { t0.apply(); } else { t1.apply(); }"
    assert two(tna, "hdr.h.a = 1;", "hdr.h.a = 2;", arms) == [0, 0]
    early = "if (hdr.h.c == 0) { t0.apply(); exit; } t1.apply();"
    assert two(tna, "hdr.h.a = 1;", "hdr.h.a = 2;", early) == [0, 0]


def test_two_fields_of_one_container_are_written_in_different_stages(tna):
    fields = "bit<4> a; bit<4> b; bit<8> d;"
    assert two(tna, "hdr.h.a = 1;", "hdr.h.b = 2;", fields=fields) == [0, 1]


def test_a_large_table_spreads_over_stages(tna):
    program = tna("t0.apply();", **tables(("hdr.h.d : ternary", "hdr.h.a = 1;", "size = 30000;")))
    assert placed(program) == [2]
    assert [stage["TCAM blocks"] for stage in program.image().usage[:3]] == [24, 24, 11]


def test_a_stage_holds_four_registers(tna):
    declared = "".join(f"Register<bit<8>, bit<8>>(4, 0) r{i};" for i in range(5))
    program = tna("".join(f"r{i}.write(0, 1);" for i in range(5)), locals=declared)
    assert [stage["meter ALUs"] for stage in program.image().usage[:2]] == [4, 1]


def test_the_users_of_a_register_meet_in_one_stage(tna):
    body = """if (hdr.h.a == 0) { hdr.h.b = r.read(0); }
              else { hdr.h.c = hdr.h.c + 1; r.write(0, hdr.h.c); }"""
    program = tna(body, locals="Register<bit<8>, bit<8>>(4, 0) r;")
    stages = program.stages()
    assert stages["I.r.read"] == stages["I.r.write"] == 1
    assert program.sends("packet 0 01000400\npacket 0 00000000") == ["1:01000500", "1:00050000"]


def test_a_swap_in_one_action_reads_the_values_that_entered_the_stage(tna):
    swap = "action f() { bit<8> t = hdr.h.a; hdr.h.a = hdr.h.b; hdr.h.b = t; }"
    program = tna("f();", locals=swap)
    assert not any(program.image().ingress.stages[1:])
    assert program.sends("packet 0 01020304") == ["1:02010304"]


def test_a_carry_links_the_containers_of_a_wide_sum(tna):
    program = tna("hdr.h.a = hdr.h.a + 1; hdr.h.b = hdr.h.b - 1;", fields="bit<48> a; bit<48> b;")
    assert program.sends("packet 0 0000ffffffff 000100000000") == ["1:0001000000000000ffffffff"]
    stage = program.image().ingress.stages[0]
    assert sum(i.takes_carry for t in stage for i in t.actions[0].instructions) == 2


def test_a_sum_leaves_its_neighbour_alone(tna):
    program = tna("hdr.h.b = hdr.h.b + 1;", fields="bit<4> a; bit<4> b;")
    assert program.sends("packet 0 2f") == ["1:20"]


UNSET = """bit<8> used = hdr.h.a + 0x10; hdr.h.b = hdr.h.b + used;
           bit<8> unset; hdr.h.c = hdr.h.b + unset;"""


def test_an_uninitialized_local_shows_the_field_that_it_overlays(tna):
    assert tna(UNSET).sends("packet 0 01000000") == ["1:01112200"]


def test_pragmas_keep_a_field_at_zero(tna):
    for pragma in ('@pa_no_overlay("ingress", "unset")', "@pa_auto_init_metadata"):
        program = tna(UNSET, top=f"{pragma} const bit<8> ANY = 0;")
        assert program.sends("packet 0 01000000") == ["1:01111100"]


EITHER = """transition select(hdr.h.a) { 0: x; default: y; } }
    state x { pkt.extract(hdr.x); transition accept; }
    state y { pkt.extract(hdr.y); transition accept;"""


def test_an_invalid_header_shows_the_header_that_it_overlays(tna):
    program = tna("hdr.h.b = hdr.x.v; hdr.h.c = hdr.y.v;", parser=EITHER)
    assert program.sends("packet 0 01000000 77") == ["1:0177770077"]


def test_a_write_to_an_invalid_header_damages_nothing(tna):
    program = tna("hdr.x.v = 0xee; hdr.h.c = hdr.y.v;", parser=EITHER)
    assert program.sends("packet 0 01000000 77") == ["1:0100770077"]


def test_overlapping_arguments_are_copied_in_and_out(tna):
    inner = "control C(inout data_t h, inout bit<8> a) { apply { a = a + 1; h.a = 9; h.b = a; } }"
    assert tna("C.apply(hdr.h, hdr.h.a);", top=inner).sends("packet 0 01000000") == ["1:02020000"]


def test_exit_in_an_action_copies_out_and_ends_the_control(tna):
    program = tna("f(hdr.h.a); hdr.h.b = 9;", locals="action f(out bit<8> a) { a = 7; exit; }")
    assert program.sends("packet 0 00000000") == ["1:07000000"]


def test_loops_are_unrolled(tna):
    body = """for (bit<8> i = 1; i < 4; i = i + 1) {
                  if (hdr.h.b == i) { break; } hdr.h.a = hdr.h.a + i; }"""
    assert tna(body).sends("packet 0 00030000\npacket 0 00000000") == ["1:03030000", "1:06000000"]


def test_wide_signed_bounds_near_zero_fit_a_gateway(tna):
    program = tna("if (hdr.h.a < -3) { hdr.h.b = 1; }", fields="int<32> a; bit<8> b;")
    values = {"fffffffc": 1, "fffffffd": 0, "80000000": 1, "7fffffff": 0, "00000000": 0}
    script = "\n".join(f"packet 0 {value}00" for value in values)
    assert program.sends(script) == [f"1:{value}0{below}" for value, below in values.items()]


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(0, 63), st.integers(0, 63), st.booleans())
def test_the_rows_of_a_range_match_just_its_values(low, high, is_signed):
    number = (lambda bits: signed(bits, 6)) if is_signed else int
    rows = range_pattern(low, high, 6, is_signed).ternary(6)
    for key in range(64):
        matched = any(key & mask == value for value, mask in rows)
        assert matched == (number(low) <= number(key) <= number(high))
