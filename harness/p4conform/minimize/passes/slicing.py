"""Passes that delete much at once, where the reference says that it has no part in the fault."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from p4conform.edit.build import contents
from p4conform.edit.operands import is_lvalue
from p4conform.minimize.passes.editing import COMPOUND, SIMPLE, chunks, pruned, swept
from p4conform.minimize.subject import Subject
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, find, rewrite, walk

Region = list[t.Node]
"""Statements of one block that no packet reached, or a case that none took."""
_REACHABLE = (*SIMPLE, *COMPOUND, t.Variable, t.SelectCase)


def slices(subject: Subject) -> Iterator[t.Program]:
    """Only what the wrong field needs; then, for a target that goes another way, a safer cut."""
    if subject.execution and isinstance(subject.root, t.Program):
        yield swept(_without(subject.program, [*_unreached(subject), *_idle(subject)]))
        yield swept(_without(subject.program, _plainly_skipped(subject)))


def drop_unexecuted(subject: Subject) -> Iterator[t.Program]:
    """Delete all that no packet reached.

    The fault may be that the target runs what the reference skips. Then the least likely parts go:
    the ways not taken after a plain comparison, and writes to where the fault does not show.
    """
    program, tops = subject.program, _unreached(subject)
    yield _without(program, tops)
    yield _without(program, _plainly_skipped(subject))
    writes = (node for top in tops for node in walk(top) if isinstance(node, t.Assignment))
    yield _without(program, [write for write in writes if not subject.watches(write.target)])


def drop_unexecuted_regions(subject: Subject) -> Iterator[t.Program]:
    """Delete half of what no packet reached, then quarters, and so on."""
    regions = list(_regions(subject.program, subject))
    for chunk in chunks(len(regions)):
        yield _without(subject.program, [node for region in regions[chunk] for node in region])


def _unreached(subject: Subject) -> Region:
    return [node for region in _regions(subject.program, subject) for node in region]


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
    if isinstance(node, t.SwitchCase):
        inside = contents(node.body or t.Block())
        return bool(inside) and _is_missed(inside[0], subject)
    return isinstance(node, _REACHABLE) and node.position in subject.missed


def _plainly_skipped(subject: Subject) -> Region:
    """What lies behind a failed test of whether a field equals a number."""

    def fails(test: t.Expression) -> bool:
        match test:
            case t.Binary("==", field, t.Integer()):
                return is_lvalue(field) and subject.value_of(test) == 0
            case t.Binary("&&", first):
                return fails(first)
        return False

    skipped: Region = []
    for node in walk(subject.program):
        match node:
            case t.If(test, then) if fails(test):
                skipped += contents(then)
            case t.Select((field,), cases) if is_lvalue(field):
                if all(isinstance(c.keyset[0], t.Integer | t.Default | t.DontCare) for c in cases):
                    skipped += cases
    return [node for node in skipped if _is_missed(node, subject)]


def _without(program: t.Program, doomed: Collection[t.Node]) -> t.Program:
    """A variable stays if something still names it, and so do the cases of an unreached select."""
    positions = {node.position for node in doomed}
    kinds = {type(node) for node in doomed} - {t.Variable, t.SelectCase}

    def drop_cases(node: t.Node) -> t.Node:
        if not isinstance(node, t.Select):
            return node
        kept = tuple(case for case in node.cases if case.position not in positions)
        if len(kept) == 1 < len(node.cases):
            return kept[0].state
        return replace(node, cases=kept) if kept else node

    smaller = pruned(program, lambda node: type(node) in kinds and node.position in positions)
    return rewrite(smaller, drop_cases)


def drop_idle_statements(subject: Subject) -> Iterator[t.Program]:
    """Delete the statements that ran to no effect on the fault."""
    yield _without(subject.program, _idle(subject))


def _idle(subject: Subject) -> list[t.Node]:
    if subject.suspicion is None:
        return []
    statements = [
        node
        for place, node in find(subject.program, (*SIMPLE, *COMPOUND))
        if place.field not in ("initializers", "updates") and not _takes_bits(node)
    ]
    idle = subject.suspicion.idle({node.position for node in statements}, subject.ways)
    return [statement for statement in statements if statement.position in idle]


def _takes_bits(statement: t.Node) -> bool:
    """The passes on headers delete these, and keep the packet in step."""
    callee = statement.call.callee if isinstance(statement, t.CallStatement) else None
    return getattr(callee, "name", "") in ("extract", "advance")
