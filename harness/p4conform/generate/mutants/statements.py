"""Changes within an assignment or a condition."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from p4conform.generate.choices import Choices
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, walk

_OPERATOR_FAMILIES = (
    ("+", "-", "&", "|", "^", "|+|", "|-|"),
    ("<<", ">>"),
    ("==", "!=", "<", "<=", ">", ">="),
    ("&&", "||"),
)


def change_statement(program: t.Program, choices: Choices) -> t.Program:
    statements = [
        (place, statement)
        for place, statement in find(program, t.Assignment | t.If)
        if isinstance(place.parent, t.Block | t.State)
    ]
    if not statements:
        return program
    place, statement = choices.pick(statements)
    proposals = list(choices.pick(_MUTATIONS)(statement, choices))
    return place.replaced_by(*choices.pick(proposals)) if proposals else program


_Statement = t.Assignment | t.If
_Proposals = Iterator[tuple[t.Node, ...]]


def _expressions(statement: _Statement) -> Iterator[tuple[Place[_Statement], t.Node]]:
    """The operands of a statement, without those that must be compile-time known."""
    for place, node in find(statement, t.Expression):
        above = place.ancestors[:-1]
        if all(isinstance(parent, t.Binary | t.Unary | t.Conditional) for parent in above):
            top = place
            while top.above is not None and top.above.above is not None:
                top = top.above
            if top.field in ("value", "condition"):
                yield place, node


def _change_operator(statement: _Statement, choices: Choices) -> _Proposals:
    for place, node in _expressions(statement):
        for family in _OPERATOR_FAMILIES:
            if isinstance(node, t.Binary) and node.operator in family:
                yield (place.replaced_by(replace(node, operator=choices.pick(family))),)
                yield (place.replaced_by(replace(node, left=node.right, right=node.left)),)


def _change_constant(statement: _Statement, choices: Choices) -> _Proposals:
    for place, node in _expressions(statement):
        if isinstance(node, t.Integer):
            width = node.width - node.signed if node.width else 8
            yield (place.replaced_by(replace(node, value=choices.edgy_bits(min(width, 8)))),)


def _add_operator(statement: _Statement, choices: Choices) -> _Proposals:
    for place, node in _expressions(statement):
        if isinstance(node, t.Name | t.Member | t.Slice | t.Cast):
            operator = choices.pick(_OPERATOR_FAMILIES[0] + _OPERATOR_FAMILIES[1])
            yield (place.replaced_by(t.Binary(operator, node, t.Integer(choices.below(9)))),)
            yield (place.replaced_by(t.Unary(choices.pick("~-!"), node)),)


def _change_flow(statement: _Statement, choices: Choices) -> _Proposals:
    if isinstance(statement, t.If):
        yield (replace(statement, condition=t.Unary("!", statement.condition)),)
    elif not any(isinstance(node, t.Call) for node in walk(statement)):
        yield (statement, statement)
        yield (statement, replace(statement, operator=choices.pick("+-^")))
        yield (t.If(t.Binary("!=", statement.target, statement.value), t.Block((statement,))),)
        yield (statement, t.If(t.Binary("<", statement.target, t.Integer(1)), t.Return()))


_MUTATIONS: tuple[Callable[[_Statement, Choices], _Proposals], ...] = (
    _add_operator,
    _change_operator,
    _change_constant,
    _change_flow,
)
