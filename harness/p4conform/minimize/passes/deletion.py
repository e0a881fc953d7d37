"""Passes that delete: declarations, statements and items of lists, together with their uses."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from p4conform.minimize.passes.editing import (
    CALLABLES,
    chunks,
    lists,
    mentions,
    pruned,
    spliced,
    uses,
    with_field,
    without,
)
from p4conform.minimize.subject import Subject
from p4interp.diagnostics import Position
from p4interp.syntax import tree as t
from p4interp.syntax.walk import children, find, rewrite, walk

_NAMED = (
    t.Constant, t.Variable, t.Record, t.EnumDeclaration, t.Typedef, t.NewType, t.BlockType,
    t.ExternObject, t.ExternFunction, t.Function, t.Action, t.Instantiation, t.Parser, t.Control,
    t.Table, t.ValueSet, t.State, t.EnumMember,
)  # fmt: skip
_SIMPLE = (t.Assignment, t.CallStatement, t.Exit, t.Break, t.Continue)
_MANY = 20
_COMPOUND = (t.If, t.Switch, t.For, t.ForIn)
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


def drop_unexecuted(subject: Subject) -> Iterator[t.Program]:
    """Delete at once every statement, case and state that no packet reached."""
    if subject.execution is None:
        return
    reached = subject.execution.reached
    known = {part.position for part in subject.execution.trace.parts}

    def is_missed(node: t.Node) -> bool:
        if isinstance(node, t.SwitchCase):
            return bool(node.body and node.body.statements and _is_idle(node.body, reached))
        kinds = (*_SIMPLE, *_COMPOUND, t.Variable)
        return isinstance(node, kinds) and node.position in known and node.position not in reached

    def drop_cases(node: t.Node) -> t.Node:
        if not isinstance(node, t.Select):
            return node
        taken = tuple(case for case in node.cases if case.position in reached)
        return replace(node, cases=taken) if taken else node

    missed = {node.position for node in walk(subject.program) if is_missed(node)}
    # An unreached `return` stays, and so does whatever it names.
    named = mentions(pruned(subject.program, lambda node: node.position in missed))
    watched = {name.rpartition(".")[2] for name in subject.watched}

    def is_doomed(node: t.Node) -> bool:
        return node.position in missed and not (isinstance(node, t.Variable) and named[node.name])

    def is_beside_the_point(node: t.Node) -> bool:
        """The fault may be that the target does run what the reference skips."""
        if node.position not in missed or not isinstance(node, _SIMPLE):
            return False
        return isinstance(node, t.Assignment) and not watched & mentions(node.target).keys()

    yield swept(rewrite(pruned(subject.program, is_doomed), drop_cases))
    yield swept(pruned(subject.program, is_beside_the_point))


def _is_idle(block: t.Block, reached: set[Position]) -> bool:
    return not any(node.position in reached for part in block.statements for node in walk(part))


def empty_bodies(subject: Subject) -> Iterator[t.Program]:
    """Empty many controls, actions and states at a time, where there are many."""
    owners = find(subject.program, t.Control | t.Action | t.State)
    bodies = [getattr(node, "body", node) for _, node in owners]
    filled = [body.position for body in bodies if body.statements]
    if subject.execution is not None and len(filled) < _MANY:
        return
    for chunk in chunks(len(filled)):
        yield swept(rewrite(subject.program, partial(_emptied, set(filled[chunk]))))


def _emptied(positions: set[Position], node: t.Node) -> t.Node:
    is_doomed = isinstance(node, t.Block | t.State) and node.position in positions
    return with_field(node, "statements", ()) if is_doomed else node


def drop_unused(subject: Subject) -> Iterator[t.Program]:
    yield swept(subject.program)


def swept(program: t.Program) -> t.Program:
    """Without what nothing names, and without statements that are left with nothing in them."""
    while True:
        named = mentions(program)
        named.update(("main", "start"))
        for _, node in find(program, t.EnumDeclaration | t.Instantiation):
            if isinstance(node, t.Instantiation):
                named.update(part.name for part in node.initializer or ())
            elif not any(named[member.name] for member in node.members):
                named.update(member.name for member in node.members[:1])
        smaller = pruned(program, lambda node: _is_unused(node, named))  # noqa: B023 - used at once
        if smaller is program or smaller == program:
            return program
        program = smaller


def _is_unused(node: t.Node, named: dict[str, int]) -> bool:
    match node:
        case t.Variable(initializer=t.Node() as initializer) if _calls(initializer):
            return False
        case t.Typedef(type=t.Record(name=name) | t.EnumDeclaration(name=name)) if named.get(name):
            return False
        case t.ErrorDeclaration(members) | t.MatchKindDeclaration(members):
            return not any(named.get(member.name) for member in members)
        case t.Empty() | t.Block(()):
            return True
        case t.If(condition, t.Block(()), None) | t.Switch(condition, ()):
            return not _calls(condition)
    return isinstance(node, _NAMED) and not named.get(node.name)


def _calls(expression: t.Node) -> bool:
    return any(
        isinstance(node, t.Call) and getattr(node.callee, "name", "") != "isValid"
        for node in walk(expression)
    )


def drop_statements(subject: Subject) -> Iterator[t.Program]:
    """Delete runs of statements, outer and later ones first."""
    for place, node in find(subject.program, t.Block | t.State):
        for chunk in chunks(len(node.statements)):
            kept = without(node.statements, chunk)
            declared = [s.name for s in node.statements[chunk] if isinstance(s, t.Variable)]
            if not any(uses(statement, declared) for statement in kept):
                yield place.replaced_by(replace(node, statements=kept))


def drop_dead_assignments(subject: Subject) -> Iterator[t.Program]:
    """Delete at once the assignments to whatever nothing reads, and the fault does not show in."""
    needed = {name.rpartition(".")[2] for name in subject.watched}
    if subject.execution is None or not subject.watched & subject.execution.field_names:
        return
    # What the architecture declares, such as the output port, is read by the architecture.
    declared = {node.name for _, node in find(subject.program, t.Field | t.Variable | t.Parameter)}
    needed |= mentions(subject.program).keys() - declared

    def is_dead(node: t.Node) -> bool:
        return isinstance(node, t.Assignment) and _written(node) not in needed and not _calls(node)

    while True:
        program = swept(pruned(subject.program, is_dead))
        read = {node.name for _, node in find(program, t.Name | t.Member)}
        if read <= needed:
            break
        needed |= read
    yield program


def _written(assignment: t.Assignment) -> str:
    target = assignment.target
    while isinstance(target, t.Slice | t.OffsetSlice | t.Index):
        target = target.base
    return getattr(target, "name", "")


def drop_each_statement(subject: Subject) -> Iterator[t.Program]:
    """Delete one statement at a time, from the end, so that uses go before what they need."""
    for place, statement in reversed(list(find(subject.program, (*_SIMPLE, *_COMPOUND)))):
        if not any(isinstance(part, _SIMPLE) for part in walk(statement) if part is not statement):
            yield spliced(place)


def drop_runs_of_many(subject: Subject) -> Iterator[t.Program]:
    """As `drop_statements`, in a program so large that going one by one would be slow."""
    if sum(1 for _ in find(subject.program, _SIMPLE)) >= 2 * _MANY:
        yield from map(swept, drop_statements(subject))


def drop_declarations(subject: Subject) -> Iterator[t.Program]:
    """Delete a declaration with the statements, table items and transitions that name it."""
    program = subject.program
    named = mentions(program)
    for place, node in reversed(list(find(program, (*_NAMED, t.Include, t.ErrorDeclaration)))):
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
        if isinstance(node, _COMPOUND):
            heads = (part for part in children(node) if isinstance(part, t.Expression))
            return any(is_use(part) for head in heads for part in walk(head))
        items = (*_SIMPLE, t.ActionReference, t.Entry, t.Property, t.SelectCase, t.SwitchCase)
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
    yield pruned(subject.program, lambda node: isinstance(node, t.Annotation))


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
            table = rewrite(place.above.node, lambda n: shorter if n is key else n)  # noqa: B023
            yield place.above.replaced_by(_without_column(table, index, count))


def _without_column(root: t.Node, index: int, count: int) -> t.Node:
    def shorten(node: t.Node) -> t.Node:
        if isinstance(node, t.Entry | t.SelectCase) and len(node.keyset) == count > 1:
            return replace(node, keyset=without(node.keyset, index))
        return node

    return rewrite(root, shorten)
