"""Triggers among headers, structs and unions as wholes."""

from __future__ import annotations

from itertools import takewhile

from p4conform.edit import build
from p4conform.edit.editor import Editor
from p4conform.edit.effects import Storage, effects, storage_of
from p4conform.edit.flow import is_among, next_statement, preceding
from p4conform.edit.operands import (
    BRACES,
    chain,
    is_constant,
    is_lvalue,
    is_passed_to_block,
    is_written,
    method_name,
    outermost_cast,
    uncast,
)
from p4conform.edit.scopes import binding, body_of, calls_of, in_parser, is_outermost, uses
from p4conform.edit.typed import Typed
from p4conform.rewrite.hoisting import as_statement, compute, fixed, hoist, temporary
from p4conform.rewrite.indexing import is_run_time
from p4conform.rewrite.jumps import may_exit
from p4conform.rewrite.trigger import Breadth, CannotRewrite, NotYet, trigger
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, StructType, TupleType, Type, is_header, is_union
from p4interp.syntax import tree as t

COPY = "aggregate assignment"
_AGGREGATES = StructType | ArrayType | TupleType
_COPYING = t.Assignment | t.Variable | t.Argument


def _is_valid(header: t.Expression) -> t.Expression:
    return build.method(header, "isValid")


def _hoist_with_casts(editor: Editor, node: t.Expression) -> None:
    hoist(editor, outermost_cast(editor.typed, node))


def _compared(typed: Typed, node: t.Node | None) -> Type | None:
    """The type of the operands, if the node compares two aggregates at run time."""
    if not isinstance(node, t.Binary) or node.operator not in ("==", "!="):
        return None
    type_ = typed.type_in_context(node.left)
    return type_ if isinstance(type_, _AGGREGATES) and not is_constant(typed, node) else None


@trigger("field-of-struct-literal", BRACES, _hoist_with_casts)
def _selected_braces(typed: Typed, node: t.Expression) -> object:
    """Braces whose fields are selected: by name, as the left of a comparison, or by a control."""
    place, type_ = typed.place(outermost_cast(typed, node)), typed.type_of(node)
    if not isinstance(type_, StructType) or typed.enclosing(node, t.Constant):
        return False
    if isinstance(place.parent, t.Argument):
        return is_passed_to_block(typed, place.node) and not is_header(type_)
    return place.field == "base" or (place.field == "left" and _compared(typed, place.parent))


@trigger("stack-expression-at-run-time-index", t.TupleExpression, _hoist_with_casts)
def _indexed_braces(typed: Typed, node: t.Expression) -> object:
    """A stack in braces that is indexed at run time, or passed to a block that may do so."""
    whole, type_ = outermost_cast(typed, node), typed.type_of(node)
    if not isinstance(type_, ArrayType):
        return False
    bases = [each.base for each in typed.nodes(t.Index) if is_run_time(typed, each)]
    is_indexed = any(typed.type_of(base) == type_ for base in bases)
    return is_among(whole, bases) or (is_indexed and is_passed_to_block(typed, whole))


@trigger("generic-struct-compared-with-literal", BRACES, _hoist_with_casts)
def _compared_with_generic(typed: Typed, node: t.Expression) -> object:
    """Braces that are compared with a generic struct."""
    type_ = _compared(typed, typed.parent(outermost_cast(typed, node)))
    return isinstance(type_, StructType) and type_.arguments


@trigger("tuple-in-compared-struct-literal", t.TupleExpression, _hoist_with_casts)
def _tuple_in_compared(typed: Typed, node: t.TupleExpression) -> object:
    """A tuple expression within the braces of a struct that is compared."""
    above = typed.place(node).ancestors
    around = list(takewhile(lambda each: isinstance(each, BRACES | t.NamedValue | t.Cast), above))
    return (
        isinstance(typed.type_of(node), TupleType)
        and any(isinstance(typed.type_of(each), StructType) for each in around)
        and getattr(above[len(around)], "operator", "") in ("==", "!=")
    )


@trigger("header-compared-with-conditional", t.Conditional, hoist)
def _compared_conditional(typed: Typed, node: t.Conditional) -> object:
    """A conditional expression whose fields are selected: by name, or by a comparison."""
    place = typed.place(node)
    is_aggregate = isinstance(typed.type_of(node), _AGGREGATES) and not is_constant(typed, node)
    return (is_aggregate and place.field == "base") or _compared(typed, place.parent)


@trigger("header-inequality-within-equality", t.Binary, hoist)
def _nested_inequality(typed: Typed, node: t.Binary) -> object:
    """A comparison of aggregates within an operand of == or !=."""
    if node.operator not in ("==", "!="):
        return False
    around = (each for each in typed.place(node).ancestors if isinstance(each, t.Binary))
    # p4c does not fold every comparison of constants first.
    is_of_aggregates = isinstance(typed.type_in_context(node.left), _AGGREGATES)
    return is_of_aggregates and any(each.operator in ("==", "!=") for each in around)


def _equal(a: t.Expression, b: t.Expression, type_: Type) -> t.Expression:
    if not isinstance(type_, _AGGREGATES):
        return t.Binary("==", a, b)
    pairs = zip(build.parts(a, type_), build.parts(b, type_), strict=True)
    same = build.joined(
        "&&", [_equal(x, y, part) for (x, part), (y, _) in pairs] or [t.Boolean(True)]
    )
    if not is_header(type_):
        return same
    return t.Conditional(
        _is_valid(a), t.Binary("&&", _is_valid(b), same), build.negation(_is_valid(b))
    )


def _named(editor: Editor, *operands: t.Expression) -> None:
    """See to it that each operand is an l-value that may be read many times."""
    for operand in operands:
        if not is_lvalue(operand) or not effects(editor.typed, operand).is_pure:
            hoist(editor, operand)
            raise NotYet


def _compare_parts(editor: Editor, node: t.Binary) -> None:
    type_ = _compared(editor.typed, node)
    assert type_
    _named(editor, node.left, node.right)
    same = _equal(node.left, node.right, type_)
    editor.replace(node, same if node.operator == "==" else build.negation(same))


@trigger("aggregate-equality", t.Binary, _compare_parts, Breadth.CONSTRUCT, "aggregate equality")
def _aggregate_equality(typed: Typed, node: t.Binary) -> object:
    """A comparison of headers, structs, tuples or stacks."""
    return _compared(typed, node)


def _copy(to: t.Expression, of: t.Expression, type_: Type) -> list[t.Statement]:
    if not isinstance(type_, StructType | ArrayType):
        return [t.Assignment(to, of)]
    pairs = zip(build.parts(to, type_), build.parts(of, type_), strict=True)
    copies = [each for (x, part), (y, _) in pairs for each in _copy(x, y, part)]
    if not is_header(type_):
        return copies
    then = t.Block((t.CallStatement(build.method(to, "setValid")), *copies))
    return [t.If(_is_valid(of), then, build.invalidation(to))]


def copy_parts(editor: Editor, node: t.Assignment) -> None:
    typed = editor.typed
    if _invalidated(typed, node):
        as_statement(editor, node)
        editor.replace(node, build.invalidation(node.target))
        return
    type_ = typed.type_of(node.target)
    assert type_
    has_counter = isinstance(type_, ArrayType) and in_parser(typed, node)
    if has_counter or is_union(type_) or _union_of(typed, node.target):
        raise CannotRewrite
    as_statement(editor, node)
    fixed(editor, node.target, node)
    fixed(editor, node.value, node)
    editor.replace(node, t.Block(tuple(_copy(node.target, node.value, type_))))


@trigger("aggregate-copy", t.Assignment, copy_parts, Breadth.CONTAINER, COPY)
def _aggregate_copy(typed: Typed, node: t.Assignment) -> object:
    """An assignment of one header, struct or stack to another, or of `{#}` to a header."""
    if _invalidated(typed, node):
        return (type_ := typed.type_of(node.target)) and is_header(type_)
    is_aggregate = isinstance(typed.type_of(node.value), StructType | ArrayType)
    return is_aggregate and is_lvalue(node.value) and not is_constant(typed, node.value)


def _receiver(typed: Typed, node: t.Node, *methods: str) -> t.Expression | None:
    """The header or union on which a call, or a call statement, uses one of these methods."""
    call = node.call if isinstance(node, t.CallStatement) else node
    if not isinstance(call, t.Call) or not isinstance(call.callee, t.Member):
        return None
    is_built_in = call.callee.name in methods and isinstance(typed.checked(call), core.BuiltinCall)
    return call.callee.base if is_built_in else None


def _invalidated(typed: Typed, node: t.Statement) -> t.Expression | None:
    if isinstance(node, t.Assignment) and isinstance(uncast(node.value), t.Invalid):
        return node.target
    return _receiver(typed, node, "setInvalid")


def _assign_invalid(editor: Editor, node: t.Statement) -> None:
    header = _invalidated(editor.typed, node)
    assert header
    as_statement(editor, node)
    declaration, invalid = temporary(editor, editor.typed.type_of(header))
    editor.replace(node, t.Block((declaration, t.Assignment(header, invalid))))


@trigger(
    "set-invalid", t.Assignment | t.CallStatement, _assign_invalid, Breadth.CONTAINER, "setInvalid"
)
def _set_invalid(typed: Typed, node: t.Statement) -> object:
    """A `setInvalid`, or an assignment of `{#}`."""
    return _invalidated(typed, node)


def _use_unset_variable(editor: Editor, node: t.Invalid) -> None:
    compute(editor, outermost_cast(editor.typed, node), lambda _: [])


def _copies(typed: Typed, node: t.Node) -> int:
    """How many times a compiler copies the code around a node: once for each call and table."""
    callee = typed.enclosing(node, t.Action | t.Function | t.Control)
    if callee is None:
        return 1
    if isinstance(callee, t.Control):
        return sum(_copies(typed, call) for call in calls_of(typed, callee)) or 1
    mentions = (
        use for use in uses(typed, callee) if not typed.enclosing(use, t.Property | t.Entry)
    )
    return sum(_copies(typed, use) for use in mentions)


@trigger("invalid-header-in-shared-action", t.Invalid, _use_unset_variable)
def _invalid_in_shared(typed: Typed, node: t.Invalid) -> object:
    """`{#}` in an action that is run from more than one place."""
    is_copied = typed.enclosing(node, t.Action | t.Function) and _copies(typed, node) > 1
    return is_copied and not typed.enclosing(node, t.Constant)


@trigger("invalid-union-passed-to-control", t.Invalid, _use_unset_variable)
def _invalid_union_used(typed: Typed, node: t.Invalid) -> object:
    """`{#}` of a union that is asked for a member, or passed to a control or parser."""
    type_, place = typed.type_of(node), typed.place(outermost_cast(typed, node))
    is_passed = is_passed_to_block(typed, place.node)
    return type_ and is_union(type_) and (is_passed or place.field == "base")


def _pass_variable(editor: Editor, node: t.Expression) -> None:
    if isinstance(node, t.Invalid):
        _use_unset_variable(editor, node)
    else:
        _hoist_with_casts(editor, node)


@trigger("is-valid-of-header-literal-parameter", t.Invalid | BRACES, _pass_variable)
def _literal_asked_for_validity(typed: Typed, node: t.Expression) -> object:
    """A header in braces, passed to a control or parser that may ask whether it is valid."""
    whole: t.Node = node
    type_ = typed.type_of(node)
    while isinstance(above := typed.parent(whole), BRACES | t.NamedValue | t.Cast):
        whole = above
    if not (type_ and is_header(type_) and is_passed_to_block(typed, whole)):
        return False
    # The callee may pass it on.
    asked = (_receiver(typed, call, "isValid") for call in typed.nodes(t.Call))
    places = (storage_of(typed, each) for each in asked if each and typed.type_of(each) == type_)
    return any(each and each.variable.direction is core.Direction.IN for each in places)


def _union_of(typed: Typed, member: t.Node | None) -> t.Expression | None:
    type_ = typed.type_of(member.base) if isinstance(member, t.Member) else None
    return member.base if isinstance(member, t.Member) and type_ and is_union(type_) else None


def _members(typed: Typed, union: t.Expression) -> list[t.Expression]:
    return build.headers(union, typed.type_of(union))


def _ask_members(editor: Editor, node: t.Call) -> None:
    union = _receiver(editor.typed, node, "isValid")
    assert union
    _named(editor, union)
    tests = map(_is_valid, _members(editor.typed, union))
    editor.replace(node, build.joined("||", [*tests] or [t.Boolean(False)]))


def _tested_union(typed: Typed, node: t.Call) -> t.Expression | None:
    receiver = _receiver(typed, node, "isValid")
    type_ = receiver and typed.type_of(receiver)
    return receiver if type_ and is_union(type_) else None


@trigger("is-valid-of-union-field", t.Call, _ask_members)
def _union_field(typed: Typed, node: t.Call) -> object:
    """`isValid` of a union that is a field."""
    return isinstance(_tested_union(typed, node), t.Member)


@trigger("is-valid-of-union-variable", t.Call, _ask_members)
def _union_variable(typed: Typed, node: t.Call) -> object:
    """`isValid` of a union that is, or is in, a variable, an element or a callee's parameter."""
    union = _tested_union(typed, node)
    if union is None:
        return False
    *parts, root = chain(union)
    declared = binding(typed, root) if isinstance(root, t.Name) else None
    owner = typed.parent(declared) if isinstance(declared, t.Parameter) else None
    is_main = isinstance(owner, t.Control | t.Parser) and is_outermost(typed, owner)
    return not (is_main and parts and all(isinstance(each, t.Member) for each in parts))


def _clearing(typed: Typed, union: t.Expression) -> t.Block:
    return t.Block(tuple(map(build.invalidation, _members(typed, union))))


def _clear_union(editor: Editor, member: t.Member) -> None:
    typed = editor.typed
    statement = typed.enclosing(member, t.Statement)
    if not isinstance(statement, t.Assignment | t.CallStatement) or may_exit(typed, statement):
        raise CannotRewrite
    as_statement(editor, statement)
    fixed(editor, member, statement)
    if _invalidated(typed, statement) is member:
        editor.replace(statement, _clearing(typed, member.base))
    else:
        editor.claim(statement)
        editor.after(statement, _clear_unless_valid(typed, member))


def _clear_unless_valid(typed: Typed, member: t.Member) -> t.Statement:
    return t.If(build.negation(_is_valid(member)), _clearing(typed, member.base))


def _is_seen_valid(typed: Typed, statement: t.Node, member: t.Member) -> bool:
    """Whether the statement is the first that runs if the member is valid."""
    place = typed.place(statement)
    if place.above and place.offset == 0 and isinstance(place.parent, t.Block):
        place = place.above
    test = place.parent.condition if isinstance(place.parent, t.If) else None
    return place.field == "then" and test == _is_valid(member)


@trigger("union-set-invalid-other-member", t.Member, _clear_union)
def _member_made_invalid(typed: Typed, node: t.Member) -> object:
    """A write that may make one member of a union invalid, and says nothing of the others."""
    union = _union_of(typed, node)
    if union is None or not is_written(typed, node) or len(_members(typed, union)) < 2:
        return False
    statement, parent = typed.enclosing(node, t.Statement), typed.parent(node)
    if statement and _invalidated(typed, statement) is node:
        is_clearing = typed.parent(statement) == _clearing(typed, union)
        return not is_clearing and not _is_seen_valid(typed, statement, node)
    if isinstance(parent, t.Assignment):
        may_be_invalid = not isinstance(uncast(parent.value), BRACES)
    else:
        call = typed.parent(parent) if isinstance(parent, t.Argument) else None
        may_be_invalid = isinstance(call, t.Call) and method_name(call) != "extract"
    is_cleared = statement and next_statement(typed, statement) == _clear_unless_valid(typed, node)
    return may_be_invalid and not is_cleared


def _made_valid(typed: Typed, node: t.Statement) -> t.Expression | None:
    """The member of a union that a statement assigns or makes valid."""
    member = node.target if isinstance(node, t.Assignment) else _receiver(typed, node, "setValid")
    return member if _union_of(typed, member) and not _invalidated(typed, node) else None


def _clear_first(editor: Editor, node: t.Statement) -> None:
    typed = editor.typed
    member = _made_valid(typed, node)
    assert isinstance(member, t.Member)
    as_statement(editor, node)
    if isinstance(node, t.Assignment):
        fixed(editor, member, node)
        value, union = effects(typed, node.value), storage_of(typed, member.base)
        if not value.is_pure or any(union and union.overlaps(each) for each in value.reads):
            hoist(editor, node.value)
            raise NotYet
    editor.replace(node, t.Block((_clearing(typed, member.base), node)))


@trigger("union-member-copy-outlives-its-validity", t.Assignment | t.CallStatement, _clear_first)
def _other_member_was_copied(typed: Typed, node: t.Statement) -> object:
    """A write to a member of a union, after a copy to or from that union, as by copy-in."""
    member = _made_valid(typed, node)
    if not isinstance(member, t.Member) or len(_members(typed, member.base)) < 2:
        return False
    earlier, union = preceding(typed, node), storage_of(typed, member.base)
    if union is None or earlier[:1] == [_clearing(typed, member.base)]:
        return False
    body = body_of(typed, node)
    is_callee = not isinstance(body, t.Control | t.Parser) or not is_outermost(typed, body)
    if is_callee and union.variable.direction is core.Direction.INOUT:
        own = (typed.declared(each) for each in getattr(body, "parameters", ()))
        if union.variable in own:
            return True
    copies = [each for each in typed.nodes(_COPYING) if _is_copy(typed, each)]
    touching = (each for each in copies if any(map(union.overlaps, _copied(typed, each))))
    return any(is_among(p.node, earlier) for each in touching for p in typed.around(each))


def _is_copy(typed: Typed, node: t.Assignment | t.Variable | t.Argument) -> bool:
    value = node.initializer if isinstance(node, t.Variable) else node.value
    if value is None or not isinstance(typed.type_of(value), _AGGREGATES) or not is_lvalue(value):
        return False
    return not isinstance(node, t.Argument) or isinstance(
        typed.checked(typed.parent(node) or node), core.Call
    )


def _copied(typed: Typed, node: t.Node) -> frozenset[Storage]:
    both = effects(typed, node)
    return both.reads | both.writes
