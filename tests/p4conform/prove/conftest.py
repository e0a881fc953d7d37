import json

import pytest

from p4conform.cli import main
from p4conform.shipped import corpora_folder

PROOFS = corpora_folder() / "proofs"


@pytest.fixture
def proofs():
    return PROOFS


@pytest.fixture
def prove(capsys):
    """Run a command, and give its JSON line."""

    def run(*words):
        status = main([*map(str, words), "--json"])
        record = json.loads(capsys.readouterr().out)
        assert status == (0 if record["status"] in ("proved", "ok") else 1)
        return record

    return run


@pytest.fixture
def program(tmp_path):
    """Write a program from the declarations and the body of its ingress."""

    def write(body, local="", name="program"):
        path = tmp_path / f"{name}.p4"
        path.write_text(
            f'#include "{PROOFS / "frame.h"}"\n'
            "control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {\n"
            f"{local}\napply {{\n{body}\n}} }}\nSWITCH(Main);\n"
        )
        return path

    return write
