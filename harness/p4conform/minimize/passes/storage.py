"""Passes that keep values in fewer or lighter places."""

from collections.abc import Iterator
from dataclasses import replace

from p4conform.edit.operands import is_lvalue
from p4conform.minimize.passes.editing import (
    CALLABLES,
    spliced,
    substituted,
    swept,
)
from p4conform.minimize.passes.isolation import sites
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find


def use_lighter_hosts(subject: Subject) -> Iterator[t.Program]:
    """Where nothing runs, a control may as well be an action, and a field a parameter."""
    if subject.script.packets:
        return
    for place, control in find(subject.program, t.Control):
        if not control.locals:
            yield place.replaced_by(t.Action(control.name, control.parameters, control.body))
    records = {record.name: record for _, record in find(subject.program, t.Record)}
    for place, parameter in find(subject.program, t.Parameter):
        if record := records.get(getattr(parameter.type, "name", "")):
            parts = [replace(parameter, type=f.type, name=f.name) for f in record.fields]
            names: dict[t.Node, t.Node] = {
                t.Member(t.Name(parameter.name), part.name): t.Name(part.name) for part in parts
            }
            yield swept(substituted(place.replaced_by(*parts), names))


def use_parameters(subject: Subject) -> Iterator[t.Program]:
    """Where nothing runs, a parameter may stand for any value of its type."""
    if subject.script.packets:
        return
    for place, host in find(subject.program, (*CALLABLES, t.Control, t.Parser)):
        name = f"v{len(host.parameters)}"
        for within, cast in find(host, t.Cast):
            parameters = (*host.parameters, t.Parameter(t.Direction.IN, cast.type, name))
            yield place.replaced_by(
                replace(within.replaced_by(t.Name(name)), parameters=parameters)
            )


def use_plain_effects(subject: Subject) -> Iterator[t.Program]:
    """Replace `exit` or a call of an extern, which may only be there to be seen, by a write."""
    site = next(sites(subject), None)
    if site is None:
        return
    own = {node.name for _, node in find(subject.program, t.Action | t.Function)}
    fields = [field.name for field in site.extract.type.fields if isinstance(field.type, Bits)]
    for place, statement in find(subject.program, t.CallStatement | t.Exit):
        callee = statement.call.callee if isinstance(statement, t.CallStatement) else None
        if callee is None or (isinstance(callee, t.Name) and callee.name not in own):
            for name in fields[:2]:
                yield place.replaced_by(t.Assignment(t.Member(site.header, name), t.Integer(1)))


def unify_places(subject: Subject) -> Iterator[t.Program]:
    """Where a value is only copied from one l-value to another, use one of them for both."""
    for place, node in find(subject.program, t.Assignment | t.Variable):
        match node:
            case t.Assignment(target, value, None) if is_lvalue(value):
                rest = spliced(place)
                yield substituted(rest, {value: target})
                yield substituted(rest, {target: value})
            case t.Variable(_, name, t.Node() as value) if is_lvalue(value):
                yield substituted(spliced(place), {t.Name(name): value})


def reuse_fields(subject: Subject) -> Iterator[t.Program]:
    """Use one field or variable for two of the same type, so that the other can go."""
    places: dict[object, list[t.Expression]] = {}
    for place, node in find(subject.program, t.Member | t.Name):
        type_ = subject.type_of(node)
        if isinstance(type_, Bits) and is_lvalue(node) and place.field != "callee":
            alike = places.setdefault(type_, [])
            if node not in alike:
                alike.append(node)
    for alike in places.values():
        fields = [node for node in alike if isinstance(node, t.Member)][:2]
        for old in alike:
            for new in fields:
                if new != old and (
                    isinstance(old, t.Name) or old not in fields[: fields.index(new)]
                ):
                    yield substituted(subject.program, {old: new})
