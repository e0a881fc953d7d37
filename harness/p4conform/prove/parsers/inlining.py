"""Puts the states of sub-parsers among those of their caller, so that a proof sees their loops."""

from __future__ import annotations

from dataclasses import replace

from p4interp.core import tree as c
from p4interp.instantiation import InstanceRef


def inlined(parser: c.Parser) -> c.Parser:
    """It accepts the same packets with the same results. What a rejected one leaves may differ."""
    # The variables are declared in a state, since their initializers may look at the packet.
    declarations = tuple(each for each in parser.locals if isinstance(each, c.Declare))
    first = c.State("start", declarations, _goto("/start"))
    states = (_renamed(each, "/", "accept") for each in _flat_states(parser))
    return replace(parser, locals=(), states=(first, *states))


def _flat_states(parser: c.Parser) -> list[c.State]:
    return [each for state in parser.states for each in _split(state)]


def _split(state: c.State) -> list[c.State]:
    for index, statement in enumerate(state.statements):
        call = statement.expression if isinstance(statement, c.Evaluate) else None
        if isinstance(call, c.Apply) and all(map(_needs_no_saving, call.arguments)):
            assert isinstance(call.receiver, InstanceRef)
            callee = call.receiver.instance.block
            assert isinstance(callee, c.Parser)
            prefix, back = f"{state.name}/", f"{state.name}'"
            entry = (*state.statements[:index], *_copy_in(call, callee))
            rest = (*_copy_out(call), *state.statements[index + 1 :])
            return [
                replace(state, statements=entry, transition=_goto(f"{prefix}start")),
                *(_renamed(each, prefix, back) for each in _flat_states(callee)),
                *_split(replace(state, name=back, statements=rest)),
            ]
    return [state]


def _needs_no_saving(argument: c.Argument) -> bool:
    """An l-value that is the same after the call as before it."""
    if argument.parameter.direction in (c.Direction.IN, c.Direction.NONE):
        return True
    value = argument.value
    while isinstance(value, c.Member) or (
        isinstance(value, c.Index) and isinstance(value.index, c.Constant)
    ):
        value = value.base
    return value is None or isinstance(value, c.Name)


def _copy_in(call: c.Apply, callee: c.Parser) -> list[c.Statement]:
    passed = [
        c.Declare(a.parameter, None if a.parameter.direction is c.Direction.OUT else a.value)
        for a in call.arguments
    ]
    return [*passed, *(each for each in callee.locals if isinstance(each, c.Declare))]


def _copy_out(call: c.Apply) -> list[c.Statement]:
    return [
        c.Assign(a.value, c.Name(a.parameter.type, a.parameter))
        for a in call.arguments
        if a.value is not None and a.parameter.direction in (c.Direction.OUT, c.Direction.INOUT)
    ]


def _goto(state: str) -> c.Transition:
    return c.Transition((), (c.SelectCase((), state),))


def _renamed(state: c.State, prefix: str, back: str) -> c.State:
    def target(name: str) -> str:
        return {"accept": back, "reject": "reject"}.get(name, prefix + name)

    cases = tuple(replace(case, state=target(case.state)) for case in state.transition.cases)
    return replace(
        state, name=prefix + state.name, transition=replace(state.transition, cases=cases)
    )
