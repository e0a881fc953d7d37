"""The statements that may run before and after a place, within its action, function or block."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from p4conform.edit.scopes import Body
from p4conform.edit.typed import Typed
from p4interp.syntax import tree as t


def preceding(typed: Typed, node: t.Node) -> list[t.Node]:
    """The nearest first. In a loop, of statements or of states, that includes the whole loop."""
    return list(_neighbours(typed, node, later=False))


def following(typed: Typed, node: t.Node) -> list[t.Node]:
    return list(_neighbours(typed, node, later=True))


def next_statement(typed: Typed, statement: t.Node) -> t.Node | None:
    place = typed.place(statement)
    if place.field != "statements" or place.offset is None:
        return None
    return next(iter(getattr(place.parent, place.field)[place.offset + 1 :]), None)


def successors(state: t.State) -> list[str]:
    match state.transition:
        case t.Select(_, cases):
            return [case.state.name for case in cases]
        case t.Name(name):
            return [name]
    return []


def reachable(parser: t.Parser, start: t.State) -> list[t.State]:
    """By one transition or more."""
    states = {state.name: state for state in parser.states}
    found: dict[str, t.State] = {}
    pending = successors(start)
    for name in pending:
        if name in states and name not in found:
            found[name] = states[name]
            pending += successors(states[name])
    return list(found.values())


def is_among(node: t.Node, nodes: Iterable[t.Node]) -> bool:
    return any(each is node for each in nodes)


def _neighbours(typed: Typed, node: t.Node, later: bool) -> Iterator[t.Node]:
    for place in typed.around(node):
        match place.parent:
            case t.Block() | t.State() if place.field in ("statements", "transition"):
                row: list[t.Node] = list(place.parent.statements)
                offset = len(row) if place.offset is None else place.offset
                if isinstance(place.parent, t.State) and place.parent.transition:
                    row.append(place.parent.transition)
                yield from row[offset + 1 :] if later else reversed(row[:offset])
            case t.For() | t.ForIn():
                yield place.parent
            case t.Parser() as parser if isinstance(state := place.node, t.State):
                if later:
                    yield from reachable(parser, state)
                else:
                    yield from (s for s in parser.states if is_among(state, reachable(parser, s)))
        if isinstance(place.parent, Body):
            return
