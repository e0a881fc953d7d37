"""The handler as the body of a control, in which each dictionary is applied at one place.

A call becomes a request before that place and a use of the answer after it.
"""

from dataclasses import dataclass, replace
from typing import TypeAlias

from p4conform.nap import tree as n
from p4conform.nap.p4.dictionaries import request_name
from p4conform.nap.p4.rows import input_name
from p4conform.nap.p4.text import Lines, bare, block, branches, condition_text, value_text
from p4conform.targets.tofino import limits


@dataclass(frozen=True, slots=True)
class _Branch:
    condition: str
    then: "list[_Step]"
    otherwise: "list[_Step]"


@dataclass(frozen=True, slots=True)
class _Site:
    dictionary: n.Dictionary
    request: "list[_Step]"
    answer: "list[_Step]"


_Step: TypeAlias = str | _Branch | _Site


def variable_name(variable: n.Variable) -> str:
    return f"p.{input_name(variable)}" if variable.home is n.Home.PACKET else f"v_{variable.name}"


class Handler:
    def __init__(self, program: n.Program) -> None:
        self.declarations = [f"bit<{v.width}> {variable_name(v)};" for v in program.locals]
        self._rest = self._block(program.handler)

    def up_to(self, dictionary: n.Dictionary) -> Lines:
        """What must run before the next dictionary is applied."""
        before, self._rest = self._split(self._rest, dictionary)
        return _lines(before)

    def rest(self) -> Lines:
        return _lines(self._rest)

    def _split(self, steps: list[_Step], at: n.Dictionary) -> tuple[list[_Step], list[_Step]]:
        for index, step in enumerate(steps):
            if isinstance(step, _Site) and step.dictionary is at:
                return steps[:index] + step.request, step.answer + steps[index + 1 :]
            if isinstance(step, _Branch):
                (then, then_after), (otherwise, otherwise_after) = (
                    self._split(arm, at) for arm in (step.then, step.otherwise)
                )
                if not then and not otherwise:
                    continue
                after = steps[index + 1 :]
                if then_after or otherwise_after:
                    flag = self._variable("took", 1, " = 0")
                    then = [*then, f"{flag} = 1;"]
                    resumed = _Branch(f"{flag} == 1", then_after, otherwise_after)
                    after.insert(
                        0, resumed if then_after else _Branch(f"{flag} == 0", otherwise_after, [])
                    )
                return [*steps[:index], _Branch(step.condition, then, otherwise)], after
        return [], steps

    def _variable(self, stem: str, width: int, initializer: str = "") -> str:
        name = f"{stem}_{len(self.declarations)}"
        self.declarations.append(f"bit<{width}> {name}{initializer};")
        return name

    def _block(self, statements: n.Block) -> list[_Step]:
        steps: list[_Step] = []
        for statement in statements:
            match statement:
                case n.Assign(target, value):
                    text = value_text(self._testable(value, steps), variable_name)
                    steps += _assignment(target, bare(text))
                case n.If(condition, then, otherwise):
                    text = condition_text(self._testable(condition, steps), variable_name)
                    steps.append(_Branch(bare(text), self._block(then), self._block(otherwise)))
                case n.Call():
                    steps.append(self._site(statement))
        return steps

    def _site(self, call: n.Call) -> _Site:
        dictionary, target = call.dictionary, call.target
        name = dictionary.name
        request: list[_Step] = [f"p.request_{name} = {request_name(call.adds, call.queries)};"]
        key = bare(value_text(self._testable(call.key, request), variable_name))
        padding = -call.key.width % 8
        request.append(f"p.key_{name} = {f'{padding}w0 ++ ' * bool(padding)}{key};")
        answer: list[_Step] = []
        if target:
            part, width = ("value", n.WORD) if dictionary.fold else ("found", 1)
            cast = f"(bit<{target.width}>)" * (width != target.width)
            answer = _assignment(target, f"{cast}{part}_{name}")
            if dictionary.class_ is n.Class.FOLD:
                answer = [_Branch(f"found_{name} == 1", answer, [])]
        return _Site(dictionary, request, answer)

    def _testable(self, value: n.Expression, steps: list[_Step]) -> n.Expression:
        """A gateway cannot compute, so what a comparison needs is put in variables first."""
        if not isinstance(value, n.Operation):
            return value
        operands = tuple(self._testable(each, steps) for each in value.operands)
        if value.sign not in n.COMPARISONS:
            return replace(value, operands=operands)
        left, right = (self._plain(each, steps) for each in operands)
        sign = value.sign
        if sign in ("==", "!=") or _is_short_range(sign, right):
            return replace(value, operands=(left, right))
        pair = (left, right) if sign in (">", "<=") else (right, left)
        excess = self._plain(n.Operation("|-|", pair, left.width), steps)
        return n.Operation("==" if "=" in sign else "!=", (excess, n.Number(0, left.width)), 1)

    def _plain(self, value: n.Expression, steps: list[_Step]) -> n.Expression:
        match value:
            case n.Number() | n.Variable() | n.Operation("bits", (n.Variable(), _)):
                return value
        made = n.Variable(n.Home.LOCAL, str(len(self.declarations)), value.width)
        self.declarations.append(f"bit<{made.width}> {variable_name(made)};")
        steps += _assignment(made, bare(value_text(value, variable_name)))
        return made


def _is_short_range(sign: str, right: n.Expression) -> bool:
    """A gateway tests a few bits against a constant. Zeros at its end are free."""
    if not isinstance(right, n.Number):
        return False
    bound = right.value + (sign in ("<=", ">"))
    return bound < (bound & -bound or 1) << limits.GATEWAY_RANGE_BITS


def _assignment(target: n.Variable, value: str) -> list[_Step]:
    """A field of a header is set in the header too, if the packet has that."""
    header = target.name.rpartition(".")[0]
    steps: list[_Step] = []
    if header:
        unsummed = ["hdr.udp.checksum = 0;"] * (header == "data")
        steps += block(f"if (hdr.{header}.isValid())", [f"hdr.{target.name} = {value};", *unsummed])
    return [*steps, f"{variable_name(target)} = {value};"]


def _lines(steps: list[_Step]) -> Lines:
    lines: Lines = []
    for step in steps:
        assert not isinstance(step, _Site)
        if isinstance(step, str):
            lines.append(step)
            continue
        arms = []
        rest: list[_Step] = [step]
        while len(rest) == 1 and isinstance(branch := rest[0], _Branch):
            arms.append((branch.condition, _lines(branch.then)))
            rest = branch.otherwise
        lines += branches(arms + [("", _lines(rest))] * bool(rest))
    return lines
