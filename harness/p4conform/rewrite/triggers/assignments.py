"""Triggers among assignments."""

from __future__ import annotations

from p4conform.edit.effects import effects
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import expand_compound
from p4conform.rewrite.trigger import trigger
from p4interp.syntax import tree as t


@trigger("compound-assignment-reads-late", t.Assignment, expand_compound)
def _right_side_changes_target(typed: Typed, node: t.Assignment) -> object:
    """A compound assignment whose right side changes its target."""
    return node.operator and effects(typed, node.value).changes(effects(typed, node.target).reads)
