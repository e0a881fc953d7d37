import sys
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.targets import open_target

_V1MODEL = """\
#include <core.p4>
#include <v1model.p4>
header h_t { bit<8> a; bit<8> b; }
struct H { h_t h; }
struct M {}
parser P(packet_in p, out H hdr, inout M m, inout standard_metadata_t s) {
    state start { p.extract(hdr.h); transition accept; }
}
control None(inout H hdr, inout M m) { apply {} }
control I(inout H hdr, inout M m, inout standard_metadata_t s) { %s apply { %s } }
control E(inout H hdr, inout M m, inout standard_metadata_t s) { apply { %s } }
control D(packet_out p, in H hdr) { apply { p.emit(hdr); } }
V1Switch(P(), None(), I(), E(), None(), D()) main;
"""


@pytest.fixture(scope="session")
def v1model():
    """A case whose packets start with the bytes `hdr.h.a` and `hdr.h.b`."""

    def case(ingress="", script="", declarations="", egress=""):
        source = _V1MODEL % (declarations, ingress, egress)
        return Case("case", source, p4stf.parse(script, "case.stf"))

    return case


@pytest.fixture
def opened():
    """`open_target`, for a target that is closed after the test."""
    with ExitStack() as targets:
        yield lambda name: targets.enter_context(closing(open_target(str(name))))


@pytest.fixture
def tool(tmp_path):
    """Write a Python program into a folder of the test's own."""

    def write(name, body):
        path = tmp_path / "tools" / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"#!{sys.executable} -IS\nimport os, sys, time\n{body}\n")
        path.chmod(0o755)
        return Path(path)

    return write
