"""Finds where P4 compilers and switches depart from the P4 specification.

The names in `__all__` are the public API. They load on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from p4conform import strategies
    from p4conform.api import diff, expected, verify
    from p4conform.case import Case
    from p4conform.oracle.verdicts import Verdict
    from p4conform.switch import Frame, Switch, SwitchError
    from p4conform.targets.protocol import EnvironmentProblem

__all__ = [
    "Case",
    "EnvironmentProblem",
    "Frame",
    "Switch",
    "SwitchError",
    "Verdict",
    "diff",
    "expected",
    "strategies",
    "verify",
]

_MODULES = {
    "Case": "case",
    "EnvironmentProblem": "targets.protocol",
    "Frame": "switch",
    "Switch": "switch",
    "SwitchError": "switch",
    "Verdict": "oracle.verdicts",
    "diff": "api",
    "expected": "api",
    "verify": "api",
}


def __getattr__(name: str) -> object:
    if name == "strategies":
        return import_module(f"{__name__}.strategies")
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
