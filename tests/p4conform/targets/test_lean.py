"""A lean compilation gives what an ordinary one gives."""

from contextlib import closing
from dataclasses import replace

import pytest

from p4conform.targets import lean, open_target
from p4conform.targets.staging import stage

PREPROCESSED = """# 1 "program.p4"
# 1 "/usr/share/p4include/v1model.p4" 1
# 1 "/usr/share/p4include/core.p4" 1
error { NoError }
# 35 "/usr/share/p4include/v1model.p4" 2
/* extern gone(); */ enum Kind { a, b }
@deprecated("use extern other(); instead") extern void random<T>(out T result);
extern register<T> { register(bit<32> size); void read(out T result, in bit<32> index); }
"""


def test_only_externs_that_the_program_does_not_name_are_left_out(small_case):
    staged = stage(small_case("", locals="register<bit<8>>(4) cells;"))
    copy = lean.without_unused_externs(staged, PREPROCESSED).files["lean/v1model.p4"].decode()
    assert "enum Kind" in copy and "void read(" in copy and "random" not in copy
    assert "NoError" not in copy


def test_a_program_with_other_directives_is_compiled_as_it_is(small_case):
    case = small_case("")
    assert lean.prelude_of(stage(case))
    assert not lean.prelude_of(stage(replace(case, source=f"#if 1\n{case.source}\n#endif\n")))


@pytest.mark.parametrize("left_out", ["", "#include <core.p4>\n"])
def test_the_packets_and_the_warnings_are_the_same(bmv2, small_case, left_out):
    body = "bit<8> unset; cells.write(0, unset); cells.read(hdr.data.a, 1);"
    case = small_case(body, locals="register<bit<8>>(4) cells;")
    case = replace(case, source=case.source.replace(left_out, ""))
    with closing(open_target("bmv2:native")) as target:
        target.run_lean(small_case(""))  # From here on, a lean failure is believed.
        quick, exact = target.run_lean(case), target.run(case)
    assert quick == exact and quick.transcript.warnings == exact.transcript.warnings != ()
