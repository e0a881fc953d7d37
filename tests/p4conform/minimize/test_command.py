"""`p4conform minimize`."""

import json
import shlex
import signal
import subprocess
import sys
import time

import pytest

from p4conform.cli import main
from p4conform.report.folder import read_finding

BODY = "hdr.data.c = hdr.data.d + 1; hdr.data.a = hdr.data.b |+| 0xFF;"
FAULTY = "tofino:fault=wrapping-saturation"


@pytest.fixture
def program(small_case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return str(small_case(BODY).write(tmp_path / "my cases", "é $(x)"))


def test_a_finding_gets_its_folder(program, tmp_path, capsys):
    assert main(["minimize", program, "--target", FAULTY, "--out", "out", "--json"]) == 0
    line = json.loads(capsys.readouterr().out)
    assert (line["path"], line["status"], line["packets"]) == ("out", "violation", 1)
    finding = read_finding(tmp_path / "out")
    assert BODY in finding.original.source and "+ 1" not in finding.case.source
    assert main(["test", "out/program.stf"]) == 0
    assert main(["test", "out/program.stf", "--target", FAULTY]) == 1


def test_keep_runs_a_command_without_a_shell(program, tmp_path):
    assert main(["minimize", program, "--keep", "grep -qF '|+|'", "--out", "out", "-j2"]) == 0
    result = (tmp_path / "out" / "é $(x).p4").read_text()
    assert "|+|" in result and result.count(";") <= 3
    assert main(["minimize", program, "--keep", "false ; touch made", "--out", "other"]) == 2
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--out", "out"], "nothing to minimize"),
        (["--out", "out", "--keep", "false"], "must exit 0"),
        (["--out", "out", "--keep", "./absent.sh"], "not an executable"),
        (["--out", "out", "--keep", "grep 'x"], "No closing quotation"),
        (["--out", "out", "--keep", ""], "needs a command"),
        (["--out", "out", "--keep", "true", "--target", "tofino"], "only one"),
        (["--out", "my cases", "--keep", "true"], "would overwrite"),
    ],
)
def test_bad_usage_says_what_to_do(program, tmp_path, capsys, options, said):
    assert main(["minimize", program, *options]) == 2
    assert said in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_leaves_the_best_so_far(program, tmp_path, jobs):
    script = tmp_path / "keep.sh"
    script.write_text(
        'echo >> count; [ "$(wc -l < count)" -gt 4 ] && touch stuck && sleep 600\n'
        'grep -qF "|+|" "$1"\n'
    )
    keep = shlex.join(["sh", str(script)])
    argv = [sys.executable, "-m", "p4conform", "minimize", program, "--keep", keep, "-j", jobs]
    process = subprocess.Popen(
        [*argv, "--out", "out"],
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background jobs ignore SIGINT, and their children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        while not (tmp_path / "stuck").exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        assert "best so far" in process.communicate(timeout=60)[1]
    finally:
        process.kill()
    assert process.returncode == 130
    result = (tmp_path / "out" / "é $(x).p4").read_text()
    assert "|+|" in result and "data_t" in result


def test_a_run_that_stops_early_keeps_an_earlier_test_that_is_smaller(program, tmp_path):
    test = program.removesuffix(".p4") + ".stf"
    line = ["minimize", program, test, "--keep", "true", "--out", "out", "-j1"]
    main(line)
    first = {file: file.read_text() for file in (tmp_path / "out").glob("é*")}
    assert main([*line, "--runs", "0"]) == 0
    assert len(first) == 2 and {file: file.read_text() for file in first} == first
