"""STF tests as files: which there are, and running one."""

import time
from dataclasses import dataclass
from pathlib import Path

from p4conform.account import Fate
from p4conform.campaign.equipment import worker_target
from p4conform.campaign.refusals import missing_include
from p4conform.case import Case, program_of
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

    def run(self, test: Path, target: str | None, observer: Coverage | None = None) -> TestRun:
        """Run a test on a target, or on the reference."""
        started = time.monotonic()
        try:
            program = program_of(test)
            case = Case.read(program, test, options_of(program, self.source))
        except (StfError, CorpusError) as error:
            return TestRun(TestResult(Status.ERROR, str(error)), unreadable=True)
        except OSError as error:
            message = f"cannot read {error.filename}: {error.strerror}"
            return TestRun(TestResult(Status.ERROR, message), unreadable=True)
        except ProgramError as error:
            return TestRun(TestResult(Status.ERROR, str(error), diagnostics=error.diagnostics))
        except UnsupportedError as error:
            return TestRun(TestResult(Status.UNSUPPORTED, str(error)))
        result = run_test(
            case,
            worker_target(target) if target else None,
            undefined=self.undefined,
            strict=self.strict,
            observer=observer,
        )
        seconds = time.monotonic() - started
        unreadable = result.status is Status.ERROR and missing_include(case) is not None
        return TestRun(result, seconds, unreadable)


def tests_of(program: Path) -> list[Path]:
    """`X.stf` and every `X__anything.stf` beside `X.p4`."""
    beside = (file for file in program.parent.iterdir() if file.name.startswith(program.stem))
    return sorted(test for test in beside if test.suffix == ".stf" and program_of(test) == program)
