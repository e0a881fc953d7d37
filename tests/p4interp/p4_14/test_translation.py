import pytest
import yaml

import p4stf
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.reference import Reference, Undefined
from p4conform.shipped import corpora_folder
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions, load_file, load_text

P4_14 = SourceOptions(std="p4-14")
BYTE = "header_type byte_t { fields { v : 8; } }\n"
START = "parser start { return ingress; }\n"


def sent(source, packet):
    case = Case("test", source, p4stf.parse(f"packet 0 {packet}", "test.stf"), P4_14)
    ((_, outcomes),) = Reference(case).steps()
    return {output.data.hex() for outcome in outcomes for output in outcome.outputs}


def with_headers(parser, *added):
    """Headers a to d, of which the action adds some with their own letter as value."""
    adds = "".join(f"add_header({h}); modify_field({h}.v, 0x{h[0] * 2});" for h in added)
    return f"""{BYTE} header byte_t a; header byte_t b; header byte_t c; header byte_t d[2];
        {parser}
        action add_all() {{ {adds} modify_field(standard_metadata.egress_spec, 1); }}
        table t {{ actions {{ add_all; }} default_action : add_all; }}
        control ingress {{ apply(t); }}"""


def test_unordered_headers_leave_in_every_order_that_respects_the_graph():
    parser = """
        parser start { return select(current(0, 8)) { 1 : ab; 2 : only_c; default : ingress; } }
        parser ab { extract(a); extract(b); return ingress; }
        parser only_c { extract(c); return ingress; }"""
    expected = {"aabbcc00", "aaccbb00", "ccaabb00"}
    assert sent(with_headers(parser, "a", "b", "c"), "00") == expected


def test_a_cycle_leaves_as_a_group_before_what_follows_it():
    parser = """
        parser start { return select(current(0, 8)) { 1 : pa; default : ingress; } }
        parser pa { extract(a); return select(latest.v) { 1 : pb; default : pc; } }
        parser pb { extract(b); return pa; }
        parser pc { extract(c); return ingress; }"""
    assert sent(with_headers(parser, "a", "b", "c"), "00") == {"aabbcc00", "bbaacc00"}


def test_elements_extracted_by_index_keep_their_own_places():
    parser = "parser start { extract(d[0]); extract(a); extract(d[1]); return ingress; }"
    assert sent(with_headers(parser), "010203") == {"010203"}


def test_a_cloned_packet_starts_from_the_initializer():
    source = f"""{BYTE} header byte_t h; metadata byte_t m {{ v : 7; }};
        parser start {{ extract(h); return ingress; }}
        field_list nothing {{ }}
        action change() {{ modify_field(m.v, 9); clone_i2e(1, nothing); drop(); }}
        action show() {{ modify_field(h.v, m.v); }}
        table i {{ actions {{ change; }} default_action : change; }}
        table e {{ actions {{ show; }} default_action : show; }}
        control ingress {{ apply(i); }} control egress {{ apply(e); }}"""
    script = p4stf.parse("mirroring_add 1 2\npacket 0 00\nexpect 2 07 $", "test.stf")
    assert run_test(Case("test", source, script, P4_14), strict=True).status is Status.PASS


CALLS = "".join(f"control c{n + 1} {{ c{n}(); c{n}(); }}" for n in range(40))
LISTS = "".join(f"field_list l{n + 1} {{ l{n}; l{n}; }}" for n in range(40))
PAST_A_LIMIT = {
    "spelled out": CALLS + "control c0 { } control ingress { c40(); }",
    "4,096 fields": LISTS + "field_list l0 { 1; }",
    "nests deeper": f"control ingress {{ if ({'(' * 600}true{')' * 600}) {{ }} }}",
    "wider than": "header_type wide_t { fields { f : 1 << 99999; } }",
    "clone a packet to ingress": "control ingress { } action a() { clone_i2i(1); }",
}


@pytest.mark.parametrize("words", PAST_A_LIMIT)
def test_past_a_limit_a_program_is_unsupported(words):
    with pytest.raises(UnsupportedError, match=words):
        load_text(START + PAST_A_LIMIT[words], "a.p4", P4_14)


def test_a_p4_16_program_is_told_to_drop_the_flag():
    with pytest.raises(ProgramError, match="looks like P4_16"):
        load_text("#include <core.p4>\nheader h { bit<8> v; }", "a.p4", P4_14)


def excluded(check, shared):
    exclusions = yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())
    return {shared / "suites" / name for name in exclusions[check] if "p4_14" in name}


def accepted(paths):
    for path in paths:
        try:
            load_file(path, P4_14)
            yield path
        except (ProgramError, UnsupportedError):
            pass


@pytest.mark.slow
def test_the_valid_programs_of_p4c_are_accepted(shared):
    folder = shared / "suites/p4c/p4_14_samples"
    paths = {*folder.glob("*.p4"), folder / "switch_20160512/switch.p4"}
    assert paths - set(accepted(paths)) == excluded("check-accepts", shared)


def test_the_invalid_programs_of_p4c_are_refused(shared):
    paths = list((shared / "suites/p4c/p4_14_errors").glob("*.p4"))
    assert set(accepted(paths)) == excluded("check-refuses", shared)


def test_the_stf_tests_of_p4c_pass(shared):
    failed = set()
    for test in (shared / "suites/p4c/p4_14_samples").glob("*.stf"):
        if (program := test.with_suffix(".p4")).exists():
            result = run_test(Case.read(program, test, P4_14), undefined=Undefined.ZERO)
            failed |= set() if result.status is Status.PASS else {test}
    assert failed == excluded("test-zero", shared)
