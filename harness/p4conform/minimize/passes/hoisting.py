"""Passes that put a part in the place of the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from p4conform.edit.build import contents, type_node
from p4conform.edit.operands import is_lvalue
from p4conform.minimize.passes.editing import (
    operands,
    spliced,
)
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, walk

_OPPOSITES = {"<": ">=", ">": "<=", "==": "!=", ">=": "<", "<=": ">", "!=": "=="}


def keep_one_branch(subject: Subject) -> Iterator[t.Program]:
    """Replace a conditional, a loop, a nested block or a `select` by one of its ways."""
    for place, node in find(subject.program, t.Node):
        match node:
            case t.If(test, then, otherwise):
                yield from _each_branch(place, test, (then, otherwise))
            case t.Switch(test, cases):
                yield from _each_branch(place, test, [case.body for case in cases])
            case t.For(initializers, _, _, body):
                yield spliced(place, *initializers, *contents(body))
            case t.ForIn(variable, t.Range(first) | t.TupleExpression((first, *_)), body):
                yield spliced(place, replace(variable, initializer=first), *contents(body))
            case t.Block(statements) if place.offset is not None:
                yield place.replaced_by(*statements)
            case t.Select(_, cases):
                for state in dict.fromkeys(case.state for case in cases):
                    yield place.replaced_by(state)


def _each_branch(
    place: Place[t.Program], test: t.Expression, branches: Sequence[t.Statement | None]
) -> Iterator[t.Program]:
    """Alone, and then after the tables that the test applies."""
    applied = [
        t.CallStatement(call)
        for _, call in find(test, t.Call)
        if isinstance(call.callee, t.Member) and call.callee.name == "apply"
    ]
    for branch in filter(None, branches):
        yield spliced(place, *contents(branch))
        if applied:
            yield spliced(place, *applied, *contents(branch))


def exit_in_action(subject: Subject) -> Iterator[t.Program]:
    """Replace a conditional that exits by a call that does. After a bare `exit`, code is dead."""
    name = next(name for n in count() if (name := "stop" + "_" * n) not in subject.case.source)
    action = t.Action(name, (), t.Block((t.Exit(),)))
    for place, node in find(subject.program, t.If):
        if any(isinstance(each, t.Exit) for each in walk(node)):
            called = place.replaced_by(t.CallStatement(t.Call(t.Name(name))))
            at = subject.program.declarations.index(place.ancestors[-2])
            yield t.Program((*called.declarations[:at], action, *called.declarations[at:]))


def drop_braces(subject: Subject) -> Iterator[t.Program]:
    for place, block in find(subject.program, t.Block):
        if isinstance(place.parent, t.If | t.For | t.ForIn) and len(block.statements) == 1:
            yield place.replaced_by(*block.statements)


def keep_only_call(subject: Subject) -> Iterator[t.Program]:
    """Replace a statement by a call within it, for its side effects."""
    for place, node in find(subject.program, t.Assignment | t.If | t.Switch | t.Variable):
        for part in ("value", "condition", "subject", "initializer"):
            for call in walk(getattr(node, part, None) or t.Empty()):
                if isinstance(call, t.Call) and getattr(call.callee, "name", "") != "isValid":
                    yield place.replaced_by(t.CallStatement(call))


def hoist_operands(subject: Subject) -> Iterator[t.Program]:
    """Replace an expression by one within it, cast if need be."""
    for place, outer in operands(subject.program):
        if isinstance(outer, t.Member) or (not isinstance(outer, t.Index) and is_lvalue(outer)):
            continue
        wanted = subject.type_of(outer)
        for within, inner in operands(outer):
            if inner is outer or len(within.ancestors) > 3:
                continue
            found = subject.type_of(inner)
            if isinstance(inner, t.Integer) and subject.is_well_typed:
                continue
            if wanted is None or found is None or found == wanted:
                yield place.replaced_by(inner)
            elif isinstance(wanted, Bits) and isinstance(found, Bits):
                yield place.replaced_by(inner)
                yield place.replaced_by(t.Cast(type_node(wanted), inner))
    for place, part in find(subject.program, t.Slice | t.OffsetSlice):
        yield place.replaced_by(part.base)


def drop_negations(subject: Subject) -> Iterator[t.Program]:
    """Turn `!(a < b)` into `a >= b`, and an `if` with only an `else` into its opposite."""
    for place, node in find(subject.program, t.Unary | t.If):
        match node:
            case t.Unary("!", t.Binary(operator, left, right)) if operator in _OPPOSITES:
                yield place.replaced_by(t.Binary(_OPPOSITES[operator], left, right))
            case t.If(t.Binary(operator, left, right), t.Block(()), t.Node() as otherwise):
                if operator in _OPPOSITES:
                    yield place.replaced_by(
                        t.If(t.Binary(_OPPOSITES[operator], left, right), otherwise)
                    )
