"""Other shapes of control flow: braces, turned and nested conditions, dead code, split states."""

from dataclasses import replace
from itertools import pairwise

from p4conform.generate.shapes.shaper import Shaper, has_call
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite

_DECLARATIONS = (t.Variable, t.Constant)


def reshape_flow(program: t.Program, shaper: Shaper) -> t.Program:
    def change(node: t.Node) -> t.Node:
        match node:
            case t.If():
                return _branches(_turned(node, shaper), shaper)
            case t.For() | t.ForIn():
                return replace(node, body=_unbraced(node.body, shaper))
            case t.Block() | t.State():
                made = (new for old in node.statements for new in _statement(old, shaper))
                return replace(node, statements=tuple(made))
            case t.Parser():
                made_states = (new for old in node.states for new in _state(old, shaper))
                return replace(node, states=tuple(made_states))
        return node

    return rewrite(program, change)


def _unbraced(statement: t.Statement, shaper: Shaper) -> t.Statement:
    match statement:
        case t.Block((only,), annotations=()) if not isinstance(only, _DECLARATIONS):
            return only if shaper.chance(30) else statement
        case t.Block((), annotations=()):
            return t.Empty()
    return statement


def _branches(node: t.If, shaper: Shaper) -> t.If:
    otherwise = node.otherwise and _unbraced(node.otherwise, shaper)
    return t.If(node.condition, _unbraced(node.then, shaper), otherwise)


def _turned(node: t.If, shaper: Shaper) -> t.If:
    if not shaper.chance(8):
        return node
    match node:
        case t.If(t.Binary("&&", left, right), then, None):
            return t.If(left, t.Block((t.If(right, then),)))
        case t.If(condition, then, None) if shaper.choices.chance(30):
            return t.If(condition, then, t.Block())
    return t.If(t.Unary("!", node.condition), node.otherwise or t.Block(), node.then)


def _statement(node: t.Statement, shaper: Shaper) -> tuple[t.Statement, ...]:
    if isinstance(node, _DECLARATIONS) or not shaper.chance(2):
        return (node,)
    match shaper.choices.below(3), node:
        case 0, _:
            return (t.Block((node,)),)
        case 1, _:
            return (t.Empty() if shaper.choices.chance(50) else t.Block(), node)
        case 2, t.Assignment() if not has_call(node):
            dead = t.Block((node, node))
            taken = shaper.choices.chance(50)
            return (t.If(t.Boolean(taken), *((node, dead) if taken else (dead, node))),)
    return (node,)


def _state(state: t.State, shaper: Shaper) -> list[t.State]:
    """The state cut in two, with a chain of empty states after it, or with an unreached twin."""
    if not shaper.chance(10) or state.transition is None:
        return [state]
    if shaper.choices.chance(15):
        return [state, t.State(shaper.fresh("unreached"), state.statements, state.transition)]
    statements = state.statements
    declared = (n for n, each in enumerate(statements) if isinstance(each, _DECLARATIONS))
    cut = shaper.choices.between(0, next(declared, len(statements)))
    names = [shaper.fresh("onward") for _ in range(shaper.choices.pick((1, 1, 2, 12)))]
    return [
        replace(state, statements=statements[:cut], transition=t.Name(names[0])),
        *(t.State(name, (), t.Name(then)) for name, then in pairwise(names)),
        t.State(names[-1], statements[cut:], state.transition),
    ]
