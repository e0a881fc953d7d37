"""STF tests as files: which there are, and running one."""

import os
import re
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import p4stf
from p4conform.account import Fate
from p4conform.campaign.open_targets import worker_target
from p4conform.campaign.packets import holds_only_entries, made_tests
from p4conform.campaign.refusals import missing_include
from p4conform.case import Case, program_of
from p4conform.entries import EntriesFile, under
from p4conform.fragments import fragments_among
from p4conform.importing import CorpusError, options_of
from p4conform.oracle.expectations import run_test
from p4conform.oracle.verdicts import Status, TestResult
from p4conform.reference import Undefined
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions
from p4interp.semantics.observers import Coverage
from p4stf import StfError


@dataclass(frozen=True, slots=True)
class TestRun:
    __test__ = False

    result: TestResult
    seconds: float = 0.0
    unreadable: bool = False
    """The test, its program or a file that this includes could not be read."""
    warnings: tuple[str, ...] = ()

    @property
    def fate(self) -> Fate:
        if self.unreadable:
            return Fate.UNREADABLE
        if self.result.status in (Status.FAIL, Status.ERROR):
            return Fate.FAILED
        return Fate.PASSED if self.result.status is Status.PASS else Fate.UNDECIDED


@dataclass(frozen=True, slots=True)
class TestRunner:
    __test__ = False

    source: SourceOptions
    undefined: Undefined
    strict: bool
    program: Path | None = None
    """For every test, in place of the one beside it."""
    entries: EntriesFile | None = None

    def run(self, test: Path, target: str | None, observer: Coverage | None = None) -> TestRun:
        """Run a test on a target, or on the reference. A program need only compile."""
        started = time.monotonic()
        try:
            program = test if test.suffix == ".p4" else self.program or program_of(test)
            if not program.exists() and not self.program:
                raise CorpusError(
                    f"{test} has no {program.name} beside it; name one with --program"
                )
            script = p4stf.Script() if test == program else p4stf.parse_file(test)
            case = replace(
                Case.read(pointed_to(program), None, options_of(program, self.source)),
                script=script,
                name=test.stem,
            )
            cases, warnings = prepared(case, self.entries)
        except (StfError, CorpusError) as error:
            return TestRun(TestResult(Status.ERROR, str(error)), unreadable=True)
        except OSError as error:
            message = f"cannot read {error.filename}: {error.strerror}"
            return TestRun(TestResult(Status.ERROR, message), unreadable=True)
        except ProgramError as error:
            return TestRun(TestResult(Status.ERROR, str(error), diagnostics=error.diagnostics))
        except UnsupportedError as error:
            return TestRun(TestResult(Status.UNSUPPORTED, str(error)))
        result = TestResult(Status.INCONCLUSIVE, "it has no packet, and none could be made for it")
        for each in cases:
            result = run_test(
                each,
                worker_target(target) if target else None,
                undefined=self.undefined,
                strict=self.strict and each.script.packets == script.packets,
                observer=observer,
            )
            if result.status is not Status.PASS:
                break
        seconds = time.monotonic() - started
        unreadable = result.status is Status.ERROR and missing_include(case) is not None
        return TestRun(result, seconds, unreadable, warnings)


def pointed_to(program: Path) -> Path:
    """The program that a file beside the tests only includes, or else that file."""
    found = re.fullmatch(rb'#include "([^"\n]+\.p4)"\n', program.read_bytes())
    other = program.parent / os.fsdecode(found[1]) if found else program
    return Path(os.path.relpath(other.resolve())) if found and other.is_file() else program


def prepared(case: Case, file: EntriesFile | None) -> tuple[list[Case], tuple[str, ...]]:
    """The case under the entries, or the tests made for it if it has no packet; and warnings."""
    warnings: tuple[str, ...] = ()
    if file:
        entries, warnings = file.read(case)
        case = replace(case, script=under(entries, case.script))
    if (file or case.script.commands) and holds_only_entries(case.script):
        # What is wrong with the program or the commands is for the run to say.
        with suppress(ProgramError, UnsupportedError, StfError):
            return made_tests(case), warnings
    return [case], warnings


def tests_of(program: Path) -> list[Path]:
    """`X.stf` and every `X__anything.stf` beside `X.p4`."""
    beside = (file for file in program.parent.iterdir() if file.name.startswith(program.stem))
    return sorted(test for test in beside if test.suffix == ".stf" and program_of(test) == program)


def untested_programs(folder: Path, options: SourceOptions) -> set[Path]:
    """Those in it that have no test, and are no part of a program there or in the folder above."""
    programs = {file for file in folder.glob("*.p4") if file.is_file()}
    fragments = fragments_among(map(str, (*programs, *folder.parent.glob("*.p4"))), options)
    return programs - set(map(program_of, folder.glob("*.stf"))) - set(map(Path, fragments))
