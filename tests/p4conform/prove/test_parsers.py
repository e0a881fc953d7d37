import pytest
import yaml

from p4conform.shipped import corpora_folder

FOLDER = corpora_folder() / "proofs" / "parsers"
CASES = yaml.safe_load((FOLDER / "cases.yaml").read_text())["cases"]
LARGE = (
    "edge",
    "service-provider",
    "datacenter",
    "enterprise",
    "variable-length",
    "translation-validation",
)
NAMES = [pytest.param(n, marks=pytest.mark.slow) if n in LARGE else n for n in CASES]


def changed(name, old, new, folder):
    text = (FOLDER / name).read_text()
    assert old in text
    (folder / name).write_text(text.replace(old, new))
    return folder / name


@pytest.mark.parametrize("name", NAMES)
def test_case_study_is_proved(name, prove):
    case = CASES[name]
    files = [FOLDER / each for each in case["files"]]
    assert prove("equiv", *files, *case.get("options", ()))["status"] == "proved"


@pytest.mark.parametrize("name", NAMES)
def test_one_bit_change_is_refuted(name, prove, tmp_path):
    case = CASES[name]
    other = changed(case["files"][1], *case["change"], tmp_path)
    record = prove(
        "equiv", FOLDER / case["files"][0], other, "-I", FOLDER, *case.get("options", ())
    )
    assert record["status"] == "refuted"
    assert record["counterexamples"][0].startswith("packet ")


def test_branch_on_an_uninitialized_header_is_refuted(prove, tmp_path):
    path = changed("header-initialization.p4", "h.vlan = { 0 };", "", tmp_path)
    record = prove("equiv", path, path)
    assert record["status"] == "refuted"
    assert "unspecified" in record["message"]


def test_lenient_parser_differs_without_its_filter(prove):
    path = FOLDER / "lenient-and-strict.p4"
    record = prove("equiv", path, path, "--parser-a", "Lenient", "--parser-b", "Strict")
    assert record["message"] == "only the first accepts this packet"


COUNTING = """#include <core.p4>
header byte_t { bit<8> v; }
parser P(packet_in pkt, out byte_t h) {
    bit<8> turns = 0;
    state start {
        pkt.extract(h);
        turns = turns + 1;
        transition select(h.v, turns) { %s (0, _): accept; default: start; }
    }
}
"""


@pytest.mark.parametrize(("turn", "status"), [(7, "refuted"), (200, "inconclusive")])
def test_a_difference_deep_in_a_loop_is_never_proved_away(turn, status, prove, tmp_path):
    (tmp_path / "a.p4").write_text(COUNTING % "")
    (tmp_path / "b.p4").write_text(COUNTING % f"(0, {turn}): reject;")
    assert prove("equiv", tmp_path / "a.p4", tmp_path / "b.p4")["status"] == status


TYPES = """#include <core.p4>
header byte_t { bit<8> v; }
header nibbles_t { bit<4> high; bit<4> low; }
header options_t { varbit<16> v; }
struct pair_t { bit<4> a; bit<4> b; }
"""
ONE = "state start { pkt.extract(h); transition accept; }"
SPIN = "state start { transition select(pkt.lookahead<bit<8>>()) { 7: start; default: rest; } }"
REST = "state rest { pkt.extract(h); transition accept; }"
KEYED = "state start { pkt.extract(h); transition select(%s) { %s: accept; } }"
SET = "state start { pkt.extract(h); x = %s; transition accept; }"
SIZED = "state start { pkt.extract(h); pkt.advance((bit<32>) (h.v & 3)); transition accept; }"
IN_SET = "value_set<pair_t>(2) s; " + KEYED % ("h.v[7:4], h.v[3:0]", "s")
UNSET = "byte_t u; " + KEYED % ("u.v", "0x42: reject; default")


def parser(body, parameters="out byte_t h", before=""):
    return f"{TYPES}{before}\nparser P(packet_in pkt, {parameters}) {{ {body} }}\n"


def keyed(key, case, parameter):
    return parser(KEYED % (key, case), f"out byte_t h, {parameter}")


def setting(type_, value, before=""):
    return parser(SET % value, f"out byte_t h, out {type_} x", before)


PAIRS = {
    "a loop that never ends": (parser(SPIN + REST), parser(ONE), "the other never finishes"),
    "a variable that looks ahead": (
        parser("bit<8> x = pkt.lookahead<bit<8>>(); " + KEYED % ("x", "5")),
        parser(KEYED % ("h.v", "5")),
        "proved",
    ),
    "an input": (keyed("m", "0", "in bit<8> m"), keyed("m", "0..1", "in bit<8> m"), "with m = 1"),
    "a header as input": (
        keyed("o.v", "1", "in byte_t o"),
        keyed("~o.v", "254", "in byte_t o"),
        "proved",
    ),
    "errors of the same number": (
        setting("error", "error.A", "error { A, B }"),
        setting("error", "error.B", "error { B, A }"),
        "different results",
    ),
    "errors of the same name": (
        setting("error", "error.A", "error { A, B }"),
        setting("error", "error.A", "error { B, A }"),
        "proved",
    ),
    "enums in another order": (
        setting("e", "e.A", "enum e { A, B }"),
        setting("e", "e.B", "enum e { B, A }"),
        "different results",
    ),
    "a wider field": (setting("bit<8>", "1"), setting("bit<16>", "257"), "different results"),
    "a header cut otherwise": (parser(ONE), parser(ONE, "out nibbles_t h"), "proved"),
    "a header cut otherwise, and changed": (
        parser(ONE),
        parser(ONE.replace("transition", "h.low = 0; transition"), "out nibbles_t h"),
        "different results",
    ),
    "one target for both": (parser(SIZED), parser(SIZED), "proved"),
    "a value set of structs": (parser(IN_SET), parser(IN_SET), "proved"),
    "one value of an unset field": (parser(UNSET), parser(ONE), "for some unspecified values"),
}


@pytest.mark.parametrize("name", PAIRS)
def test_pair(name, prove, tmp_path):
    *sources, expected = PAIRS[name]
    files = [tmp_path / "a.p4", tmp_path / "b.p4"]
    for path, source in zip(files, sources, strict=True):
        path.write_text(source)
    record = prove("equiv", *files)
    assert record["status"] == ("proved" if expected == "proved" else "refuted")
    assert expected in record["status"] + record["message"]


@pytest.mark.parametrize(
    ("parameter", "test", "status"),
    [
        ("in T given", "given.isValid()", "refuted"),
        ("inout T given", "!given.isValid()", "refuted"),
        ("in error given", "given != error.NoMatch", "refuted"),
        ("inout U given", "!(given.x.isValid() && given.y.isValid())", "proved"),
        ("in T given", "given.v == given.v", "proved"),
    ],
)
def test_a_caller_may_pass_anything(parameter, test, status, prove, tmp_path):
    for name, condition in (("a", "true"), ("b", test)):
        (tmp_path / f"{name}.p4").write_text(f"""#include <core.p4>
            header T {{ bit<8> v; }} header_union U {{ T x; T y; }}
            parser P(packet_in p, out T h, {parameter}) {{
                state start {{ p.extract(h); verify({condition}, error.NoMatch); transition end; }}
                state end {{ transition accept; }}
            }}""")
    assert prove("equiv", tmp_path / "a.p4", tmp_path / "b.p4")["status"] == status
