"""One fault gives one key whatever the program, and two faults give two."""

import pytest

import p4stf
from p4conform.case import Case
from p4conform.minimize.symptom import gist
from p4conform.oracle.verdicts import Judgement, Verdict
from p4conform.targets.protocol import Crashed, Stage
from p4conform.triage.hits import Hit


def message(folder, line, code, words):
    return (
        f"In file: {folder}/frontends/fold.cpp:{line}\n"
        f"Compiler Bug: program.p4({line}): {code};: {words}\n    if ({code}) {{\n        ^^^^^^"
    )


def key(text, source="", target="bmv2"):
    judgement = Judgement(Verdict.CRASH, "", Crashed(Stage.COMPILER, text))
    own = Hit.of((target,), Case("program", source, p4stf.Script()), judgement).own_key
    return own and str(own)


def test_names_numbers_paths_and_routes_are_no_part_of_a_key():
    one = message("/home/me/p4c", 20, "Colour.green == hdr.a", "cannot fold <Equ>(17) in colours")
    two = message("/p4c", 472, "x[3:0] != 8w1", "cannot fold <Equ>(2048) in shapes")
    keys = {key(one, "action colours() {}"), key(two, "action shapes() {}", "bmv2:docker=my/image")}
    assert keys == {"bmv2 crash: fold.cpp cannot fold Equ"}


def test_other_words_are_another_fault():
    words = ("cannot fold <Equ>(1)", "cannot fold <Shl>(1)", "width is negative")
    assert len({key(message("/p4c", 1, "a == b", each)) for each in words}) == 3


@pytest.mark.parametrize(
    "text",
    [
        "p4test died of SIGSEGV",
        "In file: /p4c/frontends/p4/typeMap.cpp:96\nCompiler Bug: Could not find type for <Add>(5)",
        "terminate called after throwing an instance of 'std::out_of_range'\n  what():  at",
    ],
)
def test_a_message_that_many_faults_share_decides_nothing(text):
    assert key(text) is None


def test_a_title_takes_the_words_that_say_what_is_wrong():
    assert gist(message("/p4c", 1, "a == b", "width is negative")) == "width is negative"
    assert gist("") == "no message"
