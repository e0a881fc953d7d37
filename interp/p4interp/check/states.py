"""Parser states, their transitions, and value sets."""

from p4interp.check import expressions, folding, keysets, operators, statements, type_references
from p4interp.check.annotations import check_annotations
from p4interp.check.environment import Marker, Place, Scope, TypeName, typing_rule
from p4interp.check.nesting import parts_of, representation
from p4interp.core import tree as core
from p4interp.core.types import (
    Bits,
    EnumType,
    NewType,
    ObjectKind,
    ObjectType,
    Simple,
    StructKind,
    StructType,
    TupleType,
    Type,
)
from p4interp.diagnostics import ProgramError, UnsupportedError
from p4interp.syntax import tree as t

_SELECT = "Select expressions"
START = typing_rule("parser.start", "Parser declarations", "A parser has a state named start.")
FINAL = typing_rule(
    "parser.final-states", "Parser declarations", "A parser does not define accept or reject."
)
TARGET = typing_rule("parser.transition", "Transition statements", "A transition goes to a state.")
KEY = typing_rule(
    "select.key", _SELECT, "select is on bit<W>, int<W>, bool, enums, and tuples of those."
)
VALUE_SET_LABEL = typing_rule(
    "select.value-set", _SELECT, "A value set that labels a case holds values of the keys' types."
)
VALUE_SET_ELEMENT = typing_rule(
    "value-set.element", _SELECT, "A value set holds numbers, enums, or tuples or structs of those."
)
VALUE_SET_SIZE = typing_rule(
    "value-set.size", "Parser Value Sets", "The size of a value set is a compile-time known number."
)

_FINAL_STATES = ("accept", "reject")


def _is_scalar_key(type_: Type) -> bool:
    return isinstance(type_, Bits | EnumType) or type_ is Simple.BOOL


def _leaves(type_: Type) -> list[Type]:
    if isinstance(type_, TupleType) or (
        isinstance(type_, StructType) and type_.kind is StructKind.STRUCT
    ):
        return [leaf for part in parts_of(type_) for leaf in _leaves(part)]
    return [type_]


def check_value_set(scope: Scope, node: t.ValueSet) -> core.Instantiation:
    annotations = check_annotations(scope, node)
    element = type_references.resolve(scope, node.element)
    allowed = all(_is_scalar_key(representation(leaf)) for leaf in _leaves(element))
    allowed = allowed and isinstance(representation(element), Bits | TupleType | StructType)
    scope.require(VALUE_SET_ELEMENT, allowed, node, "a value set cannot hold {}", element)
    size = expressions.check_open(scope, node.size)
    known = folding.is_known(scope.unit, operators.numeric(scope, size, VALUE_SET_SIZE, "the size"))
    scope.require(VALUE_SET_SIZE, known, size, "the size is not known at compile time")
    type_ = ObjectType(ObjectKind.VALUE_SET, "value_set", (element,))
    variable = core.Variable(node.name, type_, annotations=annotations, position=node.position)
    scope.unit.read_only.add(variable)
    scope.declare(node.name, variable, node)
    new = core.New(type_, (), (), position=node.position)
    return core.Instantiation(
        node.name, variable, new, annotations=annotations, position=node.position
    )


def check_states(scope: Scope, parser: t.Parser) -> tuple[core.State, ...]:
    for node in parser.states:
        scope.require(FINAL, node.name not in _FINAL_STATES, node, "{} is built in", node.name)
        # The grammar reads a type's name as a type whatever the states are called.
        outer = scope.find(node.name)
        scope.declare(node.name, outer if isinstance(outer, TypeName) else Marker.STATE, node)
    for local in parser.locals:
        scope.require(FINAL, local.name not in _FINAL_STATES, local, "{} is built in", local.name)
    names = {node.name for node in parser.states}
    scope.require(START, "start" in names, parser, "{} has no start state", parser.name)
    names.update(_FINAL_STATES)
    states = []
    for node in parser.states:
        try:
            states.append(_state(scope.inner(Place.STATE), node, names))
        except ProgramError as error:
            scope.recover(error)
    return tuple(states)


def _state(scope: Scope, node: t.State, names: set[str]) -> core.State:
    annotations = check_annotations(scope, node)
    body = list(statements.check_statements(scope, node.statements))
    written = node.transition or t.Name("reject", position=node.position)
    keys: list[core.Expression] = []
    if isinstance(written, t.Name):
        cases = [core.SelectCase((), _target(scope, written, names), position=written.position)]
    else:
        selected = [expressions.check(scope, each) for each in written.expressions]
        if any(
            isinstance(each.type, TupleType) and not isinstance(each, core.Construct)
            for each in selected
        ):
            selected = [_saved(each, body) for each in selected]
        keys = [key for each in selected for key in _scalar_keys(scope, each, body)]
        types = [each.type for each in selected]
        cases = [_case(scope, case, types, names) for case in written.cases]
    transition = core.Transition(tuple(keys), tuple(cases), position=written.position)
    return core.State(
        node.name, tuple(body), transition, annotations=annotations, position=node.position
    )


def _target(scope: Scope, node: t.Name, names: set[str]) -> str:
    scope.require(TARGET, node.name in names, node, "{} is not a state of this parser", node.name)
    hidden = node.name in scope.names
    scope.require(TARGET, not hidden, node, "a declaration of this state hides {}", node.name)
    return node.name


def _saved(value: core.Expression, body: list[core.Statement]) -> core.Expression:
    """Evaluate a key at the end of the state's body, so that taking it apart runs it only once."""
    variable = core.Variable("key", value.type, position=value.position)
    body.append(core.Declare(variable, value, position=value.position))
    return core.Name(value.type, variable, position=value.position)


def _scalar_keys(
    scope: Scope, key: core.Expression, body: list[core.Statement]
) -> list[core.Expression]:
    if not isinstance(key.type, TupleType):
        if isinstance(key.type, NewType):
            scope.tolerate(KEY, key, "cannot select on {}", key.type)
        else:
            scope.require(KEY, _is_scalar_key(key.type), key, "cannot select on {}", key.type)
        return [key]
    if isinstance(key, core.Construct):
        parts = key.parts
    else:
        whole = key if isinstance(key, core.Name) else _saved(key, body)
        parts = tuple(
            core.Index(
                type_, whole, folding.constant(Simple.INTEGER, index, key), position=key.position
            )
            for index, type_ in enumerate(key.type.elements)
        )
    return [scalar for part in parts for scalar in _scalar_keys(scope, part, body)]


def _value_set(scope: Scope, node: t.Expression) -> core.Expression | None:
    symbol = scope.find(node.name, node.absolute) if isinstance(node, t.Name) else None
    match symbol:
        case core.Variable(type=ObjectType(ObjectKind.VALUE_SET)):
            return core.Name(symbol.type, symbol, position=node.position)
    return None


def _case(scope: Scope, node: t.SelectCase, types: list[Type], names: set[str]) -> core.SelectCase:
    state = _target(scope, node.state, names)
    if len(node.keyset) == 1 and (value_set := _value_set(scope, node.keyset[0])):
        assert isinstance(value_set.type, ObjectType)
        element, selected = value_set.type.arguments[0], TupleType(tuple(types))
        held, wanted = _leaves(element), _leaves(selected)
        fits = len(held) == len(wanted) and all(
            ours in (theirs, representation(theirs)) or representation(ours) == theirs
            for ours, theirs in zip(held, wanted, strict=True)
        )
        message = "the value set holds {}, but the keys are {}"
        scope.require(VALUE_SET_LABEL, fits, node, message, element, ", ".join(map(str, types)))
        return core.SelectCase((), state, value_set, position=node.position)
    return core.SelectCase(
        tuple(_sets(scope, node.keyset, types, node)), state, position=node.position
    )


def _sets(
    scope: Scope, nodes: tuple[t.Expression, ...], types: list[Type], at: t.Node
) -> list[core.Keyset]:
    if len(types) == 1 and isinstance(types[0], TupleType):
        return _sets(scope, nodes, list(types[0].elements), at)
    sets: list[core.Keyset] = []
    for node, type_ in zip(keysets.spread(scope, nodes, len(types), at), types, strict=True):
        if isinstance(type_, TupleType):
            sets += _sets(scope, (node,), [type_], at)
        elif _value_set(scope, node):
            raise UnsupportedError(
                "a value set must stand for all the keys of a select", node.position
            )
        else:
            sets.append(keysets.check_keyset(scope, node, type_))
    return sets
