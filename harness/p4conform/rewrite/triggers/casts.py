"""Triggers that go when a type, a cast, a constant or an argument is spelled another way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.operands import method_name, parameter_of, whole
from p4conform.edit.scopes import binding, callee_of
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import compute, hoist
from p4conform.rewrite.trigger import CannotRewrite, trigger
from p4interp.core import tree as core
from p4interp.core import types as c
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, walk

_BRACES = t.TupleExpression | t.StructExpression
_OF_ENUM_TYPE = t.Name | t.Member | t.TypeMember | t.Index | t.Cast | t.Call | t.Conditional
_FOLDING = t.Constant | t.Unary | t.Binary | t.Slice | t.OffsetSlice


def _cast_explicitly(editor: Editor, node: t.Expression) -> None:
    if (type_ := editor.typed.type_in_context(node)) is None:
        raise CannotRewrite
    editor.replace(node, build.cast(type_, node))


def _spell_type(editor: Editor, node: t.Type) -> None:
    if (type_ := editor.typed.type_of(node)) is None:
        raise CannotRewrite
    editor.replace(node, build.type_node(type_))


def _spell_number(editor: Editor, node: t.Expression) -> None:
    type_, value = editor.typed.type_of(node), editor.typed.constant_of(node)
    type_ = type_.underlying if isinstance(type_, c.EnumType) else type_
    if value is not None and type_ is c.Simple.BOOL:
        editor.replace(node, t.Boolean(bool(value)))
    elif value is not None and isinstance(type_, c.Bits):
        editor.replace(node, build.number(value, type_))
    else:
        raise CannotRewrite


def _is_serial(type_: c.Type | None) -> bool:
    return isinstance(type_, c.EnumType) and type_.underlying is not None


def _is_cast_enum(typed: Typed, node: t.Node) -> bool:
    """Whether it is a serializable enum that its context casts to a number."""
    return _is_serial(typed.type_of(node)) and isinstance(typed.type_in_context(node), c.Bits)


def _is_in_braces(typed: Typed, node: t.Node) -> bool:
    return isinstance(typed.parent(node), t.TupleExpression | t.NamedValue)


@trigger("invalid-header-as-argument", t.Invalid, _cast_explicitly)
def _invalid_argument(typed: Typed, node: t.Invalid) -> object:
    """`{#}` with no cast, as an argument or as the value of a field."""
    return isinstance(typed.parent(node), t.Argument) or _is_of_record(typed, node)


def _is_of_record(typed: Typed, node: t.Invalid) -> bool:
    braces = typed.enclosing(node, _BRACES) if _is_in_braces(typed, node) else None
    return braces is not None and isinstance(typed.type_of(braces), c.StructType)


@trigger("nested-literal-in-conditional", _BRACES | t.Invalid, _cast_explicitly)
def _nested_literal(typed: Typed, node: t.Expression) -> object:
    """A record in braces with no cast, within or around others, in a conditional or a header."""
    is_bare = not isinstance(typed.parent(node), t.Cast)
    is_nested = _is_in_braces(typed, node) or sum(isinstance(n, _BRACES) for n in walk(node)) > 1
    is_record = isinstance(typed.type_of(node), c.StructType)
    cast = typed.enclosing(node, t.Cast)
    in_header = cast and (type_ := typed.type_of(cast)) and c.is_header(type_)
    return (
        is_bare and is_nested and is_record and (in_header or typed.enclosing(node, t.Conditional))
    )


@trigger("enum-over-typedef-as-switch-label", _OF_ENUM_TYPE, _cast_explicitly, under=t.SwitchCase)
def _enum_as_label(typed: Typed, node: t.Expression) -> object:
    """A member of an enum whose underlying type is a typedef, as the label of a number."""
    if not _is_cast_enum(typed, node):
        return False
    name = getattr(typed.type_of(node), "name", None)
    enums = (each for each in typed.nodes(t.EnumDeclaration) if each.name == name)
    return any(isinstance(each.underlying, t.NamedType) for each in enums)


@trigger(
    "enum-as-named-field-value",
    _OF_ENUM_TYPE,
    _cast_explicitly,
    under=t.TupleExpression | t.NamedValue,
)
def _enum_in_braces(typed: Typed, node: t.Expression) -> object:
    """A serializable enum in braces, for a field of its underlying type."""
    return _is_cast_enum(typed, node)


@trigger("constant-initialized-with-enum", _OF_ENUM_TYPE, _spell_number, under=t.Constant)
def _enum_as_initializer(typed: Typed, node: t.Expression) -> object:
    """A serializable enum as the value of a constant of its underlying type."""
    return _is_cast_enum(typed, node)


def _directionless_callee(typed: Typed, node: t.Expression) -> t.Node | None:
    """What is given a serializable enum for a number that has no direction."""
    argument = typed.parent(node)
    if not isinstance(argument, t.Argument) or not _is_cast_enum(typed, node):
        return None
    call, parameter = typed.parent(argument), parameter_of(typed, argument)
    if isinstance(call, t.Call) and parameter and parameter.direction is core.Direction.NONE:
        return callee_of(typed, call)
    return None


@trigger("enum-member-as-action-data", _OF_ENUM_TYPE, _cast_explicitly, under=t.Argument)
def _enum_as_action_data(typed: Typed, node: t.Expression) -> object:
    """A serializable enum as action data of its underlying type."""
    return isinstance(_directionless_callee(typed, node), t.Action)


@trigger(
    "enum-member-for-directionless-parameter", _OF_ENUM_TYPE, _cast_explicitly, under=t.Argument
)
def _enum_for_block(typed: Typed, node: t.Expression) -> object:
    """A serializable enum that inlining puts in the place of a parameter of its underlying type."""
    call = typed.enclosing(node, t.Call) if _is_cast_enum(typed, node) else None
    return call and isinstance(callee_of(typed, call), t.Control | t.Parser)


def _stays_unfolded(typed: Typed, node: t.Expression) -> bool:
    """Whether p4c takes it for a constant, and yet cannot fold it to a number."""
    parts = (node, *(part for part in walk(node) if isinstance(part, t.Cast | t.Name)))
    types = map(typed.type_of, parts)
    return typed.constant_of(node) is not None and any(
        _is_serial(type_) or isinstance(type_, c.NewType) for type_ in types
    )


@trigger("unary-on-enum-member", _OF_ENUM_TYPE | t.Binary, _spell_number, under=_FOLDING)
def _folded_enum(typed: Typed, node: t.Expression) -> object:
    """A constant of an enum or a new type, where a fold of p4c needs a number."""
    place = typed.place(node)
    match place.parent:
        case t.Constant() if isinstance(typed.type_of(node), c.Bits):
            is_of_new_type = any(isinstance(typed.type_of(n), c.NewType) for n in walk(node))
            return is_of_new_type and _stays_unfolded(typed, node)
        case t.Constant() if typed.type_of(node) is c.Simple.BOOL:
            return any(isinstance(typed.type_of(each), c.NewType) for each in walk(node))
        case t.Unary("~" | "-" | "+"):
            return _stays_unfolded(typed, node)
        case t.Binary("<<" | ">>") | t.Slice() | t.OffsetSlice():
            return place.field in ("left", "base") and _stays_unfolded(typed, node)
    return False


@trigger("enum-as-slice-bound", _OF_ENUM_TYPE, _spell_number, under=t.Slice)
def _enum_as_bound(typed: Typed, node: t.Expression) -> object:
    """A constant of a serializable enum as the bound of a slice."""
    return typed.place(node).field in ("high", "low") and _is_serial(typed.type_of(node))


@trigger("enum-in-range-of-constant-select", _OF_ENUM_TYPE, _spell_number, under=t.Range | t.Mask)
def _enum_in_constant_select(typed: Typed, node: t.Expression) -> object:
    """A constant of an enum or a new type in a range or a mask, in a select on a constant."""
    if not _stays_unfolded(typed, node):
        return False
    select = typed.enclosing(node, t.Select)
    return select and any(typed.constant_of(key) is not None for key in select.expressions)


@trigger("select-on-number-cast-to-enum", t.Expression, hoist, under=t.Select)
def _cast_to_enum_as_key(typed: Typed, node: t.Expression) -> object:
    """A number that is cast to an enum or a new type, as a constant key of a select."""
    return not isinstance(node, t.TypeMember) and _stays_unfolded(typed, node)


def _compared_members(typed: Typed, node: t.Binary) -> Iterator[tuple[c.Type | None, int]]:
    for side in (node.left, node.right) if node.operator in ("==", "!=") else ():
        if _is_serial(typed.type_of(side)) and (value := typed.constant_of(side)) is not None:
            yield typed.type_of(side), value


def _compare_numbers(editor: Editor, node: t.Binary) -> None:
    _spell_number(editor, node.left)
    _spell_number(editor, node.right)


@trigger("enum-members-with-one-value-differ", t.Binary, _compare_numbers)
def _compared_aliases(typed: Typed, node: t.Binary) -> object:
    """A comparison of two members of a serializable enum that have one value."""
    sides = list(_compared_members(typed, node))
    return len(sides) == 2 and sides[0] == sides[1] and node.left != node.right


@trigger("compare-members-of-two-enums", t.Binary, _compare_numbers)
def _compared_enums(typed: Typed, node: t.Binary) -> object:
    """A comparison of members of two serializable enums."""
    return len({type_ for type_, _ in _compared_members(typed, node)}) == 2


def _cast_branches(editor: Editor, node: t.Conditional) -> None:
    type_ = editor.typed.type_of(node)
    assert type_
    for branch in (node.then, node.otherwise):
        if editor.typed.type_of(branch) is c.Simple.INTEGER:
            editor.replace(branch, build.cast(type_, branch))


@trigger("constant-conditional-loses-width", t.Conditional, _cast_branches)
def _constant_conditional(typed: Typed, node: t.Conditional) -> object:
    """A constant condition that chooses an `int` beside a number with a width."""
    taken = typed.constant_of(node.condition)
    chosen = typed.type_of(node.then if taken else node.otherwise)
    is_sized = isinstance(typed.type_of(node), c.Bits)
    return taken is not None and is_sized and chosen is c.Simple.INTEGER


def _name_fields(editor: Editor, node: t.Cast) -> None:
    type_, braces = editor.typed.type_of(node), node.operand
    assert isinstance(type_, c.StructType)
    assert isinstance(braces, t.TupleExpression)
    dots = braces.elements[-1:] == (t.Dots(),)
    values = braces.elements[: len(braces.elements) - dots]
    fields = tuple(t.NamedValue(f.name, v) for f, v in zip(type_.fields, values, strict=False))
    if fields:
        editor.replace(node, replace(node, operand=t.StructExpression(fields, dots)))
    else:
        compute(editor, node, lambda result: [t.Assignment(result, braces)])


@trigger("tuple-cast-to-generic-struct", t.Cast, _name_fields)
def _tuple_as_generic(typed: Typed, node: t.Cast) -> object:
    """A tuple expression cast to a specialized generic struct."""
    type_ = typed.type_of(node)
    is_generic = isinstance(type_, c.StructType) and type_.arguments
    return is_generic and isinstance(node.operand, t.TupleExpression)


@trigger(
    "stack-cast-to-its-own-type", t.Cast, lambda editor, cast: editor.replace(cast, cast.operand)
)
def _stack_as_itself(typed: Typed, node: t.Cast) -> object:
    """A cast of a stack that is not written in braces."""
    is_written_out = isinstance(node.operand, _BRACES | t.Dots)
    return not is_written_out and isinstance(typed.type_of(node), c.ArrayType)


@trigger("default-of-enum-over-typedef", t.NamedType, _spell_type)
def _enum_over_typedef(typed: Typed, node: t.NamedType) -> object:
    """A typedef as the underlying type of an enum, in a program that has `...`."""
    return typed.place(node).field == "underlying" and (
        typed.nodes(t.Dots) or any(each.dots for each in typed.nodes(t.StructExpression))
    )


@trigger("generic-struct-of-typedef-returned", t.NamedType, _spell_type)
def _typedef_as_argument(typed: Typed, node: t.NamedType) -> object:
    """A typedef as the argument of a generic struct that a function returns."""
    generic = typed.parent(node)
    if not isinstance(generic, t.NamedType) or not isinstance(binding(typed, node), t.Typedef):
        return False
    results = (function.return_type for function in typed.nodes(t.Function))
    return any(isinstance(each, t.NamedType) and each.name == generic.name for each in results)


@trigger("annotated-new-type-differs-from-itself", t.Annotation, Editor.replace)
def _structured_on_new_type(typed: Typed, node: t.Annotation) -> object:
    """A structured annotation on a new type, in a program whose functions return named types."""
    declared = typed.parent(node)
    if not (node.structured and isinstance(declared, t.NewType)):
        return False
    return any(isinstance(each.return_type, t.NamedType) for each in typed.nodes(t.Function))


def _drop_names(editor: Editor, node: t.Call) -> None:
    if [each.name for each in node.arguments] != ["receiver", "data"]:
        raise CannotRewrite
    editor.replace(
        node, replace(node, arguments=tuple(t.Argument(a.value) for a in node.arguments))
    )


@trigger("digest-named-arguments", t.Call, _drop_names)
def _named_digest(_typed: Typed, node: t.Call) -> object:
    """A call of `digest` with named arguments."""
    return method_name(node) == "digest" and any(each.name for each in node.arguments)


def _with_names(typed: Typed, node: t.Slice | t.OffsetSlice) -> list[tuple[t.Node, int]]:
    """The constant bounds that hold a name, with their values."""
    named = (b for b in children(node)[1:] if any(isinstance(part, t.Name) for part in walk(b)))
    return [(bound, value) for bound in named if (value := typed.constant_of(bound)) is not None]


def _spell_bounds(editor: Editor, node: t.Slice | t.OffsetSlice) -> None:
    for bound, value in _with_names(editor.typed, node):
        editor.replace(bound, t.Integer(value))


@trigger("constant-as-bound-of-written-slice", t.Slice | t.OffsetSlice, _spell_bounds)
def _named_bound(typed: Typed, node: t.Slice | t.OffsetSlice) -> object:
    """A named constant in the bounds of a slice that is assigned."""
    return typed.place(whole(typed, node)).field == "target" and _with_names(typed, node)


@trigger("struct-in-header-as-index", t.Index, lambda editor, node: hoist(editor, node.index))
def _nested_field_as_index(typed: Typed, node: t.Index) -> object:
    """A field of a header that holds a struct, in the index of an element whose field is used."""
    bases = (typed.type_of(part.base) for part in walk(node.index) if isinstance(part, t.Member))
    return isinstance(typed.parent(node), t.Member) and any(map(_holds_struct, bases))


def _holds_struct(type_: c.Type | None) -> bool:
    if not isinstance(type_, c.StructType) or type_.kind is not c.StructKind.HEADER:
        return False
    return any(isinstance(field.type, c.StructType) for field in type_.fields)
