"""Where a report on the specification gives several readings, each is lawful."""

import re

import pytest
import yaml

from p4conform.case import Case
from p4conform.oracle.judge import judge
from p4conform.reference import Reference, Undefined
from p4conform.shipped import corpora_folder
from p4conform.targets.protocol import Ran, Refused, Response
from p4stf import Sent

REPORTS = sorted((corpora_folder() / "findings").glob("spec-*"))


@pytest.mark.parametrize("folder", REPORTS, ids=lambda folder: folder.name)
def test_the_reference_allows_each_reading(folder):
    case = Case.read(folder / "program.p4", folder / "program.stf")
    readings = yaml.safe_load((folder / "finding.yaml").read_text())["question"]["readings"]
    for reading in readings:
        if re.search(r"(entry|program) is invalid", reading):
            assert not judge(case, Refused("error")).verdict.fails(), reading
        for data in re.findall(r"packet sent is `(\w+)`", reading) if case.script.packets else ():
            index, (zero,) = next(Reference(case, undefined=Undefined.ZERO).steps())
            sent = Sent(zero.outputs[0].port, bytes.fromhex(data))
            verdict = judge(case, Ran((Response(index, (sent,)),))).verdict
            assert verdict.value in ("agree", "portability"), reading
