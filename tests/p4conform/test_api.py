import re
from pathlib import Path

import pytest

import p4conform
import p4interp
import p4stf
from p4interp.arch.user_externs import USER_EXTERNS

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("package", [p4conform, p4interp, p4stf])
def test_every_public_name_is_there(package):
    assert all(getattr(package, name) is not None for name in package.__all__)


def test_the_examples_of_the_manual(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs/python-api.md").read_text()
    running, extern = re.findall(r"```python\n(.*?)```", page, re.S)
    exec(running, {})
    assert "expect " in capsys.readouterr().out

    (tmp_path / "mine.py").write_text(extern)
    source = (ROOT / "docs/externs/accumulator.p4").read_text()
    source = source.replace("total.add(", "swap_nibbles(")
    source = source.replace("header ", "extern bit<8> swap_nibbles(in bit<8> x);\nheader ", 1)
    p4interp.load_externs(tmp_path / "mine.py")
    try:
        script = p4conform.expected(p4conform.Case("swap", source, p4stf.parse("packet 0 1A", "s")))
    finally:
        USER_EXTERNS.clear()
    assert script.expectations[0].data == b"\xa1"


def test_a_broken_file_of_externs_names_its_line(tmp_path):
    (tmp_path / "mine.py").write_text("x = 1\ny = z\n")
    with pytest.raises(ValueError, match=r"mine\.py:2: NameError"):
        p4interp.load_externs(tmp_path / "mine.py")
