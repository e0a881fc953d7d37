import shutil
import subprocess

import pytest

from p4conform.cli import main
from p4conform.report.lcov import render_lcov
from p4conform.shipped import corpora_folder
from p4interp.diagnostics import Position
from p4interp.semantics.observers import Part, PartKind


def test_a_line_that_ran_has_a_branch_that_was_taken():
    extract = Part(PartKind.STATEMENT, Position("a.p4", 3, 1))
    accept = Part(PartKind.TRANSITION, Position("a.p4", 3, 20), "start -> accept")
    lines = render_lcov([{extract: 2, accept: 0}]).splitlines()
    assert {"DA:3,2", "BRDA:3,0,0,0", "BRDA:3,0,1,2"} <= set(lines)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("genhtml"), reason="lcov's genhtml is not on PATH")
def test_genhtml_reads_the_trace_of_the_shipped_corpus(tmp_path):
    trace = str(tmp_path / "lcov.info")
    assert main(["coverage", str(corpora_folder() / "conformance"), "--lcov", trace]) == 0
    subprocess.run(["genhtml", "--branch-coverage", trace, "-o", tmp_path / "html"], check=True)
