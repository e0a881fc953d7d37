"""Every trigger, in a module for each part of the language. Importing one registers them."""

from collections.abc import Mapping

from p4conform.rewrite.trigger import REGISTRY, Trigger
from p4conform.rewrite.triggers import assignments

__all__ = ["TRIGGERS", "assignments"]

TRIGGERS: Mapping[str, Trigger] = REGISTRY
