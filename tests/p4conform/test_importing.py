import json
import shutil
import subprocess

import pytest

from p4conform.cli import main
from p4conform.importing import options_of
from p4conform.importing.manifest import read_manifest
from p4interp.frontend import SourceOptions, load_file

TREE = {
    ".git/config": "# A token.",
    "LICENSE": "terms",
    "include/LICENSE": "other terms",
    "include/far.p4": '#include "near.h"\nconst bit<8> FAR = NEAR;\n',
    "include/near.h": "#define NEAR 1\n",
    "suite/a.p4": '#include <core.p4>\n#include "parts/b.p4"\nconst bit<8> A = B + FAR;\n',
    "suite/parts/b.p4": '#include "../../include/far.p4"\nconst bit<8> B = 1;\n',
    "suite/a.stf": "packet 0 00\r\n",
    "suite/a__more.stf": "packet 0 01\n",
    "suite/a__odd.stf": "\npacket 0 1\n",
    "suite/angle.p4": "#include <far.p4>\nconst bit<8> A = FAR + EXTRA;\n",
    "suite/angle.stf": "",
    "suite/guarded.p4": '#ifdef NEVER\n#include "absent.p4"\n#endif\n',
    "suite/orphan.stf": "",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())


def snapshot(folder):
    return {
        path: (path.stat().st_mtime_ns, path.is_file() and path.read_bytes())
        for path in folder.rglob("*")
    }


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    write(tmp_path / "caf\xe9 src", TREE)
    monkeypatch.chdir(tmp_path / "caf\xe9 src")

    def statuses(*words, into=tmp_path / "corpus", status=0):
        assert main(["import", *words, "--into", str(into), "--json"]) == status
        printed = capsys.readouterr()
        records = map(json.loads, printed.out.splitlines())
        return printed.err or {r["path"].removeprefix(f"{into}/"): r["status"] for r in records}

    return statuses


def test_programs_are_paired_and_what_is_skipped_has_its_reason(run, tmp_path):
    run("suite")
    source = read_manifest(tmp_path / "corpus")["suite"]
    assert {program.path: program.tests for program in source.programs} == {
        "suite/a.p4": ["suite/a.stf", "suite/a__more.stf"],
        "suite/guarded.p4": [],
    }
    assert source.skipped == {
        "a__odd.stf": "line 2: an odd number of hex digits (1); each byte takes two",
        "angle.p4": "cannot find the included file far.p4; name its folder with -I",
        "angle.stf": "its program angle.p4 was skipped",
        "orphan.stf": "its program orphan.p4 is not beside it",
    }
    licences = {(tmp_path / "corpus" / path).read_text() for path in source.licences}
    assert licences == {"terms", "other terms"}
    assert (tmp_path / "corpus/suite/a.stf").read_bytes() == b"packet 0 00\r\n"


@pytest.mark.parametrize("private", ["../private.p4", ".git/config"])
def test_nothing_is_taken_from_outside_the_repository(run, tmp_path, private):
    here = tmp_path / "caf\xe9 src"
    write(here, {private: "// private", "suite/live.p4": f'#include "../{private}"\n'})
    write(here, {"suite/dead.p4": f'#if 0\n#include "{here / private}"\n#endif\n'})
    for name in ("LICENSE", "link.p4", "guarded.stf", "a.p4.license"):
        (here / "suite" / name).symlink_to(here / private)
    said = run("suite")
    assert not any(
        b"// private" in (text or b"") for _, text in snapshot(tmp_path / "corpus").values()
    )
    named = ["LICENSE", "link.p4", "guarded.stf", "a.p4.license", "live.p4", f"../{private}"]
    assert {said[f"suite/{name}"] for name in named} == {"skipped"}
    assert (tmp_path / "corpus/suite/dead.p4").exists()


def test_a_link_in_the_corpus_is_not_written_through(run, tmp_path):
    (tmp_path / "corpus").mkdir()
    (tmp_path / "mine").mkdir()
    (tmp_path / "corpus/suite").symlink_to(tmp_path / "mine")
    assert "is not followed" in run("suite", status=2)
    assert not list((tmp_path / "mine").iterdir())


def test_the_corpus_needs_neither_its_source_nor_options(run, tmp_path):
    run("suite", "-I", "include", "-D", "EXTRA=2")
    shutil.rmtree("include")
    shutil.rmtree("suite")
    moved = (tmp_path / "corpus").rename(tmp_path / "moved")
    programs = read_manifest(moved)["suite"].programs
    assert len(programs) == 3
    for program in programs:
        load_file(moved / program.path)


@pytest.mark.parametrize("inside", [False, True])
def test_a_second_import_changes_nothing(run, tmp_path, inside):
    corpus = tmp_path / ("caf\xe9 src/suite/corpus" if inside else "corpus")
    run("suite", into=corpus)
    before = snapshot(corpus)
    assert set(run("./suite/", into=corpus).values()) == {"unchanged", "skipped"}
    assert snapshot(corpus) == before


def test_an_update_follows_the_source_and_keeps_the_users_edits(run, tmp_path):
    run("suite")
    write(tmp_path / "corpus/suite", {"guarded.p4": "// mine", "own.p4": "// mine too"})
    write(tmp_path / "caf\xe9 src/suite", {"guarded.p4": "// theirs", "a.stf": "wait"})
    (tmp_path / "caf\xe9 src/suite/a__more.stf").unlink()
    changes = {place: s for place, s in run("suite").items() if s not in ("unchanged", "skipped")}
    assert changes == {
        "suite/a.stf": "updated",
        "suite/a__more.stf": "removed",
        "suite/guarded.p4": "kept",
    }
    assert run("suite")["suite/guarded.p4"] == "kept"
    assert (tmp_path / "corpus/suite/guarded.p4").read_text() == "// mine"
    assert (tmp_path / "corpus/suite/own.p4").exists()


def test_two_folders_of_one_name_and_a_single_test(run, tmp_path):
    write(tmp_path, {"other/suite/c.p4": ""})
    run("suite", "../other/suite", "suite/a.stf")
    sources = read_manifest(tmp_path / "corpus")
    assert set(sources) == {"suite", "suite-2", "a"}
    assert [program.tests for program in sources["a"].programs] == [["a/a.stf"]]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not on PATH")
def test_a_p4c_checkout(run, tmp_path):
    checkout = tmp_path / "p4c"
    write(
        checkout,
        {
            "LICENSES/Apache-2.0.txt": "terms",
            "p4include/core.p4": "not taken",
            "p4include/extra.p4": "const bit<8> E = 1;",
            "backends/other.p4": "",
            "testdata/p4_16_samples/a.p4": "#include <core.p4>\n#include <extra.p4>\n",
            "testdata/p4_16_samples_outputs/a-first.p4": "",
            "testdata/p4_14_samples/b.p4": "",
        },
    )
    git = ["git", "-C", checkout, "-c", "user.name=t", "-c", "user.email=t@example.org"]
    subprocess.run([*git, "init", "-q"], check=True)
    subprocess.run([*git, "remote", "add", "origin", "https://me:pw@example.org/p4c"], check=True)
    subprocess.run([*git, "commit", "-q", "--allow-empty", "-m", "Start"], check=True)
    run(str(checkout))
    run(str(checkout.rename(tmp_path / "another-clone")))
    ((name, source),) = read_manifest(tmp_path / "corpus").items()
    assert (source.origin.repository, len(source.origin.commit)) == ("https://example.org/p4c", 40)
    assert [(program.path, program.std) for program in source.programs] == [
        ("p4c/p4_14_samples/b.p4", "p4-14"),
        ("p4c/p4_16_samples/a.p4", "p4-16"),
    ]
    assert (name, source.licences[0]) == ("p4c", "p4c/LICENSES/Apache-2.0.txt")
    stds = [options_of(tmp_path / "corpus" / p.path, SourceOptions()).std for p in source.programs]
    assert stds == ["p4-14", "p4-16"]
    load_file(tmp_path / "corpus/p4c/p4_16_samples/a.p4")


@pytest.mark.parametrize(
    ("path", "complaint"),
    [("absent", "no such file"), ("LICENSE", "neither"), ("suite/orphan.stf", "is not beside it")],
)
def test_a_wrong_path_writes_nothing(run, tmp_path, path, complaint):
    assert complaint in run("suite", path, status=2)
    assert not (tmp_path / "corpus").exists()


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ('"version": 1', '"version": 2', "upgrade p4conform"),
        ('"format"', "format", "is not the manifest of a corpus"),
        ('"suite/a.stf":', '"suite/../../a.stf":', "is not the manifest of a corpus"),
    ],
)
def test_a_manifest_that_cannot_be_trusted_is_refused(run, tmp_path, old, new, complaint):
    run("suite")
    manifest = tmp_path / "corpus/manifest.json"
    manifest.write_text(manifest.read_text().replace(old, new))
    assert complaint in run("suite", status=2)


def test_a_short_manifest_gives_a_folder_its_language(tmp_path):
    short = '{"format": "p4conform-corpus", "version": 1, "std": "p4-14"}'
    write(tmp_path, {"old/manifest.json": short, "old/web/manifest.json": "[]"})
    assert options_of(tmp_path / "old/web/a.p4", SourceOptions()).std == "p4-14"
    assert options_of(tmp_path / "a.p4", SourceOptions()).std == "p4-16"


def test_a_program_whose_macros_name_its_files_needs_no_folder_afterwards(run, tmp_path):
    computed = "#include <core.p4>\n#define S(x) #x\n#include S(far.p4)\nconst bit<8> A = FAR;\n"
    write(tmp_path / "caf\xe9 src", {"made/a.p4": computed})
    run("made", "-I", "include")
    assert load_file(tmp_path / "corpus/made/a.p4")


@pytest.mark.parametrize("rest", ["", "#error\n"])
def test_nothing_from_outside_is_pasted_in(run, tmp_path, rest):
    program = f'#if __has_include("b.p4")\n#include "core.p4"\n#endif\n{rest}'
    write(tmp_path, {"private": "// a secret", "got/a.p4": program, "got/b.p4": ""})
    (tmp_path / "got/core.p4").symlink_to(tmp_path / "private")
    run(str(tmp_path / "got"))
    assert not any("a secret" in file.read_text() for file in (tmp_path / "corpus").rglob("*.*"))
