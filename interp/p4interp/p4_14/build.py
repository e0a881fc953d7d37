"""Short ways to write the P4_16 that a P4_14 program becomes."""

from collections.abc import Iterable, Sequence
from itertools import count

from p4interp.diagnostics import NOWHERE, Position
from p4interp.rules import Rule
from p4interp.syntax import tree as t

HEADERS = t.Name("hdr")
METADATA = t.Name("meta")
STANDARD = t.Name("standard_metadata")
PACKET = t.Name("packet")
BOOL = t.BaseType("bool")
TRUE = t.Boolean(True)


def mangled(kind: str, name: str) -> str:
    """P4_14 has a namespace for each kind of declaration, and P4_16 has one."""
    return f"{kind}__{name}"


def local_name(name: str) -> str:
    """A parameter or a parser function keeps its name, unless it would hide something."""
    taken = (HEADERS.name, METADATA.name, STANDARD.name, PACKET.name, "accept", "reject")
    return mangled("own", name) if "__" in name or name in taken else name


def annotation(name: str, text: str) -> tuple[t.Annotation]:
    return (t.Annotation(name, (f'"{text}"',)),)


def global_name(name: str) -> tuple[t.Annotation]:
    return annotation("name", "." + name)


def bits(width: int, signed: bool = False) -> t.BitType:
    return t.BitType(t.Integer(width), signed)


def arguments(values: Iterable[t.Expression]) -> tuple[t.Argument, ...]:
    return tuple(t.Argument(value, position=value.position) for value in values)


def method(base: t.Expression, name: str, *values: t.Expression, at: Position = NOWHERE) -> t.Call:
    return t.Call(t.Member(base, name, position=at), arguments(values), position=at)


def call(name: str, *values: t.Expression, at: Position = NOWHERE) -> t.CallStatement:
    return do(t.Call(t.Name(name, absolute=True, position=at), arguments(values), position=at))


def do(invocation: t.Call) -> t.CallStatement:
    return t.CallStatement(invocation, position=invocation.position)


def is_valid(header: t.Expression) -> t.Call:
    return method(header, "isValid", at=header.position)


def member_of(enum: str, name: str) -> t.TypeMember:
    return t.TypeMember(
        t.BaseType(enum) if enum == "error" else t.NamedType(enum, absolute=True), name
    )


def joined(operator: str, operands: Sequence[t.Expression]) -> t.Expression:
    """An associative operator over many operands, as a tree of little height."""
    if len(operands) == 1:
        return operands[0]
    half = len(operands) // 2
    return t.Binary(operator, joined(operator, operands[:half]), joined(operator, operands[half:]))


def block(statements: Iterable[t.Statement]) -> t.Block:
    return t.Block(tuple(statements))


def branch(
    condition: t.Expression,
    then: Sequence[t.Statement],
    otherwise: Sequence[t.Statement] = (),
    at: Position = NOWHERE,
) -> t.If:
    return t.If(condition, block(then), block(otherwise) if otherwise else None, position=at)


class Writer:
    """Writes what carries a rule of P4_14: marks for coverage, unknown values, alternatives.

    With `one_reading` it writes plain P4_16 that takes the first alternative, as a compiler may.
    """

    def __init__(self, one_reading: bool) -> None:
        self.one_reading = one_reading
        self._numbers = count()

    def variable(
        self, type_: t.Type, value: t.Expression | None = None, at: Position = NOWHERE
    ) -> tuple[t.Variable, t.Name]:
        name = mangled("value", str(next(self._numbers)))
        return t.Variable(type_, name, value, position=at), t.Name(name, position=at)

    def under(self, rule: Rule, statements: Iterable[t.Statement]) -> list[t.Statement]:
        if self.one_reading:
            return list(statements)
        return [t.Block(tuple(statements), annotations=annotation("rule", rule.id))]

    def unknown(self, rule: Rule, type_: t.Type, at: Position) -> tuple[t.Variable, t.Name]:
        """A variable that the rule leaves open. Resolved as zero, it gives what bmv2 does."""
        zero = t.Boolean(False) if type_ == BOOL else t.Integer(0)
        variable, name = self.variable(type_, zero, at)
        if not self.one_reading:
            marks = annotation("unspecified", rule.id)
            variable = t.Variable(type_, variable.name, annotations=marks, position=at)
        return variable, name

    def any_of(
        self, rule: Rule, alternatives: Sequence[Sequence[t.Statement]], at: Position
    ) -> list[t.Statement]:
        first, *others = alternatives
        if self.one_reading or not others:
            return list(first)
        variable, other = self.unknown(rule, BOOL, at)
        return [variable, branch(other, self.any_of(rule, others, at), first)]
