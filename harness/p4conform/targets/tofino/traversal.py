"""Walks over terms: substitution, and what a term reads."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import is_

from p4conform.targets.tofino.terms import (
    Kind,
    Masks,
    Op,
    Ref,
    Term,
    Var,
    binary,
    concat,
    fill,
    invert,
    mux,
    part,
    unit_result,
)


def rebuild(term: Op, args: tuple[Term, ...]) -> Term:
    """The same operation on other operands."""
    match term.name:
        case "concat":
            return concat(args)
        case "slice":
            return part(args[0], term.low, term.width)
        case "fill":
            return fill(args[0], term.width)
        case "not":
            return invert(args[0])
        case "mux":
            return mux(*args)
    if term.unit:
        return unit_result(term.name, term.unit, args[0], term.width)
    return binary(term.name, *args)


def rewrite(term: Term, replacement: Callable[[Term], Term | None]) -> Term:
    """Replace the outermost subterms for which `replacement` has an answer."""
    replaced = replacement(term)
    if replaced is not None:
        return replaced
    if not isinstance(term, Op):
        return term
    return _with_operands(term, [rewrite(arg, replacement) for arg in term.args])


def substitute(term: Term, values: Mapping[Var, Term]) -> Term:
    if isinstance(term, Ref):
        value = values.get(term.var)
        return term if value is None else part(value, term.low, term.width)
    if isinstance(term, Op):
        return _with_operands(term, [substitute(arg, values) for arg in term.args])
    return term


def _with_operands(term: Op, args: list[Term]) -> Term:
    return term if all(map(is_, args, term.args)) else rebuild(term, tuple(args))


def subterms(term: Term) -> Iterator[Term]:
    waiting = [term]
    while waiting:
        each = waiting.pop()
        yield each
        if isinstance(each, Op):
            waiting += each.args


def masks(terms: Iterable[Term]) -> Masks:
    """The bits of each variable that the terms name."""
    found: Masks = {}
    waiting = list(terms)
    while waiting:
        each = waiting.pop()
        if isinstance(each, Ref):
            found[each.var] = found.get(each.var, 0) | (1 << each.width) - 1 << each.low
        elif isinstance(each, Op):
            waiting += each.args
    return found


def union(all_masks: Iterable[Masks]) -> Masks:
    joined: Masks = {}
    for each in all_masks:
        for var, mask in each.items():
            joined[var] = joined.get(var, 0) | mask
    return joined


def overlap(first: Masks, second: Masks) -> bool:
    return any(mask & second.get(var, 0) for var, mask in first.items())


def reads_kind(term: Term, *kinds: Kind) -> bool:
    return any(var.kind in kinds for var in masks((term,)))


def is_wiring(term: Term) -> bool:
    """Whether the term only selects and joins bits, and so needs no ALU."""
    if not isinstance(term, Op):
        return True
    return term.name in ("concat", "fill") and all(map(is_wiring, term.args))
