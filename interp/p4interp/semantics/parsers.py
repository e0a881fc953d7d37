"""The states of a parser, and the transitions between them."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from p4interp.core import tree as c
from p4interp.instantiation import InstanceRef
from p4interp.rules import declare
from p4interp.semantics import flow
from p4interp.semantics.concurrency import atomic
from p4interp.semantics.flow import ParserState, Thunk, raising
from p4interp.semantics.keysets import PRODUCT, membership
from p4interp.semantics.layout import Value
from p4interp.semantics.lost_writes import LostWrites
from p4interp.semantics.machine import Machine, compiles, executes
from p4interp.semantics.observers import EventKind, PartKind
from p4interp.semantics.places import rejecting
from p4interp.semantics.statements import compile_all
from p4interp.values.scalar import Scalar

_Test: TypeAlias = Callable[[list[Value]], Scalar]

_ACCEPT = declare(
    "parser.accept", "A transition to `accept` ends the parser.", section="Parser states"
).id
_REJECT = declare(
    "parser.reject",
    "A transition to `reject` ends the parser and its callers, and sets no error.",
    section="Transition statements",
).id
_NO_MATCH = declare(
    "parser.no-match",
    "If no case contains the key, the parser rejects with `NoMatch`.",
    section="Select expressions",
).id
_VALUE_SET = declare(
    "parser.value-set",
    "A value set contains what the control plane has put in it, and starts empty.",
    section="Parser Value Sets",
).id


@compiles(c.Parser)
@executes("parser.start", section="The Parser abstract machine")
def parser(m: Machine, node: c.Parser) -> Thunk:
    """A parser begins in `start`, and runs states until it accepts or rejects."""
    numbers = {state.name: index for index, state in enumerate(node.states)}
    lost, outer, m.compiled.in_parser = LostWrites(m, node), m.compiled.in_parser, True
    states = [_state(m, state, numbers) for state in node.states]
    m.compiled.in_parser = outer
    return lost.around(m.flow.state_machine(states, numbers["start"]))


def _state(m: Machine, node: c.State, numbers: dict[str, int]) -> ParserState:
    before = len(m.compiled.counters)
    statements, transition = partial(compile_all, m, node.statements), node.transition
    # A state that extracts can only repeat as far as the packet goes.
    body = statements() if any(map(_is_extract, node.statements)) else m.repeated(statements)
    targets = [_target(m, node, case, numbers) for case in transition.cases]
    leave = select(m, transition, targets) if transition.keys or not targets else targets[0]

    def run() -> Value:
        body()
        return leave()

    whole = atomic(m, node.annotations, node.position, run)
    told = m.telling(EventKind.STATE, node.position, f"state {node.name}", whole)
    successors = {numbers[case.state] for case in transition.cases if case.state in numbers}
    return ParserState(told, tuple(sorted(successors)), tuple(m.compiled.counters[before:]))


def _is_extract(statement: c.Statement) -> bool:
    call = statement.expression if isinstance(statement, c.Evaluate) else None
    return isinstance(call, c.ExternCall) and call.name == "extract"


def _target(m: Machine, state: c.State, case: c.SelectCase, numbers: dict[str, int]) -> Thunk:
    at = case.position if case.position.line else state.position
    if case.state == "reject":
        run = m.noting(_REJECT, at, m.telling(EventKind.REJECT, at, "reject", raising(flow.Reject)))
    elif case.state == "accept":
        accept = len(numbers)
        run = m.noting(_ACCEPT, at, lambda: accept)
    else:
        number = numbers[case.state]
        run = lambda: number  # noqa: E731
    return m.covered(PartKind.TRANSITION, at, f"{state.name} -> {case.state}", run)


@executes("parser.select", section="Select expressions")
def select(m: Machine, node: c.Transition, targets: list[Thunk]) -> Thunk:
    """The keys are evaluated once, and the first case that contains them gives the next state."""
    keys, first = [m.compile(key) for key in node.keys], m.flow.first
    tests = [_test(m, node, case) for case in node.cases]
    if m.observer:
        tests = list(map(m.observer.case, node.cases, tests))
    cases = list(zip(tests, targets, strict=True))
    no_match = rejecting(m, "NoMatch", _NO_MATCH, node.position)

    def run() -> Value:
        values = [key() for key in keys]
        return first(((test(values), go) for test, go in cases), no_match)

    return run


def _test(m: Machine, transition: c.Transition, case: c.SelectCase) -> _Test:
    if isinstance(case.value_set, InstanceRef):
        name = case.value_set.instance.name

        def in_value_set(values: list[Value]) -> Scalar:
            m.note(_VALUE_SET, case.position)
            return m.contents.in_value_set(name, values)

        return in_value_set
    tests = [
        membership(m, keyset, key.type, case)
        for keyset, key in zip(case.keysets, transition.keys, strict=True)
    ]
    if len(tests) == 1:
        only = tests[0]
        return lambda values: only(values[0])

    def in_product(values: list[Value]) -> Scalar:
        m.note(PRODUCT, case.position)
        result: Scalar = 1
        for test, value in zip(tests, values, strict=True):
            result &= test(value)
        return result

    return in_product
