"""The parts of TNA that corpora/conformance/tna does not show."""

import pytest

import p4conform
import p4stf
from p4conform.case import Case
from p4conform.reference import Reference, predict
from p4conform.shipped import corpora_folder
from p4interp.arch.tna.arithmetic import HashUnit, MathUnit
from p4interp.diagnostics import UnsupportedError
from p4interp.frontend import SourceOptions

PRELUDE = corpora_folder() / "conformance" / "tna"


def case_of(declarations, statements, *packets, defines=()):
    source = f"""#include "prelude.h"
    INGRESS(Test) {{
        {declarations}
        apply {{ tm.ucast_egress_port = 1; {statements} }}
    }}
    Pipeline(ParseData(), Test(), EmitAll(), ParseEgress(), Pass(), EmitAgain()) pipe;
    Switch(pipe) main;"""
    script = p4stf.Script(tuple(p4stf.Packet(0, bytes.fromhex(each)) for each in packets))
    return Case("t", source, script, SourceOptions((PRELUDE,), defines))


def sent(*parts, defines=()):
    expectations = predict(case_of(*parts, defines=defines)).expectations
    assert not any(each.wildcard for each in expectations)
    return [each.data.hex() for each in expectations]


@pytest.mark.parametrize(
    ("statements", "expected"),
    [
        ("h.data.c = min(h.data.a, h.data.b); h.data.d = max(h.data.a, h.data.b);", "81020281"),
        ("h.data.c = (bit<8>) min((int<8>) h.data.a, (int<8>) h.data.b);", "81028100"),
        ("funnel_shift_right(h.data.c, h.data.a, h.data.b, 4);", "81021000"),
        (
            "h.data.c = (bit<8>) sizeInBits(h.data); h.data.d = (bit<8>) sizeInBytes(h.x);",
            "81022002",
        ),
        (
            "if (is_validated(tm.ucast_egress_port) && !is_validated(tm.mcast_grp_a)) "
            "h.data.c = 1;",
            "81020100",
        ),
    ],
)
def test_functions(statements, expected):
    assert sent("", statements, "81020000") == [expected]


@pytest.mark.parametrize(
    ("declaration", "expected"),
    [
        ("Hash<bit<8>>(HashAlgorithm_t.IDENTITY) unit;", "03"),
        ("Hash<bit<8>>(HashAlgorithm_t.XOR8) unit;", "33"),
        ('@symmetric("h.data.b", "h.data.c") Hash<bit<8>>(HashAlgorithm_t.IDENTITY) unit;', "23"),
    ],
)
def test_hashes(declaration, expected):
    statement = "h.data.d = unit.get({ h.data.a, h.data.b, h.data.c });"
    assert sent(declaration, statement, "10200300") == ["102003" + expected]


def test_a_named_crc_repeats_to_fill_a_wide_result():
    assert HashUnit.named("CRC8", 20)(int.from_bytes(b"123456789"), 72) == 0x4F4F4


def test_execute_log_walks_the_register_and_wraps():
    declarations = """
        Register<bit<8>, bit<1>>(2, 0) log;
        RegisterAction<bit<8>, bit<1>, bit<8>>(log) append = {
            void apply(inout bit<8> cell, out bit<8> old) { old = cell; cell = h.data.a; }
        };"""
    packets = sent(
        declarations, "h.data.b = append.execute_log();", "01000000", "02000000", "03000000"
    )
    assert packets == ["01000000", "02000000", "03010000"]


def test_an_action_may_see_a_wide_cell_as_a_pair_and_return_its_predicate():
    declarations = """
        Register<bit<32>, bit<1>>(1, 0x01020304) wide;
        RegisterAction<data_t, bit<1>, bit<8>>(wide) look = {
            void apply(inout data_t cell, out bit<8> result) {
                result = this.predicate(cell.a == h.data.a, cell.d == h.data.b);
            }
        };"""
    packets = sent(declarations, "h.data.c = look.execute(0);", "04000000", "00010000")
    assert packets == ["04000200", "00010400"]


@pytest.mark.parametrize(
    ("operation", "factor", "x", "expected"),
    [
        ("MUL", 3, 12, 36),
        ("MUL", 0.1, 0x10000, 0x1980),
        ("SQRT", 1, 64, 8),
        ("SQRT", 1, 36 << 8, 91),  # An odd exponent leaves only 0b100 of 0b100100.
        ("DIV", 1024, 16, 64),
        ("RSQR", 4096, 8, 64),
    ],
)
def test_math_unit(operation, factor, x, expected):
    assert MathUnit.fitted(operation, factor)(x) == expected


def test_tofino_2_is_not_run():
    with pytest.raises(UnsupportedError, match="Tofino 2"):
        sent("", "", "00000000", defines=("__TARGET_TOFINO__=2",))


def test_an_unknown_keeps_its_own_origin_through_the_egress_parser():
    case = case_of("", "bit<8> never; h.data.a = never;", "00000000")
    ((_, (outcome,)),) = Reference(case).steps()
    origins = {origin.rule for span in outcome.outputs[0].fields for origin in span.origins}
    assert origins == {"unspecified.uninitialized"}


def test_a_prover_can_leave_the_id_of_a_mirror_open():
    program = Case.read(PRELUDE / "ingress-mirror.p4", None)
    assert p4conform.verify(program, "true").status == "proved"
