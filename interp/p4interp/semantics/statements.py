"""Statements."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from p4interp.core import tree as c
from p4interp.core.types import ArrayType, Bits, ListType, annotation
from p4interp.rules import declare
from p4interp.semantics import flow, layout
from p4interp.semantics.access import Writer, reader, writer
from p4interp.semantics.concurrency import atomic
from p4interp.semantics.flow import Thunk, nothing, raising
from p4interp.semantics.layout import Value
from p4interp.semantics.lost_writes import undoable
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.observers import EventKind, PartKind
from p4interp.semantics.operators import mask, operate, sign_bit
from p4interp.semantics.places import Address, Place, cells_named, fixed_place, place
from p4interp.semantics.wording import show, spell
from p4interp.values.scalar import Scalar, equal, less

_ASSIGNMENT = "Assignment statement"
_FOR = "For statement"
_SWITCH = "Notes common to all switch statements"

_JUMPS: dict[c.JumpKind, tuple[type[flow.Signal], str]] = {
    c.JumpKind.EXIT: (
        flow.Exit,
        declare(
            "statement.exit",
            "`exit` ends the current action and control, and all their callers.",
            section="Exit statement",
        ).id,
    ),
    c.JumpKind.BREAK: (
        flow.Break,
        declare("statement.break", "`break` ends the loop at once.", section=_FOR).id,
    ),
    c.JumpKind.CONTINUE: (
        flow.Continue,
        declare("statement.continue", "`continue` skips the rest of the body.", section=_FOR).id,
    ),
}
_COPY = declare(
    "statement.assign-compound-value",
    "Assigning a compound value copies all its parts, with validity bits and `nextIndex`.",
    section=_ASSIGNMENT,
).id
_CHANGING_STACK = declare(
    "unspecified.loop-over-changing-stack",
    "A loop over a stack or array may copy it first, or read each element as its turn comes.",
    section=_FOR,
).id
_FALL_THROUGH = declare(
    "switch.fall-through", "A label with no block shares the next block.", section=_SWITCH
).id
_DEFAULT = declare(
    "switch.default", "If no label is equal, the `default` case runs.", section=_SWITCH
).id
_NO_CASE = declare(
    "switch.no-case", "If no label is equal and none is `default`, nothing runs.", section=_SWITCH
).id


def sequence(steps: Sequence[Thunk]) -> Thunk:
    if len(steps) <= 1:
        return steps[0] if steps else nothing

    def run() -> None:
        for step in steps:
            step()

    return run


def compile_all(m: Machine, statements: Iterable[c.Statement]) -> Thunk:
    return sequence([m.compile(statement) for statement in statements])


@compiles(c.Block)
def block(m: Machine, node: c.Block) -> Thunk:
    run = atomic(m, node.annotations, node.position, compile_all(m, node.statements))
    # A program translated from P4_14 marks with `@rule("id")` where a rule of its own applies.
    marked = annotation(node.annotations, "rule")
    return m.noting(str(marked.arguments[0]), node.position, run) if marked else run


@compiles(c.Evaluate)
def evaluate(m: Machine, node: c.Evaluate) -> Thunk:
    return undoable(m, node, m.compile(node.expression))


@compiles(c.Declare)
@executes("statement.declare", section="Variables")
def declare_variable(m: Machine, node: c.Declare) -> Thunk:
    """A variable starts anew each time: with its initializer, or unset with invalid headers."""
    variable, store = node.variable, m.store
    cell = m.storage.cell_of(variable)
    if node.initializer is not None:
        target = fixed_place(variable.type, cell, node.position)
        run = undoable(m, node, _store(m, target, variable.name, m.compile(node.initializer)))
        return m.counting(_COPY, node.position, run) if layout.is_compound(variable.type) else run
    blank = m.storage.blank_of(variable.type, variable.annotations)
    cells = slice(cell, cell + len(blank))
    return partial(store.__setitem__, cells, blank)


@compiles(c.Assign)
def assignment(m: Machine, node: c.Assign) -> Thunk:
    return undoable(m, node, (assign if node.operator is None else compound_assign)(m, node))


@executes("statement.assign", section=_ASSIGNMENT)
def assign(m: Machine, node: c.Assign) -> Thunk:
    """The left side is evaluated first. It gets the value of the right, until its next write."""
    run = _store(m, place(m, node.target), spell(node.target), m.compile(node.value))
    return m.noting(_COPY, node.position, run) if layout.is_compound(node.target.type) else run


@executes("statement.compound-assign", section=_ASSIGNMENT)
def compound_assign(m: Machine, node: c.Assign) -> Thunk:
    """`a += b` is `a = a + b`, with `a` evaluated only once."""
    assert node.operator is not None
    target = place(m, node.target)
    load, write = reader(m, target), _told(m, target, spell(node.target))
    address = Address(0)
    operation = c.Binary(
        target.type, node.operator, node.target, node.value, position=node.position
    )
    value = operate(m, operation, lambda: load(address), m.compile(node.value))

    def run() -> None:
        nonlocal address
        address = target.locate()
        write(address, value())

    return run


def _store(m: Machine, target: Place, name: str, value: Thunk) -> Thunk:
    write, locate, address = _told(m, target, name), target.locate, target.fixed
    plain = not layout.is_compound(target.type) and target.sliced_width is None
    if address is None or not plain or m.detailed:
        return lambda: write(locate(), value())
    store, cell, header = m.store, address.cell, address.header

    def run() -> None:
        result = value()
        if header < 0 or store[header] == 1:
            store[cell] = result
        else:
            write(address, result)

    return run


def _told(m: Machine, target: Place, name: str) -> Writer:
    write = writer(m, target)
    if not m.detailed:
        return write

    def told(address: Address, value: Value) -> None:
        shown = show(target.type, value, m.program.program.errors)
        m.tell(EventKind.WRITE, target.position, f"{name} = {shown}")
        write(address, value)

    return told


def _arm(m: Machine, node: c.Node, label: str, body: c.Statement | None) -> Thunk:
    run = m.compile(body) if body is not None else nothing
    run = m.telling(EventKind.BRANCH, node.position, label, run)
    return m.covered(PartKind.BRANCH, node.position, label, run)


@compiles(c.If)
@executes("statement.if", section="Conditional statement")
def conditional(m: Machine, node: c.If) -> Thunk:
    """The first statement runs if the condition is true, and the second if it is false."""
    condition, branch = m.compile(node.condition), m.flow.branch
    then, otherwise = _arm(m, node, "then", node.then), _arm(m, node, "else", node.otherwise)
    return lambda: branch(condition(), then, otherwise)


@compiles(c.Switch)
def switch(m: Machine, node: c.Switch) -> Thunk:
    on_action = isinstance(node.selector, c.Member) and isinstance(node.selector.base, c.ApplyTable)
    return (switch_on_action if on_action else switch_on_value)(m, node)


@executes("switch.action-run", section="Switch statement with `action_run` expression")
def switch_on_action(m: Machine, node: c.Switch) -> Thunk:
    """The case of the action that the table ran is chosen, whether it hit or missed."""
    return _switch(m, node)


@executes("switch.value", section="Switch statement with integer or enumerated type expression")
def switch_on_value(m: Machine, node: c.Switch) -> Thunk:
    """The case whose label equals the value is chosen, and no other runs after it."""
    return _switch(m, node)


def _switch(m: Machine, node: c.Switch) -> Thunk:
    selector, first = m.compile(node.selector), m.flow.first
    cases: list[tuple[Thunk, Thunk]] = []
    otherwise = None
    for case in node.cases:
        body = _arm(m, case, "case", case.body)
        for index, label in enumerate(case.labels, 1):
            run = (
                body if index == len(case.labels) else m.noting(_FALL_THROUGH, case.position, body)
            )
            if label is None:
                otherwise = m.noting(_DEFAULT, case.position, run)
            else:
                cases.append((m.compile(label), run))
    fallback = otherwise or m.noting(_NO_CASE, node.position, _arm(m, node, "no case", None))

    def choose() -> None:
        value = selector()
        first(((equal(value, label()), body) for label, body in cases), fallback)

    return choose


def _loop_body(m: Machine, body: c.Statement) -> Thunk:
    return m.flow.catching(flow.Continue, m.repeated(lambda: m.compile(body)))


@compiles(c.For)
@executes("statement.for", section=_FOR)
def for_loop(m: Machine, node: c.For) -> Thunk:
    """The condition is tested before each iteration, and the update runs after it."""
    initial, condition = compile_all(m, node.initial), m.compile(node.condition)
    body = _loop_body(m, node.body)
    update, branch, stop = compile_all(m, node.update), m.flow.branch, raising(flow.Break)

    def iteration() -> None:
        branch(condition(), nothing, stop)
        body()
        update()

    return sequence([initial, m.flow.loop(iteration)])


@compiles(c.ForIn)
def for_in(m: Machine, node: c.ForIn) -> Thunk:
    body = _loop_body(m, node.body)
    if isinstance(node.collection, c.Range):
        return for_range(m, node, node.collection, body)
    return for_elements(m, node, node.collection, body)


@executes("statement.for-range", section=_FOR)
def for_range(m: Machine, node: c.ForIn, bounds: c.Range, body: Thunk) -> Thunk:
    """The bounds are evaluated once, and the body runs for each value from one to the other."""
    low, high, type_ = m.compile(bounds.low), m.compile(bounds.high), bounds.low.type
    store, variable, branch = m.store, m.storage.cell_of(node.variable), m.flow.branch
    flip, keep, stop = sign_bit(type_), mask(node.variable.type), raising(flow.Break)
    # In the store, a flow that looks at what a round has changed sees the count too.
    count = m.storage.cell_of(c.Variable("", Bits(keep.bit_length() + 1), position=node.position))
    last: Scalar = 0

    def iteration() -> None:
        current = store[count]
        branch(less(last, current), stop, nothing)
        store[variable], store[count] = (current ^ flip) & keep, (current & keep) + 1
        body()

    loop = m.flow.loop(iteration)

    def run() -> None:
        nonlocal last
        store[count] = low() ^ flip
        last = high() ^ flip
        loop()

    return run


@executes("statement.for-elements", section=_FOR)
def for_elements(m: Machine, node: c.ForIn, collection: c.Expression, body: Thunk) -> Thunk:
    """The collection is evaluated once, and the body runs on a copy of each element in order."""
    value, type_ = m.compile(collection), node.variable.type
    target = fixed_place(type_, m.storage.cell_of(node.variable), node.position)
    write = writer(m, target)
    cells = cells_named(m, collection) if isinstance(collection.type, ArrayType) else None
    stride = layout.size(type_)

    def current(first: int) -> Value:
        return layout.value_of(type_, m.store[first : first + stride])

    def run() -> None:
        reads_late: Scalar | None = None
        for index, element in enumerate(_elements(m, collection, value())):
            if cells and (now := current(cells.start + index * stride)) != element:
                if reads_late is None:
                    reads_late = m.either(_CHANGING_STACK, node.position)
                element = layout.merge(reads_late, now, element)
            write(target.locate(), element)
            body()

    return m.flow.catching(flow.Break, run)


def _elements(m: Machine, collection: c.Expression, value: Value) -> Iterable[Value]:
    if isinstance(collection.type, ListType):
        return m.elements(value, collection.position)
    return layout.split(collection.type, value)


@compiles(c.Return)
@executes("statement.return", section="Return statement")
def return_statement(m: Machine, node: c.Return) -> Thunk:
    """`return` ends the action, function or control that contains it."""
    m.compiled.returns += 1
    leave = m.telling(EventKind.BRANCH, node.position, "return", raising(flow.Return))
    if node.value is None:
        return leave
    result = fixed_place(node.value.type, m.compiled.result_cell, node.position)
    return sequence([_store(m, result, "result", m.compile(node.value)), leave])


@compiles(c.Jump)
def jump(m: Machine, node: c.Jump) -> Thunk:
    signal, rule = _JUMPS[node.kind]
    leave = m.telling(EventKind.BRANCH, node.position, node.kind.value, raising(signal))
    return m.noting(rule, node.position, leave)
