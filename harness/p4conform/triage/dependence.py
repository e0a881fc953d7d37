"""Faults that lie between two statements, and in neither of them.

Any two statements that depend on one another can show such a fault, so their constructs say nothing
of it. The reference tells which kind it is, by running the case without one write after another.
"""

from __future__ import annotations

from collections.abc import Iterator

from p4conform.minimize.execution import field_bits
from p4conform.minimize.passes.editing import operands, spliced
from p4conform.minimize.subject import Subject
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find

_TESTS = (t.KeyElement, t.If, t.Switch, t.Select)


def stale_read(subject: Subject) -> str | None:
    """Whether the target's result is the reference's when a read misses an earlier write."""
    for place, write in _writes(subject):
        readers = _readers(subject, write)
        if readers and not subject.watches(write.target):
            if subject.edited(spliced(place)).behaviour != _observed(subject):
                continue
            if any(isinstance(reader.node, _TESTS) for reader in readers):
                return "stale read in a test"
            is_near = any(reader.parent is place.parent for reader in readers)
            return "stale read in one block" if is_near else "stale read"
    return None


def needless_write(subject: Subject) -> str | None:
    """Whether the fault needs a write that has no part in the right result."""
    for place, write in _writes(subject):
        if subject.edited(spliced(place)).behaviour == subject.behaviour:
            return "write after read" if _readers(subject, write) else "unrelated write"
    return None


def _writes(subject: Subject) -> Iterator[tuple[Place[t.Program], t.Assignment]]:
    """Those that ran, but for the choice of a port."""
    if isinstance(subject.root, t.Program) and subject.execution:
        for place, write in find(subject.root, t.Assignment):
            is_port = "egress_" in getattr(write.target, "name", "")
            if write.position in subject.execution.reached and not is_port:
                yield place, write


def _readers(subject: Subject, write: t.Assignment) -> list[Place[t.Program]]:
    """The other statements and keys that read what it writes."""
    readers = []
    for place, operand in operands(subject.program):
        if operand == write.target:
            while place.above and not isinstance(place.node, t.Statement | t.KeyElement | t.Select):
                place = place.above
            readers.append(place)
    return [reader for reader in readers if reader.node is not write]


def _observed(subject: Subject) -> object:
    """What the target sent, in the form of `Subject.behaviour`."""
    mismatch = subject.judgement.mismatch if subject.judgement else None
    if mismatch is None or not mismatch.allowed:
        return frozenset()
    sent = tuple(
        tuple(field_bits(seen.data, span) for span in due.fields if span.name in subject.watched)
        for due, seen in zip(mismatch.allowed[0], mismatch.observed, strict=False)
    )
    return frozenset({sent})
