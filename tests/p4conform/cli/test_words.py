import subprocess
import sys


def test_two_dashes_end_the_options(cli, write):
    write("-x")
    write("--json")
    assert cli("check --json -- -x.p4 --json.p4").statuses == ["ok", "ok"]


def test_a_closed_standard_output_is_no_fault(write, tmp_path):
    write("x")
    command = ["sh", "-c", '"$0" -m p4conform check x.p4 >&-', sys.executable]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")
