"""Passes that put a part, or a constant, in the place of the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from p4conform.minimize.passes.editing import (
    CALLABLES,
    LITERALS,
    bit_type,
    contents,
    is_lvalue,
    literal,
    operands,
    spliced,
    substituted,
    swept,
)
from p4conform.minimize.passes.isolation import sites
from p4conform.minimize.subject import Subject
from p4interp.core.types import Bits, Simple
from p4interp.syntax import tree as t
from p4interp.syntax.walk import Place, find, rewrite, walk

_OPPOSITES = {"<": ">=", ">": "<=", "==": "!=", ">=": "<", "<=": ">", "!=": "=="}


def keep_one_branch(subject: Subject) -> Iterator[t.Program]:
    """Replace a conditional, a loop, a nested block or a `select` by one of its ways."""
    for place, node in find(subject.program, t.Node):
        match node:
            case t.If(test, then, otherwise):
                yield from _each_branch(place, test, (then, otherwise))
            case t.Switch(test, cases):
                yield from _each_branch(place, test, [case.body for case in cases])
            case t.For(initializers, _, _, body):
                yield spliced(place, *initializers, *contents(body))
            case t.ForIn(variable, t.Range(first) | t.TupleExpression((first, *_)), body):
                yield spliced(place, replace(variable, initializer=first), *contents(body))
            case t.Block(statements) if place.offset is not None:
                yield place.replaced_by(*statements)
            case t.Select(_, cases):
                for state in dict.fromkeys(case.state for case in cases):
                    yield place.replaced_by(state)


def _each_branch(
    place: Place[t.Program], test: t.Expression, branches: Sequence[t.Statement | None]
) -> Iterator[t.Program]:
    """Alone, and then after the tables that the test applies."""
    applied = [
        t.CallStatement(call)
        for _, call in find(test, t.Call)
        if isinstance(call.callee, t.Member) and call.callee.name == "apply"
    ]
    for branch in filter(None, branches):
        yield spliced(place, *contents(branch))
        if applied:
            yield spliced(place, *applied, *contents(branch))


def drop_braces(subject: Subject) -> Iterator[t.Program]:
    for place, block in find(subject.program, t.Block):
        if isinstance(place.parent, t.If | t.For | t.ForIn) and len(block.statements) == 1:
            yield place.replaced_by(*block.statements)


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


def keep_only_call(subject: Subject) -> Iterator[t.Program]:
    """Replace a statement by a call within it, for its side effects."""
    for place, node in find(subject.program, t.Assignment | t.If | t.Switch | t.Variable):
        for part in ("value", "condition", "subject", "initializer"):
            for call in walk(getattr(node, part, None) or t.Empty()):
                if isinstance(call, t.Call) and getattr(call.callee, "name", "") != "isValid":
                    yield place.replaced_by(t.CallStatement(call))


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


def hoist_operands(subject: Subject) -> Iterator[t.Program]:
    """Replace an expression by one within it, cast if need be."""
    for place, outer in operands(subject.program):
        if isinstance(outer, t.Member) or (not isinstance(outer, t.Index) and is_lvalue(outer)):
            continue
        wanted = subject.type_of(outer)
        for within, inner in operands(outer):
            if inner is outer or len(within.ancestors) > 3:
                continue
            found = subject.type_of(inner)
            if isinstance(inner, t.Integer) and subject.is_well_typed:
                continue
            if wanted is None or found is None or found == wanted:
                yield place.replaced_by(inner)
            elif isinstance(wanted, Bits) and isinstance(found, Bits):
                yield place.replaced_by(inner)
                yield place.replaced_by(t.Cast(bit_type(wanted), inner))
    for place, part in find(subject.program, t.Slice | t.OffsetSlice):
        yield place.replaced_by(part.base)


def drop_negations(subject: Subject) -> Iterator[t.Program]:
    """Turn `!(a < b)` into `a >= b`, and an `if` with only an `else` into its opposite."""
    for place, node in find(subject.program, t.Unary | t.If):
        match node:
            case t.Unary("!", t.Binary(operator, left, right)) if operator in _OPPOSITES:
                yield place.replaced_by(t.Binary(_OPPOSITES[operator], left, right))
            case t.If(t.Binary(operator, left, right), t.Block(()), t.Node() as otherwise):
                if operator in _OPPOSITES:
                    yield place.replaced_by(
                        t.If(t.Binary(_OPPOSITES[operator], left, right), otherwise)
                    )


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
        values = [subject.value_of(key) for key in select.expressions]
        if None not in values:
            keyset = tuple(t.Integer(value or 0) for value in values)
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
