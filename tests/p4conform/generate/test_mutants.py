import pytest

from p4conform.generate.choices import SeededChoices
from p4conform.generate.mutants.statements import change_statement
from p4conform.generate.mutants.structure import CHANGES
from p4interp.syntax.parser import parse
from p4interp.syntax.printer import render

PROGRAM = parse("""#include <core.p4>
parser p(inout bit<8> x) {
    state start { x = x + 1; transition select(x) { 4: accept; default: reject; } }
}
control c(inout bit<8> x) {
    bit<8> y = 20;
    action a(bit<8> d) { for (bit<8> i = 0; i < 30; i += 1) { x = x - d; } }
    table t { key = { x: exact; } actions = { a; } const entries = { 40: a(50); } }
    apply { x = y; t.apply(); }
}""")


@pytest.fixture(scope="module")
def mutants():
    changes = (*CHANGES, change_statement)
    texts = (render(change(PROGRAM, SeededChoices(n))) for change in changes for n in range(100))
    return {" ".join(text.split()) for text in texts}


@pytest.mark.parametrize(
    "sign",
    [
        *("x = 1 + x;", "2 .. 4: accept", "default: reject; 4: accept;", "y = 21;", "i < 29"),
        *("x = d - x;", "41: a(50)", "40: a(49)", "bit<16> y", "void moved1(", "parser Moved1("),
        *("Moved1.apply(", "moved1_table.apply();"),
    ],
)
def test_mutants_change_parsers_tables_declarations_loops_and_contexts(mutants, sign):
    assert any(sign in text for text in mutants)
