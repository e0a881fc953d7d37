"""Passes that put a constant in the place of an expression, or a plainer one for a constant."""

from collections.abc import Iterator
from dataclasses import replace

from p4conform.edit.build import literal
from p4conform.minimize.passes.editing import (
    LITERALS,
    operands,
    substituted,
)
from p4conform.minimize.subject import Subject
from p4interp.core.types import Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite


def use_computed_values(subject: Subject) -> Iterator[t.Program]:
    """Replace an expression by the value that the reference found for it."""
    for place, expression in operands(subject.program):
        value = subject.value_of(expression)
        if value is None or isinstance(expression, LITERALS):
            continue
        if constant := literal(value, subject.type_of(expression)):
            yield place.replaced_by(constant)


def use_selected_values(subject: Subject) -> Iterator[t.Program]:
    """Replace a mask, a range or a set in a `select` by the very value that was selected on."""
    for _, select in find(subject.program, t.Select):
        values = [(subject.value_of(key), subject.type_of(key)) for key in select.expressions]
        known = (literal(value, type_) for value, type_ in values if value is not None)
        if len(keyset := tuple(filter(None, known))) == len(values):
            for case in select.cases:
                if not all(isinstance(key, (*LITERALS, t.Default)) for key in case.keyset):
                    yield substituted(subject.program, {case: replace(case, keyset=keyset)})


def use_plain_values(subject: Subject) -> Iterator[t.Program]:
    """Replace an expression that has no one value by 1, `true` or `false`."""
    for place, expression in operands(subject.program):
        if isinstance(expression, LITERALS) or subject.value_of(expression) is not None:
            continue
        if subject.is_well_typed:
            type_ = subject.type_of(expression)
            for value in (1, 0) if type_ is Simple.BOOL else (1,):
                if constant := literal(value, type_):
                    yield place.replaced_by(constant)
        else:
            yield place.replaced_by(t.Integer(0))
            yield place.replaced_by(t.Boolean(True))
    for place, keyset in find(subject.program, t.Mask | t.Range):
        yield place.replaced_by(t.DontCare())
        yield place.replaced_by(keyset.value if isinstance(keyset, t.Mask) else keyset.low)


def use_plain_widths(subject: Subject) -> Iterator[t.Program]:
    """Write each width as a number."""

    def plain(node: t.Node) -> t.Node:
        if isinstance(node, t.BitType) and node.width:
            width = subject.constant_of(node.width)
            return node if width is None else replace(node, width=t.Integer(width))
        return node

    yield rewrite(subject.program, plain)


def drop_widths(subject: Subject) -> Iterator[t.Program]:
    """Take the width off a literal."""
    for place, number in find(subject.program, t.Integer):
        if number.width is not None:
            yield place.replaced_by(replace(number, width=None))


def use_least_literals(subject: Subject) -> Iterator[t.Program]:
    """Where nothing runs, values seldom matter, and 1 fits every type."""
    if not subject.script.packets:
        widths = {id(type_.width) for _, type_ in find(subject.program, t.BitType)}
        yield rewrite(
            subject.program,
            lambda node: (
                replace(node, value=1, base=10)
                if isinstance(node, t.Integer) and node.value > 1 and id(node) not in widths
                else node
            ),
        )


def shorten_literals(subject: Subject) -> Iterator[t.Program]:
    for place, number in find(subject.program, t.Integer):
        if number.value > 255 and not isinstance(place.parent, t.BitType | t.VarbitType | t.Slice):
            yield place.replaced_by(replace(number, value=1, base=10))
