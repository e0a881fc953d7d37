import pytest

from p4stf import Problem, Sent, match, parse


def problems(text, *outputs, strict=False):
    sent = [[Sent(port, bytes.fromhex(data)) for port, data in caused] for caused in outputs]
    return [mismatch.problem for mismatch in match(parse(text), sent, strict=strict).mismatches]


@pytest.mark.parametrize(
    ("expected", "sent", "by_default", "if_strict"),
    [
        ("0102", "0102", [], []),
        ("01", "0102", [], [Problem.TOO_LONG]),
        ("01 $", "0102", [Problem.TOO_LONG], [Problem.TOO_LONG]),
        ("01 **", "01", [Problem.TOO_SHORT], [Problem.TOO_SHORT]),
        ("0*", "0f", [], []),
        ("0*", "1f", [Problem.DIFFERENT], [Problem.DIFFERENT]),
        ("", "0102", [], []),
        ("$", "01", [Problem.TOO_LONG], [Problem.TOO_LONG]),
    ],
)
def test_bytes(expected, sent, by_default, if_strict):
    script = f"packet 0 00\nexpect 1 {expected}"
    assert problems(script, [(1, sent)]) == by_default
    assert problems(script, [(1, sent)], strict=True) == if_strict


def test_a_port_that_no_line_names_is_watched_only_if_strict():
    assert problems("packet 0 00", [(1, "00")]) == []
    assert problems("packet 0 00", [(1, "00")], strict=True) == [Problem.UNEXPECTED]
    assert problems("packet 1 00", [(1, "00")]) == [Problem.UNEXPECTED]


def test_order_counts_on_each_port_and_not_across_ports():
    script = "expect 1 01\nexpect 2 02\nexpect 1 03\npacket 0 00\npacket 0 00"
    assert problems(script, [(2, "02")], [(1, "01"), (1, "03")]) == []
    assert problems(script, [(2, "02")], [(1, "03"), (1, "01")]) == [Problem.DIFFERENT] * 2
    assert problems(script, [(2, "02")], [(1, "01")]) == [Problem.MISSING]


def test_no_packet_speaks_of_the_packet_before_it_on_any_port():
    script = "packet 0 00\nno_packet\npacket 0 00"
    assert problems(script, [], [(7, "00")]) == []
    assert problems(script, [(7, "00")], []) == [Problem.UNEXPECTED]


def test_unknown_bits_match_and_are_reported_only_where_an_expectation_fixes_them():
    sent = Sent(1, b"\x10", unknown=b"\x01")
    fixed, free, wrong = (match(parse(f"expect 1 {d}"), [[sent]]) for d in ("11", "1*", "12"))
    assert fixed.passed and len(fixed.relied_on_unknown) == 1
    assert free.passed and not free.relied_on_unknown
    assert not wrong.passed


def test_a_mismatch_says_where():
    (mismatch,) = match(parse("packet 0 00\nexpect 1 0102"), [[Sent(1, b"\1\3")]]).mismatches
    assert (mismatch.line, mismatch.cause) == (2, 0)
    assert "differs at byte 1\n  expected 0102\n  sent     0103" in str(mismatch)


@pytest.mark.parametrize(
    ("sent", "problem"),
    [
        ([(1, "aa")], None),
        ([(5, "cc"), (2, "bb")], None),
        ([(1, "ab")], "DIFFERENT"),
        ([(2, "bb")], "MISSING"),
        ([(2, "bb"), (8, "cc")], "UNEXPECTED"),
        ([], "MISSING"),
    ],
)
def test_a_packet_meets_one_of_its_allow_lines_and_no_expect(sent, problem):
    script = parse("packet 1 00\nallow 1 AA $\nallow 2 BB, 0b1** CC\npacket 1 01\nexpect 1 DD")
    outputs = [[Sent(port, bytes.fromhex(data)) for port, data in sent], [Sent(1, b"\xdd")]]
    found = [each.problem.name for each in match(script, outputs, strict=True).mismatches]
    assert found == [problem] * bool(problem)
