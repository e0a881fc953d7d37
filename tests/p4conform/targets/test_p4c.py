import os
from dataclasses import replace

import pytest

from p4conform.targets.connection import Ending
from p4conform.targets.failures import p4c_failure
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Refused,
    Unsupported,
)
from p4interp.frontend import SourceOptions

LIMIT = "a.p4(3): [--Werror=target-error] error: h: not supported\n h h;\n ^\n"
ERROR = "a.p4(2): [--Werror=type-error] error: x: no such type\n x y;\n ^\n"
WARNING = "a.p4(1): [--Wwarn=unused] warning: not supported on this target\n z;\n ^\n"
BUG = "In file: ir.cpp:1\nCompiler Bug: Null body\n"


@pytest.mark.parametrize(
    ("status", "output", "kind"),
    [
        (1, ERROR, Refused),
        (1, WARNING + ERROR, Refused),
        (1, "a.p4(1):syntax error, unexpected ;\n", Refused),
        (1, "a.p4:1:2: error: #error stop\n", Refused),
        (1, "error: x\n x; // No space left on device, on this target\n ^\n", Refused),
        (1, LIMIT, Unsupported),
        (1, "a.p4(1): [--Werror=legacy] error: 8w42: expected a struct\n", Unsupported),
        (1, "[--Wwarn=missing] warning: Program does not contain a `main' module", Unsupported),
        (1, LIMIT + ERROR, Unsupported),
        (1, ERROR + LIMIT, Refused),
        (1, LIMIT + BUG, Crashed),
        (1, WARNING + BUG, Crashed),
        (1, ERROR + BUG, Crashed),
        (1, "", Crashed),
        (-11, "", Crashed),
        (134, WARNING, Crashed),
    ],
)
def test_a_limit_a_refusal_and_a_crash_stay_apart(status, output, kind):
    assert isinstance(p4c_failure("p4c", Ending(status, output), "p4c", "p4c-bm2"), kind)


@pytest.mark.parametrize(
    ("status", "last"), [(1, "p4c exited with status 1"), (-11, "p4c died of SIGSEGV")]
)
def test_a_crash_is_told_without_the_warnings_before_it(status, last):
    two_places = WARNING + "a.p4(4)\nheader H { }\n       ^\n"
    ending = Ending(status, f"{two_places}{WARNING}Out of luck.\n")
    assert p4c_failure("p4c", ending, "p4c").message == f"Out of luck.\n{last}"


def test_acceptance_and_refusal(p4c, opened, v1model):
    target = opened("p4c")
    assert target.run(v1model("hdr.h.a = 1;")) == Accepted()
    refusal = target.run(v1model("hdr.h.a = true;"))
    assert isinstance(refusal, Refused)
    assert refusal.message.startswith("program.p4(10): ")


def test_includes_and_macros_as_people_save_them(p4c, opened, v1model, tmp_path):
    here, there = tmp_path / "caf\xe9 $(x)/a", tmp_path / "my includes"
    here.mkdir(parents=True)
    there.mkdir()
    (here / "../program.p4").write_text("#include NAME\r\n", encoding="utf-16")
    (there / "b.p4").write_text(f'#include "{tmp_path}/c.p4" // \xe9', encoding="latin-1")
    (tmp_path / "c.p4").write_text("const bit<8> C = SUM;", encoding="utf-8-sig")
    case = replace(
        v1model(),
        source='#include "../program.p4"\n' + v1model("hdr.h.a = C;").source,
        path=here / "a b.p4",
        options=SourceOptions((there,), ("NAME=<b.p4>", "SUM=(1 | 2)")),
    )
    assert opened("p4c").run(case) == Accepted()


def test_the_program_after_each_pass(p4c, opened, v1model):
    dumps = opened("p4c").pass_dumps(v1model("hdr.h.a = 8w1 + 8w2;"))
    assert dumps[0].name.startswith("FrontEnd") and "8w1 + 8w2" in dumps[0].source
    assert "ConstantFolding" in next(name for name, source in dumps if "= 8w3" in source)
    assert dumps[-1].name.startswith("MidEnd")


def test_a_repeated_step_is_not_named_for_the_pass_around_it(p4c, opened, v1model):
    case = v1model("outer();")
    actions = 'action inner() { log_msg("x"); } action outer() { inner(); }\ncontrol '
    dumps = opened("p4c").pass_dumps(
        replace(case, source=case.source.replace("control ", actions, 1))
    )
    assert next(name for name, source in dumps if "inlinedFrom" in source).endswith("InlineActions")


def test_the_log_of_passes_ends_where_the_compiler_stopped(p4c, opened, v1model):
    log = opened("p4c").pass_log(v1model("hdr.h.a = true;"))
    assert "TypeInference" in [line for line in log.splitlines() if " invoking " in line][-1]


@pytest.mark.parametrize(
    "body",
    [
        "sys.exit('libgc.so.1: cannot open shared object file')",
        "sys.exit(0 if '--version' in sys.argv else 'a.p4: fatal error: core.p4: No such file')",
    ],
)
def test_a_broken_installation_is_never_a_finding(tool, opened, v1model, monkeypatch, body):
    monkeypatch.setenv("PATH", str(tool("p4test", body).parent), prepend=os.pathsep)
    with pytest.raises(EnvironmentProblem, match=r"[Ii]nstall it again"):
        opened("p4c").run(v1model())
