"""Replays a suspected difference between two parsers on the concrete interpreter."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import product

from p4conform.prove.parsers.automaton import Automaton, Inputs
from p4conform.prove.parsers.goal import Claim, Goal
from p4interp.core import tree as c
from p4interp.instantiation import Instantiated
from p4interp.semantics.bitstrings import of_bytes
from p4interp.semantics.flow import BoundReached, Flow, Reject
from p4interp.values.concrete import Filled


def difference(
    parsers: Sequence[tuple[Instantiated, c.Parser]],
    claim: Claim,
    inputs: Inputs,
    data: bytes,
    fillings: Iterable[int],
) -> str:
    """How the parsers as written differ, with some two of the fillings. Empty if they do not."""
    for pair in product(fillings, repeat=2):
        automata = [
            Automaton(*parser, Filled(filling), Flow())
            for parser, filling in zip(parsers, pair, strict=True)
        ]
        goal = Goal(claim, automata)
        ends = [_accepts(automaton, inputs, data) for automaton in automata]
        stores = [automaton.machine.store[:] for automaton in automata]
        level = len({automaton.packet_in.cursor for automaton in automata}) == 1
        if goal.is_broken(list(map(bool, ends)), stores, level) == 1:
            kept = goal.kept(list(map(bool, ends)), stores)
            what = _described(kept[0] == 1, kept[1] == 1, level)
            what += ", and the other never finishes" * (None in ends)
            return what + _starting(automata, inputs) + ", for some unspecified values" * any(pair)
    return ""


def _accepts(automaton: Automaton, inputs: Inputs, data: bytes) -> bool | None:
    """None if it goes on for so long that any target would reject with `ParserTimeout`."""
    automaton.enter(inputs)
    automaton.packet_in.load(of_bytes(data))
    try:
        automaton.body()
    except Reject:
        return False
    except BoundReached:
        return None
    return True


def _described(first: bool, second: bool, level: bool) -> str:
    if first != second:
        return f"only the {'first' if first else 'second'} accepts this packet"
    return f"they accept this packet with different {'results' if level else 'lengths'}"


def _starting(automata: Sequence[Automaton], inputs: Inputs) -> str:
    names = automata[1].given | automata[0].given
    values = [f"{names[key].written} = {value}" for key, value in inputs.fields.items() if value]
    return f", when called with {', '.join(values)}" if values else ""
