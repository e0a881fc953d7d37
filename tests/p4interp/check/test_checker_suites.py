"""The public suites: the programs that go the other way are exactly those listed as exclusions."""

import re

import pytest
import yaml

from p4conform.shipped import corpora_folder
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions, load_file


def excluded(check, folder):
    listed = yaml.safe_load((corpora_folder() / "exclusions.yaml").read_text())[check]
    return {name for name in listed if name.startswith(folder)}


def diagnostics(file, *include_dirs):
    """Empty for a valid program, and None past a limit."""
    try:
        load_file(file, SourceOptions(include_dirs))
    except ProgramError as error:
        return error.diagnostics
    except UnsupportedError:
        return None
    return ()


def has_main(file):
    return re.search(rb"\bmain\s*;", file.read_bytes())


def refused(suites, files, *include_dirs):
    names = [file for file in files if diagnostics(file, *include_dirs) != ()]
    return {str(file.relative_to(suites)) for file in names}


@pytest.mark.parametrize(
    "includes",
    [(), pytest.param(("p4c/p4include",), marks=pytest.mark.slow)],
    ids=["built-in", "p4c"],
)
def test_p4c_samples_are_accepted(shared, includes):
    suites = shared / "suites"
    samples = suites / "p4c" / "p4_16_samples"
    files = [*samples.glob("*.p4"), *filter(has_main, samples.glob("*/**/*.p4"))]
    assert len(files) > 1306
    found = refused(suites, files, *(suites / folder for folder in includes))
    assert found == excluded("check-accepts", "p4c/p4_16_samples")


@pytest.mark.slow
@pytest.mark.parametrize("includes", [(), ("tofino/include",)], ids=["built-in", "intel"])
def test_tofino_programs_are_accepted(shared, includes):
    suites = shared / "suites"
    files = [
        file
        for file in (suites / "tofino").glob("**/*.p4")
        if "include" not in file.parts and (has_main(file) or file.parent.name == "stf")
    ]
    assert len(files) > 100
    folders = (suites / folder for folder in (*includes, "tofino/open-p4studio"))
    assert refused(suites, files, *folders) == excluded("check-accepts", "tofino")


def test_p4c_errors_are_refused_on_a_line_that_p4c_names(shared):
    suite = shared / "suites" / "p4c"
    missed, on_line = set(), []
    for row in (suite / "error-lines.tsv").read_text().splitlines()[1:]:
        name, _, lines = row.split("\t")
        found = diagnostics(suite / "p4_16_errors" / name)
        if not found:
            missed.add(f"p4c/p4_16_errors/{name}")
        if lines:
            on_line.append(any(str(each.position.line) in lines.split(",") for each in found or ()))
    assert missed == excluded("check-refuses", "p4c/p4_16_errors")
    assert sum(on_line) >= 0.9 * len(on_line)


def test_known_bugs_are_valid_unless_p4c_wrongly_accepts_them(shared):
    cases = sorted((shared / "suites" / "known-bugs").glob("*/case.yaml"))
    invalid = {case.parent.name for case in cases if diagnostics(case.with_name("program.p4"))}
    wrongly_accepted = {
        case.parent.name
        for case in cases
        if yaml.safe_load(case.read_text())["verdict"] == "accepts-invalid"
    }
    # p4c now refuses the duplicate label too, so that case is an agreement.
    assert invalid == wrongly_accepted | {"duplicate-switch-label"}
