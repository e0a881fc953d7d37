"""The checks of a PTF module: with a `Switch` behind a stand-in for PTF, and with the real ones."""

import queue
import runpy
import shutil
import sys
import unittest
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

import pytest

import p4stf
from p4conform import Case, Switch
from p4conform.testgen import generate
from p4conform.testgen.ptf import ptf_files

SKETCH = Path(__file__).parents[2] / "data/entries/sketch.p4"
REAL = runpy.run_path(str(Path(__file__).parents[2] / "real_ptf.py"))
MISSING = ", ".join(name for name in REAL["TOOLS"] if not shutil.which(name))
with_real_tools = pytest.mark.skipif(bool(MISSING), reason=f"not on PATH: {MISSING}")
SPREAD = "bit<9> r; random(r, 0, 1); s.egress_spec = r & 1 | 2;"


class Polled(NamedTuple):
    port: int
    packet: bytes


def outcome(suite, case, monkeypatch):
    switch, waiting, digests = Switch(case), [], queue.Queue()

    def send_packet(_, port, data):
        before = len(switch.digests)
        waiting.extend(Polled(each.port, each.data) for each in switch.send(data, port))
        for each in switch.digests[before:]:
            digests.put(each.values)

    ports = SimpleNamespace(
        PollSuccess=Polled, flush=list, poll=lambda timeout: waiting and waiting.pop(0)
    )
    utilities = SimpleNamespace(
        send_packet=send_packet, test_param_get=lambda name, _=None: {"timeout": 0}.get(name)
    )
    ptf = SimpleNamespace(testutils=utilities, dataplane_instance=ports)
    monkeypatch.setitem(sys.modules, "ptf", ptf)
    monkeypatch.setitem(sys.modules, "ptf.base_tests", SimpleNamespace(BaseTest=unittest.TestCase))
    monkeypatch.setenv("PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION", "upb")
    module = {}
    exec(*ptf_files(suite, "x").values(), module)
    control = SimpleNamespace(install=lambda _: switch.reset(), close=id, digests=digests)
    module.update(_P4Runtime=lambda: control, _QUIET_SECONDS=0)
    result = unittest.TestResult()
    for number in range(len(suite.tests)):
        module[f"Test{number + 1}"]().run(result)
    assert not result.errors
    return "fail" if result.failures else "pass"


CHANGES = pytest.mark.parametrize(
    ("port", "old", "new"),
    [
        ("s.egress_spec = 1;", "{ h.data.key }", "{ h.data.key + 1 }"),
        ("s.egress_spec = 1;", "s.egress_spec = 1;", "mark_to_drop(s);"),
        (SPREAD, "| 2", "| 4"),
    ],
)


@CHANGES
def test_it_passes_on_its_program_and_fails_on_a_changed_one(port, old, new, monkeypatch):
    case = Case("x", SKETCH.read_text().replace("s.egress_spec = 1;", port), p4stf.Script())
    assert old in case.source
    suite = generate(case, makes_entries=False, shortest=14)
    assert outcome(suite, case, monkeypatch) == "pass"
    changed = replace(case, source=case.source.replace(old, new))
    assert outcome(suite, changed, monkeypatch) == "fail"


@CHANGES
@with_real_tools
def test_so_it_does_over_p4runtime_on_the_real_switch(port, old, new, tmp_path):
    case = Case("x", SKETCH.read_text().replace("s.egress_spec = 1;", port), p4stf.Script())
    (module,) = ptf_files(generate(case, makes_entries=False, shortest=14), "x").values()
    for source, ending in ((case.source, "\nOK\n"), (case.source.replace(old, new), "(failures=")):
        (tmp_path / "x.p4").write_text(source)
        assert ending in REAL["run_ptf"](module, tmp_path / "x.p4").stderr


@with_real_tools
@pytest.mark.parametrize(
    ("given", "why"),
    [
        ("register_write counts 1 2", "the server says: Register writes"),
        ("mc_mgrp_create 65535", "P4Runtime takes no multicast_group_id 65535"),
        ("mirroring_add 0 1", "P4Runtime takes no session_id 0"),
    ],
)
def test_a_test_that_the_server_cannot_set_up_says_so(given, why):
    case = Case("x", SKETCH.read_text(), p4stf.parse(given))
    (module,) = ptf_files(generate(case, makes_entries=False, shortest=14), "x").values()
    assert f"skipped '{why}" in REAL["run_ptf"](module, SKETCH).stderr
