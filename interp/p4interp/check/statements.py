"""Statements, and the declarations of variables and constants."""

from p4interp.check import access, calls, expressions, folding, operators, type_references
from p4interp.check.annotations import check_annotations
from p4interp.check.conversions import Open, cast, coerce, describe
from p4interp.check.environment import (
    Located,
    Overloads,
    Place,
    Scope,
    TypeDemand,
    refusal,
    typing_rule,
)
from p4interp.check.generics import demand
from p4interp.check.nesting import is_storable
from p4interp.core import tree as core
from p4interp.core.types import ArrayType, Bits, EnumType, ListType, ObjectType, Simple, Type
from p4interp.diagnostics import ProgramError
from p4interp.rules import Rule
from p4interp.syntax import tree as t

_ASSIGNMENT = "Assignment statement"
_SWITCH = "Switch statement with integer or enumerated type expression"
_SWITCHES = "Notes common to all switch statements"
_FOR = "For statement"
VARIABLE = typing_rule(
    "variable.type", "Variables", "A variable is no int, string, void, list or object."
)
INITIALIZER = typing_rule(
    "variable.initializer", "Variables", "An initializer has the type of its variable."
)
CONSTANT = typing_rule(
    "constant.type", "Constants", "A constant is a value of its declared type, and no object."
)
CONSTANT_KNOWN = typing_rule(
    "constant.known", "Constants", "The initializer of a constant is local compile-time known."
)
TARGET = typing_rule("assignment.lvalue", "L-values", "The target of an assignment is an l-value.")
ASSIGNED = typing_rule(
    "assignment.type", _ASSIGNMENT, "The value of an assignment has the type of its target."
)
COMPOUND = typing_rule(
    "assignment.compound", _ASSIGNMENT, "A op= B is well typed where A = A op B is."
)
IF = typing_rule("if.condition", "Conditional statement", "The condition of an if is a Boolean.")
NOT_IN_PARSER = typing_rule(
    "statement.parser", "Statements", "A parser has no return, exit or switch statement."
)
RETURN = typing_rule(
    "return.value",
    "Return statement",
    "return has a value exactly in a function that has a result, and then one of that type.",
)
EXIT = typing_rule("exit.place", "Exit statement", "A function has no exit statement.")
SUBJECT = typing_rule(
    "switch.subject", _SWITCH, "A switch is on a bit<W>, an int<W>, an enum or an error."
)
LABEL = typing_rule(
    "switch.label", _SWITCH, "A label is a compile-time known value of the type of the subject."
)
ACTION_LABEL = typing_rule(
    "switch.action-label",
    "Switch statement with `action_run` expression",
    "The labels of a switch on action_run are actions of that table.",
)
DISTINCT = typing_rule("switch.distinct", _SWITCHES, "No two labels of a switch are equal.")
DEFAULT_LAST = typing_rule("switch.default-last", _SWITCHES, "default is the last label.")
LOOP_CONDITION = typing_rule("for.condition", _FOR, "The condition of a loop is a Boolean.")
COLLECTION = typing_rule(
    "for.collection", _FOR, "A loop runs over a range, list, array or stack of its variable's type."
)
IN_LOOP = typing_rule("for.jump", _FOR, "break and continue stand in the body of a loop.")


def check_block(scope: Scope, node: t.Block) -> core.Block:
    annotations = check_annotations(scope, node)
    statements = check_statements(scope.inner(), node.statements)
    return core.Block(statements, annotations=annotations, position=node.position)


def check_statements(scope: Scope, nodes: tuple[t.Statement, ...]) -> tuple[core.Statement, ...]:
    checked = []
    for node in nodes:
        try:
            if statement := _statement(scope, node):
                checked.append(scope.noted(node, statement))
        except ProgramError as error:
            scope.recover(error, node)
    return tuple(checked)


def _statement(scope: Scope, node: t.Statement) -> core.Statement | None:
    match node:
        case t.Assignment():
            return _assignment(scope, node)
        case t.CallStatement():
            result = calls.call(scope, node.call)
            if isinstance(result, core.Constant):
                return None
            return core.Evaluate(result, position=node.position)
        case t.If():
            condition = _scalar(scope, node.condition, Simple.BOOL, IF, "the condition")
            then = _branch(scope, node.then)
            otherwise = _branch(scope, node.otherwise) if node.otherwise else None
            return core.If(condition, then, otherwise, position=node.position)
        case t.Block():
            return check_block(scope, node)
        case t.Variable():
            return check_variable(scope, node)
        case t.Constant():
            check_constant(scope, node)
            return None
        case t.Empty():
            return None
        case t.For():
            return _for(scope.inner(), node)
        case t.ForIn():
            return _for_in(scope.inner(), node)
        case t.Break() | t.Continue():
            kind = core.JumpKind.BREAK if isinstance(node, t.Break) else core.JumpKind.CONTINUE
            scope.require(IN_LOOP, scope.in_loop, node, "{} is outside any loop", kind.value)
            return core.Jump(kind, position=node.position)
    scope.require(NOT_IN_PARSER, not scope.in_parser, node, "a parser cannot have this statement")
    match node:
        case t.Return():
            return _return(scope, node)
        case t.Exit():
            scope.require(EXIT, scope.place is not Place.FUNCTION, node, "a function cannot exit")
            return core.Jump(core.JumpKind.EXIT, position=node.position)
        case t.Switch():
            return _switch(scope, node)


def _scalar(
    scope: Scope, node: t.Expression, type_: Type, rule: Rule, what: str
) -> core.Expression:
    return coerce(scope, expressions.check(scope, node), type_, rule, what)


def _branch(scope: Scope, node: t.Statement) -> core.Statement:
    if isinstance(node, t.Block):
        return check_block(scope, node)
    checked = check_statements(scope.inner(), (node,))
    return checked[0] if checked else core.Block((), position=node.position)


def _check_variable_type(scope: Scope, type_: Type, at: Located) -> None:
    allowed = is_storable(type_) or type_ is Simple.MATCH_KIND
    scope.require(VARIABLE, allowed, at, "a variable cannot be of type {}", type_)


def _new_variable(scope: Scope, node: t.Variable) -> core.Variable:
    type_ = type_references.resolve(scope, node.type)
    demand(scope, TypeDemand(_check_variable_type, type_), node)
    annotations = check_annotations(scope, node)
    return core.Variable(node.name, type_, annotations=annotations, position=node.position)


def check_variable(scope: Scope, node: t.Variable) -> core.Declare:
    variable = _new_variable(scope, node)
    value = None
    if node.initializer is not None:
        what = f"the initializer of {node.name}"
        value = expressions.check_as(scope, node.initializer, variable.type, INITIALIZER, what)
    scope.declare(node.name, variable, node)
    return core.Declare(variable, value, position=node.position)


def check_constant(scope: Scope, node: t.Constant) -> None:
    check_annotations(scope, node)
    type_ = type_references.resolve(scope, node.type)
    is_value = type_ is not Simple.VOID and not isinstance(type_, ObjectType)
    scope.require(CONSTANT, is_value, node, "a constant cannot be of type {}", type_)
    value, what = expressions.check_open(scope, node.value), f"the value of {node.name}"
    if type_ is Simple.INTEGER and isinstance(value.type, Bits):
        scope.tolerate(CONSTANT, value, "{} must be {}, not {}", what, type_, value.type)
        value = cast(scope, value, type_, value)
    value = coerce(scope, value, type_, CONSTANT, what)
    message = "the value of {} is not known at compile time in this scope"
    scope.require(CONSTANT_KNOWN, folding.is_folded(value), value, message, node.name)
    scope.declare(node.name, value, node)


def _assignment(scope: Scope, node: t.Assignment) -> core.Statement:
    target = expressions.check(scope, node.target)
    access.require_lvalue(scope, node.target, target, TARGET, "the target of an assignment")
    value = expressions.check_open(scope, node.value)
    if node.operator is None:
        value = coerce(scope, value, target.type, ASSIGNED, "the assigned value")
        return core.Assign(target, value, position=node.position)
    operator = core.BinaryOperator(node.operator)
    result = operators.binary(scope, operator, target, value, node)
    if not isinstance(result, core.Binary) or result.type != target.type:
        message = "{}= gives {}, but its target is {}"
        raise refusal(COMPOUND, node, message, node.operator, result.type, target.type)
    scope.reach(COMPOUND)
    return core.Assign(target, result.right, operator, position=node.position)


def _return(scope: Scope, node: t.Return) -> core.Statement:
    if node.value is None:
        scope.require(
            RETURN, scope.result is Simple.VOID, node, "a {} must be returned", scope.result
        )
        return core.Return(None, position=node.position)
    scope.require(RETURN, scope.result is not Simple.VOID, node, "no value can be returned here")
    value = expressions.check_as(scope, node.value, scope.result, RETURN, "the returned value")
    return core.Return(value, position=node.position)


def _subject(scope: Scope, node: t.Expression) -> tuple[core.Expression, core.Table | None]:
    if isinstance(node, t.Member) and node.name == "action_run" and isinstance(node.base, t.Call):
        applied = calls.call(scope, node.base)
        if isinstance(applied, core.ApplyTable):
            scope.reach(access.APPLY_RESULT)
            type_ = calls.action_list(applied.table)
            return core.Member(type_, applied, node.name, position=node.position), applied.table
    subject = expressions.check(scope, node)
    allowed = isinstance(subject.type, Bits | EnumType) or subject.type is Simple.ERROR
    scope.require(SUBJECT, allowed, node, "cannot switch on {}", subject.type)
    return subject, None


def _label(
    scope: Scope, node: t.Expression, type_: Type, table: core.Table | None
) -> core.Expression:
    if table is None:
        label = _scalar(scope, node, type_, LABEL, "the label")
        known = folding.is_known(scope.unit, label)
        scope.require(LABEL, known, node, "the label is not known at compile time")
        return label
    symbol = scope.lookup(node.name, node, node.absolute) if isinstance(node, t.Name) else None
    if isinstance(symbol, Overloads):
        for index, listed in enumerate(table.actions):
            if listed.action is symbol.signatures[0].body:
                scope.reach(ACTION_LABEL)
                return core.Constant(type_, index, position=node.position)
    raise refusal(ACTION_LABEL, node, "this label is not an action of table {}", table.name)


def _switch(scope: Scope, node: t.Switch) -> core.Statement:
    subject, table = _subject(scope, node.subject)
    cases: list[core.SwitchCase] = []
    labels: list[core.Expression | None] = []
    seen: set[object] = set()
    for case in node.cases:
        is_last = case is node.cases[-1]
        if isinstance(case.label, t.Default):
            scope.require(DEFAULT_LAST, is_last, case.label, "another label follows default")
            labels.append(None)
        else:
            label = _label(scope, case.label, subject.type, table)
            if isinstance(label, core.Constant):
                scope.require(DISTINCT, label.value not in seen, label, "this label is repeated")
                seen.add(label.value)
            labels.append(label)
        if case.body or is_last:
            body = check_block(scope, case.body or t.Block(position=case.position))
            cases.append(core.SwitchCase(tuple(labels), body, position=case.position))
            labels = []
    return core.Switch(subject, tuple(cases), position=node.position)


def _loop_body(scope: Scope, node: t.Statement) -> core.Statement:
    inner = scope.inner()
    inner.in_loop = True
    return _branch(inner, node)


def _for(scope: Scope, node: t.For) -> core.Statement:
    check_annotations(scope, node)
    initial = check_statements(scope, node.initializers)
    condition = _scalar(scope, node.condition, Simple.BOOL, LOOP_CONDITION, "the condition")
    update = check_statements(scope, node.updates)
    return core.For(
        initial, condition, update, _loop_body(scope, node.body), position=node.position
    )


def _for_in(scope: Scope, node: t.ForIn) -> core.Statement:
    check_annotations(scope, node)
    variable = _new_variable(scope, node.variable)
    collection = _collection(scope, node.collection, variable.type)
    scope.declare(variable.name, variable, node.variable)
    return core.ForIn(variable, collection, _loop_body(scope, node.body), position=node.position)


def _collection(scope: Scope, node: t.Expression, element: Type) -> core.Expression | core.Range:
    if isinstance(node, t.Range):
        number = element.underlying if isinstance(element, EnumType) else element
        scope.require(COLLECTION, isinstance(number, Bits), node, "a range holds no {}", element)
        low = _scalar(scope, node.low, element, COLLECTION, "the low bound")
        high = _scalar(scope, node.high, element, COLLECTION, "the high bound")
        return core.Range(low, high, position=node.position)
    values = expressions.check_open(scope, node)
    if isinstance(values, Open):
        scope.tolerate(COLLECTION, node, "braces are a list only with a cast to list<{}>", element)
    elif isinstance(values, core.Construct) and isinstance(values.type, ListType):
        values = Open(Simple.VOID, "{}", values.parts, position=values.position)
    if isinstance(values, Open):
        return coerce(scope, values, ListType(element), COLLECTION, "the collection")
    holds = isinstance(values.type, ArrayType | ListType) and values.type.element == element
    scope.require(COLLECTION, holds, node, "{} holds no {}", describe(values), element)
    return values


def always_returns(statement: core.Statement | None) -> bool:
    match statement:
        case core.Return():
            return True
        case core.Block():
            return any(map(always_returns, statement.statements))
        case core.If(condition=core.Constant(value=holds)):
            return always_returns(statement.then if holds else statement.otherwise)
        case core.If():
            return always_returns(statement.then) and always_returns(statement.otherwise)
        case core.Switch(cases=cases):
            has_default = bool(cases) and cases[-1].labels[-1] is None
            return has_default and all(always_returns(case.body) for case in cases)
    return False
