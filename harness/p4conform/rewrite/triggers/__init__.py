"""Every trigger, in a module for each part of the language. Importing one registers them."""

from collections.abc import Mapping
from importlib import import_module
from pkgutil import iter_modules

from p4conform.rewrite.trigger import REGISTRY, Trigger

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

TRIGGERS: Mapping[str, Trigger] = {
    name: each for name, each in sorted(REGISTRY.items()) if each.rewrite
}
"""Those that have a rewrite, and so may stand in the record of a known bug."""
