"""p4c's compilers, and the `p4c` target: p4test alone, which runs no packets."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import p4stf
from p4conform.case import Case
from p4conform.targets import lean
from p4conform.targets.builds import folders_with
from p4conform.targets.connection import Allowance, Connection, Ending
from p4conform.targets.failures import Failure, p4c_failure, version_of, warnings_of
from p4conform.targets.pass_names import credited, in_order, of_back_end
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Observation,
    Refused,
    Transcript,
    Unsupported,
)
from p4conform.targets.staging import Staged, stage

_LINES_PER_ALLOWANCE = 3000
"""A program gets the time to compile once more for each so many lines."""


class PassDump(NamedTuple):
    name: str
    """As `--top4` matches it: `FrontEnd_12_ConstantFolding`."""
    source: str


class Compiler:
    """One of p4c's compilers, run by an agent."""

    def __init__(
        self, connection: Connection, name: str, include: str, limits: Sequence[str]
    ) -> None:
        self.name = name
        self._connection = connection
        self._include = include
        self._limits = limits
        self._sound = self._takes_lean = False
        self._preludes: dict[str, str] = {}

    def version(self) -> str:
        return version_of(self._connection, self.name, [self.name, "--version"])

    def compile(
        self, staged: Staged, std: str, options: Sequence[str] = (), collect: Sequence[str] = ()
    ) -> Ending | Failure:
        ending = self._run(staged, std, options, collect)
        if ending.status and f"Illegal language version {std}" in ending.output:
            # Not a broken environment: the P4_16 programs of a mixed corpus can still be judged.
            return Unsupported(
                f"this {self.name} was built without P4_14; "
                "build p4c with -DSUPPORT_P4_14=ON, or use an older release"
            )
        failure = p4c_failure(self.name, ending, *self._limits)
        if failure and not ending.bound and not self._sound:
            self._check_installation()
        if isinstance(failure, Refused | Crashed):
            return replace(failure, transcript=Transcript(warnings_of(ending)))
        return failure or ending

    def compile_lean(
        self, staged: Staged, std: str, options: Sequence[str] = (), collect: Sequence[str] = ()
    ) -> Ending | Failure:
        """Quicker, and all but sure to do the same. A failure counts only after a first success."""
        if std == "p4-16" and (prelude := lean.prelude_of(staged)):
            smaller = lean.without_unused_externs(staged, self._preprocessed(prelude))
            result = self.compile(smaller, std, options, collect)
            self._takes_lean |= isinstance(result, Ending)
            if self._takes_lean:
                return result
        return self.compile(staged, std, options, collect)

    def _preprocessed(self, prelude: str) -> str:
        if prelude not in self._preludes:
            staged = stage(Case("empty", prelude, p4stf.Script()))
            self._preludes[prelude] = self._run(staged, "p4-16", ["-E"], ()).output
        return self._preludes[prelude]

    def pass_dumps(self, case: Case, options: Sequence[str] = ()) -> list[PassDump]:
        """The program after each front- or mid-end pass that changed it, up to any failure."""
        staged = stage(case)
        ending = self._run(
            staged,
            case.options.std,
            [*options, "--top4", "FrontEnd,MidEnd,PassRepeated", "--dump", "."],
            ["*.p4"],
        )
        found = in_order(ending.files)
        names = [name for name, _ in found]
        names = credited(names[: of_back_end(names)])
        dumps: list[PassDump] = []
        for name, (_, file) in zip(names, found, strict=False):
            source = ending.files[file].decode(errors="replace")
            is_program = not source.startswith("No P4 program returned")
            if is_program and (not dumps or source != dumps[-1].source):
                dumps.append(PassDump(name, source))
        return dumps

    def pass_log(self, case: Case, options: Sequence[str] = ()) -> str:
        """What the compiler prints when it names each pass as it starts it."""
        return self._run(stage(case), case.options.std, [*options, "-Tpass_manager:1"], ()).output

    def _run(
        self, staged: Staged, std: str, options: Sequence[str], collect: Sequence[str]
    ) -> Ending:
        language = ["--std", std] if std != "p4-16" else []
        argv = [self.name, *language, *staged.flags, *options, staged.program]
        seconds = self._connection.allowance.compile_seconds
        seconds *= 1 + staged.lines // _LINES_PER_ALLOWANCE
        return self._connection.run(argv, seconds, staged.files, staged.links, collect)

    def _check_installation(self) -> None:
        """Before a first failure is believed, the compiler must read its own include files."""
        self.version()
        source = f"#include <core.p4>\n#include <{self._include}>\n"
        staged = stage(Case("empty", source, p4stf.Script()))
        ending = self._run(staged, "p4-16", (), ())
        failure = p4c_failure(self.name, ending, *self._limits)
        if isinstance(failure, Refused) or "No such file" in ending.output:
            raise EnvironmentProblem(
                f"{self.name} refuses a program that only includes {self._include}. It needs a C "
                f"preprocessor and its p4include folder; install it again.\n{ending.output[:2000]}"
            )
        self._sound = True


class P4cTarget:
    profile = "p4c"
    latitude: frozenset[str] = frozenset()

    def __init__(self, build: str = "") -> None:
        self.name = f"p4c={build}" if build else "p4c"
        folders = folders_with(build, "p4test", ", or add its build folder to PATH")
        self._connection = Connection(Allowance.from_environment(), folders=folders)
        self._compiler = Compiler(self._connection, "p4test", "core.p4", ["p4c"])

    def versions(self) -> dict[str, str]:
        return {"p4test": self._compiler.version()}

    def run(self, case: Case, is_lean: bool = False) -> Observation:
        compile_ = self._compiler.compile_lean if is_lean else self._compiler.compile
        result = compile_(stage(case), case.options.std)
        return Accepted(Transcript(warnings_of(result))) if isinstance(result, Ending) else result

    def run_lean(self, case: Case) -> Observation:
        return self.run(case, is_lean=True)

    def pass_dumps(self, case: Case) -> list[PassDump]:
        return self._compiler.pass_dumps(case)

    def pass_log(self, case: Case) -> str:
        return self._compiler.pass_log(case)

    def close(self) -> None:
        self._connection.close()
