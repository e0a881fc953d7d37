"""The small program that runs DPDK's pipeline, built on first use against the installed DPDK."""

import os
import shlex
import subprocess
import tempfile
from pathlib import Path

from p4conform.targets.builds import cached
from p4conform.targets.protocol import EnvironmentProblem

SOURCE = Path(__file__).with_name("driver.c")
_INSTALL = (
    "The dpdk target needs a C compiler, pkg-config and DPDK with its static libraries. "
    "On Debian: apt install gcc pkg-config libdpdk-dev"
)


def dpdk_version() -> str:
    return _output("pkg-config", "--modversion", "libdpdk")


def built_driver() -> Path:
    """Raises `EnvironmentProblem`."""
    driver = cached("dpdk-driver", SOURCE.read_text(encoding="utf-8") + dpdk_version())
    if not driver.exists():
        driver.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=driver.parent) as folder:
            built = Path(folder, "driver")
            _output("cc", "-w", "-O1", "-o", str(built), str(SOURCE), *_flags())
            # One that cannot start here must not be taken for a switch that crashes on a program.
            _output(str(built))
            built.replace(driver)
    return driver


def _flags() -> list[str]:
    """To link only the parts that are used: a device's driver would probe the machine.

    So a library that only such a part needs may be missing.
    """

    def is_wanted(flag: str) -> bool:
        if flag.startswith("-l") and not flag.startswith("-l:"):
            found = _output("cc", f"-print-file-name=lib{flag[2:]}.so")
            return os.path.isabs(found) and not flag.startswith("-lrte_")
        return "whole-archive" not in flag

    given = shlex.split(_output("pkg-config", "--static", "--cflags", "--libs", "libdpdk"))
    return ["-Wl,--as-needed,--start-group", *filter(is_wanted, given), "-Wl,--end-group"]


def _output(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise EnvironmentProblem(f"{command[0]}: {error.strerror}. {_INSTALL}") from None
    if done.returncode:
        raise EnvironmentProblem(f"{done.stderr.strip()[-2000:]}\n{_INSTALL}")
    return done.stdout.strip()
