"""Conditions to gateways, which test fields for equality and small ranges, and cannot compute."""

from collections.abc import Iterator

from p4conform.targets.tofino import limits
from p4conform.targets.tofino.faults import Fault
from p4conform.targets.tofino.image import Decision, GatewayRow
from p4conform.targets.tofino.limits import DoesNotFitError
from p4conform.targets.tofino.terms import (
    FALSE,
    TRUE,
    Const,
    Kind,
    Op,
    Ref,
    Term,
    Var,
    all_of,
    any_of,
    binary,
    concat,
    invert,
    is_op,
    ones,
    part,
    pieces,
)
from p4conform.targets.tofino.traversal import masks, rebuild
from p4interp.diagnostics import Position


def compile_condition(
    condition: Term, result: Var, position: Position, faults: frozenset[Fault]
) -> Decision:
    """Raises `DoesNotFitError`."""
    compiler = _Rows(position, faults)
    formula = compiler.formula(condition)
    return Decision(tuple(compiler.rows), formula, result)


def gateways_used(decision: Decision) -> int:
    bits = sum(mask.bit_count() for mask in masks(row.key for row in decision.rows).values())
    by_width = -(-bits // (limits.GATEWAY_BITS + limits.GATEWAY_RANGE_BITS))
    return max(by_width, -(-len(decision.rows) // limits.GATEWAY_ROWS))


class _Rows:
    def __init__(self, position: Position, faults: frozenset[Fault]) -> None:
        self.rows: list[GatewayRow] = []
        self._position = position
        self._faults = faults

    def formula(self, term: Term) -> Term:
        if all(var.kind is Kind.PREDICATE for var in masks((term,))):
            return term
        equalities, others = [], []
        for each in _conjuncts(term):
            if sides := _as_equality(each):
                equalities.append(sides)
            else:
                others.append(self._other(each))
        left, right = (concat(sides[side] for sides in equalities) for side in (0, 1))
        return all_of((self._equal(left, right), *others))

    def _other(self, term: Term) -> Term:
        if not isinstance(term, Op) or all(v.kind is Kind.PREDICATE for v in masks((term,))):
            return term
        if term.name in ("lt", "slt"):
            return self._less(*term.args, signed=term.name == "slt")
        if term.name in ("not", "or", "xor", "mux", "eq") and term.args[0].width == 1:
            return rebuild(term, tuple(map(self.formula, term.args)))
        raise self._too_complex("it cannot do arithmetic")

    def _too_complex(self, reason: str) -> DoesNotFitError:
        return DoesNotFitError(f"a gateway cannot test this condition: {reason}", self._position)

    def _row(self, key: Term, low: int, high: int) -> Term:
        if isinstance(key, Const):
            return Const(low <= key.value <= high, 1)
        self.rows.append(GatewayRow(key, low, high, Var(f"row{len(self.rows)}", 1, Kind.PREDICATE)))
        return self.rows[-1].result.whole

    def _key(self, term: Term) -> Term:
        """Masks, complements and XORs are free: a row is ternary, and the inputs can be XORed."""
        if not isinstance(term, Op):
            return term
        masked = term.name in ("and", "or") and isinstance(term.args[1], Const)
        if not masked and term.name not in ("concat", "fill", "not", "xor"):
            bitwise = term.name in ("and", "or")
            raise self._too_complex(
                "`&` and `|` need a constant operand" if bitwise else "it cannot do arithmetic"
            )
        for arg in term.args:
            self._key(arg)
        return term

    def _equal(self, left: Term, right: Term) -> Term:
        tests = []
        for low in range(0, left.width, limits.GATEWAY_BITS):
            width = min(limits.GATEWAY_BITS, left.width - low)
            key, other = (self._key(part(side, low, width)) for side in (left, right))
            if isinstance(other, Const):
                tests.append(self._row(key, other.value, other.value))
            else:
                tests.append(self._row(binary("xor", key, other), 0, 0))
        return all_of(tests[:1] if Fault.GATEWAY_TRUNCATED in self._faults else tests)

    def _less(self, left: Term, right: Term, *, signed: bool) -> Term:
        sign = 1 << left.width >> 1 if signed else 0
        slip = Fault.GATEWAY_OFF_BY_ONE in self._faults
        if isinstance(right, Const):
            key, bound, below = left, (right.value ^ sign) + slip, True
        elif isinstance(left, Const):
            key, bound, below = right, (left.value ^ sign) + 1 - slip, False
        else:
            raise self._too_complex("one side of `<`, `<=`, `>` or `>=` must be a constant")
        test = self._below(binary("xor", self._key(key), Const(sign, key.width)), bound)
        return test if below else invert(test)

    def _below(self, key: Term, bound: int) -> Term:
        """Leading bits of the bound that are all alike, and trailing zeros, need no range bits."""
        width = key.width
        if not 0 < bound <= ones(width):
            return TRUE if bound else FALSE
        unused = (bound & -bound).bit_length() - 1
        key, bound, width = part(key, unused, width - unused), bound >> unused, width - unused
        varying = _varying_width(key)
        if min(width, varying) <= limits.GATEWAY_RANGE_BITS:
            return self._row(key, 0, bound - 1)
        low_bits = limits.GATEWAY_RANGE_BITS
        high_key, high_bound = part(key, low_bits, width - low_bits), bound >> low_bits
        # A signed bound near zero has become 100...0 or 011...1, now that its sign is flipped.
        half = 1 << high_key.width >> 1
        if high_bound not in (0, ones(high_key.width), half, half - 1):
            raise self._too_complex(f"a range test has at most {low_bits} bits")
        same = self._equal(high_key, Const(high_bound, high_key.width))
        within = self._row(part(key, 0, low_bits), 0, (bound & ones(low_bits)) - 1)
        under = self._row(high_key, 0, high_bound - 1) if high_bound else FALSE
        return any_of((under, all_of((same, within))))


def _varying_width(key: Term) -> int:
    return sum(piece.width for _, piece in pieces(key) if not isinstance(piece, Const))


def _conjuncts(term: Term) -> Iterator[Term]:
    if isinstance(term, Op) and term.name == "and":
        for arg in term.args:
            yield from _conjuncts(arg)
    else:
        yield term


def _as_equality(term: Term) -> tuple[Term, Term] | None:
    if any(var.kind is Kind.PREDICATE for var in masks((term,))):
        return None
    if isinstance(term, Ref):
        return term, TRUE
    if isinstance(term, Op) and term.name == "not" and isinstance(term.args[0], Ref):
        return term.args[0], FALSE
    if isinstance(term, Op) and is_op(term, "eq") and term.args[0].width > 1:
        return term.args[0], term.args[1]
    return None
