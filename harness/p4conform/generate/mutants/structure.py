"""Changes to a program's parsers, tables, declarations and loops, and to where a statement runs."""

from collections.abc import Callable
from dataclasses import replace

from p4conform.edit.editor import Editor
from p4conform.edit.typed import Typed
from p4conform.generate.choices import Choices
from p4conform.generate.features import Feature
from p4conform.generate.shapes.outlining import outline
from p4conform.generate.shapes.shaper import Shaper
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.syntax.walk import find, rewrite, walk

_HOLDERS = t.SelectCase | t.Entry | t.Variable | t.Constant | t.EnumMember | t.For | t.SwitchCase
_CONTEXTS = frozenset(
    {
        *(Feature.FUNCTION, Feature.ACTION, Feature.BRANCH_IN_ACTION, Feature.TABLE),
        *(Feature.SUB_CONTROL, Feature.SUB_PARSER, Feature.HEADER_VARIABLE, Feature.ENUM),
    }
)


def _change_literal(program: t.Program, choices: Choices) -> t.Program:
    """A number in a keyset, action data, an initializer, a label or the head of a loop."""

    def is_value(above: tuple[t.Node, ...]) -> bool:
        holder = next(n for n in above if not isinstance(n, t.Expression | t.Argument))
        return isinstance(holder, _HOLDERS | t.ActionReference)

    found = [(place, node) for place, node in find(program, t.Integer) if is_value(place.ancestors)]
    if not found:
        return program
    place, node = choices.pick(found)
    most = (1 << (node.width or 64) - node.signed) - 1
    value = choices.pick((node.value + 1, node.value - 1, node.value ^ 2, 0))
    return place.replaced_by(replace(node, value=min(max(value, 0), most)))


def _widen_case(program: t.Program, choices: Choices) -> t.Program:
    """A value in a select case becomes a mask or a range."""
    found = [each for each in find(program, t.Integer) if isinstance(each[0].parent, t.SelectCase)]
    if not found:
        return program
    place, node = choices.pick(found)
    mask = t.Mask(node, replace(node, value=node.value | choices.bits(4)))
    return place.replaced_by(
        choices.pick((mask, t.Range(replace(node, value=node.value // 2), node)))
    )


def _swap_neighbours(program: t.Program, choices: Choices) -> t.Program:
    """Two select cases, entries, switch cases or statements change places."""
    kind = choices.pick((t.SelectCase, t.Entry, t.SwitchCase, t.Assignment | t.CallStatement))
    found = [place for place, _ in find(program, kind) if place.offset and place.above]
    if not found:
        return program
    place = choices.pick(found)
    assert place.above
    assert place.offset
    items = list(getattr(place.above.node, place.field))
    items.insert(place.offset - 1, items.pop(place.offset))
    return place.above.replaced_by(replace(place.above.node, **{place.field: tuple(items)}))  # type: ignore[arg-type]


def _retype(program: t.Program, choices: Choices) -> t.Program:
    """One width grows by whole bytes everywhere, which keeps headers aligned."""
    sizes = [n.width for n in walk(program) if isinstance(n, t.BitType)]
    widths = [size.value for size in sizes if isinstance(size, t.Integer) and size.value > 1]
    if not widths:
        return program
    old = choices.pick(widths)
    new = old + 8 * choices.pick((1, 3, 7, 8))

    def change(node: t.Node) -> t.Node:
        match node:
            case t.BitType(t.Integer(width)) if width == old:
                return replace(node, width=t.Integer(new))
            case t.Integer(width=width) if width == old:
                return replace(node, width=new)
        return node

    return rewrite(program, change)


def _outline(program: t.Program, choices: Choices) -> t.Program:
    """Statements move into a function, an action, a table, a control or a parser."""
    editor = Editor(Typed(program))
    found = editor.typed.nodes(t.Assignment | t.If)
    if found := [each for each in found if editor.typed.place(each).field == "statements"]:
        outline(editor, Shaper(choices, render(program), _CONTEXTS), choices.pick(found))
    return editor.result()


CHANGES: tuple[Callable[[t.Program, Choices], t.Program], ...] = (
    _change_literal,
    _widen_case,
    _swap_neighbours,
    _retype,
    _outline,
)
