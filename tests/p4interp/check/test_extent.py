"""Calls are bounded, and whatever is within the bounds runs on the reference and on the model."""

import pytest

import p4stf
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.targets.protocol import Ran, Unsupported
from p4conform.targets.tofino import TofinoTarget
from p4interp.diagnostics import UnsupportedError

PROGRAM = """
#include <v1model.p4>
header A { bit<8> x; bit<8> y; }
struct H { A a; }
struct M { }
%s
parser P(packet_in p, out H h, inout M m, inout standard_metadata_t sm) {
    state start { p.extract(h.a); transition accept; }
}
control V(inout H h, inout M m) { apply { } }
control I(inout H h, inout M m, inout standard_metadata_t sm) { apply { %s } }
control E(inout H h, inout M m, inout standard_metadata_t sm) { apply { } }
control D(packet_out p, in H h) { apply { p.emit(h); } }
V1Switch(P(), V(), I(), E(), V(), D()) main;
"""
FORMS = {
    "action": ("action f%d(inout A a) { %s }", "f%d(%s);"),
    "function": ("void f%d(inout A a) { %s }", "f%d(%s);"),
    "control": ("control f%d(inout A a) { apply { %s } }", "f%d.apply(%s);"),
}


def chain(form, length, around="%s"):
    declaration, call = FORMS[form]
    bodies = ["a.y = a.x;", *(around.replace("%s", call % (n, "a")) for n in range(length - 1))]
    top = "\n".join(declaration % each for each in enumerate(bodies))
    source = PROGRAM % (top, call % (length - 1, "h.a"))
    return Case("test", source, p4stf.parse("packet 0 0100\nexpect 0 0101 $", "test.stf"))


@pytest.mark.parametrize("form", FORMS)
def test_the_deepest_calls_run(form):
    case = chain(form, 256, "{ %s }")
    assert run_test(case).status is Status.PASS
    assert isinstance(TofinoTarget().run(case), Ran | Unsupported)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("length", "around", "words"),
    [
        (257, "%s", "limit of 256"),
        (30, "%s %s", "limit of 2,000,000|limit of 20000 instances"),
        (9, "{" * 200 + "%s" + "}" * 200, "limit of 1,500 levels"),
    ],
    ids=["calls", "doubling", "levels"],
)
def test_past_a_limit_is_unsupported(form, length, around, words):
    with pytest.raises(UnsupportedError, match=words) as raised:
        chain(form, length, around).instantiated()
    assert raised.value.position.line


@pytest.mark.parametrize(
    "package", ["V1Switch", "PSA_Switch", "PNA_NIC", "Switch", "ebpfFilter", "xdp"]
)
def test_a_package_that_only_has_an_architectures_name_is_unsupported(package):
    source = (
        f"control C(); package {package}(C c); control D() {{ apply {{ }} }} {package}(D()) main;"
    )
    case = Case("test", source, p4stf.parse("packet 0 00", "test.stf"))
    assert run_test(case).status is Status.UNSUPPORTED
    assert isinstance(TofinoTarget().run(case), Unsupported)
