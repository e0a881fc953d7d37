"""Triggers of bugs in p4c's DPDK back end, which lowers expressions in a way of its own."""

from __future__ import annotations

from functools import partial
from itertools import takewhile

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import effects
from p4conform.edit.operands import (
    bits_of,
    chain,
    is_constant,
    is_lvalue,
    is_written,
    method_name,
    uncast,
)
from p4conform.edit.scopes import calls_of
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import branch, compute, fixed, precede
from p4conform.rewrite.trigger import CannotRewrite, NotYet, trigger
from p4conform.rewrite.triggers.aggregates import copy_parts
from p4interp.core.tree import Direction
from p4interp.core.types import Bits, Simple, Type, is_header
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


def _is_choice(typed: Typed, node: t.Conditional | t.Cast) -> bool:
    if isinstance(node, t.Conditional):
        return not is_constant(typed, node)
    is_of_truth = typed.type_of(node.operand) is Simple.BOOL and typed.type_of(node) == _BIT
    return is_of_truth and not is_constant(typed, node)


def _choose_beforehand(editor: Editor, node: t.Conditional | t.Cast) -> None:
    if isinstance(node, t.Conditional):
        branch(editor, node)
    else:
        one, zero = (build.number(value, _BIT) for value in (1, 0))
        editor.replace(node, t.Conditional(node.operand, one, zero))


@_trigger("dpdk-conditional-under-shift", t.Conditional | t.Cast, _choose_beforehand)
def _shifted_choice(typed: Typed, node: t.Conditional | t.Cast) -> object:
    """`?:`, or a cast of a boolean, within a slice or the left operand of `++`."""
    is_shifted = any(
        isinstance(place.parent, t.Slice | t.OffsetSlice)
        or (getattr(place.parent, "operator", "") == "++" and place.field == "left")
        for place in typed.around(node)
    )
    return is_shifted and _is_choice(typed, node)


@_trigger("dpdk-conditional-in-test", t.Conditional | t.Cast, _choose_beforehand)
def _tested_choice(typed: Typed, node: t.Conditional | t.Cast) -> object:
    """`?:`, or a cast of a boolean, unless it is stored in a field that nothing reads."""
    # Copy propagation carries any other value to the test that reads it.
    if not _is_choice(typed, node):
        return False
    store = typed.enclosing(node, t.Assignment)
    if not store or not isinstance(store.target, t.Member):
        return True
    return any(each == store.target and _is_read(typed, each) for each in typed.nodes(t.Member))


def _is_read(typed: Typed, node: t.Node) -> bool:
    return is_written(typed, node) is not Direction.OUT


def _pin(place: t.Expression, type_: Type | None) -> list[t.Statement]:
    """Changes nothing, but keeps p4c from putting the value of a place where the place is read."""
    zero = build.literal(0, type_)
    return [t.If(t.Binary("==", place, zero), t.Assignment(place, zero))] if zero else []


def _read_a_copy(editor: Editor, node: t.Expression) -> None:
    type_ = editor.typed.type_of(node)
    compute(editor, node, lambda copy: [t.Assignment(copy, node), *_pin(copy, type_)])


@_trigger("dpdk-shared-subexpression", t.Name | t.Member, _read_a_copy)
def _read_again(typed: Typed, node: t.Name | t.Member) -> object:
    """A number that one expression reads for the second time."""
    if not isinstance(typed.type_of(node), Bits) or is_constant(typed, node):
        return False
    above = takewhile(lambda place: isinstance(place.node, t.Expression), typed.around(node))
    *_, top = above
    first = next(each for each in walk(top.node) if each == node)
    return first is not node and not is_written(typed, node)


def _copy(node: t.Variable | t.Assignment) -> tuple[t.Expression, t.Expression | None]:
    if isinstance(node, t.Variable):
        return t.Name(node.name), node.initializer
    return node.target, None if node.operator else node.value


def _after_unpinned(typed: Typed, node: t.Variable | t.Assignment) -> list[t.Statement]:
    """The rest of the block, if the node stores a scalar there that is not pinned at once."""
    (target, source), place = _copy(node), typed.place(node)
    if not source or place.field != "statements":
        return []
    if not (isinstance(type_ := typed.type_of(source), Bits) or type_ is Simple.BOOL):
        return []
    later = list(getattr(place.parent, place.field)[(place.offset or 0) + 1 :])
    return later if later[:1] != _pin(target, type_) else []


def _pin_copy(editor: Editor, node: t.Variable | t.Assignment) -> None:
    target, source = _copy(node)
    assert source
    if isinstance(node, t.Assignment):
        fixed(editor, target)
    editor.claim(node)
    editor.after(node, *_pin(target, editor.typed.type_in_context(source)))


@_trigger("dpdk-copy-follows-later-write", t.Variable | t.Assignment, _pin_copy)
def _stale_copy(typed: Typed, node: t.Variable | t.Assignment) -> object:
    """A number or a bool that is copied to a variable, and changed later in the same block."""
    target, source = _copy(node)
    if not (source and isinstance(target, t.Name) and is_lvalue(uncast(source))):
        return False
    return effects(typed, *_after_unpinned(typed, node)).changes(effects(typed, source).reads)


def _pin_read(editor: Editor, node: t.Variable | t.Assignment) -> None:
    """p4c repeats the call in the pin's test, where it would compute an index too late."""
    _, call = _copy(node)
    assert isinstance(call, t.Call)
    for index in (each.value for each in call.arguments):
        if not (isinstance(index, t.Name) or is_constant(editor.typed, index)):
            _read_a_copy(editor, index)
            raise NotYet
    _pin_copy(editor, node)


@_trigger("dpdk-register-read-follows-write", t.Variable | t.Assignment, _pin_read)
def _stale_read(typed: Typed, node: t.Variable | t.Assignment) -> object:
    """The result of `read` is stored, and an extern is used later in the same block."""
    _, source = _copy(node)
    is_read = isinstance(source, t.Call) and method_name(source) == "read"
    return is_read and effects(typed, *_after_unpinned(typed, node)).external


@_trigger("dpdk-header-variable-copy-is-lost", t.Assignment, copy_parts)
def _copied_header(typed: Typed, node: t.Assignment) -> object:
    """An assignment between two headers, of which one is a variable."""
    sides, type_ = (node.target, node.value), typed.type_of(node.value)
    has_variable = any(isinstance(each, t.Name) for each in sides)
    return type_ and is_header(type_) and is_lvalue(node.value) and has_variable


def _complement_by_subtraction(editor: Editor, node: t.Unary) -> None:
    type_ = bits_of(editor.typed, node.operand)
    assert type_
    editor.replace(node, t.Binary("-", build.number(-1, type_), node.operand))


@_trigger("dpdk-complement-of-odd-width", t.Unary, _complement_by_subtraction)
def _odd_complement(typed: Typed, node: t.Unary) -> object:
    """`~` of a number that is no whole bytes."""
    type_ = bits_of(typed, node.operand)
    return node.operator == "~" and type_ and type_.width % 8 and not is_constant(typed, node)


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
        copies += [t.Assignment(field, key.expression), *_pin(field, type_)]
    for lookup in calls_of(typed, table):
        precede(editor, lookup, *copies)


@_trigger("dpdk-context-of-computed-key", t.Table, _match_on_metadata)
def _computed_key(typed: Typed, table: t.Table) -> object:
    """A table with a key that is no field of the metadata, nor one of whole bytes in a header."""

    def is_in_struct(node: t.Expression) -> bool:
        return isinstance(node, t.Member) and isinstance(node.base, t.Name)

    keys = (key.expression for key in _keys(table))
    return not all(is_in_struct(key) or _is_whole_field(typed, key) for key in keys)
