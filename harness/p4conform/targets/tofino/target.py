"""The Tofino model as a target."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from p4conform.targets.protocol import Observation, Ran, Refused, Unsupported
from p4conform.targets.tofino.compiler.pipeline import compile_program
from p4conform.targets.tofino.faults import faults_named
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.listing import DISCLAIMER
from p4conform.targets.tofino.simulator.control_plane import ControlPlane
from p4conform.targets.tofino.simulator.switch import Switch
from p4interp.diagnostics import ProgramError, UnsupportedError

if TYPE_CHECKING:
    from p4conform.case import Case
    from p4interp.instantiation import Instantiated

LATITUDE = frozenset(
    f"v1model.latitude.{name}"
    for name in (
        "drop-is-final",
        "unwritten-port",
        "parser-error-drops",
        "absent-port",
        "meter-on-read",
        "length-with-fcs",
        "unicast-with-multicast",
    )
)
"""The rules by which v1model on Tofino may differ from simple_switch."""


def instantiated(case: Case) -> Instantiated:
    """Where P4_14 leaves a meaning open, a compiler has to pick one reading."""
    if case.options.std == "p4-14":
        case = replace(case, options=replace(case.options, one_reading=True))
    return case.instantiated()


class TofinoTarget:
    """Compiles a program for a model of a Tofino 1 pipeline, and simulates the result."""

    profile = "tofino"
    latitude = LATITUDE

    def __init__(self, faults: Sequence[str] = ()) -> None:
        """Raises `ValueError` for a fault that the model does not have."""
        self._faults = faults_named(faults)
        self.name = "tofino" + (f":fault={','.join(faults)}" if faults else "")

    def versions(self) -> dict[str, str]:
        return {"tofino": DISCLAIMER}

    def run(self, case: Case) -> Observation:
        """Raises `StfError` if the script names something that the program lacks.

        Any other exception is a fault of p4conform, and so never an observation.
        """
        try:
            images = compile_program(instantiated(case), self._faults)
            return Ran(tuple(ControlPlane(Switch(images, self._faults)).run(case.script)))
        except ProgramError as error:
            return Refused(str(error))
        except (UnsupportedError, DoesNotFitError) as error:
            return Unsupported(str(error))

    def close(self) -> None:
        """The model holds nothing between cases."""
