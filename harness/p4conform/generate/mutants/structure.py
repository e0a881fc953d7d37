"""Changes to a program's parsers, tables, declarations and loops, and to where a statement runs."""

from collections.abc import Callable
from dataclasses import replace

from p4conform.generate.choices import Choices
from p4conform.generate.shapes.shaper import Shaper
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render
from p4interp.syntax.walk import find, rewrite, walk

_HOLDERS = t.SelectCase | t.Entry | t.Variable | t.Constant | t.EnumMember | t.For | t.SwitchCase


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
    """A statement of a control moves into an action, which is called or which a table runs."""
    found = [
        (place, control, inner, statement)
        for place, control in find(program, t.Control)
        for inner, statement in find(control.body, t.Assignment | t.If)
        if isinstance(inner.parent, t.Block)
        and not any(isinstance(part, t.Switch) for part in walk(statement))
        and not any(isinstance(above, t.For | t.ForIn) for above in inner.ancestors)
    ]
    if not found:
        return program
    place, control, inner, statement = choices.pick(found)
    shaper = Shaper(choices, render(program), frozenset())
    action = t.Action(shaper.fresh("moved"), (), t.Block((statement,)))
    added: list[t.ControlLocal] = [action]
    call = t.Call(t.Name(action.name))
    if choices.chance(40):
        listed = t.ActionsProperty((t.ActionReference(t.Name(action.name)),))
        added.append(t.Table(shaper.fresh("runs"), (listed, t.Property("default_action", call))))
        call = t.Call(t.Member(t.Name(added[-1].name), "apply"))
    body = inner.replaced_by(t.CallStatement(call))
    return place.replaced_by(replace(control, locals=(*control.locals, *added), body=body))


CHANGES: tuple[Callable[[t.Program, Choices], t.Program], ...] = (
    _change_literal,
    _widen_case,
    _swap_neighbours,
    _retype,
    _outline,
)
