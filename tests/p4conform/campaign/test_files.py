"""The YAML file of a campaign."""

import pytest

from p4conform.campaign.plan import load_plan
from p4conform.documents import DocumentError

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
