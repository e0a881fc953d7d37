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
