import pytest

from p4stf import Number, StfError, parse
from p4stf import entries as e


def added(keys, action="a()"):
    return parse(f"add t {keys} {action}").commands[0]


@pytest.mark.parametrize(
    ("written", "meant"),
    [("c.t", "c.t"), ("t", "c.t"), ("ct", "c.ct"), ("c_t", "c.t"), ("_NoAction", "NoAction")],
)
def test_a_name_may_be_short(written, meant):
    assert e.resolve_name(written, ["c.t", "c.ct", "NoAction"], "table") == meant


def test_a_name_that_is_ambiguous_or_unknown_gets_the_choices():
    with pytest.raises(StfError, match=r"ambiguous; write one of `a\.t`, `b\.t`"):
        e.resolve_name("t", ["a.t", "b.t"], "table")
    with pytest.raises(StfError, match=r"no table named `rout`; did you mean `c\.route`"):
        e.resolve_name("rout", ["c.route", "c.zzz"], "table")


@pytest.mark.parametrize(
    ("written", "place"),
    [("hdr.a.f", 0), ("a.f", 0), ("s$1.g", 1), ("a", 2), ("a.valid", 2), ("key.field1", 1)],
)
def test_key_names(written, place):
    matches = e.resolve_keys(added(f"{written}:7").keys, ["hdr.a.f", "hdr.s[1].g", "hdr.a.$valid$"])
    assert matches == [Number(7) if n == place else None for n in range(3)]


def test_fields_of_one_name_are_filled_in_order():
    assert e.resolve_keys(added("f:1 f:2").keys, ["h.f", "h.f"]) == [Number(1), Number(2)]


def test_arguments_are_put_in_declared_order_and_all_are_needed():
    call = added("k:0", "a(y:2, x:1)").action
    assert e.resolve_arguments(call, ["x", "y"]) == [1, 2]
    with pytest.raises(StfError, match="needs a value for `z`"):
        e.resolve_arguments(call, ["x", "y", "z"])


@pytest.mark.parametrize(
    ("reading", "written", "width", "meant"),
    [
        (e.as_exact, "-1", 8, 255),
        (e.as_exact, "0x05/8", 8, 5),
        (e.as_ternary, "0x*1", 8, (1, 0x0F)),
        (e.as_ternary, "0x01", 16, (1, 0x00FF)),
        (e.as_ternary, "1", 16, (1, 0xFFFF)),
        (e.as_ternary, "0x1**", 9, (0x100, 0x100)),
        (e.as_ternary, "0xff/4", 8, (0xF0, 0xF0)),
        (e.as_prefix, "0x0a**", 16, (0x0A00, 8)),
        (e.as_prefix, "0x1f*", 9, (0x1F0, 5)),
        (e.as_prefix, "5", 8, (5, 8)),
        (e.as_prefix, "0xff&&&0xc0", 8, (0xC0, 2)),
        (e.as_range, "3..9", 8, (3, 9)),
        (e.as_range, "0x1*", 8, (0x10, 0x1F)),
    ],
)
def test_key_values(reading, written, width, meant):
    assert reading(added(f"k:{written}").keys[0].match, width) == meant


@pytest.mark.parametrize(
    ("reading", "written"),
    [
        (e.as_exact, "256"),
        (e.as_exact, "-129"),
        (e.as_exact, "0x1*"),
        (e.as_prefix, "0x*1"),
        (e.as_prefix, "1/9"),
        (e.as_ternary, "1->2"),
    ],
)
def test_values_that_a_byte_key_cannot_take(reading, written):
    with pytest.raises(StfError):
        reading(added(f"k:{written}").keys[0].match, 8)


def test_a_key_that_is_left_out_matches_everything():
    assert (e.as_ternary(None, 8), e.as_prefix(None, 8)) == ((0, 0), (0, 0))
    assert e.as_range(None, 8) == (0, 255)
