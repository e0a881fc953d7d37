"""Declarations of structs, headers, unions, enums, errors, match kinds and type names."""

from p4interp.check import expressions, folding, type_references
from p4interp.check.annotations import check_annotations
from p4interp.check.conversions import coerce
from p4interp.check.environment import Scope, TypeName, refusal, typing_rule
from p4interp.check.limits import limit_cells
from p4interp.check.nesting import check_field
from p4interp.core import tree as core
from p4interp.core.types import Bits, EnumType, Field, NewType, Simple, StructKind, StructType, Type
from p4interp.syntax import tree as t

_ENUMS = "Enumeration types"
FIELDS = typing_rule("struct.distinct-fields", "Struct types", "Field names are distinct.")
MEMBERS = typing_rule("enum.distinct-members", _ENUMS, "The members of an enum are distinct.")
UNDERLYING = typing_rule(
    "enum.underlying", _ENUMS, "The underlying type of an enum is a bit<W> or an int<W>."
)
VALUE = typing_rule(
    "enum.value",
    _ENUMS,
    "The value of a member is compile-time known and fits the underlying type.",
)
ERRORS = typing_rule("error.distinct", "The error type", "An error is declared once.")
MATCH_KINDS = typing_rule(
    "match-kind.distinct", "The match kind type", "A match kind is a new top-level name."
)
TYPEDEF = typing_rule(
    "typedef.base", "Type nesting rules", "typedef names any type but void, string and match_kind."
)
NEW_TYPE = typing_rule(
    "new-type.base",
    "Introducing new types",
    "`type` applies to bit<W>, int<W>, bool and new types.",
)

_KINDS = {t.Struct: StructKind.STRUCT, t.Header: StructKind.HEADER, t.HeaderUnion: StructKind.UNION}


def check_record(scope: Scope, node: t.Record) -> Type:
    annotations = check_annotations(scope, node)
    kind, inner = _KINDS[type(node)], scope.inner()
    variables = type_references.declare_type_parameters(inner, node.type_parameters)
    fields: dict[str, Field] = {}
    for field in node.fields:
        scope.require(FIELDS, field.name not in fields, field, "{} is declared twice", field.name)
        type_ = type_references.resolve(inner, field.type)
        check_field(scope, kind, type_, field)
        fields[field.name] = Field(field.name, type_, check_annotations(inner, field))
    record = StructType(kind, node.name, tuple(fields.values()), variables, annotations)
    limit_cells(scope.unit, record, node)
    scope.declare(node.name, TypeName(record, variables), node)
    return record


def check_enum(scope: Scope, node: t.EnumDeclaration) -> Type:
    check_annotations(scope, node)
    names: dict[str, None] = {}
    for member in node.members:
        scope.require(
            MEMBERS, member.name not in names, member, "{} is declared twice", member.name
        )
        names[member.name] = None
    if node.underlying is None:
        enum = EnumType(node.name, tuple(names))
    else:
        underlying = type_references.resolve(scope, node.underlying)
        if not isinstance(underlying, Bits):
            raise refusal(UNDERLYING, node, "an enum cannot be represented by {}", underlying)
        scope.reach(UNDERLYING)
        inner = scope.inner()
        values = tuple(_member_value(inner, member, underlying) for member in node.members)
        enum = EnumType(node.name, tuple(names), underlying, values)
    scope.declare(node.name, TypeName(enum), node)
    return enum


def _member_value(scope: Scope, member: t.EnumMember, underlying: Bits) -> int:
    """Later members of the enum may use this one by its bare name."""
    if member.value is None:
        raise refusal(VALUE, member, "{} has no value", member.name)
    written = expressions.check_open(scope, member.value)
    value = coerce(scope, written, underlying, VALUE, f"the value of {member.name}")
    number = folding.number(written)
    if number is None:
        raise refusal(VALUE, member, "the value of {} is not known at compile time", member.name)
    fits = number == folding.number(value)
    scope.require(VALUE, fits, member, "{} does not fit in {}", number, underlying)
    scope.declare(member.name, value, member)
    return number


def check_errors(scope: Scope, node: t.ErrorDeclaration) -> None:
    errors = scope.unit.errors
    for each in node.members:
        scope.reach(ERRORS)
        if each.name in errors:
            scope.recover(refusal(ERRORS, each, "error.{} is declared twice", each.name))
        errors.setdefault(each.name, len(errors))


def check_match_kinds(scope: Scope, node: t.MatchKindDeclaration) -> None:
    for each in node.members:
        fresh = each.name not in scope.names
        scope.require(MATCH_KINDS, fresh, each, "{} is already declared", each.name)
        scope.declare(each.name, core.Constant(Simple.MATCH_KIND, each.name), each)


def check_typedef(scope: Scope, node: t.Typedef) -> None:
    check_annotations(scope, node)
    if isinstance(node.type, t.Record):
        plain = not node.type.type_parameters
        scope.require(
            type_references.SPECIALIZED, plain, node, "typedef cannot name a generic type"
        )
        type_ = check_record(scope, node.type)
    elif isinstance(node.type, t.EnumDeclaration):
        type_ = check_enum(scope, node.type)
    else:
        type_ = type_references.resolve(scope, node.type)
    allowed = type_ not in (Simple.VOID, Simple.STRING, Simple.MATCH_KIND)
    scope.require(TYPEDEF, allowed, node, "typedef cannot name {}", type_)
    scope.declare(node.name, TypeName(type_), node)


def check_new_type(scope: Scope, node: t.NewType) -> None:
    check_annotations(scope, node)
    type_ = type_references.resolve(scope, node.type)
    allowed = isinstance(type_, Bits | NewType) or type_ is Simple.BOOL
    scope.require(NEW_TYPE, allowed, node, "cannot make a new type from {}", type_)
    scope.declare(node.name, TypeName(NewType(node.name, type_)), node)
