"""Each seeded fault leaves JSON that the switch runs, and that sends a wrong packet."""

import json
import runpy
from contextlib import closing
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.targets.bmv2.session import Session
from p4conform.targets.connection import Allowance, Connection
from p4conform.targets.protocol import Ran

HERE = Path(__file__).parent
FAULTS = runpy.run_path(str(HERE.parents[1] / "faulty_compiler.py"))["FAULTS"]
WITNESS = Case.read(HERE / "witness.p4", HERE / "witness.stf")


@pytest.fixture(scope="module")
def run_with(bmv2):
    with closing(Connection(Allowance(), isolate=True)) as connection:
        argv = [str(bmv2), "-o", "a.json", "a.p4"]
        files = connection.run(argv, 60, {"a.p4": WITNESS.source.encode()}, {}, ["a.json"]).files

        def run(fault):
            program = json.loads(files["a.json"], object_hook=lambda node: fault(node) or node)
            return Session(connection, "simple_switch", WITNESS, json.dumps(program).encode()).run()

        yield run


def wrong_packets(observation):
    assert isinstance(observation, Ran), observation
    outputs = [[p4stf.Sent(s.port, s.data) for s in r.sent] for r in observation.responses]
    return [
        mismatch.sent.data.hex() for mismatch in p4stf.match(WITNESS.script, outputs).mismatches
    ]


def test_with_no_fault_every_packet_is_right(run_with):
    assert wrong_packets(run_with(lambda node: None)) == []


def test_a_fault_spoils_a_few_packets(run_with, json_fault):
    assert 1 <= len(wrong_packets(run_with(FAULTS[json_fault]))) <= 5


def test_the_wrapper_seeds_the_faults_that_it_is_given(faulty_bmv2, opened):
    target = opened(faulty_bmv2("xor-becomes-or", "less-includes-equal"))
    assert wrong_packets(target.run(WITNESS)) == ["010303", "030004"]
