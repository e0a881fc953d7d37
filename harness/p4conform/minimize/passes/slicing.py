"""Passes that delete much at once, where the reference says that it has no part in the fault."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from p4conform.edit.build import contents
from p4conform.edit.operands import is_lvalue
from p4conform.minimize.needs import idle_statements
from p4conform.minimize.passes.editing import (
    CALLABLES,
    COMPOUND,
    SIMPLE,
    chunks,
    pruned,
    swept,
)
from p4conform.minimize.subject import Subject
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
        if not isinstance(node, t.Select):
            return node
        kept = tuple(case for case in node.cases if case.position not in positions)
        if len(kept) == 1 < len(node.cases):
            return kept[0].state
        return replace(node, cases=kept) if kept else node

    smaller = pruned(program, lambda node: type(node) in kinds and node.position in positions)
    return rewrite(smaller, drop_cases)


def drop_idle_statements(subject: Subject) -> Iterator[t.Program]:
    """Delete the statements that ran to no effect on the fault: all, or all but the choices."""
    for guards in (False, True):
        yield _without(subject.program, _idle(subject, guards=guards))


def slices(subject: Subject) -> Iterator[t.Program]:
    """All that the reference needs for the wrong field; then that with the other ways to write it.

    The second is for a target that goes another way than the reference.
    """
    if subject.execution is None or not isinstance(subject.root, t.Program):
        return
    program = subject.program
    missed = [node for region in _regions(program, subject) for node in region]
    yield swept(_without(program, [*missed, *_idle(subject, guards=False)]))
    skipped = [node for node in _plainly_skipped(subject) if _is_missed(node, subject)]
    simple = (node for top in missed for node in walk(top) if isinstance(node, SIMPLE))
    others = [node for node in simple if not _may_matter(node, subject)]
    yield swept(_without(program, [*skipped, *others, *_idle(subject, guards=True)]))


def _may_matter(statement: t.Node, subject: Subject) -> bool:
    """Of a statement that did not run: whether it may write a watched field, or lead to that."""
    match statement:
        case t.Assignment(target):
            return subject.watches(target) or isinstance(target, t.Name)
        case t.CallStatement(t.Call(t.Member(_, method))):
            return method in ("apply", "extract")
        case t.CallStatement(t.Call(t.Name(name), arguments)) if subject.watches_a_field:
            is_own = any(callee.name == name for _, callee in find(subject.program, CALLABLES))
            return is_own or any(subject.watches(argument.value) for argument in arguments)
    return True


def _idle(subject: Subject, *, guards: bool) -> list[t.Node]:
    """With `guards`, each choice between ways stays, and so does what it reads."""
    if subject.execution is None:
        return []
    statements = [
        node
        for place, node in find(subject.program, (*SIMPLE, *COMPOUND, t.Variable))
        if place.field not in ("initializers", "updates", "variable") and not _takes_bits(node)
    ]
    needed = [s for s in statements if guards and _chooses(s, subject)]
    positions = (frozenset(node.position for node in nodes) for nodes in (statements, needed))
    idle = idle_statements(subject.case, subject.undefined, subject.watched, *positions)
    return [statement for statement in statements if statement.position in idle]


def _chooses(statement: t.Node, subject: Subject) -> bool:
    """Whether it applies a table, or is a test that a write to a watched field stands under."""
    writes = (node.target for node in walk(statement) if isinstance(node, t.Assignment))
    is_guard = isinstance(statement, COMPOUND) and any(map(subject.watches, writes))
    return is_guard or any(getattr(node, "name", "") == "apply" for node in walk(statement))


def _takes_bits(statement: t.Node) -> bool:
    """The passes on headers delete these, and keep the packet in step."""
    callee = statement.call.callee if isinstance(statement, t.CallStatement) else None
    return getattr(callee, "name", "") in ("extract", "advance")
