"""Finding p4c and bmv2, here or in a container, and compiling a case for the right switch."""

import json
import os
import re
import sys
from contextlib import suppress
from dataclasses import dataclass, replace

import p4stf
from p4conform.case import Case
from p4conform.targets.bmv2.session import Session, beyond_bmv2
from p4conform.targets.builds import folders_of, has
from p4conform.targets.connection import Allowance, Connection, Ending
from p4conform.targets.failures import Failure, exit_message, limits, version_of, warnings_of
from p4conform.targets.p4c import Compiler, PassDump
from p4conform.targets.protocol import (
    Accepted,
    Crashed,
    EnvironmentProblem,
    Observation,
    Ran,
    Refused,
    Stage,
    TimedOut,
    Transcript,
    Unsupported,
)
from p4conform.targets.staging import Staged, stage
from p4interp.arch.latitude import ATOMIC_ACTIONS, OWN_CLOCK
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.frontend import SourceOptions

DEFAULT_IMAGE = "p4lang/p4c"
_EXPOSE = "P4CONFORM_TRUST_NETWORK"
_OTHER_PACKAGE = re.compile("main package|does not contain a .main. module")
_OUTPUT = "program.json"
_INSTALL = "Install p4c and bmv2 (https://github.com/p4lang/p4c), or add their folders to PATH"


@dataclass(frozen=True, slots=True)
class _Architecture:
    package: str
    include: str
    compiler: str
    switch: str


_V1MODEL = _Architecture("V1Switch", "v1model.p4", "p4c-bm2-ss", "simple_switch")
_PSA = _Architecture("PSA_Switch", "psa.p4", "p4c-bm2-psa", "psa_switch")


@dataclass(frozen=True, slots=True)
class _Compiled:
    staged: Staged
    std: str
    architecture: _Architecture
    configuration: bytes
    warnings: tuple[str, ...]
    is_lean: bool


class Bmv2Target:
    profile = "bmv2"
    latitude = frozenset([ATOMIC_ACTIONS, OWN_CLOCK])

    def __init__(self, name: str, route: str) -> None:
        """`route` is "", "native", "native=DIR", "docker" or "docker=IMAGE"."""
        self.name = name
        folders = []
        if route.startswith("native=") and (build := route.removeprefix("native=")):
            tools = [tool for each in (_V1MODEL, _PSA) for tool in (each.compiler, each.switch)]
            route, folders = "native", folders_of(build, tools)
        self._image, self._why_docker = _choose_image(route, [*folders, *os.get_exec_path()])
        self._connection = Connection(
            Allowance.from_environment(), self._image, isolate=not self._image, folders=folders
        )
        self._compilers: dict[_Architecture, Compiler] = {}
        self._versions: dict[str, str] = {}
        self._latest: _Compiled | None = None
        self._scripts_run: list[p4stf.Script] = []

    def versions(self) -> dict[str, str]:
        tools = [_V1MODEL.compiler, _V1MODEL.switch]
        tools += [tool for tool in (_PSA.compiler, _PSA.switch) if self._find(tool)]
        versions = {tool: self._version(tool) for tool in tools}
        return versions | ({"image": self._connection.greeting["image"]} if self._image else {})

    def notes(self) -> list[str]:
        """What a user should know about this installation."""
        missing = [tool for tool in (_PSA.compiler, _PSA.switch) if not self._find(tool)]
        notes = [f"PSA programs need {' and '.join(missing)} too."] if missing else []
        probe = Case("probe", "", p4stf.Script(), SourceOptions(std="p4-14"))
        said = self._compiler(_V1MODEL).compile(stage(probe), "p4-14")
        if isinstance(said, Unsupported) and "P4_14" in said.message:
            notes.append(f"P4_14 programs are unsupported: {said.message}.")
        return notes

    def run(self, case: Case, is_lean: bool = False) -> Observation:
        if limit := beyond_bmv2(case.script):
            return limit
        compiled = self._compile(case, is_lean)
        if not isinstance(compiled, _Compiled):
            return compiled
        switch = compiled.architecture.switch
        session = Session(self._connection, switch, case, compiled.configuration)
        observation = session.run()
        if isinstance(observation, Crashed):
            # A switch that cannot even print its version has crashed on nothing of this case.
            self._version(switch)
        if isinstance(observation, Ran | Crashed | TimedOut):
            transcript = Transcript(compiled.warnings, tuple(session.control_lines))
            return replace(observation, transcript=transcript)
        return observation

    def run_lean(self, case: Case) -> Observation:
        return self.run(case, is_lean=True)

    def matches(self, other: object, case: Case) -> bool:
        """Whether another build gives the same output for a case, to the very same switch."""
        architectures = _architectures(stage(case), case.options.std)
        if not isinstance(other, Bmv2Target) or not architectures:
            return False
        if any(self._switch_file(each) != other._switch_file(each) for each in architectures):
            return False
        ours = self._output(case)
        return ours is not None and (other is self or ours == other._output(case))

    def pass_dumps(self, case: Case) -> list[PassDump]:
        architectures = _architectures(stage(case), case.options.std)
        return self._compiler(architectures[0]).pass_dumps(case) if architectures else []

    def pass_log(self, case: Case) -> str:
        architectures = _architectures(stage(case), case.options.std)
        return self._compiler(architectures[0]).pass_log(case) if architectures else ""

    def close(self) -> None:
        self._connection.close()

    def _switch_file(self, architecture: _Architecture) -> tuple[str, str]:
        path = self._find(architecture.switch) or ""
        return self._image, path if self._image else os.path.realpath(path)

    def _output(self, case: Case) -> object:
        """Without the places in the source, which name the build's own include files."""
        compiled = self._compile(case)
        self._scripts_run = []
        if isinstance(compiled, _Compiled):
            with suppress(ValueError, RecursionError):
                return json.loads(
                    compiled.configuration, object_hook=lambda node: node | {"source_info": None}
                )
        return None

    def _compile(self, case: Case, is_lean: bool = False) -> _Compiled | Failure | Accepted:
        staged, std, latest = stage(case), case.options.std, self._latest
        # Other packets for the same program need no new compilation. The same case again is a
        # test of whether a finding repeats, and gets one.
        same_program = latest and (latest.staged, latest.std) == (staged, std)
        is_new = case.script not in self._scripts_run
        if latest and same_program and is_new and latest.is_lean <= is_lean:
            self._scripts_run = [*self._scripts_run[-15:], case.script]
            return latest
        failures: list[Failure] = []
        for architecture in _architectures(staged, std):
            compiler = self._compiler(architecture)
            compile_ = compiler.compile_lean if is_lean else compiler.compile
            result = compile_(staged, std, ["-o", _OUTPUT], [_OUTPUT])
            if not isinstance(result, Ending):
                failures.append(result)
            elif configuration := result.files.get(_OUTPUT):
                warnings = warnings_of(result)
                self._latest = _Compiled(
                    staged, std, architecture, configuration, warnings, is_lean
                )
                self._scripts_run = [case.script]
                return self._latest
            else:
                message = f"{exit_message(compiler.name, result)}, and wrote no JSON"
                failures.append(Crashed(Stage.COMPILER, message))
        return failures[0] if failures else self._front_end_alone(case, staged)

    def _front_end_alone(self, case: Case, staged: Staged) -> Failure | Accepted:
        """A program that breaks a rule must be refused before its package is looked at."""
        beyond = Unsupported("bmv2 runs only v1model and PSA programs")
        if staged.included - {"core.p4"}:
            return beyond
        try:
            if not case.checked().departures:
                return beyond
        except UnsupportedError:
            return beyond
        except ProgramError:
            pass
        said = self._compiler(_V1MODEL).compile(staged, case.options.std, ["-o", _OUTPUT])
        if isinstance(said, Unsupported) and _OTHER_PACKAGE.search(said.message):
            return Accepted()
        # The back end has not run, so what would be one of its limits is the front end's refusal.
        if isinstance(said, Unsupported) and not re.search("|".join(limits("p4c")), said.message):
            return Refused(said.message)
        return Accepted() if isinstance(said, Ending) else said

    def _compiler(self, architecture: _Architecture) -> Compiler:
        if architecture not in self._compilers:
            self._require(architecture.compiler)
            self._require(architecture.switch)
            self._compilers[architecture] = Compiler(
                self._connection, architecture.compiler, architecture.include, ["p4c", "p4c-bm2"]
            )
        return self._compilers[architecture]

    def _version(self, tool: str) -> str:
        if tool not in self._versions:
            self._require(tool)
            self._versions[tool] = version_of(self._connection, tool, [tool, "--version"])
        return self._versions[tool]

    def _require(self, tool: str) -> None:
        if self._find(tool):
            return
        if self._image:
            raise EnvironmentProblem(
                f"the image `{self._image}` has no {tool} on its PATH. "
                "Name one that has, with --target bmv2:docker=IMAGE."
            )
        raise EnvironmentProblem(f"{tool} is not on PATH. {_INSTALL}.")

    def _find(self, tool: str) -> str | None:
        try:
            found: str | None = self._connection.ask("find", program=tool)["path"]
        except EnvironmentProblem as problem:
            raise EnvironmentProblem(f"{self._why_docker}{problem}") from None
        if not (self._image or self._connection.greeting["isolated"] or os.environ.get(_EXPOSE)):
            raise EnvironmentProblem(
                "this system grants no private network namespace, and bmv2 opens its control port "
                "to every machine that can reach this one. Allow user namespaces, run where there "
                f"is no network, or use --target bmv2:docker. Behind a firewall, set {_EXPOSE}=1."
            )
        return found


def _choose_image(route: str, search: list[str]) -> tuple[str, str]:
    """The image, or "" for this machine; and why, if the user did not ask for Docker."""
    kind, equals, image = route.partition("=")
    if kind == "docker" and (image or not equals):
        return image or DEFAULT_IMAGE, ""
    if route not in ("", "native"):
        raise ValueError(
            f"there is no target `bmv2:{route}`; try bmv2:native[=DIR] or bmv2:docker[=IMAGE]"
        )
    missing = [tool for tool in (_V1MODEL.compiler, _V1MODEL.switch) if not has(tool, *search)]
    if sys.platform != "linux":
        obstacle = "bmv2 runs natively only on Linux"
    elif missing:
        verb = "are" if missing[1:] else "is"
        obstacle = f"{' and '.join(missing)} {verb} not on PATH. {_INSTALL}"
    else:
        return "", ""
    if route == "native":
        raise EnvironmentProblem(f"{obstacle}. Or use --target bmv2:docker.")
    return DEFAULT_IMAGE, f"{obstacle}. Docker would do instead, but: "


def _architectures(staged: Staged, std: str) -> list[_Architecture]:
    """Those that the program may be for. It may choose between them under `#if`."""
    if std == "p4-14":
        return [_V1MODEL]
    known = [_V1MODEL, _PSA]
    instantiated = [a for a in known if staged.mentions(a.package)]
    return instantiated or [a for a in known if a.include in staged.included]
