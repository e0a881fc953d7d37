"""Passes that delete: declarations, statements and items of lists, together with their uses."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from p4conform.minimize.passes.editing import (
    CALLABLES,
    COMPOUND,
    NAMED,
    SIMPLE,
    chunks,
    mentions,
    pruned,
    spliced,
    substituted,
    swept,
    uses,
    with_field,
    without,
)
from p4conform.minimize.subject import Subject
from p4interp.diagnostics import Position
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, find, lists, rewrite, walk

_MANY = 20
_BODIES = ("statements", "locals", "declarations", "then", "otherwise")
_CALLED = (*CALLABLES, t.Table, t.Control, t.Parser, t.Instantiation)
_POSITIONAL = (
    "parameters",
    "arguments",
    "keyset",
    "fields",
    "statements",
    "declarations",
    "locals",
)
"""Lists that other passes shorten, together with whatever must match them."""


def empty_bodies(subject: Subject) -> Iterator[t.Program]:
    """Empty many controls, actions and states at a time, where there are many."""
    owners = find(subject.program, t.Control | t.Action | t.State)
    bodies = [getattr(node, "body", node) for _, node in owners]
    filled = [body.position for body in bodies if body.statements]
    if subject.execution is not None and len(filled) < _MANY:
        return
    for chunk in chunks(len(filled)):
        yield rewrite(subject.program, partial(_emptied, set(filled[chunk])))


def _emptied(positions: set[Position], node: t.Node) -> t.Node:
    is_doomed = isinstance(node, t.Block | t.State) and node.position in positions
    return with_field(node, "statements", ()) if is_doomed else node


def keep_to_errors(subject: Subject) -> Iterator[t.Program]:
    """Of an invalid program, keep the statements that hold an error or lead to one."""
    if (tree := subject.refused) is None:
        return
    kept = {id(node): node for node in tree.nodes(t.Node) if id(node) in tree.around_errors}
    names = set[str]()
    while new := {node.name for node in kept.values() if isinstance(node, _CALLED)} - names:
        names |= new
        users = (n for n in tree.nodes(t.Name | t.NamedType) if n.name in new)
        kept |= {id(place.node): place.node for each in users for place in tree.around(each)}
    positions = {node.position for node in kept.values()}

    def emptied(node: t.Node) -> t.Node:
        if isinstance(node, t.Parser) and node.position not in positions:
            return replace(node, locals=(), states=(t.State("start", (), t.Name("accept")),))
        if isinstance(node, t.Control) and node.position not in positions:
            return replace(node, locals=(), body=t.Block())
        return node

    def is_beside(node: t.Node) -> bool:
        return isinstance(node, (*SIMPLE, *COMPOUND)) and node.position not in positions

    yield pruned(fewer := rewrite(tree.program, emptied), is_beside)
    yield fewer


def without_errors(subject: Subject, positions: Collection[Position]) -> t.Program:
    """Without the innermost statement or declaration that holds each of these errors."""
    assert subject.refused is not None
    tree, doomed = subject.refused, set()
    for position in positions:
        *_, blamed = tree.program, *(n for n in tree.nodes(t.Node) if n.position == position)
        holders = (place.node for place in tree.around(blamed) if place.field in _BODIES)
        doomed.add(next(holders, blamed).position)
    return pruned(tree.program, lambda node: node.position in doomed)


def drop_unused(subject: Subject) -> Iterator[t.Program]:
    yield swept(subject.program, subject.of_errors)


def drop_statements(subject: Subject) -> Iterator[t.Program]:
    """Delete runs of statements, outer and later ones first."""
    for place, node in find(subject.program, t.Block | t.State):
        for chunk in chunks(len(node.statements)):
            kept = without(node.statements, chunk)
            declared = [s.name for s in node.statements[chunk] if isinstance(s, t.Variable)]
            if not any(uses(statement, declared) for statement in kept):
                yield place.replaced_by(replace(node, statements=kept))


def drop_each_statement(subject: Subject) -> Iterator[t.Program]:
    """Delete one that ran at a time, from the end, so that uses go before what they need."""
    for place, statement in reversed(list(find(subject.program, (*SIMPLE, *COMPOUND)))):
        inner = (part for part in walk(statement) if part is not statement)
        if statement.position not in subject.missed and not any(
            isinstance(p, SIMPLE) for p in inner
        ):
            yield spliced(place)


def drop_declarations(subject: Subject) -> Iterator[t.Program]:
    """Delete a declaration with the statements, table items and transitions that name it."""
    program = subject.program
    named = mentions(program)
    for place, node in reversed(list(find(program, (*NAMED, t.Include, t.ErrorDeclaration)))):
        name = getattr(node, "name", "")
        if place.offset is None or place.above is None:
            continue
        if not named[name] or not subject.is_well_typed:
            yield place.replaced_by()
        elif isinstance(node, (*CALLABLES, t.Table, t.Instantiation, t.Variable, t.ValueSet)):
            scope = place.above
            rest = with_field(scope.node, place.field, _others(scope.node, place.field, node))
            yield scope.replaced_by(without_uses(rest, t.Name(name)))
        elif isinstance(node, t.State):
            yield rewrite(
                place.replaced_by(),
                lambda part: t.Name("accept") if part == t.Name(name) else part,  # noqa: B023
            )


def _others(owner: t.Node, field: str, node: t.Node) -> tuple[t.Node, ...]:
    return tuple(item for item in getattr(owner, field) if item is not node)


def without_uses(root: t.Node, used: t.Name | str) -> t.Node:
    """Without the smallest statements and items that use a name, or a field if given as text."""

    def is_use(node: t.Node) -> bool:
        return (
            isinstance(node, t.Member) and node.name == used
            if isinstance(used, str)
            else node == used
        )

    def is_doomed(node: t.Node) -> bool:
        if isinstance(node, COMPOUND):
            heads = (part for part in children(node) if isinstance(part, t.Expression))
            return any(is_use(part) for head in heads for part in walk(head))
        items = (*SIMPLE, t.ActionReference, t.Entry, t.Property, t.SelectCase, t.SwitchCase)
        return isinstance(node, items) and any(map(is_use, walk(node)))

    return pruned(root, is_doomed)


def drop_items(subject: Subject) -> Iterator[t.Node]:
    """Delete cases, entries, table properties, annotations and the items of any other list."""
    assert subject.root is not None
    is_p4_16 = isinstance(subject.root, t.Program)
    for place, node in find(subject.root, t.Node):
        for name, items in lists(node):
            if name not in _POSITIONAL or not (is_p4_16 and subject.is_well_typed):
                for chunk in chunks(len(items)):
                    yield place.replaced_by(with_field(node, name, without(items, chunk)))


def drop_annotations(subject: Subject) -> Iterator[t.Program]:
    """Delete at once all but those that a program may need."""
    yield pruned(
        subject.program,
        lambda node: isinstance(node, t.Annotation) and node.name not in ("name", "field_list"),
    )


def drop_options(subject: Subject) -> Iterator[t.Program]:
    """Delete the parts that the grammar makes optional."""
    for place, node in find(subject.program, t.Node):
        match node:
            case t.If(otherwise=t.Node()):
                yield place.replaced_by(replace(node, otherwise=None))
            case t.Variable(initializer=t.Node()) | t.Instantiation(initializer=(_, *_)):
                yield place.replaced_by(replace(node, initializer=None))
            case t.Assignment(operator=str()):
                yield place.replaced_by(replace(node, operator=None))
            case t.Parameter(default=t.Node()):
                yield place.replaced_by(replace(node, default=None))
            case t.ActionReference(arguments=()):
                yield place.replaced_by(replace(node, arguments=None))
            case t.Call(arguments=arguments) if any(argument.name for argument in arguments):
                positional = tuple(t.Argument(argument.value) for argument in arguments)
                yield place.replaced_by(replace(node, arguments=positional))
            case t.Entry(priority=t.Node()):
                yield place.replaced_by(replace(node, priority=None))
            case t.Property(const=True) | t.EntriesProperty(const=True) | t.Entry(const=True):
                yield place.replaced_by(replace(node, const=False))
            case t.State(transition=t.Node()) if not subject.script.packets:
                yield place.replaced_by(replace(node, transition=None))


def drop_parameters(subject: Subject) -> Iterator[t.Program]:
    """Delete a parameter, its argument in every call, and the statements that use it."""
    for place, owner in find(subject.program, (*CALLABLES, t.Control, t.Parser)):
        for field in ("parameters", "constructor_parameters"):
            parameters = getattr(owner, field, ())
            if field == "parameters" and _is_passed_as_block(subject.program, owner):
                continue
            for index in reversed(range(len(parameters))):
                smaller = with_field(owner, field, without(parameters, index))
                program = place.replaced_by(without_uses(smaller, t.Name(parameters[index].name)))
                yield _without_argument(program, owner.name, field, index, parameters[index].name)


def _is_passed_as_block(program: t.Program, owner: t.Control | t.Parser) -> bool:
    return any(made.type.name == owner.name for _, made in find(program, t.Construct))


def _without_argument(
    program: t.Program, callee: str, field: str, index: int, parameter: str
) -> t.Program:
    instances = {
        instance.name
        for _, instance in find(program, t.Instantiation)
        if getattr(instance.type, "name", "") == callee
    }

    def is_call(node: t.Node) -> bool:
        match node:
            case t.Instantiation(t.NamedType(name)) | t.Construct(t.NamedType(name)):
                return name == callee and field == "constructor_parameters"
            case t.Call(t.Name(name) | t.TypeMember(t.NamedType(name), "apply")):
                return name == callee and field == "parameters"
            case t.Call(t.Member(t.Name(name), "apply")):
                return name in instances and field == "parameters"
            case t.ActionReference(t.Name(name), (_, *_)):
                return name == callee
        return False

    def shorten(node: t.Node) -> t.Node:
        if not is_call(node):
            return node
        kept = tuple(
            argument
            for n, argument in enumerate(getattr(node, "arguments", ()))
            if (argument.name != parameter if argument.name else n != index)
        )
        return with_field(node, "arguments", kept)

    return rewrite(program, shorten)


def drop_keys(subject: Subject) -> Iterator[t.Program]:
    """Delete a key of a table or of a `select`, with its column in every entry or case."""
    for place, select in find(subject.program, t.Select):
        for index in range(count := len(select.expressions)):
            if count > 1:
                smaller = replace(select, expressions=without(select.expressions, index))
                yield place.replaced_by(_without_column(smaller, index, count))
    for place, key in find(subject.program, t.KeyProperty):
        assert place.above is not None
        for index in range(count := len(key.elements)):
            shorter = replace(key, elements=without(key.elements, index))
            table = substituted(place.above.node, {key: shorter})
            yield place.above.replaced_by(_without_column(table, index, count))


def _without_column(root: t.Node, index: int, count: int) -> t.Node:
    def shorten(node: t.Node) -> t.Node:
        if isinstance(node, t.Entry | t.SelectCase) and len(node.keyset) == count > 1:
            return replace(node, keyset=without(node.keyset, index))
        return node

    return rewrite(root, shorten)
