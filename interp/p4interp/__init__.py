"""The P4 language: syntax, static checks, instantiation and a reference interpreter.

The names in `__all__` are the public API. They load on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from p4interp.arch.user_externs import extern, load_externs
    from p4interp.diagnostics import Diagnostic, ProgramError, UnsupportedError
    from p4interp.frontend import SourceOptions
    from p4interp.semantics.externs import Call, Extern

__all__ = [
    "Call",
    "Diagnostic",
    "Extern",
    "ProgramError",
    "SourceOptions",
    "UnsupportedError",
    "extern",
    "load_externs",
]

_MODULES = {
    "Call": "semantics.externs",
    "Diagnostic": "diagnostics",
    "Extern": "semantics.externs",
    "ProgramError": "diagnostics",
    "SourceOptions": "frontend",
    "UnsupportedError": "diagnostics",
    "extern": "arch.user_externs",
    "load_externs": "arch.user_externs",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
