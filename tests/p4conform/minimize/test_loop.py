"""The search, under predicates on the text: known minima, budgets, interrupts, any input."""

import threading
import time

import pytest

import p4stf
from p4conform.case import Case
from p4conform.minimize.goals import Predicate
from p4conform.minimize.loop import Budget, Stop, minimize
from p4conform.minimize.size import size
from p4conform.minimize.subject import Subject
from p4interp.frontend import SourceOptions

BODY = """
    if (hdr.data.a == 1) { hdr.data.b = hdr.data.c * 3; } else { hdr.data.c = hdr.data.d |+| 7; }
    hdr.data.d = hdr.data.a ^ hdr.data.b;
"""
P4_14 = """
header_type data_t { fields { a : 8; b : 8; } }
header data_t data;
parser start { extract(data); return ingress; }
action bump() { modify_field(data.b, 1); add_to_field(data.a, 2); }
table lookup { reads { data.b : exact; } actions { bump; } }
control ingress { if (data.a == 1) { apply(lookup); } }
"""


def saturates(case):
    return "|+|" in case.source


def shrink(case, test, jobs=1, **options):
    return minimize(Subject(case), Predicate(test, jobs), **options)


def text_case(source):
    return Case("text", source, p4stf.Script())


def test_every_candidate_type_checks_and_only_the_result_is_run_twice(small_case):
    seen = []

    def test(case):
        case.checked()
        seen.append((case.source, case.script))
        return saturates(case)

    result = shrink(small_case(BODY), test)
    assert result.stop is Stop.FINISHED
    assert result.runs == len(seen) - 1 == len(set(seen))
    assert seen[-1][0] == result.best.case.source
    assert result.best.case.source.count(";") <= 3
    assert not result.best.script.commands


def test_jobs_run_at_once_and_do_not_change_the_result(small_case):
    threads = set()

    def test(case):
        threads.add(threading.get_ident())
        time.sleep(0.01)
        return saturates(case)

    case = small_case(BODY, script="")
    assert shrink(case, test, jobs=3).best.case == shrink(case, saturates).best.case
    assert len(threads) > 1


def test_a_budget_leaves_the_best_so_far(small_case):
    case = small_case(BODY)
    result = shrink(case, saturates, budget=Budget(runs=9))
    assert (result.stop, result.runs) == (Stop.BUDGET, 9)
    assert saturates(result.best.case) and size(result.best.case) < size(case)
    assert shrink(case, saturates, budget=Budget(seconds=0)).best.case == case


def test_an_interrupt_leaves_the_best_so_far(small_case):
    kept = []

    def test(case):
        if len(kept) == 2:
            raise KeyboardInterrupt
        kept.extend([case] * saturates(case))
        return saturates(case)

    result = shrink(small_case(BODY), test)
    assert (result.stop, result.best.case) == (Stop.INTERRUPTED, kept[-1])


def test_a_program_that_does_not_type_check(small_case):
    case = small_case(f"{BODY} hdr.data.a = missing(1, hdr.data.b) + 2;", script="")
    best = shrink(case, lambda case: "missing" in case.source).best
    assert best.root is not None
    assert len(best.case.source.split()) <= 10


def test_a_program_that_does_not_parse(small_case):
    case = small_case(f"{BODY} hdr.data.a = = 2;", script="")
    assert shrink(case, lambda case: "= =" in case.source).best.case.source == "= =\n"


def test_a_predicate_may_depend_on_a_comment_or_a_macro():
    source = "#define W 8\nconst bit<W> A = 1;\n// keep me\nconst bit<W> B = 2;\n"
    best = shrink(text_case(source), lambda case: "keep me" in case.source).best
    assert best.case.source == "// keep me\n"


def test_an_empty_program():
    assert shrink(text_case(""), lambda case: True).stop is Stop.FINISHED


def test_p4_14_stays_p4_14():
    case = Case("old", P4_14, p4stf.Script(), SourceOptions(std="p4-14"))
    best = shrink(case, lambda case: "add_to_field" in case.source).best
    assert best.case.options == SourceOptions(std="p4-14") and best.is_well_typed
    assert best.case.source.count("_field(") == 1 and "table" not in best.case.source


@pytest.mark.parametrize("stray", [1, 2, 3])
def test_one_stray_success_does_not_cost_the_cause(small_case, stray):
    failures = []

    def test(case):
        if not saturates(case):
            failures.append(case)
        return saturates(case) or len(failures) == stray

    result = shrink(small_case(BODY), test)
    assert saturates(result.best.case) and result.best.case.source.count(";") <= 3
    assert (result.stop, result.flaky) == (Stop.FINISHED, False)


def test_a_case_that_stops_failing_is_called_flaky_and_kept_whole(small_case):
    runs = []
    result = shrink(small_case(BODY), lambda case: runs.append(case) or len(runs) < 3)
    assert result.flaky and result.best.case == small_case(BODY)


def test_a_spoilt_case_may_be_a_step_but_is_not_the_result(small_case):
    class NeedsMain(Predicate):
        def is_spoilt(self, subject):
            return "main" not in subject.case.source

    result = minimize(Subject(small_case(BODY, script="")), NeedsMain(saturates))
    assert result.stop is Stop.FINISHED and saturates(result.best.case)
    assert "main" in result.best.case.source and "*" not in result.best.case.source
    assert "main" not in result.barest.case.source
