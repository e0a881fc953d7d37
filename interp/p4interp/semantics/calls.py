"""The calling convention, and calls of functions, actions, parsers and controls."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple

from p4interp.core import tree as c
from p4interp.core.types import Simple
from p4interp.diagnostics import Position
from p4interp.instantiation import InstanceRef
from p4interp.rules import declare
from p4interp.semantics import flow, layout
from p4interp.semantics.access import reader, writer
from p4interp.semantics.concurrency import atomic, region
from p4interp.semantics.flow import Thunk, nothing
from p4interp.semantics.hooks import Region
from p4interp.semantics.layout import Value
from p4interp.semantics.lost_writes import undoable
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.observers import EventKind
from p4interp.semantics.places import Address, place
from p4interp.semantics.statements import sequence

_CONVENTION = "Calling convention: call by copy in/copy out"
_COPY_IN = declare(
    "call.copy-in",
    "Arguments are evaluated from left to right, and each value is saved before the next.",
    section=_CONVENTION,
).id
_OUT = declare(
    "call.out-parameter",
    "An `out` parameter starts unset, with its headers invalid.",
    section=_CONVENTION,
).id
_COPY_OUT = declare(
    "call.copy-out",
    "On return, `out` and `inout` parameters are copied to the l-values that were saved.",
    section=_CONVENTION,
).id
_COPY_OUT_ORDER = declare(
    "call.copy-out.order",
    "Parameters are copied out from left to right, so the last of two aliased arguments wins.",
    section=_CONVENTION,
).id
_COPY_OUT_BY_NAME = declare(
    "unspecified.copy-out.named",
    "Named arguments that overlap are copied out in the order of the call, or of the parameters.",
    section=_CONVENTION,
).id
_COPY_OUT_AFTER_EXIT = declare(
    "call.copy-out.exit", "Copy-out still takes place after `exit`.", section="Exit statement"
).id
_COPY_OUT_AFTER_REJECT = declare(
    "unspecified.copy-out.reject",
    "The specification does not say whether a callee that rejects still copies out.",
    section="Sub-parsers",
).id
DONT_CARE = declare(
    "call.dont-care",
    "What is copied out to the argument `_` is dropped.",
    section="Method invocations and function calls",
).id


class Routine(NamedTuple):
    """The body of a function or action, which finds its parameters in their cells."""

    body: Thunk
    result: Thunk


class _CopyOut(NamedTuple):
    run: Thunk
    saved: Callable[[], Address]
    size: int
    rank: int
    """Its parameter's place in the declaration."""

    def overlaps(self, other: _CopyOut) -> bool:
        one, two = self.saved(), other.saved()
        if one.union == two.union >= 0:
            return True
        meet = one.cell < two.cell + other.size and two.cell < one.cell + self.size
        return meet and one.window & two.window != 0


def load(m: Machine, variable: c.Variable) -> Thunk:
    """The cells of a variable, as they are."""
    store, cell = m.store, m.storage.cell_of(variable)
    if not layout.is_compound(variable.type):
        return lambda: store[cell]
    end = cell + layout.size(variable.type)
    return lambda: store[cell:end]


def cells_of(m: Machine, variable: c.Variable) -> int | slice:
    """The index into the store that gets or sets a variable's value."""
    cell = m.storage.cell_of(variable)
    compound = layout.is_compound(variable.type)
    return slice(cell, cell + layout.size(variable.type)) if compound else cell


def uninitialized(m: Machine, variable: c.Variable) -> Value:
    return layout.value_of(variable.type, m.storage.blank(variable.type))


def invoke(
    m: Machine,
    arguments: Iterable[c.Argument],
    parameters: Iterable[c.Variable],
    body: Thunk,
    at: Position,
) -> Thunk:
    """Copy in, run the body, copy out."""
    passed: list[tuple[int | slice, Thunk]] = []
    copies: list[_CopyOut] = []
    names = [parameter.name for parameter in parameters]
    for argument in arguments:
        fetch, copy_out = _pass(m, argument, names.index(argument.parameter.name), at)
        passed.append((cells_of(m, argument.parameter), fetch))
        if copy_out is not None:
            copies.append(copy_out)
    if not passed:
        return body
    if copies:
        body = m.flow.finishing(body, _finish(m, copies, at))
    store = m.store

    def run() -> None:
        # A later argument may call the same callee, so no parameter is set until all are known.
        for target, value in [(target, fetch()) for target, fetch in passed]:
            store[target] = value
        body()

    return m.noting(_COPY_IN, at, run)


def _pass(
    m: Machine, argument: c.Argument, rank: int, at: Position
) -> tuple[Thunk, _CopyOut | None]:
    """How to get an argument's value, and how to copy it out."""
    parameter = argument.parameter
    if argument.value is None:
        blank = uninitialized(m, parameter)
        return m.noting(DONT_CARE, at, m.counting(_OUT, at, lambda: blank)), None
    if parameter.direction in (c.Direction.IN, c.Direction.NONE):
        return m.compile(argument.value), None
    target, final = place(m, argument.value), load(m, parameter)
    read, write = reader(m, target), writer(m, target)
    saved = Address(0)
    blank = uninitialized(m, parameter) if parameter.direction is c.Direction.OUT else None

    def fetch() -> Value:
        nonlocal saved
        saved = target.locate()
        return read(saved) if blank is None else blank

    def copy_out() -> None:
        # An unset scalar stays unset, unless it has to be fitted into a slice.
        write(saved, final() if target.sliced_width is None else m.read(final(), at))

    copy = _CopyOut(copy_out, lambda: saved, layout.size(target.type), rank)
    return (fetch if blank is None else m.noting(_OUT, at, fetch)), copy


def _in_order(m: Machine, copies: list[_CopyOut], at: Position) -> Thunk:
    as_written = sequence([each.run for each in copies])
    crossed = [(one, two) for one, two in combinations(copies, 2) if one.rank > two.rank]
    if not crossed:
        return as_written
    as_declared = sequence([each.run for each in sorted(copies, key=lambda each: each.rank)])

    def run() -> None:
        if any(one.overlaps(two) for one, two in crossed):
            m.flow.branch(m.either(_COPY_OUT_BY_NAME, at), as_declared, as_written)
        else:
            as_written()

    return run


def _finish(
    m: Machine, copies: list[_CopyOut], at: Position
) -> Callable[[type[flow.Signal] | None], None]:
    copy_out = m.noting(_COPY_OUT, at, _in_order(m, copies, at))
    if len(copies) > 1:
        copy_out = m.noting(_COPY_OUT_ORDER, at, copy_out)

    def finish(signal: type[flow.Signal] | None) -> None:
        if signal is flow.Reject:
            m.flow.branch(m.either(_COPY_OUT_AFTER_REJECT, at), nothing, copy_out)
            return
        if signal is flow.Exit:
            m.note(_COPY_OUT_AFTER_EXIT, at)
        copy_out()

    return finish


def _until_return(m: Machine, body: c.Statement) -> Thunk:
    before = m.compiled.returns
    run = m.compile(body)
    return run if m.compiled.returns == before else m.flow.catching(flow.Return, run)


def routine(m: Machine, callee: c.Function | c.Action) -> Routine:
    return m.compiled.shared(callee, lambda: _routine(m, callee))


def _routine(m: Machine, callee: c.Function | c.Action) -> Routine:
    kind = "action" if isinstance(callee, c.Action) else "function"
    type_ = callee.result if isinstance(callee, c.Function) else Simple.VOID
    result = c.Variable("result", type_, position=callee.position)
    outer, m.compiled.result_cell = m.compiled.result_cell, m.storage.cell_of(result)
    calls = len(m.compiled.calls)
    body = _until_return(m, callee.body)
    m.compiled.result_cell = outer
    if isinstance(callee, c.Action) and any(call.receiver for call in m.compiled.calls[calls:]):
        body = region(m, Region.ACTION, body)
    body = m.telling(EventKind.CALL, callee.position, f"{kind} {callee.name}", body)
    return Routine(body, load(m, result))


@compiles(c.Call)
def call(m: Machine, node: c.Call) -> Thunk:
    if isinstance(node.callee, c.Action):
        return call_action(m, node)
    return undoable(m, node, call_function(m, node))


@executes("call.action", section="Invoking actions")
def call_action(m: Machine, node: c.Call) -> Thunk:
    """An action that is called directly takes all its arguments from the caller."""
    return invoke(
        m, node.arguments, node.callee.parameters, routine(m, node.callee).body, node.position
    )


@executes("call.function", section="Function declarations")
def call_function(m: Machine, node: c.Call) -> Thunk:
    """A call of a function gives the value of the `return` that ended it."""
    body, result = routine(m, node.callee)
    run = invoke(m, node.arguments, node.callee.parameters, body, node.position)

    def call() -> Value:
        run()
        return result()

    return call


def block_body(m: Machine, block: c.Parser | c.Control) -> Thunk:
    """One application of a parser or control, which finds its parameters in their cells."""

    def build() -> Thunk:
        variables = [m.compile(each) for each in block.locals if isinstance(each, c.Declare)]
        kind = "parser" if isinstance(block, c.Parser) else "control"
        run = atomic(m, block.annotations, block.position, sequence([*variables, m.compile(block)]))
        return m.telling(EventKind.BLOCK, block.position, f"{kind} {block.name}", run)

    return m.compiled.shared(block, build)


@compiles(c.Control)
def control(m: Machine, node: c.Control) -> Thunk:
    return _until_return(m, node.body)


@compiles(c.Apply)
def apply(m: Machine, node: c.Apply) -> Thunk:
    assert isinstance(node.receiver, InstanceRef)
    block = node.receiver.instance.block
    assert block is not None
    return (apply_parser if isinstance(block, c.Parser) else apply_control)(m, node, block)


@executes("call.control", section="Invoking controls")
def apply_control(m: Machine, node: c.Apply, block: c.Parser | c.Control) -> Thunk:
    """A control that is applied starts with new local variables, and its own instances."""
    return invoke(m, node.arguments, block.parameters, block_body(m, block), node.position)


@executes("call.parser", section="Sub-parsers")
def apply_parser(m: Machine, node: c.Apply, block: c.Parser | c.Control) -> Thunk:
    """The caller goes on when a sub-parser accepts, and rejects when it rejects."""
    return invoke(m, node.arguments, block.parameters, block_body(m, block), node.position)
