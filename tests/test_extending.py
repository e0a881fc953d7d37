"""The examples of docs/extending.md, applied to a copy of the source."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SOURCES = ("interp", "stf", "harness")
_, *SECTIONS = (ROOT / "docs/extending.md").read_text().split("\n## ")


def changes(section):
    """Each file, with the lines that its diff shows."""
    for block in re.findall(r"^```diff\n(.*?)^```", section, re.M | re.S):
        for change in re.split(r"^--- ", block, flags=re.M)[1:]:
            name, *lines = change.splitlines()
            yield name, lines


def apply(file, lines):
    """An added line follows the line shown before it. With none, it goes at the end."""
    text = file.read_text().splitlines() if file.exists() else []
    at = len(text)
    for line in lines:
        if line.startswith("+"):
            text.insert(at, line[1:])
            at += 1
        elif line != " ...":
            at = text.index(line[1:]) + 1
    file.write_text("\n".join(text) + "\n")


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.partition("\n")[0])
def test_an_example_touches_two_source_files_at_most_and_works(section, tmp_path):
    corpora = (f"corpora/{name}" for name in ("conformance", "deviations", "examples", "findings"))
    for folder in (*SOURCES, *corpora):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    changed = dict(changes(section))
    assert 1 <= sum(name.startswith(SOURCES) for name in changed) <= 2
    for name, lines in changed.items():
        apply(tmp_path / name, lines)

    ((command, output),) = re.findall(r"^```console\n\$ (.*?)\n(.*?)\n```", section, re.M | re.S)
    ran = subprocess.run(
        [sys.executable, "-m", *shlex.split(command), "--jobs", "1"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(str(tmp_path / s) for s in SOURCES)},
        capture_output=True,
        text=True,
    )
    assert output in ran.stdout, ran.stdout + ran.stderr
