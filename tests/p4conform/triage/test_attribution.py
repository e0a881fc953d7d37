"""Known, new or undecided, on compilers whose faults the tests choose."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

from p4conform.oracle.verdicts import Verdict
from p4conform.targets import open_target
from p4conform.targets.protocol import Accepted, Crashed, Refused, Stage, Unsupported
from p4conform.triage.attribution import Known, New, Undecided, attribute
from p4conform.triage.baseline import load_baseline
from p4conform.triage.conclusions import conclude, key_at_sight
from p4conform.triage.experiments import Experiments
from p4conform.triage.records import load_records
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse
from p4interp.syntax.printer import render
from p4interp.syntax.walk import rewrite

RELEASED = Path(__file__).parents[2] / "data" / "2a98ec3" / "known"
PACKET = "packet 0 F0F10305"
ADDS = "hdr.data.a = hdr.data.a |+| hdr.data.b;"
ADDS_ELSEWHERE = "if (hdr.data.c == 3) hdr.data.d = hdr.data.b |+| 99;"
SUBTRACTS = "hdr.data.c = hdr.data.c |-| hdr.data.d;"
XORS = "hdr.data.c = hdr.data.c ^ hdr.data.d;"
WRAPS = ("|+|", "+")


@pytest.fixture
def case(small_case):
    return lambda body, **parts: small_case(body, PACKET, **parts)


def test_an_example_alone_covers_other_programs_with_its_bug(case, acme, decide, deviation):
    records = deviation(case(ADDS))
    assert decide(case(ADDS_ELSEWHERE + XORS), acme(WRAPS), records) == Known(records[0])


def test_what_is_left_after_the_rewrite_is_new_and_is_minimized_without_the_trigger(
    case, acme, hit_of, deviation
):
    target = acme(WRAPS, (" ^ ", " | "))
    evidence = Experiments(deviation(case(ADDS)), [target])
    concluded = conclude(hit_of(case(ADDS + XORS), target), evidence)
    assert isinstance(concluded.attribution, New)
    assert concluded.key == "acme violation: ^"
    assert "|+|" not in concluded.finding.original.source + concluded.finding.case.source


@pytest.mark.parametrize(("becomes", "expected"), [("-", Known), ("|", New), ("^", New)])
def test_a_kindred_operator_is_known_only_if_it_is_wrong_in_the_same_way(
    case, acme, decide, deviation, becomes, expected
):
    target = acme(WRAPS, ("|-|", becomes))
    assert isinstance(decide(case(SUBTRACTS), target, deviation(case(ADDS))), expected)


SWAPS = "hdr.data = { hdr.data.b, hdr.data.a, 1, 2 };"
WRONGLY = "hdr.data = { hdr.data.b, hdr.data.b, 1, 2 };"


@pytest.mark.parametrize(
    ("lowered", "also", "expected"),
    [
        (SWAPS, "", Known),
        (SWAPS.replace("1, 2", "1, 3"), "", New),
        (SWAPS, "hdr.data.c = 7;", New),
    ],
    ids=["the same", "another meaning", "another wrong packet"],
)
def test_a_trigger_counts_in_what_the_compiler_lowers_a_program_to(
    case, acme, decide, deviation, lowered, also, expected
):
    hidden = "swap(hdr.data.a, hdr.data.b); hdr.data.c = 1; hdr.data.d = 2;"
    swap = "void swap(inout bit<8> a, inout bit<8> b) { bit<8> x = a; a = b; b = x; }"
    target = acme((SWAPS, WRONGLY), (hidden, WRONGLY + also))
    records = deviation(case(SWAPS), trigger="header-literal-reads-its-target")
    assert isinstance(decide(case(hidden, top=swap), target, records), New)
    target.pass_dumps = lambda _: [("FrontEnd_1_Inline", case(lowered).source)]
    assert isinstance(decide(case(hidden, top=swap), target, records), expected)


@pytest.mark.parametrize("known_bug_shows", [False, True])
def test_a_fault_in_reading_a_spelling_is_not_cured_by_printing(
    case, acme, decide, deviation, known_bug_shows
):
    beside = ADDS if known_bug_shows else "hdr.data.a = hdr.data.c |+| hdr.data.d;"
    hit = case(f"{beside} hdr.data.d = 1_0;")
    assert isinstance(decide(hit, acme(WRAPS, ("1_0", "1")), deviation(case(ADDS))), New)


def test_a_mended_crash_excuses_no_other_in_its_trigger(case, acme, decide, deviation):
    records = deviation(case(ADDS), trigger="saturating-add", match={"verdict": "crash"})
    crash = Crashed(Stage.COMPILER, "died of SIGSEGV")
    target = acme(react=lambda source: crash if "|+| 99" in source else None)
    assert isinstance(decide(case(ADDS_ELSEWHERE), target, records), New)


@pytest.mark.parametrize(
    ("failure", "one", "other"),
    [
        (Refused, "operator '|+|' is lacking in the ALU", "operator '^' is lacking in the ALU"),
        (Crashed, "Compiler Bug: types.cpp:7: Null si", "Compiler Bug: types.cpp:90: Null ei"),
        (Crashed, "double free or corruption (out)", "double free or corruption (out)"),
    ],
)
def test_two_faults_that_are_told_in_the_same_words_have_two_keys(
    case, acme, found, failure, one, other
):
    def react(source):
        said = one if "|+|" in source else other if " ^ " in source else None
        if said is None:
            return Accepted()
        return Refused(said) if failure is Refused else Crashed(Stage.COMPILER, said)

    target = acme(react=react)
    assert found(case(ADDS), target).key != found(case(XORS), target).key


def test_kindred_operators_that_are_wrong_in_two_ways_are_two_findings(case, acme, found):
    target = acme(WRAPS, ("|-|", "|"))
    keys = [found(case(body), target).key for body in (ADDS, SUBTRACTS)]
    assert keys == ["acme violation: saturation", "acme violation: |-|"]


def test_a_bug_that_is_mended_excuses_nothing(case, acme, decide, deviation):
    target = acme(("|+| 99", "+ 99"))
    assert isinstance(decide(case(ADDS_ELSEWHERE), target, deviation(case(ADDS))), New)


def test_a_new_bug_that_also_spoils_the_example_is_not_learnt_as_the_old(case, acme, decide):
    records = load_baseline(RELEASED / "baseline.yaml").records
    target = acme(WRAPS, ("egress_spec = ", "egress_spec = 1 + "))
    target.name = "tofino"
    assert isinstance(decide(case(XORS), target, records), New)


def test_an_example_that_is_wrong_in_another_way_excuses_nothing(case, acme, decide, deviation):
    records = deviation(case(ADDS), wrong="hdr.data.a = 0xe1")
    assert isinstance(decide(case(ADDS_ELSEWHERE), acme(WRAPS), records), Known)
    assert isinstance(decide(case(ADDS_ELSEWHERE), acme(("|+|", "&")), records), New)


def test_a_match_only_narrows(case, acme, decide, deviation):
    def decided(body, **match):
        return type(
            decide(case(body), acme(WRAPS, (" ^ ", " | ")), deviation(case(ADDS), match=match))
        )

    assert decided(ADDS, program="b;") is Known
    assert decided(ADDS, program="exit") is New
    assert decided(ADDS, verdict="crash") is New
    assert decided(XORS, program=r"\^") is New


def test_a_pattern_without_an_example_excuses_nothing_and_is_named(case, acme, hit_of, deviation):
    target = acme(WRAPS)
    records = deviation(match={"verdict": "violation", "program": r"\|\+\|"})
    concluded = conclude(hit_of(case(ADDS), target), Experiments(records, [target]))
    assert isinstance(concluded.attribution, New)
    assert concluded.finding.resembles == "bug"
    assert "resembles the deviation `bug`" in concluded.finding.notes


def test_a_hit_that_goes_away_by_itself_is_not_cured(case, acme, hit_of, deviation):
    records, target = deviation(case(ADDS)), acme(("a |+|", "a +"))
    hit = hit_of(case(ADDS_ELSEWHERE), acme(WRAPS))
    assert isinstance(attribute(hit, Experiments(records, [target])), New)


def test_an_experiment_that_cannot_be_made_is_undecided(case, acme, hit_of, decide, deviation):
    records = deviation(case(ADDS), trigger="saturating-add")
    picky = acme(WRAPS, react=lambda source: "|+|" not in source and Unsupported("too plain"))
    assert isinstance(decide(case(ADDS_ELSEWHERE), picky, records, runs=0), Undecided)
    hit = hit_of(case(ADDS_ELSEWHERE), acme(WRAPS))
    assert isinstance(attribute(hit, Experiments(records)), Undecided)
    assert key_at_sight(hit, records) is None


def test_a_test_that_agreed_is_new_whatever_covers_it(case, acme, hit_of, deviation):
    target = acme(WRAPS)
    hit = replace(hit_of(case(ADDS), target), regressed=True)
    assert isinstance(attribute(hit, Experiments(deviation(case(ADDS)), [target])), New)


def crashing(message, on):
    return lambda source: Crashed(Stage.COMPILER, message) if on in source else Accepted()


@pytest.mark.parametrize(
    ("message", "pattern", "expected"),
    [
        ("In file: midend/fold.cpp:7\nCompiler Bug: Null width", r"fold\.cpp", Known),
        ("In file: midend/fold.cpp:7\nCompiler Bug: Null width", "Compiler Bug", New),
        ("In file: midend/fold.cpp:7\nCompiler Bug: Null width", ".", New),
        ("sw: stacks.cpp:234: Assertion `stack empty' failed.", "stack empty", Known),
        ("Compiler Bug: ir-generated.cpp:8: Null body", r"cpp:\d+: Null body", Known),
        ("Compiler Bug: ir-generated.cpp:8: Null body", "Null body", New),
        ("Compiler Bug: two enums were compared here", "two enums", Known),
        ("terminate called after throwing an instance of 'Json::LogicError'", "LogicError", New),
        ("Compiler Bug: Cannot unify type 'E' with type 'F'", "Cannot unify type", New),
        ("In file: lib/crash.cpp:288\nCompiler Bug: Exiting with SIGSEGV", "SIGSEGV", New),
    ],
)
def test_only_a_specific_message_is_enough(
    case, acme, decide, deviation, message, pattern, expected
):
    target = acme(react=crashing(message, "^"))
    records = deviation(match={"verdict": "crash", "message": pattern})
    assert isinstance(decide(case(XORS), target, records), expected)
    assert target.runs == 1


def test_a_known_error_does_not_cover_an_earlier_one(case, acme, decide, deviation):
    errors = (
        "x.p4(1): error: this is something else entirely\nx.p4(2): error: no exit is wanted here"
    )
    records = deviation(match={"verdict": "rejects-valid", "message": "no exit is wanted"})
    assert isinstance(decide(case(XORS), acme(react=lambda _: Refused(errors)), records), New)


def test_with_no_cure_an_example_covers_what_minimizes_to_it(case, acme, decide, deviation):
    def react(source):
        is_hit = "varbit" in source or "error {" in source
        return Crashed(Stage.COMPILER, "died of SIGSEGV") if is_hit else Accepted()

    records = deviation(case("varbit<8> v;"))
    same = case(f"{XORS} if (hdr.data.a == 1) {{ varbit<24> other; }}")
    assert decide(same, acme(react=react), records) == Known(records[0])
    assert isinstance(decide(same, acme(react=react), records, runs=0), Undecided)
    other = case(XORS, top="error { Odd }")
    assert isinstance(decide(other, acme(react=react), records), New)


def test_a_bug_with_no_cure_does_not_hide_another_wrong_field(case, acme, decide, deviation):
    records = deviation(case(ADDS), trigger=[])
    assert decide(case(ADDS + XORS), acme(WRAPS), records) == Known(records[0])
    for body in (ADDS + XORS, "hdr.data.d = hdr.data.a |+| hdr.data.b; hdr.data.a ^= 0x10;"):
        assert isinstance(decide(case(body), acme(WRAPS, ("^", "|")), records), New)


def test_an_accepted_invalid_program_is_not_known_by_its_rule(case, acme, decide, deviation):
    lenient = acme(
        react=lambda source: Accepted() if re.search(r"\dw|hdr.data;", source) else Refused("no")
    )
    example = case("bit<8> x = 16w1;")
    rule = decide(example, lenient, ()).hit.judgement.diagnostic.rule.id
    by_rule = {"verdict": "accepts-invalid", "rule": rule}
    assert isinstance(decide(example, lenient, deviation(match=by_rule)), New)
    records = deviation(example, match=by_rule)
    assert isinstance(decide(case(f"{XORS} bit<4> y = 9w7;"), lenient, records), Known)
    assert isinstance(decide(case("bit<8> x = hdr.data;"), lenient, records), New)


def test_portability_goes_by_its_rule(case, acme, hit_of, deviation):
    reads_nothing = case("bit<8> x; hdr.data.a = x;")
    hit = hit_of(reads_nothing, acme(("bit<8> x;", "bit<8> x = 7;")))
    assert hit.status is Verdict.PORTABILITY
    for rule, expected in [("unspecified.uninitialized", Known), ("unspecified.last-index", New)]:
        records = deviation(match={"verdict": "portability", "rule": rule})
        assert isinstance(attribute(hit, Experiments(records)), expected)


@pytest.mark.parametrize(
    ("fault", "body", "key"),
    [
        ("wrapping-saturation", ADDS_ELSEWHERE, "saturation"),
        ("wrapping-saturation", SUBTRACTS, "saturation"),
        ("wrapping-saturation", "hdr.data.a = (bit<8>)((int<8>)hdr.data.c |+| 127);", "saturation"),
        ("gateway-off-by-one", "if (hdr.data.d > 5) hdr.data.a = 1;", "<"),
        ("lost-sign", "hdr.data.a = ((int<16>)(int<8>)hdr.data.a)[15:8];", "sign"),
    ],
)
def test_a_released_baseline_knows_other_programs_with_its_bugs(case, decide, fault, body, key):
    records = load_baseline(RELEASED / "baseline.yaml").records
    decided = decide(case(f"{body} {XORS}"), open_target(f"tofino:fault={fault}"), records)
    assert decided.record.id == f"tofino violation: {key}"


@pytest.mark.parametrize(
    ("message", "pattern"),
    [
        ("fold.cpp:7: Unexpected width of a shift", "Unexpected"),
        ("fold.cpp:7: Unexpected width of a shift", "Unexpected.*"),
        ("fold.cpp:7: a wide shift is not yet implemented", "is not yet implemented"),
        ("Internal compiler error: please report this bug", "please report this bug"),
        ("bad json: Invalid 'type' in expression: ''", "Invalid 'type' in expression: ''"),
    ],
)
def test_words_that_any_fault_may_print_excuse_nothing(
    case, acme, decide, deviation, message, pattern
):
    records = deviation(match={"verdict": "crash", "message": pattern})
    assert isinstance(decide(case(XORS), acme(react=crashing(message, "^")), records), New)


@pytest.mark.parametrize("stop", [Crashed(Stage.COMPILER, "no room for a temporary"), None])
def test_a_rewrite_that_a_known_bug_stops_cures_nothing(case, acme, decide, deviation, stop):
    def react(source):
        if "|+|" not in source:
            return stop or Refused("error: no room for a temporary")
        return Crashed(Stage.SWITCH, "died of SIGSEGV")

    records = [
        *deviation(case(ADDS), trigger="saturating-add", match={"verdict": "crash"}),
        *deviation(match={"message": "no room for a temporary"}, id="room"),
    ]
    assert isinstance(decide(case(ADDS_ELSEWHERE), acme(react=react), records, runs=0), Undecided)


@pytest.mark.parametrize(("becomes", "expected"), [("-", Known), ("|", New)])
def test_a_trigger_of_two_operators_covers_the_other_only_if_it_is_misread_alike(
    case, acme, decide, deviation, becomes, expected
):
    target = acme(("a |+| hdr", "a + hdr"), ("c |-| hdr", f"c {becomes} hdr"))
    records = deviation(case(ADDS))
    assert [each.name for each in Experiments((), [target]).study(records[0]).triggers] == [
        "unsigned-saturation"
    ]
    assert isinstance(decide(case(SUBTRACTS), target, records), expected)


def test_an_accepted_test_is_new_if_a_later_packet_goes_wrong(
    small_case, acme, hit_of, decide, deviation
):
    both = small_case(
        f"if (hdr.data.c == 3) {{ {ADDS} }} else {{ {XORS} }}", f"{PACKET}\npacket 0 00000707"
    )
    records = deviation(both, marks=hit_of(both, acme(WRAPS)).mark)
    assert isinstance(decide(both, acme(WRAPS), records, runs=0), Known)
    assert isinstance(decide(both, acme(WRAPS, (" ^ ", " | ")), records), New)


def test_a_large_example_does_not_cover_other_tests_of_its_program(
    small_case, acme, decide, deviation
):
    body = "if (hdr.data.c == 3) { hdr.data.a = 0x11; } else { hdr.data.b = 0x22; }"
    target = acme(("0x11", "0x10"), ("0x22", "0x20"))
    records = deviation(small_case(body, PACKET))
    assert isinstance(decide(small_case(body, PACKET), target, records, runs=0), Known)
    other = small_case(body, "packet 0 00000707")
    assert isinstance(decide(other, target, records, runs=0), Undecided)


def test_a_new_crash_in_an_accepted_example_is_not_learnt_as_the_old(case, acme, decide, deviation):
    (record,) = deviation(case("varbit<8> v;"), match={"verdict": "crash"})
    records = [replace(record, id="acme crash: varbit", is_accepted=True)]
    target = acme(react=crashing("died of SIGSEGV", "emit"))
    assert isinstance(decide(case(XORS), target, records), New)


def test_the_folder_of_a_finding_says_how_its_example_fails(case, acme, decide, tmp_path):
    path = tmp_path / "known.yaml"
    path.write_text(f"deviations: [{{id: a, targets: acme, why: w, example: {RELEASED}/finding}}]")
    (record,) = load_records(path)
    assert record.wrong.fields == ("hdr.data.d = 0xee",)
    target = acme(react=crashing("fold.cpp:7: every header is too wide", "header"))
    assert isinstance(decide(case(XORS), target, [record]), New)


def test_a_fault_between_two_statements_is_known_in_other_pairs(case, decide, deviation):
    def within_action(body):
        return case("both();", locals=f"action both() {{ {body} }}".replace("$", "hdr.data."))

    records = deviation(within_action("$a = $c + 1; $b = $a;"), targets="tofino")
    for body in ("$a = 7; $c = $a & $b;", "$a = $c ^ $b; $b = $a + 2;"):
        target = open_target("tofino:fault=parallel-action")
        assert decide(within_action(body), target, records) == Known(records[0])


def test_a_broad_trigger_does_not_cover_a_narrower_one_at_its_place(case, acme, decide, deviation):
    def with_entries(entries):
        keys = "key = { hdr.data.a : ternary; } actions = { set; }"
        action = "action set(bit<8> v) { hdr.data.d = v; }"
        return case("t.apply();", locals=f"{action} table t {{ {keys} entries = {{ {entries} }} }}")

    class Backwards:
        """It loses a bit of one mask, and lets the last of the program's entries win."""

        def __init__(self):
            self.inner = acme(("0xE0 &&& 0xF0", "0xE0 &&& 0xE0"))

        def __getattr__(self, name):
            return getattr(self.inner, name)

        def run(self, case):
            def reverse(node):
                is_entries = isinstance(node, t.EntriesProperty)
                return replace(node, entries=node.entries[::-1]) if is_entries else node

            return self.inner.run(
                replace(case, source=render(rewrite(parse(case.source), reverse)))
            )

    records = deviation(with_entries("0xE0 &&& 0xF0: set(1);"))
    same = with_entries("1: set(3); 0xE0 &&& 0xF0: set(2);")
    other = with_entries("0x80 &&& 0x80: set(1); 0xF0: set(2);")
    assert isinstance(decide(same, Backwards(), records), Known)
    assert isinstance(decide(other, Backwards(), records), New)


ASSERTS = "cc: lower.cpp:{}: void run(): Assertion `{}' failed."
NO_PORT = "In file: lower.cpp:9\nCompiler Bug: no free port for this value in the plan"


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (ASSERTS.format(1, "alu->free()"), ASSERTS.format(7, "alu->free()"), Known),
        (ASSERTS.format(1, "alu->free()"), ASSERTS.format(7, "n <= MAX"), New),
        ("acme backend failed, see the log for details",) * 2 + (New,),
        (NO_PORT, NO_PORT, Known),
    ],
)
def test_an_accepted_message_covers_its_own_fault_whatever_the_names(
    case, acme, decide, hit_of, deviation, first, second, expected
):
    def react(source):
        message = first if "|+|" in source else second if "hdr.data.c ^" in source else None
        return Crashed(Stage.COMPILER, message) if message else Accepted()

    target = acme(react=react)
    key = conclude(hit_of(case(ADDS), target), Experiments((), [target])).key
    records = [replace(record, id=key, is_accepted=True) for record in deviation(case(ADDS))]
    other = case(f"bit<8> port; bit<8> plan; {XORS}")
    assert isinstance(decide(other, target, records), expected)


LENIENT = {"react": lambda source: Accepted()}
BARE = "control c() { apply { } }\ncontrol Block();\npackage Top(Block b);\nTop(c()) main;\n"


def test_an_invalid_program_is_known_in_another_architecture_or_as_a_variant(
    small_case, acme, decide, deviation, tmp_path
):
    (folder := tmp_path / "bug" / "variants").mkdir(parents=True)
    (folder.parent / "program.p4").write_text(f"typedef match_kind K;\n{BARE}")
    given = {"example": "bug/program.p4", "trigger": [], "match": {"verdict": "accepts-invalid"}}
    (tmp_path / "bug.yaml").write_text(
        yaml.safe_dump({"deviations": [{"id": "bug", "targets": "acme", "why": "x", **given}]})
    )

    def decided(top):
        records = load_records(tmp_path / "bug.yaml")
        return type(decide(small_case(XORS, "", top=top), acme(**LENIENT), records))

    assert decided("typedef match_kind Other;") is Known
    assert decided("typedef string Other;") is New
    (folder / "string.p4").write_text(f"typedef string K;\n{BARE}")
    assert decided("typedef string Other;") is Known


@pytest.mark.parametrize(("checks_live_code", "expected"), [(True, Known), (False, New)])
def test_an_error_in_dead_code_is_known_only_if_it_is_refused_once_it_is_live(
    small_case, acme, decide, deviation, checks_live_code, expected
):
    def react(source):
        return Refused("no") if checks_live_code and "if (false)" not in source else Accepted()

    example = small_case("if (false) hdr.data.a = true;", "")
    match = {"verdict": "accepts-invalid"}
    records = deviation(example, trigger="dead-code-is-not-checked", match=match)
    hit = small_case("if (false) { hdr.data.b = hdr.data.c + 16w1; }", "")
    assert isinstance(decide(hit, acme(react=react), records), expected)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("if (false) hdr.data.a = true; if (false) hdr.data.b = 16w7;", Known),
        ("if (false) hdr.data.a = true; hdr.data.b = 16w7;", New),
        ("hdr.data.b = 16w7; if (false) hdr.data.a = true;", New),
    ],
)
def test_each_error_of_a_program_must_be_known(small_case, acme, decide, deviation, body, expected):
    def react(source):
        return Refused("no") if "!false" in source else Accepted()

    example, match = small_case("if (false) hdr.data.a = true;", ""), {"verdict": "accepts-invalid"}
    records = deviation(example, trigger="dead-code-is-not-checked", match=match)
    assert isinstance(decide(small_case(body, ""), acme(react=react), records), expected)
