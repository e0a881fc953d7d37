"""Reduction passes for P4_14. Deleting the items of a list needs no pass of its own."""

from collections.abc import Iterator
from dataclasses import replace

from p4conform.minimize.execution import Extract
from p4conform.minimize.passes.editing import Tree, pruned
from p4conform.minimize.passes.layout import Content, relaid
from p4conform.minimize.subject import Proposal, Subject
from p4interp.diagnostics import Position
from p4interp.p4_14 import tree as p
from p4interp.p4_14.build import mangled
from p4interp.p4_14.symbols import folded
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite, walk
from p4stf import Script

_ROOTS = {"start", "egress", "p4_pe_default"}


def _program(subject: Subject) -> p.Program:
    assert isinstance(subject.root, p.Program)
    return subject.root


def _mentions(root: t.Node) -> set[str]:
    """Namespaces are ignored, which can only keep too much."""
    found = set()
    for node in walk(root):
        match node:
            case t.Name(name) | t.Member(_, name) | p.Invocation(name) | p.Goto(name):
                found.add(name)
            case p.Apply(name) | p.Instance(type_name=name) | p.Clause(calculation=name):
                found.add(name)
    return found


def drop_unused(subject: Subject) -> Iterator[p.Program]:
    """Delete the declarations that nothing leads to, from the parser's start or from egress."""
    program = _program(subject)
    used = set(_ROOTS)

    def is_live(declaration: p.Declaration) -> bool:
        if isinstance(declaration, p.Pragma | p.CalculatedField | p.Handler):
            return True
        if isinstance(declaration, p.Resource):
            tables = [a.values for a in declaration.attributes if a.name == "direct"]
            if any(_mentions(table[0]) <= used for table in tables):
                return True
        return declaration.name in used

    count = 0
    while len(live := list(filter(is_live, program.declarations))) > count:
        count = len(live)
        used.update(*map(_mentions, live))
    yield replace(program, declarations=tuple(live))


def drop_unexecuted(subject: Subject) -> Iterator[p.Program]:
    """Delete the statements of control functions that hold nothing that a packet reaches."""
    program, execution = _program(subject), subject.execution
    if execution is None:
        return
    reached = execution.reached

    def is_idle(node: t.Node) -> bool:
        if not isinstance(node, p.If | p.Apply):
            return False
        applied = [inner for inner in walk(node) if isinstance(inner, p.Apply)]
        calls = any(isinstance(inner, p.Invocation) for inner in walk(node))
        return not calls and reached.isdisjoint(inner.position for inner in applied)

    yield pruned(program, is_idle)


def keep_one_branch(subject: Subject) -> Iterator[p.Program]:
    program = _program(subject)
    controls = {c.name: c for c in program.declarations if isinstance(c, p.Control)}
    for place, node in find(program, p.If | p.Apply | p.Invocation | p.Select):
        match node:
            case p.If(_, then, otherwise):
                yield place.replaced_by(*then)
                yield place.replaced_by(*otherwise)
            case p.Apply(_, branches):
                for branch in branches:
                    yield place.replaced_by(*branch.body)
                    yield place.replaced_by(replace(node, branches=()), *branch.body)
            case p.Invocation(name) if name in controls and not isinstance(place.parent, p.Action):
                yield place.replaced_by(*controls[name].body)
            case p.Select(_, cases):
                yield from (place.replaced_by(case.goto) for case in reversed(cases))


def skip_states(subject: Subject) -> Iterator[p.Program]:
    """Lead past a parser function, straight to where it goes."""
    program = _program(subject)
    for _, state in find(program, p.State):
        for goto in dict.fromkeys(state.gotos):
            if state.name not in ("start", goto.name):
                yield _replaced(program, p.Goto(state.name), goto)


def drop_keys(subject: Subject) -> Iterator[p.Program]:
    """A table without keys runs the action of what was an entry as its default."""
    for place, table in find(_program(subject), p.Table):
        if table.reads:
            yield place.replaced_by(replace(table, reads=()))


def drop_parameters(subject: Subject) -> Iterator[p.Program]:
    """Put a value that the script or a caller gives in the place of a parameter."""
    program = _program(subject)
    for place, action in find(program, p.Action):
        calls = [call for _, call in find(program, p.Invocation) if call.name == action.name]
        for index, parameter in enumerate(action.parameters):
            given = [call.arguments[index] for call in calls if index < len(call.arguments)]
            for command in subject.script.commands:
                entry = getattr(command, "action", None)
                if entry and entry.name == action.name:
                    given += [t.Integer(a.value) for a in entry.arguments if a.name == parameter]
            others = action.parameters[:index] + action.parameters[index + 1 :]
            for value in dict.fromkeys(given or [t.Integer(0)]):
                bound = _replaced(replace(action, parameters=others), t.Name(parameter), value)
                yield _without_argument(place.replaced_by(bound), action.name, index)


def _without_argument(program: p.Program, action: str, index: int) -> p.Program:
    def shorten(node: t.Node) -> t.Node:
        if isinstance(node, p.Invocation) and node.name == action:
            return replace(node, arguments=node.arguments[:index] + node.arguments[index + 1 :])
        return node

    return rewrite(program, shorten)


def inline_actions(subject: Subject) -> Iterator[p.Program]:
    program = _program(subject)
    actions = {a.name: a for _, a in find(program, p.Action) if not a.parameters}
    for place, call in find(program, p.Invocation):
        if call.name in actions and isinstance(place.parent, p.Action):
            yield place.replaced_by(*actions[call.name].body)


def simplify_expressions(subject: Subject) -> Iterator[p.Program]:
    for place, node in find(_program(subject), t.Binary | t.Unary | t.Mask | t.Integer | p.Field):
        match node:
            case t.Binary(_, left, right):
                yield place.replaced_by(left)
                yield place.replaced_by(right)
            case t.Unary(operand=operand) | t.Mask(value=operand):
                yield place.replaced_by(operand)
            case t.Integer(value) if value > 9 and isinstance(place.parent, p.Invocation):
                yield place.replaced_by(t.Integer(1))
            case p.Field(modifiers=modifiers):
                for n in range(len(modifiers)):
                    yield place.replaced_by(
                        replace(node, modifiers=modifiers[:n] + modifiers[n + 1 :])
                    )


def drop_extracts(subject: Subject) -> Iterator[Proposal]:
    """Delete an extract, and the bytes that it took from each packet."""

    def script_without(at: Position) -> Script:
        return relaid(subject, lambda extract, content: [] if extract.position == at else content)

    for place, call in find(_program(subject), p.Invocation):
        if call.name == "extract":
            yield place.replaced_by(), script_without(call.position)


def drop_unused_fields(subject: Subject) -> Iterator[Proposal]:
    """Delete the fields that nothing names. The first stays as padding, to keep whole bytes."""
    program = _program(subject)
    named = _mentions(program) | {name.rpartition(".")[2] for name in subject.watched}
    for place, header in find(program, p.HeaderType):
        unused = {f.name: f.width for f in header.fields if f.name not in named}
        if not unused or header.attributes:
            continue
        widths = dict.fromkeys(unused, 0)
        widths[next(iter(unused))] = sum(folded(w) or 0 for w in unused.values() if w) % 8
        fields = tuple(
            p.Field(field.name, t.Integer(widths[field.name])) if field.name in widths else field
            for field in header.fields
            if widths.get(field.name, 1)
        )
        if fields:
            script = _narrowed(subject, mangled("header", header.name), widths)
            yield place.replaced_by(replace(header, fields=fields)), script


def _narrowed(subject: Subject, type_name: str, widths: dict[str, int]) -> Script:
    def narrow(extract: Extract, content: Content) -> Content:
        if extract.type.name != type_name:
            return content
        return [(name, widths.get(name, width), value) for name, width, value in content]

    return relaid(subject, narrow)


def _replaced(root: Tree, old: t.Node, new: t.Node) -> Tree:
    return rewrite(root, lambda node: new if node == old else node)
