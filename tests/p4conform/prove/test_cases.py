"""Small inputs, each with the command to run in its folder and the right result."""

import shlex
import shutil
from pathlib import Path

import pytest
import yaml

from p4conform.cli import main
from p4conform.shipped import corpora_folder

HERE = Path(__file__).parent
RELEASED = HERE.parents[1] / "data/2a98ec3/proofs"


@pytest.mark.parametrize("folder", sorted((HERE / "cases").iterdir()), ids=lambda each: each.name)
def test_case(folder, prove, monkeypatch, tmp_path):
    for files in (HERE / "includes", folder):
        shutil.copytree(files, tmp_path, dirs_exist_ok=True)
    shutil.copy(corpora_folder() / "conformance/tna/prelude.h", tmp_path)
    monkeypatch.chdir(tmp_path)
    case = yaml.safe_load((folder / "case.yaml").read_text())
    words = shlex.split(case["run"])[1:]
    if case["want"] == "exit 2":
        assert main(words) == 2
    else:
        assert prove(*words)["status"] == case["want"]


def test_a_mapping_and_a_topology_of_the_first_release(prove, proofs, tmp_path):
    programs = (proofs / f"tables/{name}.p4" for name in ("whole", "split"))
    assert prove("equiv", *programs, "--mapping", RELEASED / "split.yaml")["status"] == "proved"
    shutil.copytree(proofs, tmp_path / "proofs")
    topology = shutil.copy(RELEASED / "line.yaml", tmp_path / "proofs/network")
    assert prove("network", topology, "--isolated", "left:0", "right:2")["status"] == "proved"
