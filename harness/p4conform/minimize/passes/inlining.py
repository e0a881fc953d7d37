"""Passes that put a definition in the place of its name."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from p4conform.minimize.passes.editing import (
    CALLABLES,
    Tree,
    mentions,
    operands,
    pruned,
    spliced,
    substituted,
    swept,
)
from p4conform.minimize.subject import Subject
from p4interp.syntax import tree as t
from p4interp.syntax.walk import find, rewrite, walk
from p4stf import ActionCall, Add, SetDefault


def inline_definitions(subject: Subject) -> Iterator[t.Program]:
    """Inline constants, type names, and variables with an initializer."""
    for place, node in find(subject.program, t.Constant | t.Variable | t.Typedef | t.NewType):
        if place.offset is None or place.above is None:
            continue
        rest = place.replaced_by()
        match node:
            case t.Constant(type_, name, value) | t.Variable(type_, name, t.Node() as value):
                if not any(s.target == t.Name(name) for _, s in find(rest, t.Assignment)):
                    yield substituted(rest, {t.Name(name): value})
                    yield substituted(rest, {t.Name(name): t.Cast(type_, value)})
            case t.Typedef(type_, name) | t.NewType(type_, name):
                yield substituted(rest, {t.NamedType(name): type_})
    for place, enum in find(subject.program, t.EnumDeclaration):
        if enum.underlying and place.offset is not None:
            named = t.NamedType(enum.name)
            values: dict[t.Node, t.Node] = {
                t.TypeMember(named, member.name): t.Cast(enum.underlying, member.value)
                for member in enum.members
                if member.value
            }
            yield substituted(substituted(place.replaced_by(), values), {named: enum.underlying})


def forward_assignments(subject: Subject) -> Iterator[t.Program]:
    """Delete an assignment, and read its value where later statements read its target."""
    for place, node in find(subject.program, t.Block | t.State):
        for index, statement in enumerate(node.statements):
            match statement:
                case t.Assignment(target, value, None):
                    before, after = node.statements[:index], node.statements[index + 1 :]
                    if (later := _reading(t.Block(after), target, value).statements) != after:
                        yield place.replaced_by(replace(node, statements=before + later))
                case t.Variable(_, name, t.Node() as value):
                    before = (*node.statements[:index], replace(statement, initializer=None))
                    after = node.statements[index + 1 :]
                    later = _reading(t.Block(after), t.Name(name), value).statements
                    yield place.replaced_by(replace(node, statements=before + later))


def _reading(block: t.Block, target: t.Expression, value: t.Expression) -> t.Block:
    """With `value` for each read of `target`, up to the next assignment to it."""
    statements = list(block.statements)
    for index, statement in enumerate(statements):
        if (
            isinstance(statement, t.Assignment)
            and statement.target == target
            and statement.operator
        ):
            statement = t.Assignment(target, t.Binary(statement.operator, value, statement.value))
        else:
            reads = {id(node) for _, node in operands(statement) if node == target}
            statement = rewrite(statement, lambda n: value if id(n) in reads else n)  # noqa: B023
        statements[index] = statement
        if isinstance(statement, t.Assignment) and statement.target == target:
            break
    return t.Block(tuple(statements))


def inline_calls(subject: Subject) -> Iterator[t.Program]:
    """Replace a call of an action or a function by its body."""
    program = subject.program
    callees = {callee.name: callee for _, callee in find(program, CALLABLES)}
    for place, call in find(program, t.Call):
        callee = callees.get(call.callee.name) if isinstance(call.callee, t.Name) else None
        if callee is None or place.above is None:
            continue
        statements = _bound(callee.body, callee.parameters, call.arguments).statements
        result = None
        if statements and isinstance(last := statements[-1], t.Return):
            statements, result = statements[:-1], last.value
        if isinstance(place.parent, t.CallStatement):
            yield swept(spliced(place.above, *statements))
        elif result is not None:
            around = place
            while around.above and not isinstance(around.node, t.Statement):
                around = around.above
            changed = rewrite(around.node, lambda n: result if n is call else n)  # noqa: B023
            if isinstance(changed, t.Statement):
                yield swept(spliced(around, *statements, changed))
            elif not statements:
                yield swept(place.replaced_by(result))


def _bound(body: Tree, parameters: Sequence[t.Parameter], arguments: Sequence[t.Argument]) -> Tree:
    values: dict[t.Node, t.Node] = {t.Name(p.name): p.default for p in parameters if p.default}
    types = {parameter.name: parameter.type for parameter in parameters}
    for parameter, argument in zip(parameters, arguments, strict=False):
        name, value = argument.name or parameter.name, argument.value
        match value, types.get(name):
            case t.Integer(number, None), t.BitType(t.Integer(width), signed):
                value = t.Integer(number, width, signed)
        values[t.Name(name)] = value
    return substituted(body, values)


def call_actions_directly(subject: Subject) -> Iterator[t.Program]:
    """Replace a table's `apply` by a call of an action that the table may run."""
    program = subject.program
    tables = {table.name: table for _, table in find(program, t.Table)}
    for place, statement in find(program, t.CallStatement):
        match statement.call.callee:
            case t.Member(t.Name(name), "apply") if name in tables:
                for call in dict.fromkeys(_possible_calls(subject, tables[name])):
                    yield swept(place.replaced_by(t.CallStatement(call)))


def use_default_actions(subject: Subject) -> Iterator[t.Program]:
    """Leave a table nothing but an action that it may run, as its default."""
    for place, table in find(subject.program, t.Table):
        listed = [each for each in table.properties if isinstance(each, t.ActionsProperty)]
        if any(isinstance(each, t.EntriesProperty) for each in table.properties):
            for call in dict.fromkeys(_possible_calls(subject, table)):
                default = t.Property("default_action", call)
                yield place.replaced_by(replace(table, properties=(*listed, default)))


def _possible_calls(subject: Subject, table: t.Table) -> Iterator[t.Call]:
    listed = {
        reference.name.name: reference.arguments or ()
        for _, actions in find(table, t.ActionsProperty)
        for reference in actions.actions
    }
    for command in subject.script.commands:
        if isinstance(command, Add | SetDefault):
            yield from _installed(command.action, listed)
    for node in walk(table):
        match node:
            case t.Entry(action=t.ActionReference(name, arguments)):
                yield t.Call(name, arguments or ())
            case t.Property("default_action", value):
                yield value if isinstance(value, t.Call) else t.Call(value)
    for action, bound in listed.items():
        yield t.Call(t.Name(action), bound)


def _installed(call: ActionCall, listed: dict[str, tuple[t.Argument, ...]]) -> Iterator[t.Call]:
    if (name := call.name.rpartition(".")[2]) in listed:
        data = tuple(t.Argument(t.Integer(argument.value)) for argument in call.arguments)
        yield t.Call(t.Name(name), listed[name] + data)


def inline_blocks(subject: Subject) -> Iterator[t.Program]:
    """Replace the `apply` of a control, or of a parser of one state, by its body and its locals."""
    found = list(find(subject.program, t.Control | t.Parser))
    blocks = {b.name: b for _, b in found if isinstance(b, t.Control) or len(b.states) == 1}
    for place, caller in found:
        instances = {i.name: i for _, i in find(caller, t.Instantiation)}
        for within, statement in find(caller, t.CallStatement):
            made_with: tuple[t.Argument, ...] = ()
            match statement.call.callee:
                case t.Member(t.Name(name), "apply") if name in instances:
                    made_with = instances[name].arguments
                    callee = blocks.get(getattr(instances[name].type, "name", ""))
                case t.TypeMember(t.NamedType(name), "apply"):
                    callee = blocks.get(name)
                case _:
                    callee = None
            if callee is None:
                continue
            callee = _bound(callee, callee.constructor_parameters, made_with)
            callee = _bound(callee, callee.parameters, statement.call.arguments)
            body = [callee.body] if isinstance(callee, t.Control) else callee.states[0].statements
            merged = spliced(within, *body)
            inlined = place.replaced_by(replace(merged, locals=callee.locals + merged.locals))
            yield swept(inlined)
            # A crash may need statements that do nothing.
            yield pruned(inlined, partial(_declares_or_makes, callee.name))


def _declares_or_makes(name: str, node: t.Node) -> bool:
    if isinstance(node, t.Instantiation):
        return node.type == t.NamedType(name)
    return isinstance(node, t.Control | t.Parser) and node.name == name


def merge_controls(subject: Subject) -> Iterator[t.Program]:
    """Move all that a control does to the end of an earlier one with the same parameters."""
    program = subject.program
    controls = [d for d in program.declarations if isinstance(d, t.Control)]
    for first, second in combinations(controls, 2):
        if second.body.statements and _signature(first) == _signature(second):
            names = tuple(t.Argument(t.Name(parameter.name)) for parameter in first.parameters)
            moved = _bound(second, second.parameters, names)
            body = t.Block(first.body.statements + moved.body.statements)
            merged = replace(first, locals=first.locals + moved.locals, body=body)
            changes = {id(first): merged, id(second): replace(second, locals=(), body=t.Block())}
            if first.body.statements:
                yield t.Program(tuple(changes.get(id(d), d) for d in program.declarations))


def _signature(control: t.Control) -> list[tuple[t.Direction, t.Type]]:
    return [(parameter.direction, parameter.type) for parameter in control.parameters]


def merge_states(subject: Subject) -> Iterator[t.Program]:
    """Append a state to the only one that leads to it, and bypass states that do nothing."""
    for place, parser in find(subject.program, t.Parser):
        states = {state.name: state for state in parser.states}
        named = mentions(parser)
        for state in parser.states:
            if not isinstance(state.transition, t.Name):
                continue
            if (next_ := states.get(state.transition.name)) and named[next_.name] == 1:
                statements = state.statements + next_.statements
                merged = replace(state, statements=statements, transition=next_.transition)
                kept = (merged if s is state else s for s in parser.states if s is not next_)
                yield place.replaced_by(replace(parser, states=tuple(kept)))
            if not state.statements and state.name != "start":
                rest = replace(parser, states=tuple(s for s in parser.states if s is not state))
                yield place.replaced_by(substituted(rest, {t.Name(state.name): state.transition}))


def share_declarations(subject: Subject) -> Iterator[t.Program]:
    """Use one control, parser or type where the program has two, and delete the other."""
    program = subject.program
    declared = [d for d in program.declarations if isinstance(d, t.Control | t.Parser | t.Record)]
    for old in reversed(declared):
        for new in declared:
            if new is not old and _may_stand_for(new, old):
                rest = t.Program(tuple(d for d in program.declarations if d is not old))
                yield substituted(rest, {t.NamedType(old.name): t.NamedType(new.name)})


def _may_stand_for(new: t.Node, old: t.Node) -> bool:
    match new, old:
        case t.Control(locals=(), body=t.Block(())), t.Control(locals=(), body=t.Block(())):
            return _signature(new) == _signature(old)
        case t.Struct(), t.Struct():
            return False  # One struct for headers and metadata looks like the cause of the fault.
        case t.Record(), t.Record():
            return type(new) is type(old) and new.fields == old.fields
    return False
