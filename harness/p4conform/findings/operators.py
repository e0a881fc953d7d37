"""Experiments that tell which operators of a reduced case are at fault, and by what name.

An operator is cleared if the fault stays when others take its place. One that is not cleared is
named after the plainest operator that shows the fault too, so that `a |-| b` on signed operands
and `a - b` are one finding if subtraction is wrong.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random
from typing import NamedTuple

import p4stf
from p4conform.findings.dependence import is_unwritten
from p4conform.minimize.execution import field_bits
from p4conform.minimize.passes.editing import with_field
from p4conform.minimize.passes.headers import unsigned
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite, walk

Trial = Callable[[Subject], bool | None]
"""Whether a variant keeps the fault. None if it may not be run, as when it is not well-typed."""

_ARITHMETIC = ("^", "+", "-", "|", "&", "*", "|+|", "|-|", "<<", ">>", "/", "%")
"""Those that lose least of a wrong operand come first."""
_COMPARISONS = ("==", "!=", "<", ">", "<=", ">=")
_LOGIC = ("&&", "||", "==", "!=")
_NAMES = {">": "<", ">=": "<=", "|+|": "saturation", "|-|": "saturation"}
"""Compilers swap the operands of a comparison, and build both saturations from one clamp."""
_BUILT_ON = {"|+|": "+", "|-|": "-"}
_READ_THE_SIGN = ("<", "<=", ">>")
_KEPT, _LOST = 3, 2
"""How many other operators must keep a fault to clear one, or lose it to convict one. A rival may
keep it by having a fault of its own."""
_MORE_PACKETS = 12
_SPILL = "neighbouring field"


class Operation(NamedTuple):
    operator: str
    signed: bool

    @property
    def name(self) -> str:
        plain = _NAMES.get(self.operator, self.operator)
        if self.signed and plain in _READ_THE_SIGN:
            return "sign"
        return f"signed {plain}" if self.signed else plain

    @property
    def possible_names(self) -> set[str]:
        return {self.name, Operation(self.operator, False).name}


def operation(subject: Subject, node: t.Node) -> Operation | None:
    """What a node computes at run time, if that is one of the operators that have rivals."""
    match node:
        case t.Binary(operator, operand) | t.Assignment(operand, _, str(operator)):
            pass
        case t.Unary("-" as operator, operand):
            pass
        case _:
            return None
    type_ = subject.type_of(operand)
    is_folded = isinstance(node, t.Expression) and subject.constant_of(node) is not None
    if is_folded or operator == "++":
        return None
    if isinstance(type_, Bits):
        return Operation(operator, type_.signed)
    return Operation(operator, False) if type_ in (Simple.BOOL, Simple.INTEGER) else None


def operations(subject: Subject) -> list[Operation]:
    """Without those that only make a loop go round."""
    root = _tree(subject)
    heads = (part for _, loop in find(root, t.For) for part in (loop.condition, *loop.updates))
    looping = {id(node) for head in heads for node in walk(head)}
    found = (operation(subject, node) for node in walk(root) if id(node) not in looping)
    return sorted(set(filter(None, found)))


def guilty_operators(subject: Subject, trial: Trial) -> list[str]:
    guilty = [each for each in operations(subject) if _matters(subject, each, trial)]
    names = sorted({_plainest(subject, each, trial).name for each in guilty})
    return [*names, _SPILL] if names and all(_spills(subject, each) for each in guilty) else names


def _spills(subject: Subject, guilty: Operation) -> bool:
    """Whether the wrong field has nothing to do with the operation's result."""
    if guilty.operator not in _ARITHMETIC or not is_unwritten(subject):
        return False
    rivals = (_swapped(subject, guilty, rival) for rival in _ARITHMETIC)
    return all(each.behaviour in (subject.behaviour, None) for each in rivals)


def _matters(subject: Subject, tried: Operation, trial: Trial) -> bool:
    """One that no rival can stand in for is given the benefit of the doubt."""
    rivals = next(kin for kin in (_ARITHMETIC, _COMPARISONS, _LOGIC) if tried.operator in kin)
    kept = lost = 0
    for rival in rivals:
        if rival == tried.operator or rival in _BUILT_ON:
            continue
        other = _swapped(subject, tried, rival)
        if rivals is _ARITHMETIC:
            keeps = _on_more_packets(other, trial)
        else:
            # A test must go the same way as before, or what it guards is not run at all.
            keeps = trial(other) if other.behaviour == subject.behaviour else None
        kept, lost = kept + (keeps is True), lost + (keeps is False)
        if kept == _KEPT or lost == _LOST:
            break
    return lost > 0 and kept < _KEPT


def _plainest(subject: Subject, guilty: Operation, trial: Trial) -> Operation:
    is_carry = _is_off_by_a_carry(subject)
    if guilty.signed:
        other = subject.edited(unsigned(_tree(subject)))
        if _on_more_packets(other, trial):
            subject, guilty = other, guilty._replace(signed=False)
    base = _BUILT_ON.get(guilty.operator)
    if base and _on_more_packets(other := _swapped(subject, guilty, base), trial):
        subject, guilty = other, guilty._replace(operator=base)
    may_be_sum = guilty.operator == "-" and is_carry
    if may_be_sum and _on_more_packets(_swapped(subject, guilty, "+"), trial):
        return guilty._replace(operator="+")
    return guilty


def _swapped(subject: Subject, tried: Operation, rival: str) -> Subject:
    def swap(node: t.Node) -> t.Node:
        if operation(subject, node) != tried:
            return node
        if isinstance(node, t.Unary):
            return t.Binary(rival, t.Integer(1), node.operand)
        return with_field(node, "operator", rival)

    return subject.edited(rewrite(_tree(subject), swap))


def _tree(subject: Subject) -> t.Node:
    return subject.root or t.Empty()


def _on_more_packets(subject: Subject, trial: Trial) -> bool | None:
    """Another operator may need other operands to show the fault, and packets cost little."""
    commands = subject.script.commands
    keeps = trial(subject.edited(p4stf.Script((*commands, *_variations(subject.script)))))
    return trial(subject) if keeps is None else keeps


def _variations(script: p4stf.Script) -> Iterator[p4stf.Packet]:
    chance = Random(0)
    for packet in script.packets[-1:]:
        for _ in range(_MORE_PACKETS):
            data = (chance.choice((byte, 0xFF, chance.randrange(256))) for byte in packet.data)
            yield replace(packet, data=bytes(data))


def _is_off_by_a_carry(subject: Subject) -> bool:
    """Whether the wrong field is too large or too small by one bit, or by one in each byte."""
    mismatch = subject.judgement.mismatch if subject.judgement else None
    if mismatch is None or not mismatch.allowed:
        return False
    for allowed, sent in zip(mismatch.allowed[0], mismatch.observed, strict=False):
        for span in allowed.fields:
            if span.name in subject.watched:
                error = field_bits(sent.data, span) - field_bits(allowed.data, span)
                bits = min((sign * error % (1 << span.width)).bit_count() for sign in (1, -1))
                return bits <= max(1, span.width // 16)
    return False
