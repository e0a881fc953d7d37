import contextlib
import random

import pytest

import p4stf as stf
from p4stf import parse, render

EVERY_FORM = """\
add t 5 hdr.a:0x0A** "b[7:4]":0b1*0 c$1.d:0xa00/8 e:0x1&&&0x3 f:0x1->0x9 act(x:0x1, y:-0x2) = A
setdefault ingress.t NoAction()
remove t 5 hdr.a:10
remove t
remove all
packet 3 00FF
expect 3 0*FF $
expect 3 .0001***1 FF
expect 4
no_packet
allow 1 00FF $, 0b10** 0*
allow none
check_digest 0x1 *
check_digest none
wait
clock 1000
check_counter c($A) packets >= 2
check_counter c(1)
check_register r(1) lo == 0x11
counter_read c 1
counter_write c 1 2 3
register_read r 1
register_write r 1 -2
register_reset r
meter_get_rates m 1
meter_set_rates m 1 0.0000001:10 2.5:20
meter_array_set_rates m 1.0:10
mc_mgrp_create 1
mc_node_create 7 1 2
mc_node_update 0 3
mc_node_associate 1 0
mirroring_add 1 2
mirroring_add_mc 1 2
mirroring_delete 1
mirroring_get 1
selector p 0 add 17 19
$(echo "a; # b")
"""


def test_every_command_has_a_form_that_prints_as_it_was_written():
    script = parse(EVERY_FORM)
    assert {type(command) for command in script.commands} == set(stf.Command.__args__)
    assert render(script) == EVERY_FORM


def test_an_entry_is_taken_apart():
    assert parse(EVERY_FORM).commands[0] == stf.Add(
        "t",
        (
            stf.Key("hdr.a", stf.Number(0x0A00, 16, 0xFF)),
            stf.Key("b[7:4]", stf.Number(0b100, 3, 0b010)),
            stf.Key("c$1.d", stf.Prefix(0x0A00, 8)),
            stf.Key("e", stf.Masked(1, 3)),
            stf.Key("f", stf.Range(1, 9)),
        ),
        stf.ActionCall("act", (stf.Argument("x", 1), stf.Argument("y", -2))),
        priority=5,
        label="A",
    )


def test_wildcards_of_an_expectation():
    assert parse("expect 1 a* .0001***1$").commands == (
        stf.Expect(1, b"\xa0\x11", b"\x0f\x0e", exact=True),
    )


def test_unknown_bits_widen_to_whole_digits():
    assert render(stf.Script((stf.Expect.of(1, b"\xab\xcd", b"\x01\x00"),))) == "expect 1 A*CD $\n"


@pytest.mark.parametrize(
    ("loose", "plain"),
    [
        ("add t k:1 a(x:1 y:2); wait;", "add t k:1 a(x:1, y:2)\nwait"),
        ("add t k:1 a", "add t k:1 a()"),
        ("check_counter c(0) BYTES = 4", "check_counter c(0) bytes == 4"),
        ("PACKET\t1\t0 a Bc # caf\xe9", "packet 1 0ABC"),
        ('add "t#1" k:0XaB a()', 'add "t#1" k:0xAB a() # note'),
    ],
)
def test_loose_spellings(loose, plain):
    assert parse(loose) == parse(plain)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1"]
)
def test_files_as_people_save_them(tmp_path, encoding, newline):
    path = tmp_path / "r\xe9seau 1.stf"
    path.write_bytes(newline.join(["# caf\xe9 \x85 x", "", "packet 1 0a"]).encode(encoding))
    (packet,) = stf.parse_file(path).commands
    assert (packet, packet.line) == (stf.Packet(1, b"\n"), 3)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("packet 0 00 1", "odd number of hex digits (3)"),
        ("expect 0 0** $", "odd number of hex digits (3)"),
        ("packet 0 0g", "`g` is not a hex digit"),
        ("packet 0 0*", "only `expect` may hold `*`"),
        ("packet 0", "write `packet PORT BYTES`"),
        ("packet -1 00", "a port cannot be negative"),
        ("expect 0 00 $ 00", "`$` is not a hex digit"),
        ("pakcet 0 00", "did you mean `packet`?"),
        ("add t k:1", "expected an action"),
        ("add t k:1 a(x:0x*)", "only a key may hold `*`"),
        ("wait 1", "expected the end of the line, found `1`"),
        ("mirroring_add 1", "write `mirroring_add SESSION PORT`"),
        ("register_write r 0 " + "9" * 5000, "limit of 4096 digits"),
        ("register_write r 0 0x" + "f" * 4000, "limit of 12288 bits"),
    ],
    ids=lambda text: text[:30],
)
def test_a_malformed_line_is_named_with_its_cause(line, complaint):
    with pytest.raises(stf.StfError) as raised:
        parse(f"wait\n{line}\n", "t.stf")
    assert str(raised.value).startswith("t.stf:2: ")
    assert complaint in str(raised.value)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(stf.StfError, match=r"gone\.stf: cannot be read"):
        stf.parse_file(tmp_path / "gone.stf")


@pytest.mark.parametrize("count", [5000, pytest.param(200_000, marks=pytest.mark.slow)])
def test_a_damaged_line_is_refused_or_survives_printing(count):
    chooser = random.Random(0)
    lines = EVERY_FORM.encode().splitlines()
    pieces = [bytes([n]) for n in range(256)] + EVERY_FORM.encode().split() * 2
    accepted = 0
    for _ in range(count):
        line = bytearray(chooser.choice(lines))
        for _ in range(chooser.randint(1, 3)):
            start = chooser.randrange(len(line) + 1)
            line[start : start + chooser.randrange(4)] = chooser.choice(pieces)
        script = None
        with contextlib.suppress(stf.StfError):
            script = parse(bytes(line))
        if script:
            accepted += 1
            assert parse(render(script)) == script, line
    assert accepted > count / 50


def test_the_public_suites_survive_printing(shared):
    paths = list((shared / "suites").rglob("*.stf"))
    assert paths
    for path in paths:
        script = stf.parse_file(path)
        assert parse(render(script)) == script, path


def test_addresses_are_numbers_of_their_width():
    written = "add t a:10.0.0.0/8 b:aa:bb:c:0:0:1 c:::1 d:1.0.0.1..1.0.0.9 go(e:2001:db8::)"
    plain = (
        f"add t a:0x0a000000/8 b:0xaabb0c000001 c:0x{1:032x} d:0x1000001..0x1000009 "
        f"go(e:{0x20010DB8 << 96})"
    )
    assert stf.parse(written) == stf.parse(plain)
    with pytest.raises(stf.StfError, match="is not an IPv4, IPv6 or MAC address"):
        stf.parse("add t a:10.0.0.256 go()")
