"""Compound actions: calls between them are spelled out, and parameters get their widths."""

from collections.abc import Iterator
from dataclasses import replace

from p4interp.diagnostics import UnsupportedError
from p4interp.p4_14 import build, rules
from p4interp.p4_14 import tree as p
from p4interp.p4_14.arithmetic import Shape
from p4interp.p4_14.primitives import PRIMITIVES
from p4interp.p4_14.site import WORD, Site
from p4interp.p4_14.symbols import Symbols
from p4interp.syntax import limits
from p4interp.syntax import tree as t
from p4interp.syntax.errors import refusal
from p4interp.syntax.walk import walk

MOST_CALLS = 200_000
"""In a program, once every call of an action or a control function is spelled out."""


class Budget:
    def __init__(self) -> None:
        self.left = MOST_CALLS

    def spend(self, where: t.Node, depth: int, cost: int = 1) -> None:
        self.left -= cost
        if self.left < 0:
            message = f"with its calls spelled out, the program is past the limit of {MOST_CALLS:,}"
            raise UnsupportedError(message + " statements and operands", where.position)
        if depth > limits.NESTING:
            message = f"calls nest deeper than the limit of {limits.NESTING} levels"
            raise UnsupportedError(message, where.position)


def action_named(name: t.Expression, symbols: Symbols) -> p.Action:
    """A table may list a primitive action too."""
    if isinstance(name, t.Name) and name.name not in symbols.actions and name.name in PRIMITIVES:
        at = name.position
        parameters = [
            f"value{n}" for n, role in enumerate(PRIMITIVES[name.name].roles) if role.isupper()
        ]
        call = p.Invocation(
            name.name, tuple(t.Name(n, position=at) for n in parameters), position=at
        )
        return p.Action(name.name, tuple(parameters), (call,), position=at)
    return symbols.actions.named_by(name)


def translate_action(
    action: p.Action, site: Site, budget: Budget
) -> tuple[tuple[t.Parameter, ...], list[t.Statement]]:
    """An action as a table runs it: its parameters come from the control plane."""
    if len(set(action.parameters)) < len(action.parameters):
        raise refusal(action.position, rules.UNIQUE, f"action {action.name} repeats a parameter")
    calls = list(primitive_calls(action, {}, site.headers.symbols, budget, (action.name,)))
    site.parameters = _parameter_shapes(action, calls, site)
    statements = []
    for call in calls:
        site.at = call.position
        statements += PRIMITIVES[call.name].translate(site, *call.arguments)
    parameters = tuple(
        t.Parameter(
            t.Direction.NONE,
            shape.type,
            build.local_name(name),
            annotations=build.annotation("name", name),
            position=action.position,
        )
        for name, shape in site.parameters.items()
    )
    return parameters, statements


def primitive_calls(
    action: p.Action,
    bound: dict[str, t.Expression],
    symbols: Symbols,
    budget: Budget,
    callers: tuple[str, ...],
) -> Iterator[p.Invocation]:
    """An argument stands for its parameter, so a field or a header is passed by reference."""
    for call in action.body:
        name, at = call.name, call.position
        arguments = tuple(_substituted(argument, bound) for argument in call.arguments)
        size = sum(1 for argument in arguments for _ in walk(argument))
        budget.spend(call, max(len(callers), size if bound else 0), 1 + size)
        # An action may take the name of a primitive, and still call that primitive.
        if name in PRIMITIVES and (name not in symbols.actions or name in callers):
            roles = PRIMITIVES[name].roles
            if not sum(map(str.isupper, roles)) <= len(arguments) <= len(roles):
                message = f"{name} takes {len(roles)} arguments, not {len(arguments)}"
                raise refusal(at, rules.ARGUMENTS, message)
            yield replace(call, arguments=arguments)
            continue
        callee = symbols.actions.find(name, at)
        if name in callers:
            raise refusal(at, rules.ARGUMENTS, f"action {name} calls itself")
        if len(arguments) != len(callee.parameters):
            message = f"{name} takes {len(callee.parameters)} arguments, not {len(arguments)}"
            raise refusal(at, rules.ARGUMENTS, message)
        inner = dict(zip(callee.parameters, arguments, strict=True))
        yield from primitive_calls(callee, inner, symbols, budget, (*callers, name))


def _substituted(expression: t.Expression, bound: dict[str, t.Expression]) -> t.Expression:
    match expression:
        case t.Name(name):
            return bound.get(name, expression)
        case t.Member(base) | t.Index(base):
            # A parameter that is given a number hides no header of the same name.
            inner = _substituted(base, bound)
            if isinstance(inner, t.Name | t.Index):
                expression = replace(expression, base=inner)
            if isinstance(expression, t.Index):
                return replace(expression, index=_substituted(expression.index, bound))
        case t.Unary(operand=operand):
            return replace(expression, operand=_substituted(operand, bound))
        case t.Binary(_, left, right):
            return replace(
                expression, left=_substituted(left, bound), right=_substituted(right, bound)
            )
        case t.Call(arguments=arguments):
            values = [_substituted(argument.value, bound) for argument in arguments]
            return replace(expression, arguments=build.arguments(values))
    return expression


def _parameter_shapes(action: p.Action, calls: list[p.Invocation], site: Site) -> dict[str, Shape]:
    """A parameter is as wide as the widest field that it goes to, and else has 32 bits."""
    uses: dict[str, list[Shape]] = {name: [] for name in action.parameters}
    for call in calls if uses else ():
        shape = None
        for role, argument in zip(
            PRIMITIVES[call.name].roles.upper(), call.arguments, strict=False
        ):
            if role == "D":
                shape = site.headers.place(argument).shape
            elif role == "R":
                shape = site.memories.indexed("register", argument, site.table).cell
            elif role == "V" and shape:
                for name in _operand_names(argument):
                    uses.get(name, []).append(shape)
    return {
        name: Shape(max(s.width for s in shapes), all(s.signed for s in shapes)) if shapes else WORD
        for name, shapes in uses.items()
    }


def _operand_names(expression: t.Expression) -> list[str]:
    match expression:
        case t.Name(name):
            return [name]
        case t.Unary(operand=operand):
            return _operand_names(operand)
        case t.Binary(_, left, right):
            return _operand_names(left) + _operand_names(right)
    return []
