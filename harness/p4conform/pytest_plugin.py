"""Collects `.stf` files as pytest tests, in a project that asks with `--stf` or `stf = true`.

pytest loads this module in every project, so it imports the rest of p4conform only when asked.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache, partial
from glob import has_magic
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from p4conform.account import Fate, Item
    from p4conform.campaign.suites import TestRunner

_REFERENCE = "reference"
_ENVIRONMENT_STATUS = 3
# Each is both the option `--stf-NAME` and the ini key `stf_NAME`.
_LISTS = {
    "target": "run on this target, or `reference` (the default); repeat it for several",
    "include": "look for include files in this folder",
    "define": "define a macro, as NAME or NAME=VALUE",
}
_CHOICES = {
    "undefined": (("any", "zero"), "how to read what the specification leaves open"),
    "std": (("p4-16", "p4-14"), "the language"),
}


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("p4conform", "STF tests of P4 programs")
    for name, text in {
        "stf": "collect .stf files as tests",
        "stf_programs": "also collect .p4 files that have no test: they must compile",
        "stf_strict": "also fail on trailing bytes and on unexpected packets",
    }.items():
        group.addoption(f"--{name.replace('_', '-')}", action="store_true", help=text)
        parser.addini(name, text, type="bool", default=False)
    for name, text in _LISTS.items():
        group.addoption(f"--stf-{name}", action="append", metavar=name.upper(), help=text)
        # The type `paths` would stop pytest 6 in every project, with or without STF.
        parser.addini(f"stf_{name}", text, type="args")
    text = "a file of tests that are expected to fail, one pattern a line"
    group.addoption("--stf-xfail", metavar="FILE", help=text)
    parser.addini("stf_xfail", text)
    for name, (choices, text) in _CHOICES.items():
        group.addoption(f"--stf-{name}", choices=choices, help=f"{text} (default: {choices[0]})")
        parser.addini(f"stf_{name}", text, default=choices[0])


def pytest_configure(config: pytest.Config) -> None:
    implied = any(config.getoption(f"stf_{name}") for name in ("target", "programs", "xfail"))
    if implied or _setting(config, "stf"):
        if not hasattr(pytest, "version_tuple"):
            raise pytest.UsageError("p4conform needs pytest 7 or later to collect STF tests")
        config.addinivalue_line("markers", "stf: an STF test of a P4 program")
        config.pluginmanager.register(_Collecting(config), "p4conform-stf")


def _setting(config: pytest.Config, name: str) -> Any:
    return config.getoption(name) or config.getini(name)


class _Collecting:
    def __init__(self, config: pytest.Config) -> None:
        from p4conform.campaign.suites import untested_programs

        self.runner = _runner(config)
        self._untested = cache(partial(untested_programs, options=self.runner.source))
        self.targets = list(dict.fromkeys(_setting(config, "stf_target"))) or [_REFERENCE]
        self.expected_failures = _expected_failures(config)
        self._programs = _setting(config, "stf_programs")
        self._fates: dict[Item, Fate] = {}
        self._problems: tuple[str, ...] = ()
        # The workers of xdist leave the check and the account to their controller.
        self._judges = not hasattr(config, "workerinput") and not config.getoption("collectonly")
        if self._judges:
            _check_targets([name for name in self.targets if name != _REFERENCE])

    def pytest_collect_file(self, file_path: Path, parent: pytest.Collector) -> StfFile | None:
        is_program = self._programs and file_path.suffix == ".p4"
        is_untested = is_program and file_path in self._untested(file_path.parent)
        if not (is_untested or file_path.suffix == ".stf") or file_path.name.startswith("."):
            return None
        return StfFile.from_parent(parent, path=file_path, settings=self)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        from p4conform.account import Fate, Item

        path, _, target = report.nodeid.rpartition("::")
        is_ours = "stf" in report.keywords and not path.partition("::")[0].endswith(".py")
        if is_ours and (report.when == "call" or report.skipped):
            is_undecided = report.skipped and not hasattr(report, "wasxfail")
            decided = Fate.FAILED if report.failed else Fate.PASSED
            self._fates[Item(path, target)] = Fate.UNDECIDED if is_undecided else decided

    def pytest_sessionfinish(self, session: pytest.Session, exitstatus: int) -> None:
        from p4conform.account import account

        is_green = exitstatus == pytest.ExitCode.OK and self._fates
        if self._judges and (is_green or exitstatus == pytest.ExitCode.NO_TESTS_COLLECTED):
            ending = account(self._fates, self._fates)
            session.exitstatus, self._problems = ending.outcome.value, ending.problems

    def pytest_unconfigure(self) -> None:
        from p4conform.campaign.open_targets import close_targets

        close_targets()
        for problem in self._problems:
            print(f"p4conform: error: {problem}", file=sys.stderr)


class StfFile(pytest.File):
    def __init__(self, *, settings: _Collecting, **node: Any) -> None:
        super().__init__(**node)
        self._settings = settings

    def collect(self) -> Iterator[StfItem]:
        for target in self._settings.targets:
            item = StfItem.from_parent(self, name=target, runner=self._settings.runner)
            for pattern, targets, reason in self._settings.expected_failures:
                if fnmatchcase(self.path.as_posix(), f"*/{pattern}") and fnmatchcase(
                    target, targets
                ):
                    item.add_marker(pytest.mark.xfail(reason=reason, strict=not has_magic(pattern)))
                    break
            yield item


class StfItem(pytest.Item):
    """One STF file or program on one target, whose name it has."""

    def __init__(self, *, runner: TestRunner, **node: Any) -> None:
        super().__init__(**node)
        self._runner = runner
        self.add_marker("stf")

    def runtest(self) -> None:
        from p4conform.oracle.verdicts import Status
        from p4conform.targets.protocol import EnvironmentProblem
        from p4interp.syntax.excerpt import render_diagnostic

        try:
            target = None if self.name == _REFERENCE else self.name
            result = self._runner.run(self.path, target).result
        except EnvironmentProblem as problem:
            pytest.exit(f"p4conform: {problem}", _ENVIRONMENT_STATUS)
        message = "\n".join(map(render_diagnostic, result.diagnostics)) or result.message
        if result.status in (Status.UNSUPPORTED, Status.INCONCLUSIVE):
            pytest.skip(f"{result.status.value}: {message}")
        if result.status is not Status.PASS:
            pytest.fail(message or result.status.value, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.path.name} on {self.name}"


def _base(config: pytest.Config, name: str) -> Path:
    """The folder in which the paths of a setting start."""
    return config.inipath.parent if config.inipath and not config.getoption(name) else Path.cwd()


def _expected_failures(config: pytest.Config) -> list[tuple[str, str, str]]:
    """Of each line `PATTERN[::TARGET] [# REASON]`."""
    from p4stf import StfError
    from p4stf.parser import read_lines

    if not (name := _setting(config, "stf_xfail")):
        return []
    try:
        lines = read_lines(_base(config, "stf_xfail") / name)
    except StfError as error:
        raise pytest.UsageError(f"stf_xfail: {error}") from None
    found = []
    for written, _, reason in (line.partition("#") for line in lines):
        pattern, _, target = written.strip().partition("::")
        if pattern:
            pattern = pattern.removeprefix("./").lstrip("/")
            found.append((pattern, target or "*", reason.strip() or f"listed in {name}"))
    return found


def _runner(config: pytest.Config) -> TestRunner:
    from p4conform.campaign.suites import TestRunner
    from p4conform.reference import Undefined
    from p4interp.frontend import SourceOptions

    for name, (choices, _) in _CHOICES.items():
        if _setting(config, f"stf_{name}") not in choices:
            raise pytest.UsageError(f"stf_{name} must be {' or '.join(choices)}")
    base = _base(config, "stf_include")
    folders = tuple(base / folder for folder in _setting(config, "stf_include"))
    for folder in folders:
        if not folder.is_dir():
            raise pytest.UsageError(f"stf_include: there is no folder {folder}")
    defines = tuple(_setting(config, "stf_define"))
    return TestRunner(
        SourceOptions(folders, defines, _setting(config, "stf_std")),
        Undefined(_setting(config, "stf_undefined")),
        _setting(config, "stf_strict"),
    )


def _check_targets(names: list[str]) -> None:
    from p4conform.documents import DocumentError
    from p4conform.targets import survey

    try:
        problems = [found.problem for found in survey(tuple(names)) if found.problem]
    except (ValueError, OSError, DocumentError) as error:
        raise pytest.UsageError(f"p4conform: {error}") from None
    if problems:
        pytest.exit(f"p4conform: {problems[0]}", _ENVIRONMENT_STATUS)
