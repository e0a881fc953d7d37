"""The YAML files that users write: campaigns, deviations and baselines."""

import pytest

import p4stf
from p4conform.campaign.baseline import Accepted, load_baseline, write_baseline
from p4conform.campaign.deviations import Evidence, load_deviations, shipped_files
from p4conform.campaign.plan import load_plan
from p4conform.case import Case
from p4conform.documents import DocumentError
from p4conform.oracle.verdicts import Verdict
from p4interp.frontend import SourceOptions

CAMPAIGN = """\
# Café
targets: [tofino]
corpora:
  - path: mes tests
    define: [no]
fuzz:
  seed: 010
  time: 1h30m
"""


@pytest.fixture
def saved(tmp_path):
    (tmp_path / "mes tests").mkdir()

    def save(content):
        path = tmp_path / "file.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.mark.parametrize(
    "content",
    [
        CAMPAIGN.encode("utf-8-sig"),
        CAMPAIGN.encode("utf-16"),
        CAMPAIGN.encode("utf-16-be"),
        CAMPAIGN.encode("latin-1"),
        CAMPAIGN.replace("\n", "\r\n"),
        CAMPAIGN.replace("\n  ", "\n\t"),
        CAMPAIGN.replace("  ", "\t"),
        CAMPAIGN.replace(": ", ":\t"),
        CAMPAIGN.rstrip(),
    ],
)
def test_a_campaign_reads_the_same_however_it_is_saved(saved, content):
    clean = load_plan(saved(CAMPAIGN))
    assert (clean.fuzzing.seed, clean.fuzzing.seconds) == (10, 5400)
    assert clean.corpora[0].source.defines == ("no",)
    assert load_plan(saved(content)) == clean


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("targets: tofino\nfuzz:\n  cuont: 1", r":3: .*no key `cuont`; did you mean `count`"),
        ("target: tofino", "did you mean `targets`"),
        ("targets: tofnio", "did you mean `tofino`"),
        ("fuzz: {count: 1}", "needs `targets`"),
        ("targets: tofino\ntargets: p4c", ":2: .*given twice"),
        ("targets: tofino\nfuzz: {count: -1}", "whole number"),
        ("targets: tofino\nfuzz: {time: 1:30}", "not a duration"),
        ("targets: tofino\ncorpora: [absent]", "relative to this file"),
        ("targets: tofino\ncorpora: [{path: mes tests, name: ../up}]", "cannot name a corpus"),
        ("version: 2\nnovelty: 1", "upgrade p4conform"),
        ("targets: [tofino", "not valid YAML"),
        ("targets: &loop [*loop]", "single value"),
        ("targets: !!python/object/apply:os.abort []", "at least one target"),
        pytest.param("- " * 20_000, "nested too deeply", id="deep"),
        ("a: \x07", "control character"),
        ("", "empty"),
    ],
)
def test_a_bad_campaign_names_the_line_and_the_cause(saved, content, message):
    with pytest.raises(DocumentError, match=f"file.yaml.*{message}"):
        load_plan(saved(content))


def deviation(saved, match):
    return load_deviations(saved(f"deviations: [{{id: d, targets: bmv2, why: w, {match}}}]"))[0]


def test_a_deviation_needs_all_of_its_conditions(saved):
    known = deviation(saved, "match: {verdict: violation, program: [exit, switch]}")

    def matches(target="bmv2:native", verdict=Verdict.VIOLATION, program="switch exit"):
        return known.matches(Evidence(target, verdict, "", frozenset(), program))

    assert matches()
    assert not matches(target="tofino")
    assert not matches(verdict=Verdict.CRASH)
    assert not matches(program="exit")
    assert not matches(program=None)


@pytest.mark.parametrize(
    ("match", "message"),
    [
        ("match: {verdict: crash}", "would hide every finding"),
        ("match: {verdict: crash, message: '('}", "not a regular expression"),
        ("match: {verdict: crash, message: m}, turn_down: exitt", "did you mean `exit`"),
    ],
)
def test_a_bad_deviation_is_refused(saved, match, message):
    with pytest.raises(DocumentError, match=message):
        deviation(saved, match)


def test_the_shipped_deviations_load():
    assert all(map(load_deviations, shipped_files()))


def test_a_baseline_keeps_its_reproducers(tmp_path):
    script = p4stf.parse("packet 0 01\nexpect 1 02")
    case = Case("program", "a: b\n\t# é \n", script, SourceOptions(std="p4-14"))
    entries = [
        Accepted("no", "crash", "null", ("bmv2",), case, "a note"),
        Accepted("test: x", "fail", "x fails", case="suite/x.stf"),
    ]
    write_baseline(tmp_path / "baseline.yaml", entries)
    assert list(load_baseline(tmp_path / "baseline.yaml").values()) == entries
