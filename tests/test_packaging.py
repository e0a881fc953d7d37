"""The package, installed outside the checkout."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def run(*command, **more):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **more).stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_the_packages_with_their_data(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    tops = {name.split("/")[0] for name in names if ".dist-info/" not in name}
    assert tops == {"p4conform", "p4interp", "p4stf"}
    assert names >= {
        "p4interp/arch/include/v1model.p4",
        "p4conform/corpora/conformance/prelude.h",
        "p4conform/report/templates/campaign.html",
    }


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_fuzzes_and_has_its_corpus(source, wheel, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.chdir(tmp_path)
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "-q", wheel if source == "wheel" else f"git+{ROOT.as_uri()}")
    Path("night.yaml").write_text("targets: tofino\ncorpora: [{shipped: examples}]")
    for line in ("fuzz --count 3", "nightly night.yaml"):
        out = run("env/bin/p4conform", *line.split(), "--json", "--minimize-runs", "0")
        assert "agree" in {json.loads(record)["status"] for record in out.splitlines()}
