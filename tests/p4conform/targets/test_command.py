import os
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import p4stf
from p4conform.case import Case
from p4conform.documents import DocumentError
from p4conform.oracle.judge import judge
from p4conform.oracle.verdicts import Verdict
from p4conform.shipped import corpora_folder
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Ran,
    Refused,
    Response,
    Stage,
    TimedOut,
    Unsupported,
)
from p4interp.frontend import SourceOptions
from p4stf import Sent

EXAMPLE = Path(__file__).parents[3] / "docs/examples/mid-end.yaml"


@pytest.fixture
def described(tmp_path, tool, opened):
    def target(text="", **steps):
        for step, body in steps.items():
            tool(step, body)
            text += f"\n{step}: tools/{step} {{flags}} {{program}} {{script}}"
        (tmp_path / "target.yaml").write_text(text)
        return opened(tmp_path / "target.yaml")

    return target


def test_the_answer_says_which_input_caused_which_output(described, v1model):
    switch = """
print("booting")
for line in open(sys.argv[-1]):
    print(line.replace("== 9", "== 4"))
    if line.startswith("packet 1"):
        print("expect 2", open("compiled").read(), "\\nexpect 3 BB")
"""
    target = described(compile="open('compiled', 'w').write('AA')", run=switch)
    script = "packet 0 00\npacket 1 00\nexpect 7 00\ncheck_counter c(0) packets == 9"
    assert target.run(v1model(script=script)) == Ran(
        (Response(0), Response(1, (Sent(2, b"\xaa"), Sent(3, b"\xbb"))), Response(3, reading=4))
    )


@pytest.mark.parametrize("answer", ["", "expect 0 00", "packet 0 11", "packet 0 0"])
def test_an_answer_out_of_form_is_never_a_finding(described, v1model, answer):
    with pytest.raises(EnvironmentProblem, match="must repeat each `packet` line"):
        described(run=f"print({answer!r})").run(v1model(script="packet 0 00"))


@pytest.mark.parametrize(
    ("body", "kind", "said"),
    [
        ("pass", Accepted, ""),
        ("sys.exit('no such type')", Refused, "no such type"),
        ("sys.exit('out of stages')", Unsupported, "out of stages"),
        ("sys.exit('error: length is not supported on this target')", Unsupported, "length"),
        ("1 / 0", Crashed, "ZeroDivisionError"),
        ("os.abort()", Crashed, "died of SIGABRT"),
        ("time.sleep(60)", TimedOut, "did not finish in 1 seconds"),
        ("os.close(1); os.close(2); time.sleep(60)", TimedOut, "did not finish"),
        ("while True: os.write(1, bytes(1 << 20))", Crashed, "printed more than 32 MiB"),
        ("hog = b'x' * (80 << 20); time.sleep(60)", Crashed, "more than 50 MiB of memory"),
    ],
)
def test_how_a_compiler_ends_is_judged(described, v1model, body, kind, said):
    target = described("unsupported: out of \\w+\ncompile-time: 1s\nmemory-mb: 50", compile=body)
    observation = target.run(v1model())
    assert isinstance(observation, kind)
    assert said in getattr(observation, "message", "")


def test_a_switch_that_fails_has_crashed(described, v1model):
    observation = described(run="sys.exit(4)").run(v1model())
    assert observation == Crashed(Stage.SWITCH, "run exited with status 4")


@pytest.mark.parametrize(
    "body",
    ["sys.exit(127)", "sys.exit('write: No space left on device')", "os.kill(os.getpid(), 9)"],
)
def test_a_broken_machine_is_never_a_finding(described, v1model, body):
    with pytest.raises(EnvironmentProblem):
        described(compile=body).run(v1model())


def test_a_missing_program_is_named(described, v1model):
    target = described("compile: no-such-compiler {program}")
    for use in (target.versions, lambda: target.run(v1model())):
        with pytest.raises(EnvironmentProblem, match="no-such-compiler"):
            use()


def test_no_text_of_the_user_reaches_a_command_line(described, v1model, tmp_path):
    folder = tmp_path / "caf\xe9 $(x)"
    options = SourceOptions((folder,), ("A=`x`",))
    case = replace(v1model(), path=folder / "a b.p4", options=options)
    observation = described(compile="sys.exit(' '.join(sys.argv[1:]))").run(case)
    assert observation == Refused("-Iinclude0 program.p4 script.stf")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("compiel: x", "did you mean `compile`"),
        ("profile: full", "needs `compile`, `run` or both"),
        ("run: x {progam}", "did you mean `program`"),
        ("run: x\ncrashed: '('", r"target\.yaml:2: .*not a regular expression"),
        ("run: x\ncrashed: 'a{99999999999999999999}'", "not a regular expression"),
        ("version: 2\nrun: x", "upgrade p4conform"),
    ],
)
def test_a_wrong_description_is_refused(described, text, complaint):
    with pytest.raises(DocumentError, match=complaint):
        described(text)


def test_the_worked_example(p4c, opened, v1model, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    target = opened(EXAMPLE)
    assert set(target.versions()) == {"p4test", "p4conform"}
    case = v1model("hdr.h.a = hdr.h.a + hdr.h.b; s.egress_spec = 2;", "packet 0 0102")
    assert target.run(case) == Ran((Response(0, (Sent(2, b"\3\2"),)),))


@pytest.mark.parametrize(("count", "kind"), [(10_000, Ran), (200_000, TimedOut)])
def test_one_input_may_cause_only_so_many_packets(described, v1model, count, kind):
    switch = f"print('packet 0 00\\npacket 0 01\\n' + 'expect 1 02\\n' * {count} + 'packet 0 02')"
    observation = described(run=switch).run(v1model(script="packet 0 00; packet 0 01; packet 0 02"))
    assert isinstance(observation, kind)
    assert [len(r.sent) for r in observation.responses] == ([0, count, 0] if kind is Ran else [0])


@pytest.mark.parametrize(
    ("fatal", "verdict"), [(1, Verdict.CRASH), (2, Verdict.UNSUPPORTED), (3, Verdict.CRASH)]
)
def test_only_the_packet_that_fails_an_assert_excuses_a_crash(described, fatal, verdict):
    switch = f"s = open(sys.argv[-1]).read(); print(s); sys.exit('packet 0 0{fatal}' in s)"
    source = f"""#include "{corpora_folder()}/conformance/prelude.h"
control C(inout headers_t h, inout meta_t m, inout standard_metadata_t sm) {{
    apply {{ assert(h.data.a != 2); mark_to_drop(sm); }}
}}
V1Switch(ParseData(), NoChecksum(), C(), Pass(), NoChecksum(), EmitAll()) main;"""
    case = Case("case", source, p4stf.parse("".join(f"packet 0 0{n}000000\n" for n in range(5))))
    assert judge(case, described(run=switch).run(case)).verdict is verdict
