"""The order of headers that the parse graph implies, and a deparser that allows any such order."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from p4interp.diagnostics import NOWHERE, Position
from p4interp.p4_14 import build, rules
from p4interp.p4_14.headers import Header, Headers
from p4interp.syntax import tree as t

_Graph = dict[str, list[str]]


@dataclass(frozen=True, slots=True)
class Group:
    """What leaves as one: a header, or a whole stack that is extracted with `next`."""

    name: str
    headers: tuple[Header, ...]
    later: frozenset[str]
    """The groups that must leave after it."""
    position: Position
    is_parsed: bool = True


def parse_order(headers: Headers) -> list[Group]:
    """The groups in one allowed order. Those of a cycle are not ordered among themselves."""
    states = headers.symbols.states
    successors = {
        name: [goto.name for goto in state.gotos if goto.name in states and not goto.is_exception]
        for name, state in states.items()
    }
    extracts = {
        name: [
            headers.header(call.arguments[0], in_parser=True)
            for call in states[name].statements
            if call.name == "extract"
        ]
        for name in _reverse_postorder(["start"], successors)
    }
    extracted = {header.name: header for found in extracts.values() for header in found}
    members: dict[str, list[Header]] = defaultdict(list)
    group_of = {name: name for name in extracted}
    follows: _Graph = defaultdict(list)
    for instance in headers.instances.values():
        elements = [] if instance.is_metadata else instance.elements(NOWHERE)
        for element in elements:
            group_of[element.name] = instance.name if instance.name in extracted else element.name
            members[group_of[element.name]].append(element)
    names = {
        state: [group_of[header.name] for header in found] for state, found in extracts.items()
    }
    for state, found in names.items():
        for first, second in pairwise(found):
            follows[first].append(second)
        if found:
            follows[found[-1]] += _first_extracted(successors[state], names, successors)
    order = _reverse_postorder(_first_extracted(["start"], names, successors), follows)
    reach = {name: set(_reverse_postorder(follows[name], follows)) for name in order}
    groups = [
        Group(
            name,
            tuple(members[name]),
            frozenset(other for other in reach[name] if name not in reach[other]),
            extracted[name].expression.position,
        )
        for name in order
    ]
    return list(_respecting_order(groups)) + [
        Group(name, tuple(found), frozenset(), headers.symbols.instances[whole].position, False)
        for name, found in members.items()
        if name not in reach and (whole := found[0].instance.name) in headers.made_valid
    ]


def _first_extracted(states: list[str], names: _Graph, successors: _Graph) -> list[str]:
    """The groups that can be extracted first, from these states on."""
    found, seen, pending = [], set(), states[::-1]
    while pending:
        if (state := pending.pop()) not in seen:
            seen.add(state)
            found += names[state][:1]
            pending += [] if names[state] else successors[state][::-1]
    return found


def _reverse_postorder(roots: list[str], follows: _Graph) -> list[str]:
    finished, seen = [], set()
    pending = [("", iter(roots))]
    while pending:
        name = next((name for name in pending[-1][1] if name not in seen), None)
        if name is None:
            finished.append(pending.pop()[0])
        else:
            seen.add(name)
            pending.append((name, iter(follows[name])))
    return finished[-2::-1]


def _respecting_order(groups: list[Group]) -> Iterator[Group]:
    """The same groups, but with what follows a cycle moved behind all of that cycle."""
    waiting = list(groups)
    while waiting:
        held = frozenset().union(*(group.later for group in waiting))
        yield waiting.pop(next(n for n, group in enumerate(waiting) if group.name not in held))


def deparser(groups: list[Group], writer: build.Writer) -> list[t.Statement]:
    if writer.one_reading:
        return [statement for group in groups if group.is_parsed for statement in _emit(group)]
    statements: list[t.Statement] = []
    start = 0
    for end in range(1, len(groups) + 1):
        rest = {group.name for group in groups[end:]}
        if all(rest <= group.later for group in groups[start:end]):
            stretch, start = groups[start:end], end
            plain = len(stretch) == 1 and stretch[0].is_parsed
            statements += _emit(stretch[0]) if plain else [_in_any_order(stretch, writer)]
    return statements


def _emit(group: Group) -> list[t.Statement]:
    return [build.do(build.method(build.PACKET, "emit", h.expression)) for h in group.headers]


def _in_any_order(groups: list[Group], writer: build.Writer) -> t.Block:
    """Emit groups of which some are not ordered. Sets of groups are bit masks.

    Most packets hold no two such groups, and take the plain path. For the others each round finds
    the groups that nothing still waits before, and emits any one of them.
    """
    width = len(groups)
    bit = {group.name: 1 << n for n, group in enumerate(groups)}
    declare_waiting, waiting = writer.variable(build.bits(width), t.Integer(0))
    declare_ready, ready = writer.variable(build.bits(width), t.Integer(0))

    def meets(variable: t.Name, mask: int, sign: str = "!=") -> t.Expression:
        return t.Binary(sign, t.Binary("&", variable, t.Integer(mask, width)), t.Integer(0))

    def toggle(variable: t.Name, mask: int) -> t.Statement:
        return t.Assignment(variable, t.Binary("^", variable, t.Integer(mask, width)))

    gather: list[t.Statement] = []
    find_ready: list[t.Statement] = []
    emit_one: list[t.Statement] = []
    unordered: list[t.Expression] = []
    for n, group in enumerate(groups):
        own, at = bit[group.name], group.position
        earlier = sum(bit[other.name] for other in groups if group.name in other.later)
        rivals = sum(bit[other.name] for other in groups[n + 1 :] if other.name not in group.later)
        join = [toggle(waiting, own)]
        if not group.is_parsed:
            join = writer.any_of(rules.NEVER_PARSED, [[], join], at)
            unordered.append(meets(waiting, own))
        elif rivals:
            unordered.append(t.Binary("&&", meets(waiting, own), meets(waiting, rivals)))
        gather.append(build.branch(build.joined("||", [h.validity for h in group.headers]), join))
        is_ready = t.Binary("&&", meets(waiting, own), meets(waiting, earlier, "=="))
        find_ready.append(build.branch(is_ready, [toggle(ready, own)]))
        take = [*_emit(group), toggle(waiting, own), t.Assignment(ready, t.Integer(0))]
        if rivals:
            take_or_pass = writer.any_of(rules.DEPARSE_ORDER, [take, []], at)
            take = [build.branch(meets(ready, rivals), take_or_pass, take)]
        emit_one.append(build.branch(meets(ready, own), take))
    done = build.branch(t.Binary("==", waiting, t.Integer(0)), [t.Break()])
    rounds = t.ForIn(
        writer.variable(build.bits(32))[0],
        t.Range(t.Integer(1), t.Integer(width)),
        build.block([done, declare_ready, *find_ready, *emit_one]),
    )
    plain = [statement for group in groups if group.is_parsed for statement in _emit(group)]
    choose = build.branch(build.joined("||", unordered), [rounds], plain)
    return build.block([declare_waiting, *gather, choose])
