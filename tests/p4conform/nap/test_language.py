"""What NAP reads, and what it refuses with a place and a cause."""

import random
import re

import pytest

from p4conform.nap import tree as n
from p4conform.nap.parser import parse
from p4conform.nap.sizing import choose_sizes
from p4conform.shipped import corpora_folder
from p4interp.diagnostics import ProgramError, UnsupportedError

FOLD = """type k = {{int<32> a}}
type s = {{{state}}}
fun s init(pkt_t p) {{ return {{{init}}}; }}
fun s upd(pkt_t p, s o) {{ return {{{upd}}}; }}
fun int<32> read(s o) {{ return {read}; }}
global FoldDict.t<k> d = FoldDict.create({direction}, {window}, Fold(init, upd, read));
global ExistDict.t<k> e = ExistDict.create(over, since(1), Exist());
handle pkt_in(pkt_t p) {{ {body} }}
"""
PARTS = {
    "state": "int<32> x; int<32> y",
    "init": "x = 0; y = p.tcp.seq",
    "upd": "x = o.x + 1; y = o.y",
    "read": "o.x",
    "direction": "over",
    "window": "since(sec(1))",
    "body": "",
}
D, E = "FoldDict.add(d, {a = p.ip.src});", "ExistDict.add(e, {a = p.ip.src});"


def program(**parts):
    return parse(FOLD.format(**PARTS | parts), "a.nap")


@pytest.mark.parametrize(
    ("parts", "line", "words"),
    [
        ({"upd": "x = o.x * p.ip.len; y = 0"}, 4, "cannot multiply"),
        ({"upd": "x = o.x << 1; y = 0"}, 4, "it has no <<"),
        ({"upd": "x = o.x + o.y; y = 0"}, 4, "at most one field of the state"),
        ({"upd": "x = o.x + p.tcp.seq + 1; y = 0"}, 4, "only one operation"),
        ({"upd": "x = p.tcp.ack; y = p.ip.len"}, 4, "ip.len is a third field"),
        ({"upd": "x = 1 if o.x > 1 && o.x < 9 else 2; y = 1 if o.y > 1 else 0"}, 4, "third comp"),
        ({"upd": "x = 1 if o.x > 1 else 2 if o.y > 1 else 3; y = 0"}, 4, "two results"),
        ({"upd": "x = 1 if o.x > o.y else 2; y = 0"}, 4, "a comparison takes at most one"),
        ({"upd": "x = 1 if (o.x & 1) == 0 else 2; y = 0"}, 4, "only sums and differences"),
        ({"upd": "x = 1"}, 4, "no value for y"),
        ({"upd": "x = p.ethernet.src; y = 0"}, 4, "48 bits, but x has 32"),
        ({"read": "o.x + 1"}, 5, "return one field"),
        ({"state": "int<32> x; int<16> y", "init": "x = 0; y = 0"}, 6, "must all have"),
        ({"state": "int x; int y; int z", "init": "x=0;y=0;z=0", "upd": "x=0;y=0;z=0"}, 6, "3 f"),
        ({"window": "within(sec(9), sec(9))"}, 6, "second bound must be larger"),
        ({"window": "since(sec(INTV))"}, 6, "-D INTV="),
        ({"window": "last(usec(5))"}, 6, "from 1 ms"),
        ({"direction": "most"}, 6, "exact, over, under or approx"),
        ({"body": D + D}, 8, "reach d twice"),
        ({"body": f"if (p.ip.ttl) {{ {D}{E} }} else {{ {E}{D} }}"}, 8, "on another path"),
        ({"body": "CountDict.add(e, {a = 1});"}, 8, "e is an ExistDict"),
        ({"body": "bool b = ExistDict.add(e, {a = 1});"}, 8, "add has no result"),
        ({"body": "if (ExistDict.query(e, {a = 1})) { }"}, 8, "whole value of an assignment"),
        ({"body": "p.monitor = p.ip.tll;"}, 8, "did you mean ip.ttl"),
        ({"body": "bool syn = p.tcp.flags[1:1];"}, 8, "either end; test the bit with a mask"),
        ({"window": "since(min(1) + 30)"}, 6, "+"),
        ({"body": "p.ip.ttl = 1;"}, 8, "cannot be set"),
        ({"body": "p.drop_ctl = 8;"}, 8, "8 does not fit the 3 bits"),
    ],
)
def test_a_refusal_has_a_line_and_a_cause(parts, line, words):
    with pytest.raises(ProgramError, match=re.escape(words)) as raised:
        program(**parts)
    assert raised.value.diagnostics[0].position[:2] == ("a.nap", line)


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"direction": "exact"}, "2\\^32 keys.*choose over, under or approx"),
        ({"window": "within(sec(99), sec(100))"}, "needs 100 panes"),
        ({"body": "int x = p.ip.src;" + "x = x + p.ip.dst;" * 13 + "p.monitor = x[0:7];"}, "12 st"),
    ],
)
def test_what_no_pipeline_holds_is_refused(parts, words):
    with pytest.raises(ProgramError, match=words):
        choose_sizes(program(**parts), keys=100, rate=0)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("p.ip.src[0:7]", 0x12),
        ("p.hdr.ip.src[7:0]", 0x78),
        ("p.ip.ttl - 4", 255),
        ("p.ip.ttl |-| 4", 0),
        ("p.ip.ttl |+| 254", 255),
        ("7 if p.ip.ttl == 3 && !p.ip.tos else 9", 7),
        ("1 + 2 * 3 << 1", 14),
        ("((1 if p.ip.ttl else 0) + (1 if p.ip.src else 0))[7:0]", 2),
        ("((200 if p.ip.ttl else 100) + 100 >> 1)[7:0]", 150),
        ("((1 if p.ip.ttl else 0) << 4)[7:0]", 16),
        ("(1 if p.ip.ttl else 0) | 8", 9),
    ],
)
def test_values(text, value):
    (assignment,) = (made := program(body=f"int<8> v = {text};")).handler
    given = {"ip.src": 0x12345678, "ip.ttl": 3}
    assert n.evaluate(assignment.value, {f: given.get(f.name, 0) for f in made.fields()}) == value


def test_the_programs_of_the_thesis_are_read_as_printed(shared):
    text = (shared / "papers/pan-semantics-bloom-nap.txt").read_text()
    listings = re.findall(r"```\n([^`]+)```\s*Figure ([4A]\.\d)", text)
    figures = {name: re.sub(r"(?m)^\d+", "", listing) for listing, name in listings}
    programs = [figures["4.1"] + figures["4.4"], *(figures[f"A.{n}"] for n in range(1, 10))]
    programs += [figures[name] + "handle h(pkt_t p) { }" for name in ("4.5", "4.6")]
    read = [parse(each, "a.nap", ["L0=60", "HI=90", "INTV=60", "THR=100"]) for each in programs]
    assert [len(each.dictionaries) for each in read] == [1] * 7 + [2] * 3 + [0, 1]


def test_damaged_programs_are_read_or_refused():
    files = sorted((corpora_folder() / "nap").glob("*.nap"))
    texts = [re.findall(r"\w+|\S", re.sub("//.*", "", file.read_text())) for file in files]
    refused = 0
    for seed in range(500):
        rng = random.Random(seed)
        words = list(rng.choice(texts))
        at = rng.randrange(len(words))
        words[at : at + rng.randint(0, 2)] = rng.choices(
            [*words, "-1", "9" * 200], k=rng.randint(0, 2)
        )
        try:
            parse(re.sub(r"(?<=[-+|=<>.]) (?=[-+|=>.])", "", " ".join(words)), "a.nap")
        except (ProgramError, UnsupportedError):
            refused += 1
    assert 300 < refused < 500
