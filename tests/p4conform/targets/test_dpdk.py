import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import p4stf
from p4conform.campaign.plan import usual_arch
from p4conform.case import Case
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status
from p4conform.shipped import corpora_folder
from p4conform.targets.dpdk.limits import beyond_dpdk, keeps_to_ports
from p4conform.targets.dpdk.orders import Beyond, orders
from p4conform.targets.protocol import Crashed, EnvironmentProblem, Unsupported
from p4conform.targets.staging import stage

LOOKUPS = Case.read(*(Path(__file__).with_name(f"lookups.{end}") for end in ("p4", "stf")))


@pytest.fixture
def dpdk(opened):
    try:
        target = opened("dpdk")
        target.versions()
    except EnvironmentProblem as problem:
        pytest.skip(str(problem))
    return target


def changed(declarations, body, script):
    source = (corpora_folder() / "findings/dpdk-shared-subexpression/program.p4").read_text()
    source = source.replace("meta_t { }", "meta_t { bit<4> m; }")
    source = re.sub(r"(apply \{\s+send_to_port.*;)[^}]*", rf"{declarations} \1 {body}", source)
    return Case("changed", source, p4stf.parse(script))


def test_entries_mean_what_they_do_on_the_reference(dpdk):
    assert run_test(LOOKUPS, strict=True).status is Status.PASS
    assert run_test(LOOKUPS, dpdk, strict=True).status is Status.PASS


def test_a_port_that_the_pipeline_lacks_is_no_crash(dpdk):
    script = p4stf.parse("setdefault by_value forward(port:0x7FFFFFFF, c:1); packet 0 00060000")
    assert dpdk.run(replace(LOOKUPS, script=script)) == Unsupported(
        "the pipeline has 512 ports, and sends to another"
    )


@pytest.mark.parametrize(("port", "keeps"), [(511, True), (512, False)])
def test_only_a_program_that_names_a_missing_port_may_send_there(port, keeps):
    script = p4stf.parse(f"setdefault by_value forward(port:{port}, c:1); packet 0 00060000")
    assert keeps_to_ports(replace(LOOKUPS, script=script)) is keeps


def test_a_prefix_of_a_key_that_is_no_whole_bytes_is_installed(dpdk):
    case = changed(
        "action f() { hdr.h.b = 1; } action g() { hdr.h.b = 2; }"
        'table t { key = { meta.m : lpm @name("k"); } actions = { f; g; } }',
        "meta.m = (bit<4>)hdr.h.a; if (meta.m == 0) { meta.m = 0; } t.apply();",
        "add t k:0x8/1 f(); add t k:0xC/2 g(); packet 0 0900; expect 1 0901;"
        "packet 0 0D00; expect 1 0D02; packet 0 0700; expect 1 0700",
    )
    assert run_test(case, dpdk, strict=True).status is Status.PASS


def test_variables_that_dpdk_would_overlay_are_not_judged(dpdk):
    body = "hdr.h.b = hdr.h.b + (bit<8>)(((bit<64>)hdr.h.a << 9) + (bit<64>)hdr.h.b >> 9);" * 12
    seen = dpdk.run(changed("", body, "packet 0 0100"))
    assert isinstance(seen, Unsupported) and "more than 256 bytes" in seen.message


def test_an_instruction_that_no_version_loads_is_a_crash(dpdk):
    folder = corpora_folder() / "findings/dpdk-constant-compared-first"
    seen = dpdk.run(Case.read(folder / "program.p4", folder / "program.stf"))
    assert isinstance(seen, Crashed) and "its first operand must be a field" in seen.message


@pytest.mark.parametrize(
    ("targets", "arch"), [(["dpdk"], "psa"), (["bmv2", "dpdk"], "psa"), (["bmv2"], "v1model")]
)
def test_programs_are_for_an_architecture_that_the_targets_have(targets, arch):
    assert usual_arch(targets) == arch


@pytest.mark.parametrize(
    ("name", "change", "limit"),
    [
        ("registers", ("", ""), ""),
        ("multicast", ("", ""), "no packet replication"),
        ("unicast-and-drop", ("", ""), "only ingress"),
        (
            "registers",
            ("#endif\n        pkt.emit(h);\n    }\n}\n\n#define", "#endif\n}}\n#define"),
            "only ingress",
        ),
    ],
)
def test_what_the_compiler_leaves_out_is_not_judged(name, change, limit):
    case = Case.read(corpora_folder() / f"conformance/psa/{name}.p4").standalone()
    case = replace(case, source=case.source.replace(*change))
    said = beyond_dpdk(case.instantiated(), stage(case))
    assert limit in said and bool(limit) == bool(said)


def test_a_script_becomes_orders():
    table = {
        "name": "In.t",
        "target_name": "t_0",
        "table_type": "match",
        "match_key_fields": [{"name": "h.a", "bit_width": 16, "match_type": "lpm"}],
        "actions": [
            {
                "name": "In.f",
                "target_name": "In.f_1",
                "p4_parameters": [{"name": "x", "bit_width": 8}],
            }
        ],
    }
    context = json.dumps({"tables": [table]}).encode()
    assert list(orders(p4stf.parse("add t 1 a:0x1200/7 f(x:3); packet 2 AB"), context)) == [
        "add t_0 match 0x1200/0xfe00 priority 16777215 action f_1 x 0x3",
        "packet 2 ab",
    ]
    dropped = p4stf.parse("add unused a:1 f(x:3)")
    assert list(orders(dropped, context, ["In.t", "In.unused"])) == []
    with pytest.raises(Beyond, match="line 1"):
        list(orders(p4stf.parse("register_write r 0 1"), context))
