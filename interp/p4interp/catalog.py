"""Every rule. Rules are declared beside their code, so this imports all of it."""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages

from p4interp.rules import Rule, declared_rules

_PACKAGES = ("syntax", "check", "semantics", "arch", "p4_14")


@cache
def all_rules() -> dict[str, Rule]:
    """By id, in the order of the ids."""
    for name in _PACKAGES:
        package = import_module(f"p4interp.{name}")
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    return dict(sorted(declared_rules().items()))
