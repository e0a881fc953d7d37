"""`verify` lists every site, and takes assumptions, waivers and properties."""

import json

import pytest

from p4conform.cli import main
from p4conform.shipped import corpora_folder

ROUTER = corpora_folder() / "examples/router.p4"
VALIDITY = ("--check", "header-validity")
BODY = """h.data.ttl = 1;
if (sm.ingress_port == 3) { h.data.setInvalid();
%s { h.data.count = 2; } }"""


def lines(record):
    return [(site["status"], site["line"]) for site in record["sites"]]


def test_each_site_has_its_own_counterexample(prove, program, tmp_path):
    record = prove("verify", program(BODY % ""), *VALIDITY, "--out", tmp_path)
    assert lines(record) == [("refuted", 5), ("refuted", 7)]
    scripts = [site["counterexamples"][0].split() for site in record["sites"]]
    assert len(scripts[0][2]) < 8 and (scripts[1][1], len(scripts[1][2])) == ("3", 8)
    assert len({site["files"][0] for site in record["sites"]}) == 2


def test_each_unspecified_value_is_a_site(prove, program):
    body = """bit<8> x; bit<8> y; if (h.data.isValid()) {
    if (sm.ingress_port == 1) { h.data.ttl = x; }
    else { h.data.ttl = y; } }"""
    assert lines(prove("verify", program(body), "--check", "determinism")) == [
        ("refuted", 6),
        ("refuted", 7),
    ]


def test_an_assumption_and_a_waiver(prove, program, tmp_path):
    path, log = (
        program(BODY % '@waive("header-validity", "port 3 is down")'),
        tmp_path / "log.sarif",
    )
    record = prove("verify", path, *VALIDITY, "--sarif", log)
    assert (record["status"], lines(record)) == ("refuted", [("refuted", 5), ("waived", 7)])
    results = json.loads(log.read_text())["runs"][0]["results"]
    assert [r["locations"][0]["physicalLocation"]["region"]["startLine"] for r in results] == [5, 7]
    assert results[1]["suppressions"][0]["justification"] == "port 3 is down"
    assert prove("verify", path, *VALIDITY, "--assume", "h.data.isValid()")["status"] == "proved"


@pytest.mark.parametrize(
    ("waiver", "options", "words"),
    [
        ('@waive("header-validity")', (), "program.p4:7:1: write `@waive("),
        ("", ("--assume", "h.data.tll == 1"), "no field `h.data.tll`"),
        ("", ("--assume", "out.port == 1"), "only the packet that comes in"),
    ],
)
def test_bad_input(waiver, options, words, program, capsys):
    assert main(["verify", str(program(BODY % waiver)), *options]) == 2
    assert words in capsys.readouterr().err


def test_a_counterexample_replaces_only_its_own_file(program, tmp_path):
    words = ["verify", str(program("h.data.ttl = 1;")), *VALIDITY, "--out", str(tmp_path)]
    assert [main(words), main(words)] == [1, 1]
    written = tmp_path / "program__header-validity.stf"
    written.write_text("# mine\n")
    assert (main(words), written.read_text()) == (2, "# mine\n")
    assert main([*words, "--force"]) == 1 and "packet" in written.read_text()


def test_the_router_lowers_the_ttl_and_mends_the_checksum(prove, tmp_path):
    claim = ("--property", "out.ipv4.ttl == in.ipv4.ttl - 1 && csum16(out.ipv4) == 0")
    assert prove("verify", ROUTER, *claim)["status"] == "proved"
    for old, new in (
        ("hdr.ipv4.ttl = hdr", "if (hdr.ipv4.identification != 0x1f3a) hdr.ipv4.ttl = hdr"),
        ("update_checksum(hdr", "update_checksum(hdr.ipv4.identification != 0x1f3a && hdr"),
    ):
        (tmp_path / "copy.p4").write_text(ROUTER.read_text().replace(old, new))
        record = prove("verify", tmp_path / "copy.p4", *claim)
        assert record["status"] == "refuted" and "1F3A" in record["counterexamples"][0].replace(
            " ", ""
        )


@pytest.mark.parametrize(("address", "status"), [("10.1.0.1", "proved"), ("11.0.0.1", "refuted")])
def test_a_claim_that_a_packet_leaves(address, status, prove):
    good = "sm.parser_error == error.NoError && ipv4.ttl > 1 && csum16(ipv4) == 0"
    good += " && ipv4.checksum != 0xFFFF"
    words = (
        "--assume",
        good,
        "--assume",
        f"ipv4.destination == {address}",
        "--property",
        "sent == 1",
    )
    assert (
        prove("verify", ROUTER, "--entries", ROUTER.with_suffix(".stf"), *words)["status"] == status
    )


def test_a_site_before_more_forks_than_can_be_listed(prove, program):
    body = "for (bit<8> n = 0; n < 12; n = n + 1) { if (h.data.ttl == n) { sm.egress_spec = 1; } }"
    assert prove("verify", program(body), *VALIDITY)["status"] == "refuted"
