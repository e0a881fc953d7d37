import hashlib
import json
import os
import sys
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.targets import open_target
from p4conform.targets.bmv2 import target as bmv2_target
from p4conform.targets.connection import Connection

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


EXCHANGES = Path(__file__).with_name("exchanges.json")


class Recorded(Connection):
    """Answers as the real compiler and switch once did. A switch's answer follows from all that it
    was asked since it started, so an adapter that asks anything else finds none."""

    def __init__(self, replies, is_recording, *arguments, **keywords):
        super().__init__(*arguments, **keywords)
        self.greeting = {"isolated": True}
        self._replies, self._is_recording, self._history = replies, is_recording, ""

    def ask(self, request, /, **arguments):
        if request in ("find", "stop"):
            return super().ask(request, **arguments) if self._is_recording else {"path": "tool"}
        asked = {name: value for name, value in arguments.items() if name != "links"}
        asked["files"] = list(asked.get("files", {}).values())
        before = self._history if request in ("call", "send") else ""
        key = self._history = hashlib.sha256(repr((before, request, asked)).encode()).hexdigest()[
            :16
        ]
        if self._is_recording:
            reply = super().ask(request, **arguments)
            for name, text in reply.get("files", {}).items():
                reply["files"][name] = json.dumps(json.loads(text, object_hook=without_places))
            self._replies[key] = reply
        assert key in self._replies, "not recorded; run again with P4CONFORM_RECORD=1 and bmv2"
        return json.loads(json.dumps(self._replies[key]))


def without_places(node):
    """Those name this machine's folders, and quote the compiler's include files."""
    return {key: value for key, value in node.items() if key != "source_info"}


@pytest.fixture(scope="session")
def recorded_bmv2(request):
    """The bmv2 target, on exchanges that were recorded with p4c 34b86e9 and bmv2 9674187."""
    is_recording = bool(os.environ.get("P4CONFORM_RECORD"))
    if is_recording:
        request.getfixturevalue("bmv2")
    replies = {} if is_recording else json.loads(EXCHANGES.read_text())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bmv2_target, "Connection", partial(Recorded, replies, is_recording))
        patch.setattr(bmv2_target, "_choose_image", lambda *_: ("", ""))
        target = open_target("bmv2:native")
    with closing(target):
        yield target
    if is_recording:
        lines = (f"{json.dumps(key)}: {json.dumps(replies[key])}" for key in sorted(replies))
        EXCHANGES.write_text("{\n" + ",\n".join(lines) + "\n}\n")
