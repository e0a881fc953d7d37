from dataclasses import replace
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.entries import EntriesFile
from p4conform.oracle.expectations import run_test

DATA = Path(__file__).parents[2] / "data/entries"


@pytest.fixture
def gateway():
    return Case.read(DATA / "gateway.p4", DATA / "gateway.stf")


@pytest.fixture
def read(gateway, tmp_path):
    """Saves entries under a name, and reads them for the gateway."""

    def entries(name, content, **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return EntriesFile(path, **options).read(gateway)

    return entries


@pytest.fixture
def failure(gateway):
    """Why the gateway's test fails under some entries; empty if it passes."""

    def run(entries, test=None, target=None):
        script = (p4stf.parse(test) if test else gateway.script).after(entries.script)
        result = run_test(replace(gateway, script=script), target, strict=True)
        return "" if result.status.value == "pass" else result.message

    return run
