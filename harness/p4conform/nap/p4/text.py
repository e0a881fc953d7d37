"""Pieces of P4 text: blocks, expressions, and the externs of either architecture."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum

from p4conform.nap.tree import COMPARISONS, LOGIC, Expression, Number, Operation, Variable

Lines = list[str]


class Architecture(Enum):
    TNA = "tna"
    V1MODEL = "v1model"

    @property
    def clock_unit(self) -> int:
        """In nanoseconds."""
        return 1 if self is Architecture.TNA else 1000


def block(head: str, body: Iterable[str], end: str = "}") -> Lines:
    return [f"{head} {{".lstrip(), *(f"    {line}".rstrip() for line in body), end]


def branches(arms: Sequence[tuple[str, Lines]]) -> Lines:
    """A chain of `if`s. The last condition may be empty, for `else`."""
    lines: Lines = []
    for condition, body in arms:
        head = f"if ({condition})" if condition else ""
        if not lines and not head:
            return body
        lines[-1:] = block(f"}} else {head}".rstrip() if lines else head, body)
    return lines


def exhaustive(arms: Sequence[tuple[str, Lines]]) -> Lines:
    """One of the conditions holds, so the last need not be tested."""
    return branches([*arms[:-1], ("", arms[-1][1])])


def balanced(form: str, terms: Sequence[str]) -> str:
    """Join by a form with two `{}`, as a low tree, since each level takes a stage."""
    half = len(terms) // 2
    return (
        form.format(balanced(form, terms[:half]), balanced(form, terms[half:]))
        if half
        else terms[0]
    )


def value_text(expression: Expression, name: Callable[[Variable], str]) -> str:
    match expression:
        case Number(value, width):
            return f"{width}w{value}" if width else str(value)
        case Variable():
            return name(expression)
        case Operation(sign) if sign in COMPARISONS | LOGIC:
            return f"({condition_text(expression, name)} ? 1w1 : 1w0)"
        case Operation("if", (condition, then, otherwise)):
            arms = f"{value_text(then, name)} : {value_text(otherwise, name)}"
            return f"({condition_text(condition, name)} ? {arms})"
        case Operation("bits", (whole, Number(low)), width):
            text = value_text(whole, name)
            return (
                f"((bit<{width}>){text})"
                if width > whole.width
                else f"{text}[{low + width - 1}:{low}]"
            )
    operands = [value_text(each, name) for each in expression.operands]
    if expression.sign == "~":
        return f"(~{operands[0]})"
    return f"({f' {expression.sign} '.join(operands)})" if len(operands) > 1 else operands[0]


def condition_text(condition: Expression, name: Callable[[Variable], str]) -> str:
    if not isinstance(condition, Operation):
        return "true" if condition == Number(1, condition.width) else "false"
    text = condition_text if condition.sign in LOGIC else value_text
    operands = [text(each, name) for each in condition.operands]
    return (
        f"!{operands[0]}" if condition.sign == "!" else f"({f' {condition.sign} '.join(operands)})"
    )


def bare(text: str) -> str:
    """Without the parentheses around the whole."""
    depth = 0
    for index, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if not depth:
            return text[1:-1] if index == len(text) - 1 and index else text
    return text


@dataclass(slots=True)
class Register:
    """A register with its actions. The body of each works on `cell`, and may set `result`."""

    architecture: Architecture
    name: str
    word: int
    index_bits: int = 0
    """0 for a register of one cell."""
    is_pair: bool = False
    actions: Lines = field(default_factory=list)

    def action(
        self, name: str, body: Lines, target: str = "", width: int = 0, index: str = "slot"
    ) -> str:
        """Declare an action that gives its result, of `width` bits, to `target`. Returns a call."""
        result, index = f"bit<{width or self.word}>", index if self.index_bits else "0"
        if self.architecture is Architecture.TNA:
            parameters = f"inout {self._cell} cell" + f", out {result} result" * bool(target)
            head = (
                f"RegisterAction<{self._cell}, {self._index}, {result}>({self.name}) {name}_alu ="
            )
            self.actions += block(head, block(f"void apply({parameters})", body), "};")
            assignment = f"{target} = " if target else ""
            self.actions.append(f"action {name}() {{ {assignment}{name}_alu.execute({index}); }}")
            return f"{name}();"
        word, index = self.word, f"(bit<32>){index}"
        before, stored = [f"{self._cell} cell;", f"{self.name}.read(cell, {index});"], "cell"
        if self.is_pair:
            before = [f"bit<{2 * word}> both;", f"{self.name}.read(both, {index});"]
            before.append(
                f"{self._cell} cell = {{ both[{2 * word - 1}:{word}], both[{word - 1}:0] }};"
            )
            stored = "cell.lo ++ cell.hi"
        writes = any(line.lstrip().startswith("cell") for line in body)
        after = [f"{self.name}.write({index}, {stored});"] * writes
        if target:
            before, after = [*before, f"{result} result;"], [*after, f"{target} = result;"]
        self.actions += block(f"action {name}()", before + body + after)
        return f"{name}();"

    def declarations(self) -> Lines:
        size = 1 << self.index_bits
        if self.architecture is Architecture.TNA:
            zero = "{ 0, 0 }" if self.is_pair else "0"
            head = f"Register<{self._cell}, {self._index}>({size}, {zero}) {self.name};"
        else:
            head = f"register<bit<{self.word * (1 + self.is_pair)}>>({size}) {self.name};"
        return [head, *self.actions, ""]

    @property
    def _cell(self) -> str:
        return f"pair{self.word}_t" if self.is_pair else f"bit<{self.word}>"

    @property
    def _index(self) -> str:
        return f"bit<{max(self.index_bits, 1)}>"


def hashed(architecture: Architecture, target: str, bits: int, number: int) -> tuple[Lines, Lines]:
    """Declarations, and a statement that puts hash `number` of the key `flow` in a variable.

    A CRC is linear, so another seed would give the same collisions. More zeros give others.
    """
    data = f"{{ flow, {32 * number}w0 }}" if number else "{ flow }"
    declared = [f"bit<{bits}> {target};"]
    if architecture is Architecture.TNA:
        declared.append(f"Hash<bit<{bits}>>(HashAlgorithm_t.CRC32) {target}_hash;")
        return declared, [f"{target} = {target}_hash.get({data});"]
    return declared, [f"hash({target}, HashAlgorithm.crc32, 1w0, {data}, 64w{1 << bits});"]
