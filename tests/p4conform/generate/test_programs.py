import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest

import p4stf
from p4conform.case import Case
from p4conform.generate import Feature, GenerateOptions, check_options, generate, generate_case
from p4conform.generate.choices import SeededChoices
from p4conform.generate.features import CORNERS, with_needs
from p4conform.generate.profiles import PROFILES
from p4conform.generate.programs.assembly import generate_program
from p4conform.generate.programs.text import Expr, binary, cast, literal, unary
from p4conform.generate.programs.types import Bits
from p4conform.generate.selection import Selection
from p4conform.generate.shapes import SHAPES

FULL = GenerateOptions(profiles=("full",))


@pytest.fixture(scope="module")
def sample():
    """Mostly as the productions wrote them."""
    return [generate(seed, replace(FULL, turned_down=SHAPES)) for seed in range(220)]


@pytest.mark.parametrize(("arch", "count"), [("v1model", 20), ("psa", 6), ("pna", 6)])
def test_every_program_type_checks_and_breaks_no_waived_rule(arch, count):
    for seed in range(count):
        case = generate_case(seed, GenerateOptions(arch=arch, profiles=("full",)))
        assert not case.instantiated().program.departures, seed


def test_scripts_survive_being_written_and_read(sample):
    for made in sample[:40]:
        assert p4stf.parse(p4stf.render(made.case.script), "test.stf") == made.case.script


def test_a_seed_gives_the_same_bytes_whatever_the_hash_seed_and_the_order():
    def digest(hash_seed, seeds):
        code = (
            "import hashlib, p4stf; from p4conform.generate import generate_case\n"
            f"cases = sorted((s, c.source, p4stf.render(c.script)) for s in {seeds} "
            "for c in [generate_case(s)])\n"
            "print(hashlib.sha256(repr(cases).encode()).hexdigest())"
        )
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        return subprocess.check_output([sys.executable, "-c", code], env=environment)

    assert digest("1", "range(8)") == digest("2", "range(7, -1, -1)")


def test_every_ordinary_feature_is_used(sample):
    unshaped = {feature for feature in Feature if SHAPES.isdisjoint(with_needs(feature))}
    assert unshaped.difference(CORNERS, *(made.features for made in sample)) == set()


CONSTRUCTS = {
    "a width of 1": r"bit<1> f\d",
    "a width past 128": r"bit<(129|200)>",
    "a signed saturating sum": r"\ds\w+ \|\+\|",
    "a shift past the width": r"(<<|>>) 100\b",
    "a compound assignment": r" \|-\|= ",
    "a slice as an argument": r"(f|act)\d+\(.*\[\d+:\d+\][,)]",
    "one l-value passed twice": r"(?:f|act)\d+\((?:.*, )?(hdr\.data\.f\d), (?:.*, )?\1[,)]",
    "named arguments": r"\(p\d+ = ",
    "a default argument": r"in \S+ p\d+ = ",
    "a discarded out argument": r"(f|act)\d+\(.*\b_[,)]",
    "a call in a key": r"f\d+\(.* : (exact|ternary|lpm|range) ",
    "a hit inside an expression": r"= .*apply\(\)\.hit",
    "action_run": r"switch \(t\d+\.apply\(\)\.action_run\)",
    "an optional key": r": optional ",
    "a sub-control applied twice": r"(sub\d+)\.apply\(.*\n\s+\1\.apply\(",
    "a direct application": r"Sub\d+\.apply\(",
    "a constructor parameter": r"control Sub\d+\(.*\)\(\S+ k\d+\)",
    "a sub-parser applied twice": r"(sub\d+)\.apply\(pkt.*\n\s+\1\.apply\(pkt",
    "a run-time index": r"hdr\.full\[[^\d]",
    "a parser loop": r"state (\w+) \{\n.*\n.*\n\s+1: \1;",
    "a varbit of run-time size": r"extract\(hdr\.options, \(bit<32>\)",
    "a generic struct": r"pair_t<(bit|int)",
    "a shadowed constant": r"[ (]\.K\d",
    "else if": r"\} else if \(",
    "a side effect in an operand": r" [-+&|^] step\d+\(",
    "a side effect in a key": r"step\d+\(.* : (exact|ternary|lpm|range) ",
    "a side effect in an index": r"\[(step|note)\d+\(",
    "an annihilated side effect": r"step\d+\([^()]*\) [&*] (\d+[ws])?0\b",
    "a constant that is computed": r"const \S+ v\d+ = .* [-+&|^*] ",
    "a variable written slice by slice": r"(v\d+);\n\s+\1\[\d+:\d+\] = ",
    "a table applied in two places": r"(t\d+)\.apply\(\);\n\s+\} else \{\n(.*\n)+?\s+\1\.apply",
    "a Boolean keyset": r"^\s+\(?(true|false)[,): ]",
    "a control that takes all the headers": r"control Sub\d+\(inout headers_t hdr",
    "a control as a constructor's argument": r"Wrap\d+\(Sub\d+\(",
    "a parser with a constructor parameter": r"parser SubParser\d+\(.*\)\(",
    "a struct within a header": r"    inner_t f\d;",
    "hundreds of errors or members": r"Idle254",
    "break": r"break;",
    "a stack of unions": r"choice_t\[\d\] choices",
    "an action selector": r"action_selector\(HashAlgorithm",
    "a steered shift amount": r"(<<|>>) hdr\.arg\.",
    "exit in an action": r"action \w+\(.*\) \{\n(?:        .*\n)*? +exit;",
}


@pytest.mark.parametrize("construct", CONSTRUCTS)
def test_each_construct_is_generated(sample, construct):
    assert any(re.search(CONSTRUCTS[construct], made.case.source, re.M) for made in sample)


def test_every_kind_of_command_is_generated(sample):
    kinds = {type(command) for made in sample for command in made.case.script.commands}
    assert {p4stf.Add, p4stf.SetDefault, p4stf.MirroringAdd, p4stf.McGroupCreate} <= kinds


@pytest.mark.parametrize("feature", [Feature.EXIT_WITH_COPY, Feature.WIDE_LPM, Feature.ZERO_WIDTH])
def test_a_turned_down_feature_is_used_in_its_turn_and_only_then(feature):
    options = GenerateOptions(bodies=1, turned_down=frozenset({feature}))
    assert [seed for seed in range(40) if feature in generate(seed, options).features] == [12]


def test_every_feature_can_be_a_focus():
    for seed, feature in enumerate(Feature):
        selection = Selection(with_needs(feature), feature)
        source, script, _ = generate_program(SeededChoices(seed), selection, "v1model", 2)
        assert Case("focus", source, script).instantiated(), feature


def test_a_profile_keeps_its_features_out():
    for seed in range(40):
        assert generate(seed).features.isdisjoint(PROFILES["bmv2"].left_out)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (GenerateOptions(arch="ebpf"), "choose v1model, psa, pna, tna"),
        (GenerateOptions(profiles=("asic",)), "no profile is called asic"),
        (GenerateOptions(arch="psa", profiles=("tofino",)), "not PSA"),
        (GenerateOptions(arch="psa", std="p4-14"), "v1model only"),
    ],
)
def test_bad_options_are_refused_with_the_choices(options, message):
    with pytest.raises(ValueError, match=message):
        check_options(options)


def test_operands_get_just_the_parentheses_that_they_need():
    a, b, c = map(Expr, "abc")
    assert binary(binary(a, "-", b), "-", c).text == "a - b - c"
    assert binary(a, "-", binary(b, "-", c)).text == "a - (b - c)"
    assert binary(binary(a, "&", b), "==", c).text == "a & b == c"
    assert cast(Bits(8), unary("-", a)).text == "(bit<8>)(-a)"
    assert literal(Bits(8, signed=True), 0x80).text == "(int<8>)(-128)"
