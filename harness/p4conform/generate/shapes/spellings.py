"""Other spellings of an assignment, a slice, a comparison or a call."""

from collections import Counter
from dataclasses import replace

from p4conform.generate.shapes.shaper import Shaper, fixed_parts, has_call, top_level
from p4interp.syntax import tree as t
from p4interp.syntax.walk import rewrite, walk

_COMPOUND = ("+", "-", "*", "&", "|", "^", "<<", ">>", "|+|", "|-|")
_OPPOSITE = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


def respell(program: t.Program, shaper: Shaper) -> t.Program:
    signatures = _signatures(program)
    kept = set(fixed_parts(program))

    def change(node: t.Node) -> t.Node:
        match node:
            case t.Assignment(target, t.Binary(operator, left, right), None) if (
                operator in _COMPOUND
                and left == target
                and not has_call(node)
                and shaper.chance(20)
            ):
                return t.Assignment(target, right, operator)
            case t.Slice(base, t.Integer(high), t.Integer(low)) if (
                shaper.chance(5) and node not in kept
            ):
                return t.OffsetSlice(base, t.Integer(low), t.Integer(high - low + 1))
            case t.Index(base, t.Integer(index, None)) if shaper.chance(3) and node not in kept:
                return t.Index(base, _typed(index, shaper))
            case t.Slice(base, t.Integer(high), t.Integer(low)) if (
                shaper.chance(3) and node not in kept
            ):
                return t.Slice(base, _typed(high, shaper), _typed(low, shaper))
            case t.If(t.Binary(operator, left, right)) if operator in _OPPOSITE and shaper.chance(
                5
            ):
                opposite = t.Binary(_OPPOSITE[operator], left, right)
                return replace(node, condition=t.Unary("!", opposite))
            case t.Call(t.Name(name), arguments) if name in signatures and shaper.chance(10):
                return replace(node, arguments=_named(arguments, signatures[name]))
            case t.Entry(action=t.ActionReference(t.Name(name), tuple(arguments)) as action) if (
                name in signatures and shaper.chance(10)
            ):
                named = _named(arguments, signatures[name])
                return replace(node, action=replace(action, arguments=named))
        return node

    return rewrite(program, change)


def _typed(value: int, shaper: Shaper) -> t.Integer:
    return t.Integer(value, shaper.choices.pick((32, 64, max(value.bit_length(), 1))))


def _signatures(program: t.Program) -> dict[str, tuple[t.Parameter, ...]]:
    """The parameters of each function and action whose name has one declaration."""
    kinds = t.Function | t.ExternFunction | t.Action
    found = {id(n): n for n in (*top_level(program), *walk(program)) if isinstance(n, kinds)}
    counts = Counter(node.name for node in found.values())
    return {node.name: node.parameters for node in found.values() if counts[node.name] == 1}


def _named(
    arguments: tuple[t.Argument, ...], parameters: tuple[t.Parameter, ...]
) -> tuple[t.Argument, ...]:
    pairs = zip(arguments, parameters, strict=False)
    return tuple(replace(each, name=each.name or parameter.name) for each, parameter in pairs)
