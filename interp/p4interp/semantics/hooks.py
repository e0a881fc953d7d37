"""What those who drive a machine may put in place of a plain run's behaviour."""

from __future__ import annotations

from enum import Enum, auto
from typing import Protocol

from p4interp.semantics.flow import Thunk
from p4interp.semantics.layout import Value


class Region(Enum):
    """Code that a target may run with no other thread in between."""

    ATOMIC = auto()
    ACTION = auto()


class Scheduler(Protocol):
    def call(self, extern: object, run: Thunk) -> Value:
        """Run a method of an extern object."""

    def region(self, kind: Region, run: Thunk) -> Value:
        """Run a region, which may hold several such calls."""
