"""Register actions to stateful ALUs: two comparisons choose among results of one operation."""

from collections.abc import Iterator
from itertools import product

from p4conform.targets.tofino import limits
from p4conform.targets.tofino.compiler.actions import Use, from_action_data, missing_instruction
from p4conform.targets.tofino.image import Access, Outcome
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.resources import Unit, UnitKind
from p4conform.targets.tofino.terms import (
    BITWISE,
    COMPARISONS,
    FALSE,
    TRUE,
    Const,
    Kind,
    Op,
    Ref,
    Term,
    is_op,
    part,
    pieces,
)
from p4conform.targets.tofino.traversal import is_wiring, masks, reads_kind, rewrite, subterms

_MOST_TESTS = 8
"""Of comparisons and tests of action data together, as each doubles the outcomes."""


def compile_use(use: Use) -> Access:
    """Raises `DoesNotFitError`."""
    results = (use.cell, *use.outputs.values())
    tests = list(dict.fromkeys(test for term in results for test in _tests(term)))
    counted = [test for test in tests if not from_action_data(test)]
    register = use.unit.kind is UnitKind.REGISTER
    if register and (len(counted) > limits.REGISTER_COMPARISONS or len(tests) > _MOST_TESTS):
        raise _refusal(use, f"a stateful ALU makes {limits.REGISTER_COMPARISONS} comparisons")
    outcomes = []
    for answers in product((FALSE, TRUE), repeat=len(tests)):
        known: dict[Term, Term] = dict(zip(tests, answers, strict=True))
        cell, *outputs = (rewrite(term, known.get) for term in results)
        outcomes.append(Outcome(cell, tuple(outputs)))
    access = Access(
        use.unit,
        use.index,
        use.when,
        use.uncounted,
        tuple(tests),
        tuple(outcomes),
        tuple(use.outputs),
    )
    if register and (reason := _cell_fault(use.unit) or _program_fault(access)):
        raise _refusal(use, reason)
    return access


def _refusal(use: Use, reason: str) -> DoesNotFitError:
    return DoesNotFitError(f"{use.program or use.unit.name}: {reason}", use.position)


def _tests(term: Term, *, deciding: bool = False) -> Iterator[Term]:
    """The comparisons in a term, and the single bits that choose between its values."""
    if not isinstance(term, Op):
        if deciding and isinstance(term, Ref):
            yield term
        return
    logic = deciding and (term.name in BITWISE or term.name == "mux")
    if term.name in COMPARISONS or (deciding and not logic):
        yield term
    for index, arg in enumerate(term.args):
        yield from _tests(arg, deciding=logic or (term.name == "mux" and index == 0))


def _cell_fault(unit: Unit) -> str | None:
    most = limits.REGISTER_WORD_BITS * (2 if len(unit.words) == 1 else 1)
    if len(unit.words) > 2 or any(word.width > most for word in unit.words):
        return f"a cell holds at most two words of {limits.REGISTER_WORD_BITS} bits"
    return None


def _program_fault(access: Access) -> str | None:
    terms = [*access.comparisons, *(t for o in access.outcomes for t in o.outputs)]
    for word in access.unit.words:
        results = {part(each.cell, word.low, word.width) for each in access.outcomes} - {word}
        if len(results) > 2:
            return "a stateful ALU chooses between two results for each word"
        if any(_shifts(result, access.unit) for result in results):
            return "a stateful ALU cannot shift"
        if not all(map(_is_one_result, results)):
            return "a stateful ALU does one operation for each word"
        terms += results
    for term in terms:
        if reason := missing_instruction(term):
            return reason
    inputs = {frozenset(masks((each,))) for term in terms for each in _inputs(term)}
    if sum(not any(one < other for other in inputs) for one in inputs) > limits.REGISTER_INPUTS:
        return f"a stateful ALU reads {limits.REGISTER_INPUTS} fields"
    return None


def _shifts(result: Term, unit: Unit) -> bool:
    def moved(piece: Ref, offset: int) -> bool:
        starts = [word.low + half for word in unit.words for half in (0, limits.REGISTER_WORD_BITS)]
        return piece.var is unit.cell and piece.low - offset not in starts

    return any(
        isinstance(piece, Ref) and moved(piece, offset)
        for joined in subterms(result)
        if is_op(joined, "concat")
        for offset, piece in pieces(joined)
    )


def _is_one_result(result: Term) -> bool:
    """Two results may be ORed, and a MathUnit stands beside the ALU."""
    if not isinstance(result, Op) or _is_operand(result):
        return True
    if result.name in ("or", "concat", "not"):
        return all(map(_is_one_result, result.args))
    return all(
        _is_operand(arg) or (result.name in BITWISE and is_op(arg, *BITWISE)) for arg in result.args
    )


def _is_operand(term: Term) -> bool:
    return is_wiring(term) or is_op(term, "math") or not reads_kind(term, Kind.CELL)


def _inputs(term: Term) -> Iterator[Term]:
    """The values that come from containers, each perhaps put together by the hash engine."""
    if isinstance(term, Const) or from_action_data(term):
        return
    if not reads_kind(term, Kind.CELL) and not is_op(term, "add", "sub", *COMPARISONS):
        yield term
    elif isinstance(term, Op):
        for arg in term.args:
            yield from _inputs(arg)
