"""Small edits of a program in place, each likely to break one typing rule."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from p4conform.generate.choices import Choices
from p4interp.syntax import tree as t
from p4interp.syntax.parser import parse_expression
from p4interp.syntax.walk import Place, find, rewrite

Edit = Callable[[t.Program, Choices], t.Program | None]

_WRONG_USES = (
    # Operators.
    "E + true", "E + 77w1", "E & 77s1", "77w1 * E", "E < 77w1", "E == 77w1", "E != true", "!E",
    "~E", "-E", "E && true", "false || E", "E << -1", "E >> true", "E << 4s1 + (int<4>)(bit<4>)E",
    "E / 0", "E % -3", "E ++ 1", "E ++ true", "E ++ 1w0", "E ? E : E", "true ? E : 77w0",
    # Faults that a compiler might simplify away before it checks them.
    "false ? 77w0 : E", "E + 77w0", "E | 77w0", "77w0 * E", "true || E", "false && E", "E ^ 77s0",
    # Casts and braces.
    "(bool)E", "(bit<77>)E", "(int<77>)E", "(int)E", "(error)E", "{ E }", "{ E, E, E, E, E, E }",
    "{ ..., E }", "{ absent = E }", "{#}",
    # Parts and methods.
    "E[999:0]", "E[0:1]", "E[0:-1]", "E[E:0]", "E[-1+:1]", "E[0]", "E[999]", "E[true]", "E.absent",
    "E.size", "E.last", "E.isValid()", "E.minSizeInBits(1)", "E()",
    # Other values.
    "undeclared", ".undeclared", "this", '"text"', "true", "77w1", "1", "error.NoMatch", "NoAction",
)  # fmt: skip
"""Expressions to stand in for a well-typed one, which they call E."""

_OTHER_TYPES: tuple[t.Type, ...] = (
    t.BitType(t.Integer(77)),
    t.BitType(t.Integer(8), signed=True),
    t.BitType(t.Integer(0), signed=True),
    t.VarbitType(t.Integer(8)),
    *(t.BaseType(keyword) for keyword in ("bool", "error", "int", "string")),
    t.TupleType((t.BaseType("bool"),)),
    t.NamedType("packet_in"),
)
_ONE_KIND = ("state", "transition", "name", "variable")
"""The fields of the tree that hold a name or a variable, and no other expression or statement."""
_JUMPS: tuple[t.Statement, ...] = (
    t.Break(),
    t.Continue(),
    t.Exit(),
    t.Return(),
    t.Return(t.Boolean(True)),
)


def _somewhere(
    program: t.Program, choices: Choices, kinds: Any
) -> tuple[Place[t.Program], Any] | None:
    found = list(find(program, kinds))
    return choices.pick(found) if found else None


def _edit(kinds: tuple[Any, ...], change: Callable[[Any, Choices], tuple[t.Node, ...]]) -> Edit:
    """Replace one node. The kind is drawn first, so that rare ones get their turn."""

    def edit(program: t.Program, choices: Choices) -> t.Program | None:
        if not (found := _somewhere(program, choices, choices.pick(kinds))):
            return None
        place, node = found
        nodes = change(node, choices)
        if place.field in _ONE_KIND and [type(each) for each in nodes] != [type(node)]:
            return None
        return place.replaced_by(*nodes) if len(nodes) == 1 or place.offset is not None else None

    return edit


@cache
def _template(text: str) -> t.Expression:
    return parse_expression(text)


def _misuse(node: t.Expression, choices: Choices) -> tuple[t.Node, ...]:
    hole = t.Name("E")
    template = _template(choices.pick(_WRONG_USES))
    return (rewrite(template, lambda part: node if part == hole else part),)


def _misuse_part(node: Any, choices: Choices) -> tuple[t.Node, ...]:
    part = _PARTS[type(node)]
    if (value := getattr(node, part)) is None:
        return (node,)
    if isinstance(value, tuple):
        return (replace(node, **{part: (*_misuse(value[0], choices), *value[1:])}),)
    return (replace(node, **{part: _misuse(value, choices)[0]}),)


_PARTS: dict[type, str] = {
    t.Assignment: "value",
    t.Variable: "initializer",
    t.Constant: "value",
    t.Argument: "value",
    t.Return: "value",
    t.If: "condition",
    t.For: "condition",
    t.Switch: "subject",
    t.SwitchCase: "label",
    t.Index: "index",
    t.KeyElement: "expression",
    t.Entry: "keyset",
    t.SelectCase: "keyset",
    t.EnumMember: "value",
}


def _retype(node: Any, choices: Choices) -> tuple[t.Node, ...]:
    return (replace(node, type=choices.pick(_OTHER_TYPES)),)


def _redirect(node: t.Parameter, choices: Choices) -> tuple[t.Node, ...]:
    return (replace(node, direction=choices.pick(list(t.Direction))),)


def _other_operator(node: t.Binary, choices: Choices) -> tuple[t.Node, ...]:
    return (replace(node, operator=choices.pick(list(t.PRECEDENCE))),)


def _misspell(node: Any, choices: Choices) -> tuple[t.Node, ...]:
    return (replace(node, name=f"{node.name}_absent"),)


def _make_constant(node: t.Variable, choices: Choices) -> tuple[t.Node, ...]:
    return (t.Constant(node.type, node.name, node.initializer or t.Dots()),)


def _add_type_argument(node: t.Call, choices: Choices) -> tuple[t.Node, ...]:
    return (replace(node, type_arguments=(*node.type_arguments, choices.pick(_OTHER_TYPES))),)


def _add_jump(node: t.Block, choices: Choices) -> tuple[t.Node, ...]:
    at = choices.between(0, len(node.statements))
    statements = (*node.statements[:at], choices.pick(_JUMPS), *node.statements[at:])
    return (replace(node, statements=statements),)


def _move_statement(program: t.Program, choices: Choices) -> t.Program | None:
    """Copy a statement to another block, where its names or its call may be out of place."""
    source = _somewhere(program, choices, t.CallStatement | t.Assignment)
    target = _somewhere(program, choices, t.Block | t.State)
    if not source or not target:
        return None
    place, block = target
    return place.replaced_by(replace(block, statements=(*block.statements, source[1])))


_REPEATED = (
    t.Variable, t.Field, t.EnumMember, t.Parameter, t.Argument, t.NamedValue, t.SwitchCase, t.State,
    t.Action, t.Table, t.ActionReference, t.Property, t.Entry, t.Struct, t.Instantiation,
)  # fmt: skip
_DROPPED = (
    t.Variable, t.Constant, t.Argument, t.NamedValue, t.Return, t.State, t.ActionReference,
    t.ActionsProperty, t.KeyElement, t.Field, t.Parameter,
)  # fmt: skip
_OPERANDS = (t.Name, t.Member, t.Index, t.Slice, t.Integer, t.Binary, t.Cast, t.Conditional)

EDITS: tuple[tuple[int, Edit], ...] = (
    (10, _edit(_OPERANDS, _misuse)),
    (10, _edit(tuple(_PARTS), _misuse_part)),
    (4, _edit((t.Variable, t.Constant, t.Parameter, t.Field, t.Cast), _retype)),
    (4, _edit(_REPEATED, lambda node, _: (node, node))),
    (4, _edit(_DROPPED, lambda node, _: ())),
    (2, _edit((t.Parameter,), _redirect)),
    (2, _edit((t.Binary,), _other_operator)),
    (2, _edit((t.Name, t.Member, t.TypeMember, t.NamedValue), _misspell)),
    (1, _edit((t.Variable,), _make_constant)),
    (1, _edit((t.Call,), _add_type_argument)),
    (2, _edit((t.Block,), _add_jump)),
    (3, _move_statement),
)
"""Each with its weight."""
