"""Whether a fold fits a stateful ALU: two words, two fields, two comparisons, one operation."""

from collections.abc import Iterator

from p4conform.nap.tree import (
    COMPARISONS,
    LOGIC,
    WORD,
    Expression,
    Fold,
    Home,
    Number,
    Operation,
    Variable,
    refusal,
)
from p4conform.targets.tofino import limits
from p4interp.diagnostics import Position, ProgramError

_OPERATIONS = ("+", "-", "|+|", "|-|", "&", "|", "^", "~")
_COUNT = Variable(Home.STATE, "count", WORD)
COUNTING = Fold(
    (_COUNT,), (Number(1, WORD),), (Operation("|+|", (_COUNT, Number(1, WORD)), WORD),), _COUNT
)


def check_fold(fold: Fold, at: Position) -> None:
    """Raises `ProgramError` at the first part that no stateful ALU can do."""
    widths = {word.width for word in fold.state} - {1}
    if len(fold.state) > 2:
        raise _refusal(at, f"its state has {len(fold.state)} fields, and a register cell holds two")
    if len(widths) > 1 or not widths <= {8, 16, WORD}:
        raise _refusal(at, f"the numbers of its state must all have 8, all 16 or all {WORD} bits")
    for values in (fold.init, fold.update):
        comparisons = list(dict.fromkeys(test for value in values for test in _word(value)))
        if extra := comparisons[limits.REGISTER_COMPARISONS :]:
            raise _refusal(extra[0].position, "this is a third comparison, and it can make two")
    if more := fold.inputs[limits.REGISTER_INPUTS :]:
        message = f"{more[0].name} is a third field of the packet, and it can read two"
        raise _refusal(more[0].position, message)


def _refusal(at: Position, reason: str) -> ProgramError:
    return refusal("fold", at, f"the fold does not fit a stateful ALU: {reason}")


def _word(value: Expression) -> Iterator[Expression]:
    """Check the new value of a word, and give its comparisons."""
    match _unwidened(value):
        case Operation("if", (condition, *results)):
            yield from _comparisons(condition)
            for result in results:
                _result(result)
        case Operation(sign) as condition if sign in COMPARISONS | LOGIC:
            yield from _comparisons(condition)
        case _:
            _result(value)


def _result(value: Expression) -> None:
    match _unwidened(value):
        case Operation("if"):
            raise _refusal(value.position, "it chooses between two results, and this is a third")
        case Operation(sign, operands) if sign != "bits":
            if sign not in _OPERATIONS:
                raise _refusal(value.position, f"it has no {sign} among {' '.join(_OPERATIONS)}")
            _one_of_each(operands, value.position, "a result")
        case _:
            _one_of_each((value,), value.position, "a result")


def _comparisons(condition: Expression) -> Iterator[Expression]:
    match condition:
        case Operation(sign, operands) if sign in LOGIC:
            for operand in operands:
                yield from _comparisons(operand)
        case Operation(_, sides):
            if sides[0].width > WORD:
                raise _refusal(condition.position, f"it compares at most {WORD} bits")
            terms = tuple(term for side in sides for term in _terms(side))
            _one_of_each(terms, condition.position, "a comparison")
            yield condition


def _terms(side: Expression) -> Iterator[Expression]:
    match side:
        case Operation("+" | "-", operands):
            for operand in operands:
                yield from _terms(operand)
        case _:
            yield side


def _one_of_each(operands: tuple[Expression, ...], at: Position, what: str) -> None:
    homes = []
    for operand in map(_unwidened, operands):
        match operand:
            case Variable(home) | Operation("bits", (Variable(Home.PACKET as home), _)):
                homes.append(home)
            case Operation():
                allowed = "one operation" if what == "a result" else "sums and differences"
                raise _refusal(operand.position, f"{what} has only {allowed}, on plain values")
    if len(set(homes)) < len(homes):
        raise _refusal(at, f"{what} takes at most one field of the state and one of the packet")


def _unwidened(value: Expression) -> Expression:
    match value:
        case Operation("bits", (inner, Number(0)), width) if width >= inner.width:
            return _unwidened(inner)
    return value
