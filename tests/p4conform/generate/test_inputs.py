import p4stf
from p4conform.case import Case
from p4conform.generate import GenerateOptions, generate_case
from p4conform.generate.choices import SeededChoices
from p4conform.generate.inputs import script_for
from p4conform.generate.mutants import mutant_of

ROUTER = """
#include <core.p4>
#include <v1model.p4>
header eth_t { bit<96> addresses; bit<16> kind; }
header ip_t { bit<4> version; bit<4> rest; bit<8> ttl; bit<32> to; }
struct headers_t { eth_t eth; ip_t ip; }
struct meta_t { }
parser P(packet_in pkt, out headers_t h, inout meta_t m, inout standard_metadata_t sm) {
    state start {
        pkt.extract(h.eth);
        transition select(h.eth.kind, pkt.lookahead<bit<4>>()) { (0x0800, 4): ip; default: accept; }
    }
    state ip { pkt.extract(h.ip); transition accept; }
}
control In(inout headers_t hdr, inout meta_t m, inout standard_metadata_t sm) {
    action forward(bit<9> port) { sm.egress_spec = port; hdr.ip.ttl = hdr.ip.ttl - 1; }
    table routes { key = { hdr.ip.to : exact; } actions = { forward; @defaultonly NoAction; } }
    table fixed {
        key = { hdr.ip.ttl : exact; }
        actions = { forward; }
        const entries = { 77 : forward(1); }
    }
    apply { if (hdr.ip.isValid()) { routes.apply(); fixed.apply(); } }
}
control Out(inout headers_t hdr, inout meta_t m, inout standard_metadata_t sm) { apply { } }
control Sum(inout headers_t hdr, inout meta_t m) { apply { } }
control D(packet_out pkt, in headers_t hdr) { apply { pkt.emit(hdr); } }
V1Switch(P(), Sum(), In(), Out(), Sum(), D()) main;
"""


def router_script():
    return script_for(Case("router", ROUTER, p4stf.Script()))


def test_entries_go_only_where_the_control_plane_may_put_them():
    added = [c for c in router_script().commands if isinstance(c, p4stf.Add)]
    assert {(entry.table, entry.action.name) for entry in added} == {("In.routes", "In.forward")}


def test_packets_get_through_the_parser_and_hit_entries():
    script = router_script()
    ip = [p.data for p in script.packets if p.data[12:14] == b"\x08\x00" and p.data[14] >> 4 == 4]
    keys = {c.keys[0].match.value for c in script.commands if isinstance(c, p4stf.Add)}
    assert 0 < len(ip) < len(script.packets)
    assert keys <= {int.from_bytes(data[16:20]) for data in ip}
    assert 77 in {data[15] for data in ip}


def test_mutants_differ_are_well_typed_and_expect_nothing(tmp_path):
    script = p4stf.parse("packet 0 00112233\nexpect 0 00112233\n", "router.stf")
    program = Case("router", ROUTER, script).write(tmp_path)
    mutants = [mutant_of(program, SeededChoices(seed), "mutant") for seed in range(10)]
    assert len({mutant.source for mutant in mutants if mutant}) >= 7
    for mutant in filter(None, mutants):
        mutant.instantiated()
        assert len(mutant.script.packets) > 1
        assert not mutant.script.expectations


def test_a_share_of_seeds_mutate_the_given_programs(tmp_path):
    options = GenerateOptions(
        mutate=(Case("router", ROUTER, p4stf.Script()).write(tmp_path),), bodies=1
    )
    assert 2 <= sum("routes" in generate_case(seed, options).source for seed in range(30)) <= 15


def test_a_program_that_does_not_type_check_gives_no_mutant(tmp_path):
    program = Case("bad", "control C() { apply { x = 1; } }", p4stf.Script()).write(tmp_path)
    assert mutant_of(program, SeededChoices(0), "mutant") is None
