import json
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import pytest

from p4conform.campaign import grounds, probing
from p4conform.cli import main

_PROGRAM = """\
#include <v1model.p4>
header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; }
struct meta_t { }
parser P(packet_in p, out headers_t h, inout meta_t m, inout standard_metadata_t s) {
    state start { p.extract(h.data); transition accept; }
}
control I(inout headers_t h, inout meta_t m, inout standard_metadata_t s) {
    apply {
        BODY
    }
}
control E(inout headers_t h, inout meta_t m, inout standard_metadata_t s) { apply { } }
control C(inout headers_t h, inout meta_t m) { apply { } }
control D(packet_out p, in headers_t h) { apply { p.emit(h); } }
V1Switch(P(), C(), I(), E(), C(), D()) main;
"""


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def statuses(self):
        return [line["status"] for line in self.lines]


@pytest.fixture
def cli(capfd, tmp_path, monkeypatch):
    """Runs a command line in an empty folder. No command may end in a traceback."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GITHUB_STEP_SUMMARY", raising=False)

    def run(line, *more):
        ran = Ran(main([*line.split(), *map(str, more)]), *capfd.readouterr())
        assert "Traceback" not in ran.out + ran.err
        return ran

    return run


@pytest.fixture
def unprobed(monkeypatch):
    """A campaign's first question to its target is its first case."""
    monkeypatch.setattr(grounds, "ask", lambda *_: probing.Answers())


@pytest.fixture
def write(tmp_path):
    """Writes a program whose ingress is `body`, from line 10, and its test if one is given."""

    def case(name, body="h.data.a = h.data.a + 1;", test=None):
        program = tmp_path / f"{name}.p4"
        program.parent.mkdir(parents=True, exist_ok=True)
        program.write_text(_PROGRAM.replace("BODY", f"{body} s.egress_spec = 1;"))
        if test is not None:
            program.with_suffix(".stf").write_text(test)

    return case


@pytest.fixture
def contents():
    """All that a campaign's folder holds, but for how long things took."""

    def read(folder):
        queries = (
            "SELECT name, place, seed, reached, known_bits, internal_error FROM cases",
            "SELECT * FROM results",
            "SELECT * FROM findings",
        )
        with closing(sqlite3.connect(Path(folder, "campaign.sqlite"))) as database:
            tables = [sorted(database.execute(query)) for query in queries]
        files = (file for file in Path(folder, "findings").rglob("[!.]*") if file.is_file())
        return tables, {str(file.relative_to(folder)): file.read_text() for file in files}

    return read
