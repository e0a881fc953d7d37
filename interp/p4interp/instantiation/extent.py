"""How far a program goes with every call spelled out, so that nothing runs without bound.

P4 has no recursion, but thirty actions that each call the one before twice make 2**30 calls.
"""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from functools import cache
from typing import NamedTuple, cast

from p4interp.core import tree as c
from p4interp.diagnostics import Position, UnsupportedError
from p4interp.instantiation.instances import Instance, InstanceRef

MAX_CALLS = 256
"""Calls and applications inside one another."""
MAX_LEVELS = 1_500
MAX_NODES = 2_000_000
"""Statements, operators and operands that one parser or control reaches."""
_LEAVES = (c.Name, c.Constant, InstanceRef)


class _Extent(NamedTuple):
    nodes: int = 0
    levels: int = 0
    calls: int = 0


def limit_extent(instances: Iterable[Instance]) -> None:
    """Raises `UnsupportedError` at the first place that is past a limit."""
    known: dict[c.Node, _Extent] = {}
    for instance in instances:
        if instance.block:
            _of_callee(instance.block, known)


def too_deep(position: Position) -> UnsupportedError:
    message = (
        f"with its calls spelled out, this nests deeper than the limit of {MAX_LEVELS:,} levels"
    )
    return UnsupportedError(message, position)


def _of_callee(callee: c.Node, known: dict[c.Node, _Extent]) -> _Extent:
    if callee not in known:
        known[callee] = _Extent()  # An abstract method may call a method that may call it.
        known[callee] = _of(callee, known)
    return known[callee]


def _of(node: c.Node, known: dict[c.Node, _Extent]) -> _Extent:
    nodes = levels = calls = 0
    for part in _parts(node):
        if isinstance(part, _LEAVES):
            nodes, levels = nodes + 1, levels or 1
            continue
        if isinstance(part, c.Declaration):
            inner = _of_callee(part, known)
            calls = max(calls, inner.calls + 1)
        else:
            inner = _of(part, known)
            calls = max(calls, inner.calls)
        nodes, levels = nodes + inner.nodes, max(levels, inner.levels)
    if calls > MAX_CALLS:
        raise UnsupportedError(f"calls nest deeper than the limit of {MAX_CALLS}", node.position)
    if levels >= MAX_LEVELS:
        raise too_deep(node.position)
    if nodes >= MAX_NODES:
        limit = f"{MAX_NODES:,} statements and operands"
        message = f"with its calls spelled out, this is past the limit of {limit}"
        raise UnsupportedError(message, node.position)
    return _Extent(nodes + 1, levels + 1, calls)


def _parts(node: c.Node) -> Iterator[c.Node]:
    """What runs when the node does."""
    match node:
        case c.Member(base=base):
            yield base
            return
        case c.Variable():
            return
        case c.Apply(receiver=InstanceRef(instance=Instance(block=block))) if block:
            yield block
        case c.ExternCall(receiver=InstanceRef(instance=Instance(abstract=methods))):
            yield from [methods[node.name]] if node.name in methods else methods.values()
        case c.Programmable():
            yield from (each for each in node.locals if isinstance(each, c.Declare))
    for name in _fields(cast(type, type(node))):
        value = getattr(node, name)
        for item in value if isinstance(value, tuple) else (value,):
            if isinstance(part := item.value if isinstance(item, c.Argument) else item, c.Node):
                yield part


@cache
def _fields(kind: type) -> tuple[str, ...]:
    idle = ("position", "type", "annotations", "parameters", "locals", "entries")
    return tuple(each.name for each in fields(kind) if each.name not in idle)
