"""Deviations and baselines as files: what is read, what is refused, and what an update keeps."""

from pathlib import Path

import pytest
import yaml

import p4stf
from p4conform.case import Case
from p4conform.documents import DocumentError
from p4conform.minimize.subject import Subject
from p4conform.oracle.verdicts import Status, Verdict
from p4conform.report.folder import read_finding
from p4conform.triage.baseline import load_baseline
from p4conform.triage.forms import form_of
from p4conform.triage.record_files import RecordFile
from p4conform.triage.records import KnownBug, Match, load_records, misspelt_targets
from p4interp.frontend import SourceOptions

RELEASED = Path(__file__).parents[2] / "data" / "2a98ec3" / "known"


def entry(key, status=Verdict.CRASH, example=None, **fields):
    match = Match(frozenset({status}))
    return KnownBug(
        key, ("bmv2",), match=match, given_example=example, is_accepted=True, title="t", **fields
    )


@pytest.mark.parametrize("name", ["baseline.yaml", "bmv2-baseline.yaml"])
def test_a_released_baseline_opens_whole(name):
    written = yaml.safe_load((RELEASED / name).read_text())["findings"]
    records = load_baseline(RELEASED / name).records
    assert [(r.id, r.title, list(r.targets), r.example.source) for r in records] == [
        (each["key"], each["title"], each["targets"], each["program"]) for each in written
    ]


def test_released_deviations_open_whole():
    written = yaml.safe_load((RELEASED / "deviations.yaml").read_text())["deviations"]
    records = load_records(RELEASED / "deviations.yaml")
    assert [(r.id, [p.pattern for p in r.match.program], len(r.turn_down)) for r in records] == [
        (each["id"], each["match"].get("program", []), len(each.get("turn_down", ())))
        for each in written
    ]


def test_a_released_finding_opens_and_can_be_an_example(tmp_path):
    finding = read_finding(RELEASED / "finding")
    assert (finding.verdict, finding.evidence.observed[0].data) == (Verdict.VIOLATION, "ee")
    record = {"id": "d", "targets": "bmv2", "why": "w", "example": str(RELEASED / "finding")}
    (tmp_path / "d.yaml").write_text(yaml.safe_dump({"deviations": [record]}))
    assert load_records(tmp_path / "d.yaml")[0].example == finding.case


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"match": {"verdict": "crash"}}, "would hide every finding"),
        ({}, "give an `example`"),
        ({"match": {"message": "("}}, "not a regular expression"),
        ({"match": {"message": "m"}, "turn_down": "exitt"}, "did you mean `exit`"),
        ({"match": {"message": "m"}, "trigger": "exit"}, "needs an `example`"),
        ({"program": "x", "trigger": "saturating-ad"}, "did you mean `saturating-add`"),
        ({"program": "x", "test": "packet 0 010"}, "in `test`"),
    ],
)
def test_a_bad_record_names_its_line_and_the_cause(deviation, fields, message):
    with pytest.raises(DocumentError, match=rf"known.yaml:\d+: .*{message}"):
        deviation(**fields)


def test_a_misspelt_target_is_reported(deviation):
    def warnings(target, running):
        return misspelt_targets(deviation(targets=target, match={"message": "m"}), [running])

    assert "did you mean `bmv2`" in warnings("bmv3", "tofino")[0]
    assert "did you mean `acme`" in warnings("acmee", "lab/acme.yaml")[0]
    assert warnings("bmv2:nativ", "bmv2:native")
    assert not warnings("acme", "lab/acme.yaml") and not warnings("p4c:passes", "tofino")


def test_a_baseline_gives_back_what_was_written(tmp_path):
    case = Case("program", "a: b\n\t# é \n", p4stf.parse("packet 0 01"), SourceOptions(std="p4-14"))
    entries = (
        entry("no", example=case, why="a note", marks=frozenset({"00000001", "1e100000"})),
        entry("test: x", Status.FAIL, case="suite/x.stf"),
    )
    file = RecordFile(tmp_path / "b.yaml")
    file.add(entries)
    file.set_agreed({"bmv2": ["suite/y.stf", "no"]})
    file.save()
    baseline = load_baseline(tmp_path / "b.yaml")
    assert (baseline.records, baseline.doubts) == (entries, {})
    assert baseline.has_agreed("bmv2:docker", "no") and not baseline.has_agreed("tofino", "no")


BLOCK = """\
# one
version: 1  # two
findings:
  # three
  - key: old  # stays with its entry
    note: |
      # no comment

  # four
  - key: kept  # five
    targets: [p4c]
# six
"""


@pytest.mark.parametrize(
    "text",
    [
        BLOCK,
        BLOCK.replace("\n", "\r\n"),
        BLOCK.replace("\n  ", "\n\t"),
        BLOCK.replace("\n  ", "\n").rstrip(),
        "# one\n# two\nfindings: [{key: old}, # three\n"
        "  {key: kept, targets: p4c}] # four\n# five\n# six",
        "# one\n# two\n# three\n# four\n"
        '{"findings": [{"key": "old"}, {"key": "kept"}]} # five\n# six',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_update_keeps_comments_and_a_link(tmp_path, small_case, text, encoding):
    real, link = tmp_path / "real.yaml", tmp_path / "link.yaml"
    real.write_bytes(text.encode(encoding))
    link.symlink_to(real)
    file = RecordFile(link)
    file.drop(["old"])
    file.add([entry("new", example=small_case("exit;"))])
    file.amend(entry("kept"), "a # note")
    file.set_agreed({"p4c": ["a.stf"]})
    file.save()
    kept, new = load_baseline(link).records
    assert (kept.id, kept.why, new.example.source) == (
        "kept",
        "a # note",
        small_case("exit;").source,
    )
    comments = [f"# {word}" for word in ("one", "two", "three", "four", "five", "six")]
    assert link.is_symlink() and all(comment in real.read_text() for comment in comments)


def test_no_cut_of_an_entry_reads_as_a_whole_one(tmp_path, small_case):
    path = tmp_path / "b.yaml"
    file = RecordFile(path)
    file.add([entry("k", example=small_case("exit;"))])
    file.save()
    text = path.read_text()
    for end in range(text.index("#include"), len(text) - 1, 23):
        path.write_text(text[:end])
        with pytest.raises(DocumentError, match=r"b\.yaml:\d+"):
            load_baseline(path)


@pytest.mark.parametrize(
    ("old", "new"), [("main;", "main"), ("standard_metadata_t", "lost_t"), ("packet 0", "# ")]
)
def test_a_damaged_program_of_a_released_baseline_is_an_error(tmp_path, old, new):
    (tmp_path / "b.yaml").write_text((RELEASED / "baseline.yaml").read_text().replace(old, new))
    with pytest.raises(DocumentError, match=r"b\.yaml:4: .*Restore it"):
        load_baseline(tmp_path / "b.yaml")


def test_a_form_forgets_names_widths_and_constants_and_nothing_else(small_case):
    def form(body):
        return form_of(Subject(small_case(body)))

    first = form("bit<8> x = 1; hdr.data.a = x + hdr.data.b;")
    assert first == form("bit<8> long = 0xFF; meta.scratch = long + hdr.data.c;")
    assert form("bit<8> x = 1;") == form("bit<12> y = 7;") != form("int<8> x = 1;")
    assert first != form("bit<8> x = 1; hdr.data.a = x - hdr.data.b;")
    assert form("hdr.data.setValid();") != form("hdr.data.setInvalid();")
    for test, is_same in (("hdr.data == hdr.data", True), ("hdr.data.b == hdr.data.c", False)):
        shown = form(f"if ({test}) hdr.data.a = 7;"), form(f"hdr.data.a = {test} ? 1 : 8w0;")
        assert (shown[0] == shown[1]) is is_same


def test_two_entries_with_one_key_are_both_kept(tmp_path):
    path = tmp_path / "b.yaml"
    path.write_text(
        "findings:\n- {key: k, case: a}\n- {key: k, case: b}\n- {key: k (2), case: c}\n"
    )
    ids = {each.case: each.id for each in load_baseline(path).records}
    assert ids == {"a": "k", "b": "k (3)", "c": "k (2)"}
    file = RecordFile(path)
    file.drop([ids["b"]])
    file.save()
    assert [each.case for each in load_baseline(path).records] == ["a", "c"]


def test_an_update_keeps_what_an_alias_stands_for(tmp_path):
    path = tmp_path / "b.yaml"
    path.write_text(
        "findings:\n- key: old\n  targets: &ours [p4c]\n- key: kept\n  targets: *ours\n"
    )
    file = RecordFile(path)
    file.add([entry("new")])
    file.drop(["old"])
    file.save()
    kept, new = load_baseline(path).records
    assert (kept.targets, new.targets) == (("p4c",), entry("new").targets)


def test_a_line_that_is_written_again_keeps_its_comment(tmp_path):
    path = tmp_path / "b.yaml"
    path.write_text(
        "findings:\n- key: k\n  note: old  # one\nagreed:  # two\n  p4c: [a]  # three\n"
    )
    file = RecordFile(path)
    file.amend(entry("k"), "new")
    file.set_agreed({"p4c": ["b"]})
    file.save()
    assert load_baseline(path).records[0].why == "new"
    assert all(f"# {word}" in path.read_text() for word in ("one", "two", "three"))


def test_a_released_entry_whose_packet_was_cut_cannot_be_fixed(tmp_path):
    text = (RELEASED / "baseline.yaml").read_text()
    assert not load_baseline(RELEASED / "baseline.yaml").doubts
    (tmp_path / "b.yaml").write_text(text[: text.rindex("packet 0 ") + len("packet 0 00")])
    (doubt,) = load_baseline(tmp_path / "b.yaml").doubts.values()
    assert "b.yaml:" in doubt
