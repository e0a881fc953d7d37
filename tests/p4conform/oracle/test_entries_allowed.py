"""Which entries the reference takes, and which of them wins."""

import pytest

import p4stf
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.shipped import corpora_folder

SOURCE = f"""#include "{corpora_folder() / "conformance" / "prelude.h"}"
control Main(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
    action set(bit<8> v) {{ h.data.d = v; }}
    action miss() {{ }}
    table t {{
        key = {{ h.data.a: lpm; h.data.b: lpm; }}
        actions = {{ @tableonly set; @defaultonly miss; }}
    }}
    apply {{ t.apply(); }}
}}
V1Switch(ParseData(), NoChecksum(), Main(), Pass(), NoChecksum(), EmitAll()) main;
"""


def result(script):
    return run_test(Case("case", SOURCE, p4stf.parse(script, "case.stf")))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("add t a:1 b:1 miss()", "miss is @defaultonly"),
        ("setdefault t set(v:1)", "set is @tableonly"),
        ("add t a:0x*1 b:1 set(v:1)", "must all be at its end"),
    ],
)
def test_an_entry_that_the_specification_forbids_is_an_error(line, cause):
    refused = result(f"{line}\npacket 0 00000000")
    assert refused.status is Status.ERROR
    assert "case.stf:1" in refused.message and cause in refused.message


@pytest.mark.parametrize(("priority", "winners"), [("", {2, 3}), ("5", {1})])
def test_of_several_prefixes_one_that_is_shorter_throughout_loses(priority, winners):
    script = f"""add t {priority} a:0x1* b:0x2* set(v:1)
        add t a:0x11 b:0x2* set(v:2)
        add t a:0x** b:0x22 set(v:3)
        packet 0 11220000
        expect 0 1122000"""
    assert {n for n in range(4) if result(f"{script}{n}").status is Status.PASS} == winners
