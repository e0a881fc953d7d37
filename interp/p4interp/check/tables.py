"""Tables: their properties and keys."""

from p4interp.check import expressions, folding, operators
from p4interp.check.annotations import check_annotations
from p4interp.check.entries import check_entries
from p4interp.check.environment import Marker, Overloads, Place, Scope, refusal, typing_rule
from p4interp.check.nesting import has_equality, representation
from p4interp.check.table_actions import IS_ACTION, ActionList
from p4interp.core import tree as core
from p4interp.core.types import Bits, EnumType, Simple, StructType, annotation, qualified_name
from p4interp.syntax import tree as t
from p4interp.syntax.printer import render

_PRIORITIES = "Entry priorities"
PROPERTY_ONCE = typing_rule("table.property-once", "Tables", "A table has each property once.")
HAS_ACTIONS = typing_rule("table.has-actions", "Actions", "A table has a list of actions.")
ORDER = typing_rule(
    "table.order", "Default action", "default_action comes after actions, and entries after key."
)
MATCH_KIND = typing_rule("table.match-kind", "Keys", "A key is matched by a declared match kind.")
KEY_TYPE = typing_rule(
    "table.key-type",
    "Keys",
    "A key is a number, a Boolean, an enum or an error, and an lpm key is a number.",
)
KEY_NAME = typing_rule(
    "table.key-name",
    "Keys",
    "A key has a @name unless it is made of names, fields, indices, slices, masks and isValid().",
)
SIZE = typing_rule("table.size", "Size", "The size of a table is a compile-time known integer.")
LARGEST_WINS = typing_rule(
    "table.largest-priority-wins", _PRIORITIES, "largest_priority_wins is a constant Boolean."
)
DELTA = typing_rule(
    "table.priority-delta", _PRIORITIES, "priority_delta is a constant positive integer."
)

_USED_BY = {"actions": "default_action", "key": "entries"}
_NAMES = {t.KeyProperty: "key", t.ActionsProperty: "actions", t.EntriesProperty: "entries"}


def check_table(outer: Scope, node: t.Table) -> core.Table:
    scope = outer.inner(Place.TABLE)
    scope.names[node.name] = Marker.TABLE
    properties: dict[str, t.TableProperty] = {}
    for each in node.properties:
        name = each.name if isinstance(each, t.Property) else _NAMES[type(each)]
        scope.require(PROPERTY_ONCE, name not in properties, each, "{} is given twice", name)
        if (user := _USED_BY.get(name, "")) in properties:
            raise refusal(ORDER, properties[user], "{} must come after {}", user, name)
        properties[name] = each
    key, listed = properties.pop("key", None), properties.pop("actions", None)
    written = properties.pop("entries", None)
    if not isinstance(listed, t.ActionsProperty):
        raise refusal(HAS_ACTIONS, node, "table {} has no actions", node.name)
    scope.reach(HAS_ACTIONS)
    others = {name: each for name, each in properties.items() if isinstance(each, t.Property)}

    elements = key.elements if isinstance(key, t.KeyProperty) else ()
    keys = tuple(_key(scope.inner(Place.KEY), element) for element in elements)
    actions = ActionList(scope, listed.actions)
    if default := others.pop("default_action", None):
        scope.reach(ORDER)
        chosen = actions.choose(_action_reference(default.value), as_default=True)
    else:
        chosen = actions.no_action(node)
    largest_wins = _largest_wins(scope, others.pop("largest_priority_wins", None))
    delta = _delta(scope, others.pop("priority_delta", None))
    entries: tuple[core.Entry, ...] = ()
    if isinstance(written, t.EntriesProperty):
        entries = check_entries(scope, written, keys, actions, -delta if largest_wins else delta)
    table = core.Table(
        node.name,
        keys,
        tuple(actions.listed),
        chosen,
        entries,
        constant_default=default is not None and default.const,
        constant_entries=isinstance(written, t.EntriesProperty) and written.const,
        largest_priority_wins=largest_wins,
        properties=tuple(
            _property(scope, each) for each in others.values() if not _names_code(scope, each)
        ),
        annotations=check_annotations(scope, node),
        position=node.position,
    )
    outer.declare(node.name, table, node)
    return table


def _key(scope: Scope, node: t.KeyElement) -> core.Key:
    value = expressions.check(scope, node.expression)
    kind = scope.unit.globals.get(node.match_kind)
    if not isinstance(kind, core.Constant) or kind.type is not Simple.MATCH_KIND:
        raise refusal(MATCH_KIND, node, "{} is not a match kind", node.match_kind)
    scope.reach(MATCH_KIND)
    shape = representation(value.type)
    is_scalar = isinstance(shape, Bits | EnumType) or shape in (Simple.BOOL, Simple.ERROR)
    message = "cannot match {} by {}"
    whole = kind.value == "exact" and not is_scalar and has_equality(shape)
    if whole or (kind.value == "lpm" and shape is Simple.BOOL):
        scope.tolerate(KEY_TYPE, node, message, value.type, kind.value)
    else:
        allowed = isinstance(shape, Bits) if kind.value == "lpm" else is_scalar
        scope.require(KEY_TYPE, allowed, node, message, value.type, kind.value)
    named = annotation(check_annotations(scope, node), "name")
    if named and named.arguments:
        name = str(named.arguments[0])
    else:
        scope.require(KEY_NAME, _is_simple(value), node, "this key needs a @name annotation")
        name = _key_name(node.expression, value)
        if isinstance(node.expression, t.Cast | t.OffsetSlice):
            scope.tolerate(KEY_NAME, node, "this key needs a @name annotation")
    return core.Key(value, str(kind.value), name, position=node.position)


def _is_simple(key: core.Expression) -> bool:
    match key:
        case core.Index():
            return _is_simple(key.base) and _is_simple(key.index)
        case core.Member() | core.Slice() | core.BuiltinCall():
            return _is_simple(key.base)
        case core.Cast():
            return _is_simple(key.operand)
        case core.Binary(operator=core.BinaryOperator.BIT_AND):
            return _is_simple(key.left) and _is_simple(key.right)
    return isinstance(key, core.Name | core.Constant)


def _key_name(node: t.Expression, key: core.Expression) -> str:
    """The name that the specification suggests, but for validity, which STF files spell $valid$."""
    if isinstance(node, t.Cast):
        return _key_name(node.operand, key)
    match node, key:
        case _, core.Cast(operand=operand):
            return _key_name(node, operand)
        case t.Name(name), _:
            return name
        case t.Member(base, name), core.Member(
            base=core.Expression(type=StructType() as record) as whole
        ):
            field = next(each for each in record.fields if each.name == name)
            return qualified_name(_key_name(base, whole), name, field.annotations)
        case t.Call(t.Member(base)), core.BuiltinCall(base=whole):
            return f"{_key_name(base, whole)}.$valid$"
        case t.Index(base), core.Index(base=whole, index=core.Constant(value=index)):
            return f"{_key_name(base, whole)}[{index}]"
        case t.Slice(base), core.Slice(Bits(width), whole, core.Constant(value=int(low))):
            return f"{_key_name(base, whole)}[{low + width - 1}:{low}]"
    return render(node)


def _action_reference(node: t.Expression) -> t.ActionReference:
    match node:
        case t.Name():
            return t.ActionReference(node, position=node.position)
        case t.Call(callee=t.Name() as name, type_arguments=()):
            return t.ActionReference(name, node.arguments, position=node.position)
    raise refusal(IS_ACTION, node, "the default action is not an action")


def _largest_wins(scope: Scope, node: t.Property | None) -> bool:
    if node is None:
        return True
    value = expressions.check_as(scope, node.value, Simple.BOOL, LARGEST_WINS, node.name)
    if not isinstance(value, core.Constant):
        raise refusal(LARGEST_WINS, node, "{} is not known at compile time", node.name)
    return bool(value.value)


def _delta(scope: Scope, node: t.Property | None) -> int:
    if node is None:
        return 1
    delta = expressions.natural(scope, node.value, DELTA, node.name)
    scope.require(DELTA, delta > 0, node, "priority_delta is zero")
    return delta


def _names_code(scope: Scope, node: t.Property) -> bool:
    """An architecture's property may name an action, a function or a table, which has no value."""
    if node.name == "size" or not isinstance(node.value, t.Name):
        return False
    return isinstance(scope.find(node.value.name, node.value.absolute), Overloads | core.Table)


def _property(scope: Scope, node: t.Property) -> core.Property:
    check_annotations(scope, node)
    value = expressions.check(scope, node.value)
    if node.name == "size":
        value = operators.numeric(scope, value, SIZE, "the size")
        known = folding.is_known(scope.unit, value)
        scope.require(SIZE, known, node, "the size is not known at compile time")
    return core.Property(node.name, value, position=node.position)
