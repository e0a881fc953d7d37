import json

from p4conform.cli import main


def test_a_fragment_is_checked_as_a_part_of_its_program_unless_it_is_named(tmp_path, capsys):
    (tmp_path / "part.p4").write_text("const T one = 1;")
    (tmp_path / "whole.p4").write_text('typedef bit<8> T;\n#include "part.p4"')
    (tmp_path / "alone.p4").write_text("const bit<8> two = 2;")

    def statuses(*paths):
        main(["check", "--json", "-j1", *map(str, paths)])
        records = map(json.loads, capsys.readouterr().out.splitlines())
        return {each["path"].rpartition("/")[2]: each["status"] for each in records}

    assert statuses(tmp_path) == {"alone.p4": "ok", "whole.p4": "ok"}
    assert statuses(tmp_path, tmp_path / "part.p4")["part.p4"] == "error"


def test_a_part_that_holds_main_is_a_program_only_if_it_stands_alone(tmp_path, capsys):
    (tmp_path / "part.p4").write_text("P() main;")
    (tmp_path / "whole.p4").write_text('package P();\n#include "part.p4"')
    (tmp_path / "base.p4").write_text("package P();\nP() main;")
    (tmp_path / "variant.p4").write_text('#include "base.p4"')
    assert main(["check", "-j1", str(tmp_path)]) == 0
    assert "3 programs" in capsys.readouterr().out
