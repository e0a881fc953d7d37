"""Passes that delete much at once, where the reference says that it has no part in the fault."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from p4conform.edit.build import contents
from p4conform.edit.operands import is_lvalue
from p4conform.minimize.passes.editing import (
    COMPOUND,
    SIMPLE,
    calls,
    chunks,
    mentions,
    pruned,
    swept,
)
from p4conform.minimize.subject import Subject, written_name
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, find, rewrite, walk

Region = list[t.Node]
"""Statements of one block that no packet reached, or a case that none took."""
_REACHABLE = (*SIMPLE, *COMPOUND, t.Variable, t.SelectCase)


def drop_unexecuted(subject: Subject) -> Iterator[t.Program]:
    """Delete all that no packet reached.

    The fault may be that the target runs what the reference skips. Then the least likely parts go:
    the ways not taken after a plain comparison, and writes to where the fault does not show.
    """
    program = subject.program
    tops = [node for region in _regions(program, subject) for node in region]
    yield _without(program, tops)
    yield _without(program, [n for n in _plainly_skipped(subject) if _is_missed(n, subject)])
    writes = (node for top in tops for node in walk(top) if isinstance(node, t.Assignment))
    yield _without(program, [write for write in writes if not subject.watches(write.target)])


def drop_unexecuted_regions(subject: Subject) -> Iterator[t.Program]:
    """Delete half of what no packet reached, then quarters, and so on."""
    regions = list(_regions(subject.program, subject))
    for chunk in chunks(len(regions)):
        yield _without(subject.program, [node for region in regions[chunk] for node in region])


def _regions(node: t.Node, subject: Subject) -> Iterator[Region]:
    region = [child for child in children(node) if _is_missed(child, subject)]
    if isinstance(node, t.Select | t.Switch):
        yield from ([case] for case in region)
    elif region:
        yield region
    for child in children(node):
        if not isinstance(child, t.Expression) and not _is_missed(child, subject):
            yield from _regions(child, subject)


def _is_missed(node: t.Node, subject: Subject) -> bool:
    if subject.execution is None:
        return False
    if isinstance(node, t.SwitchCase):
        inside = [part for each in contents(node.body or t.Block()) for part in walk(each)]
        return bool(inside) and subject.execution.reached.isdisjoint(n.position for n in inside)
    return isinstance(node, _REACHABLE) and node.position in subject.execution.missed


def _plainly_skipped(subject: Subject) -> Iterator[t.Node]:
    """What lies behind a failed test of whether a field equals a number."""

    def fails(test: t.Expression) -> bool:
        match test:
            case t.Binary("==", field, t.Integer()):
                return is_lvalue(field) and subject.value_of(test) == 0
            case t.Binary("&&", first):
                return fails(first)
        return False

    for node in walk(subject.program):
        match node:
            case t.If(test, then) if fails(test):
                yield from contents(then)
            case t.Select((field,), cases) if is_lvalue(field):
                if all(isinstance(c.keyset[0], t.Integer | t.Default | t.DontCare) for c in cases):
                    yield from cases


def _without(program: t.Program, doomed: Collection[t.Node]) -> t.Program:
    """A variable stays if something still names it, and so do the cases of an unreached select."""
    positions = {node.position for node in doomed}
    kinds = {type(node) for node in doomed} - {t.Variable, t.SelectCase}

    def drop_cases(node: t.Node) -> t.Node:
        if isinstance(node, t.Select):
            kept = tuple(case for case in node.cases if case.position not in positions)
            return replace(node, cases=kept) if kept else node
        return node

    smaller = pruned(program, lambda node: type(node) in kinds and node.position in positions)
    return rewrite(smaller, drop_cases)


def drop_dead_assignments(subject: Subject) -> Iterator[t.Program]:
    """Delete at once the assignments to whatever nothing reads, and the fault does not show in."""
    yield _live(subject.program, subject)


def _live(program: t.Program, subject: Subject) -> t.Program:
    if subject.execution is None or not subject.watched & subject.execution.field_names:
        return program
    # What the architecture declares, such as the output port, is read by the architecture.
    declared = {node.name for _, node in find(program, t.Field | t.Variable | t.Parameter)}
    needed = mentions(program).keys() - declared

    def is_dead(node: t.Node) -> bool:
        if not isinstance(node, t.Assignment) or subject.watches(node.target):
            return False
        return written_name(node.target) not in needed and not calls(node)

    while True:
        live = swept(pruned(program, is_dead))
        read = {node.name for node in walk(live) if isinstance(node, t.Name | t.Member)}
        if read <= needed:
            return live
        needed |= read
