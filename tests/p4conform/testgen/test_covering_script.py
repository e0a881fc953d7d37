from dataclasses import replace

import pytest

import p4stf
from p4conform.case import Case
from p4conform.reference import Undefined, predict
from p4conform.shipped import corpora_folder
from p4conform.testgen import covering_script
from p4interp.semantics.observers import Coverage


def missed(case):
    script = p4stf.parse(p4stf.render(covering_script(case, 60)), "made.stf")
    coverage = Coverage()
    predict(replace(case, script=script), undefined=Undefined.ZERO, observer=coverage)
    assert coverage.parts
    return sorted((part.kind.value, part.label) for part in coverage.parts - set(coverage.hits))


@pytest.mark.parametrize("name", ["examples/router.p4", "proofs/network/hop.p4"])
def test_every_part_is_reached(name):
    assert missed(Case.read(corpora_folder() / name)) == []


def test_a_needle_is_found_and_dead_code_is_left():
    source = f"""#include "{corpora_folder() / "proofs/frame.h"}"
    control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
        apply {{
            if ((h.data.class ++ h.data.count ++ h.data.ttl) * 7 == 0x123456) {{ exit; }}
            if (h.data.ttl * 2 == 1) {{ }}
        }}
    }}
    SWITCH(Main);"""
    assert missed(Case("needle", source, p4stf.Script())) == [("branch", "then")]
