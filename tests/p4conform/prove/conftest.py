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
        status = main([*map(str, words), "--json", "--time", "60s"])
        record = json.loads(capsys.readouterr().out)
        assert status == (0 if record["status"] in ("proved", "ok") else 1)
        return record

    return run


@pytest.fixture
def program(tmp_path):
    """Write a program from the declarations and the bodies of its ingress and egress."""

    def write(body, local="", name="program", egress="", shared=""):
        parameters = "(inout headers_t h, inout meta_t m, inout standard_metadata_t sm)"
        path = tmp_path / f"{name}.p4"
        path.write_text(
            f'#include "{PROOFS / "frame.h"}"\n'
            f"{shared} control Main{parameters} {{\n{local}\napply {{\n{body}\n}} }}\n"
            f"control Out{parameters} {{ apply {{ {egress} }} }}\n"
            "V1Switch(Parse(), NoChecksum(), Main(), Out(), NoChecksum(), Emit()) main;\n"
        )
        return path

    return write
