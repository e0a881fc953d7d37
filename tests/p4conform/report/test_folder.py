import base64
import json
import zlib
from dataclasses import replace
from pathlib import Path

import pytest

from p4conform.files import Writer, WriteRefused
from p4conform.findings.finding import (
    Behaviour,
    Blame,
    Evidence,
    Finding,
    FindingError,
    Frame,
    Question,
)
from p4conform.oracle.verdicts import Verdict
from p4conform.report.folder import finding_folders, read_finding, refresh_finding, write_finding
from p4conform.report.sendable import cleaner
from p4interp.frontend import SourceOptions


@pytest.fixture
def finding(small_case):
    case = replace(small_case("exit;"), options=SourceOptions(unique_names=False))
    evidence = Evidence(
        "yes: no",
        "line\n  two\x1b",
        packet=Frame(0, "0102"),
        allowed=((Frame(None, "0*"),), ()),
        other=(),
    )
    return Finding(
        "bmv2 violation: exit", "1e3", Verdict.VIOLATION, ("bmv2",), case, evidence,
        original=replace(case, source=case.source + "// more\n"), versions={"p4c": "1.10"},
        count=1000, seed=0, blame=Blame("why", "Pass", "a", "b"), public_report="none",
        question=Question("?", behaviours=(Behaviour("bmv2", "drops"),)),
    )  # fmt: skip


def test_what_is_written_is_read_back(finding, tmp_path):
    report = write_finding(finding, tmp_path / finding.slug)
    read = read_finding(report.parent)

    def named(case):
        return replace(case, name="small", path=None)

    assert replace(read, case=named(read.case), original=named(read.original)) == finding
    assert finding_folders(tmp_path) == [report.parent]
    files = {path.name for path in report.parent.glob("[!.]*")}
    assert files == {"finding.yaml", "original", "program.p4", "program.stf", "report.md"}


def test_keys_that_differ_only_in_signs_get_different_folders(finding):
    assert replace(finding, key="a: +").slug != replace(finding, key="a: ^").slug
    assert "/" not in replace(finding, key="../../x").slug


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("format: 1", "format: 2", "upgrade p4conform"),
        ("format: 1", "", "needs `format`"),
        ("count: 1000", "cuont: 1", "did you mean `count`"),
        ("count: 1000", "count: many", "`count` must be a whole number"),
        ("verdict: violation", "verdict: bad", "`verdict` cannot be `bad`"),
        ("verdict: violation", "", "verdict"),
        ("count: 1000", "count: [", "not valid YAML"),
    ],
)
def test_a_damaged_record_is_refused_with_its_name(finding, tmp_path, old, new, said):
    write_finding(finding, tmp_path)
    record = tmp_path / "finding.yaml"
    record.write_text(record.read_text().replace(old, new))
    with pytest.raises(FindingError, match=r"finding\.yaml") as refusal:
        read_finding(tmp_path)
    assert said in str(refusal.value)


def test_the_same_finding_keeps_its_notes_and_comments(finding, tmp_path):
    write_finding(finding, tmp_path)
    with (tmp_path / "finding.yaml").open("a") as record:
        record.write("# ask upstream\nnotes: seen in the lab  # twice\n")
    write_finding(replace(finding, title="Smaller"), tmp_path)
    assert (read_finding(tmp_path).title, read_finding(tmp_path).notes) == (
        "Smaller",
        "seen in the lab",
    )
    assert (tmp_path / "finding.yaml").read_text().startswith("# ask upstream\n# twice\nformat")


@pytest.mark.parametrize(
    ("name", "edit"),
    [("program.p4", "// mine"), ("original/program.stf", "# mine"), ("finding.yaml", "flaky: yes")],
)
def test_an_edited_finding_is_not_replaced(finding, tmp_path, name, edit):
    write_finding(finding, tmp_path)
    with (tmp_path / name).open("a") as file:
        file.write(edit)
    refresh_finding(tmp_path)
    with pytest.raises(WriteRefused, match="--force"):
        write_finding(finding, tmp_path)
    assert (tmp_path / name).read_text().endswith(edit)


def test_another_finding_takes_the_folder_only_by_force_and_without_the_notes(finding, tmp_path):
    write_finding(replace(finding, notes="about the first"), tmp_path)
    other = replace(finding, key="another")
    with pytest.raises(WriteRefused, match="holds another finding"):
        write_finding(other, tmp_path)
    write_finding(other, tmp_path, Writer("test", force=True))
    assert "about the first" not in (tmp_path / "report.md").read_text()


def test_a_link_out_of_the_folder_is_not_read(finding, tmp_path):
    write_finding(finding, tmp_path / "got")
    (tmp_path / "private").write_text("private")
    (tmp_path / "got/program.p4").unlink()
    (tmp_path / "got/program.p4").symlink_to(tmp_path / "private")
    with pytest.raises(WriteRefused, match="leads out"):
        refresh_finding(tmp_path / "got")


def test_a_program_from_elsewhere_brings_no_private_file_into_its_report(finding, tmp_path):
    got = write_finding(finding, tmp_path / "got").parent
    (tmp_path / "private").write_text("// a secret")
    for rest in ("", "\n#error"):
        (got / "program.p4").write_text(f'#include "../private"{rest}')
        with pytest.raises(FindingError, match="outside its folder"):
            refresh_finding(got)
    (got / "program.p4").write_text("#include <private>")
    record = (got / "finding.yaml").read_text()
    (got / "finding.yaml").write_text(f"{record}  include_dirs: ['{tmp_path}']\n")
    refresh_finding(got)
    assert "secret" not in (got / "report.md").read_text()


def test_a_report_links_to_its_case_in_a_playground(finding, tmp_path):
    report = write_finding(finding, tmp_path, playground="https://example.org/p/").read_text()
    digits = report.partition("(<https://example.org/p/#")[2].partition(">")[0]
    fields = json.loads(zlib.decompress(base64.urlsafe_b64decode(f"{digits}=="), -15))
    assert fields["program"] == finding.case.source


def test_a_folder_names_no_path_and_no_macro_that_it_does_not_need(finding, tmp_path):
    private = tmp_path / "my customer"
    options = SourceOptions((private,), ("KEY=0x5ec2e7",))
    said = f"{private}/x.h(3): Bug: /home/me/p4c/midend/copy.cpp:12 in /srv/ci/a.p4; 6 /2"
    case = replace(finding.case, options=options)
    write_finding(
        replace(
            finding,
            case=case,
            original=case,
            targets=(f"{private}/cc.yaml",),
            question=None,
            evidence=Evidence("crash", said),
        ),
        tmp_path / "out",
    )
    assert (
        read_finding(tmp_path / "out").evidence.message
        == "x.h(3): Bug: midend/copy.cpp:12 in a.p4; 6 /2"
    )
    written = "".join(file.read_text() for file in (tmp_path / "out").rglob("*.*"))
    assert "customer" not in written and "5ec2e7" not in written


@pytest.mark.parametrize(
    ("said", "sent"),
    [
        ("cpp -I/home/me/inc -I/my lib file:///home/me/x.h", "cpp -Iinc -I. file://x.h"),
        ("PATH=/home/me/bin:/srv/ci/bin", "PATH=bin:bin"),
        ("see https://p4.org/a/b, x/y/z, f(x)/a/b and a-b/c/d", None),
        ("p4c=/srv/old/build and p4c=/srv/new/build", "p4c=old/build and p4c=new/build"),
    ],
)
def test_paths_are_taken_out_wherever_tools_put_them(said, sent):
    cleaned = cleaner(["p4c=/srv/old/build", "p4c=/srv/new/build"], [Path("/my lib")])
    assert cleaned({said: [said]}) == {sent or said: [sent or said]}


def test_an_edited_report_stays_and_an_edited_program_is_said_to_be(small_case, tmp_path):
    finding = Finding("k", "t", Verdict.CRASH, ("tofino",), small_case(""), Evidence("s"))
    report = write_finding(finding, tmp_path)
    report.write_text("my own words")
    write_finding(finding, tmp_path)
    refresh_finding(tmp_path, count=2)
    assert report.read_text() == "my own words"
    assert "2 hits" in (tmp_path / "report.new.md").read_text()
    report.unlink()
    (tmp_path / "program.p4").write_text(small_case("exit;").source)
    refresh_finding(tmp_path)
    assert "edited after it was judged" in report.read_text()


def test_no_text_is_lost_that_may_have_been_edited(small_case, tmp_path):
    finding = Finding("k", "t", Verdict.CRASH, ("tofino",), small_case(""), Evidence("s"))
    report, new = write_finding(finding, tmp_path), tmp_path / "report.new.md"
    (tmp_path / ".p4conform-report").unlink()
    assert refresh_finding(tmp_path)[1] == []
    report.write_text("my own words")
    (warning,) = refresh_finding(tmp_path)[1]
    assert "the new text is in report.new.md" in warning
    new.write_text("more of them")
    (warning,) = refresh_finding(tmp_path, count=2)[1]
    assert "--force" in warning
    assert (report.read_text(), new.read_text()) == ("my own words", "more of them")
    assert refresh_finding(tmp_path, force=True)[1] == []
    assert "2 hits" in report.read_text()


def test_half_a_byte_in_a_record_is_an_error_that_names_its_place(finding, tmp_path):
    write_finding(finding, tmp_path)
    record = tmp_path / "finding.yaml"
    record.write_text(record.read_text().replace("0102", "010"))
    with pytest.raises(FindingError, match=r"finding.yaml:\d+.*two hex digits"):
        read_finding(tmp_path)
