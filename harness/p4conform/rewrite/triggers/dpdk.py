"""Triggers of bugs in p4c's DPDK back end, which lowers expressions in a way of its own."""

from __future__ import annotations

from functools import partial

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import bits_of, chain, is_constant, method_name
from p4conform.edit.scopes import calls_of
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import branch, precede
from p4conform.rewrite.trigger import CannotRewrite, trigger
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import walk

_BIT = Bits(1)
_trigger = partial(trigger, back_end="dpdk")


def _is_plain_test(typed: Typed, node: t.Expression) -> bool:
    match node:
        case t.Binary("==" | "!=", left):
            return bits_of(typed, left) is not None and not is_constant(typed, node)
        case t.Call():
            return method_name(node) == "isValid"
    return False


@_trigger("dpdk-connective-of-orderings", t.Binary, branch)
def _connective(typed: Typed, node: t.Binary) -> object:
    """`&&` or `||` with an operand that is neither an equality of numbers nor `isValid()`."""
    if node.operator not in ("&&", "||") or is_constant(typed, node):
        return False
    return not (_is_plain_test(typed, node.left) and _is_plain_test(typed, node.right))


_MIRRORED = {"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}


def _mirror(editor: Editor, node: t.Binary) -> None:
    editor.replace(node, t.Binary(_MIRRORED[node.operator], node.right, node.left))


@_trigger("dpdk-constant-compared-first", t.Binary, _mirror)
def _constant_first(typed: Typed, node: t.Binary) -> object:
    """A comparison whose left side is likelier than its right to be folded to a constant."""

    def unknown(side: t.Expression) -> tuple[bool, bool]:
        is_computed = not is_constant(typed, side)
        return is_computed, is_computed and any(isinstance(n, t.Member) for n in walk(side))

    if node.operator not in _MIRRORED or unknown(node.left) >= unknown(node.right):
        return False
    return effects(typed, node.left).commutes_with(effects(typed, node.right))


def _compare_as_bits(editor: Editor, node: t.Binary) -> None:
    left, right = (build.cast(_BIT, each) for each in (node.left, node.right))
    editor.replace(node, t.Binary(node.operator, left, right))


@_trigger("dpdk-comparison-of-tests", t.Binary, _compare_as_bits)
def _boolean_equality(typed: Typed, node: t.Binary) -> object:
    """A comparison of two booleans."""
    is_equality = node.operator in ("==", "!=") and not is_constant(typed, node)
    return is_equality and typed.type_of(node.left) is Simple.BOOL


def _choose_beforehand(editor: Editor, node: t.Conditional | t.Cast) -> None:
    if isinstance(node, t.Conditional):
        branch(editor, node)
    else:
        one, zero = (build.number(value, _BIT) for value in (1, 0))
        editor.replace(node, t.Conditional(node.operand, one, zero))


@_trigger("dpdk-conditional-under-shift", t.Conditional | t.Cast, _choose_beforehand)
def _shifted_choice(typed: Typed, node: t.Conditional | t.Cast) -> object:
    """`?:`, or a cast of a boolean, within a slice or the left operand of `++`."""
    is_choice = isinstance(node, t.Conditional) or typed.type_of(node.operand) is Simple.BOOL
    is_shifted = any(
        isinstance(place.parent, t.Slice | t.OffsetSlice)
        or (getattr(place.parent, "operator", "") == "++" and place.field == "left")
        for place in typed.around(node)
    )
    return is_choice and is_shifted and not is_constant(typed, node)


def _keys(table: t.Table) -> list[t.KeyElement]:
    lists = (each for each in table.properties if isinstance(each, t.KeyProperty))
    return [key for each in lists for key in each.elements]


def _is_whole_field(typed: Typed, node: t.Expression) -> bool:
    *members, root = chain(node)
    control, type_ = typed.enclosing(node, t.Control), bits_of(typed, node)
    is_parameter = control and any(root == t.Name(each.name) for each in control.parameters)
    is_field = members and all(isinstance(each, t.Member) for each in members)
    return bool(is_parameter and is_field and type_ and type_.width % 8 == 0)


def _metadata(typed: Typed, table: t.Table) -> tuple[t.Parameter, t.Struct]:
    """The second parameter of a control of PSA or PNA, and its type."""
    control = typed.enclosing(table, t.Control)
    assert control
    names = [getattr(each.type, "name", "") for each in control.parameters]
    if len(names) == 4 and names[2].startswith(("psa_", "pna_")) and names[0] != names[1]:
        for struct in typed.nodes(t.Struct):
            if struct.name == names[1]:
                return control.parameters[1], struct
    raise CannotRewrite


def _match_on_metadata(editor: Editor, table: t.Table) -> None:
    typed = editor.typed
    copies: list[t.Statement] = []
    parameter, struct = _metadata(typed, table)
    for key in _keys(table):
        name, type_ = editor.fresh("key"), typed.type_of(key.expression)
        assert type_
        field = t.Member(t.Name(parameter.name), name)
        editor.append(struct, "fields", t.Field(build.type_node(type_), name))
        editor.replace(key.expression, field)
        copies.append(t.Assignment(field, key.expression))
        if zero := build.literal(0, type_):
            # Or else p4c would put a variable back in the place of its copy.
            copies.append(t.If(t.Binary("==", field, zero), t.Assignment(field, zero)))
    for lookup in calls_of(typed, table):
        precede(editor, lookup, *copies)


@_trigger("dpdk-context-of-computed-key", t.Table, _match_on_metadata)
def _computed_key(typed: Typed, table: t.Table) -> object:
    """A table with a key that is no field of the metadata, nor one of whole bytes in a header."""

    def is_in_struct(node: t.Expression) -> bool:
        return isinstance(node, t.Member) and isinstance(node.base, t.Name)

    keys = (key.expression for key in _keys(table))
    return not all(is_in_struct(key) or _is_whole_field(typed, key) for key in keys)
