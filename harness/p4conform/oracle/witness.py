"""One choice of the unknowns that explains a script so far, found a packet at a time.

The values that were chosen for earlier packets stay while they serve. Only when they do not are
the latest packets solved again, twice as many each time, so that a long script stays cheap.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from p4conform.oracle.machinery import Machinery
from p4conform.symbolic.hashes import definition
from p4interp.semantics.flow import BoundReached
from p4interp.semantics.layout import Unset, Value
from p4interp.semantics.memory import Memory
from p4interp.values.scalar import Origin, Scalar, equal
from p4interp.values.solver import Model
from p4interp.values.symbolic import Form, Term, evaluate, terms_in, variables_in

_HASH_ROUNDS = 2


class Witness(NamedTuple):
    """A link of a chain, for one command."""

    facts: tuple[Scalar, ...]
    values: dict[Term, int]
    """Of the variables in the facts."""
    before: Witness | None = None

    def chain(self) -> Iterator[Witness]:
        link: Witness | None = self
        while link is not None:
            yield link
            link = link.before


def origins_used(machinery: Machinery, witness: Witness) -> set[Origin]:
    """Those of the unknowns that it does not leave at 0."""
    origins, links = machinery.domain.origins, witness.chain()
    chosen = (variable for link in links for variable, value in link.values.items() if value)
    return {origins[variable] for variable in chosen if variable in origins}


def name_terms(machinery: Machinery, memory: Memory, earlier: Memory) -> dict[Term, Term]:
    """Put a variable in place of each term that was written, so that later terms stay small."""
    names: dict[Term, Term] = {}

    def named(value: Value) -> Value:
        if type(value) in (list, tuple):
            return type(value)(map(named, value))
        if isinstance(value, Unset):
            return Unset(value.rule, value.width, named(value.mask), named(value.value))
        if not isinstance(value, Term) or value.low < 0:
            return value
        if value not in names:
            name = machinery.domain.free(value.width, "stored")
            assert isinstance(name, Term)
            names[value] = name
        return names[value]

    for key, value in memory.changes_from(earlier).items():
        memory[key] = named(value)
    return names


def extended(
    machinery: Machinery, witness: Witness, fact: Scalar, names: dict[Term, Term]
) -> Witness | None:
    """A witness that also meets the fact, if there is one. Raises `BoundReached`."""
    if isinstance(fact, int) and not (fact and names):
        return witness if fact else None
    facts = (fact, *(equal(name, term) for term, name in names.items()))
    earlier = list(witness.chain())
    variables = variables_in(facts)
    values = dict.fromkeys(variables, 0) | _known(variables, earlier)
    if _holds(fact, values):
        return Witness(facts, _with_names(values, names), witness)
    # A hash that is not defined is any function, and only one question keeps that the same.
    hashes = _hashes_in(facts)
    reopened = len(earlier) if hashes and not machinery.defines_hashes else 0
    links = [Witness(facts, dict.fromkeys(variables, 0), witness), *earlier]
    while True:
        recent, kept = links[: reopened + 1], links[reopened + 1 :]
        conditions = [each for link in recent for each in link.facts]
        known = _known({each for link in recent for each in link.values}, kept)
        pins = [equal(variable, value) for variable, value in known.items()]
        if model := _solved(machinery, [*conditions, *pins]):
            made = kept[0] if kept else None
            for link in reversed(recent):
                made = Witness(link.facts, {each: model[each] for each in link.values}, made)
            assert made is not None
            if hashes or not names:
                return made
            unknowns = variables_in(names) & machinery.domain.origins.keys()
            fresh = unknowns - _known(variables, earlier).keys()
            return made._replace(values=_with_names(_lowered(fact, made.values, fresh), names))
        if not pins or machinery.flow.solve_anywhere(*conditions) is None:
            return None
        reopened = 2 * reopened + 1


def _solved(machinery: Machinery, conditions: list[Scalar]) -> Model | None:
    """With the true value of each hash, unless that is too hard to find. It then stays open.

    Mostly it is enough to tell the solver the hash of the data that it chose, and to ask again.
    """
    solve, hashes = machinery.flow.solve_anywhere, _hashes_in(conditions)
    model = solve(*conditions)
    for round_ in range(_HASH_ROUNDS + 1 if hashes else 0):
        if model is None or all(evaluate(conditions, model.__getitem__)):
            break
        if round_ < _HASH_ROUNDS:
            data = [each.operands[1] for each in hashes]
            true = evaluate([*data, *hashes], model.__getitem__)
            conditions = conditions + [
                (equal(data[n], true[n]) ^ 1) | equal(each, true[len(data) + n])
                for n, each in enumerate(hashes)
            ]
        elif machinery.defines_hashes:
            definitions = [definition(each) for each in hashes]
            conditions, machinery.defines_hashes = conditions + definitions, 1 not in definitions
        try:
            model = solve(*conditions)
        except BoundReached:
            machinery.defines_hashes = False
            break
    return model


def _hashes_in(conditions: Iterable[Scalar]) -> list[Term]:
    return [term for term in terms_in(conditions) if term.form is Form.DIGEST]


def _holds(fact: Scalar, values: dict[Term, int]) -> bool:
    return evaluate([fact], values.__getitem__) == [1]


def _with_names(values: dict[Term, int], names: dict[Term, Term]) -> dict[Term, int]:
    named = evaluate(list(names), values.__getitem__)
    return values | dict(zip(names.values(), named, strict=True))


def _lowered(fact: Scalar, values: dict[Term, int], variables: set[Term]) -> dict[Term, int]:
    """Small values leave room for later packets: an early time can be followed by a later one."""
    for variable in sorted(variables, key=str):
        low = 0
        while low < values[variable]:
            tried = values | {variable: (low + values[variable]) // 2 if low else 0}
            if _holds(fact, tried):
                values = tried
            else:
                low = tried[variable] + 1
    return values


def _known(variables: set[Term], links: list[Witness]) -> dict[Term, int]:
    known: dict[Term, int] = {}
    for link in links:
        known |= {each: link.values[each] for each in variables & link.values.keys()}
    return dict(sorted(known.items(), key=lambda each: str(each[0])))
