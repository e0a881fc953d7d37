"""Triggers in programs that do not check. A compiler is cured once it refuses them too."""

from __future__ import annotations

from collections.abc import Callable

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.typed import Refused
from p4conform.rewrite.trigger import Breadth, Trigger, register
from p4conform.rewrite.triggers.loops import folded
from p4interp.core.types import Simple
from p4interp.syntax import tree as t

_BOOL = t.BaseType("bool")


def _pass_through_function(editor: Editor, node: t.Expression) -> None:
    """A compiler checks types before it inlines, and so cannot fold the result first."""
    name, parameter = editor.fresh("same"), t.Parameter(t.Direction.IN, _BOOL, "value")
    function = t.Function(_BOOL, name, (parameter,), t.Block((t.Return(t.Name("value")),)))
    editor.prepend(editor.typed.program, "declarations", function)
    editor.replace(node, build.call(t.Name(name), node))


def _deciding(name: str, summary: str, decides: Callable[[t.Node, str], bool]) -> None:
    """A constant truth in some field of a node that has an error in it."""

    def test(tree: Refused, node: t.Expression) -> bool:
        place = tree.place(node)
        if not (place.parent and id(place.parent) in tree.around_errors):
            return False
        is_known = tree.type_of(node) is Simple.BOOL and folded(tree, node) is not None
        return decides(place.parent, place.field) and (is_known or isinstance(node, t.Boolean))

    kind, rewrite = t.Expression, _pass_through_function
    register(Trigger(name, summary, Breadth.BUG, name, kind, test, rewrite, of_invalid=True))


_deciding(
    "dead-code-is-not-checked",
    "a constant condition of an `if` or a `?:` that holds an error",
    lambda node, field: isinstance(node, t.If | t.Conditional) and field == "condition",
)
_deciding(
    "logical-operand-folded-unchecked",
    "a constant operand of an `&&` or `||` that holds an error",
    lambda node, _: isinstance(node, t.Binary) and node.operator in ("&&", "||"),
)
