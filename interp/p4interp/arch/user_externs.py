"""Externs that a user writes in Python."""

from __future__ import annotations

import runpy
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from p4interp.arch.architecture import Implementation
from p4interp.semantics.surroundings import Touch, touches

_I = TypeVar("_I", bound=Implementation)

USER_EXTERNS: dict[str, Implementation] = {}
"""By name in P4. They take the place of an architecture's own."""


def extern(name: str, *, pure: bool = False) -> Callable[[_I], _I]:
    """Make a function of a `Call`, or a subclass of `Extern`, the extern of this name in P4.

    `pure` says that it reads and changes only its arguments. Nothing is proved of any other.
    """

    def register(implementation: _I) -> _I:
        USER_EXTERNS[name] = touches(Touch.PACKET)(implementation) if pure else implementation
        return implementation

    return register


def load_externs(path: Path | str) -> None:
    """Run a Python file that defines externs. Raises `OSError` or `ValueError`."""
    before = dict(USER_EXTERNS)
    Path(path).read_bytes()
    try:
        runpy.run_path(str(path))
    except SyntaxError as error:
        raise ValueError(f"{path}:{error.lineno or 1}: {error.msg}") from None
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        line = next((f.lineno for f in reversed(frames) if f.filename == str(path)), 1)
        raise ValueError(f"{path}:{line}: {type(error).__name__}: {error}") from None
    if before == USER_EXTERNS:
        raise ValueError(f'{path} defines no extern; mark each with @p4interp.extern("NAME")')
