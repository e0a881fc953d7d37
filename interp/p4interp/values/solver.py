"""Questions about terms, put to Z3."""

from __future__ import annotations

import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

import z3

from p4interp.values.scalar import UNDETERMINED, Operation, Scalar, equal
from p4interp.values.symbolic import (
    Form,
    Substitution,
    Term,
    bounds,
    is_condition,
    terms_in,
    variables_in,
)

DEFAULT_EFFORT = 20_000_000
"""In Z3's resource units, which unlike seconds give the same answer on every machine."""

_RECENT_MODELS = 3
_SETTINGS = 4
_HASH_ROUNDS = 6
_HASH_EFFORT = 50_000_000
_SHORTEST_WAIT = 0.02

_ARITHMETIC = {
    Operation.ADD: z3.Z3_mk_bvadd,
    Operation.SUBTRACT: z3.Z3_mk_bvsub,
    Operation.MULTIPLY: z3.Z3_mk_bvmul,
    Operation.AND: z3.Z3_mk_bvand,
    Operation.OR: z3.Z3_mk_bvor,
    Operation.XOR: z3.Z3_mk_bvxor,
}
_LOGIC = {Operation.AND: z3.Z3_mk_and, Operation.OR: z3.Z3_mk_or}


class Undecided(Exception):
    """Z3 gave no answer within its budget."""


class Model:
    """Values for the variables. One that did not matter is 0."""

    def __init__(self, solver: Solver, model: Any) -> None:
        self._solver = solver
        self._model = model

    def __getitem__(self, value: Scalar) -> int:
        if not isinstance(value, Term):
            return bounds(value)[0]
        found = self._model.eval(self._solver.vector(value, value.width), model_completion=True)
        # Python refuses to read very long decimal numbers, so this goes by way of binary.
        number = int(found.as_binary_string(), 2)
        negative = value.low < 0 and number >> value.width - 1
        return number - (1 << value.width) if negative else number

    def meets(self, condition: Scalar) -> bool:
        found = self._model.eval(self._solver.formula(condition), model_completion=True)
        return bool(z3.is_true(found))

    def lower(self, variable: Term, conditions: Iterable[Scalar]) -> None:
        """Make a variable small while the conditions still hold. It asks Z3 no question."""
        kept = [equal(data, self[data]) for data in self._solver.hashed()]
        holds = z3.And([self._solver.formula(each) for each in (*conditions, *kept)])
        symbol = self._solver.vector(variable, variable.width)
        low, high = 0, self[variable]
        while low < high:
            middle = (low + high) // 2
            self._model.update_value(symbol, self._solver.vector(middle, variable.width))
            if z3.is_true(self._model.eval(holds, model_completion=True)):
                high = middle
            else:
                low = middle + 1
        self._model.update_value(symbol, self._solver.vector(high, variable.width))


class Solver:
    def __init__(self, effort: int = DEFAULT_EFFORT, deadline: float | None = None) -> None:
        """Each question gets `effort`, where 0 is unlimited. `deadline` is a `process_time`."""
        self.effort = effort
        self.deadline = deadline
        self.context = z3.main_ctx()
        self._ref = self.context.ref()
        self._made: dict[Term, Any] = {}
        self._vectors: dict[tuple[Scalar, int], Any] = {}
        self._digests: list[Term] = []
        self._digest_inputs: dict[str, int] = {}
        self.define: Callable[[Term], Scalar] | None = None
        """Gives the condition that a digest has its real value, or 1 if it knows none."""
        self._recent: deque[Model] = deque(maxlen=_RECENT_MODELS)
        self._definitions: dict[Term, Scalar] = {}

    def solve(self, conditions: Iterable[Scalar], effort: int | None = None) -> Model | None:
        """A model in which every condition holds, if there is one. Raises `Undecided`."""
        conditions = [each for each in conditions if each != 1]
        if 0 in conditions:
            return None
        formulas = [self.formula(each) for each in conditions]
        # Unlike Z3's usual solver, a tactic does no work before the budget starts to count.
        solver = z3.Tactic("qfufbv").solver()
        return self._check(solver, formulas, self.effort if effort is None else effort)

    def suppose(self, conditions: Iterable[Scalar]) -> Model | None:
        """`solve` for a caller that does not change the model, which may be a recent one."""
        conditions = [each for each in conditions if each != 1]
        if 0 in conditions:
            return None
        for model in self._recent:
            if all(map(model.meets, reversed(conditions))):
                return model
        if found := self.solve(conditions):
            self._recent.appendleft(found)
        return found

    def holds_for_all(self, condition: Scalar, variables: Sequence[Term]) -> bool:
        """Whether the other variables can be set so that it holds whatever these are.

        Z3 is slow with quantifiers, so a few settings are first tried against their exceptions.
        """
        others, instances = variables_in([condition]).difference(variables), [condition]
        for _ in range(_SETTINGS):
            if (model := self.solve(instances)) is None:
                return False
            fixed = Substitution({each: model[each] for each in others}.get)
            if (exception := self.solve([fixed(condition) ^ 1])) is None:
                return True
            instances.append(Substitution({v: exception[v] for v in variables}.get)(condition))
        bound = [self._translated(variable) for variable in variables]
        formula = z3.ForAll(bound, self.formula(condition)) if bound else self.formula(condition)
        return self._check(z3.Tactic("bv").solver(), [formula], self.effort) is not None

    def _check(self, solver: Any, formulas: list[Any], effort: int) -> Model | None:
        solver.set("rlimit", effort)
        solver.add(*formulas)
        # A browser has no thread for the watch. There the user stops a long proof.
        deadline = None if sys.platform == "emscripten" else self.deadline
        answer = solver.check() if deadline is None else _checked_by(deadline, solver)
        if answer == z3.unknown:
            raise Undecided(solver.reason_unknown())
        return Model(self, solver.model()) if answer == z3.sat else None

    def solve_truly(self, conditions: Iterable[Scalar]) -> Model | None:
        """Like `solve`, but hashes have their real values in the model, where that can be had.

        None still means that there is no model, whatever the hashes are or as they really are.
        """
        conditions = list(conditions)
        model = self._pinned(conditions, self.solve(conditions), self.effort)
        if model is None or self.define is None or not self._mistaken(model, self._digests):
            return model
        digests = [each for each in terms_in(conditions) if each.form is Form.DIGEST]
        if not self._mistaken(model, digests):
            return model
        for term in digests:
            if term not in self._definitions:
                self._definitions[term] = self.define(term)
        if not (known := [self._definitions[t] for t in digests if self._definitions[t] != 1]):
            return model
        conditions += known
        try:
            return self._pinned(conditions, self.solve(conditions, _HASH_EFFORT), _HASH_EFFORT)
        except Undecided:
            # The next question is likely to be as hard, and the time is needed for others.
            self.define = None
            return model

    def hashed(self) -> list[Scalar]:
        """The data of each digest that has been in a question."""
        return [term.operands[1] for term in self._digests]

    def _pinned(self, conditions: list[Scalar], model: Model | None, effort: int) -> Model | None:
        """Corrects the hashes of a model's own data, which is enough if most values will do."""
        conditions = list(conditions)
        for _ in range(_HASH_ROUNDS):
            if model is None or not self._mistaken(model, self._digests):
                break
            pins = [equal(data, model[data]) for data in self.hashed()]
            conditions += (
                (pin ^ 1) | equal(term, _real(model, term))
                for pin, term in zip(pins, self._digests, strict=True)
                if _real(model, term) != UNDETERMINED
            )
            model = self.solve([*conditions, *pins], effort) or self.solve(conditions, effort)
        return model

    @staticmethod
    def _mistaken(model: Model, digests: list[Term]) -> bool:
        return any(_real(model, term) not in (model[term], UNDETERMINED) for term in digests)

    def formula(self, condition: Scalar) -> Any:
        """A scalar that is 0 or 1, as a Boolean of Z3."""
        if not isinstance(condition, Term):
            return z3.BoolVal(bool(condition), self.context)
        made = self._translated(condition)
        if isinstance(made, z3.BoolRef):
            return made
        return self._bool(z3.Z3_mk_eq, self.vector(condition, 1), self.vector(1, 1))

    def vector(self, value: Scalar, width: int) -> Any:
        """The low bits of a scalar, as a bit-vector of Z3."""
        key = (value, width)
        if key not in self._vectors:
            self._vectors[key] = self._resized(value, width)
        return self._vectors[key]

    def _resized(self, value: Scalar, width: int) -> Any:
        if not isinstance(value, Term):
            return self._number(bounds(value)[0] % (1 << width), width)
        made, own = self._translated(value), value.width
        if isinstance(made, z3.BoolRef):
            return self._bits(z3.Z3_mk_ite, made, self.vector(1, width), self.vector(0, width))
        if width < own:
            return self._bits(z3.Z3_mk_extract, width - 1, 0, made)
        extend = z3.Z3_mk_sign_ext if value.low < 0 else z3.Z3_mk_zero_ext
        return made if width == own else self._bits(extend, width - own, made)

    def _number(self, value: int, width: int) -> Any:
        if width <= 4096:
            return z3.BitVecVal(value, width, self.context)
        high, low = self._number(value >> 4096, width - 4096), value % (1 << 4096)
        return self._bits(z3.Z3_mk_concat, high, self._number(low, 4096))

    def _translated(self, root: Term) -> Any:
        """Operands first, and without recursion, since terms can be very deep."""
        made, pending = self._made, [root]
        while pending:
            term = pending[-1]
            if term in made:
                pending.pop()
            elif missing := [o for o in term.operands if isinstance(o, Term) and o not in made]:
                pending += missing
            else:
                made[term] = self._build(term)
        return made[root]

    def _build(self, term: Term) -> Any:
        """A Boolean, or a vector of the term's own width."""
        width, operands, vector = term.width, term.operands, self.vector
        logical = all(is_condition(each) for each in operands)
        match term.form:
            case Form.VARIABLE:
                return z3.BitVec(operands[0], width, self.context)
            case Form.DIGEST:
                return self._digest(term)
            case Form.SHIFT_LEFT:
                high = vector(operands[0], width - operands[1])
                return self._bits(z3.Z3_mk_concat, high, vector(0, operands[1]))
            case Form.SHIFT_RIGHT:
                whole = width + operands[1]
                return self._bits(
                    z3.Z3_mk_extract, whole - 1, operands[1], vector(operands[0], whole)
                )
            case Form.TRUNCATE:
                inner = operands[0]
                if inner.form in _ARITHMETIC:
                    return self._arithmetic(inner, width)
                return vector(inner, width)
            case Form.SELECT if logical:
                return self._bool(z3.Z3_mk_ite, *map(self.formula, operands))
            case Form.SELECT:
                arms = (vector(arm, width) for arm in operands[1:])
                return self._bits(z3.Z3_mk_ite, self.formula(operands[0]), *arms)
            case Operation.XOR if logical:
                if operands[1] == 1:
                    return self._bool(z3.Z3_mk_not, self.formula(operands[0]))
                return self._bool(z3.Z3_mk_xor, *map(self.formula, operands))
            case Operation.AND | Operation.OR if logical:
                both = [self.formula(each) for each in operands]
                asts = (z3.Ast * 2)(*(each.as_ast() for each in both))
                return self._bool(_LOGIC[term.form], 2, asts)
            case Operation.EQUAL | Operation.LESS:
                signed = any(bounds(each)[0] < 0 for each in operands)
                order = z3.Z3_mk_bvslt if signed else z3.Z3_mk_bvult
                compare = z3.Z3_mk_eq if term.form is Operation.EQUAL else order
                return self._bool(compare, *self._alike(operands, signed))
            case Operation.DIVIDE | Operation.MODULO:
                divide = z3.Z3_mk_bvudiv if term.form is Operation.DIVIDE else z3.Z3_mk_bvurem
                result = self._bits(divide, *self._alike(operands, False))
                return self._bits(z3.Z3_mk_extract, width - 1, 0, result)
        return self._arithmetic(term, width)

    def _arithmetic(self, term: Term, width: int) -> Any:
        assert isinstance(term.form, Operation)
        left, right = term.operands
        if term.form is Operation.OR and isinstance(left, Term) and left.form is Form.SHIFT_LEFT:
            high, count = left.operands
            if count < width and bounds(right)[0] >= 0 and bounds(right)[1] >> count == 0:
                halves = self.vector(high, width - count), self.vector(right, count)
                return self._bits(z3.Z3_mk_concat, *halves)
        return self._bits(
            _ARITHMETIC[term.form], self.vector(left, width), self.vector(right, width)
        )

    def _digest(self, term: Term) -> Any:
        """One function for each name, over inputs that are widened to a common size."""
        name, argument = term.operands
        self._digests.append(term)
        size = self._digest_inputs.setdefault(name, max(2 * argument.width, 512))
        size = max(size, argument.width)
        sorts = (z3.BitVecSort(each, self.context) for each in (size, term.width))
        return z3.Function(f"{name}/{size}", *sorts)(self.vector(argument, size))

    def _alike(self, operands: tuple[Scalar, ...], signed: bool) -> list[Any]:
        ends = (end for each in operands for end in bounds(each))
        width = max(max(abs(end).bit_length() for end in ends), 1) + signed
        return [self.vector(each, width) for each in operands]

    def _call(self, make: Any, arguments: tuple[Any, ...]) -> Any:
        """Z3's C interface, which is several times faster than its operators."""
        return make(self._ref, *(a.as_ast() if isinstance(a, z3.AstRef) else a for a in arguments))

    def _bits(self, make: Any, *arguments: Any) -> Any:
        return z3.BitVecRef(self._call(make, arguments), self.context)

    def _bool(self, make: Any, *arguments: Any) -> Any:
        return z3.BoolRef(self._call(make, arguments), self.context)


def _real(model: Model, digest: Term) -> int:
    name, data = digest.operands
    value = digest.domain.functions[name](model[data])
    return value if value == UNDETERMINED else value & digest.high


def _checked_by(deadline: float, solver: Any) -> Any:
    """Z3's own time limit goes by the clock, which on a busy machine runs ahead.

    Z3 gets a thread, since Python handles a signal only between its own steps in this one.
    """
    solver.set("ctrl_c", False)
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(solver.check)
        try:
            while wait([answer], max(deadline - time.process_time(), _SHORTEST_WAIT)).not_done:
                if time.process_time() >= deadline:
                    break
        finally:
            while not answer.done():
                solver.interrupt()
                wait([answer], _SHORTEST_WAIT)
        return answer.result()
