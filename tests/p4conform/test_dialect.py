import p4stf
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status

PROGRAM = """
#include <ebpf_model.p4>
header data_t { bit<8> a; bit<8> b; }
struct headers_t { data_t data; }
parser Parse(packet_in pkt, out headers_t h) {
    state start { pkt.extract(h.data); transition accept; }
}
control pipe(inout headers_t h, out bool pass) {
    action decide(bit<8> drops) { pass = drops == 0; }
    table t {
        key = { h.data.a & 0xF0 : exact @name("h.data.a"); h.data.b[3:0] : exact; }
        actions = { decide; }
        default_action = decide(1);
    }
    apply { t.apply(); }
}
ebpfFilter(Parse(), pipe()) main;
"""


def test_loose_entries():
    script = """
        # The mask and the slice apply to the entry, and the missing argument is 0.
        add pipe_t data.a:0x1F data.b:0xF2 pipe_decide()
        packet 0 1002
        expect 0 1002
        packet 0 1003
        no_packet
        # The same key replaces the entry, and a wide argument is cut.
        add pipe_t data.a:0x10 data.b:0x02 pipe_decide(drops:0x101)
        packet 0 1002
        no_packet
    """
    result = run_test(Case("t", PROGRAM, p4stf.parse(script, "t.stf")), strict=True)
    assert result.status is Status.PASS, result.message
