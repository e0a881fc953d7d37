"""A switch that one packet rightly stops is still judged on the others."""

from contextlib import closing

import pytest

import p4stf
from p4conform.case import Case
from p4conform.reference import Undefined
from p4conform.shipped import corpora_folder
from p4conform.targets import open_target
from p4conform.triage.hits import judge_targets

SOURCE = f"""#include "{corpora_folder()}/conformance/prelude.h"
control C(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
    apply {{ assert(h.data.a != 1); }}
}}
V1Switch(ParseData(), NoChecksum(), C(), Pass(), NoChecksum(), EmitAll()) main;"""


@pytest.mark.parametrize(("sent", "verdict"), [("02", "unsupported"), ("03", "violation")])
def test_the_packets_after_a_failed_assert_are_sent_again(tmp_path, sent, verdict):
    switch = f'! grep -q "^packet 0 01" "$1" && cat "$1" && echo expect 0 {sent}000000'
    (tmp_path / "switch.sh").write_text(switch)
    (tmp_path / "switch.yaml").write_text("run: sh switch.sh {script}")
    case = Case("case", SOURCE, p4stf.parse("packet 0 01000000\npacket 0 02000000"))
    with closing(open_target(str(tmp_path / "switch.yaml"))) as target:
        judgements, hits = judge_targets(case, {"switch": target}, Undefined.ANY)
    assert judgements["switch"].verdict.value == verdict
    assert [len(hit.case.script.packets) for hit in hits] == [1] * (verdict == "violation")
    assert all("packet 1 differs" in hit.text and "leaving out" in hit.text for hit in hits)
